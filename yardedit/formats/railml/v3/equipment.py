"""What lies along the tracks of a railML 3 file: names and types, speed limits, markers and clearance marks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from yardedit.formats.railml import mileposts
from yardedit.formats.railml.document import Document, flag, gauge, to_number, word
from yardedit.formats.railml.survey import Survey, part_name, role_of
from yardedit.formats.railml.v3.dialect import Side, seen_towards
from yardedit.formats.railml.v3.elements import NetElements, Span, Spot, code_of, name_of
from yardedit.formats.railml.v3.lengths import stated_length
from yardedit.formats.railml.v3.states import States
from yardedit.formats.xml_input import Xml
from yardedit.model import TOLERANCE, End, Marker, MarkerKind, Port, Track, opposite

_SIDES: dict[str, Side] = {"left": "left", "right": "right"}
_GAUGE_SLACK = 1.0
"""Metres by which the rails of mixed gauge may differ in length."""
_MAIN_FUNCTIONS = ("block", "entry", "exit", "intermediate", "junction")
_SIGNAL_TYPES = ("main", "distant", "repeater", "shunting")


def read_tracks(document: Document, survey: Survey, elements: NetElements) -> None:
    """A net element takes its name, type and code from the `track` that covers most of it."""
    best: dict[str, tuple[float, str, str, str]] = {}
    long_tracks = []
    for xml in survey.each(document.listed("tracks", "track"), 0.3, 0.35, "Reading the tracks"):
        spans, name = list(elements.spans(xml)), name_of(document, xml)
        if len(spans) > 1:
            long_tracks.append((word(xml, "id"), name, spans))
        for index, span in enumerate(spans):
            if span.element.id not in best or span.stop - span.start > best[span.element.id][0]:
                label = part_name(name, index, len(spans))
                best[span.element.id] = span.stop - span.start, label, word(xml, "type"), code_of(document, xml)
    for element in elements.all:
        _, name, usage, code = best.get(element.id, (0.0, "", "", ""))
        name = name or name_of(document, element.xml)
        track = Track(element.id, "", "", element.length or 0.0, role_of(usage), name, usage=usage)
        mileage = mileposts.between(element.mileposts(), 0.0, track.length)
        survey.add_track(replace(track, code=code or code_of(document, element.xml), mileage=mileage))
        survey.trace(track.id, track.id, element.xml)
    _read_roads(survey, long_tracks)


def _read_roads(survey: Survey, long_tracks: list[tuple[str, str, list[Span]]]) -> None:
    """A net element is in the road of the first `track` that covers half of it or more."""
    taken: set[str] = set()
    for xml_id, name, spans in long_tracks:
        ports = {
            element.id: Port(element.id, "begin" if flag(xml, "keepsOrientation", default=True) else "end")
            for element, start, stop, _, xml, _ in spans
            if element.id not in taken and 2 * (stop - start) >= (element.length or 0.0)
        }
        if len(ports) > 1:
            taken.update(ports)
            survey.add_road(xml_id, name, list(ports.values()))


def read_speed_limits(document: Document, survey: Survey, elements: NetElements, states: States) -> None:
    """A profile that only lowers speeds is temporary or for some trains, and counts where there is no other."""
    sections, special = document.listed("speeds", "speedSection"), document.special_profiles()
    limits = defaultdict(list)

    def is_special(section: Xml) -> bool:
        profiles = {word(xml, "ref") for xml in document.children(section, "validForSpeedProfile")}
        return bool(profiles) and profiles <= special

    has_others = not all(map(is_special, sections))
    for xml in survey.each(sections, 0.43, 0.45, "Reading the speed limits"):
        if flag(xml, "isTemporary") or (has_others and is_special(xml)) or states.out_of_use(xml):
            survey.report.add("left out", "temporary and special speed limits")
        elif speed := document.track_speed(xml, "maxSpeed"):
            places = [span[:3] for span in elements.spans(xml) if span.stop > span.start or not span.element.length]
            places += [(part, 0.0, part.length or 0.0) for part in elements.parts_under(xml)]
            for element, start, stop in places:
                limits[element.id].append((start, stop, speed))
            if not places:
                survey.report.add("left out", "speed limits that lie along no track")
        elif word(xml, "maxSpeed") != "end" and (to_number(word(xml, "maxSpeed")) or 0.0) <= 0:
            survey.report.add("warning", "speed limits that are no speed, left out")
    for track_id, speeds in limits.items():
        survey.limit_speed(track_id, speeds)


def read_gauges(document: Document, survey: Survey, elements: NetElements) -> None:
    """A gauge with no location holds for all tracks that have no other."""
    covered: defaultdict[str, defaultdict[int, float]] = defaultdict(lambda: defaultdict(float))
    usual = set()
    for xml in document.listed("trackGauges", "trackGauge"):
        if (value := gauge(xml)) is None:
            survey.report.add("warning", "gauges that are no gauge, left out")
            continue
        if document.child(xml, "linearLocation", "areaLocation", "spotLocation") is None:
            usual.add(value)
        for span in elements.spans(xml):
            if span.stop > span.start or not span.element.length:
                covered[span.element.id][value] += span.stop - span.start
        for element in elements.parts_under(xml):
            covered[element.id][value] += element.length or 0.0
    for key in list(survey.tracks if usual else covered):
        metres = covered[key]
        gauges = {value for value in metres if metres[value] >= max(metres.values()) - _GAUGE_SLACK}
        if len(gauges) > 1 and sum(metres.values()) <= survey.tracks[key].length + TOLERANCE > _GAUGE_SLACK:
            gauges = {max(gauges)}  # One after the other, and not side by side.
        if len(gauges) < len(metres):
            survey.report.add("guessed", "tracks whose gauge changes on the way, given that of most of it", key)
        survey.alter(key, gauges=tuple(sorted(gauges or usual)))


def read_markers(document: Document, survey: Survey, elements: NetElements) -> None:
    found: list[tuple[MarkerKind, Xml]] = [("signal", xml) for xml in document.listed("signalsIS", "signalIS")]
    found += [("derailer", xml) for xml in document.listed("derailersIS", "derailerIS")]
    found += [("platform", xml) for xml in _platform_edges(document, elements)]
    functions = {
        document.reference(xml, "refersTo"): word(xml, "function") for xml in document.below(document.root, "signalIL")
    }
    for kind, xml in survey.each(found, 0.45, 0.5, "Reading the markers"):
        places = list(_marker_places(document, elements, kind, xml))
        for index, (track_id, position, length, direction, side) in enumerate(places):
            key = survey.claim(part_name(word(xml, "id"), index, len(places)), kind)
            survey.sources[key] = xml
            marker = Marker(key, track_id, position, kind, name_of(document, xml), direction, length, side)
            signal_type = _signal_type(document, xml, functions.get(word(xml, "id"), "")) if kind == "signal" else ""
            survey.add_marker(replace(marker, code=code_of(document, xml), signal_type=signal_type))
        if not places:
            survey.report.add("left out", f"{kind}s that are on no track")


def _signal_type(document: Document, signal: Xml, function: str) -> str:
    """The signal tells it from 3.2 on. In 3.1 only its `function` in the interlocking does."""
    types = {word(xml, "type") for xml in document.children(signal, "isTrainMovementSignal")} - {""}
    types = types or {"main" if function in _MAIN_FUNCTIONS else function}
    if types >= {"main", "distant"}:
        return "combined"
    return next(
        (
            each
            for each in (*_SIGNAL_TYPES, *sorted(types))
            if each in types and (each in _SIGNAL_TYPES or each.startswith("other:"))
        ),
        "",
    )


def _platform_edges(document: Document, elements: NetElements) -> list[Xml]:
    """An edge is a `platform` in 3.1 and a `platformEdge` since. A platform that only owns edges is not marked."""
    found = document.listed("platforms", "platform") + document.listed("platformEdges", "platformEdge")
    owners = {word(xml, name) for xml in found for name in ("belongsToParent", "belongsToPlatform")} - {""}
    return [xml for xml in found if word(xml, "id") not in owners and document.child(xml, "ownsPlatformEdge") is None]


def _marker_places(
    document: Document, elements: NetElements, kind: MarkerKind, xml: Xml
) -> Iterator[tuple[str, float, float, End | None, Side]]:
    spans = list(elements.spans(xml)) if kind == "platform" else []
    stated = stated_length(document, xml) if kind == "platform" else None
    if stated and spans and not document.ours:
        spans = _trimmed_to(document, spans, stated, next(elements.spots(xml), None))
    for element, start, stop, direction, member, _ in spans:
        length = stated if stated is not None and abs(stop - start - stated) <= TOLERANCE else stop - start
        yield element.id, start, length, direction, _lateral_side(document, member, direction) or "right"
    if not spans and (spot := next(elements.spots(xml), None)):
        yield spot.element.id, spot.position, stated or 0.0, spot.direction, _side(document, xml, spot)


def _trimmed_to(document: Document, spans: list[Span], length: float, spot: Spot | None) -> list[Span]:
    """A platform that leaves its begin or its end unsaid is as long as it says, and not as its tracks."""
    excess = sum(span.stop - span.start for span in spans) - length
    # The open bounds: which span has each, and whether at its lower position.
    outer = [(0, flag(spans[0].xml, "keepsOrientation", default=True))]
    outer.append((len(spans) - 1, not flag(spans[-1].xml, "keepsOrientation", default=True)))
    loose = [(index, lower) for index, lower in outer if not spans[index].stated[not lower]]
    if excess <= TOLERANCE or not loose:
        return spans
    if len(spans) == 1 and len(loose) == 2 and spot and spot.element is spans[0].element:
        start = min(spot.position, excess)
        return [spans[0]._replace(start=start, stop=start + length)]
    if len(loose) == 2:
        document.report.add("guessed", "platforms with a length and no place, put in the middle", spans[0].element.id)
    room = [spans[index].stop - spans[index].start for index, _ in loose]
    spans = spans.copy()
    for (index, lower), metres in zip(loose, room, strict=True):
        span, cut = spans[index], min(metres, excess * metres / (sum(room) or 1.0))
        spans[index] = span._replace(start=span.start + cut) if lower else span._replace(stop=span.stop - cut)
    return spans


def _side(document: Document, xml: Xml, spot: Spot) -> Side:
    construction = document.child(xml, "signalConstruction")
    told = word(xml, "derailSide") if construction is None else word(construction, "positionAtTrack")
    if told in _SIDES:
        return seen_towards(spot.direction, _SIDES[told])
    return _lateral_side(document, spot.xml, spot.direction) or seen_towards(spot.direction, "right")


def _lateral_side(document: Document, location: Xml, direction: End | None) -> Side | None:
    coordinates = document.children(location, "linearCoordinate", "linearCoordinateBegin", "linearCoordinateEnd")
    told = next(filter(None, (_SIDES.get(word(xml, "lateralSide")) for xml in coordinates)), None)
    return told and seen_towards(direction, told)


def read_clearances(document: Document, survey: Survey, elements: NetElements) -> None:
    """Clearance points are so by their type, or because a switch of the interlocking names them."""
    named = {word(xml, "ref") for xml in document.below(document.root, "hasGaugeClearanceMarker")}
    detectors = document.listed("trainDetectionElements", "trainDetectionElement")
    for xml in survey.each(detectors, 0.5, 0.5, "Reading the clearance marks"):
        is_mark = word(xml, "type") in ("clearancePoint", "virtualClearancePoint") or word(xml, "id") in named
        spot = next(elements.spots(xml), None) if is_mark else None
        if spot and (end := (document.ours and spot.direction) or _guarded_end(survey, spot.port)):
            track = survey.tracks[spot.element.id]
            reach = spot.position if end == "begin" else track.length - spot.position
            survey.alter(track.id, **{f"{end}_clearance": max(track.clearance(end), round(reach, 9))})
        else:
            survey.report.add("left out", "train detection elements")


def _guarded_end(survey: Survey, nearer: Port) -> End | None:
    ends = (nearer.end, opposite(nearer.end))
    return next((end for end in ends if len(survey.junction(Port(nearer.track, end))) > 2), None)
