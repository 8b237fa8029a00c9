"""From a railML file of any version to a yard and its import report."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

from lxml import etree

from yardedit.formats import xml_input
from yardedit.formats.railml import buffer_stops, drawing, foreign_additions, one_way, snapshot, stations
from yardedit.formats.railml.document import Document, word
from yardedit.formats.railml.drawing import Drawing, Sketch
from yardedit.formats.railml.extension import Extension
from yardedit.formats.railml.stand_in_drawing import guide_from_hands
from yardedit.formats.railml.survey import Survey
from yardedit.formats.railml.v2 import reading as railml2
from yardedit.formats.railml.v2.dialect import DIALECT as RAILML_2
from yardedit.formats.railml.v3 import reading as railml3
from yardedit.formats.railml.v3.dialect import DIALECT as RAILML_3
from yardedit.formats.railml.v3.writing import NAMESPACE, write
from yardedit.formats.report import Opened, Progress, Report, no_progress
from yardedit.formats.roads import add_roads
from yardedit.layout.crossings import flyovers
from yardedit.model import Change, FileError, Node, NodeKind, Properties, Yard

ROOT_NAMES = ("railML", "railml", "infrastructure")
_NEWEST = (3, 3)
_MOST_TRACKS_DRAWN_TWICE = 1000
_KEPT_SECTIONS = frozenset({"metadata", "common", "infrastructure", "infrastructureVisualizations", "visualizations"})
_COUNTED_NODES: dict[NodeKind, str] = {
    "switch": "switches",
    "three_way": "three-way switches",
    "crossing": "diamonds",
    "single_slip": "single slips",
    "double_slip": "double slips",
    "turntable": "turntables",
    "buffer_stop": "buffer stops",
    "open_end": "open ends",
}


class Reading(NamedTuple):
    """A yard, with where in the file its parts came from."""

    yard: Yard
    document: Document
    survey: Survey
    drawing: Drawing


def read(data: bytes, *, lay_out: bool, progress: Progress) -> Opened:
    """`lay_out` draws a schematic where the file has no usable drawing."""
    report = Report()
    root = xml_input.parse(data, _part_of(progress, 0.0, 0.2), report)
    extension, document = Extension.find(root), Document(root, report)
    generation, version = _version(document)
    format = f"railML {version}"
    if extension and extension.digest:
        extension.detach()
        if extension.digest == snapshot.digest(root):
            yard = extension.whole_yard(report)
            is_native = document.namespace == f"{{{NAMESPACE}}}" and version == "3.1" and not report.about("warning")
            return _with_contents(Opened(yard, format, is_native, report))
        report.add("warning", "another program has changed the file, so it was imported anew", count=0)
        data = etree.tostring(root)
    reading = interpret(document, extension, lay_out=lay_out, progress=progress)
    yard = reading.yard
    if extension is None or extension.digest:
        stated = root.xpath("//@id", smart_strings=False)
        ids = chain(stated, yard.tracks, yard.nodes, yard.markers, yard.roads)
        carried = f"railML {_version_to_carry(document, generation, version)}"
        source = snapshot.source_of(data, carried, ids, () if document.ours else stated)
        source = replace(source, speed_sections=tuple(reading.survey.speed_sections))
        yard.apply(Change((yard.properties,), (replace(yard.properties, source=source),)))
    elif version == "3.1":
        tick = partial(progress, 0.9, "Checking the file")
        tick()
        foreign_additions.report_additions(data, write(yard, Report(), tick=tick, like=extension), report, tick)
        return _with_contents(Opened(yard, format, not (report.about("left out") or report.about("warning")), report))
    return _with_contents(Opened(yard, format, False, report, stations.finder(document, yard, reading.survey.roads)))


def interpret(
    document: Document, extension: Extension | None = None, *, lay_out: bool = False, progress: Progress = no_progress
) -> Reading:
    root, own = document.root, None if extension is None or extension.digest else extension
    document.ours |= own is not None
    generation, _ = _version(document)
    survey = Survey(document.report, progress, own.aliases if own else {}, traced=own is None)
    sketches = (railml3 if generation == 3 else railml2).read(document, survey)
    if not survey.tracks and not document.ours:
        raise xml_input.fault(document.infrastructures[0], "the infrastructure has no tracks")
    if root is not document.infrastructures[0]:
        document.report_left_out(root, _KEPT_SECTIONS)
    if own:
        survey.through_legs.clear()  # We write a through leg also where only the drawing suggests one.
        own.refine(survey, RAILML_3 if generation == 3 else RAILML_2)
    else:
        one_way.recognise_tracks(survey)
    properties = Properties(document.title(), document.credit(), source=own.source if own else None)
    yard, drawn = _assemble(survey, sketches, properties, document.ours, lay_out)
    if extension:
        extension.furnish(yard, document.report)
    buffer_stops.cut_tracks(yard, survey)
    _add_roads(yard, survey)
    return Reading(yard, document, survey, drawn)


def _add_roads(yard: Yard, survey: Survey) -> None:
    """Last of all, so that a road takes no id that another item has in the file."""
    wanted = [replace(road, tracks=tuple(p for p in road.tracks if not yard.road_of(p.track))) for road in survey.roads]
    add_roads(yard, wanted)
    for road in wanted:
        if len(places := {yard.road_of(port.track) or port.track for port in road.tracks}) > 1:
            text = "tracks whose pieces do not run on by turns, and make no single road"
            survey.report.add("warning", text, *sorted(each if isinstance(each, str) else each.id for each in places))


def _part_of(progress: Progress, start: float, stop: float) -> Progress:
    return lambda fraction, doing: progress(start + (stop - start) * fraction, doing)


def _version(document: Document) -> tuple[int, str]:
    """The generation is told by the content, since the version may be missing."""
    first = document.infrastructures[0]
    generation = (
        2 if document.child(first, "topology", "functionalInfrastructure", "netElements", "netElement") is None else 3
    )
    for text in (word(document.root, "version"), word(first, "version"), document.namespace):
        if found := re.search(r"(?:^|/)(\d)\.(\d{1,2})\b", text):
            if found[1] == "1":
                raise FileError(f"this is railML 1.{found[2]}, and only 2.0 to 3.3 can be read")
            version = f"{found[1]}.{found[2]}"
            if (int(found[1]), int(found[2])) > _NEWEST:
                document.report.add("warning", f"railML {version} is newer than yardedit, and was read as 3.3", count=0)
            return (generation if len(first) else min(int(found[1]), 3)), version
    return generation, str(generation)


def _version_to_carry(document: Document, generation: int, version: str) -> str:
    """The later of the one that the file states and that of its namespace."""
    of_namespace = re.findall(r"/(\d\.\d)}", document.namespace.replace("/schemas/2021", "/2.5"))
    known = [each for each in (version, *of_namespace) if each[0] == str(generation)]
    return max(known, key=lambda each: int(each[2:] or -1), default=str(generation))


def _assemble(
    survey: Survey, sketches: Sequence[Sketch], properties: Properties, ours: bool, lay_out: bool
) -> tuple[Yard, Drawing]:
    nodes = survey.make_nodes()
    if not ours:
        _drop_placeholder_names(nodes, survey.report)
    survey.progress(0.6, "Fitting the drawing")
    chosen = _choose_drawing(survey, nodes, sketches, ours)
    found = chosen or guide_from_hands(nodes, survey)
    for key in survey.each([key for key, bends in found.bends.items() if bends], 0.65, 0.65, "Building the yard"):
        survey.alter(key, bends=found.bends[key])
    placed = (replace(node, at=found.places[key]) for key, node in nodes.items())
    yard = Yard([properties, *placed, *survey.tracks.values(), *survey.markers.values()])
    survey.progress(0.65, "Building the yard")
    if found.only_a_guide and yard.tracks:
        survey.report.add("warning" if ours else "guessed", "the drawing, which is an automatic schematic", count=0)
        if lay_out:
            yard = _laid_out(yard, nodes, survey, by_chords=found is chosen)
    yard.apply(Change((yard.properties,), (replace(properties, scale=drawing.metres_per_unit(yard)),)))
    return yard, found


def _laid_out(yard: Yard, nodes: dict[str, Node], survey: Survey, by_chords: bool) -> Yard:
    """Straight lines between surveyed points cut across curves, so they may cross where the tracks do not."""
    from yardedit.layout.schematic import schematic  # slow to import, and most files have a drawing

    yard.apply(schematic(yard, progress=_part_of(survey.progress, 0.65, 0.85), use_drawing=True))
    if not by_chords or len(yard.tracks) > _MOST_TRACKS_DRAWN_TWICE or not (crossings := _flyovers_in(yard)):
        return yard
    guide = guide_from_hands(nodes, survey)
    placed = (replace(node, at=guide.places[key]) for key, node in nodes.items())
    bent = (replace(track, bends=guide.bends[key]) for key, track in survey.tracks.items())
    other = Yard([yard.properties, *placed, *bent, *survey.markers.values()])
    other.apply(schematic(other, progress=_part_of(survey.progress, 0.85, 0.9), use_drawing=True))
    return other if _flyovers_in(other) < crossings else yard


def _flyovers_in(yard: Yard) -> int:
    return sum(len(flyovers(yard, key)) for key in yard.tracks)


def _choose_drawing(survey: Survey, nodes: dict[str, Node], sketches: Sequence[Sketch], ours: bool) -> Drawing | None:
    for sketch in chain(sketches, drawing.earth_sketch(survey.tracks)):
        as_it_is = ours and not sketch.on_earth
        if found := drawing.trace(sketch, survey.tracks) if as_it_is else drawing.adapt(sketch, nodes, survey):
            return replace(found, source="" if sketch.on_earth or found.only_a_guide else sketch.source)
    return None


def _drop_placeholder_names(nodes: dict[str, Node], report: Report) -> None:
    """A name that most nodes share tells none apart, and their ids do."""
    names = Counter(node.name for node in nodes.values() if node.name)
    for name, count in names.most_common(1):
        if count > 2 and 2 * count > names.total():
            places = [key for key, node in nodes.items() if node.name == name]
            nodes.update({key: replace(nodes[key], name="") for key in places})
            report.add("guessed", f'nodes that are all named "{name}", and go by their ids', *places, count=count)


def _with_contents(opened: Opened) -> Opened:
    if opened.native:
        return opened
    yard, report = opened.yard, opened.report
    report.add("read", "tracks", count=len(yard.tracks))
    kinds = Counter(map(yard.kind, yard.nodes))
    counts = {"roads": len(yard.roads)} | {text: kinds[kind] for kind, text in _COUNTED_NODES.items()}
    counts |= Counter(f"{marker.kind}s" for marker in yard.markers.values())
    counts["tracks that are out of use, and locked"] = len(yard.locked)
    counts["one-way tracks"] = sum(track.one_way is not None for track in yard.tracks.values())
    counts["speed limits"] = sum(track.speed_limit is not None for track in yard.tracks.values())
    counts["clearance marks"] = sum(bool(t.begin_clearance) + bool(t.end_clearance) for t in yard.tracks.values())
    counts["vehicles"] = len(yard.vehicles)
    for text, count in counts.items():
        if count:
            report.add("read", text, count=count)
    if (source := yard.properties.source) and report.about("left out"):
        format = 'the format "imported"' if snapshot.is_later(source) else f"railML {source.generation}"
        text = f"what the yard leaves out is carried along, and goes out again in {format}"
        report.add("read", text, count=0)
    return opened
