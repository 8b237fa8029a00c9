"""A request set against the state of the yard: what is free, how the mover can leave, and where it may stop."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from math import inf
from typing import Any, Final

from yardedit.model import ENDS, TOLERANCE, Cancelled, Stretch
from yardedit.model.body import ascending
from yardedit.routing.search import departure
from yardedit.routing.search.course import Course
from yardedit.routing.search.departure import Departure, Neighbour
from yardedit.routing.search.fouling import closed_by_fouling
from yardedit.routing.search.links import Links
from yardedit.routing.search.network import Network, end_of
from yardedit.routing.search.request import Request, placed
from yardedit.routing.search.standing import CLOSED, NOTHING, Standing, Vacancy, tighten
from yardedit.routing.search.stopping import Stopping
from yardedit.routing.search.timing import Timing

Poll = Callable[[], bool] | None
"""Asked now and then during a search; True stops it with `Cancelled`."""

_NO_PORTS: Final[frozenset[int]] = frozenset()


class Query:
    """Rules 1, 2, 4, 5, 8, 9 and 10 and the clearance marks are settled here; a search sees only their outcome.

    A mover on one track that goes to one track needs no more than `exits` and `goals`. Such requests have to be
    quick, so `departures` and `ways` are empty for them.
    """

    __slots__ = (
        "barred", "by_gauge", "cancelled", "departures", "exits", "goals", "links", "network", "no_reversing",
        "obstacles", "position", "request", "reversal_cost", "standing", "timing", "vacancy", "ways",
    )  # fmt: skip

    def __init__(self, network: Network, standing: Standing, request: Request, cancelled: Poll = None) -> None:
        self.network, self.request, self.cancelled = network, request, cancelled
        self.standing = NOTHING if request.empty else standing
        stand, track = request.stand, network.track[request.start]
        room, label = (stand.length, stand.name) if stand else (track.length, track.name or track.id)
        self.position = placed(request.length, request.position, request.exit, room, label)
        self.by_gauge: Sequence[Query] = ()
        """Where the mover suits several gauges, the question for each. These are searched in place of this one."""
        self.links = (not request.waived and network.restrictions.sole) or self._choose_links()
        self.obstacles = self._obstacles() if self.standing.vacancy else request.left_free
        """What vehicles and `occupied` leave free once the mover is gone."""
        self.vacancy = self.obstacles.copy()
        self.departures: dict[int, Departure] = {}
        """By the port that each leaves by."""
        self.ways: Sequence[Course] = ()
        """The finish, in each direction that it may be entered in."""
        closing = request.clearance or request.closed or self.standing.locked or self.standing.across
        foul = self._close() if closing else {}
        if stand or request.span:
            self._set_out(foul)
        else:
            self.exits = self._exits()
            """The metres to each port that the mover may leave its start by."""
            if not request.reuse_tracks:
                for begin in (request.start, request.finish):
                    if begin is not None:
                        self.vacancy.setdefault(begin, network.metres[begin])
                        self.vacancy.setdefault(begin + 1, network.metres[begin])
        self.goals = self._goals() if request.span or request.clearance or request.overhang else self._plain_goals()
        """The metres run in from each port that the mover may enter its finish by."""
        self.barred = _NO_PORTS
        """Ports that may give room but not be run through, to force an alternative."""
        self.no_reversing = _NO_PORTS
        """Likewise, ports that no room may begin at."""
        self.reversal_cost = request.reversal_penalty
        self.timing: Timing | None = None
        """None where the cost of running is just its metres."""
        if request.objective == "time":
            self.reversal_cost += request.reversal_time * request.speed / 3.6
            if request.acceleration or request.speed > network.lowest_limit:
                self.timing = Timing(network, request)

    def but(self, standing: Standing | None = None, **changes: Any) -> "Query":
        """The same question with other values for some of the request's fields, or in another state of the yard."""
        return Query(self.network, standing or self.standing, replace(self.request, **changes), self.cancelled)

    def poll(self) -> None:
        if self.cancelled is not None and self.cancelled():
            raise Cancelled

    # What is free

    def _choose_links(self) -> Links:
        request, restrictions = self.request, self.network.restrictions
        gauge = request.gauge
        if gauge is None and restrictions.gauges and "gauge" not in request.waived:
            finish = () if request.span or request.finish is None else (request.finish,)
            own = restrictions.gauges_of(self.body().ports) or restrictions.gauges[:1]
            gauges = [each for each in own if each in restrictions.gauges_of(finish)] or own[:1]
            if len(gauges) == 1:
                gauge = gauges[0]
            else:
                self.by_gauge = [self.but(gauge=each) for each in gauges]
        return restrictions.links(gauge, request.length, one_way="one_way" not in request.waived)

    def _obstacles(self) -> Vacancy:
        vacancy = self.standing.vacancy_without(self.request.vehicle, self.network)
        tighten(vacancy, self.request.left_free)
        return vacancy

    def _close(self) -> Vacancy:
        """Closes what is fouled, stood across or locked. Gives what is left free towards fouled nodes."""
        request, network, vacancy = self.request, self.network, self.vacancy
        foul: Vacancy = {}
        if request.clearance:
            sought = [port for way in self.finish_ways() for port in way.ports] if request.overhang else ()
            closed, foul = closed_by_fouling(network, self.obstacles, sought)
            tighten(vacancy, foul | dict.fromkeys(closed, CLOSED))
        if self.standing.across:
            for node in self._crossers():
                vacancy.update(dict.fromkeys(network.ports_at[node], CLOSED))
        for locks in (self.standing.locked, request.closed):
            for begin in locks:
                vacancy[begin] = vacancy[begin + 1] = CLOSED
        return foul

    def _crossers(self) -> dict[str, str]:
        own = self.request.vehicle and self.request.vehicle.id
        return {node: other.label for node, other in self.standing.across.items() if other.id != own}

    def is_locked(self, begin: int) -> bool:
        return begin in self.request.closed or begin in self.standing.locked

    # Setting off

    def body(self) -> Course:
        """Where the mover stands, from its tail to its head."""
        request, low = self.request, self.position
        if request.stand:
            body = request.stand.part(low, low + request.length)
        else:
            covered = Stretch(self.network.track[request.start].id, low, low + request.length)
            body = Course(self.network, [request.start], [covered])
        return body if request.head == "end" else body.turned()

    def departure(self, exit_port: int) -> Departure:
        if self.departures:
            return self.departures[exit_port]
        head_leads = self.head_leads_from(exit_port)
        return departure.departure_of(self.body() if head_leads else self.body().turned(), head_leads)

    def head_leads_from(self, exit_port: int) -> bool:
        return self.departures[exit_port].head_leads if self.departures else end_of(exit_port) == self.request.head

    def may_lead(self, head: bool) -> bool:
        request = self.request
        return request.lead != ("tail" if head else "head") and (
            request.exit is None or (request.exit == request.head) == head
        )

    def _exits(self) -> dict[int, float]:
        request, begin = self.request, self.request.start
        low, high = self.position, self.position + request.length
        exits = {begin: low, begin + 1: max(0.0, self.network.metres[begin] - high)}
        if request.occupied_at_start or begin in self.standing.on_track:
            covered = Stretch(self.network.track[begin].id, low, high)
            for side, taken in enumerate(departure.sides_taken(self.network, covered, self._neighbours(begin))):
                if taken:
                    del exits[begin + side]
        if request.exit is not None:
            exits.pop(begin + (request.exit == "begin"), None)
        if request.lead is not None:
            exits.pop(begin + ((request.head == "end") != (request.lead == "head")), None)
        if self.links.shut:
            exits = {port: metres for port, metres in exits.items() if port ^ 1 not in self.links.shut}
        return {} if self.is_locked(begin) else exits

    def _neighbours(self, begin: int) -> list[Neighbour]:
        """What else stands on a track of the mover's."""
        request, track = self.request, self.network.track[begin].id
        found = [(start, stop, "an occupied stretch") for on, start, stop in request.occupied_at_start if on == begin]
        for other in self.standing.on_track.get(begin, ()):
            if request.vehicle is None or other.id != request.vehicle.id:
                found += [(start, stop, other.label) for on, start, stop in other.stretches if on == track]
        return found

    def _set_out(self, foul: Vacancy) -> None:
        request, network, body = self.request, self.network, self.body()
        for port, stretch in zip(body.ports, body.stretches, strict=True):
            if port in self.obstacles:
                departure.sides_taken(network, ascending(stretch), self._neighbours(port & ~1))
        departure.refuse_collision(body, self._crossers())
        ways = self.finish_ways()
        self.ways = [way for way, end in zip(ways, ENDS, strict=False) if request.entry in (None, end)]
        shut = [] if request.reuse_tracks or (ways and ways[0].has_junction) else ways
        home = (request.stand or Course.through(network, [request.start])) if request.confined else None
        movable = not any(self.is_locked(port & ~1) for port in body.ports)
        for head in (False, True) if request.head == "end" else (True, False):
            if movable and self.may_lead(head) and self.links.allow((facing := body if head else body.turned()).ports):
                if home:
                    found = departure.confined_to(
                        home if head == (request.head == "end") else home.turned(), facing, head
                    )
                else:
                    found = departure.departure_of(facing, head)
                found = departure.minding_links(departure.minding_finish(found, shut), self.links)
                neighbours = self._neighbours(facing.ports[-1] & ~1)
                found = departure.minding_obstacles(found, neighbours, self.obstacles, self.vacancy, foul)
                self.departures[found.exit] = found
        self.exits = {port: found.metres for port, found in self.departures.items() if found.free == found.meets == inf}
        if home and not request.reuse_tracks and not home.has_junction:
            shut = [*shut, home, home.turned()]
        for way in shut:
            tighten(self.vacancy, {way.ports[-1]: way.last_metres})

    # Finishing

    def finish_ways(self) -> list[Course]:
        """The finish from its begin, and from its end."""
        if self.request.finish is None:
            return []
        way = self.request.span or Course.through(self.network, [self.request.finish])
        return [way, way.turned()]

    @property
    def stopping(self) -> Stopping:
        return Stopping(self.network, self.links, self.request, self.obstacles, self.vacancy)

    @property
    def onto_road(self) -> bool:
        """Whether the finish may be joined on the way, so that how far the mover runs in depends on how it came."""
        return self.request.span is not None and self.request.span.has_junction

    @property
    def runs_on(self) -> bool:
        """Whether the mover runs at least its length beyond every node that it passes."""
        return not self.request.overhang and not self.onto_road

    def way_of(self, entry: int) -> Course | None:
        return next((way for way in self.ways if entry in way.ports), None)

    def _entries(self) -> Iterable[int]:
        finish, entry = self.request.finish, self.request.entry
        if finish is not None:
            return (finish, finish + 1) if entry is None else (finish + (entry == "end"),)
        tracks = enumerate(self.network.track)
        return (port for port, track in tracks if track.role == "destination" and entry in (None, end_of(port)))

    def _plain_goals(self) -> dict[int, float]:
        """What `_goals` comes to for one track with no marks and no overhang, in fewer calls."""
        length, stop, goals = self.request.length, self.request.stop, {}
        for port in self._entries():
            free = self.vacancy.get(port, self.network.metres[port])
            run_in = length if stop == "entry" else free if stop == "far" else stop
            if length - TOLERANCE <= run_in <= free + TOLERANCE:
                goals[port] = run_in
        return goals

    def _goals(self) -> dict[int, float]:
        stopping = self.stopping
        if self.request.span:
            joins = [(way, index) for way in self.ways for index in range(len(way.ports) if self.onto_road else 1)]
            found = {way.ports[index]: stopping.joining(way, index) for way, index in joins}
        else:
            found = {port: stopping.chosen(*stopping.range_in(port)) for port in self._entries()}
        return {port: run_in for port, run_in in found.items() if run_in is not None}
