"""The yards on a map: named grounds, named stations, and fans of sidings, which go by the nearest name."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, islice, product
from typing import NamedTuple

import networkx as nx

from yardedit.formats.osm.fans import Cell, Grid, around, is_siding, middle
from yardedit.formats.osm.landmarks import Landmark, Rank
from yardedit.formats.report import APPROACH, NamedYard
from yardedit.layout.projection import project
from yardedit.model import Box, LonLat, Point, Stretch, Yard, extents

_BESIDE = 200.0
"""A name within so many metres of a fan is its own."""
_NEAR = 5000.0
_ASIDE = 4
"""A name that is not on the tracks counts as so many times as far."""
_STATION = 400.0
"""How far a station that is only a point is taken to reach."""
_COMPASS = ("east", "south-east", "south", "south-west", "west", "north-west", "north", "north-east")


_Key = tuple[str, Point]


class _Name(NamedTuple):
    text: str
    rank: Rank
    at: Point
    outline: Sequence[Point]


class _Site(NamedTuple):
    name: str
    cells: Collection[Cell]
    named_from: Point | None = None


def find_yards(yard: Yard, landmarks: Sequence[Landmark]) -> list[NamedYard]:
    courses = [*(track.geo for track in yard.tracks.values()), *(mark.places for mark in landmarks)]
    points = iter(project([place for course in courses for place in course]))
    grid = Grid(yard, {key: list(islice(points, len(track.geo))) for key, track in yard.tracks.items()})
    outlines = [list(islice(points, len(mark.places))) for mark in landmarks]
    on_track = {place for track in yard.tracks.values() for place in track.geo}
    names = sorted(
        _Name(mark.name, _rank(mark, on_track), Box.around(outline).centre, outline)
        for mark, outline in zip(landmarks, outlines, strict=True)
    )
    found = [(site, _extent(yard, grid, site.cells)) for site in _sites(grid, names)]
    found = [(site, stretches) for site, stretches in found if len(stretches) > 2]
    found.sort(key=lambda each: -sum(stretch.length for stretch in each[1]))
    titles = _told_apart([site for site, _ in found])
    return [NamedYard(title, tuple(stretches)) for title, (_, stretches) in zip(titles, found, strict=True)]


def _rank(mark: Landmark, on_track: Collection[LonLat]) -> Rank:
    """A stop on the tracks that were read says more than one of the trams next door."""
    if mark.rank in ("stop", "other"):
        return "stop" if mark.places[0] in on_track else "other"
    return mark.rank


def _sites(grid: Grid, names: Sequence[_Name]) -> Iterator[_Site]:
    own: dict[_Key, set[Cell]] = {}
    stations = [name for name in names if name.rank == "yard"]
    grounds = {(name.text, name.at): _inside(grid, name.outline) for name in stations if len(name.outline) > 1}
    taken = set().union(*grounds.values())
    # An outline with hardly any track in it is a station's building.
    own.update((key, cells) for key, cells in grounds.items() if len(cells) > 4)
    points = [name for name in stations if (name.text, name.at) not in own]
    for fan in grid.fans():
        if 2 * len(fan & taken) > len(fan):
            continue
        if beside := _beside(fan, points):
            for cell in fan:
                nearest = min(beside, key=lambda name: math.dist(name.at, middle(cell)))
                own.setdefault((nearest.text, nearest.at), set()).add(cell)
        else:
            yield _called_after_neighbour(fan, names)
    for name in points:
        if grid.near(name.at, _BESIDE):
            own.setdefault((name.text, name.at), set()).update(grid.near(name.at, _STATION))
    # A yard is often mapped twice, by its grounds and by a point, or in several plots.
    alike: nx.Graph[_Key] = nx.Graph()
    for _, namesakes in groupby(sorted(own), key=lambda key: key[0]):
        alike.add_edges_from((a, b) for a, b in product(namesakes, repeat=2) if math.dist(a[1], b[1]) < _NEAR)
    for keys in nx.connected_components(alike):
        yield _Site(min(keys)[0], set().union(*(own[key] for key in keys)))


def _inside(grid: Grid, outline: Sequence[Point]) -> set[Cell]:
    box = Box.around(outline)
    return {cell for cell in grid.cells if box.holds(at := middle(cell)) and extents.encloses(outline, at)}


def _distance(point: Point, cells: Collection[Cell]) -> float:
    return min(math.dist(point, middle(cell)) for cell in cells)


def _beside(fan: Collection[Cell], names: Sequence[_Name]) -> list[_Name]:
    area = Box.around(map(middle, fan), _BESIDE)
    return [name for name in names if area.holds(name.at) and _distance(name.at, fan) <= _BESIDE]


def _centre(cells: Collection[Cell]) -> Point:
    return Box.around(map(middle, cells)).centre


def _called_after_neighbour(fan: set[Cell], names: Sequence[_Name]) -> _Site:
    """After most of its signal boxes, else a stop in its midst, else whatever is nearest."""
    centre, area = _centre(fan), Box.around(map(middle, fan), _BESIDE)
    near = sorted(names, key=lambda name: math.dist(name.at, centre) * (_ASIDE if name.rank == "other" else 1))
    beside = _beside(fan, near)
    boxes = Counter(name.text for name in beside if name.rank == "signal box").most_common(1)
    midst = max(_STATION, math.hypot(area.width, area.height) / 4)
    stops = [name.text for name in beside if name.rank == "stop" and math.dist(name.at, centre) <= midst]
    if stops and not (boxes and boxes[0][1] > 1):
        return _Site(stops[0], fan)
    if boxes:
        return _Site(boxes[0][0], fan)
    if name := next((name for name in near[:10] if _distance(name.at, fan) <= _NEAR), None):
        return _Site(f"Near {name.text}", fan, name.at)
    return _Site("Unnamed yard", fan)


def _told_apart(sites: Sequence[_Site]) -> Iterator[str]:
    """Sites of one name get their side of it, and failing that a number."""
    bearers = Counter(site.name for site in sites)
    serials: Counter[str] = Counter()
    for site in sites:
        title = site.name
        if bearers[title] > 1 and site.named_from:
            x, y = _centre(site.cells).plus(site.named_from, -1)
            title += f", {_COMPASS[round(math.atan2(y, x) / math.tau * 8) % 8]}"
        serials[title] += 1
        yield title if serials[title] == 1 else f"{title} ({serials[title]})"


def _extent(yard: Yard, grid: Grid, cells: Collection[Cell]) -> list[Stretch]:
    """The track in and beside the squares with its approaches, less the lines that only pass by."""
    stretches = extents.with_approaches(yard, grid.stretches(around(cells, 1)), APPROACH)
    graph: nx.Graph[Stretch | str] = nx.Graph()
    graph.add_nodes_from(stretches)
    graph.add_edges_from((each, yard.node_at(port).id) for each in stretches for port in extents.ports_of(yard, each))
    inner = {bit.track for bit in grid.stretches(cells)}
    parts = [[each for each in part if isinstance(each, Stretch)] for part in nx.connected_components(graph)]
    parts = [part for part in parts if any(each.track in inner for each in part)]
    with_sidings = [part for part in parts if any(is_siding(yard.tracks[each.track]) for each in part)]
    return sorted(each for part in with_sidings or [part for part in parts if len(part) > 2] for each in part)
