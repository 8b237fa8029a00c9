"""Builds the diagram of a part from its oriented runs."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx

from yardedit.layout.schematic.diagram import LEFT, RIGHT, SIDES, Diagram, Link, Side, Tick, Vertex, set_times
from yardedit.layout.schematic.orientation import return_runs, sides_of
from yardedit.layout.schematic.runs import Run
from yardedit.layout.schematic.sketch import NOWHERE, Sketch, Spot
from yardedit.layout.schematic.spacing import Spacing
from yardedit.model import Point, Port, Yard
from yardedit.model.switches import hand_of

_Flyover = tuple[Spot, Spot]


@dataclass(slots=True)
class _Stop:
    """A vertex on the way along a run."""

    fraction: float
    vertex: Vertex
    heading: Point = NOWHERE


class Builder:
    def __init__(self, yard: Yard, runs: Sequence[Run], sketch: Sketch, tick: Tick) -> None:
        self._yard, self._runs, self._sketch, self._tick = yard, runs, sketch, tick
        self._sides = sides_of(yard, runs, sketch)
        self._returning = return_runs(yard, runs, self._sides, tick)

    def build(self, flyovers: Sequence[_Flyover] = ()) -> Diagram:
        """A fresh diagram, with its vertices sorted from left to right."""
        diagram = self._assemble([(spot, vertex) for pair in flyovers for vertex in [_flyover()] for spot in pair])
        set_times(diagram.vertices, diagram.links, lambda link: link.metres, self._tick)
        diagram.vertices.sort(key=lambda vertex: vertex.time)
        return diagram

    def drawn_flyovers(self) -> list[_Flyover]:
        """The drawing's flyovers, less those that can be untangled and those that allow no left-to-right order."""
        flyovers = self._sketch.flyovers(self._runs, self._tick)
        if not flyovers:
            return []
        block_of = self._blocks()
        flyovers = [(one, other) for one, other in flyovers if block_of[one.run] == block_of[other.run]]
        apart = [(spot, _flyover()) for pair in flyovers for spot in pair]
        diagram = self._assemble(apart)
        order = Spacing(diagram.vertices, ((link.ends[LEFT], link.ends[RIGHT], 1) for link in diagram.links))
        possible = []
        for (one, first), (other, second) in zip(apart[::2], apart[1::2], strict=True):
            self._tick()
            early, late = sorted((first, second), key=order.places.__getitem__)
            if order.pull(early, late, 0, or_nothing=True) and order.pull(late, early, 0):
                possible.append((one, other))
        return possible

    def _blocks(self) -> dict[Run, int]:
        """Runs that lie on a common circuit have the same number."""
        graph: nx.Graph[object] = nx.Graph()
        graph.add_edges_from((run, self._yard.node_at(port).id) for run in self._runs for port in run.ports)
        blocks: Iterable[Iterable[object]] = nx.biconnected_components(graph)
        return {run: index for index, block in enumerate(blocks) for run in block if isinstance(run, Run)}

    def _assemble(self, spots: Sequence[tuple[Spot, Vertex]]) -> Diagram:
        nodes = {
            node.id: Vertex("node", node.id, not node.buffer_stop) for node in map(self._yard.node_at, self._sides)
        }
        passed: dict[Run, list[_Stop]] = defaultdict(list)
        for spot, vertex in spots:
            passed[spot.run].append(_Stop(spot.fraction, vertex, spot.heading))
        headings: dict[Vertex, dict[tuple[Link, Side], Point]] = defaultdict(dict)
        pieces: dict[Run, list[Link]] = {}
        link_at: dict[Port, Link] = {}
        for run in self._runs:
            self._tick()
            first, last = (nodes[self._yard.node_at(port).id] for port in run.ports)
            stops = [
                _Stop(0.0, first, self._sketch.headings[run.ports[0]]),
                *sorted(passed[run] + self._apexes(run), key=lambda stop: stop.fraction),
                _Stop(1.0, last, NOWHERE.plus(self._sketch.headings[run.ports[1]], -1)),
            ]
            pieces[run] = _link_up(run, stops, self._sides[run.ports[0]] == RIGHT, headings)
            link_at.update(zip(run.ports, (pieces[run][0], pieces[run][-1]), strict=True))
        for vertex, around in headings.items():
            _sort_by_heading(vertex, around)
        for vertex in nodes.values():
            self._cross_over(vertex, link_at)
            self._follow_stated_side(vertex, link_at)
        return Diagram(list(headings), pieces)

    def _apexes(self, run: Run) -> list[_Stop]:
        if run in self._returning:
            return [_Stop(0.02, Vertex("apex")), _Stop(0.98, Vertex("apex"))]
        first, last = map(self._sides.__getitem__, run.ports)
        return [_Stop(self._sketch.apex(run), Vertex("apex"))] if first == last else []

    def _follow_stated_side(self, vertex: Vertex, link_at: dict[Port, Link]) -> None:
        hand = hand_of(self._yard, vertex.node) if self._yard.nodes[vertex.node].side else None
        if hand is None or self._sides[hand.through] != self._sides[hand.branch]:
            return
        side, links = self._sides[hand.branch], [link_at[hand.branch], link_at[hand.through]]
        # Left is up for a train that runs rightwards.
        vertex.links[side][:] = links if (hand.side == "left") == (side == RIGHT) else links[::-1]
        vertex.known = (True, True)

    def _cross_over(self, vertex: Vertex, link_at: dict[Port, Link]) -> None:
        """Order the legs of a diamond or single slip so that its two through lines cross."""
        lefts, rights = vertex.links
        if not len(lefts) == len(rights) == 2 or self._yard.kind(vertex.node) not in ("crossing", "single_slip"):
            return
        turns = {
            (link_at[a], link_at[b]) for pair in self._yard.nodes[vertex.node].turns for a, b in (pair, pair[::-1])
        }
        vertex.crossed = True
        if not {(lefts[0], rights[1]), (lefts[1], rights[0])} <= turns:
            (rights if vertex.known[LEFT] else lefts).reverse()


