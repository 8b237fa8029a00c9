"""Keeping a document's references whole: what names something that is gone goes with it."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from yardedit.formats.railml.carrying import schema
from yardedit.formats.railml.carrying.tree import Tree, detach, put
from yardedit.formats.railml.document import local_name, word
from yardedit.formats.xml_input import Xml

_REFERENCE = re.compile(r"(.*\})?(ref|.*Ref|refersTo.*|belongsTo.*|basedOn.*|infraAttrGroupID)")


def references(root: Xml) -> Iterator[tuple[Xml, str, str]]:
    """Each with its element, its attribute and the id that it names."""
    for element in root.iter():
        for name, value in element.items():
            if _REFERENCE.fullmatch(name):
                yield element, name, value.strip()


def redirect(root: Xml, heirs: Mapping[str, str]) -> None:
    if heirs:
        for element, name, target in references(root):
            if target in heirs:
                element.set(name, heirs[target])


def share_out(tree: Tree, heirs: Mapping[str, Sequence[str]], *tags: str) -> None:
    """Where a list names a track that has become others, it names each of these, once."""
    lists: dict[Xml, None] = {}
    for member in list(tree.below(tree.root, *tags)):
        key, parent = word(member, "ref"), member.getparent()
        if parent is not None and heirs.get(key, [key]) not in ([key], []):
            lists[parent], last = None, member
            for heir, twin in zip(heirs[key], tree.copies(member), strict=False):
                twin.set("ref", heir)
                if twin is not member:
                    last.addnext(last := twin)
    for parent in lists:
        members = list(tree.children(parent, *tags))
        firsts = {(each.tag, word(each, "ref")): each for each in reversed(members)}
        detach(*(each for each in members if firsts[each.tag, word(each, "ref")] is not each))
        renumber(list(tree.children(parent, *tags)))


def renumber(members: Sequence[Xml]) -> None:
    numbered = [each for each in members if word(each, "sequence").isdecimal()]
    for sequence, member in enumerate(sorted(numbered, key=lambda each: int(word(each, "sequence"))), 1):
        put(member, sequence=sequence)


def remove(element: Xml) -> Xml:
    """Takes along the ancestors that cannot be without it. Gives the outermost that went."""
    while (parent := element.getparent()) is not None:
        parent.remove(element)
        name, whole = local_name(element), local_name(parent)
        fewest = schema.FEWEST.get(name, int(name in schema.NEEDED)) if whole not in schema.OUTLASTING else 0
        is_unplaced = name in schema.LOCATIONS and not any(local_name(each) in schema.LOCATIONS for each in parent)
        is_short = fewest and sum(each.tag == element.tag for each in parent) < fewest
        is_hollow = name.startswith("elementCollection") and whole == "netElement"
        if not (is_short or is_unplaced or is_hollow or name in schema.INDIVISIBLE):
            break
        parent.append(element)  # So that its ids count among those that went.
        element = parent
    return element


def sweep(root: Xml, known: Collection[str]) -> None:
    """`known` are the ids that the file had. A reference that led nowhere then stays as it came."""
    present = set(root.xpath("//@id", smart_strings=False))
    if not (gone := [key for key in known if key not in present]):
        return
    naming = defaultdict(list)
    for element, name, target in references(root):
        naming[target].append((element, name))
    while gone:
        for element, name in naming.pop(gone.pop(), ()):
            if root not in element.iterancestors():
                continue
            if name.rpartition("}")[2] in schema.ESSENTIAL_REFERENCES or "id" not in element.attrib:
                gone += [word(each, "id") for each in remove(element).iter() if "id" in each.attrib]
            else:
                del element.attrib[name]
