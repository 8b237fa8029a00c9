"""Lower bounds on the cost to a finish: its distances on the empty yard, worked out only as far as they are needed.

A walk can be run backwards, so a search outwards from the finish gives the cost of getting to it. That search stops
once it has reached the start, and is remembered, to be taken up again when a later start lies farther out.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections import Counter, OrderedDict
from collections.abc import MutableSequence
from math import inf
from struct import pack
from typing import Final, NamedTuple

from yardedit.routing.search.delays import Delays
from yardedit.routing.search.links import Ports
from yardedit.routing.search.move_graph import Moves, reversal_terms, snapped

TABLE_BYTES: Final = 72 << 20
"""The tables that were used longest ago are dropped to stay within this."""
MOST_GRAPHS: Final = 24

_RINGS: Final = 400.0, 1000.0
"""Metres by which a table grows at a time, near the finish and far from it."""
_FRONTIER_BYTES: Final = 2048
_LARGE_YARD: Final = 2000
"""In ports."""
_MANY_RECURRENCES: Final = 40
"""Once so many tables of a kind have had to grow again, they are made whole, if those of all finishes can be kept."""
_PORTS_A_STEP: Final = 4
"""A table grows by so many ports in the time that a search takes for one step."""
_SLIGHT: Final = 10.0
"""A mover may borrow the table of one of half its length, less these metres."""
_MOST_CHARGES: Final = 20_000
_SHARED: Final = [
    0.0,
    *(step * 10.0**power for power in range(6) for step in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)),
    inf,
]
"""What bounds a shorter mover bounds a longer one, so lengths are rounded down to these and share their tables."""

FirstStep = tuple[float, int, int, Ports]
"""The cost of a step out of the start track and the port that it enters, then what the quick search notes of it."""

_Edges = tuple[int, float, int, float, "_Edges | None"]
"""Two ports with their costs, then any more. Few ports have more, and a loop over so few would be slow."""
_Graph = list[_Edges | None]
_Frontier = list[int]
"""The ports that have been given a cost but have not passed it on, cheapest first. All lower costs are final."""


class _Sparse(dict[int, float]):
    """A table while it is small on a large yard, where a list would cost more to make than a short move to find."""

    def __missing__(self, port: int) -> float:
        return inf


_Table = MutableSequence[float] | _Sparse
"""A list is quickest to fill. It is kept as an array, which is a fifth of its size and no work for the collector."""


class Bound(NamedTuple):
    """From entering by a port to entering the finish costs at least the lower of `table[port]` and `radius`."""

    table: _Table
    radius: float
    least: float
    """No walk from the start enters the finish for less. Unlike `radius`, this does not depend on what was cached."""


class Costs(NamedTuple):
    """What a table measures."""

    moves: Moves
    length: float
    penalty: float
    delays: Delays | None = None
    tail: float = 0.0
    """For how far the mover is sure to run on once its leading end has left a limit."""

    @staticmethod
    def shared(
        moves: Moves, length: float, penalty: float, delays: Delays | None = None, *, tail: bool = False
    ) -> "Costs":
        """Rounded down, so that others use the same tables."""
        length = _SHARED[bisect_right(_SHARED, length) - 1]
        return Costs(moves, length, penalty and _SHARED[bisect_right(_SHARED, penalty) - 1], delays, tail * length)

    def edges_into(self, port: int) -> _Edges:
        """The ports that may be entered just before this one: its own moves, run the other way.

        No train enters a track by a dead end, so such ports are left out.
        """
        mirror, (reversal, needed) = self.moves.mirror, reversal_terms(self.length, self.penalty)
        ahead, cost, delays, edges = mirror.ahead, mirror.cost, self.delays, []
        for other in ahead[port ^ 1]:
            if ahead[other]:
                edges.append((other ^ 1, cost[other] + (self._delay(delays, other, port, ()) if delays else 0.0)))
        for other, headroom, trunks in mirror.back[port ^ 1]:
            if headroom >= needed and ahead[other]:
                delay = self._delay(delays, other, port, trunks) if delays else 0.0
                edges.append((other ^ 1, cost[other] + reversal + delay))
        if len(edges) % 2 or not edges:
            edges += [(port, inf)] * (2 - len(edges) % 2)
        chained: _Edges = (*edges.pop(), *edges.pop(), None)
        while edges:
            chained = (*edges.pop(), *edges.pop(), chained)
        return chained

    def _delay(self, delays: Delays, before: int, port: int, trunks: Ports) -> float:
        """The least that limits add, from entering the track of `before` to entering by `port`, and by that turn."""
        loss, tail = delays.loss, self.tail
        ways = [
            max(delays.at_turn(before, trunk), loss[trunk]) * tail + delays.least_after(trunk, port, tail)
            for trunk in trunks
        ]
        return snapped(loss[before] * self.moves.cost[before] + min(ways or [delays.least_after(before, port, tail)]))


Key = tuple[Costs, Ports]
"""Of a table: what it measures, and the ports of its finish."""


class Bounds:
    def __init__(self, ports: int) -> None:
        self._ports = ports
        self._bytes = 0
        self._tables: OrderedDict[Key, tuple[_Table, _Frontier]] = OrderedDict()
        self._graphs: OrderedDict[Costs, _Graph] = OrderedDict()
        self._recurrences: Counter[Costs] = Counter()
        self._steps_without: dict[Key, int] = {}
        """For tables that do not exist: the steps that searches have taken with others in their place."""

    def at_hand(self, key: Key) -> Key:
        """This table, or else a weaker one that exists, until doing without has cost as much as making it would."""
        if key in self._tables or self._steps_without.get(key, 0) * _PORTS_A_STEP > self._ports:
            return key
        costs, finish = key
        finishes = (finish, (finish[0] & ~1, finish[0] | 1)) if len(finish) == 1 else (finish,)
        for length in _SHARED[bisect_left(_SHARED, costs.length) :: -1]:
            if length < costs.length / 2 - _SLIGHT:
                break
            shorter = Costs(costs.moves, length, costs.penalty)
            for ports in finishes:
                if (shorter, ports) in self._tables:
                    return shorter, ports
        return key

    def charge(self, key: Key, steps: int) -> None:
        if len(self._steps_without) >= _MOST_CHARGES:
            self._steps_without = {}
        self._steps_without[key] = self._steps_without.get(key, 0) + steps

    def towards(self, finish: Ports, costs: Costs, first: list[FirstStep], times: float = 1.0) -> Bound:
        """The bound reaches at least `times` as far from the finish as the start lies."""
        key = costs, finish
        # Out of the cache while it grows, so that neither another thread nor an interrupt sees it half updated.
        known = self._tables.pop(key, None)
        table, frontier = known or self._fresh(finish)
        least = _least(table, first)
        short = bool(frontier) and table[frontier[0]] < least * times
        whole = bool(frontier) and self._recurrences[costs] > _MANY_RECURRENCES and 32 * self._ports**2 < TABLE_BYTES
        if known is None or short or whole:
            self._bytes -= self._size_of(table) if known else 0
            graph = self._graph(costs)
            self._recurrences[costs] += known is not None
            if whole and isinstance(table, array):
                table = table.tolist()
            while frontier and (whole or table[frontier[0]] < least * times):
                table = self._grow(table, frontier, graph, costs, inf if whole else least * times)
                least = _least(table, first)
            if isinstance(table, list):
                table = array("d", pack(f"{len(table)}d", *table))  # quicker than from the list itself
            self._bytes += self._size_of(table)
            while self._bytes > TABLE_BYTES and len(self._tables) > 3:
                self._bytes -= self._size_of(self._tables.popitem(last=False)[1][0])
        bound = Bound(table, table[frontier[0]] if frontier else inf, least)
        self._tables[key] = table, frontier
        return bound

    def _size_of(self, table: _Table) -> int:
        return (8 * self._ports if isinstance(table, array) else 100 * len(table)) + _FRONTIER_BYTES

    def _fresh(self, finish: Ports) -> tuple[_Table, _Frontier]:
        table = _Sparse() if self._ports > _LARGE_YARD else [inf] * self._ports
        for port in finish:
            table[port] = 0.0
        return table, list(finish)

    def _grow(self, table: _Table, frontier: _Frontier, graph: _Graph, costs: Costs, enough: float) -> _Table:
        """By one ring. Within it a plain queue, which may visit a port twice, is twice as quick as a heap."""
        if isinstance(table, _Sparse) and len(table) > self._ports // 50:
            known, table = list(table.items()), [inf] * self._ports
            for port, cost in known:
                table[port] = cost
        radius, cost_of = table[frontier[0]], table.__getitem__
        limit = min(radius + min(max(radius, _RINGS[0]), _RINGS[1]), enough)
        inside = bisect_right(frontier, limit, key=cost_of)
        ring = list(dict.fromkeys(frontier[:inside]))
        del frontier[:inside]
        for port in ring:
            cost, edges = table[port], graph[port]
            if edges is None:
                edges = graph[port] = costs.edges_into(port)
            while edges is not None:
                one, total, other, other_total, edges = edges
                total += cost
                if total < table[one]:
                    table[one] = total
                    if total <= limit:
                        ring.append(one)
                    else:
                        frontier.append(one)
                total = other_total + cost
                if total < table[other]:
                    table[other] = total
                    if total <= limit:
                        ring.append(other)
                    else:
                        frontier.append(other)
        frontier.sort(key=cost_of)
        del frontier[: bisect_right(frontier, limit, key=cost_of)]
        return table

    def _graph(self, kind: Costs) -> _Graph:
        """Its edges are filled in as they are needed, so a short move costs little however large the yard is."""
        graph = self._graphs[kind] = self._graphs.pop(kind, []) or [None] * self._ports
        if len(self._graphs) > MOST_GRAPHS:
            self._recurrences.pop(self._graphs.popitem(last=False)[0], None)
        return graph


def _least(table: _Table, first: list[FirstStep]) -> float:
    least = inf
    for cost, port, _, _ in first:
        if cost + table[port] < least:
            least = cost + table[port]
    return least
