"""The next few routes that are really different.

The cheapest walk is found first. Then each of its parts (its exit, its entry, a track that it runs through, a node
that it reverses at) is barred in turn; the cheapest of the walks that result is looked at next, and so on.
A search with an acceleration is dear, so those walks are found without it, and only one that is chosen is sought again.
"""

from copy import copy
from heapq import heappop, heappush
from itertools import count
from typing import Final, Literal, NamedTuple

from yardedit.routing.search.finder import Finder
from yardedit.routing.search.query import Query
from yardedit.routing.search.walk import Outcome, Walk, cost_of

SEARCHES_EACH: Final = 150
"""The effort allowed for each alternative that is asked for."""
NEW_SHARE: Final = 0.2
"""Of two walks with the same ends and reversing places, the dearer must run this share of its way on other tracks."""

_Part = tuple[Literal["exit", "run", "reversal", "entry"], int]


class _Candidate(NamedTuple):
    cost: float
    serial: int
    barred: frozenset[_Part]
    walk: Walk
    exact: bool


def alternatives_to(best: Outcome, finder: Finder, query: Query, wanted: int) -> list[Outcome]:
    """Up to `wanted` outcomes, cheapest first, beginning with `best`."""
    if best.walk is None:
        return []
    serial = count()
    rough = query.but(acceleration=None) if query.timing and query.request.acceleration else query
    candidates = [_Candidate(0.0, next(serial), frozenset(), best.walk, best.exact)]
    tried: set[frozenset[_Part]] = set()
    chosen: list[_Candidate] = []
    while candidates and len(chosen) < wanted:
        candidate = heappop(candidates)
        like = _model_of(candidate.walk, chosen, query)
        if like is None:
            if chosen and rough is not query:
                walk, exact, _ = finder.find(_barring(query, candidate.barred))
                if walk and not _model_of(walk, chosen, query):
                    candidate = candidate._replace(cost=cost_of(walk, query), walk=walk, exact=exact)
            chosen.append(candidate)
        # What is worth finding next differs from the walk that this one resembles, so bar only what the two share.
        for part in sorted(_parts(candidate.walk, query) & _parts(like or candidate.walk, query)):
            barred = candidate.barred | {part}
            if barred not in tried and len(tried) < SEARCHES_EACH * len(chosen) and len(chosen) < wanted:
                tried.add(barred)
                walk, exact, _ = finder.find(_barring(rough, barred))
                if walk is not None:
                    heappush(candidates, _Candidate(cost_of(walk, query), next(serial), barred, walk, exact))
    return [Outcome(candidate.walk, candidate.exact) for candidate in sorted(chosen)]


def _model_of(walk: Walk, chosen: list[_Candidate], query: Query) -> Walk | None:
    return next((other.walk for other in chosen if _alike(walk, other.walk, query)), None)


def _parts(walk: Walk, query: Query) -> set[_Part]:
    """A node goes by its first port."""
    network = query.network
    parts: set[_Part] = {("exit", walk.exit), ("entry", _side(walk.entry, query))}
    parts.update(("run", port) for run in walk.runs for port in run)
    parts.update(("reversal", network.ports_at[network.node[room[0]]][0]) for room in walk.rooms)
    return parts


def _side(entry: int, query: Query) -> int:
    """Joining a road at a later node is not another entry, so all go by its first port."""
    way = query.way_of(entry)
    return way.ports[0] if way else entry


def _barring(query: Query, barred: frozenset[_Part]) -> Query:
    narrowed = copy(query)
    narrowed.by_gauge = [_barring(each, barred) for each in query.by_gauge]
    narrowed.exits = {port: metres for port, metres in query.exits.items() if ("exit", port) not in barred}
    narrowed.departures = {port: each for port, each in query.departures.items() if ("exit", port) not in barred}
    narrowed.goals = {port: run for port, run in query.goals.items() if ("entry", _side(port, query)) not in barred}
    narrowed.ways = [way for way in query.ways if ("entry", way.ports[0]) not in barred]
    narrowed.barred = frozenset(port for kind, port in barred if kind == "run")
    nodes = (query.network.node[port] for kind, port in barred if kind == "reversal")
    narrowed.no_reversing = frozenset(port for node in nodes for port in query.network.ports_at[node])
    return narrowed


def _alike(walk: Walk, earlier: Walk, query: Query) -> bool:
    """True for the earlier walk with a detour added, and for a small variation on it."""
    if _parts(walk, query) >= _parts(earlier, query):
        return True
    network = query.network
    if len({(one.exit, _side(one.entry, query), len(one.rooms)) for one in (walk, earlier)}) > 1:
        return False
    if not all(_same_place(one, other, query) for one, other in zip(walk.rooms, earlier.rooms, strict=True)):
        return False
    ports, known = ({port for run in one.runs for port in run} for one in (walk, earlier))
    new_metres, all_metres = (sum(network.metres[port] for port in sorted(some)) for some in (ports - known, ports))
    return new_metres <= NEW_SHARE * all_metres


def _same_place(room: tuple[int, ...], other: tuple[int, ...], query: Query) -> bool:
    """Reversing one switch farther on, on much the same track, is not another way of doing the move."""
    return query.network.node[room[0]] == query.network.node[other[0]] or not set(room).isdisjoint(other)
