"""Room for a reversal: the ways in which the mover can stand just beyond a node (rule 3, and rule 6 within it)."""

from collections.abc import Set
from itertools import count
from typing import Final, NamedTuple

from yardedit.model import TOLERANCE
from yardedit.routing.search.effort import Effort
from yardedit.routing.search.query import Query

_FREE_STEPS: Final = 200
"""A plain look for room may take so many steps even when the effort is used up."""


class Room(NamedTuple):
    cost: float
    ports: tuple[int, ...]
    """The ports that the mover enters, from the reversal's node outwards."""
    nodes: dict[str, float]
    """The nodes that it stands on when it stops, with their metres from the reversal's node."""


class Rooms:
    """Looks for room only where it is asked to, and remembers what it has learnt, for one query."""

    def __init__(self, query: Query, watched: Set[str] = frozenset(), effort: Effort | None = None) -> None:
        self._query, self._watched = query, watched
        self._effort = effort or Effort(query)
        self._found: dict[int, list[Room]] = {}
        self._at_most: dict[int, float] = {}
        self.exact = True

    def beyond(self, trunk: int) -> list[Room]:
        """The rooms that begin at this port, less those that are no cheaper and no clearer of the watched nodes."""
        if trunk in self._query.no_reversing:
            return []
        rooms = self._found.get(trunk)
        if rooms is None:
            rooms = self._found[trunk] = self._explore(trunk)
        return rooms

    def _explore(self, trunk: int) -> list[Room]:
        """Depth first. An entry with no ports is the way back out of the track at `port`."""
        query, at_most = self._query, self._at_most
        network, vacancy, paces, length = query.network, query.vacancy, query.paces, query.request.length
        headroom, needed = network.headroom, length - TOLERANCE
        rooms: list[Room] = []
        todo: list[tuple[int, float, float, tuple[int, ...], dict[str, float]]]
        todo = [(trunk, 0.0, 0.0, (trunk,), {network.node[trunk]: 0.0})]
        for step in count(0 if self._watched else -_FREE_STEPS):
            if not todo:
                return rooms
            if step >= 0:
                self._effort.spend(1 + len(rooms))
                if self._effort.used_up:
                    break
            port, run, cost, ports, nodes = todo.pop()
            metres, onward = network.metres[port], network.onward[port ^ 1]
            if not ports:
                at_most[port] = metres + max([at_most.get(beyond, headroom[beyond]) for beyond in onward] or [0.0])
                continue
            if port in vacancy:
                at_most[port] = vacancy[port]
            if run + at_most.get(port, headroom[port]) < needed:
                continue
            if rooms and self._outdone(rooms, cost + length - run, nodes):
                continue
            far_node, far = network.node[port ^ 1], run + metres
            if far_node in nodes and far <= length + TOLERANCE and far - nodes[far_node] < needed:
                continue
            if far < needed:
                todo.append((port, 0.0, 0.0, (), nodes))
                cost, nodes = cost + metres * paces[port], {**nodes, far_node: far}
                todo += [(beyond, far, cost, (*ports, beyond), nodes) for beyond in onward]
                continue
            room = Room(cost + (length - run) * paces[port], ports, nodes)
            if not self._outdone(rooms, room.cost, nodes):
                rooms = [other for other in rooms if not self._outdone([room], other.cost, other.nodes)] + [room]
                if not self._watched and paces is network.even_pace:
                    return rooms
        self.exact = False
        return rooms

    def _outdone(self, rooms: list[Room], cost: float, nodes: dict[str, float]) -> bool:
        """A node farther out is reached later on the way in, and cleared sooner on the way back."""
        return any(
            room.cost <= cost + 1e-9
            and all(node in nodes and nodes[node] <= out for node, out in room.nodes.items() if node in self._watched)
            for room in rooms
        )
