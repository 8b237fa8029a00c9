"""What a search finds, still in ports."""

from collections.abc import Sequence
from math import inf
from operator import itemgetter
from typing import NamedTuple

from yardedit.model import TOLERANCE
from yardedit.routing.search.query import Query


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
    from_base: bool = False


def distance_of(walk: Walk, query: Query) -> float:
    metres = query.network.metres
    distance = query.exits[walk.exit] + len(walk.rooms) * query.request.length + query.goals[walk.entry]
    for run in walk.runs:
        for port in run:
            distance += metres[port]
    return distance


def cost_of(walk: Walk, query: Query) -> float:
    metres, paces = query.network.metres, query.paces
    cost = query.exits[walk.exit] * paces[walk.exit] + query.goals[walk.entry] * paces[walk.entry]
    cost += sum(metres[port] * paces[port] for run in walk.runs for port in run)
    for *passed, last in walk.rooms:
        rest = query.request.length - sum(metres[port] for port in passed)
        cost += sum(metres[port] * paces[port] for port in passed) + rest * paces[last] + query.reversal_cost
    return cost


def meets_itself(walk: Walk, query: Query) -> bool:
    """Rule 6. Only a leg that has some node twice, counting those that the mover sets out on, needs measuring."""
    node = query.network.node
    behind: tuple[int, ...] = ()
    for leg, ahead in enumerate((*walk.rooms, (walk.entry,))):
        ports = (*behind[1:], *walk.runs[leg], *ahead, ahead[-1] ^ 1)
        if len(set(itemgetter(*ports)(node))) < len(ports):
            run_in = query.request.length if leg < len(walk.rooms) else query.goals[walk.entry]
            if _leg_meets_itself(behind, walk.runs[leg], ahead, run_in, query):
                return True
        behind = ahead
    return False


def _leg_meets_itself(
    behind: Sequence[int], run: Sequence[int], ahead: Sequence[int], run_in: float, query: Query
) -> bool:
    """The mover sets out from the room `behind`, runs through `run`, and stops `run_in` metres into `ahead`."""
    node, metres, length = query.network.node, query.network.metres, query.request.length
    ports = (*run, *ahead)
    clear_at, out = {node[ports[0]]: length}, 0.0
    for port in behind:
        clear_at[node[port]] = length - out
        out += metres[port]
    distance, stop = 0.0, sum(metres[port] for port in run) + run_in
    for port in ports:
        distance += metres[port]
        if distance <= stop + TOLERANCE and clear_at.get(node[port ^ 1], 0.0) > distance + TOLERANCE:
            return True
        clear_at[node[port ^ 1]] = distance + length
    return False


def is_free(walk: Walk, query: Query) -> bool:
    """Whether the tracks that it runs through, and the room for its reversals, are still free."""
    blocked, metres = query.vacancy.keys(), query.network.metres
    for *passed, last in walk.rooms:
        needed = query.request.length - sum(metres[port] for port in passed) - TOLERANCE
        if not blocked.isdisjoint(passed) or query.vacancy.get(last, inf) < needed:
            return False
    return all(map(blocked.isdisjoint, walk.runs))


def obeys_limits(walk: Walk, query: Query) -> bool:
    """Whether it keeps to `arrive`, `max_reversals` and `max_distance`."""
    request, reversals = query.request, len(walk.rooms)
    if request.arrive and (query.head_leads_from(walk.exit) != bool(reversals % 2)) != (request.arrive == "head"):
        return False
    return reversals <= request.most_reversals and (
        request.most_metres == inf or distance_of(walk, query) <= request.most_metres + TOLERANCE
    )
