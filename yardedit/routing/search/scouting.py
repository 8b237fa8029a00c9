"""What the quick search and the label search both ask about a query: is there room, and is the finish shut in?"""

from collections.abc import Container, Iterable, Iterator
from math import inf
from typing import Final

from yardedit.routing.search.links import Ports
from yardedit.routing.search.move_graph import Moves, Reversal, reversal_terms
from yardedit.routing.search.query import Query
from yardedit.routing.search.reversal_room import Rooms

STEPS_BETWEEN_CHECKS: Final = 72


class Scout:
    __slots__ = ("_moves", "_query", "_rooms", "needed", "reversal", "usual_rooms")

    def __init__(self, moves: Moves, query: Query) -> None:
        request = query.request
        self._moves, self._query = moves, query
        self._rooms: Rooms | None = None
        self.usual_rooms = {} if query.no_reversing else moves.usual_rooms(request.length)
        """By trunk, those that are known. They may be blocked."""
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
        query = self._query
        for trunk in trunks:
            if trunk in query.no_reversing:
                continue
            if trunk in query.vacancy:
                if query.vacancy[trunk] >= self.needed:
                    return (trunk,)
                continue
            room = self.usual_rooms.get(trunk)
            if room is None:
                room = self.usual_rooms[trunk] = self._moves.usual_room(trunk, query.request.length)
            if room and query.vacancy.keys().isdisjoint(room):
                return room
            for found in self.rooms.beyond(trunk):
                return found.ports
        return ()

    def look_back(self, goals: Iterable[int], done: Container[int], first: Container[int]) -> Iterator[bool]:
        """Spreads out from the finish, a little at a time, and yields True if it never meets the search.

        Where wagons shut the finish in, this spares a search of all the rest of the yard.
        """
        ahead, back = self._moves.mirror.ahead, self._moves.mirror.back
        ports = list(goals)
        reversals: list[Reversal] = []
        seen = {*self._query.vacancy, *ports}
        for step, port in enumerate(ports, 1):
            if port in done or port in first:
                return
            if not step % STEPS_BETWEEN_CHECKS:
                yield False
            for other in ahead[port ^ 1]:
                if (before := other ^ 1) not in seen:
                    seen.add(before)
                    ports.append(before)
            reversals += back[port ^ 1]
            # Looking for room is dear, so a reversal is tried only when there is no other way on.
            while step == len(ports) and reversals:
                other, headroom, trunks = reversals.pop()
                if (before := other ^ 1) not in seen and headroom >= self.needed and self.any_room(trunks):
                    seen.add(before)
                    ports.append(before)
        yield True
