"""Gives every vertex its row, and every link the row of its level stretch. Rows are grid steps, downwards."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from networkx.utils import UnionFind

from yardedit.layout.schematic.diagram import LEFT, RIGHT, SIDES, Link, Side, Tick, Vertex
from yardedit.layout.schematic.junction_angles import Poses
from yardedit.layout.schematic.runs import PITCH
from yardedit.layout.schematic.spacing import Spacing
from yardedit.layout.schematic.sweep_front import Front, Order

Rows = dict[Vertex | Link, int]
_Rule = tuple[Vertex | Link, Vertex | Link, int]


def rows_of(
    order: Order,
    links: Sequence[Link],
    poses: Poses,
    diagonals: set[Link],
    tick: Tick,
    urgent: Mapping[Link, int] | None = None,
) -> Rows:
    """A link in `diagonals` has no level stretch, so it needs no room of its own between two tracks.

    Jogs are used where that keeps the `urgent` diagonals within so many rows, and nowhere else.
    """
    things: list[Vertex | Link] = [*order.vertices, *links]
    lines = UnionFind(range(len(things)))
    number = {thing: index for index, thing in enumerate(things)}
    for link in links:
        lines.union(number[link], *(number[link.ends[end]] for end in SIDES if _in_line(link, end, poses)))
    line_of = {thing: lines[index] for thing, index in number.items()}
    room = _Room(poses, diagonals)
    rules = [*room.between_neighbours(order, tick), *(rule for link in links for rule in room.along(link))]
    spacing = Spacing(line_of.values(), ((line_of[upper], line_of[lower], gap) for upper, lower, gap in rules))
    shortest_first = sorted(links, key=lambda link: (link not in diagonals, link.run.metres))
    jogs = [(line_of[vertex], line_of[vertex.links[RIGHT][0]]) for vertex in order.vertices if vertex.kind == "jog"]
    for link, most in (urgent or {}).items():
        tick()
        if link in diagonals:
            upper, lower, gap = next(room.along(link))
            spacing.pull(line_of[upper], line_of[lower], max(gap, most))
    jogs = [jog for jog in jogs if not _straighten(spacing, *jog, tick, or_nothing=True)]
    for link in shortest_first:
        tick()
        for upper, lower, gap in room.along(link):
            spacing.pull(line_of[upper], line_of[lower], gap)
    for jog in jogs:
        _straighten(spacing, *jog, tick, or_nothing=False)
    return {thing: spacing.places[line] for thing, line in line_of.items()}


def _in_line(link: Link, end: Side, poses: Poses) -> bool:
    return not poses.slope(link, end) and not (end == LEFT and link.ends[LEFT].kind == "jog")


def _straighten(spacing: Spacing, one: int, other: int, tick: Tick, *, or_nothing: bool) -> bool:
    tick()
    upper, lower = sorted((one, other), key=spacing.places.__getitem__)
    return spacing.pull(upper, lower, 0, or_nothing=or_nothing) and spacing.pull(lower, upper, 0)


class _Room:
    """The least distances between things that lie above one another."""

    def __init__(self, poses: Poses, diagonals: set[Link]) -> None:
        self._poses, self._diagonals = poses, diagonals

    def along(self, link: Link) -> Iterator[_Rule]:
        left, right = link.ends
        if link in self._diagonals:
            upper, lower = (left, right) if self._poses.slope(link, LEFT) > 0 else (right, left)
            yield upper, lower, max(self._gap(upper, lower), len(link.run.tracks) if link.share == 1 else 0)
        for end in SIDES:
            if slope := self._poses.slope(link, end):
                vertex = link.ends[end]
                gap = self._gap(vertex, link)
                yield (vertex, link, gap) if (slope > 0) == (end == LEFT) else (link, vertex, gap)

    def between_neighbours(self, order: Order, tick: Tick) -> Iterator[_Rule]:
        front = Front()
        for vertex in order.vertices:
            tick()
            over, under = front.around(vertex, order.starts)
            above = self._up_to_a_track(front.beyond(over, True))[::-1]
            below = self._up_to_a_track(front.beyond(under, False))
            yield from self._stacked([*above, vertex, *below])
            yield from self._stacked([*above, *vertex.links[RIGHT], *below])
            front.advance(vertex, over, under)

    def _up_to_a_track(self, links: Iterable[Link]) -> list[Link]:
        found = []
        for link in links:
            found.append(link)
            if link not in self._diagonals or len(found) > PITCH:
                break
        return found

    def _stacked(self, things: Sequence[Vertex | Link]) -> Iterator[_Rule]:
        solid = [thing for thing in things if thing not in self._diagonals]
        for upper, lower in (*pairwise(things), *(pairwise(solid) if len(solid) < len(things) else ())):
            yield upper, lower, self._gap(upper, lower)

    def _gap(self, one: Vertex | Link, other: Vertex | Link) -> int:
        if one in self._diagonals or other in self._diagonals:
            return 1
        halves = sum(not (isinstance(thing, Vertex) and self._poses.is_between_rows(thing)) for thing in (one, other))
        return max(halves * PITCH // 2, 2)
