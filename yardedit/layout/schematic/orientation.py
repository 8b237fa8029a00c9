"""Decides which way each run is drawn, so that every turn passes its node from one side to the other."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import combinations

import networkx as nx

from yardedit.layout.schematic.diagram import LEFT, RIGHT, Side, Tick
from yardedit.layout.schematic.parity import Parity
from yardedit.layout.schematic.runs import Run
from yardedit.layout.schematic.sketch import Sketch
from yardedit.layout.schematic.spacing import Spacing
from yardedit.model import Port, Yard


def sides_of(yard: Yard, runs: Sequence[Run], sketch: Sketch) -> dict[Port, Side]:
    """The side of its node that each port is on. A run with both ports on the same side has to turn back."""
    ports = [port for run in runs for port in run.ports]
    nodes = dict.fromkeys(yard.node_at(port).id for port in ports)
    sides = Parity()
    for node in nodes:
        for one, other in sorted(yard.nodes[node].turns):
            sides.tie(one, other, True)
    # The last run that closes a reversing loop is the one that turns back.
    for run in sorted(runs, key=lambda run: (sketch.turns_back(run), run.metres)):
        first, last = map(yard.node_at, run.ports)
        sides.tie(*run.ports, first is not last)
    # Lines that meet without a turn between them: at a diamond, or at a buffer stop in mid-track.
    for node in nodes:
        for one, other in combinations(yard.ports(node), 2):
            sides.tie(one, other, sketch.headings[one].dot(sketch.headings[other]) <= 0)
    rightward = {port: sides.find(port)[1] for port in ports}
    flip = _runs_backwards(runs, sketch, rightward)
    return {port: RIGHT if rightward[port] != flip else LEFT for port in ports}


def _runs_backwards(runs: Sequence[Run], sketch: Sketch, rightward: dict[Port, bool]) -> bool:
    """Whether the picture is the wrong way round: against the drawing or, without one, against the tracks."""
    drawn = measured = 0.0
    for run in runs:
        sign = rightward[run.ports[0]] - rightward[run.ports[1]]
        drawn += sign * sketch.advance(run)
        for entry, track in zip(run.entries, run.tracks, strict=True):
            measured += sign * (track.length + 1) * (1 if entry.end == "begin" else -1)
    return (drawn or measured) < 0


def return_runs(yard: Yard, runs: Sequence[Run], sides: dict[Port, Side], tick: Tick) -> set[Run]:
    """The runs that close a ring. Each leaves to the right, comes back leftwards, and arrives from the left."""
    between: dict[tuple[str, str], list[Run]] = defaultdict(list)
    for run in sorted(runs, key=lambda run: run.metres):
        right, left = sorted(run.ports, key=sides.__getitem__)
        if sides[left] != sides[right]:
            between[yard.node_at(left).id, yard.node_at(right).id].append(run)
    graph: nx.DiGraph[Hashable] = nx.DiGraph(list(between))
    ring_of = {node: index for index, ring in enumerate(nx.strongly_connected_components(graph)) for node in ring}
    order = Spacing(graph, ())
    closing: set[Run] = set()
    for (start, stop), parallel in between.items():
        tick()
        if start == stop or (ring_of[start] == ring_of[stop] and not order.pull(stop, start, -1, or_nothing=True)):
            closing.update(parallel)
    return closing
