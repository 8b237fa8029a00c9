"""Replays an embedding from left to right, and tells what lies above and below each vertex."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import pairwise

from yardedit.layout.schematic.diagram import LEFT, Link, Tick, Vertex
from yardedit.layout.schematic.untangling import Embedding

_Gap = tuple[Vertex | None, int]
"""The room between two neighbouring links, named after the vertex that opened it."""

_OUTSIDE: _Gap = (None, 0)


@dataclass(slots=True)
class Order:
    vertices: list[Vertex]
    starts: dict[Vertex, _Gap]
    """The gap that each vertex with nothing on its left lies in."""


class Front:
    """The links that a vertical line meets, and the gaps between them."""

    def __init__(self) -> None:
        self._gaps: dict[Link, list[_Gap]] = {}
        self._borders: dict[_Gap, list[Link | None]] = {_OUTSIDE: [None, None]}

    def gap_beside(self, link: Link, above: bool) -> _Gap:
        return self._gaps[link][not above]

    def around(self, vertex: Vertex, starts: dict[Vertex, _Gap]) -> tuple[_Gap, _Gap]:
        """The gaps above and below a vertex that is about to be passed."""
        arriving = vertex.links[LEFT]
        return (self._gaps[arriving[0]][0], self._gaps[arriving[-1]][1]) if arriving else (starts[vertex],) * 2

    def beyond(self, gap: _Gap, above: bool) -> Iterator[Link]:
        """The links above or below a gap, nearest first."""
        while link := self._borders[gap][not above]:
            yield link
            gap = self.gap_beside(link, above)

    def advance(self, vertex: Vertex, over: _Gap, under: _Gap) -> list[_Gap]:
        """Pass the vertex. Returns the gaps that end there: those it closes, splits or joins."""
        arriving, leaving = vertex.links
        upper, lower = self._borders[over][0], self._borders[under][1]
        ended = [self._gaps[link][1] for link in arriving[:-1]]
        gaps: list[_Gap] = [(vertex, index) for index in range(len(leaving) + 1)]
        if arriving and leaving:
            gaps[0], gaps[-1] = over, under
        else:
            ended += [over, under]
        for gap, (above, below) in zip(gaps, pairwise([upper, *leaving, lower]), strict=True):
            self._borders[gap] = [above, below]
            if above:
                self._gaps.setdefault(above, [gap, gap])[1] = gap
            if below:
                self._gaps.setdefault(below, [gap, gap])[0] = gap
        return ended


def order_by_time(embedding: Embedding, tick: Tick) -> Order:
    """The same embedding, with each vertex as near its time as it can be without a crossing.

    Dead ends, which were got out of the way early, so come to lie beside the tracks that they run along.
    """
    front, starts = Front(), {embedding.order[0]: _OUTSIDE}
    earlier: dict[Vertex, list[Vertex]] = {}
    for vertex in embedding.order:
        tick()
        if vertex in embedding.anchors:
            starts[vertex] = front.gap_beside(*embedding.anchors[vertex])
        ended = front.advance(vertex, *front.around(vertex, starts))
        earlier[vertex] = [link.ends[LEFT] for link in vertex.links[LEFT]] + [opener for opener, _ in ended if opener]
    later: dict[Vertex, list[Vertex]] = defaultdict(list)
    due = {vertex: vertex.time for vertex in embedding.order}
    for vertex in reversed(embedding.order):
        for other in earlier[vertex]:
            later[other].append(vertex)
            # What holds up a vertex is due as early as that is. Only a start gains by waiting instead.
            if vertex.links[LEFT]:
                due[other] = min(due[other], due[vertex])
    ranks = {vertex: (due[vertex], index) for index, vertex in enumerate(embedding.order)}
    missing = {vertex: len(others) for vertex, others in earlier.items()}
    ready, vertices = [(ranks[embedding.order[0]], embedding.order[0])], []
    while ready:
        vertices.append(vertex := heappop(ready)[1])
        for other in later[vertex]:
            missing[other] -= 1
            if not missing[other]:
                heappush(ready, (ranks[other], other))
    return Order(vertices, starts)
