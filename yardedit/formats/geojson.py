"""GeoJSON (RFC 7946), for QGIS and web maps: whatever has a place on earth, one feature a line."""

import json
import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import Any

from yardedit.formats import losses
from yardedit.formats.railml.carrying.contents import report_carried
from yardedit.formats.report import Report
from yardedit.layout.projection import step_lengths
from yardedit.model import FileError, LonLat, Marker, Node, Road, Stretch, Track, Vehicle, Yard
from yardedit.model.body import ascending, length_of
from yardedit.model.longitudes import nearest, place_between

_FACTS = {
    Track: (
        *("name", "begin", "end", "length", "role", "usage", "locked", "speed_limit", "layer"),
        *("begin_clearance", "end_clearance", "one_way", "gauges", "code", "mileage"),
    ),
    Node: ("name", "code", "table_length", "through", "side", "branch_speed"),
    Road: ("name", "tracks"),
    Marker: ("name", "kind", "track", "position", "length", "direction", "side", "code", "signal_type"),
    Vehicle: ("name", "kind", "track", "position", "length", "head", "body"),
}


def write(yard: Yard, report: Report) -> bytes:
    unmapped = [track.id for track in yard.tracks.values() if not _is_mapped(track)]
    if len(unmapped) == len(yard.tracks):
        raise FileError(
            "this yard has no place on earth, which GeoJSON needs; yards from OpenStreetMap have one. "
            "Write GraphML or railML instead"
        )
    if unmapped:
        report.add("left out", "tracks with no place on earth", *unmapped, count=len(unmapped))
    runs = {key: yard.course(key) for key in yard.roads} | {key: each.body for key, each in yard.vehicles.items()}
    if astray := [key for key, run in runs.items() if not _course_along(yard, run)]:
        report.add("left out", "roads and vehicles on such tracks", *astray, count=len(astray))
    if astray := [key for key, marker in yard.markers.items() if not _is_mapped(yard.tracks[marker.track])]:
        report.add("left out", "markers on such tracks", *astray, count=len(astray))
    losses.of_geojson(yard, report)
    report_carried(yard, report)
    about = {"type": "FeatureCollection", "name": yard.properties.name, "attribution": yard.properties.credit}
    members = "".join(f"{_json(key)}: {_json(value)}, " for key, value in about.items() if value)
    features = ",\n".join(map(_json, _features(yard)))
    return f'{{{members}"features": [\n{features}\n]}}\n'.encode()


def _features(yard: Yard) -> Iterator[dict[str, Any]]:
    for item in yard.elements():
        if isinstance(item, Track) and _is_mapped(item):
            road = yard.road_of(item.id)
            yield _feature(item, item.geo, road=road and road.id)
        elif isinstance(item, Road) and (course := _course_along(yard, yard.course(item.id))):
            yield _feature(item, course, length=length_of(yard.course(item.id)))
        elif isinstance(item, Vehicle) and (course := _course_along(yard, item.body if item.trail else item.stretches)):
            yield _feature(item, course, units=[unit.number for unit in item.units])
        elif isinstance(item, Node) and (at := _place_of(yard, item)):
            yield _feature(item, [at], kind=yard.kind(item.id), turns=sorted(item.turns), barred=sorted(item.barred))
        elif isinstance(item, Marker) and _is_mapped(track := yard.tracks[item.track]):
            yield _feature(item, _course(track, item.position, item.length))


def _feature(item: Track | Node | Road | Marker | Vehicle, course: Sequence[LonLat], **more: Any) -> dict[str, Any]:
    facts = {fact: getattr(item, fact) for fact in _FACTS[type(item)]}
    return {
        "type": "Feature",
        "id": item.id,
        "properties": {"element": type(item).__name__.lower(), "id": item.id, **facts, **more},
        "geometry": _geometry(course),
    }


def _geometry(course: Sequence[LonLat]) -> dict[str, Any]:
    """A line is cut at the date line, as the standard asks; a map would else draw it round the earth."""
    lines = [[course[0]]]
    for one, other in pairwise(course):
        if abs(other.lon - one.lon) > 180:
            edge = math.copysign(180.0, one.lon)
            share = (edge - one.lon) / (nearest(other.lon, one.lon) - one.lon or 1.0)
            lat = place_between(one, other, share).lat
            lines[-1] += [LonLat(edge, lat)] if one.lon != edge else []
            lines.append([LonLat(-edge, lat)] if other.lon != -edge else [])
        lines[-1].append(other)
    match [line for line in lines if len(line) > 1]:
        case []:
            return {"type": "Point", "coordinates": course[0]}
        case [line]:
            return {"type": "LineString", "coordinates": line}
        case several:
            return {"type": "MultiLineString", "coordinates": several}


def _is_mapped(track: Track) -> bool:
    return len(track.geo) > 1


def _place_of(yard: Yard, node: Node) -> LonLat | None:
    for port in yard.ports(node.id):
        if _is_mapped(track := yard.tracks[port.track]):
            return track.geo[0 if port.end == "begin" else -1]
    return None


def _course_along(yard: Yard, run: Sequence[Stretch]) -> list[LonLat]:
    """Empty unless all of the run has a place on earth."""
    course: list[LonLat] = []
    for stretch in run:
        if not _is_mapped(track := yard.tracks[stretch.track]):
            return []
        places = _course(track, ascending(stretch).start, stretch.length)[:: 1 if stretch.start <= stretch.stop else -1]
        course += places
    return [place for place, _ in groupby(course)]


def _course(track: Track, position: float, length: float) -> list[LonLat]:
    """A part of the track on earth. A typed length may differ from the mapped one, so positions count in proportion."""
    reached = list(accumulate(step_lengths(track.geo), initial=0.0))
    start, stop = (metres * reached[-1] / (track.length or 1.0) for metres in (position, position + length))

    def at(metres: float) -> LonLat:
        index = min(max(bisect_right(reached, metres), 1), len(reached) - 1)
        share = (metres - reached[index - 1]) / (reached[index] - reached[index - 1] or 1.0)
        return place_between(track.geo[index - 1], track.geo[index], share)

    between = [place for place, metres in zip(track.geo, reached, strict=True) if start < metres < stop]
    return [at(start), *between, at(stop)] if length else [at(start)]


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)
