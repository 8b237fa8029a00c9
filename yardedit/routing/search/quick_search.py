"""The search that answers nearly every request: A* with one label a port, and a fixed cost for each reversal.

It leaves out rule 6, `arrive` and the limits, so its walk is a candidate that the caller has to check.
"""

from bisect import bisect_left
from heapq import heappop, heappush
from math import inf
from typing import Any

from yardedit.routing.search.bounds import Bound, FirstStep
from yardedit.routing.search.links import Ports
from yardedit.routing.search.move_graph import END_HANDICAP, Moves, snapped
from yardedit.routing.search.query import Query
from yardedit.routing.search.scouting import STEPS_BETWEEN_CHECKS, Scout
from yardedit.routing.search.walk import Outcome, Walk

Step = tuple[float, float, int, int, Ports]
"""Estimate, cost, the port to enter, the port entered before it, and the trunks to reverse on in between, if any.

Before the first port comes `~exit`, and after the last `~entry`. Steps are taken in the order of these tuples, so
of two equally cheap ways to a port the same one wins, however good the estimates happen to be.
"""


class QuickSearch:
    __slots__ = ("_moves", "_query", "_scout", "_under", "first_steps", "steps")

    def __init__(self, moves: Moves, query: Query) -> None:
        request = query.request
        self._moves, self._query = moves, query
        scout = self._scout = Scout(moves, query)
        self.steps = 0
        """About how many ports the search has been to."""
        self.first_steps: list[FirstStep] = []
        for port, metres in query.exits.items():
            cost = snapped(metres)
            for entry in moves.ahead[port ^ 1]:
                self.first_steps.append((cost, entry, ~port, ()))
            for entry, headroom, trunks in moves.back[port ^ 1]:
                if headroom >= scout.needed:
                    self.first_steps.append((cost + scout.reversal, entry, ~port, trunks))
        self._under: dict[int, tuple[int, Ports, int]] = {}
        """For a reversal at a node under the mover, by what stands before its step: exit, room and `Walk.dropped`."""
        if not request.confined and request.most_reversals:
            self._reverse_under_body()

    def _reverse_under_body(self) -> None:
        query, onward = self._query, self._query.links.onward
        for exit_port, departure in query.departures.items():
            for index in departure.reversing_places():
                for room in self._scout.rooms.under(departure, index)[:1]:
                    before = ~(len(onward) + len(self._under))
                    self._under[before] = exit_port, room.ports, len(departure.ports) - index
                    cost = snapped(departure.nodes_at[index] - query.request.length) + self._scout.reversal
                    came_from = departure.ports[index - 1] ^ 1
                    self.first_steps += [
                        (cost, port, before, ()) for port in onward[room.ports[0]] if port != came_from
                    ]

    def run(self, bound: Bound, goals: dict[int, float], most: float = inf) -> Outcome:
        """May give up on walks that cost more than `most`. It is one long loop because calls are slow."""
        query, scout = self._query, self._scout
        reversal, needed, usual_rooms = scout.reversal, scout.needed, self._moves.usual_rooms
        costs, ahead, back = self._moves.cost, self._moves.ahead, self._moves.back
        banned, is_free = query.no_reversing, query.vacancy.keys().isdisjoint
        table, radius, _ = bound
        rooms: dict[int, Ports] = {}
        done = self._impassable(goals)
        heap: list[Step] = []
        for cost, port, before, trunks in self.first_steps:
            rest = table[port]
            if (total := cost + (rest if rest < radius else radius)) < inf:
                heappush(heap, (total, cost, port, before, trunks))
        countdown, looking_back = STEPS_BETWEEN_CHECKS, None
        while heap:
            estimate, cost, port, before, trunks = heappop(heap)
            if port in done:
                continue
            if port < 0:
                return self._outcome(_walk(before, done, rooms), done)
            if trunks:
                # Room is looked for only now, as most reversals are never taken from the heap.
                sizes, usual = usual_rooms[trunks[0]]
                room = usual[bisect_left(sizes, needed)]
                if (banned or not room or not is_free(room)) and not (room := scout.any_room(trunks)):
                    continue
                rooms[port] = room
            # The step that keeps the estimate is nearly always the next, so it is taken without the heap.
            while True:
                done[port] = before
                if port in goals:
                    further = goals[port] - min(goals.values())
                    arrival = cost + snapped(further) if further else cost
                    if query.request.span and port != query.request.span.ports[0]:
                        arrival += END_HANDICAP
                    heappush(heap, (arrival, arrival, ~port, port, ()))
                    if port in query.vacancy or port in query.barred:
                        break
                cost += costs[port]
                before, port = port, -1
                for entry in ahead[before]:
                    if entry not in done:
                        rest = table[entry]
                        total = cost + (rest if rest < radius else radius)
                        if total == estimate and port < 0:
                            port = entry
                        elif total < inf:
                            heappush(heap, (total, cost, entry, before, ()))
                for entry, headroom, trunks in back[before]:
                    if headroom >= needed and entry not in done:
                        rest, turned = table[entry], cost + reversal
                        if (total := turned + (rest if rest < radius else radius)) < inf:
                            heappush(heap, (total, turned, entry, before, trunks))
                if port < 0:
                    break
                if (heap and heap[0][0] <= estimate) or not (countdown := countdown - 1):
                    heappush(heap, (estimate, cost, port, before, ()))
                    break
            if (countdown := countdown - 1) <= 0:
                countdown = STEPS_BETWEEN_CHECKS
                query.poll()
                looking_back = looking_back or scout.look_back(goals, [done], [{step[1] for step in self.first_steps}])
                if estimate > most or next(looking_back, False):
                    break
        return self._outcome(None, done)

    def _impassable(self, goals: dict[int, float]) -> dict[int, Any]:
        """Tracks that cannot be run through count as done from the outset, which saves a test in the loop."""
        query = self._query
        done: dict[int, Any] = query.vacancy.copy()
        if query.barred:
            done.update(dict.fromkeys(query.barred))
        for port in goals:
            done.pop(port, None)
        return done

    def _outcome(self, walk: Walk | None, done: dict[int, Any]) -> Outcome:
        self.steps = len(done) - len(self._query.vacancy)
        if self._under and walk and ~walk.exit in self._under:
            exit_port, room, dropped = self._under[~walk.exit]
            walk = Walk(exit_port, [[], *walk.runs], [room, *walk.rooms], walk.entry, dropped=dropped)
        return Outcome(walk, self._scout.exact)


def _walk(entry: int, before: dict[int, int], rooms_before: dict[int, Ports]) -> Walk:
    run: list[int] = []
    runs, rooms, port = [run], [], entry
    while True:
        if port in rooms_before:
            rooms.append(rooms_before[port])
            run.reverse()
            runs.append(run := [])
        port = before[port]
        if port < 0:
            run.reverse()
            return Walk(~port, runs[::-1], rooms[::-1], entry)
        run.append(port)
