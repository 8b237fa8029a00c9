"""The answer to a request."""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import Any, Literal, NamedTuple

from yardedit.model import TOLERANCE, End, Port, Stretch, Vehicle
from yardedit.model.body import Body, Path
from yardedit.model.options import Lead
from yardedit.model.phrases import Shortfall, parts_of
from yardedit.routing.room_choice import with_best_rooms
from yardedit.routing.search.course import Course
from yardedit.routing.search.network import end_of
from yardedit.routing.search.query import Poll, Query
from yardedit.routing.search.running import Profile
from yardedit.routing.search.walk import Outcome, Walk, distance_of, ending, grounds_of, profiles_of, run_in_of


class Placement(NamedTuple):
    """Where the mover stands, in the terms of a `Vehicle`: the stretch under its head, but its whole length."""

    track: str
    position: float
    length: float
    head: End


class Turnaround(NamedTuple):
    """A reversal."""

    node: str
    room: list[Stretch]
    """What the mover covers when it stops, from the node outwards."""


class Ground(NamedTuple):
    """What the mover covers during a leg: from its trailing end as it sets off, to its leading end as it stops."""

    stretches: list[Stretch]
    entries: list[Port]
    """For each stretch, the track end behind it."""


class Overhang(NamedTuple):
    """What of the mover is not on its finish, and what it blocks there."""

    metres: float = 0.0
    nodes: tuple[str, ...] = ()
    tracks: tuple[str, ...] = ()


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
        walk = self._as_found = outcome.walk
        self.found = walk is not None
        self.exact = outcome.exact
        """False if the search hit its bound: the walk obeys the rules, but a cheaper one, or one at all, may exist."""
        self.from_base = outcome.from_base
        """True if it came from the router's route base, with no search."""
        self.distance = distance_of(walk, query) if walk else inf
        self.reversals = len(walk.rooms) if walk else 0
        self._settled: Walk | None = None
        self._legs: list[list[Stretch]] | None = None

    @property
    def _walk(self) -> Walk | None:
        """Like `legs`, this is read for most routes, and `cached_property` would take a twentieth of their time."""
        if self._settled is None and self._as_found:
            self._settled = with_best_rooms(self._as_found, self._query)
        return self._settled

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
        run_in = run_in_of(walk, query)
        legs = [leg := [whole[walk.exit ^ 1]]]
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
        last = walk.entry
        if query.request.span:
            *passed, last = ending(last, run_in, query)
            leg += [whole[port] for port in passed]
            run_in -= sum(metres[port] for port in passed)
        leg.append(network.stretch(last, run_in))
        first = legs[0]
        if query.departures:
            departure = query.departures[walk.exit]
            first[:1] = [whole[port] for port in departure.ports[: len(departure.ports) - walk.dropped]]
            del first[: len(departure.body.ports) - 1]
            edge = departure.body.stretches[-1].stop
            first[0] = Stretch(first[0].track, edge, first[0].stop if self.distance else edge)
        else:
            track, _, stop = first[0]
            first[0] = Stretch(track, min(query.position + length, stop) if walk.exit & 1 else query.position, stop)
        return legs

    def _ports(self) -> list[list[int]]:
        """For each stretch of each leg, the port that it runs away from."""
        walk, query = self._walk, self._query
        if walk is None:
            return []
        last = ending(walk.entry, run_in_of(walk, query), query)
        ports = [[*run, *ahead] for run, ahead in zip(walk.runs, (*walk.rooms, last), strict=True)]
        if query.departures:
            departure = query.departures[walk.exit]
            ports[0][:0] = departure.ports[: len(departure.ports) - walk.dropped]
            del ports[0][: len(departure.body.ports) - 1]
        else:
            ports[0].insert(0, walk.exit ^ 1)
        return ports

    def _courses(self) -> list[Course]:
        """The ground of each leg."""
        walk, network = self._walk, self._query.network
        if walk is None:
            return []
        courses, trailing = [], self._query.departure(walk.exit).body.stretches[0].start
        for (ports, _, _), leg in zip(grounds_of(walk, self._query), self.legs, strict=True):
            stretches = [network.whole[port] for port in ports]
            stretches[0] = stretches[0]._replace(start=trailing)
            trailing = leg[-1].stop
            stretches[-1] = stretches[-1]._replace(stop=trailing)
            courses.append(Course(network, ports, stretches))
        return courses

    @cached_property
    def grounds(self) -> list[Ground]:
        port = self._query.network.port
        return [Ground(list(course.stretches), list(map(port, course.ports))) for course in self._courses()]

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
    def profiles(self) -> list[Profile]:
        """For each leg, how its metres and its seconds go together."""
        return profiles_of(self._walk, self._query) if self._walk else []

    @cached_property
    def stretch_seconds(self) -> list[list[float]]:
        """The running time of each stretch of each leg."""
        return [
            [after - before for before, after in pairwise(map(profile.seconds_at, Path(leg).reached))]
            for leg, profile in zip(self.legs, self.profiles, strict=True)
        ]

    @property
    def leg_seconds(self) -> list[float]:
        """The running time of each leg, without the stops between them."""
        return [profile.seconds for profile in self.profiles]

    @cached_property
    def seconds(self) -> float:
        if not self.found:
            return inf
        request = self._query.request
        steady = not request.acceleration and request.speed <= self._query.network.lowest_limit
        running = self.distance * 3.6 / request.speed if steady else sum(self.leg_seconds)
        return running + self.reversals * request.reversal_time

    @cached_property
    def mover(self) -> Vehicle | None:
        """The vehicle of the yard that the request named, if any."""
        return self._query.request.vehicle

    @cached_property
    def origin_body(self) -> Body:
        """Where the mover stands before it sets off, from its tail to its head."""
        vehicle = self._query.request.vehicle
        return vehicle.body if vehicle else tuple(self._query.body().stretches)

    @cached_property
    def origin(self) -> Placement:
        query, request = self._query, self._query.request
        if request.stand:
            return _placement(query.body(), request.length)
        return Placement(query.network.track[request.start].id, query.position, request.length, request.head)

    def _at_rest(self) -> Course:
        """The mover at the finish, from its tail to its head."""
        walk, query, length = self._walk, self._query, self._query.request.length
        assert walk is not None
        if walk.dropped and not self.distance:
            return query.body()
        last, port = self.legs[-1][-1], self._ports()[-1][-1]
        if last.length >= length - TOLERANCE:
            back = min(last.stop + length, last.start) if port & 1 else max(last.stop - length, last.start)
            body = Course(query.network, [port ^ 1], [Stretch(last.track, last.stop, back)])
        else:
            body = self._courses()[-1].turned().part(0.0, length)
        return body.turned() if self.arrives == "head" else body

    @cached_property
    def body(self) -> Body:
        """Where the mover ends, from its tail to its head."""
        return tuple(self._at_rest().stretches) if self.found else ()

    @cached_property
    def destination(self) -> Placement | None:
        return _placement(self._at_rest(), self._query.request.length) if self.found else None

    @cached_property
    def overhang(self) -> Overhang:
        walk, query = self._walk, self._query
        if walk is None or not query.request.overhang:
            return Overhang()
        body = self._at_rest().turned() if self.arrives == "head" else self._at_rest()
        back = next(way for way in query.finish_ways() if walk.entry ^ 1 in way.ports)
        inside = back.common_metres(body)
        if inside >= body.length - TOLERANCE:
            return Overhang()
        first = body.index_at(inside)
        nodes = [node for node, at in zip(body.nodes, body.nodes_at[1:], strict=True) if at >= inside - TOLERANCE]
        tracks = dict.fromkeys(stretch.track for stretch in body.stretches[first:])
        return Overhang(body.length - inside, tuple(nodes), tuple(tracks))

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
        walk, query = self._walk, self._query
        if walk is None:
            return []
        turnarounds = []
        for room, leg in zip(walk.rooms, self.legs, strict=False):
            whole = [query.network.whole[port] for port in room]
            turnarounds.append(
                Turnaround(query.network.node[room[0]], [*whole[:-1], whole[-1]._replace(stop=leg[-1].stop)])
            )
        return turnarounds

    @cached_property
    def walk(self) -> list[Passage]:
        """The paper's sequence Seq, from the start to the finish. It holds the way back out of each room too."""
        walk, network = self._walk, self._query.network
        if walk is None:
            return []
        passages: list[tuple[Literal["in", "out"], int]] = []
        for index, ports in enumerate(self._ports()):
            if index:
                room = walk.rooms[index - 1]
                passages.append(("out", room[-1]))
                for port in reversed(room[:-1]):
                    passages += [("in", port ^ 1), ("out", port)]
            for place, port in enumerate(ports):
                if index or place:
                    passages.append(("in", port))
                if place < len(ports) - 1:
                    passages.append(("out", port ^ 1))
        return [Passage(direction, network.track[port].id, network.node[port]) for direction, port in passages]

    @property
    def reason(self) -> str:
        """Why there is no route, and the nearest remedy; empty where there is one."""
        return self.diagnosis.reason

    @property
    def short_ends(self) -> dict[str, int]:
        """The open ends that the reason asks to lengthen: the metres for each, by its node."""
        return {part.node: part.metres for part in parts_of(self.reason) if isinstance(part, Shortfall)}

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
                "body": [[track, tidy(start), tidy(stop)] for track, start, stop in self.body],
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


def _placement(body: Course, length: float) -> Placement:
    track, start, stop = body.stretches[-1]
    return Placement(track, min(start, stop), length, end_of(body.ports[-1] ^ 1))


def tidy(value: float, decimals: int = 9) -> float:
    """Without the noise of binary fractions, and a whole number as an int.

    >>> tidy(0.1 + 0.2), tidy(314.0)
    (0.3, 314)
    """
    value = round(float(value), decimals)
    return int(value) if value.is_integer() else value
