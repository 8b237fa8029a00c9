"""Where the places of an imported file are now."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from yardedit.model import TOLERANCE
from yardedit.model.origins import Origin, Origins


class Place(NamedTuple):
    track: str
    position: float
    flipped: bool
    """Whether the track runs against the file's."""


class Piece(NamedTuple):
    track: str
    low: float
    high: float
    flipped: bool
    start: float
    stop: float
    """These two are the file's positions, ascending."""


def flips(origins: Origins) -> list[bool]:
    """For each, whether it runs against the file's track. Added length runs as that beside it does."""
    telling = [(at, each) for at, each in enumerate(origins) if each.start != each.stop]

    def flipped(index: int, origin: Origin) -> bool:
        beside = [(abs(at - index), each.start > each.stop) for at, each in telling if each.track == origin.track]
        return min(beside, default=(0, False))[1]

    return [flipped(*each) for each in enumerate(origins)]


class Atlas:
    def __init__(self, tracks: Iterable[tuple[str, Origins]]) -> None:
        self._parts: defaultdict[str, list[tuple[str, Origin, bool]]] = defaultdict(list)
        for key, origins in tracks:
            for origin, flipped in zip(origins, flips(origins), strict=True):
                self._parts[origin.track].append((key, origin, flipped))
        for parts in self._parts.values():
            parts.sort(key=lambda part: sorted((part[1].start, part[1].stop)))

    def heirs(self, source: str) -> list[str]:
        """In the file's direction."""
        return list(dict.fromkeys(key for key, _, _ in self._parts.get(source, ())))

    def places(self, source: str, position: float) -> list[Place]:
        """Two at a cut, and none on what was deleted."""
        holding = [part for part in self._parts.get(source, ()) if _holds(part[1], position)]
        holding = [part for part in holding if part[1].start != part[1].stop] or holding
        return [Place(key, origin.here(position), flipped) for key, origin, flipped in holding]

    def pieces(self, source: str, start: float, stop: float) -> list[Piece]:
        """Of a stretch, in the file's direction."""
        if stop - start <= TOLERANCE:
            return [Piece(key, at, at, flipped, start, stop) for key, at, flipped in self.places(source, start)[-1:]]
        return joined(self._pieces(source, start, stop))

    def _pieces(self, source: str, start: float, stop: float) -> Iterator[Piece]:
        for key, origin, flipped in self._parts.get(source, ()):
            first, last = sorted((origin.start, origin.stop))
            low, high = max(first, start), min(last, stop)
            if first == last and high - low >= -TOLERANCE:
                yield Piece(key, origin.low, origin.high, flipped, first, last)
            elif high - low > TOLERANCE:
                one, other = sorted((origin.here(low), origin.here(high)))
                yield Piece(key, one, other, flipped, low, high)


def joined(pieces: Iterable[Piece]) -> list[Piece]:
    """Those that run on along one track become one."""
    found: list[Piece] = []
    for piece in pieces:
        last = found[-1] if found else None
        is_alike = last and (last.track, last.flipped) == (piece.track, piece.flipped)
        if last and is_alike and max(last.low, piece.low) <= min(last.high, piece.high) + TOLERANCE:
            found[-1] = last._replace(low=min(last.low, piece.low), high=max(last.high, piece.high), stop=piece.stop)
        else:
            found.append(piece)
    return found


def _holds(origin: Origin, position: float) -> bool:
    return min(origin.start, origin.stop) - TOLERANCE <= position <= max(origin.start, origin.stop) + TOLERANCE
