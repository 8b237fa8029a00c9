"""Room for a reversal: the ways in which the mover can stand just beyond a node (rule 3, and rule 6 within it)."""

from collections.abc import Set
from itertools import count, pairwise
from math import inf
from typing import Final, NamedTuple

from yardedit.model import TOLERANCE
from yardedit.routing.search.departure import Departure
from yardedit.routing.search.effort import Effort
from yardedit.routing.search.query import Query
from yardedit.routing.search.timing import Slowing

_FREE_STEPS: Final = 200
"""A plain look for room may take so many steps even when the effort is used up."""


class Room(NamedTuple):
    """Or the beginning of one, up to the node of its last port."""

    metres: float
    ports: tuple[int, ...]
    """The ports that the mover enters, from the reversal's node outwards."""
    nodes: dict[str, float]
    """The nodes that it stands on when it stops, with their metres from the reversal's node."""
    slowing: Slowing = ()
    on_finish: float = 0
    """For how many tracks it keeps to a road that is the finish; infinite as long as it has not left it."""


class Rooms:
    """Looks for room only where it is asked to, and remembers what it has learnt, for one query."""

    def __init__(self, query: Query, watched: Set[str] = frozenset(), effort: Effort | None = None) -> None:
        self._query, self._watched = query, watched
        self._effort = effort or Effort(query)
        self._found: dict[int, list[Room]] = {}
        self._at_most: dict[int, float] = {}
        self._roads = [way.turned().ports for way in query.ways] if query.onto_road else []
        self._any_will_do = not watched and not query.timing and not self._roads
        self.exact = True

    def beyond(self, trunk: int) -> list[Room]:
        """The rooms that begin at this port, less those that are no cheaper and no clearer of the watched nodes."""
        if trunk in self._query.no_reversing:
            return []
        rooms = self._found.get(trunk)
        if rooms is None:
            rooms = self._found[trunk] = self._explore([self._first(trunk)])
        return rooms

    def under(self, departure: Departure, index: int) -> list[Room]:
        """Likewise, for a port of the mover's own body: they begin with the tracks that it is on."""
        query, drawn = self._query, departure.nodes_at[index]
        if departure.ports[index] in query.no_reversing or not departure.can_run(drawn):
            return []
        room, length = self._first(departure.ports[index]), query.request.length
        for port in departure.ports[index + 1 :]:
            if room.metres + query.network.metres[room.ports[-1]] >= length - TOLERANCE:
                break
            if port not in query.links.both_ways[room.ports[-1] ^ 1]:
                return []
            room = self._longer(room, port)
        last = room.ports[-1]
        if room.metres + query.network.metres[last] >= length - TOLERANCE:
            return [room._replace(metres=length)]
        if departure.exit not in query.exits:
            return []
        return self._explore([self._longer(room, port) for port in query.links.both_ways[last ^ 1]])

    def _first(self, trunk: int) -> Room:
        on_finish = inf if any(trunk in road for road in self._roads) else 0
        return Room(0.0, (trunk,), {self._query.network.node[trunk]: 0.0}, self._slowing((), -1, trunk, 0.0), on_finish)

    def _longer(self, room: Room, port: int) -> Room:
        network, last, on_finish = self._query.network, room.ports[-1], room.on_finish
        far = room.metres + network.metres[last]
        if on_finish == inf and not any((last, port) in pairwise(road) for road in self._roads):
            on_finish = len(room.ports)
        nodes = {**room.nodes, network.node[port]: far}
        return Room(far, (*room.ports, port), nodes, self._slowing(room.slowing, last ^ 1, port, far), on_finish)

    def _slowing(self, slowing: Slowing, leaving: int, port: int, out: float) -> Slowing:
        if (timing := self._query.timing) is None:
            return ()
        network = self._query.network
        limit = min(network.limit[port], network.turn_limit.get((leaving, port), inf))
        return (*slowing, (out, limit)) if limit < (slowing[-1][1] if slowing else timing.speed) else slowing

    def _explore(self, beginnings: list[Room]) -> list[Room]:
        """Depth first. A bare port among what is to do is the way back out of its track."""
        query, at_most = self._query, self._at_most
        network, vacancy, length = query.network, query.vacancy, query.request.length
        headroom, needed = query.links.headroom, length - TOLERANCE
        rooms: list[Room] = []
        todo: list[Room | int] = list(beginnings)
        for step in count(0 if self._watched else -_FREE_STEPS):
            if not todo:
                return rooms
            if step >= 0:
                self._effort.spend(1 + len(rooms))
                if self._effort.used_up:
                    break
            room = todo.pop()
            port = room if isinstance(room, int) else room.ports[-1]
            metres, onward = network.metres[port], query.links.both_ways[port ^ 1]
            if isinstance(room, int):
                at_most[port] = metres + max([at_most.get(beyond, headroom[beyond]) for beyond in onward] or [0.0])
                continue
            run, nodes = room.metres, room.nodes
            if port in vacancy:
                at_most[port] = vacancy[port]
            if run + at_most.get(port, headroom[port]) < needed:
                continue
            if rooms and any(self._outdoes(other, room) for other in rooms):
                continue
            far_node, far = network.node[port ^ 1], run + metres
            if far_node in nodes and far <= length + TOLERANCE and far - nodes[far_node] < needed:
                continue
            if far < needed:
                todo.append(port)
                todo += [self._longer(room, beyond) for beyond in onward]
                continue
            room = room._replace(metres=run + (length - run))
            rooms = [*(other for other in rooms if not self._outdoes(room, other)), room]
            if self._any_will_do:
                return rooms
        self.exact = False
        return rooms

    def _outdoes(self, room: Room, other: Room) -> bool:
        """A node or a limit farther out is reached later on the way in, and cleared sooner on the way back."""
        nodes = other.nodes
        return (
            room.on_finish >= other.on_finish
            and all(any(at <= out and lower <= limit for at, lower in other.slowing) for out, limit in room.slowing)
            and all(node in nodes and nodes[node] <= out for node, out in room.nodes.items() if node in self._watched)
        )
