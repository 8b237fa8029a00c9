"""From a railML 2 file to a survey."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from yardedit.formats.railml.document import Document, local_name, word
from yardedit.formats.railml.drawing import Sketch
from yardedit.formats.railml.survey import Survey
from yardedit.formats.railml.v2 import conditions, coordinates, equipment, speeds
from yardedit.formats.railml.v2.junctions import Junctions
from yardedit.formats.railml.v2.states import States
from yardedit.formats.railml.v2.tracks import LongTrack, read_track
from yardedit.formats.xml_input import Xml
from yardedit.model import Point

_KEPT = {
    "infrastructure": frozenset({"metadata", "tracks", "trackGroups", "infraAttrGroups", "speedProfiles", "states"}),
    "trackTopology": frozenset({"trackBegin", "trackEnd", "connections", "mileageChanges"}),
    "trackElements": frozenset({"speedChanges", "geoMappings", "platformEdges", "gaugeChanges", "trackConditions"}),
    "ocsElements": frozenset({"signals", "derailers"}),
}

Locator = Callable[[LongTrack, Xml], Point | None]


def read(document: Document, survey: Survey) -> list[Sketch]:
    """Fills the survey. Gives the file's drawings, the most promising first."""
    found = survey.each(document.listed("tracks", "track"), 0.2, 0.35, "Reading the tracks")
    tracks = [track for xml in found if (track := read_track(document, survey, xml))]
    states = States(document)
    junctions = Junctions(document, survey, states)
    junctions.read(tracks)
    tracks = [track for track in tracks if track.pieces]
    for track in survey.each(tracks, 0.45, 0.48, "Reading the markers"):
        equipment.read_markers(document, survey, track)
    conditions.read(document, survey, tracks)
    states.lock_tracks(survey, tracks)
    speeds.read_speed_limits(document, survey, tracks, states, junctions.sequels)
    for xml in document.root.iter(*[document.namespace + name for name in _KEPT]):
        document.report_left_out(xml, _KEPT[local_name(xml)])
    if not document.ours and (lines := document.listed("trackGroups", "line")):
        document.report.add("left out", "lines", count=len(lines))
    drawings = _visualizations(document, survey, tracks)
    return drawings + coordinates.read(
        document, survey, tracks, lambda points: _lines(document, survey, tracks, lambda _, xml: points.get(xml))
    )


def _visualizations(document: Document, survey: Survey, tracks: Sequence[LongTrack]) -> list[Sketch]:
    sketches = []
    for visualization in document.below(document.root, "visualization"):
        points: dict[tuple[str, str], Point] = {}
        for track in document.below(visualization, "trackVis"):
            for xml in document.children(track, "trackElementVis"):
                for position in document.children(xml, "position"):
                    x, y = document.lenient_number(position, "x"), document.lenient_number(position, "y")
                    if x is not None and y is not None:
                        points[word(track, "ref"), word(xml, "ref")] = Point(x, y)
        if lines := _lines(document, survey, tracks, _shown_in(points)):
            sketches.append(Sketch("visualization", lines))
    return sorted(sketches, key=lambda sketch: -len(sketch.lines))


def _shown_in(points: Mapping[tuple[str, str], Point]) -> Locator:
    def locate(track: LongTrack, xml: Xml) -> Point | None:
        """A track's end may be shown by way of its buffer stop or its connection."""
        keys = ((word(track.xml, "id"), word(each, "id")) for each in (xml, *xml))
        return next((points[key] for key in keys if key in points), None)

    return locate


def _lines(document: Document, survey: Survey, tracks: Sequence[LongTrack], locate: Locator) -> dict[str, list[Point]]:
    """The line of each piece that lies between located elements."""
    lines = {}
    for track in survey.each(tracks, 0.5, 0.5, "Reading the drawing"):
        first, last = track.positions[0], track.positions[-1]
        inner = [
            (document.lenient_number(xml, "pos"), xml) for xml in document.below(track.xml, *coordinates.ON_THE_AXIS)
        ]
        places = [(min(max(position, first), last), xml) for position, xml in inner if position is not None]
        places = [(first, track.begin), *sorted(places, key=lambda place: place[0]), (last, track.end)]
        marks = [(position, point, xml) for position, xml in places if (point := locate(track, xml))]
        if len(track.pieces) == 1 and len(marks) > 1 and (marks[0][2], marks[-1][2]) == (track.begin, track.end):
            # By order and not by position, which tells nothing on a track of no length.
            bends = [point for _, point, xml in marks[1:-1] if local_name(xml) == "geoMapping"]
            lines[track.pieces[0]] = [marks[0][1], *bends, marks[-1][1]]
        elif marks:
            lines.update(_cut_up(track, [position for position, _, _ in marks], [point for _, point, _ in marks]))
    return lines


def _cut_up(track: LongTrack, positions: list[float], points: list[Point]) -> dict[str, list[Point]]:
    def at(position: float) -> Point:
        index = bisect_left(positions, position)
        if positions[index] == position:
            return points[index]
        share = (position - positions[index - 1]) / (positions[index] - positions[index - 1])
        a, b = points[index - 1], points[index]
        return Point(a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share)

    return {
        piece: [at(low), *points[bisect_right(positions, low) : bisect_left(positions, high)], at(high)]
        for piece, (low, high) in zip(track.pieces, pairwise(track.positions), strict=True)
        if positions[0] <= low and high <= positions[-1]
    }
