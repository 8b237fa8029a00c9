"""Settles the hands that nothing forces as a draughtsman would: sidings branch away from the line they hang on."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import partial
from heapq import heappop, heappush
from typing import NamedTuple

from yardedit.layout.schematic.diagram import LEFT, RIGHT, SIDES, Diagram, Link, Side, Vertex, other_side
from yardedit.layout.schematic.parity import Parity
from yardedit.layout.schematic.switch_hands import AS_LISTED


@dataclass(eq=False, slots=True)
class _Line:
    """Links that carry one another on."""

    number: int
    links: list[Link] = field(default_factory=list)
    weight: float = 0.0


class _Fork(NamedTuple):
    choice: Hashable
    above: bool
    """Whether the other leg lies above the line while the choice is as listed."""
    leads_to: _Line


def settle_hands(diagram: Diagram, flips: Parity) -> None:
    """Make the choices that are left, and put each vertex's links in that order."""
    _branch_outwards(diagram, flips)
    for vertex in diagram.vertices:
        for side in SIDES:
            if len(vertex.links[side]) > 1 and flips.tie((vertex, side), AS_LISTED, False):
                vertex.links[side].reverse()


def _branch_outwards(diagram: Diagram, flips: Parity) -> None:
    line_of = _lines(diagram)
    for link, line in line_of.items():
        if len(line.links) == 1:
            _cross_straight_over(link, line_of, flips)
    first = max(line_of.values(), key=lambda line: line.weight)
    queue, done = [(-first.weight, first.number, first)], set()
    while queue:
        if (line := heappop(queue)[2]) in done:
            continue
        forks = [fork for fork in _forks(line, line_of) if fork.leads_to is not line]
        # The side on which the line's parent lies is the inside. The first line has none, and takes its best peer.
        parents = [fork for fork in forks if fork.leads_to in done]
        if forks:
            inside = max(parents or forks, key=lambda fork: fork.leads_to.weight)
            for fork in forks:
                inward = fork.leads_to in done or fork.leads_to is inside.leads_to
                flips.tie(fork.choice, inside.choice, (fork.above == inside.above) != inward)
        done.add(line)
        for neighbour in (fork.leads_to for fork in forks):
            heappush(queue, (-neighbour.weight, neighbour.number, neighbour))


def _cross_straight_over(link: Link, line_of: dict[Link, _Line], flips: Parity) -> None:
    """A link from one line to another leaves the first downwards and joins the second from above, or the reverse."""
    (left, right), (leaving, joining) = link.ends, (link.ends[end].links[other_side(end)] for end in SIDES)
    if len(leaving) == len(joining) == 2 and len({line_of[leg] for leg in (*leaving, *joining)}) == 3:
        flips.tie((left, RIGHT), (right, LEFT), leaving.index(link) == joining.index(link))


def _forks(line: _Line, line_of: dict[Link, _Line]) -> Iterator[_Fork]:
    for link in line.links:
        for end in SIDES:
            vertex, side = link.ends[end], other_side(end)
            legs = vertex.links[side]
            for leg in legs:
                if leg is not link:
                    yield _Fork((vertex, side), legs.index(leg) < legs.index(link), _reached(leg, side, line, line_of))


def _reached(leg: Link, side: Side, origin: _Line, line_of: dict[Link, _Line]) -> _Line:
    """The leg's line or, where the leg is a mere crossover, the line beyond it."""
    beyond = leg.ends[side].links[side]
    if len(line_of[leg].links) == 1 and beyond and line_of[beyond[0]] is not origin:
        return line_of[beyond[0]]
    return line_of[leg]


def _lines(diagram: Diagram) -> dict[Link, _Line]:
    lefts, rights = (_leading_legs(diagram, side) for side in SIDES)
    line_of: dict[Link, _Line] = {}
    for vertex in diagram.vertices:
        for link in vertex.links[RIGHT]:
            carries_on = vertex in lefts and rights[vertex] is link
            line = line_of[link] = line_of[lefts[vertex]] if carries_on else _Line(len(line_of))
            line.links.append(link)
            line.weight += link.metres * (4 if link.run.main else 1)
    return line_of


def _leading_legs(diagram: Diagram, side: Side) -> dict[Vertex, Link]:
    """The leg on that side of each vertex that is most like a line in its own right."""
    beyond: dict[Vertex, float] = {}
    leading: dict[Vertex, Link] = {}
    fanning_out: set[Vertex] = set()

    def rank(vertex: Vertex, link: Link) -> tuple[float, ...]:
        named, short = vertex.carries_name(link, side), link.run.short
        lead = short and link.ends[side] in fanning_out  # The lead to more sidings is a ladder, whatever its name.
        sure = short and len(link.ends[side].links[other_side(side)]) == 1  # It ends at a trunk, so it is no crossover.
        return link.run.main, named and not lead, not short, sure, link.metres + beyond[link.ends[side]]

    for vertex in diagram.vertices[:: 1 if side == LEFT else -1]:
        legs = vertex.links[side]
        beyond[vertex] = max((link.metres + beyond[link.ends[side]] for link in legs), default=0.0)
        if legs:
            leading[vertex] = max(legs, key=partial(rank, vertex))
        if vertex.degree == len(legs) + 1 and all(link.ends[side] in fanning_out for link in legs):
            fanning_out.add(vertex)
    return leading
