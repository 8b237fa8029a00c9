"""Turntables, mapped as a pit, a bridge or a point. Each becomes one node at its middle, where all its legs meet."""

import math
import re
from cmath import phase
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from yardedit.formats.osm import lifecycle, tagging
from yardedit.formats.osm.extract import Extract, Tags, Way
from yardedit.formats.report import Report
from yardedit.model import LonLat
from yardedit.model.longitudes import nearest

USUAL_LENGTH = 20.0
_LONGEST = 60.0
_RIM = 2.0
"""Metres by which a track may miss the edge of the pit."""
_AIM = math.radians(30)
_LENGTH = re.compile(r"([0-9]{1,3}(?:[.,][0-9]+)?)\s*(m|ft|')?")


class Table(NamedTuple):
    length: float | None
    tags: Tags
    closed: bool


class _Plane:
    """Metres east and north of a place, as complex numbers."""

    def __init__(self, origin: LonLat) -> None:
        self._origin = origin
        lat = math.radians(origin.lat)
        self._east, self._north = 111_413 * math.cos(lat) - 94 * math.cos(3 * lat), 111_133 - 560 * math.cos(2 * lat)

    def point(self, at: LonLat) -> complex:
        lon, lat = self._origin
        return complex((nearest(at.lon, lon) - lon) * self._east, (at.lat - lat) * self._north)

    def place(self, point: complex) -> LonLat:
        lon, lat = self._origin
        return LonLat(round(nearest(lon + point.real / self._east), 7), round(lat + point.imag / self._north, 7))


class _Pit(NamedTuple):
    node: str
    """The id for its middle, unless the tracks have a node there."""
    middle: LonLat
    width: float | None
    tags: Tags


def join_turntables(extract: Extract, runs: list[Way], report: Report) -> dict[str, Table]:
    """Lead the runs on to the middle of each table, in place. Returns the tables by their nodes."""
    tables: dict[str, Table] = {}
    if not (pits := list(_pits(extract, report))):
        return tables
    spans = [(min(lats), max(lats)) for lats in ([extract.places[node].lat for node in run.nodes] for run in runs)]
    done: list[_Pit] = []
    for pit in pits:
        plane = _Plane(pit.middle)
        if any(abs(plane.point(other.middle)) < (other.width or 0) / 2 for other in done):
            continue  # mapped twice, as by its pit and its bridge
        done.append(pit)
        near = [index for index, (low, high) in enumerate(spans) if low - 0.0004 < pit.middle.lat < high + 0.0004]
        points = {node: plane.point(extract.places[node]) for index in near for node in runs[index].nodes}
        width = pit.width or (None if pit.node in points else _width_between([runs[index] for index in near], points))
        hub, led = _lead_in(pit.node, (width or 0) / 2, {index: runs[index] for index in near}, points, extract)
        if not led:
            report.add("left out", "turntables that no track reaches")
            continue
        extract.places.setdefault(hub, pit.middle)
        for index, nodes in led.items():
            runs[index] = runs[index]._replace(nodes=nodes)
        tags = {**extract.node_tags.get(hub, {}), **pit.tags}
        closed = lifecycle.is_closed(tags) or _bridge_is_closed(extract, plane, (width or 0) / 2)
        tables[hub] = Table(_stated_length(tags) or (width and round(width, 1)), tags, closed)
    runs[:] = [run for run in runs if len(run.nodes) > 1]
    return tables


def _bridge_is_closed(extract: Extract, plane: _Plane, radius: float) -> bool:
    """Whether the track that is mapped from edge to edge is out of use."""
    for way in extract.ways.values():
        if way.nodes and lifecycle.is_closed(way.tags):
            ends = [plane.point(at) for node in (way.nodes[0], way.nodes[-1]) if (at := extract.places.get(node))]
            if len(ends) == 2 and max(map(abs, ends)) <= radius + _RIM and _crosses(ends[0], ends[1], radius):
                return True
    return False


def _pits(extract: Extract, report: Report) -> Iterator[_Pit]:
    """Those that have a size come first, and the round ones before the bridges."""
    ways = [way for way in extract.ways.values() if way.tags.get("railway") == "turntable" and way.nodes]
    for way in sorted(ways, key=lambda way: (way.nodes[0] != way.nodes[-1], way.id)):
        if len(places := [extract.places[node] for node in dict.fromkeys(way.nodes) if node in extract.places]) > 1:
            plane = _Plane(places[0])
            if (circle := _circle([plane.point(at) for at in places])) and 0 < circle[1] <= _LONGEST:
                yield _Pit(f"turntable_w{way.id}", plane.place(circle[0]), circle[1], way.tags)
            else:
                report.add("left out", "sector tables and other turntables whose outline is no round pit")
    for node in sorted(node for node, tags in extract.node_tags.items() if tags["railway"] == "turntable"):
        if node in extract.places:
            yield _Pit(node, extract.places[node], _stated_length(extract.node_tags[node]), extract.node_tags[node])