def _flyover() -> Vertex:
    return Vertex("flyover", crossed=True)


def _link_up(
    run: Run, stops: Sequence[_Stop], forward: bool, headings: dict[Vertex, dict[tuple[Link, Side], Point]]
) -> list[Link]:
    links = []
    for start, stop in pairwise(stops):
        ends = [start.vertex, stop.vertex]
        link = Link(run, stop.fraction - start.fraction, ends if forward else ends[::-1], forward)
        link.grip = run.main + 1 / (1 + run.metres)
        link.ends[LEFT].links[RIGHT].append(link)
        link.ends[RIGHT].links[LEFT].append(link)
        headings[start.vertex][link, RIGHT if forward else LEFT] = start.heading
        headings[stop.vertex][link, LEFT if forward else RIGHT] = NOWHERE.plus(stop.heading, -1)
        links.append(link)
        forward ^= stop.vertex.kind == "apex"
    return links


def _sort_by_heading(vertex: Vertex, headings: dict[tuple[Link, Side], Point]) -> None:
    """Keep the order in which the legs are drawn round the vertex, however it is turned."""
    rightwards = NOWHERE
    for (_, side), heading in headings.items():
        rightwards = rightwards.plus(heading, 1 if side == RIGHT else -1)
    known = []
    for side in SIDES:
        sign = 1 if side == RIGHT else -1
        drawn = {link: headings[link, side] for link in vertex.links[side]}
        angles = {link: math.atan2(rightwards.cross(to), sign * rightwards.dot(to)) for link, to in drawn.items()}
        vertex.links[side].sort(key=angles.__getitem__)
        distinct = len({round(angle, 6) for angle in angles.values()}) == len(angles)
        known.append(distinct and NOWHERE not in drawn.values())
    vertex.known = known[LEFT], known[RIGHT]
