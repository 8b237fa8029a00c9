"""Lower bounds on the cost to a finish: its distances on the empty yard, worked out only as far as they are needed.

A walk can be run backwards, so a search outwards from the finish gives the cost of getting to it. That search stops
once it has reached the start, and is remembered, to be taken up again when a later start lies farther out.
"""

from bisect import bisect_right
from collections import OrderedDict
from collections.abc import Sequence
from math import inf
from typing import Final, NamedTuple

from yardedit.routing.moves import Moves, Ports, reversal_terms

TABLE_BYTES: Final = 96 << 20
"""The tables that were used longest ago are dropped to stay within this."""
MOST_GRAPHS: Final = 8

_RING: Final = 300.0
"""Metres by which a table grows at a time."""
_MANY_RECURRENCES: Final = 200
_SHARED: Final = [
    0.0,
    *(step * 10.0**power for power in range(6) for step in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)),
    inf,
]
"""What bounds a shorter mover bounds a longer one, so lengths are rounded down to these and share their tables."""

FirstStep = tuple[float, int, int, Ports]
"""The cost of a step out of the start track and the port that it enters, then what the quick search notes of it."""

_Edges = tuple[tuple[int, float], ...]
_Frontier = list[tuple[float, int]]
"""The costs that ports have been given but have not passed on, sorted. All lower costs are final."""


class Bound(NamedTuple):
    """From entering by a port to entering the finish costs at least the lower of `table[port]` and `radius`."""

    table: Sequence[float]
    radius: float
    least: float
    """No walk from the start enters the finish for less. Unlike `radius`, this does not depend on what was cached."""


class Bounds:
    def __init__(self, moves: Moves) -> None:
        self._moves = moves
        self._ports = len(moves.cost)
        self._most_tables = max(4, TABLE_BYTES // (40 * self._ports + 1024))
        self._tables: OrderedDict[tuple[Ports, float, float], tuple[list[float], _Frontier]] = OrderedDict()
        self._graphs: OrderedDict[tuple[float, float], list[_Edges | None]] = OrderedDict()
        self._recurrences = 0

    def towards(
        self, finish: Ports, length: float, penalty: float, first: list[FirstStep], times: float = 1.0
    ) -> Bound:
        """The bound reaches at least `times` as far from the finish as the start lies."""
        length = _SHARED[bisect_right(_SHARED, length) - 1]
        penalty = penalty and _SHARED[bisect_right(_SHARED, penalty) - 1]
        key = finish, length, penalty
        # Out of the cache while it grows, so that neither another thread nor an interrupt sees it half updated.
        known = self._tables.pop(key, None)
        self._recurrences += known is not None
        table, frontier = known = known or self._fresh(finish)
        least = _least(table, first)
        if frontier and frontier[0][0] < least * times:
            # Once finishes have begun to recur, a table will serve other starts too, and grows with room to spare.
            times = 3.0 if self._recurrences > _MANY_RECURRENCES else times
            least = self._grow(table, frontier, (length, penalty), first, times)
        bound = Bound(table, frontier[0][0] if frontier else inf, least)
        self._tables[key] = known
        if len(self._tables) > self._most_tables:
            self._tables.popitem(last=False)
        return bound

    def _fresh(self, finish: Ports) -> tuple[list[float], _Frontier]:
        table = [inf] * self._ports
        for port in finish:
            table[port] = 0.0
        return table, [(0.0, port) for port in finish]

    def _grow(
        self, table: list[float], frontier: _Frontier, kind: tuple[float, float], first: list[FirstStep], times: float
    ) -> float:
        """Ring by ring. Within a ring a plain queue, which may visit a port twice, is twice as quick as a heap."""
        graph, (reversal, needed) = self._graph(kind), reversal_terms(*kind)
        least = _least(table, first)
        while frontier and frontier[0][0] < least * times:
            limit = min(frontier[0][0] + _RING, least * times)
            inside = bisect_right(frontier, (limit, self._ports))
            ring = [port for cost, port in frontier[:inside] if cost == table[port]]
            del frontier[:inside]
            for port in ring:
                cost, edges = table[port], graph[port]
                if edges is None:
                    edges = graph[port] = self._edges_into(port, reversal, needed)
                for before, total in edges:
                    total += cost
                    if total < table[before]:
                        table[before] = total
                        if total <= limit:
                            ring.append(before)
                        else:
                            frontier.append((total, before))
            frontier.sort()
            least = _least(table, first)
        return least

    def _graph(self, kind: tuple[float, float]) -> list[_Edges | None]:
        """Its edges are filled in as they are needed, so a short move costs little however large the yard is."""
        graph = self._graphs[kind] = self._graphs.pop(kind, []) or [None] * self._ports
        if len(self._graphs) > MOST_GRAPHS:
            self._graphs.popitem(last=False)
        return graph

    def _edges_into(self, port: int, reversal: float, needed: float) -> _Edges:
        """The ports that may be entered just before this one: its own moves, run the other way.

        No train enters a track by a dead end, so such ports are left out.
        """
        ahead, cost, edges = self._moves.ahead, self._moves.cost, []
        for other in ahead[port ^ 1]:
            if ahead[other]:
                edges.append((other ^ 1, cost[other]))
        for other, headroom, _ in self._moves.back[port ^ 1]:
            if headroom >= needed and ahead[other]:
                edges.append((other ^ 1, cost[other] + reversal))
        return tuple(edges)


def _least(table: list[float], first: list[FirstStep]) -> float:
    least = inf
    for cost, port, _, _ in first:
        if cost + table[port] < least:
            least = cost + table[port]
    return least
