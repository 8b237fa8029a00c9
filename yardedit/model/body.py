"""A run of stretches, end to end: a vehicle's body from tail to head, a road from its begin, a leg of a route."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

from yardedit.model.terms import TOLERANCE, End, Stretch

Body = tuple[Stretch, ...]


def length_of(stretches: Sequence[Stretch]) -> float:
    return sum((stretch.length for stretch in stretches), 0.0)


def backwards(stretches: Sequence[Stretch]) -> list[Stretch]:
    return [Stretch(track, stop, start) for track, start, stop in reversed(stretches)]


def towards(stretch: Stretch) -> End:
    """The end of its track that it runs towards. One of no length does not show that: see `Yard.entries`."""
    return "end" if stretch.start <= stretch.stop else "begin"


def ascending(stretch: Stretch) -> Stretch:
    return stretch if stretch.start <= stretch.stop else Stretch(stretch.track, stretch.stop, stretch.start)


def shared(one: Stretch, other: Stretch) -> float:
    """The metres that both cover."""
    if one.track != other.track:
        return 0.0
    return max(0.0, min(max(one[1:]), max(other[1:])) - max(min(one[1:]), min(other[1:])))


def trimmed(stretches: Sequence[Stretch]) -> Body:
    """Without the tracks that it only touches at either end. Of a run with no length, the last stretch is left.

    >>> trimmed([Stretch("a", 9, 9), Stretch("b", 0, 5), Stretch("c", 0, 0)])
    (Stretch(track='b', start=0, stop=5),)
    """
    covering = [index for index, stretch in enumerate(stretches) if stretch.length > TOLERANCE]
    return tuple(stretches[covering[0] : covering[-1] + 1] if covering else stretches[-1:])


class Path:
    """Stretches end to end, measured from the start of the first."""

    def __init__(self, stretches: Sequence[Stretch]) -> None:
        self.stretches = stretches
        self.reached = list(accumulate((stretch.length for stretch in stretches), initial=0.0))

    def between(self, low: float, high: float) -> list[Stretch]:
        """The part between two distances. A track that it only touches, as at an exact fit, is not in it."""
        count = len(self.stretches)
        first = min(max(bisect_right(self.reached, low + TOLERANCE) - 1, 0), count - 1)
        last = min(max(bisect_left(self.reached, high - TOLERANCE) - 1, first), count - 1)
        part = list(self.stretches[first : last + 1])
        part[0] = Stretch(part[0].track, self._position(first, low), part[0].stop)
        part[-1] = Stretch(part[-1].track, part[-1].start, self._position(last, high))
        return part

    def _position(self, index: int, distance: float) -> float:
        _, start, stop = self.stretches[index]
        run = max(0.0, distance - self.reached[index])
        return min(start + run, stop) if start <= stop else max(start - run, stop)

    @property
    def length(self) -> float:
        return self.reached[-1]

    def distance_to(self, track_id: str, position: float) -> float | None:
        """How far along it a spot first lies; None where it does not cover the spot."""
        for (track, start, stop), before in zip(self.stretches, self.reached, strict=False):
            if track == track_id and min(start, stop) - TOLERANCE <= position <= max(start, stop) + TOLERANCE:
                return before + abs(position - start)
        return None
