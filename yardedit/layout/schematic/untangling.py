"""Finds an order of the tracks from top to bottom, and adds a flyover wherever two of them have to cross."""

from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import pairwise

from yardedit.layout.schematic.diagram import LEFT, RIGHT, Diagram, Link, Tick, Vertex
from yardedit.layout.schematic.switch_hands import dead_ending


@dataclass(slots=True)
class Embedding:
    """A drawing without coordinates. The vertices can be passed in this order with no link crossing another."""

    order: list[Vertex]
    anchors: dict[Vertex, tuple[Link, bool]]
    """For each vertex with nothing on its left, but the first: the link it starts beside, and whether above it."""


@dataclass(eq=False, slots=True)
class _Piece:
    """What hangs together so far."""

    passed: list[Vertex]
    front: list[Link] = field(default_factory=list)
    """Its open links from top to bottom."""


def untangle(diagram: Diagram, patient: bool, tick: Tick) -> Embedding:
    """A patient sweep crosses tracks only once nothing else can go on, so it never crosses without need.

    Where tracks must cross, an impatient one often does better: it crosses a line before that fans out.
    """
    return _Sweep(diagram, tick).run(patient)


class _Sweep:
    def __init__(self, diagram: Diagram, tick: Tick) -> None:
        self._diagram, self._tick = diagram, tick
        self._piece_of: dict[Link, _Piece] = {}
        self._anchors: dict[Vertex, tuple[Link, bool]] = {}
        early = dead_ending(diagram)
        self._ranks = {vertex: (vertex not in early, at) for at, vertex in enumerate(diagram.vertices)}
        self._missing = {vertex: len(vertex.links[LEFT]) for vertex in diagram.vertices}
        self._ready = [(self._ranks[vertex], vertex) for vertex, count in self._missing.items() if not count]

    def run(self, patient: bool) -> Embedding:
        blocked: list[Vertex] = []
        while self._ready or blocked:
            self._tick()
            if self._ready:
                vertex = heappop(self._ready)[1]
                if patient and self._obstacles(vertex):
                    blocked.append(vertex)
                    continue
            else:
                vertex = min(blocked, key=self._obstacles)
                blocked.remove(vertex)
            piece = self._pass(vertex)
        return Embedding(piece.passed, self._anchors)

    def _obstacles(self, vertex: Vertex) -> int:
        """About how many crossings it would take to pass the vertex now."""
        arriving = vertex.links[LEFT]
        count = 0
        for upper, lower in pairwise(arriving):
            above, below = self._piece_of[upper].front, self._piece_of[lower].front
            if above is below:
                count += abs(below.index(lower) - above.index(upper) - 1)
            else:
                count += min(len(above) - 1 - above.index(upper), below.index(lower))
        return count

    def _pass(self, vertex: Vertex) -> _Piece:
        arriving, leaving = vertex.links
        for upper, lower in pairwise(arriving):
            self._unite(upper, lower)
        piece = self._piece_of[arriving[0]] if arriving else _Piece([])
        if len(arriving) > 1:
            self._gather(piece, vertex)
        self._advance(piece, vertex)
        for link in leaving:
            onward = link.ends[RIGHT]
            self._missing[onward] -= 1
            if not self._missing[onward]:
                heappush(self._ready, (self._ranks[onward], onward))
        return piece

    def _advance(self, piece: _Piece, vertex: Vertex) -> None:
        arriving, leaving = vertex.links
        at = piece.front.index(arriving[0]) if arriving else 0
        piece.front[at : at + len(arriving)] = leaving
        piece.passed.append(vertex)
        self._piece_of.update(dict.fromkeys(leaving, piece))

    def _unite(self, upper: Link, lower: Link) -> None:
        """Where the links belong to two pieces, one of these moves into the gap beside the other's link."""
        above, below = self._piece_of[upper], self._piece_of[lower]
        if above is below:
            return
        under_upper, over_lower = len(above.front) - 1 - above.front.index(upper), below.front.index(lower)
        upper_moves = (under_upper, len(above.passed)) < (over_lower, len(below.passed))
        guest, host, anchor = (above, below, lower) if upper_moves else (below, above, upper)
        at = host.front.index(anchor) + (not upper_moves)
        host.front[at:at] = guest.front
        host.passed += guest.passed
        self._anchors[guest.passed[0]] = (anchor, upper_moves)
        self._piece_of.update(dict.fromkeys(guest.front, host))

    def _gather(self, piece: _Piece, vertex: Vertex) -> None:
        """Lead the vertex's links to one another, across whatever lies between them."""
        arriving, front = vertex.links[LEFT], piece.front
        steady = 0 if arriving[0].grip >= arriving[-1].grip else len(arriving) - 1
        step = -1 if steady else 1
        for index in range(steady + step, steady + step * len(arriving), step):
            while off := front.index(arriving[index]) - front.index(arriving[index - step]) - step:
                at = front.index(arriving[index]) - (off > 0)
                self._cross(piece, front[at], front[at + 1], vertex.time)

    def _cross(self, piece: _Piece, upper: Link, lower: Link, time: float) -> None:
        self._tick()
        flyover = Vertex("flyover", crossed=True, time=time)
        flyover.links[LEFT].extend((upper, lower))
        flyover.links[RIGHT].extend(
            self._diagram.split(link, flyover, _fraction(link, time)) for link in (lower, upper)
        )
        self._diagram.vertices.append(flyover)
        self._advance(piece, flyover)


def _fraction(link: Link, time: float) -> float:
    start, stop = (vertex.time for vertex in link.ends)
    return min(max((time - start) / (stop - start), 0.0), 1.0) if stop > start else 0.5
