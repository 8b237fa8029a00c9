"""A* with a few labels for a port: for `arrive`, `max_reversals`, time under speed limits, and a road as the finish.

A state is a port in a *layer*, which tells whether the wrong end leads and how many reversals have been made. In one
state, labels differ only in the limits that their tails are still in. Like the quick search, this leaves out rule 6
and `max_distance`, and it knows no acceleration, so its walk is a candidate that the caller has to check.
"""

from heapq import heapify, heappop, heappush, heappushpop
from math import inf

from yardedit.routing.search.bounds import Bound, FirstStep
from yardedit.routing.search.delays import Delays, Drag, SlowRoom, lag, run_over
from yardedit.routing.search.links import Ports
from yardedit.routing.search.move_graph import END_HANDICAP, Moves, snapped
from yardedit.routing.search.query import Query
from yardedit.routing.search.scouting import STEPS_BETWEEN_CHECKS, Scout
from yardedit.routing.search.walk import Outcome, Walk, ending

Label = tuple[float, float, int, int, int, Ports, Ports, Drag]
"""Estimate, cost, the port to enter, its layer, and the index of the label before it; then the trunks that it has yet
to find room on, or else the room that it has just reversed in; then its drag.

Layer 1 means that the wrong end leads, and each counted reversal adds 2.
"""


