"""What the quick search and the label search both ask about a query: is there room, and is the finish shut in?"""

from collections.abc import Container, Iterable, Iterator, Sequence
from copy import copy
from math import inf, nextafter
from typing import Final

from yardedit.routing.search.delays import Delays, SlowRoom
from yardedit.routing.search.links import Ports
from yardedit.routing.search.move_graph import Moves, Reversal, reversal_terms
from yardedit.routing.search.query import Query
from yardedit.routing.search.reversal_room import Rooms
from yardedit.routing.search.walk import is_free_room

STEPS_BETWEEN_CHECKS: Final = 72
_LOOKS_BETWEEN_CHECKS: Final = 50, 300
"""Without and with `arrive`, where a search in vain is dearer and more common."""
_MOST_ROOM_TRACKS: Final = 60


class Scout:
    __slots__ = ("_most_room", "_moves", "_query", "_quickest", "_room_at", "_rooms", "needed", "reversal")

    def __init__(self, moves: Moves, query: Query) -> None:
        request = query.request
        self._moves, self._query = moves, query
        self._rooms: Rooms | None = None
        self._room_at: dict[int, Ports] = {}
        self._quickest: dict[int, list[SlowRoom]] = {}
        self._most_room: dict[int, float] = {}
        self.reversal, self.needed = reversal_terms(
            request.length, query.reversal_cost if request.most_reversals else inf
        )

    @property
    def rooms(self) -> Rooms:
        self._rooms = self._rooms or Rooms(self._query)
        return self._rooms

    @property
    def exact(self) -> bool:
        return self._rooms is None or self._rooms.exact

    def any_room(self, trunks: Ports) -> Ports:
        """The usual room nearly always serves; only where it is blocked is there a search."""
        vacancy, needed = self._query.vacancy, self.needed
        for trunk in trunks:
            if trunk in self._query.no_reversing:
                continue
            if trunk in vacancy:
                if vacancy[trunk] >= needed:
                    return (trunk,)
                continue
            room = self._moves.usual_room(trunk, needed)
            if room and vacancy.keys().isdisjoint(room):
                return room
            if trunk not in self._room_at:
                self._room_at[trunk] = self._other_room(trunk)
            if room := self._room_at[trunk]:
                return room
        return ()

    def quickest_rooms(self, trunk: int, delays: Delays) -> list[SlowRoom]:
        """Those that no other beats, whatever the mover's drag. Those of the empty yard serve if all are free."""
        query, length = self._query, self._query.request.length
        if trunk not in self._quickest:
            known = delays.rooms_of(query.links, length)
            if trunk not in known and not query.onto_road:
                bare = copy(query)
                bare.vacancy, bare.no_reversing = {}, frozenset()
                found = (search := Rooms(bare)).beyond(trunk)
                known[trunk] = [delays.in_room(room.ports, length) for room in found if search.exact]
            rooms = [] if query.onto_road or trunk in query.no_reversing else known[trunk]
            if not rooms or not all(is_free_room(room.ports, query) for room in rooms):
                rooms = [delays.in_room(room.ports, length) for room in self.rooms.beyond(trunk)]
            self._quickest[trunk] = rooms
        return self._quickest[trunk]

    def _other_room(self, trunk: int) -> Ports:
        """Bare metres settle it, unless the way that has enough of them comes back to a node."""
        way: list[int] = []
        if self._room_from(trunk, self.needed, way) < self.needed:
            return ()
        node = self._query.network.node
        if len(way) <= _MOST_ROOM_TRACKS and len({node[trunk], *[node[port ^ 1] for port in way]}) > len(way):
            return tuple(way)
        return next((room.ports for room in self.rooms.beyond(trunk)), ())

    def _room_from(self, port: int, needed: float, way: list[int]) -> float:
        """The free metres in from a port. Where they are enough, or too many tracks to tell, `way` keeps those."""
        query = self._query
        way.append(port)
        if (free := query.vacancy.get(port)) is None:
            free = query.network.metres[port]
            if len(way) > _MOST_ROOM_TRACKS:
                return inf
            if free < needed:
                most, rest, headroom = 0.0, needed - free, query.links.headroom
                for beyond in query.links.both_ways[port ^ 1]:
                    further = self._most_room.get(beyond, headroom[beyond])
                    if further >= rest and (further := self._room_from(beyond, rest, way)) >= rest:
                        return inf
                    if further > most:
                        most = further
                free = self._most_room[port] = min(free + most, nextafter(needed, 0.0))
        if free < needed:
            way.pop()
        return free

    def look_back(
        self, goals: Iterable[int], done: Sequence[Container[int]], first: Sequence[Container[int]]
    ) -> Iterator[bool]:
        """Spreads out from the finish, a little at a time, and yields True if it never meets the search.

        Where wagons shut the finish in, this spares a search of all the rest of the yard. `done` and `first` are the
        ports that the search has been to and begins at. With two of each, the second are with the wrong end leading.
        """
        ahead, back, flip = self._moves.mirror.ahead, self._moves.mirror.back, len(done) - 1
        seen = [set(self._query.vacancy) for _ in done]
        reversals: list[list[Reversal]] = [[] for _ in done]
        layer, ports, countdown = 0, list(goals), _LOOKS_BETWEEN_CHECKS[flip]
        seen[0].update(ports)
        while ports:
            known, waiting, reached, starts = seen[layer], reversals[layer ^ flip], done[layer], first[layer]
            for port in ports:
                if port in reached or port in starts:
                    return
                if not (countdown := countdown - 1):
                    countdown = _LOOKS_BETWEEN_CHECKS[flip]
                    yield False
                port ^= 1
                for other in ahead[port]:
                    if (before := other ^ 1) not in known:
                        known.add(before)
                        ports.append(before)
                waiting += back[port]
            layer, ports = self._by_reversing(reversals, seen)
        yield True

    def _by_reversing(self, reversals: list[list[Reversal]], seen: list[set[int]]) -> tuple[int, list[int]]:
        """Looking for room is dear, so a reversal is tried only when there is no other way on."""
        for layer, waiting in enumerate(reversals):
            known = seen[layer]
            while waiting:
                other, headroom, trunks = waiting.pop()
                if (before := other ^ 1) not in known and headroom >= self.needed and self.any_room(trunks):
                    known.add(before)
                    return layer, [before]
        return 0, []
