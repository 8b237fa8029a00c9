"""How long a leg takes: a limit holds until the tail has left it, and the mover starts and brakes at one rate."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import inf, sqrt
from typing import NamedTuple

Limits = tuple[tuple[float, float], ...]
"""Pairs of the metres run up to which a limit holds, and that limit in m/s. The last holds for ever."""


def slowed(limits: Limits, start: float, stop: float, speed: float) -> Limits:
    """With one more limit, between these metres run."""
    if stop <= max(start, 0.0):
        return limits
    pieces, begin = [], 0.0
    for until, limit in limits:
        if limit <= speed or until <= start or begin >= stop:
            pieces.append((until, limit))
        else:
            if begin < start:
                pieces.append((start, limit))
            pieces.append((min(until, stop), speed))
            if until > stop:
                pieces.append((until, limit))
        begin = until
    return (*(piece for piece, after in pairwise(pieces) if piece[1] != after[1]), pieces[-1])


class Phase(NamedTuple):
    """A part of a leg in which the speed, in m/s, is steady or changes evenly."""

    metres: float
    first: float
    last: float

    @property
    def seconds(self) -> float:
        return 2 * self.metres / (self.first + self.last)


def phases(limits: Limits, length: float, acceleration: float | None) -> Iterator[Phase]:
    """The quickest way to run a leg. With an acceleration, it is from rest to rest."""
    zones, begin = [], 0.0
    for until, limit in limits:
        if begin < length:
            zones.append((min(until, length) - begin, limit))
        begin = until
    if acceleration is None:
        yield from (Phase(metres, limit, limit) for metres, limit in zones)
        return
    # In squares of speeds, which change in step with the metres run.
    rate, allowed = 2 * acceleration, [0.0]
    for metres, limit in reversed(zones):
        allowed.append(min(limit * limit, allowed[-1] + rate * metres))
    first = 0.0
    for (metres, limit), next_allows in zip(zones, reversed(allowed[:-1]), strict=True):
        last = min(limit * limit, next_allows, first + rate * metres)
        peak = max(first, last, min(limit * limit, (first + last + rate * metres) / 2))
        gaining, braking = (peak - first) / rate, (peak - last) / rate
        for part, one, other in (
            (gaining, first, peak),
            (metres - gaining - braking, peak, peak),
            (braking, peak, last),
        ):
            if part > 0 and peak > 0:
                yield Phase(part, sqrt(one), sqrt(other))
        first = last


class Profile:
    """Where the mover is at each moment of a leg. Both ways of asking hold their argument to the leg.

    >>> profile = Profile([Phase(50, 0, 10), Phase(50, 10, 0)])
    >>> profile.seconds, profile.metres_at(5), profile.seconds_at(87.5)
    (20.0, 12.5, 15.0)
    """

    def __init__(self, parts: Iterable[Phase]) -> None:
        self.phases = tuple(parts)
        self._runs, self._times = [0.0], [0.0]
        for phase in self.phases:
            self._runs.append(self._runs[-1] + phase.metres)
            self._times.append(self._times[-1] + phase.seconds)
        self.metres, self.seconds = self._runs[-1], self._times[-1]

    def metres_at(self, seconds: float) -> float:
        """The metres run so long after the leg began."""
        if not 0 < seconds < self.seconds:
            return 0.0 if seconds <= 0 else self.metres
        index = bisect_right(self._times, seconds) - 1
        phase, since = self.phases[index], seconds - self._times[index]
        return self._runs[index] + since * (phase.first + (phase.last - phase.first) * since / phase.seconds / 2)

    def seconds_at(self, metres: float) -> float:
        """How long after the leg began it has run so far."""
        # Near rest, the noise in a sum of metres would be a noticeable time.
        if not 1e-9 < metres < self.metres - 1e-9:
            return 0.0 if metres <= 1e-9 else self.seconds
        index = bisect_left(self._runs, metres) - 1
        (whole, first, last), run = self.phases[index], metres - self._runs[index]
        speed = sqrt(max(0.0, first * first + (last * last - first * first) * run / whole))
        return self._times[index] + 2 * run / (first + speed)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Profile) and self.phases == other.phases

    def __repr__(self) -> str:
        return f"<Profile: {self.metres:g} m in {self.seconds:g} s>"


def side_by_side(
    one: Limits, at: float, other: Limits, other_at: float, since: float
) -> Iterator[tuple[float, float, float]]:
    """Metres and the two limits on them, from `since` metres after a point of each leg, until both have run out."""
    index = other_index = 0
    while True:
        until, other_until = one[index][0] - at, other[other_index][0] - other_at
        end = min(until, other_until)
        if end == inf:
            return
        if end > since + 1e-9:
            yield end - since, one[index][1], other[other_index][1]
            since = end
        index += until == end
        other_index += other_until == end
