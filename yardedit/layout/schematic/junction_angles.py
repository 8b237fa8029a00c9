"""Decides at each vertex which legs are level and which leave at 45°, for few bends and straight main lines."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, product

from yardedit.layout.schematic.diagram import LEFT, RIGHT, SIDES, Diagram, Link, Side, Tick, Vertex, other_side
from yardedit.layout.schematic.sketch import Sketch

Pose = tuple[float, float]
"""The index of the level leg on the left and on the right. A half says that none is: the vertex lies between two."""

_BETWEEN: Pose = (0.5, 0.5)
_LEVEL = [0, 0]
_LONGEST_CROSSOVER_METRES = 350.0
_PASSES = 6
_THROUGH_LINES = 6


class Poses:
    def __init__(self, diagram: Diagram, order: Sequence[Vertex], sketch: Sketch, tick: Tick) -> None:
        self._links, self._tick = diagram.links, tick
        self._options = {vertex: _options(vertex) for vertex in order}
        self._poses: dict[Vertex, Pose] = {}
        self._slopes = {link: [0, 0] for link in self._links}
        for vertex, options in self._options.items():
            self._take(vertex, options[0])
        self._straight = {vertex: _straight_branch(vertex, sketch) for vertex in order}
        self._stated = {
            vertex.node
            for vertex, link in self._straight.items()
            if link and link.outermost(LEFT if link.ends[LEFT] is vertex else RIGHT)[1] in sketch.through_legs
        }
        self._crossovers = _long_crossovers(self._links, sketch)
        level = {link: sketch.lies_level(link.run) and not self._is_stated_branch(link) for link in self._links}
        self._weights = {link: _weight(link) + 12 * level[link] for link in self._links}
        for link in sorted(self._links, key=self._weights.__getitem__):
            self._level(link)
        self._improve(self._links)
        told = any(link.run.main or sketch.lies_level(link.run) for link in self._links)
        through = [] if told else self._through_lines(order)
        for link in through:
            self._level(link)
            self._weights[link] *= 8
        self._improve(_around(through))

    def slope(self, link: Link, end: Side) -> int:
        """Seen from left to right at one of its ends: 1 where the link falls, -1 where it rises, 0 where level."""
        return self._slopes.get(link, _LEVEL)[end]

    def is_between_rows(self, vertex: Vertex) -> bool:
        return self._poses.get(vertex) == _BETWEEN

    def is_diagonal(self, link: Link) -> bool:
        """Whether it can be one straight diagonal between two level tracks, as a crossover is."""
        left, right = self._slopes[link]
        return left == right != 0 and (_is_slight(link) or link in self._crossovers)

    def is_ladder(self, link: Link) -> bool:
        """Whether it can be a diagonal that runs into the trunk of a switch and straight on through it."""
        slopes = self._slopes[link]
        if bool(slopes[LEFT]) == bool(slopes[RIGHT]) or not _is_slight(link):
            return False
        end: Side = RIGHT if slopes[LEFT] else LEFT
        vertex, side = link.ends[end], other_side(end)
        branches = vertex.links[end]
        is_trunk = vertex.degree == 3 and len(branches) == 2
        return is_trunk and any(self._slopes[branch][side] == slopes[side] for branch in branches)

    def _is_stated_branch(self, link: Link) -> bool:
        return any(
            vertex.node in self._stated
            and len(vertex.links[other_side(end)]) == 2
            and self._straight[vertex] is not link
            for end, vertex in zip(SIDES, link.ends, strict=True)
        )

    def _take(self, vertex: Vertex, pose: Pose) -> None:
        self._poses[vertex] = pose
        for side, level in zip(SIDES, pose, strict=True):
            for index, link in enumerate(vertex.links[side]):
                falls = (index > level) == (side == RIGHT)
                self._slopes[link][other_side(side)] = 0 if index == level else 1 if falls else -1

    def _level(self, link: Link) -> None:
        for end in SIDES:
            vertex, side = link.ends[end], other_side(end)
            index = vertex.links[side].index(link)
            self._take(vertex, next((p for p in self._options[vertex] if p[side] == index), self._poses[vertex]))

    def _cost(self, link: Link) -> float:
        ladder = self.is_ladder(link)
        if ladder or self.is_diagonal(link):
            cost = 0.3 * (self._weights[link] - 1) + 0.5 * (link in self._crossovers)
        else:
            cost = self._weights[link] * (0.0, 1.1, 2.0)[2 - self._slopes[link].count(0)]
        # A switch keeps its hand where its straight branch lies in line with its trunk.
        for end in SIDES:
            straight = self._straight[link.ends[end]]
            if straight and straight.ends[other_side(end)] is link.ends[end]:
                in_ladder = ladder and not self._slopes[link][end]
                cost += 0.9 * (bool(self._slopes[straight][other_side(end)]) != in_ladder)
        return cost

    def _improve(self, pending: Sequence[Link]) -> None:
        """Try all poses at the two ends of each link, until nothing gets better."""
        for _ in range(_PASSES):
            pending = _around(_around([link for link in pending if self._improve_ends(link)]))

    def _improve_ends(self, link: Link) -> bool:
        self._tick()
        left, right = link.ends
        touching = _around([link])
        before = best = self._poses[left], self._poses[right]
        least = sum(map(self._cost, touching))
        for pair in product(self._options[left], self._options[right]):
            if least and pair != before:
                self._take(left, pair[LEFT])
                self._take(right, pair[RIGHT])
                if (cost := sum(map(self._cost, touching))) < least - 1e-9:
                    best, least = pair, cost
        self._take(left, best[LEFT])
        self._take(right, best[RIGHT])
        return best != before

    def _through_lines(self, order: Sequence[Vertex]) -> list[Link]:
        """The longest lines that lead from one end to another, use no crossover and share no vertex."""
        usable = {link: self._worth(link) for link in self._links if not self.is_diagonal(link)}
        found: list[Link] = []
        for _ in range(_THROUGH_LINES):
            self._tick()
            line = _best_line(order, usable)
            found += line
            for link in line:
                for other in _around([link]):
                    usable.pop(other, None)
        return found

    def _worth(self, link: Link) -> float:
        span = link.ends[RIGHT].time - link.ends[LEFT].time
        detours = sum(bool(self.slope(link, end)) for end in SIDES)
        for end in SIDES:
            straight = self._straight[link.ends[end]]
            detours += 20 * (straight not in (None, link) and straight in link.ends[end].links[other_side(end)])
        return span - 20 * detours


def _best_line(order: Sequence[Vertex], worths: dict[Link, float]) -> list[Link]:
    best: dict[Vertex, tuple[float, Link | None]] = {}
    for vertex in order:
        if not vertex.links[LEFT] and vertex.degree == 1:
            best[vertex] = (0.0, None)
        for link in vertex.links[LEFT]:
            if link in worths and link.ends[LEFT] in best:
                worth = best[link.ends[LEFT]][0] + worths[link]
                if vertex not in best or worth > best[vertex][0]:
                    best[vertex] = (worth, link)
    ends = [best[vertex] for vertex in best if not vertex.links[RIGHT] and vertex.degree == 1]
    line, last = [], max(ends, key=lambda end: end[0], default=(0.0, None))[1]
    while last:
        line.append(last)
        last = best[last.ends[LEFT]][1]
    return line


def _around(links: Sequence[Link]) -> list[Link]:
    """These links, and those that share a vertex with one."""
    return list({other: None for link in links for vertex in link.ends for side in vertex.links for other in side})


def _options(vertex: Vertex) -> list[Pose]:
    counts = [len(links) for links in vertex.links]
    if vertex.kind == "apex":
        return [_BETWEEN]
    if counts == [2, 2]:
        return [(0, 1), (1, 0), _BETWEEN]
    lefts, rights = ((0, 1) if count == 2 else (count // 2,) for count in counts)
    return list(product(lefts, rights))


def _is_slight(link: Link) -> bool:
    """Whether it needs no level stretch: a short run, or a lesser piece of one that passes flyovers."""
    return (link.run.short or (link.share < 0.34 and link.metres < 300)) and _leaves_at_45_degrees(link)


def _leaves_at_45_degrees(link: Link) -> bool:
    left, right = link.ends
    return "apex" not in (left.kind, right.kind) and max(len(left.links[RIGHT]), len(right.links[LEFT])) <= 3


def _long_crossovers(links: Sequence[Link], sketch: Sketch) -> set[Link]:
    """Links that may be diagonals though they are not short: those drawn so, and those short for this yard."""
    lengths = sorted(link.metres for link in links)
    reached = list(accumulate(lengths))
    typical = lengths[bisect_left(reached, reached[-1] / 2)]
    return {
        link
        for link in links
        if link.run.vacant and link.share == 1 and not link.run.short and _leaves_at_45_degrees(link)
        if link.metres <= min(typical / 4, _LONGEST_CROSSOVER_METRES) or sketch.slants(link.run)
    }


def _weight(link: Link) -> float:
    """How much a bend in the link matters."""
    return 1 + 3 * link.run.main + (0.0 if _is_slight(link) else 0.2) + 0.1 * link.metres / (link.metres + 300)


def _straight_branch(vertex: Vertex, sketch: Sketch) -> Link | None:
    """The branch of a switch that carries its trunk on, where that is stated, or names or the drawing tell."""
    if sorted(map(len, vertex.links)) != [1, 2]:
        return None
    side: Side = RIGHT if len(vertex.links[RIGHT]) == 2 else LEFT
    trunk = sketch.headings[vertex.links[other_side(side)][0].outermost(side)[1]]
    legs = {link: link.outermost(other_side(side))[1] for link in vertex.links[side]}
    first, second = (
        (leg in sketch.through_legs, vertex.carries_name(link, side), round(-trunk.dot(sketch.headings[leg]), 4))
        for link, leg in legs.items()
    )
    return None if first == second else vertex.links[side][second > first]
