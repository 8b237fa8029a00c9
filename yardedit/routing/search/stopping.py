"""Where on its finish the mover stops: rule 4, `stop`, `overhang` and the clearance marks."""

from collections.abc import Sequence

from yardedit.model import TOLERANCE
from yardedit.routing.search.course import Course
from yardedit.routing.search.departure import Departure, place_on
from yardedit.routing.search.links import Links
from yardedit.routing.search.network import Network
from yardedit.routing.search.request import Request
from yardedit.routing.search.standing import CLOSED, Vacancy

Range = tuple[float, float, float]
"""Places of the leading end, from the finish's entry: the first allowed, the first with all of it in, and the last."""


class Stopping:
    __slots__ = ("_links", "_network", "_obstacles", "_request", "_vacancy")

    def __init__(self, network: Network, links: Links, request: Request, obstacles: Vacancy, vacancy: Vacancy) -> None:
        self._links = links
        self._network, self._request, self._obstacles, self._vacancy = network, request, obstacles, vacancy

    def chosen(self, least: float, inside: float, most: float) -> float | None:
        stop = self._request.stop
        if stop == "entry":
            stop = min(inside, most) if self._request.overhang else inside
        elif stop == "far":
            stop = most
        return stop if least - TOLERANCE <= stop <= most + TOLERANCE else None

    def range_in(self, port: int) -> Range:
        """On one whole track."""
        metres = self._network.metres[port]
        free = self._vacancy.get(port, metres)
        far_mark = metres - self._mark(port ^ 1)
        return self._range(0.0, self._mark(port), free, far_mark, self._obstacles.get(port) == free)

    def range_on(self, way: Course, index: int, behind: int = 0) -> Range:
        """For a mover at the node of the way's port with this index, whose body is on so many of its tracks."""
        if self._vacancy.get(way.ports[index]) == CLOSED:
            return 0.0, 0.0, CLOSED
        return self._along(way, index - behind, way.nodes_at[index], *self.free_from(way, index))

    def joining(self, way: Course, index: int, room: Sequence[int] = ()) -> float | None:
        """The metres to run in from that node. `room` is where the mover stands, if it has just reversed there."""
        stop = self.chosen(*self.range_on(way, index, _shared(way.ports[:index], [port ^ 1 for port in room[::-1]])))
        return None if stop is None else max(0.0, stop - way.nodes_at[index])

    def running_on(self, way: Course, departure: Departure, confined: bool) -> tuple[int, float] | None:
        """To finish with no more than setting off: the index of a port of the departure, and the metres in from it."""
        index = len(departure.ports if confined else departure.body.ports) - 1
        at = place_on(way, departure, index, departure.bound)
        if at is None or (confined and (at > TOLERANCE or way.nodes_at[0] >= -TOLERANCE)):
            return None
        own = way.ports.index(departure.ports[index])
        free, obstructed = self.free_from(way, own + len(departure.ports) - index, came_along=True)
        if (ahead := at - departure.bound + departure.free) <= free + TOLERANCE:
            free, obstructed = min(ahead, free), departure.obstructed
        since = own - _shared(way.ports[:own], departure.ports[:index])
        stop = self.chosen(*self._along(way, since, at, free, obstructed))
        return None if stop is None else (index, max(stop, at) - way.nodes_at[own])

    def free_from(self, way: Course, index: int, *, came_along: bool = False) -> tuple[float, bool]:
        """How far along the way it is free, and whether something stands there."""
        for place in range(index, len(way.ports)):
            port, node_at = way.ports[place], way.nodes_at[place]
            if (came_along or place > index) and port not in self._links.onward[way.ports[place - 1] ^ 1]:
                return node_at, False
            if port in self._vacancy:
                free = node_at + max(0.0, self._vacancy[port])
                standing = self._obstacles.get(port) == self._vacancy[port]
                return min(free, way.length), standing and free <= way.length + TOLERANCE
        return way.length, False

    def _along(self, way: Course, since: int, at: float, free: float, obstructed: bool) -> Range:
        """The leading end is `at`, and the mover has come along the way from the port with the index `since`."""
        near_mark = max(0.0, way.nodes_at[since] + self._mark(way.ports[since]))
        last = way.ports[-1]
        far_mark = way.nodes_at[-1] + self._network.metres[last] - self._mark(last ^ 1)
        return self._range(max(0.0, at), near_mark, free, far_mark, obstructed)

    def _range(self, at: float, near_mark: float, free: float, far_mark: float, obstructed: bool) -> Range:
        inside = max(at, near_mark + self._request.length)
        if not self._request.overhang:
            return inside, inside, min(free, far_mark)
        # What stands beyond a mark fouls it already, so the mover may go up to it.
        return at, inside, free if obstructed else min(free, max(at, far_mark))

    def _mark(self, port: int) -> float:
        return self._network.clearance(port) if self._request.clearance else 0.0


def _shared(one: Sequence[int], other: Sequence[int]) -> int:
    """For how many ports the two end alike."""
    count = 0
    while count < min(len(one), len(other)) and one[-1 - count] == other[-1 - count]:
        count += 1
    return count
