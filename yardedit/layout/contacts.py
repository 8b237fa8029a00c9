"""Where lines of the drawing touch, cross or lie along one another."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from yardedit.model import Box, Point, Yard
from yardedit.model.geometry import intersection
from yardedit.model.text import natural_key

TOUCH = 0.02
"""Points this many drawing units apart, or fewer, are one point."""

Segment = tuple[Point, Point]


class Contact(NamedTuple):
    """The stretch that two segments share. Where they only touch or cross, it starts and stops at one point."""

    start: Point
    stop: Point

    @property
    def length(self) -> float:
        return math.dist(self.start, self.stop)


def same_point(one: Point, other: Point) -> bool:
    return math.dist(one, other) <= TOUCH


def minus(one: Point, other: Point) -> Point:
    return Point(one.x - other.x, one.y - other.y)


def distance_to(segment: Segment, point: Point) -> float:
    (ax, ay), (bx, by) = segment
    dx, dy, px, py = bx - ax, by - ay, point.x - ax, point.y - ay
    share = min(1.0, max(0.0, (px * dx + py * dy) / (dx * dx + dy * dy or 1.0)))
    return math.hypot(px - share * dx, py - share * dy)


def contact(one: Segment, other: Segment) -> Contact | None:
    (a, b), (c, d) = one, other
    # Most neighbours run alongside: wholly on one side of the first segment, or wholly beyond its box.
    dx, dy = b.x - a.x, b.y - a.y
    first, second = dx * (c.y - a.y) - dy * (c.x - a.x), dx * (d.y - a.y) - dy * (d.x - a.x)
    if first * second > 0 and min(abs(first), abs(second)) > TOUCH * math.hypot(dx, dy):
        return None
    if (
        max(a.x, b.x) + TOUCH < min(c.x, d.x)
        or max(c.x, d.x) + TOUCH < min(a.x, b.x)
        or max(a.y, b.y) + TOUCH < min(c.y, d.y)
        or max(c.y, d.y) + TOUCH < min(a.y, b.y)
    ):
        return None
    touching = [point for point in other if distance_to(one, point) <= TOUCH]
    touching += [point for point in one if distance_to(other, point) <= TOUCH]
    if touching:
        start, stop = (extreme(touching, key=lambda point: math.dist(a, point)) for extreme in (min, max))
        return Contact(touching[0], touching[0]) if math.dist(start, stop) <= 2 * TOUCH else Contact(start, stop)
    crossing = intersection(a, b, c, d)
    return None if crossing is None else Contact(crossing, crossing)


def contacts_along(yard: Yard, segment: Segment) -> Iterator[tuple[str, Contact]]:
    """The tracks that a segment meets, and where, in the same order on every run."""
    for track_id in tracks_around(yard, segment, TOUCH):
        for other in pairwise(yard.line(track_id)):
            if found := contact(segment, other):
                yield track_id, found


def tracks_around(yard: Yard, points: Sequence[Point], margin: float) -> list[str]:
    return sorted(yard.tracks_near(Box.around(points, margin)), key=natural_key)


def straightened(points: Sequence[Point]) -> list[Point]:
    """The polyline without points that repeat or that it runs straight through."""
    kept: list[Point] = []
    for point in points:
        if kept and same_point(kept[-1], point):
            continue
        if len(kept) > 1 and distance_to((kept[-2], point), kept[-1]) < 1e-6:
            kept.pop()
        kept.append(point)
    return kept
