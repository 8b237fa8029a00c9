"""A request set against the state of the yard: what is free, how the mover can leave, and where it may stop."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from math import inf
from typing import Any

from yardedit.model import TOLERANCE, Cancelled, RequestError
from yardedit.model.text import metres, number
from yardedit.routing.search.network import Network, end_of
from yardedit.routing.search.request import Request
from yardedit.routing.search.standing import CLOSED, NOTHING, Standing, Vacancy, obstruct

Poll = Callable[[], bool] | None
"""Asked now and then during a search; True stops it with `Cancelled`."""


class Query:
    """Rules 1, 2, 4 and 5 and the clearance marks are settled here, so that a search sees only their outcome."""

    __slots__ = (
        "barred", "cancelled", "exits", "goals", "network", "no_reversing", "paces", "position", "request",
        "reversal_cost", "standing", "vacancy",
    )  # fmt: skip

    def __init__(self, network: Network, standing: Standing, request: Request, cancelled: Poll = None) -> None:
        self.network, self.request, self.cancelled = network, request, cancelled
        self.standing = NOTHING if request.empty else standing
        self.position = self._position()
        self.vacancy = self._vacancy()
        self.exits = self._exits()
        """The metres to each port that the mover may leave its start by."""
        self.goals = self._goals()
        """The metres run in from each port that the mover may enter its finish by."""
        self.barred: frozenset[int] = frozenset()
        """Ports that may give room but not be run through, to force an alternative."""
        self.no_reversing: frozenset[int] = frozenset()
        """Likewise, ports that no room may begin at."""
        # Time is costed in metres at full speed, so that a bound on distance is a bound on time too.
        self.paces, self.reversal_cost = network.even_pace, request.reversal_penalty
        if request.objective == "time":
            self.paces = network.paces(request.speed)
            self.reversal_cost += request.reversal_time * request.speed / 3.6

    def but(self, standing: Standing | None = None, **changes: Any) -> "Query":
        """The same question with other values for some of the request's fields, or in another state of the yard."""
        return Query(self.network, standing or self.standing, replace(self.request, **changes), self.cancelled)

    def poll(self) -> None:
        if self.cancelled is not None and self.cancelled():
            raise Cancelled

    def head_leads_from(self, exit_port: int) -> bool:
        return end_of(exit_port) == self.request.head

    def _position(self) -> float:
        request = self.request
        length = self.network.metres[request.start]
        spare = length - request.length
        position = request.position
        if position is None:
            position = max(0.0, spare / 2 if request.exit is None else spare if request.exit == "end" else 0.0)
        if position - spare > TOLERANCE:
            where = f" from {metres(position, 6)} on" if position else ""
            raise RequestError(
                f"a mover of {metres(request.length, 6)}{where} overhangs {self.network.track[request.start].label}, "
                f"which is {metres(length, 6)} long"
            )
        return position

    def obstacles(self) -> Vacancy:
        """What vehicles and `occupied` leave free once the mover is gone."""
        request, standing = self.request, self.standing
        if not standing.vacancy:
            return request.left_free.copy()
        vacancy = standing.vacancy.copy()
        if request.vehicle and request.vehicle.id in standing.vehicles:
            del vacancy[request.start], vacancy[request.start + 1]
            others = (other for other in standing.on_track[request.start] if other.id != request.vehicle.id)
            obstruct(vacancy, self.network, (part for other in others for part in other.stretches))
        for port, free in request.left_free.items():
            if free < vacancy.get(port, inf):
                vacancy[port] = free
        return vacancy

    def _vacancy(self) -> Vacancy:
        request = self.request
        vacancy = self.obstacles()
        if request.clearance:
            self._close_fouled_nodes(vacancy)
        for locks in (self.standing.locked, request.closed):
            for begin in locks:
                vacancy[begin] = vacancy[begin + 1] = CLOSED
        if not request.reuse_tracks:
            for track in (request.start, request.finish):
                if track is not None and track not in vacancy:
                    vacancy[track] = vacancy[track + 1] = self.network.metres[track]
        return vacancy

    def _close_fouled_nodes(self, vacancy: Vacancy) -> None:
        """Nothing passes a fouled node, and its other legs are closed from the node up to their own marks."""
        network = self.network
        fouled = {
            leg
            for port, free in vacancy.items()
            for leg, depth in network.fouling.get(port, {}).items()
            if free < depth - TOLERANCE
        }
        for leg in fouled:
            for port in network.ports_at[network.node[leg]]:
                mark = 0.0 if port == leg else network.track[port].clearance(end_of(port))
                vacancy[port] = CLOSED
                vacancy[port ^ 1] = min(vacancy.get(port ^ 1, inf), max(0.0, network.metres[port] - mark))

    def is_locked(self, begin: int) -> bool:
        return begin in self.request.closed or begin in self.standing.locked

    def _exits(self) -> dict[int, float]:
        request, begin = self.request, self.request.start
        low, high = self.position, self.position + request.length
        exits = {begin: low, begin + 1: max(0.0, self.network.metres[begin] - high)}
        for start, stop, label in self._neighbours():
            behind, ahead = stop <= low + TOLERANCE, start >= high - TOLERANCE
            if not behind and not ahead:
                raise RequestError(
                    f"the mover, from {number(low)} to {metres(high)} on {self.network.track[begin].label}, "
                    f"overlaps {label}, from {number(start)} to {metres(stop)}"
                )
            if behind:
                exits.pop(begin, None)
            if ahead:
                exits.pop(begin + 1, None)
        if request.exit is not None:
            exits.pop(begin + (request.exit == "begin"), None)
        return {} if self.is_locked(begin) else exits

    def _neighbours(self) -> list[tuple[float, float, str]]:
        """What else stands on the start track."""
        request = self.request
        found = [(start, stop, "an occupied stretch") for start, stop in request.occupied_at_start]
        for other in self.standing.on_track.get(request.start, ()):
            if request.vehicle is None or other.id != request.vehicle.id:
                found.append((other.position, other.position + other.length, other.label))
        return found

    def _goals(self) -> dict[int, float]:
        request, network = self.request, self.network
        ports: Iterable[int]
        if request.finish is None:
            ports = (port for port, track in enumerate(network.track) if track.role == "destination")
        else:
            ports = (request.finish, request.finish + 1)
        goals = {}
        for port in ports:
            if request.entry is None or request.entry == end_of(port):
                least, most = self.stopping_range(port)
                run_in = least if request.stop == "entry" else most if request.stop == "far" else request.stop
                if least - TOLERANCE <= run_in <= most + TOLERANCE:
                    goals[port] = run_in
        return goals

    def stopping_range(self, port: int) -> tuple[float, float]:
        """The least and the most metres that the mover may run in from this port to stay."""
        network = self.network
        least, most = self.request.length, self.vacancy.get(port, network.metres[port])
        if self.request.clearance:
            return least + network.clearance(port), min(most, network.metres[port] - network.clearance(port ^ 1))
        return least, most
