"""What a search finds, still in ports."""

from collections.abc import Sequence
from typing import NamedTuple

from yardedit.routing.query import Query


class Walk(NamedTuple):
    exit: int
    runs: Sequence[Sequence[int]]
    """For each leg, the ports by which it enters the tracks that it runs through."""
    rooms: Sequence[tuple[int, ...]]
    """For each leg but the last, the ports by which it then enters the room for its reversal."""
    entry: int


class Outcome(NamedTuple):
    walk: Walk | None
    exact: bool = True
    """False where a bound on the effort was hit, so that a cheaper walk may exist."""


def distance_of(walk: Walk, query: Query) -> float:
    metres = query.network.metres.__getitem__
    distance = query.exits[walk.exit] + len(walk.rooms) * query.request.length + query.goals[walk.entry]
    for run in walk.runs:
        distance += sum(map(metres, run))
    return distance


def cost_of(walk: Walk, query: Query) -> float:
    metres, paces = query.network.metres, query.paces
    cost = query.exits[walk.exit] * paces[walk.exit] + query.goals[walk.entry] * paces[walk.entry]
    cost += sum(metres[port] * paces[port] for run in walk.runs for port in run)
    for *passed, last in walk.rooms:
        rest = query.request.length - sum(metres[port] for port in passed)
        cost += sum(metres[port] * paces[port] for port in passed) + rest * paces[last] + query.reversal_cost
    return cost
