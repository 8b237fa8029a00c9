"""The search that obeys every rule and option: Dijkstra or A*, with as many labels for a port as exactness needs.

Every label knows the nodes that the mover stands on, so no walk that it finds meets itself. Telling labels apart by
all those nodes would be slow, so only *watched* nodes count for that. At first none are; if the mover runs into
itself at another node, that one is watched too and the search starts again. A search in which this does not happen
has dropped no label that mattered.
"""

from collections.abc import Iterator, Set
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import Final, NamedTuple

from yardedit.model import TOLERANCE
from yardedit.routing.search.bounds import Bound
from yardedit.routing.search.departure import Departure
from yardedit.routing.search.effort import Effort
from yardedit.routing.search.query import Query
from yardedit.routing.search.reversal_room import Room, Rooms
from yardedit.routing.search.timing import Leg
from yardedit.routing.search.walk import Walk, ending

MOST_LABELS: Final = 200
"""For one port, as time can be traded against distance or speed in ever more ways. Beyond it, exactness is lost."""

Body = dict[str, float]
"""The nodes that the mover stands on, each with the distance run at which its trailing end will be clear."""


class Label(NamedTuple):
    """The mover with its leading end at a node, about to leave its track by `port`; or, as an arrival, at rest."""

    cost: float
    distance: float
    reversals: int
    port: int
    head_leads: bool
    body: Body
    before: "Label | None" = None
    room: tuple[int, ...] = ()
    """Set where it has just reversed, and stands in this room."""
    leg: Leg | None = None
    """Set where the query has a timing."""
    run_in: float | None = None
    """Set for an arrival."""
    under: tuple[int, int] | None = None
    """Set where it begins at a node that lies under it, as if it had come from there: its exit and `Walk.dropped`."""


def walk_to(arrival: Label) -> Walk:
    runs: list[list[int]] = [[]]
    rooms = []
    label = arrival.before
    assert label is not None
    while label.before is not None:
        if label.room:
            rooms.append(label.room)
            runs.append([])
        else:
            runs[-1].append(label.port ^ 1)
        label = label.before
    exit_port, dropped = label.under or (label.port, 0)
    return Walk(exit_port, [run[::-1] for run in reversed(runs)], rooms[::-1], arrival.port, arrival.run_in, dropped)


