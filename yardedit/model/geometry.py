"""Points and polylines of the drawing. x grows to the right and y downwards."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple


class Point(NamedTuple):
    x: float
    y: float

    def plus(self, vector: "Point", times: float = 1.0) -> "Point":
        return Point(self.x + vector.x * times, self.y + vector.y * times)

    def towards(self, other: "Point") -> "Point":
        """The unit vector to `other`; (1, 0) where the two coincide."""
        distance = math.dist(self, other)
        return Point((other.x - self.x) / distance, (other.y - self.y) / distance) if distance else Point(1.0, 0.0)

    def dot(self, other: "Point") -> float:
        return self.x * other.x + self.y * other.y

    def cross(self, other: "Point") -> float:
        """Positive where `other` points to the right of this vector, as seen on screen."""
        return self.x * other.y - self.y * other.x

    def right(self) -> "Point":
        """This vector turned a quarter to its right, as seen on screen."""
        return Point(-self.y, self.x)


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[Point], margin: float = 0.0) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> Point:
        return Point((self.left + self.right) / 2, (self.top + self.bottom) / 2)

    @property
    def corners(self) -> list[Point]:
        """Clockwise from the top left."""
        left, top, right, bottom = self
        return [Point(left, top), Point(right, top), Point(right, bottom), Point(left, bottom)]

    def touches(self, other: "Box") -> bool:
        left, top, right, bottom = other
        return self.left <= right and left <= self.right and self.top <= bottom and top <= self.bottom

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def holds(self, point: Point) -> bool:
        return self.left <= point.x <= self.right and self.top <= point.y <= self.bottom


class Foot(NamedTuple):
    """The point of a polyline nearest to some other point."""

    at: Point
    fraction: float
    distance: float
    segment: int


def drawn_length(line: Sequence[Point]) -> float:
    return sum(math.dist(a, b) for a, b in pairwise(line))


def locate(line: Sequence[Point], fraction: float) -> tuple[Point, Point]:
    """The point at a fraction of the line's length, and the line's unit direction there."""
    remaining = min(max(fraction, 0.0), 1.0) * drawn_length(line)
    direction = Point(1.0, 0.0)
    for a, b in pairwise(line):
        step = math.dist(a, b)
        if step:
            direction = a.towards(b)
            if remaining < step:
                return a.plus(direction, remaining), direction
            remaining -= step
    return line[-1], direction


def cut(line: Sequence[Point], start: float, stop: float) -> list[Point]:
    """The part of the line between two fractions, running from `start` to `stop`.

    >>> cut([Point(0, 0), Point(10, 0), Point(10, 10)], 0.75, 0.25)
    [Point(x=10.0, y=5.0), Point(x=10, y=0), Point(x=5.0, y=0.0)]
    """
    if start > stop:
        return cut(line, stop, start)[::-1]
    total = drawn_length(line)
    slack = total * 1e-9
    points, run = [locate(line, start)[0]], 0.0
    for a, b in pairwise(line[:-1]):
        run += math.dist(a, b)
        if start * total + slack < run < stop * total - slack:
            points.append(b)
    return [*points, locate(line, stop)[0]]


def nearest(line: Sequence[Point], point: Point) -> Foot:
    # On bare numbers, as every move of the pointer asks this of every track near it.
    px, py = point
    best, least, run = (0, 0.0, 0.0), math.dist(line[0], point), 0.0
    for index, ((ax, ay), (bx, by)) in enumerate(pairwise(line)):
        if step := math.hypot(bx - ax, by - ay):
            dx, dy = (bx - ax) / step, (by - ay) / step
            along = (px - ax) * dx + (py - ay) * dy
            along = 0.0 if along < 0.0 else step if along > step else along
            if (distance := math.hypot(ax + dx * along - px, ay + dy * along - py)) < least:
                best, least = (index, along, run), distance
            run += step
    index, along, before = best
    foot = line[index].plus(line[index].towards(line[index + 1]), along) if along else line[index]
    return Foot(foot, (before + along) / (run or 1.0), least, index)


def intersection(a: Point, b: Point, c: Point, d: Point) -> Point | None:
    """Where the segments ab and cd meet, their ends included; None if they miss or are parallel."""
    first, second = Point(b.x - a.x, b.y - a.y), Point(d.x - c.x, d.y - c.y)
    area = first.cross(second)
    if abs(area) <= 1e-9 * math.hypot(*first) * math.hypot(*second):
        return None
    offset = Point(c.x - a.x, c.y - a.y)
    along_first, along_second = offset.cross(second) / area, offset.cross(first) / area
    if -1e-9 <= along_first <= 1 + 1e-9 and -1e-9 <= along_second <= 1 + 1e-9:
        return a.plus(first, along_first)
    return None