def _circle(points: Sequence[complex]) -> tuple[complex, float] | None:
    """The middle and width of the circle through the points, however unevenly they are spaced; of a line, its own."""
    mean = sum(points) / len(points)
    offsets = [point - mean for point in points]
    spread, skew = sum(abs(each) ** 2 for each in offsets), sum(each**2 for each in offsets)
    if abs(skew) >= 0.95 * spread:
        one = max(points, key=lambda point: abs(point - mean))
        other = max(points, key=lambda point: abs(point - one))
        if len(points) != 4 or abs((one + other) / 2 - mean) > _RIM:
            mean = (one + other) / 2
        return mean, abs(one - other)
    pull = sum(each * abs(each) ** 2 for each in offsets)
    middle = mean + (spread * pull - skew * pull.conjugate()) / (spread**2 - abs(skew) ** 2)
    radii = [abs(point - middle) for point in points]
    return (middle, 2 * sum(radii) / len(radii)) if min(radii) > 0.6 * max(radii) else None


def _stated_length(tags: Tags) -> float | None:
    for key in ("diameter", "length"):
        if found := _LENGTH.fullmatch(tags.get(key, "")):
            metres = float(found[1].replace(",", ".")) * (0.3048 if found[2] in ("ft", "'") else 1)
            if 0 < metres <= _LONGEST:
                return round(metres, 3)
    return None


def _width_between(runs: Sequence[Way], points: dict[str, complex]) -> float | None:
    """Of a table that is only a point off the track: the legs end at its edge."""
    reaches = [abs(points[end]) for run in runs for end, before in _ends(run.nodes) if _aims(end, before, points)]
    return 2 * min(reaches) if reaches and 2 * min(reaches) <= _LONGEST else None


def _ends(nodes: Sequence[str]) -> list[tuple[str, str]]:
    return [(nodes[0], nodes[1]), (nodes[-1], nodes[-2])] if len(nodes) > 1 else []


def _aims(end: str, before: str, points: dict[str, complex]) -> bool:
    return abs(phase((points[before] - points[end]) * points[end].conjugate())) < _AIM


def _lead_in(
    hub: str, radius: float, runs: dict[int, Way], points: dict[str, complex], extract: Extract
) -> tuple[str, dict[int, list[str]]]:
    """The table's node, and the new nodes of each run that reaches it."""
    reach = radius + _RIM if radius else 0.0
    # A line on another level that only passes by has nothing to do with the table.
    runs = {
        index: run
        for index, run in runs.items()
        if not tagging.layer_of(run.tags) or hub in run.nodes or any(abs(points[end]) <= reach for end in run.nodes)
    }
    uses = Counter(node for run in runs.values() for node in run.nodes if abs(points[node]) <= 0.7 * radius)
    central = [node for node in uses if abs(points[node]) <= radius / 3]
    hub = max(central, key=lambda node: (uses[node], -abs(points[node])), default=hub)
    points.setdefault(hub, 0j)
    led: dict[int, list[str]] = {}
    for index, run in runs.items():
        stations = [hub if node in uses else node for node in run.nodes]
        nodes = led[index] = stations[:1]
        for one, other in pairwise(stations):
            nodes += [hub, other] if _crosses(points[one], points[other], radius) else [other]
        nodes[:] = [node for node, _ in groupby(nodes)]
    joined = {node for nodes in led.values() for pair in pairwise(nodes) if hub in pair for node in pair}
    for nodes in led.values():
        for end, before in _ends(nodes):
            is_free = end not in joined and extract.node_tags.get(end, {}).get("railway") != "buffer_stop"
            if is_free and end != hub and abs(points[end]) <= reach and _aims(end, before, points):
                joined.add(end)
                nodes.insert(0 if end == nodes[0] else len(nodes), hub)
    return hub, {index: nodes for index, nodes in led.items() if hub in nodes}


def _crosses(one: complex, other: complex, radius: float) -> bool:
    """Whether the segment runs over the middle of the pit."""
    product = one * other.conjugate()
    return product.real < 0 and abs(product.imag) < abs(one - other) * radius / 4
