"""Running along the drawing from a spot, and lines beside such a course."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from yardedit.layout.contacts import minus, straightened
from yardedit.layout.snapping import Hit
from yardedit.model import EditError, Point, Port, Yard, opposite
from yardedit.model.edits.turns import sharpness
from yardedit.model.geometry import cut, drawn_length, nearest
from yardedit.model.naming import track_called


class _Way(NamedTuple):
    """The drawn line from a spot to an end of its track."""

    line: list[Point]
    to: Port

    @property
    def heading(self) -> Point:
        return self.line[0].towards(self.line[1])


def _way_from(yard: Yard, port: Port) -> _Way:
    line = yard.line(port.track)
    return _Way(straightened(line if port.end == "begin" else line[::-1]), Port(port.track, opposite(port.end)))


def _ways(yard: Yard, hit: Hit) -> list[_Way]:
    if hit.node is not None:
        ways = [_way_from(yard, port) for port in yard.ports(hit.node)]
    else:
        line = yard.line(hit.track)
        here = nearest(line, hit.at).fraction
        ways = [
            _Way(straightened([hit.at, *cut(line, here, 1.0)[1:]]), Port(hit.track, "end")),
            _Way(straightened([hit.at, *cut(line, here, 0.0)[1:]]), Port(hit.track, "begin")),
        ]
    if not (ways := [way for way in ways if len(way.line) > 1]):
        raise EditError(f"{track_called(yard, hit.track)} is drawn too short to work from")
    return ways


def _best_way(yard: Yard, hit: Hit, towards: Point) -> _Way:
    """At a switch, a running line is meant sooner than a connecting leg."""
    aim = hit.at.towards(towards)

    def merit(way: _Way) -> tuple[bool, float]:
        return yard.tracks[way.to.track].role == "destination", way.heading.dot(aim)

    ways = _ways(yard, hit)
    return max([way for way in ways if way.heading.dot(aim) > 0.3] or ways, key=merit)


def direction_at(yard: Yard, hit: Hit, towards: Point) -> Point:
    """The unit vector along the track at a spot, of the two the one that leads more towards a point."""
    heading = _best_way(yard, hit, towards).heading
    return heading if heading.dot(minus(towards, hit.at)) >= -1e-9 else Point(-heading.x, -heading.y)


def leads_on(yard: Yard, hit: Hit, direction: Point) -> bool:
    """Whether a track runs on from the spot in much this direction."""
    return any(way.heading.dot(direction) > 0.8 for way in _ways(yard, hit))


def follow(yard: Yard, hit: Hit, towards: Point) -> list[Point]:
    """The course from a spot, straight on at every switch, to where it is level with a point or the line ends."""
    way, course, passed = _best_way(yard, hit, towards), [hit.at], set()
    while way.to.track not in passed:
        passed.add(way.to.track)
        if len(way.line) > 1:
            level = nearest(way.line, towards).fraction
            course += cut(way.line, 0.0, level)[1:]
            if level < 1 - 1e-9:
                break
        if not (turns := [(way.to, port) for port in yard.onward(way.to)]):
            break
        way = _way_from(yard, min(turns, key=lambda pair: sharpness(yard, pair))[1])
    return straightened([tidy(point) for point in course])


def side_of(line: Sequence[Point], point: Point) -> float:
    """How far a point lies to the right of a line; negative on its left."""
    foot = nearest(line, point)
    return line[foot.segment].towards(line[foot.segment + 1]).cross(minus(point, foot.at))


def beside(line: Sequence[Point], distance: float) -> list[Point]:
    """The parallel line at a distance to the right, or to the left if that is negative."""
    headings = [a.towards(b) for a, b in pairwise(line)]
    points = []
    for point, (before, behind) in zip(line, pairwise([headings[0], *headings, headings[-1]]), strict=True):
        if before.dot(behind) < -0.75:
            raise EditError("the track bends too sharply for another beside it")
        points.append(tidy(point.plus(before.plus(behind).right(), distance / (1 + before.dot(behind)))))
    # Inside a bend the parallel is shorter, and a short piece at either end may vanish altogether.
    forwards = [heading.dot(minus(b, a)) > 0 for heading, (a, b) in zip(headings, pairwise(points), strict=True)]
    kept = [index for index, forward in enumerate(forwards) if forward]
    if not kept or len(kept) != kept[-1] - kept[0] + 1:
        raise EditError("the track bends too tightly for another on that side")
    return points[kept[0] : kept[-1] + 2]


def trimmed(line: Sequence[Point], start: float, stop: float) -> list[Point]:
    """The line without so many drawing units at its start and at its stop."""
    total = drawn_length(line)
    return [tidy(point) for point in cut(line, start / total, 1 - stop / total)]


def tidy(point: Point) -> Point:
    """Without the rounding errors that would put a grid point just off the grid."""
    return Point(round(point.x, 9) + 0.0, round(point.y, 9) + 0.0)