class LabelSearch:
    def __init__(self, moves: Moves, query: Query, delays: Delays | None, *, counting: bool) -> None:
        """`counting` keeps to `max_reversals`."""
        request = query.request
        self._moves, self._query, self._delays, self._scout = moves, query, delays, Scout(moves, query)
        self._flip, self._count = int(request.arrive is not None), 2 * counting
        self._last_layer = 2 * request.most_reversals if counting else inf
        roads = query.ways if query.onto_road else ()
        self._road = {port: (way, index) for way in roads for index, port in enumerate(way.ports)}
        self._least_run_in = 0.0 if roads else min(query.goals.values())
        self._taken: list[Label] = []
        self._origins: dict[int, tuple[int, int]] = {}
        """For each label that is a way to set off: its exit and `Walk.dropped`."""
        self._first: list[Label] = []
        self._set_off()
        self.first_steps: list[FirstStep] = [(cost, port, 0, ()) for _, cost, port, *_ in self._first]

    # Setting off

    def _set_off(self) -> None:
        query, moves, scout = self._query, self._moves, self._scout
        for port, metres in query.exits.items():
            ports = query.departures[port].ports if query.departures else (port ^ 1,)
            (lost, drag), (index, layer) = self._drawn(ports, inf, metres), self._origin(port, 0, port)
            cost = snapped(metres) + lost
            self._first += [(0.0, cost, entry, layer, index, (), (), drag) for entry in moves.ahead[port ^ 1]]
            self._first += [
                (0.0, cost + scout.reversal, entry, self._turned(layer), index, trunks, (), drag)
                for entry, headroom, trunks in moves.back[port ^ 1]
                if headroom >= scout.needed
            ]
        if not query.request.confined and query.request.most_reversals:
            self._reverse_under_body()

    def _reverse_under_body(self) -> None:
        query, length = self._query, self._query.request.length
        for port, departure in query.departures.items():
            for place in departure.reversing_places():
                drawn, came_from = departure.nodes_at[place], departure.ports[place - 1] ^ 1
                for room in self._scout.rooms.under(departure, place):
                    index, layer = self._origin(port, len(departure.ports) - place, came_from)
                    stop = drawn + length - departure.nodes_at[0]
                    lost, _ = self._drawn((*departure.ports[:place], *room.ports), stop, drawn)
                    cost, drag = snapped(drawn - length) + self._scout.reversal + lost, self._in_room(room.ports).drag
                    self._first += [
                        (0.0, cost, entry, self._turned(layer), index, (), room.ports, drag)
                        for entry in query.links.onward[room.ports[0]]
                        if entry != came_from
                    ]

    def _origin(self, exit_port: int, dropped: int, leaving: int) -> tuple[int, int]:
        """The index and the layer of a label that stands for having run through the track that it leaves."""
        query = self._query
        layer = self._flip and int(query.head_leads_from(exit_port) != (query.request.arrive == "head"))
        self._origins[len(self._taken)] = exit_port, dropped
        self._taken.append((0.0, 0.0, leaving ^ 1, layer, -1, (), (), ()))
        return len(self._taken) - 1, layer

    def _turned(self, layer: int) -> int:
        return (layer ^ self._flip) + self._count

    def _drawn(self, ports: Ports, stop: float, metres: float) -> tuple[float, Drag]:
        """The loss over the last `metres` before a stop on these tracks, and the drag there."""
        delays, length = self._delays, self._query.request.length
        if delays is None or delays.slow.isdisjoint(ports):
            return 0.0, ()
        stop = min(stop, sum(self._query.network.metres[port] for port in ports))
        lost, drag = delays.along((), -1, ports, length, stop)
        return lost - delays.along((), -1, ports, length, max(0.0, stop - metres))[0], drag

    # Searching

    def run(self, bound: Bound, straight: Bound, most: float = inf) -> Outcome:
        """`straight` holds once no reversal is left. Both must not depend on what was cached, as they break ties."""
        query, scout, delays, taken = self._query, self._scout, self._delays, self._taken
        reversal, needed = scout.reversal, scout.needed
        costs, ahead, back, length = self._moves.cost, self._moves.ahead, self._moves.back, query.request.length
        flip, count, last_layer, road = self._flip, self._count, self._last_layer, self._road
        goals = road or query.goals
        slow, loss, steady = (delays.slow, delays.loss, delays.steady) if delays else (frozenset(), [], [])
        branches, metres, runs_on = delays.branches if delays else slow, query.network.metres, query.runs_on
        shut = dict.fromkeys((*query.vacancy, *query.barred), -inf)
        for port in goals:
            shut.pop(port, None)
        # By layer and port, the cost from which a label is beaten whatever its drag. Goals go by `~port` in these.
        beaten = [shut.copy() for _ in range(int(last_layer) + 2 if count else 2)]
        bounds = [straight if layer >= last_layer else bound for layer in range(len(beaten) + 2)]
        dragging: dict[tuple[int, int], list[tuple[float, Drag]]] = {}
        heap = [
            (total, *label[1:])
            for label in self._first
            if (total := label[1] + min(bounds[label[3]].table[label[2]], bounds[label[3]].radius)) < inf
        ]
        heapify(heap)
        first = [{label[2] for label in heap if label[3] & 1 == wrong} for wrong in range(1 + flip)]
        looking_back = scout.look_back(goals, beaten[: 1 + flip], first)
        countdown, arrival, held = STEPS_BETWEEN_CHECKS, None, None
        while held or heap:
            label = heappushpop(heap, held) if held else heappop(heap)
            estimate, cost, port, layer, before, trunks, room, drag = label
            held, least = None, beaten[layer]
            if estimate > most:
                break
            if port in least and cost >= least[port]:
                continue
            if trunks:
                if not (room := scout.any_room(trunks)):
                    continue
                if drag or port in road or (slow and not slow.isdisjoint(room)):
                    for each in self._reversed(label, room):
                        heappush(heap, each)
                    continue
                label = estimate, cost, port, layer, before, (), room, drag
            if port in branches and delays:
                drag = delays.turning(drag, self._leaving(label), port, length)
            index, key = len(taken), port
            taken.append(label)
            if port in goals:
                if not layer & 1 and (found := self._arrival(label)) and (arrival is None or found < arrival[:3]):
                    arrival, most = (*found, index), min(most, found[0])
                if port in query.vacancy or port in query.barred or cost >= least.get(key := ~port, inf):
                    continue
            if dragging and (rivals := dragging.get((layer, port))) and _is_beaten(cost, drag, rivals):
                continue
            if drag:
                dragging.setdefault((layer, port), []).append((cost, drag))
                if (worst := cost + lag(drag)) < least.get(key, inf):
                    least[key] = worst
            else:
                least[key] = cost
            if not (countdown := countdown - 1):
                countdown = STEPS_BETWEEN_CHECKS
                query.poll()
                if arrival is None and next(looking_back, False):
                    break
            cost += costs[port]
            if drag or port in slow:
                lost, drag = run_over(drag, loss[port], metres[port], length)
                cost += lost
            table, radius, _ = bounds[layer]
            for entry in ahead[port]:
                if entry not in least or cost < least[entry]:
                    rest = table[entry]
                    if (total := cost + (rest if rest < radius else radius)) < inf:
                        if drag and runs_on and (more := drag[0][1] - loss[entry]) > 0:
                            total += more * (drag[0][0] if drag[0][0] < steady[entry] else steady[entry])
                        if held:
                            heappush(heap, held)
                        held = total, cost, entry, layer, index, (), (), drag
            if layer < last_layer:
                cost += reversal
                layer = (layer ^ flip) + count
                for entry, headroom, trunks in back[port]:
                    if headroom >= needed and (entry not in (least := beaten[layer]) or cost < least[entry]):
                        table, radius, _ = bounds[layer]
                        rest = table[entry]
                        if (total := cost + (rest if rest < radius else radius)) < inf:
                            total += lag(drag) if drag else 0.0
                            heappush(heap, (total, cost, entry, layer, index, trunks, (), drag))
        return Outcome(arrival and self._walk(*arrival[2:]), scout.exact)

    def _leaving(self, label: Label) -> int:
        """The port that it turns from."""
        return label[6][0] if label[6] else self._taken[label[4]][2] ^ 1

    def _reversed(self, label: Label, known: Ports) -> list[Label]:
        """With each room that may be the best. `known` is one that is free."""
        estimate, cost, port, layer, before, trunks, _, drag = label
        delays, scout, length = self._delays, self._scout, self._query.request.length
        if delays and (port in self._road or not delays.slow.isdisjoint(known)):
            rooms = [room for trunk in trunks for room in scout.quickest_rooms(trunk, delays)]
        elif port in self._road:
            rooms = [self._in_room(room.ports) for trunk in trunks for room in scout.rooms.beyond(trunk)]
        else:
            rooms = [self._in_room(known)]
        labels: list[Label] = []
        least = lag(drag)
        for room, lost, then in rooms:
            if delays and (room[0] in delays.branches or (drag and lost)):
                lost = delays.along(drag, self._leaving(label), room, length, length)[0]
            else:
                lost += least
            labels.append((estimate - least + lost, cost + lost, port, layer, before, (), room, then))
        return labels

    def _in_room(self, room: Ports) -> SlowRoom:
        return self._delays.in_room(room, self._query.request.length) if self._delays else SlowRoom(room, 0.0, ())

    def _arrival(self, label: Label) -> tuple[float, int, float] | None:
        """Its cost as the estimates count it, its port, and the metres that it runs in."""
        _, cost, port, _, _, _, room, drag = label
        query, run_in = self._query, self._query.goals.get(port)
        if room and self._road:
            run_in = query.stopping.joining(*self._road[port], room)
        if run_in is None:
            return None
        cost += snapped(run_in - self._least_run_in)
        if self._delays:
            ports = ending(port, run_in, query)
            cost += self._delays.along(drag, self._leaving(label), ports, query.request.length, run_in)[0]
        if query.request.span and port not in query.request.span.ports:
            cost += END_HANDICAP
        return cost, port, run_in

    def _walk(self, run_in: float, index: int) -> Walk:
        runs: list[list[int]] = [[]]
        rooms, entry = [], self._taken[index][2]
        while True:
            _, _, _, _, index, _, room, _ = self._taken[index]
            if room:
                rooms.append(room)
                runs.append([])
            if index in self._origins:
                exit_port, dropped = self._origins[index]
                return Walk(exit_port, [run[::-1] for run in reversed(runs)], rooms[::-1], entry, run_in, dropped)
            runs[-1].append(self._taken[index][2])


def _is_beaten(cost: float, drag: Drag, rivals: list[tuple[float, Drag]]) -> bool:
    return any(other + lag(its, drag) <= cost + 1e-9 for other, its in rivals)
