"""Estimates of the ways between berths, which stay good while wagons come and go.

The router answers for one train in one state of the yard. A search asks about millions, so each way here says up to
which length it serves and which berths it needs empty. Rule 6 is left to the router, when a plan is driven.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from heapq import heappop, heappush
from math import inf
from typing import Final, NamedTuple

from yardedit.model import TOLERANCE, Cancelled, Vehicle
from yardedit.routing.search.fouling import closed_by_fouling
from yardedit.routing.search.network import Network
from yardedit.routing.search.standing import CLOSED, Vacancy, obstruct, tighten
from yardedit.shunting.planner.berths import Berth
from yardedit.shunting.planner.job import Job
from yardedit.shunting.planner.tariff import Tariff

FILLED: Final = 1
"""A berth that has been worked and holds wagons is shut from end to end."""
UNTOUCHED: Final = 2
"""One that has not been worked is shut only where its vehicles stand."""
FOULING: Final = 4
"""And, with clearance, where those foul other tracks."""
ANY: Final = FILLED | UNTOUCHED | FOULING

_DETOUR = 2000.0
"""Metres, beyond twice the way to the farthest end, after which nothing better is looked for."""


def bits(berth: int, kinds: int = ANY) -> int:
    """What is in the way is a set of bits, three for each berth."""
    return kinds << 3 * berth


class Way(NamedTuple):
    cost: float
    """From node to node for a train of no length. Each reversal adds the train's length."""
    reversals: int
    longest: float
    needs: int
    """The bits that must not be set."""


Table = dict[tuple[int, int], Way]
"""By the port entered, and whether the reversals are odd."""


