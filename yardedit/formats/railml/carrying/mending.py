"""The faults of an imported file that its export mends: ids, ends of no kind, and numbers of too many digits."""

import re

from yardedit.formats.railml.carrying import references
from yardedit.formats.railml.carrying.comparison import Comparison
from yardedit.formats.railml.carrying.tree import Tree
from yardedit.formats.railml.document import local_name, word
from yardedit.formats.railml.output import MOST_DIGITS, decimal
from yardedit.formats.report import Report
from yardedit.model import ENDS, Port

_NAME = re.compile(r"[^\W\d][\w.-]*")
_UUID = re.compile(r"(urn:uuid:|\{)?[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}\}?")
_LONG_NUMBER = re.compile(rf"(?<!\S)[-+]?(?=[0-9.]{{{MOST_DIGITS + 2}}})[0-9]*\.[0-9]+(?!\S)")
_TEXTS = frozenset({"id", "ref", "name", "code", "entry", "description"})
_NEED_AN_ID = ("infrastructure", "track", "trackBegin", "trackEnd", "bufferStop", "openEnd", "connection")


def mend_ids(tree: Tree, comparison: Comparison, report: Report, *, uuids: bool) -> None:
    ids, seen, renamed = tree.ids, set[str](), {}
    items = {element: key for key, element in reversed(comparison.elements.items())}
    for element in tree.root.iter():
        key = word(element, "id")
        if "id" not in element.attrib and element not in items:
            continue
        if key not in seen and (_NAME.fullmatch(key) or (uuids and _UUID.fullmatch(key))):
            ids.aliases.pop(key, None)
            element.set("id", key)
        else:
            # An item that the reader has given another id takes that along.
            item = key if key and key not in seen else items.get(element, key)
            if item == key and (not key or key in seen):
                mended = ids.fresh(key or local_name(element))
            elif item != key and _NAME.fullmatch(item) and item not in seen:
                mended = item
            else:
                mended = ids.aliases[item] = ids.aliases.get(item) or ids.fresh(item)
            if key and key not in seen:
                renamed[key] = mended
            element.set("id", mended)
            report.add("guessed", "ids that were missing, used twice or not allowed, mended")
        seen.update((key, word(element, "id")))
    references.redirect(tree.root, renamed)


def mend_railml2(tree: Tree, comparison: Comparison, report: Report) -> None:
    """A buffer stop or an open end takes the id that its node has been given."""
    base, present = comparison.base, set(tree.root.xpath("//@id", smart_strings=False))
    for source, pieces in comparison.sources.items():
        for index, tag in enumerate(("trackBegin", "trackEnd")):
            end = next(tree.below(comparison.elements[source], tag))
            if (kind := tree.child(end, "connection", "bufferStop", "openEnd", "macroscopicNode")) is None:
                kind = tree.insert(end, tree.new("openEnd"))
                report.add("guessed", "track ends of no kind, written as open ends", pieces[-index].id)
            node = base.node_at(Port(pieces[-index].id, ENDS[index]))
            if "id" not in kind.attrib and local_name(kind) in ("bufferStop", "openEnd") and node.id not in present:
                kind.set("id", node.id)
                present.add(node.id)
    for element in tree.infrastructure.iter(tree.tag("*")):
        is_placed = "pos" in element.attrib and local_name(element) not in ("from", "to")
        if "id" not in element.attrib and (is_placed or local_name(element) in _NEED_AN_ID):
            element.set("id", tree.ids.fresh(local_name(element)))
            report.add("guessed", "ids that were missing, used twice or not allowed, mended")


def shorten_numbers(tree: Tree) -> None:
    for element in tree.root.iter():
        for name, value in element.items():
            if len(value) > MOST_DIGITS and name not in _TEXTS:
                element.set(name, _LONG_NUMBER.sub(lambda found: decimal(float(found[0])), value))
