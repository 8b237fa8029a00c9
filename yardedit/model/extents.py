"""A part of a yard, as stretches of its tracks in no order, each from its lower position."""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

from yardedit.model.body import ascending
from yardedit.model.elements import Port
from yardedit.model.geometry import Box, Point, intersection
from yardedit.model.terms import ENDS, TOLERANCE, Stretch, opposite
from yardedit.model.yard import Yard


def united(stretches: Iterable[Stretch], gap: float = TOLERANCE) -> list[Stretch]:
    """Sorted, and with those that lie within `gap` of each other made one.

    >>> united([Stretch("a", 30, 10), Stretch("a", 0, 10)])
    [Stretch(track='a', start=0, stop=30)]
    """
    found: list[Stretch] = []
    for stretch in sorted(map(ascending, stretches)):
        if found and found[-1].track == stretch.track and stretch.start <= found[-1].stop + gap:
            found[-1] = found[-1]._replace(stop=max(found[-1].stop, stretch.stop))
        else:
            found.append(stretch)
    return found


def ports_of(yard: Yard, stretch: Stretch) -> list[Port]:
    """The ends of its track that it reaches."""
    gaps = stretch.start, yard.tracks[stretch.track].length - stretch.stop
    return [Port(stretch.track, end) for end, gap in zip(ENDS, gaps, strict=True) if gap <= TOLERANCE]


def from_port(yard: Yard, port: Port, metres: float) -> Stretch:
    """So many metres of a track from this end, or all of it."""
    length = yard.tracks[port.track].length
    if port.end == "begin":
        return Stretch(port.track, 0.0, min(metres, length))
    return Stretch(port.track, max(0.0, length - metres), length)


def encloses(outline: Sequence[Point], point: Point) -> bool:
    sides = pairwise((*outline, outline[0]))
    passed = [a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y) for a, b in sides if (a.y > point.y) != (b.y > point.y)]
    return sum(x > point.x for x in passed) % 2 == 1


def within(yard: Yard, outline: Sequence[Point]) -> list[Stretch]:
    """What is drawn inside the polygon."""
    return united(
        Stretch(key, start * yard.tracks[key].length, stop * yard.tracks[key].length)
        for key in yard.tracks_near(Box.around(outline))
        for start, stop in shares_within(yard.line(key), outline)
    )


def shares_within(line: Sequence[Point], outline: Sequence[Point]) -> Iterator[tuple[float, float]]:
    """The fractions of its length between which a line is inside the polygon, a piece of a segment at a time."""
    runs = list(accumulate(map(math.dist, line, line[1:]), initial=0.0))
    if not runs[-1]:
        yield from [(0.0, 1.0)] if encloses(outline, line[0]) else []
        return
    sides = list(pairwise((*outline, outline[0])))
    for (a, b), run in zip(pairwise(line), runs, strict=False):
        crossings = (math.dist(a, at) for c, d in sides if (at := intersection(a, b, c, d)))
        for start, stop in pairwise(sorted({0.0, math.dist(a, b), *crossings})):
            if encloses(outline, a.plus(a.towards(b), (start + stop) / 2)):
                yield (run + start) / runs[-1], min(1.0, (run + stop) / runs[-1])


def with_approaches(yard: Yard, core: Iterable[Stretch], reach: float) -> list[Stretch]:
    """The core, and all within `reach` metres along the rails. A gap or a dead end as short as that is taken in too."""
    found: list[Stretch] = []
    queue: list[tuple[float, str]] = []
    for key, start, stop in united(core):
        track = yard.tracks[key]
        found.append(Stretch(key, max(0.0, start - reach), min(track.length, stop + reach)))
        queue += [(start, track.begin), (track.length - stop, track.end)]
    heapq.heapify(queue)
    passed: set[str] = set()
    while queue and queue[0][0] < reach:
        run, node = heapq.heappop(queue)
        if node not in passed:
            passed.add(node)
            for port in yard.ports(node):
                track = yard.tracks[port.track]
                found.append(from_port(yard, port, reach - run))
                heapq.heappush(queue, (run + track.length, track.node(opposite(port.end))))
    ends = (Port(key, end) for key in {stretch.track for stretch in found} for end in ENDS)
    tips = [from_port(yard, port, 0.0) for port in ends if not yard.onward(port)]
    return [each for each in united([*found, *tips], reach) if each.length or not yard.tracks[each.track].length]
