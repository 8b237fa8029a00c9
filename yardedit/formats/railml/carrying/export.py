"""Writing a yard as railML: in the file that it was imported from where that is of the same generation, else anew."""

import re
from collections import Counter

from lxml import etree

from yardedit.formats import losses, xml_input
from yardedit.formats.railml import extension, snapshot
from yardedit.formats.railml.carrying import mending, references
from yardedit.formats.railml.carrying.comparison import Comparison
from yardedit.formats.railml.carrying.contents import kind_of, report_carried
from yardedit.formats.railml.carrying.tree import Tree, put
from yardedit.formats.railml.carrying.v2.edits import edit as edit_railml2
from yardedit.formats.railml.carrying.v3.edits import edit as edit_railml3
from yardedit.formats.railml.document import Document, word
from yardedit.formats.railml.output import DUBLIN_CORE, Ids, Lines
from yardedit.formats.railml.reading import interpret
from yardedit.formats.railml.v2 import writing as railml2
from yardedit.formats.railml.v3 import writing as railml3
from yardedit.formats.report import Report
from yardedit.formats.xml_input import Xml
from yardedit.model import Properties, Yard, YardError
from yardedit.model.origins import Source

_OLDER_THAN_2_4 = re.compile(r"railML 2(\.[0-3])?")
_SCHEMA_HINT = "{http://www.w3.org/2001/XMLSchema-instance}schemaLocation"
_PLACE_OF_EXTENSION = {2: "trackGroups", 3: "functionalInfrastructure"}


def write_railml2(yard: Yard, report: Report, *, plain: bool = False) -> bytes:
    return _if_imported(yard, 2, plain, report) or railml2.write(yard, report, plain=plain)


def write_railml3(yard: Yard, report: Report, *, plain: bool = False) -> bytes:
    return _if_imported(yard, 3, plain, report) or railml3.write(yard, report, plain=plain)


def _if_imported(yard: Yard, generation: int, plain: bool, report: Report) -> bytes | None:
    if (source := yard.properties.source) is None:
        return None
    try:
        if source.generation == generation and any(track.origins for track in yard.tracks.values()):
            return _given_back(yard, source, plain, report)
        report_carried(yard, report, "" if plain else " (only in our extension)")
    except Exception as error:
        # However odd the imported file is, the user's own work must be saved.
        cause = str(error) if isinstance(error, YardError) else "the edits could not be made in it"
        report.add("warning", f"what the imported file carries was not written as railML, since {cause}", count=0)
    return None


def _given_back(yard: Yard, source: Source, plain: bool, report: Report) -> bytes:
    generation = source.generation
    data = xml_input.as_utf8(snapshot.unpacked(source))
    reading = interpret(Document(xml_input.parse(data), Report()))
    comparison, root = Comparison(reading, yard), reading.document.root
    taken = [key.strip() for key in root.xpath("//@id", smart_strings=False)]
    ids = Ids(yard, uuids=generation == 3, taken=[*taken, *reading.yard.nodes, *reading.survey.sources])
    tree, lost = Tree(reading.document, ids), report if plain else Report()
    mending.mend_ids(tree, comparison, report, uuids=generation == 3)
    if generation == 2:
        mending.mend_railml2(tree, comparison, report)
    if is_edited := not comparison.is_unedited():
        before = {word(each, "id"): kind_of(each) for each in root.iterfind(".//*[@id]")}
        (edit_railml2 if generation == 2 else edit_railml3)(tree, comparison, reading, lost)
        references.sweep(root, before)
        tree.drop_emptied_lists()
        _report_gone(tree, before, comparison, report)
    _name(tree, reading.yard.properties, yard.properties)
    mending.shorten_numbers(tree)
    _settle_version(tree, source, report)
    if remarks := data.count(b"<!--"):
        report.add("left out", "comments in the XML", count=remarks)
    if not plain:
        return _with_extension(tree, yard, _PLACE_OF_EXTENSION[generation])
    losses.of_plain_railml(yard, [key for key in ids.aliases if yard.get(key)], report)
    if yard.properties.shows_schematic:
        report.add("left out", "the schematic, since the imported file keeps its own coordinates", count=0)
    elif is_edited and not reading.drawing.source and not all(track.geo for track in yard.tracks.values()):
        report.add("left out", "the drawing, since the imported file has none", count=0)
    return tree.to_bytes()


def _report_gone(tree: Tree, before: dict[str, str], comparison: Comparison, report: Report) -> None:
    present = set(tree.root.xpath("//@id", smart_strings=False))
    gone = (kind for key, kind in before.items() if kind and key not in present and not comparison.base.get(key))
    for kind, count in Counter(gone).items():
        report.add("left out", f"{kind} that went with an edit", count=count)


def _name(tree: Tree, old: Properties, new: Properties) -> None:
    for tag, then, now in (("title", old.name, new.name), ("rights", old.credit, new.credit)):
        if then != now and tree.root is tree.infrastructure:
            put(tree.root, **({"name": now} if tag == "title" else {}))
        elif then != now:
            metadata = tree.within(tree.root, "metadata")
            if (entry := metadata.find("{*}" + tag)) is None:
                metadata.insert(0, entry := etree.Element(f"{{{DUBLIN_CORE}}}{tag}", nsmap={"dc": DUBLIN_CORE}))
            entry.text = now


def _settle_version(tree: Tree, source: Source, report: Report) -> None:
    """railML 2.4 holds all that earlier versions do. A later version cannot be turned back, and stays."""
    if not _OLDER_THAN_2_4.fullmatch(source.format):
        if source.format not in ("railML 2.4", "railML 3.1", "railML 3"):
            report.add("warning", f"the file stays {source.format}, as it was imported", count=0)
        return
    old, own, new = tree.root, tree.tag(""), f"{{{railml2.NAMESPACE}}}"
    others = {prefix: uri for prefix, uri in old.nsmap.items() if f"{{{uri}}}" != own}
    others[None] = railml2.NAMESPACE
    root = etree.Element(new + "railml", nsmap=others)
    if old is not tree.infrastructure:
        root.attrib.update({name: value for name, value in old.items() if name != _SCHEMA_HINT})
    root.set("version", "2.4")

    def rebuild(element: Xml, parent: Xml) -> None:
        name = etree.QName(element)
        is_own = element.tag == own + name.localname
        prefixes = {key: uri for key, uri in element.nsmap.items() if f"{{{uri}}}" != own and (key or not is_own)}
        twin = etree.SubElement(parent, new + name.localname if is_own else name, dict(element.items()), prefixes)
        twin.text, twin.tail = element.text, element.tail
        for child in element:
            rebuild(child, twin)

    for section in [old] if old is tree.infrastructure else old:
        rebuild(section, root)
    tree.take(Document(root, Report()))


def _with_extension(tree: Tree, yard: Yard, place: str) -> bytes:
    parent = tree.within(tree.infrastructure, place)
    lines = Lines()
    extension.write_whole(lines, yard, snapshot.digest(tree.root))
    parent.append(xml_input.parse(lines.to_bytes()))
    return tree.to_bytes()
