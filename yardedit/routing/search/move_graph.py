"""The graph that the quick search and its bounds run on. A vertex is "about to enter a track by this port"."""

from bisect import bisect_left
from functools import lru_cache
from math import inf, nan
from typing import Final

from yardedit.model import TOLERANCE
from yardedit.routing.search.links import Links, Ports

GRAIN: Final = 2.0**-28
"""Costs are whole multiples of this, about 4 nm, so their sums are exact in any order and ties are true ties."""
END_HANDICAP: Final = 16 * GRAIN
"""A track's begin wins a tie by its lower port. This does the same for a run of tracks, however they are numbered."""
_MOST_ROOM_TRACKS: Final = 40

Reversal = tuple[int, float, Ports]
"""The port to set back into, the most room that the empty yard has for it, and the ports that the room may begin at."""


def snapped(metres: float) -> float:
    return round(metres / GRAIN) * GRAIN


@lru_cache(maxsize=256)
def reversal_terms(length: float, penalty: float) -> tuple[float, float]:
    """What a reversal costs, and the headroom that it needs. An infinite penalty forbids it."""
    if penalty == inf:
        return inf, nan  # no headroom is at least NaN, not even the infinite one before a loop
    # The few grains more make the walk with fewer reversals win a tie.
    return snapped(length + penalty) + 64 * GRAIN, length - TOLERANCE


class Moves:
    """For each port: what may follow once its track has been run through."""

    def __init__(self, links: Links, original: "Moves | None" = None) -> None:
        self._links = links
        ports = range(len(links.metres))
        self._headroom: list[float] = original._headroom if original else links.headroom
        self.cost: list[float] = original.cost if original else [snapped(metres) or GRAIN for metres in links.metres]
        self.ahead = [links.onward[port ^ 1] for port in ports]
        self.back = [self._reversals(port ^ 1) for port in ports]
        self.usual_rooms: list[tuple[list[float], list[Ports]]] = [([], [()])] * len(ports)
        """By trunk, the most metres that each known one holds; then those rooms, and none for any more metres."""
        self.mirror: Moves = original or (self if links.mirror is links else Moves(links.mirror, self))
        """The moves of a walk that is followed backwards."""

    def _reversals(self, leaving: int) -> tuple[Reversal, ...]:
        onward, headroom = self._links.onward, self._headroom
        found: dict[int, Reversal] = {}
        for trunk in onward[leaving]:
            for entry in onward[trunk]:
                if entry != leaving:
                    _, room, trunks = found.get(entry, (entry, 0.0, ()))
                    found[entry] = entry, max(room, headroom[trunk]), (*trunks, trunk)
        return tuple(found.values())

    def usual_room(self, trunk: int, needed: float) -> Ports:
        """The room that keeps to the roomiest way on the empty yard; none where that ends too soon, or never."""
        sizes, rooms = self.usual_rooms[trunk]
        if (index := bisect_left(sizes, needed)) < len(sizes):
            return rooms[index]
        metres, most, room = self._links.metres, sizes[-1] if sizes else -inf, rooms[-2] if sizes else ()
        sizes, rooms = sizes.copy(), rooms[:-1]
        while most < needed:
            onward = self._links.both_ways[room[-1] ^ 1] if room else (trunk,)
            if onward and len(room) <= _MOST_ROOM_TRACKS:
                port = onward[0] if len(onward) == 1 else max(reversed(onward), key=self._headroom.__getitem__)
                most, room = max(most, 0.0) + metres[port], (*room, port)
            else:
                most, room = inf, ()
            sizes.append(most)
            rooms.append(room)
        self.usual_rooms[trunk] = sizes, [*rooms, ()]
        return room
