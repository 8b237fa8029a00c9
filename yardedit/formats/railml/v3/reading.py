"""From a railML 3 file to a survey of its micro level."""

from collections import defaultdict

from yardedit.formats.railml import earth
from yardedit.formats.railml.document import Document, flag, word
from yardedit.formats.railml.drawing import Sketch
from yardedit.formats.railml.survey import Survey
from yardedit.formats.railml.v3 import equipment, lengths
from yardedit.formats.railml.v3.elements import NetElements, point_of
from yardedit.formats.railml.v3.junctions import Junctions
from yardedit.formats.railml.v3.states import States
from yardedit.formats.xml_input import Xml
from yardedit.model import LonLat, Point
from yardedit.model.geometry import cut

_KEPT_PARTS = frozenset(
    {"topology", "functionalInfrastructure", "infrastructureVisualizations", "infrastructureStates"}
)
_KEPT_EQUIPMENT = frozenset(
    {"borders", "bufferStops", "crossings", "derailersIS", "platforms", "platformEdges", "signalsIS", "speeds"}
    | {"switchesIS", "tracks", "trainDetectionElements", "yard", "trackGauges", "mileageChanges", "turntables"}
    | {"restrictionAreas"}
)


def read(document: Document, survey: Survey) -> list[Sketch]:
    """Fills the survey. Gives the file's drawings, the most promising first."""
    elements = NetElements(document, survey)
    courses, local_sketches = _geometry(document, elements)
    sketches = [*_visualizations(document, survey, elements), *local_sketches]
    lengths.settle(document, elements, courses, sketches)
    equipment.read_tracks(document, survey, elements)
    for track_id, course in courses.items():
        survey.alter(track_id, geo=course)
    states = States(document)
    states.lock_tracks(survey, elements)
    Junctions(document, survey, elements, states).read(sketches)
    equipment.read_speed_limits(document, survey, elements, states)
    equipment.read_gauges(document, survey, elements)
    equipment.read_markers(document, survey, elements)
    equipment.read_clearances(document, survey, elements)
    for infrastructure in document.infrastructures:
        document.report_left_out(infrastructure, _KEPT_PARTS)
        for functional in document.children(infrastructure, "functionalInfrastructure"):
            document.report_left_out(functional, _KEPT_EQUIPMENT)
    return sketches


def _geometry(document: Document, elements: NetElements) -> tuple[dict[str, tuple[LonLat, ...]], list[Sketch]]:
    """The courses on earth, and the coordinates in systems that have no place on it."""
    systems = document.below(document.root, "geometricPositioningSystem")
    definitions = {word(system, "id"): word(system, "crsDefinition") for system in systems}
    by_system: defaultdict[str, dict[str, list[Point]]] = defaultdict(dict)
    for element in elements.all:
        for system, marks in element.courses.items():
            if definitions.get(system) and not document.ours:
                marks = [mark for mark in marks if mark[1] != (0, 0) or mark[0] in (0, 1)] or marks  # a height alone
            if document.ours or (marks[0][0], marks[-1][0]) == (0, 1):
                by_system[system][element.id] = [point for _, point in marks]
    known_lengths = {element.id: element.length for element in elements.all if element.length}
    courses: dict[str, tuple[LonLat, ...]] = {}
    sketches = []
    for system, lines in by_system.items():
        if placed := earth.place(lines, definitions.get(system, ""), known_lengths, document):
            courses = placed | courses
        else:
            sketches.append(Sketch("coordinates", lines, y_up=True, in_metres=True))
    return courses, sketches


def _visualizations(document: Document, survey: Survey, elements: NetElements) -> list[Sketch]:
    """They are in the infrastructure in 3.1, and beside it since."""
    found = document.below(document.root, "visualization", "infrastructureVisualization")
    tracks = {word(xml, "id"): xml for xml in document.listed("tracks", "track")}
    sketches = []
    for xml in found:
        lines: dict[str, list[Point]] = {}
        projections = list(document.children(xml, "linearElementProjection"))
        for projection in survey.each(projections, 0.3, 0.3, "Reading the drawing"):
            points = [point_of(document, coordinate) for coordinate in document.children(projection, "coordinate")]
            if len(line := [point for point in points if point]) > 1:
                lines.update(_drawn_elements(word(projection, "refersToElement"), line, elements, tracks, lines))
        if lines:
            sketches.append(Sketch("visualization", lines))
    return sorted(sketches, key=lambda sketch: -len(sketch.lines))


def _drawn_elements(
    subject: str, line: list[Point], elements: NetElements, tracks: dict[str, Xml], drawn: dict[str, list[Point]]
) -> dict[str, list[Point]]:
    """A line may stand for a net element, or for a track of several, which then share it."""
    if element := elements.get(subject):
        return {element.id: line}
    members = elements.members(tracks[subject]) if subject in tracks else []
    total, run, shares = sum(element.length or 1.0 for element, _ in members), 0.0, {}
    for element, member in members:
        share = cut(line, run / total, (run := run + (element.length or 1.0)) / total)
        if element.id not in drawn:
            shares[element.id] = share if flag(member, "keepsOrientation", default=True) else share[::-1]
    return shares
