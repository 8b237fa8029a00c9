"""The answer to a request."""

from collections.abc import Callable
from functools import cached_property
from math import inf
from typing import Any, Literal, NamedTuple

from yardedit.model import TOLERANCE, End, Stretch
from yardedit.model.options import Lead
from yardedit.routing.search.network import end_of
from yardedit.routing.search.query import Poll, Query
from yardedit.routing.search.walk import Outcome, distance_of


class Placement(NamedTuple):
    """Where the mover stands, in the terms of a `Vehicle`."""

    track: str
    position: float
    length: float
    head: End


class Turnaround(NamedTuple):
    """A reversal."""

    node: str
    room: list[Stretch]
    """What the mover covers when it stops, from the node outwards."""


class Passage(NamedTuple):
    """An element of the paper's sequence: the mover goes into or out of a track by a node."""

    direction: Literal["in", "out"]
    track: str
    node: str


class Diagnosis(NamedTuple):
    """Why there is no route, with the ids of what is to blame."""

    reason: str
    tracks: tuple[str, ...] = ()
    vehicles: tuple[str, ...] = ()


class Route:
    """A walk, or the lack of one: then `distance` and `seconds` are infinite and the lists are empty.

    Most of it is worked out when it is first read, but describes the yard as it was at the time of the request.
    """

    def __init__(self, query: Query, outcome: Outcome, explain: Callable[[Query], Diagnosis]) -> None:
        self._query, self._explain = query, explain
        walk = self._walk = outcome.walk
        self.found = walk is not None
        self.exact = outcome.exact
        """False if the search hit its bound: the walk obeys the rules, but a cheaper one, or one at all, may exist."""
        self.from_base = outcome.from_base
        """True if it came from the router's route base, with no search."""
        self.distance = distance_of(walk, query) if walk else inf
        self.reversals = len(walk.rooms) if walk else 0
        self._legs: list[list[Stretch]] | None = None

    @property
    def legs(self) -> list[list[Stretch]]:
        """For each movement in one direction, the stretches that the leading end runs."""
        if self._legs is None:
            self._legs = self._lay_legs()
        return self._legs

    def _lay_legs(self) -> list[list[Stretch]]:
        walk, query = self._walk, self._query
        if walk is None:
            return []
        network, length = query.network, query.request.length
        whole, metres = network.whole, network.metres
        track, _, node_position = whole[walk.exit ^ 1]
        leading_end = min(query.position + length, node_position) if walk.exit & 1 else query.position
        legs = [leg := [Stretch(track, leading_end, node_position)]]
        for run, room in zip(walk.runs, walk.rooms):  # noqa: B905 (the last run has no room)
            for port in run:
                leg.append(whole[port])
            rest = length
            for port in room[:-1]:
                leg.append(whole[port])
                rest -= metres[port]
            leg.append(network.stretch(room[-1], rest))
            legs.append(leg := [])
        for port in walk.runs[-1]:
            leg.append(whole[port])
        leg.append(network.stretch(walk.entry, query.goals[walk.entry]))
        return legs

    def _ports(self) -> list[list[int]]:
        """For each stretch of each leg, the port that it runs away from."""
        walk = self._walk
        if walk is None:
            return []
        ports = [[*run, *ahead] for run, ahead in zip(walk.runs, (*walk.rooms, (walk.entry,)), strict=True)]
        ports[0].insert(0, walk.exit ^ 1)
        return ports

    @cached_property
    def marks(self) -> list[tuple[str, float]]:
        """The nodes that the leading end reaches, each with the metres run so far."""
        network, marks, run = self._query.network, [], 0.0
        for leg, ports in zip(self.legs, self._ports(), strict=True):
            for (_, start, stop), port in zip(leg, ports, strict=True):
                run += abs(stop - start)
                if abs(stop - network.whole[port].stop) <= TOLERANCE:
                    marks.append((network.node[port ^ 1], run))
        return marks

    @cached_property
    def stretch_seconds(self) -> list[list[float]]:
        """The running time of each stretch of each leg."""
        speed, track = self._query.request.speed, self._query.network.track
        return [
            [
                stretch.length * 3.6 / min(speed, track[port].speed_limit or speed)
                for stretch, port in zip(leg, ports, strict=True)
            ]
            for leg, ports in zip(self.legs, self._ports(), strict=True)
        ]

    @property
    def leg_seconds(self) -> list[float]:
        """The running time of each leg, without the stops between them."""
        return [sum(leg) for leg in self.stretch_seconds]

    @cached_property
    def seconds(self) -> float:
        return sum(self.leg_seconds) + self.reversals * self._query.request.reversal_time if self.found else inf

    @cached_property
    def origin(self) -> Placement:
        query, request = self._query, self._query.request
        return Placement(query.network.track[request.start].id, query.position, request.length, request.head)

    @cached_property
    def destination(self) -> Placement | None:
        if self._walk is None:
            return None
        entry, length, (track, _, stop) = self._walk.entry, self.origin.length, self.legs[-1][-1]
        head = end_of(entry ^ (self.arrives == "head"))
        return Placement(track, stop if entry & 1 else max(0.0, stop - length), length, head)

    @cached_property
    def leads(self) -> list[Lead]:
        """Which end of the mover leads on each leg."""
        if self._walk is None:
            return []
        first = self._query.head_leads_from(self._walk.exit)
        return ["head" if first != bool(leg % 2) else "tail" for leg in range(self.reversals + 1)]

    @property
    def arrives(self) -> Lead | None:
        return self.leads[-1] if self.found else None

    @cached_property
    def turnarounds(self) -> list[Turnaround]:
        node, rooms = self._query.network.node, self._walk.rooms if self._walk else ()
        return [Turnaround(node[room[0]], leg[-len(room) :]) for room, leg in zip(rooms, self.legs, strict=False)]

    @cached_property
    def walk(self) -> list[Passage]:
        """The paper's sequence Seq, from the start to the finish. It holds the way back out of each room too."""
        walk, network = self._walk, self._query.network
        if walk is None:
            return []
        ports = [walk.exit]
        for run, room in zip(walk.runs, (*walk.rooms, ()), strict=True):
            inwards = [end for port in room for end in (port, port ^ 1)][:-1]
            ports += [*(end for port in run for end in (port, port ^ 1)), *inwards, *reversed(inwards)]
        return [
            Passage("in" if index % 2 else "out", network.track[port].id, network.node[port])
            for index, port in enumerate([*ports, walk.entry])
        ]

    @property
    def reason(self) -> str:
        """Why there is no route, and the nearest remedy; empty where there is one."""
        return self.diagnosis.reason

    @cached_property
    def diagnosis(self) -> Diagnosis:
        return self.diagnose()

    def diagnose(self, cancelled: Poll = None) -> Diagnosis:
        """`diagnosis` takes some searches to work out. This does so in a way that can be cancelled."""
        if "diagnosis" not in vars(self):
            if self.found:
                self.diagnosis = Diagnosis("")
            elif not self.exact:
                self.diagnosis = Diagnosis("the search hit its bound before it found a route; there may be one")
            else:
                query = self._query.but()
                query.cancelled = cancelled
                self.diagnosis = self._explain(query)
        return self.diagnosis

    def to_json(self) -> dict[str, Any]:
        """The answer as the commands give it, ready for `json.dumps`."""
        answer: dict[str, Any] = {"found": self.found}
        if self.found:
            answer |= {
                "distance": tidy(self.distance),
                "reversals": self.reversals,
                "seconds": tidy(self.seconds, 1),
                "legs": [[[track, tidy(start), tidy(stop)] for track, start, stop in leg] for leg in self.legs],
                "marks": [[node, tidy(run)] for node, run in self.marks],
            }
        else:
            answer["reason"] = self.reason
        return answer if self.exact else answer | {"exact": False}

    def __getstate__(self) -> dict[str, Any]:
        """A route that is sent to another process takes its values along, and not the whole yard."""
        lazy = [name for name, member in vars(Route).items() if isinstance(member, cached_property)]
        state = {name: getattr(self, name) for name in (*lazy, "found", "exact", "from_base", "distance", "reversals")}
        return state | {"_legs": self.legs}

    def __repr__(self) -> str:
        return f"<Route: {tidy(self.distance)} m, reversals: {self.reversals}>" if self.found else "<Route: none>"


def tidy(value: float, decimals: int = 9) -> float:
    """Without the noise of binary fractions, and a whole number as an int.

    >>> tidy(0.1 + 0.2), tidy(314.0)
    (0.3, 314)
    """
    value = round(float(value), decimals)
    return int(value) if value.is_integer() else value
