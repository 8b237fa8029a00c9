"""Writing a yard as railML: in the file that it was imported from where the version allows that, else anew."""

from collections import Counter

from lxml import etree

from yardedit.formats import losses, xml_input
from yardedit.formats.railml import extension, snapshot
from yardedit.formats.railml.carrying import mending, references, versions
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
from yardedit.model import Properties, Yard, YardError
from yardedit.model.origins import Source

_HOW_TO_GET_IT = 'which the format "imported" (railML as imported) gives back'
_PLACE_OF_EXTENSION = {2: "trackGroups", 3: "functionalInfrastructure"}


def write_railml2(yard: Yard, report: Report, *, plain: bool = False) -> bytes:
    return _if_imported(yard, 2, plain, report) or railml2.write(yard, report, plain=plain)


def write_railml3(yard: Yard, report: Report, *, plain: bool = False) -> bytes:
    return _if_imported(yard, 3, plain, report) or railml3.write(yard, report, plain=plain)


def write_as_imported(yard: Yard, report: Report, *, plain: bool = False) -> bytes:
    source = yard.properties.source
    if source is None or not _carries(yard):
        report.add("warning", "no track is from an imported railML file, so it was written as railML 3.1", count=0)
        return write_railml3(yard, report, plain=plain)
    anew = railml2.write if source.generation == 2 else railml3.write
    return _if_imported(yard, None, plain, report) or anew(yard, report, plain=plain)


def _carries(yard: Yard) -> bool:
    return any(track.origins for track in yard.tracks.values())


def _if_imported(yard: Yard, generation: int | None, plain: bool, report: Report) -> bytes | None:
    """`generation` stands for our version of it, and None for the file's own."""
    if (source := yard.properties.source) is None:
        return None
    fits = generation is None or (generation == source.generation and not snapshot.is_later(source))
    try:
        if fits and _carries(yard):
            return _given_back(yard, source, plain, report)
        report_carried(yard, report, "" if plain else " (only in our extension)")
        if report.about("left out") and _carries(yard):
            report.add("left out", f"the rest of the imported {source.format} file, {_HOW_TO_GET_IT}", count=0)
    except Exception as error:
        # However odd the imported file is, the user's own work must be saved.
        cause = str(error) if isinstance(error, YardError) else "the edits could not be made in it"
        report.add("warning", f"the imported file was not given back but written anew, since {cause}", count=0)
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
    if not snapshot.is_later(source):
        versions.bring_up_to_ours(tree, generation, report)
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


def _with_extension(tree: Tree, yard: Yard, place: str) -> bytes:
    parent = tree.within(tree.infrastructure, place)
    lines = Lines()
    extension.write_whole(lines, yard, snapshot.digest(tree.root))
    parent.append(xml_input.parse(lines.to_bytes()))
    return tree.to_bytes()
