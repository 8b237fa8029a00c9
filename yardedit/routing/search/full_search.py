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
from yardedit.routing.search.effort import Effort
from yardedit.routing.search.query import Query
from yardedit.routing.search.reversal_room import Room, Rooms
from yardedit.routing.search.walk import Walk

MOST_LABELS: Final = 200
"""For one port, as a limit on distance can trade it against time in ever more ways. Beyond it, exactness is lost."""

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
    return Walk(label.port, [run[::-1] for run in reversed(runs)], rooms[::-1], arrival.port)


class FullSearch:
    """Runs when it is made. With a finish it stops at the first arrival; without one it visits the whole yard.

    `bound` steers it towards the finish. With `max_distance`, that must be a bound on distance and not just on cost.
    """

    def __init__(self, query: Query, bound: Bound | None = None) -> None:
        self._query, self._bound = query, bound
        self._least_run_in = min(query.goals.values(), default=0.0)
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
        for port, metres in query.exits.items():
            body = {query.network.node[port]: metres + query.request.length}
            self._push(0.0, Label(metres * query.paces[port], metres, 0, port, query.head_leads_from(port), body))
        for step in count():
            if not self._heap:
                break
            if not step % 128:
                query.poll()
            if self._watched and self._effort.used_up:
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

    def labels(self) -> Iterator[Label]:
        """Every arrival at a node that was worked out, final or not."""
        settled = (label for labels in self._settled.values() for label in labels)
        waiting = (label for *_, arrived, label in self._heap if not arrived)
        return (label for labels in (settled, waiting) for label in labels if not label.room)

    def _push(self, estimate: float, label: Label, arrived: bool = False) -> None:
        key = max(estimate, label.cost - self._least_run_in if arrived else label.cost)
        if self._watched:
            self._effort.spend(2)
        heappush(self._heap, (key, label.reversals, next(self._serial), arrived, label))

    def _settle(self, label: Label) -> bool:
        """Keep the label unless an earlier one, which is no dearer, can go wherever it can."""
        request = self._query.request
        came_from = label.before.port if label.room and label.before else -1
        state = (label.port, came_from, label.head_leads and request.arrive is not None)
        earlier = self._settled.setdefault(state, [])
        if self._watched:
            self._effort.spend(1 + len(earlier))
        for other in earlier:
            if (
                (request.most_metres == inf or other.distance <= label.distance + 1e-9)
                and (request.most_reversals == inf or other.reversals <= label.reversals)
                and (not self._watched or self._clears_sooner(other, label))
            ):
                return False
        if len(earlier) >= MOST_LABELS:
            self._complete = False
            return False
        earlier.append(label)
        return True

    def _clears_sooner(self, one: Label, other: Label) -> bool:
        return all(
            clear - one.distance <= max(other.body.get(node, 0.0) - other.distance, 0.0) + 1e-9
            for node, clear in one.body.items()
            if node in self._watched
        )

    def _expand(self, label: Label) -> None:
        query = self._query
        onward = query.network.onward
        came_from = label.before.port if label.room and label.before else -1
        for trunk in onward[label.port]:
            if trunk == came_from:
                continue
            if not label.room:
                self._enter(label, trunk)
            if label.reversals >= query.request.most_reversals or len(onward[trunk]) < 2:
                continue
            rooms = self._rooms.beyond(trunk)
            if self._watched:
                self._effort.spend(len(rooms))
            for room in rooms:
                if reversed_label := self._reverse(label, room):
                    for entry in onward[trunk]:
                        if entry != label.port:
                            self._enter(reversed_label, entry)
                    if query.request.seesaw:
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
        cost = label.cost + room.cost + self._query.reversal_cost
        return Label(cost, distance, label.reversals + 1, room.ports[0], not label.head_leads, body, label, room.ports)

    def _enter(self, label: Label, entry: int) -> None:
        query = self._query
        network, request = query.network, query.request
        if entry in query.goals and request.arrive in (None, "head" if label.head_leads else "tail"):
            self._arrive(label, entry)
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
            cost = label.cost + metres * query.paces[entry]
            self._push(
                label.cost + bound, Label(cost, distance, label.reversals, entry ^ 1, label.head_leads, body, label)
            )

    def _arrive(self, label: Label, entry: int) -> None:
        query = self._query
        run_in, metres = query.goals[entry], query.network.metres[entry]
        distance = label.distance + run_in
        if distance > query.request.most_metres + TOLERANCE:
            return
        if run_in < metres - TOLERANCE or not self._meets(
            label, query.network.node[entry ^ 1], label.distance + metres
        ):
            cost = label.cost + run_in * query.paces[entry]
            self._push(0.0, Label(cost, distance, label.reversals, entry, label.head_leads, {}, label), arrived=True)

    def _meets(self, label: Label, node: str, distance: float) -> bool:
        if label.body.get(node, 0.0) <= distance + TOLERANCE:
            return False
        self._met.add(node)
        return True