class FullSearch:
    """Runs when it is made. With a finish it stops at the first arrival; without one it visits the whole yard.

    `bound` steers it towards the finish. With `max_distance`, that must be a bound on distance and not just on cost.
    Walks that cost more than `most` are not looked for.
    """

    def __init__(self, query: Query, bound: Bound | None = None, most: float = inf) -> None:
        self._query, self._bound, self._most = query, bound, most
        roads = query.ways if query.onto_road else ()
        self._road = {port: (way, index) for way in roads for index, port in enumerate(way.ports)}
        self._least_run_in = 0.0 if self._road else min(query.goals.values(), default=0.0)
        self._watched: Set[str] = frozenset()
        self._effort = Effort(query)
        self.arrivals: dict[int, Label] = {}
        """The cheapest arrival by each port, cheapest first."""
        while True:
            found = self._search()
            self.exact = self._complete and self._rooms.exact and self._met <= self._watched
            # Every attempt's walks obey the rules, so the best of them stand in if the effort runs out.
            arrivals = found if self.exact else [*self.arrivals.values(), *found]
            self.arrivals = {}
            for arrival in sorted(arrivals, key=lambda label: label.cost):
                self.arrivals.setdefault(arrival.port, arrival)
            if self._met <= self._watched or self._effort.used_up:
                break
            self._watched = self._watched | self._met

    def _search(self) -> list[Label]:
        query = self._query
        arrivals: list[Label] = []
        self._met: set[str] = set()
        self._complete = True
        self._rooms = Rooms(query, self._watched, self._effort)
        self._settled: dict[tuple[int, int, bool], list[Label]] = {}
        self._heap: list[tuple[float, int, int, bool, Label]] = []
        self._serial = count()
        self._counting = bool(self._watched or (query.timing and query.request.acceleration))
        self._set_off()
        for step in count():
            if not self._heap:
                break
            if not step % 128:
                query.poll()
            if self._counting and self._effort.used_up:
                self._complete = False
                break
            _, _, _, arrived, label = heappop(self._heap)
            if arrived:
                arrivals.append(label)
                if query.request.finish is not None:
                    break
            elif self._settle(label):
                self._expand(label)
        return arrivals

    def _set_off(self) -> None:
        query, timing = self._query, self._query.timing
        for port, metres in query.exits.items():
            departure = query.departure(port)
            leg = self._first_leg(departure, len(departure.ports))
            cost = timing.cost(leg, metres) if timing and leg else metres
            body = departure.stands_on(len(departure.ports) - 1)
            body[query.network.node[port]] = metres + query.request.length
            self._push(0.0, Label(cost, metres, 0, port, departure.head_leads, body, leg=leg))
        if query.request.confined or not query.request.most_reversals:
            return
        for port, departure in query.departures.items():
            for index in departure.reversing_places():
                back, came_from = departure.nodes_at[index] - query.request.length, departure.ports[index - 1] ^ 1
                label = Label(back, back, 0, came_from, departure.head_leads, departure.stands_on(index))
                label = label._replace(
                    leg=self._first_leg(departure, index), under=(port, len(departure.ports) - index)
                )
                self._set_back(label, self._rooms.under(departure, index))

    def _first_leg(self, departure: Departure, tracks: int) -> Leg | None:
        timing = self._query.timing
        return Leg(0.0, 0.0, timing.on(departure.ports[:tracks], departure.nodes_at[0])) if timing else None

    def labels(self) -> Iterator[Label]:
        """Every arrival at a node that was worked out, final or not."""
        settled = (label for labels in self._settled.values() for label in labels)
        waiting = (label for *_, arrived, label in self._heap if not arrived)
        return (label for labels in (settled, waiting) for label in labels if not label.room)

    def _push(self, estimate: float, label: Label, arrived: bool = False) -> None:
        key = max(estimate, label.cost - self._least_run_in if arrived else label.cost)
        if key > self._most + TOLERANCE:
            return
        if self._counting:
            self._effort.spend(2)
        heappush(self._heap, (key, label.reversals, next(self._serial), arrived, label))

    def _settle(self, label: Label) -> bool:
        """Keep the label unless an earlier one, which is no dearer, can go wherever it can, and as quickly."""
        request = self._query.request
        came_from = label.before.port if label.room and label.before else -1
        state = (label.port, came_from, label.head_leads and request.arrive is not None)
        earlier = self._settled.setdefault(state, [])
        if self._counting:
            self._effort.spend(1 + len(earlier))
        for other in earlier:
            if (
                (request.most_metres == inf or other.distance <= label.distance + 1e-9)
                and (request.most_reversals == inf or other.reversals <= label.reversals)
                and (not self._watched or self._clears_sooner(other, label))
                and (label.leg is None or self._stays_ahead(other, label))
            ):
                return False
        if len(earlier) >= MOST_LABELS:
            self._complete = False
            return False
        earlier.append(label)
        return True

    def _stays_ahead(self, one: Label, other: Label) -> bool:
        timing = self._query.timing
        if not (timing and one.leg and other.leg):
            return True
        return timing.is_worth(other.cost - one.cost, one.leg, one.distance, other.leg, other.distance)

    def _clears_sooner(self, one: Label, other: Label) -> bool:
        return all(
            clear - one.distance <= max(other.body.get(node, 0.0) - other.distance, 0.0) + 1e-9
            for node, clear in one.body.items()
            if node in self._watched
        )

    def _expand(self, label: Label) -> None:
        query = self._query
        came_from = label.before.port if label.room and label.before else -1
        for trunk in query.links.onward[label.port]:
            if trunk == came_from:
                continue
            if not label.room:
                self._enter(label, trunk)
            if label.reversals >= query.request.most_reversals or len(query.network.onward[trunk]) < 2:
                continue
            self._set_back(label, self._rooms.beyond(trunk))

    def _set_back(self, label: Label, rooms: list[Room]) -> None:
        if self._counting:
            self._effort.spend(len(rooms))
        for room in rooms:
            if reversed_label := self._reverse(label, room):
                for entry in self._query.links.onward[room.ports[0]]:
                    if entry != label.port:
                        self._enter(reversed_label, entry)
                if self._query.request.seesaw:
                    self._push(0.0, reversed_label)

    def _reverse(self, label: Label, room: Room) -> Label | None:
        request, here = self._query.request, self._query.network.node[label.port]
        distance = label.distance + request.length
        if distance > request.most_metres + TOLERANCE:
            return None
        for node, out in room.nodes.items():
            if node != here and self._meets(label, node, label.distance + out):
                return None
        body = {node: distance + request.length - out for node, out in room.nodes.items()}
        cost, leg = label.cost + room.metres + self._query.reversal_cost, None
        if label.leg and (timing := self._query.timing):
            leg = timing.reversing(
                label.leg, (label.port, room.ports[0]), room.slowing, label.distance, self._query.reversal_cost
            )
            cost = leg.cost
        reversals = label.reversals + 1
        return Label(cost, distance, reversals, room.ports[0], not label.head_leads, body, label, room.ports, leg)

    def _enter(self, label: Label, entry: int) -> None:
        query = self._query
        network, request = query.network, query.request
        run_in = query.goals.get(entry)
        if label.room and entry in self._road:
            run_in = query.stopping.joining(*self._road[entry], label.room)
        if run_in is not None and request.arrive in (None, "head" if label.head_leads else "tail"):
            self._arrive(label, entry, run_in)
        if entry in query.vacancy or entry in query.barred:
            return
        bound = min(self._bound.table[entry], self._bound.radius) if self._bound else 0.0
        metres, node = network.metres[entry], network.node[entry ^ 1]
        distance = label.distance + metres
        if max(distance, label.distance + bound - 1e-3) > request.most_metres + TOLERANCE:
            return
        if not self._meets(label, node, distance):
            body = {other: clear for other, clear in label.body.items() if clear > distance}
            body[node] = distance + request.length
            cost, estimate, leg = label.cost + metres, label.cost + bound, label.leg
            if leg and query.timing:
                leg = query.timing.through(leg, label.port, (entry,), label.distance)
                cost = query.timing.cost(leg, distance)
                estimate = cost - metres + bound
            self._push(
                estimate, Label(cost, distance, label.reversals, entry ^ 1, label.head_leads, body, label, (), leg)
            )

    def _arrive(self, label: Label, entry: int, run_in: float) -> None:
        query, network = self._query, self._query.network
        distance, ports = label.distance + run_in, ending(entry, run_in, query)
        if distance > query.request.most_metres + TOLERANCE:
            return
        passing, reached = label, label.distance
        for port in ports:
            reached += network.metres[port]
            if reached <= distance + TOLERANCE and self._meets(passing, network.node[port ^ 1], reached):
                return
            if port != ports[-1]:
                passing = passing._replace(
                    body={**passing.body, network.node[port ^ 1]: reached + query.request.length}
                )
        cost = label.cost + run_in
        if label.leg and query.timing:
            cost = query.timing.cost(query.timing.through(label.leg, label.port, ports, label.distance), distance)
        arrival = Label(cost, distance, label.reversals, entry, label.head_leads, {}, label, run_in=run_in)
        self._push(0.0, arrival, arrived=True)

    def _meets(self, label: Label, node: str, distance: float) -> bool:
        if label.body.get(node, -inf) <= distance + TOLERANCE:
            return False
        self._met.add(node)
        return True
