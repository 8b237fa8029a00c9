"""What a search finds, still in ports."""

from collections.abc import Sequence
from math import inf
from operator import itemgetter
from typing import NamedTuple

from yardedit.model import TOLERANCE
from yardedit.routing.search.departure import first_meeting
from yardedit.routing.search.query import Query
from yardedit.routing.search.running import Profile
from yardedit.routing.search.timing import Timing


class Walk(NamedTuple):
    exit: int
    runs: Sequence[Sequence[int]]
    """For each leg, the ports by which it enters the tracks that it runs through."""
    rooms: Sequence[tuple[int, ...]]
    """For each leg but the last, the ports by which it then enters the room for its reversal."""
    entry: int
    run_in: float | None = None
    """The metres from the node of `entry` to where it stops, if they are not those of the query's `goals`."""
    dropped: int = 0
    """If the first room, or else `entry`, is at a port of the departure: how many of its ports are left out."""


class Ground(NamedTuple):
    """The tracks that the mover is on during one leg."""

    ports: tuple[int, ...]
    first_node: float
    """How far ahead of the trailing end the node of the first port lies as it sets off; it is never above 0."""
    run: float


class Outcome(NamedTuple):
    walk: Walk | None
    exact: bool = True
    """False where a bound on the effort was hit, so that a cheaper walk may exist."""
    from_base: bool = False


def run_in_of(walk: Walk, query: Query) -> float:
    return query.goals[walk.entry] if walk.run_in is None else walk.run_in


def ending(entry: int, run_in: float, query: Query) -> tuple[int, ...]:
    """The ports of the finish that the mover enters."""
    if query.request.span is None or (way := query.way_of(entry)) is None:
        return (entry,)
    index = way.ports.index(entry)
    return way.covered(way.nodes_at[index] + run_in)[index:] or (entry,)


def _first_metres(walk: Walk, query: Query) -> float:
    """To the first node of the walk. They are negative where that lies behind the leading end."""
    if not walk.dropped:
        return query.exits[walk.exit]
    return query.departures[walk.exit].nodes_at[-1 - walk.dropped] - query.request.length


def distance_of(walk: Walk, query: Query) -> float:
    metres = query.network.metres
    distance = _first_metres(walk, query) + len(walk.rooms) * query.request.length + run_in_of(walk, query)
    for run in walk.runs:
        for port in run:
            distance += metres[port]
    return 0.0 if walk.dropped and distance < TOLERANCE else distance


def grounds_of(walk: Walk, query: Query) -> list[Ground]:
    metres, length, departure = query.network.metres, query.request.length, query.departure(walk.exit)
    behind, first_node = departure.ports[: len(departure.ports) - walk.dropped], departure.nodes_at[0]
    run_in, run, grounds = run_in_of(walk, query), _first_metres(walk, query), []
    aheads = [*((room, length) for room in walk.rooms), (ending(walk.entry, run_in, query), run_in)]
    for through, (ahead, further) in zip(walk.runs, aheads, strict=True):
        run += sum(metres[port] for port in through) + further
        grounds.append(Ground((*behind, *through, *ahead), first_node, run if run > TOLERANCE else 0.0))
        behind, run = tuple(port ^ 1 for port in reversed(ahead)), 0.0
        first_node = length - sum(metres[port] for port in ahead)
    return grounds


def profiles_of(walk: Walk, query: Query) -> list[Profile]:
    timing = query.timing or Timing(query.network, query.request)
    return [timing.profile(timing.on(ports, first_node), run) for ports, first_node, run in grounds_of(walk, query)]


def cost_of(walk: Walk, query: Query) -> float:
    if query.timing is None:
        return least_cost_of(walk, query)
    running = sum(profile.seconds for profile in profiles_of(walk, query))
    return running * query.timing.speed + len(walk.rooms) * query.reversal_cost


def least_cost_of(walk: Walk, query: Query) -> float:
    """As if it ran at full speed throughout."""
    metres = query.network.metres
    cost = _first_metres(walk, query) + run_in_of(walk, query)
    cost += sum(metres[port] for run in walk.runs for port in run)
    for _ in walk.rooms:
        cost += query.request.length + query.reversal_cost
    return cost


def meets_itself(walk: Walk, query: Query) -> bool:
    """Rule 6. Only a leg that has some node twice, counting those that the mover sets out on, needs measuring."""
    if query.departures:
        length = query.request.length
        return any(
            first_meeting(query.network, ports, first_node, length) <= length + run + TOLERANCE
            for ports, first_node, run in grounds_of(walk, query)
        )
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
    rooms_free = all(is_free_room(room, query) for room in walk.rooms)
    return rooms_free and all(map(query.vacancy.keys().isdisjoint, walk.runs))


def is_free_room(room: Sequence[int], query: Query) -> bool:
    vacancy, (*passed, last) = query.vacancy, room
    if not vacancy.keys().isdisjoint(passed):
        return False
    return last not in vacancy or (
        vacancy[last] >= query.request.length - sum(query.network.metres[port] for port in passed) - TOLERANCE
    )


def obeys_limits(walk: Walk, query: Query) -> bool:
    """Whether it keeps to `arrive`, `max_reversals` and `max_distance`."""
    request, reversals = query.request, len(walk.rooms)
    if request.arrive and (query.head_leads_from(walk.exit) != bool(reversals % 2)) != (request.arrive == "head"):
        return False
    return reversals <= request.most_reversals and (
        request.most_metres == inf or distance_of(walk, query) <= request.most_metres + TOLERANCE
    )
