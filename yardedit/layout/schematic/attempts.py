"""Searches for an order of the tracks with few crossings. A yard that needs none mostly takes one attempt."""

from dataclasses import dataclass
from random import Random

from yardedit.layout.schematic.branching import settle_hands
from yardedit.layout.schematic.building import Builder
from yardedit.layout.schematic.diagram import SIDES, Diagram, Tick
from yardedit.layout.schematic.switch_hands import needed_hands
from yardedit.layout.schematic.untangling import Embedding, untangle

_SWEEPS = [(False, True), (True, True), (False, False), (True, False)]
_FEWEST_ATTEMPTS, _MOST_ATTEMPTS = 2, 24
_VERTICES_IN_ALL_ATTEMPTS = 8000


@dataclass(slots=True)
class Attempt:
    diagram: Diagram
    embedding: Embedding
    crossings: int
    start: Diagram
    """The diagram as it was before."""
    sweep: tuple[bool, bool]
    """Whether hands were chosen from the right, and whether the sweep was patient."""


def least_tangled(builder: Builder, tick: Tick) -> Attempt:
    """Tries the flyovers both where the drawing has them and wherever they come to be needed."""
    firsts = [_attempt(builder.build(), _SWEEPS[0], tick)]
    if firsts[0].crossings and (flyovers := builder.drawn_flyovers()):
        firsts.insert(0, _attempt(builder.build(flyovers), _SWEEPS[0], tick))
    fewest = min(map(_crossings, firsts))
    return min((_improved(first, tick) for first in firsts if first.crossings <= 3 * fewest), key=_crossings)


def _crossings(attempt: Attempt) -> int:
    return attempt.crossings


def _improved(best: Attempt, tick: Tick) -> Attempt:
    """Try the other kinds of sweep, then other choices round the crossings that remain."""
    chance, unavoidable = Random(0), best.start.flyovers
    count = min(max(_VERTICES_IN_ALL_ATTEMPTS // len(best.start.vertices), _FEWEST_ATTEMPTS), _MOST_ATTEMPTS)
    for serial in range(1, count):
        if best.crossings == unavoidable:
            break
        start = best.start if serial < len(_SWEEPS) else _varied(best, chance)
        sweep = best.sweep if serial >= len(_SWEEPS) and serial % 3 else _SWEEPS[serial % len(_SWEEPS)]
        best = min(best, _attempt(start, sweep, tick), key=_crossings)
    return best


def _attempt(start: Diagram, sweep: tuple[bool, bool], tick: Tick) -> Attempt:
    diagram, (from_the_right, patient) = start.copy(), sweep
    if from_the_right:
        diagram.mirror()
    settle_hands(diagram, needed_hands(diagram, tick))
    if from_the_right:
        diagram.mirror()
    embedding = untangle(diagram, patient, tick)
    return Attempt(diagram, embedding, diagram.flyovers, start, sweep)


def _varied(attempt: Attempt, chance: Random) -> Diagram:
    start = attempt.start.copy()
    for run, links in start.pieces.items():
        if len(attempt.diagram.pieces[run]) > len(links):
            for link in links:
                link.grip = chance.uniform(-1, 2)
    for vertex in start.vertices:
        for side in SIDES:
            if len(vertex.links[side]) > 2 and not vertex.known[side]:
                vertex.links[side].sort(key=lambda _: chance.random())
    return start
