"""What is under the pointer, and where a point of a gesture should land."""

import math
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from yardedit.layout.contacts import TOUCH, Segment, distance_to, minus, same_point, tracks_around
from yardedit.model import ENDS, GRID, Box, Point, Yard
from yardedit.model.geometry import drawn_length, intersection
from yardedit.model.lens import PLAIN, Lens
from yardedit.model.text import natural_key

_COMPASS = [Point(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1) if x or y]


class Hit(NamedTuple):
    """A spot on a track. It is a node if `node` is set, and the track's `bends[bend]` if `bend` is."""

    at: Point
    track: str
    position: float
    """Metres from the track's begin."""
    node: str | None = None
    bend: int | None = None


def pick(yard: Yard, point: Point, radius: float, *, ignoring: Collection[str] = (), lens: Lens = PLAIN) -> Hit | None:
    """The nearest node within the radius, else the nearest bend, else the nearest spot on a track.

    `ignoring` holds ids of nodes and tracks to look past, such as those being dragged.
    Distances are as seen through the lens.
    """
    tracks = [key for key in tracks_within(yard, point, radius, lens) if key not in ignoring]
    for candidates in (_nodes, _bends, _spots):
        hits = [hit for key in tracks for hit in candidates(yard, key, point, radius, lens) if hit.node not in ignoring]
        if hits:
            return min(hits, key=lambda hit: (round(lens.distance(hit.at, point), 6), -yard.tracks[hit.track].layer))
    return None


def pick_track(
    yard: Yard, point: Point, radius: float, *, ignoring: Collection[str] = (), lens: Lens = PLAIN
) -> Hit | None:
    """The nearest spot on a track, with no pull towards nodes and bends: for vehicles, markers and splitting."""
    tracks = [key for key in tracks_within(yard, point, radius, lens) if key not in ignoring]
    hits = [hit for key in tracks for hit in _spots(yard, key, point, radius, lens)]
    return min(hits, key=lambda hit: lens.distance(hit.at, point), default=None)


def tracks_within(yard: Yard, point: Point, radius: float, lens: Lens = PLAIN) -> list[str]:
    """Those that may come within the radius. Through a lens most tracks in the box round it pass well to one side."""
    if lens.is_plain:
        return tracks_around(yard, [point], radius)
    (_, b, _, d), level = lens.matrix(), lens.seen(point).y

    def passes(track_id: str) -> bool:
        heights = [b * x + d * y for x, y in yard.line(track_id)]
        return min(heights) - radius <= level <= max(heights) + radius

    return sorted(filter(passes, yard.tracks_near(Box.around([point], radius))), key=natural_key)


def _nodes(yard: Yard, track_id: str, point: Point, radius: float, lens: Lens) -> Iterator[Hit]:
    track = yard.tracks[track_id]
    for end in ENDS:
        node = yard.nodes[track.node(end)]
        if lens.distance(node.at, point) <= radius:
            yield Hit(node.at, track_id, 0.0 if end == "begin" else track.length, node=node.id)


def _bends(yard: Yard, track_id: str, point: Point, radius: float, lens: Lens) -> Iterator[Hit]:
    """Only the nearest, of the dozens that a mapped curve may have within reach."""
    track = yard.tracks[track_id]
    near = [(lens.distance(at, point), index) for index, at in enumerate(track.bends) if math.dist(at, point) <= radius]
    distance, index = min(near, default=(math.inf, 0))
    if distance <= radius:
        line = yard.line(track_id)
        fraction = drawn_length(line[: index + 2]) / (drawn_length(line) or 1.0)
        yield Hit(track.bends[index], track_id, fraction * track.length, bend=index)


def _spots(yard: Yard, track_id: str, point: Point, radius: float, lens: Lens) -> Iterator[Hit]:
    foot = lens.nearest(yard.line(track_id), point)
    if foot.distance <= radius:
        yield Hit(foot.at, track_id, foot.fraction * yard.tracks[track_id].length)


def snap(
    yard: Yard,
    point: Point,
    radius: float,
    *,
    origin: Point | None = None,
    free: bool = False,
    grid: float = GRID,
    ignoring: Collection[str] = (),
    lens: Lens = PLAIN,
) -> Point:
    """Where a point of a gesture lands: on a node or a track within the radius, else on the grid.

    With `origin`, the point before, it keeps to the eight directions from there. On a track it prefers the spot that
    such a direction meets, then a grid point. `free` drops the grid and the directions, but still joins.
    The grid and the directions are those seen through the lens.
    """
    hit = pick(yard, point, radius, ignoring=ignoring, lens=lens)
    if hit is not None and (free or hit.node is not None or hit.bend is not None):
        return hit.at
    if free:
        return point
    seen, start = lens.seen(point), origin and lens.seen(origin)
    if hit is not None:
        segment = min(pairwise(lens.line(yard.line(hit.track))), key=lambda segment: distance_to(segment, seen))
        return lens.drawn(_on_track(segment, lens.seen(hit.at), start, max(radius, grid / 2), grid))
    return lens.drawn(on_grid(seen, grid) if start is None else _on_ray(start, seen, grid))


def on_grid(point: Point, grid: float = GRID) -> Point:
    return Point(float(round(point.x / grid) * grid), float(round(point.y / grid) * grid))


def _direction(origin: Point, point: Point) -> Point:
    return max(_COMPASS, key=lambda step: step.dot(minus(point, origin)) / math.hypot(*step))


def _on_ray(origin: Point, point: Point, grid: float) -> Point:
    step = _direction(origin, point)
    spot = origin.plus(step, step.dot(minus(point, origin)) / step.dot(step))
    # From an origin off the grid, the direction matters more: only one coordinate can be on a grid line.
    rounded = on_grid(spot, grid)
    return origin.plus(step, (rounded.x - origin.x) * step.x if step.x else (rounded.y - origin.y) * step.y)


def _on_track(segment: Segment, foot: Point, origin: Point | None, reach: float, grid: float) -> Point:
    if origin is not None and not same_point(origin, foot):
        far = origin.plus(_direction(origin, foot), math.dist(origin, foot) + reach)
        met = intersection(origin, far, *segment)
        if met is not None and math.dist(met, foot) <= reach and not same_point(met, origin):
            return on_grid(met, grid) if math.dist(on_grid(met, grid), met) < 1e-6 else met
    (a, b), corner = segment, on_grid(foot, grid)
    if distance_to(segment, corner) < 1e-6:
        return corner
    # The track misses the grid points here, so take the spot where it crosses a grid line.
    dx, dy = minus(b, a)
    if abs(dx) >= abs(dy):
        spot = Point(corner.x, a.y + (corner.x - a.x) * dy / dx)
    else:
        spot = Point(a.x + (corner.y - a.y) * dx / dy, corner.y)
    return spot if distance_to(segment, spot) <= TOUCH else foot
