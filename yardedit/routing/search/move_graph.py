"""The graph that the quick search and its bounds run on. A vertex is "about to enter a track by this port"."""

from functools import lru_cache
from math import inf, nan
from typing import Final

from yardedit.model import TOLERANCE
from yardedit.routing.search.links import Links, Ports

GRAIN: Final = 2.0**-28
"""Costs are whole multiples of this, about 4 nm, so their sums are exact in any order and ties are true ties."""
END_HANDICAP: Final = 16 * GRAIN
"""A track's begin wins a tie by its lower port. This does the same for a run of tracks, however they are numbered."""
MOST_LENGTHS: Final = 16
"""For how many mover lengths the usual rooms are remembered."""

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
        self._usual_rooms: dict[float, dict[int, Ports]] = {}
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

    def usual_rooms(self, length: float) -> dict[int, Ports]:
        """A place for the caller to remember `usual_room` in, by trunk."""
        if (known := self._usual_rooms.get(length)) is not None:
            return known
        if len(self._usual_rooms) >= MOST_LENGTHS:
            self._usual_rooms = {}
        return self._usual_rooms.setdefault(length, {})

    def usual_room(self, trunk: int, length: float) -> Ports:
        """The room that keeps to the roomiest way on the empty yard; none where that ends too soon, or never."""
        metres, port, needed, ports = self._links.metres, trunk, length - TOLERANCE, [trunk]
        while metres[port] < needed:
            needed -= metres[port]
            onward = self._links.both_ways[port ^ 1]
            if not onward or len(ports) > 40:
                return ()
            port = onward[0] if len(onward) == 1 else max(reversed(onward), key=self._headroom.__getitem__)
            ports.append(port)
        return tuple(ports)