class Ways:
    def __init__(self, job: Job, network: Network, berths: Sequence[Berth], tariff: Tariff) -> None:
        """Vehicles that are in none of these berths stay in the way."""
        self._job, self._network, self._tariff = job, network, tariff
        self.longest = sum(vehicle.length for berth in berths for vehicle in berth.vehicles)
        own = {vehicle.id for berth in berths for vehicle in berth.vehicles}
        fixed = [vehicle for key, vehicle in job.yard.vehicles.items() if key not in own]
        self._fixed = self._covered(fixed)
        tighten(self._fixed, self._fouled(fixed))
        self._fixed |= {port: CLOSED for port, track in enumerate(network.track) if track.locked}
        self._blockers: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for index, berth in enumerate(berths):
            filled = {port ^ end: 0.0 for port in berth.standing_room for end in (0, 1)}
            filled |= self._closing(network.node[port] for port in berth.standing_room[1:])
            states = {FILLED: filled, UNTOUCHED: self._covered(berth.vehicles), FOULING: self._fouled(berth.vehicles)}
            for kind, vacancy in states.items():
                for port, free in vacancy.items():
                    self._blockers[port].append((bits(index, kind), free))
        self._gauge = next(
            iter(network.restrictions.gauges_of(port for each in berths if each.goal for port in each.ports)), None
        )
        self._both_ways = network.restrictions.links(self._gauge, inf).both_ways
        speed = tariff.speed
        self._costs = [
            metres * tariff.metre * (max(1.0, speed / limit) if speed else 1.0)
            for metres, limit in zip(network.metres, network.limit, strict=True)
        ]
        self._rooms: dict[tuple[int, int], tuple[float, int]] = {}
        self._tables: dict[tuple[int, float, int, Collection[int]], Table] = {}

    def _covered(self, vehicles: Iterable[Vehicle]) -> Vacancy:
        vacancy: Vacancy = {}
        for vehicle in vehicles:
            obstruct(vacancy, self._network, vehicle.stretches)
            vacancy |= self._closing(self._job.yard.nodes_under(vehicle.body))
        return vacancy

    def _fouled(self, vehicles: Sequence[Vehicle]) -> Vacancy:
        if not self._job.clearance or not vehicles:
            return {}
        obstacles: Vacancy = {}
        obstruct(obstacles, self._network, (part for vehicle in vehicles for part in vehicle.stretches))
        closed, left = closed_by_fouling(self._network, obstacles)
        return left | dict.fromkeys(closed, CLOSED)

    def _closing(self, nodes: Iterable[str]) -> Vacancy:
        return {port: CLOSED for node in nodes for port in self._network.ports_at[node]}

    def find(
        self, leaving: int, entry: tuple[int, int], length: float, taken: int, wanted: frozenset[int]
    ) -> Way | None:
        """Only what is found to be in the way is taken into account, so that few tables serve many states."""
        blocked = 0
        while (way := self.table(leaving, length, blocked, wanted).get(entry)) and way.needs & taken:
            blocked |= way.needs & taken
        return way

    def table(self, leaving: int, length: float, blocked: int, wanted: frozenset[int]) -> Table:
        key = leaving, length, blocked, wanted
        if key not in self._tables:
            if self._job.cancelled is not None and self._job.cancelled():
                raise Cancelled
            self._tables[key] = self._spread(*key)
        return self._tables[key]

    def _spread(self, leaving: int, length: float, blocked: int, wanted: frozenset[int]) -> Table:
        """Dijkstra's algorithm from the port left, over being about to enter by a port."""
        tariff, fixed, blockers = self._tariff, self._fixed, self._blockers
        links, swings = self._network.restrictions.links(self._gauge, length), self._network.restrictions.swings
        onward, reversal = links.onward, tariff.reversal + length * tariff.metre
        heap: list[tuple[float, int, int, float, int]] = []
        reached: set[tuple[int, int]] = set()

        def leave(port: int, cost: float, reversals: int, longest: float, needs: int) -> None:
            for entry in onward[port]:
                if (entry, reversals & 1) not in reached:
                    heappush(heap, (cost, reversals, entry, min(longest, swings.get((port, entry), inf)), needs))
                others = [leg for leg in onward[entry] if leg != port and (leg, ~reversals & 1) not in reached]
                if others and (port, entry) not in swings:
                    room, used = self._room(entry, -1)
                    if room < length - TOLERANCE:
                        room, used = self._room(entry, blocked)
                    for leg in others if room >= length - TOLERANCE else ():
                        heappush(
                            heap,
                            (
                                cost + reversal,
                                reversals + 1,
                                leg,
                                min(longest, room, swings.get((entry, leg), inf)),
                                needs | used,
                            ),
                        )

        table: Table = {}
        missing, enough = set(wanted), inf
        leave(leaving, 0.0, 0, inf, 0)
        while heap and heap[0][0] < enough:
            cost, reversals, port, longest, needs = heappop(heap)
            if (port, reversals & 1) in reached or fixed.get(port) == CLOSED:
                continue
            reached.add((port, reversals & 1))
            here = blockers.get(port, ())
            if port in wanted and not (closing := sum(bit for bit, free in here if free == CLOSED)) & blocked:
                net = cost - reversals * length * tariff.metre
                table[port, reversals & 1] = Way(net, reversals, longest, needs | closing)
                missing.discard(port)
                if not missing:
                    enough = min(enough, 2 * (cost + reversal) + _DETOUR * tariff.metre)
            if port not in fixed and not (standing := sum(bit for bit, _ in here)) & blocked:
                leave(port ^ 1, cost + self._costs[port], reversals, longest, needs | standing)
        return table

    def _room(
        self, port: int, blocked: int, wanted: float | None = None, path: tuple[int, ...] = ()
    ) -> tuple[float, int]:
        """The metres that are free in from a port, and the bits that this relies on. Enough for all is infinite."""
        if (known := self._rooms.get((port, blocked))) is not None:
            return known
        network, here = self._network, self._blockers.get(port, ())
        wanted = self.longest if wanted is None else wanted
        free = min([self._fixed.get(port, inf), *(metres for bit, metres in here if bit & blocked)])
        room = min(free, network.metres[port])
        needs = sum(bit for bit, metres in here if metres < room or (free == inf and not bit & blocked))
        if room >= wanted:
            room = inf
        elif free == inf:
            best = 0.0, 0
            for beyond in self._both_ways[port ^ 1]:
                if best[0] < inf and beyond not in path and len(path) < 200:
                    best = max(
                        best, self._room(beyond, blocked, wanted - room, (*path, port)), key=lambda each: each[0]
                    )
            room, needs = room + best[0], needs | best[1]
        if room < inf or not path:
            self._rooms[port, blocked] = room, needs
        return room, needs
