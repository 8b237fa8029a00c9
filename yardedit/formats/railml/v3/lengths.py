"""Lengths for net elements that state none: from their tracks, else their mileage, else their geometry."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from yardedit.formats.railml.document import Document, check_distance, length, word
from yardedit.formats.railml.drawing import Sketch
from yardedit.formats.railml.v3.elements import NetElement, NetElements
from yardedit.formats.report import Report
from yardedit.formats.xml_input import Xml, fault
from yardedit.layout.projection import geodesic_length
from yardedit.model import TOLERANCE, LonLat
from yardedit.model.geometry import drawn_length

_UNKNOWN_LENGTH = 100.0
_DOUBTFUL_METRES = 10_000.0
_DOUBTFUL_RATIO = 30.0


def settle(
    document: Document, elements: NetElements, courses: Mapping[str, Sequence[LonLat]], sketches: Sequence[Sketch]
) -> None:
    """`courses` are on earth, by track id; `sketches` are the file's other coordinates."""
    report = document.report
    drawn = {key: drawn_length(line) for sketch in reversed(sketches) for key, line in sketch.lines.items()}
    surveyed = {key: drawn_length(line) for s in sketches if s.in_metres for key, line in s.lines.items()}
    for track in document.listed("tracks", "track"):
        _share_out(document, track, elements, drawn)
    sources: dict[str, Callable[[NetElement], float | None]] = {
        "lengths taken from the mileage": _by_mileage,
        "lengths taken from the geometry": lambda e: geodesic_length(courses.get(e.id, ())) or surveyed.get(e.id),
        "lengths taken from the drawing, at a metre a unit": lambda element: drawn.get(element.id),
    }
    for text, source in sources.items():
        for element in elements.all:
            if element.length is None and (metres := source(element)):
                _give(element, metres, text, report)
    unknown = [element for element in elements.all if element.length is None]
    if unknown and len(unknown) == len(elements.all):
        raise fault(unknown[0].xml, "no netElement has a length, and no track, mileage or geometry gives one")
    for element in unknown:
        element.length = _UNKNOWN_LENGTH
        report.add("warning", f"tracks with no length in the file, given {_UNKNOWN_LENGTH:g} m", element.id)
    if not document.ours:
        _warn_of_giants(elements.all, drawn, report)


def stated_length(document: Document, owner: Xml) -> float | None:
    """Of a track or a platform. Its physical length comes before its operational one."""
    stated = sorted(document.children(owner, "length"), key=lambda xml: word(xml, "type") != "physical")
    return length(stated[0], "value") if stated else None


def _give(element: NetElement, metres: float, text: str, report: Report) -> None:
    check_distance(element.xml, f"the length of netElement {element.id}", metres)
    element.length = round(metres, 6)
    report.add("guessed", text, element.id)


def _share_out(document: Document, track: Xml, elements: NetElements, drawn: Mapping[str, float]) -> None:
    """What the track's other elements leave of its length goes to those that have none."""
    total, members = stated_length(document, track), elements.members(track)
    if document.ours and len(members) == 1 and None not in (total, (element := members[0][0]).length):
        if abs((total or 0.0) - (element.length or 0.0)) > TOLERANCE:
            document.report.add("warning", "tracks whose netElement has another length, which counts", element.id)
        return
    parts = {element.id: _part_covered(document, xml) for element, xml in members}
    for element, xml in members:
        reach = max(document.lenient_number(xml, "posBegin") or 0.0, document.lenient_number(xml, "posEnd") or 0.0)
        if element.length is None and reach and parts[element.id] == 1 and (total is None or len(members) > 1):
            _give(element, reach, "lengths taken from tracks", document.report)
    lacking = [element for element, _ in members if element.length is None and parts[element.id]]
    rest = (total or 0.0) - sum((element.length or 0.0) * parts[element.id] for element, _ in members)
    if lacking and rest > 0:
        weights = _weights(lacking, drawn)
        covered = sum(weight * parts[element.id] for element, weight in zip(lacking, weights, strict=True))
        text = "lengths taken from tracks" if len(lacking) == 1 else "lengths shared out from a longer track"
        for element, weight in zip(lacking, weights, strict=True):
            _give(element, rest * weight / covered, text, document.report)


def _part_covered(document: Document, member: Xml) -> float:
    begin, end = (document.lenient_number(member, name) for name in ("intrinsicCoordBegin", "intrinsicCoordEnd"))
    return 1.0 if begin is None or end is None else abs(end - begin)


def _weights(elements: Sequence[NetElement], drawn: Mapping[str, float]) -> list[float]:
    for guide in ([_by_mileage(e) or 0.0 for e in elements], [drawn.get(e.id, 0.0) for e in elements]):
        if all(guide):
            return guide
    return [1.0] * len(elements)


def _by_mileage(element: NetElement) -> float | None:
    for marks in element.mileages.values():
        if metres := sum(abs(high - low) for (first, low), (last, high) in pairwise(marks) if first != last):
            return metres / (marks[-1][0] - marks[0][0])
    return None


def _warn_of_giants(elements: Sequence[NetElement], drawn: Mapping[str, float], report: Report) -> None:
    """Some programs write metres as kilometres. A long open line looks the same, so nothing is corrected."""
    scales = {e.id: e.length / drawn[e.id] for e in elements if e.length and drawn.get(e.id)}
    usual = sorted(scales.values())[len(scales) // 4] if scales else 0.0
    for element in elements:
        if (element.length or 0.0) >= _DOUBTFUL_METRES and scales.get(element.id, 0.0) > _DOUBTFUL_RATIO * usual:
            text = "tracks of 10 km or more that are drawn far shorter; their lengths may be a thousand times too large"
            report.add("warning", text, element.id)
