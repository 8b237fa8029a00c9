"""What a yard carries of the file that it was imported from.

The file is kept whole, as a `Source`. Each track knows which metres of the file's tracks it stands for, so whatever the
file places along them rides through edits with no more than that being kept up.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from yardedit.model.terms import TOLERANCE


class SpeedSection(NamedTuple):
    """A speed limit, from `start` to `stop` on a `track` of the file."""

    track: str
    start: float
    stop: float
    speed: float


@dataclass(frozen=True, slots=True)
class Source:
    format: str
    """For people, as in "railML 2.2"."""
    packed: bytes = field(repr=False)
    last_serials: tuple[tuple[str, int], ...] = ()
    """The highest number after each prefix in its ids. A new item takes a higher, or it would pass for an old one."""
    chosen_ids: frozenset[str] = frozenset()
    """Those of its author's ids that look as if they were made up here, and are labels all the same."""
    speed_sections: tuple[SpeedSection, ...] = ()
    """Along the tracks that do not have one limit throughout."""

    @property
    def generation(self) -> int:
        return 3 if self.format.startswith("railML 3") else 2

    def limit_of_part(self, limit: float | None, whole: "Origins", part: "Origins") -> float | None:
        """A track has the lowest of the file's limits along it, and so has a part, unless the user has set another."""
        sections = [each for each in self.speed_sections if whole and each.track == whole[0].track]

        def lowest(origins: Origins) -> float | None:
            reaches = [sorted((each.start, each.stop)) for each in origins]
            return min(
                (
                    s.speed
                    for s in sections
                    for low, high in reaches
                    if min(high, s.stop) - max(low, s.start) > TOLERANCE
                ),
                default=None,
            )

        is_the_files = len({each.track for each in whole}) == 1 and lowest(whole) == limit
        return lowest(part) if limit and is_the_files and any(each.start != each.stop for each in part) else limit


class Origin(NamedTuple):
    """From `low` to `high` on our track lies what the file has from `start` to `stop` on its `track`.

    Added length has `start == stop`, and what a shorter track has no room for has `low == high`.
    """

    low: float
    high: float
    track: str
    start: float
    stop: float

    def there(self, position: float) -> float:
        """The file's position for one of ours."""
        return _along(position, self.low, self.high, self.start, self.stop)

    def here(self, position: float) -> float:
        return _along(position, self.start, self.stop, self.low, self.high)


Origins = tuple[Origin, ...]


def _along(value: float, first: float, last: float, start: float, stop: float) -> float:
    share = (value - first) / (last - first) if last != first else 0.0
    return stop if share >= 1 else round(start + (stop - start) * max(share, 0.0), 9)


def whole(track: str, start: float, length: float) -> Origins:
    return (Origin(0.0, length, track, start, round(start + length, 9) if start else length),)


def cut(origins: Origins, position: float) -> tuple[Origins, Origins]:
    """For the two pieces of a split track.

    >>> [tuple(piece[0]) for piece in cut(whole("a", 100.0, 50.0), 20.0)]
    [(0.0, 20.0, 'a', 100.0, 120.0), (0.0, 30.0, 'a', 120.0, 150.0)]
    """
    before, behind = _divided(origins, position)
    return before, _shifted(behind, -position)


def _divided(origins: Origins, position: float) -> tuple[Origins, Origins]:
    before, behind = [], []
    for origin in origins:
        if origin.high <= position + TOLERANCE:
            before.append(origin)
        elif origin.low >= position - TOLERANCE:
            behind.append(origin)
        else:
            before.append(origin._replace(high=position, stop=origin.there(position)))
            behind.append(origin._replace(low=position, start=origin.there(position)))
    return tuple(before), tuple(behind)


def joined(first: Origins, first_length: float, second: Origins) -> Origins:
    return _tidied((*first, *_shifted(second, first_length)))


def turned_round(origins: Origins, length: float) -> Origins:
    return tuple(
        Origin(round(length - high, 9), round(length - low, 9), track, stop, start)
        for low, high, track, start, stop in reversed(origins)
    )


def refitted(origins: Origins, old_length: float, length: float, shift: float) -> Origins:
    """For another length. As markers do, things keep their distance from the begin, or with a `shift` from the end."""
    if not origins or length == old_length:
        return origins
    if shift:
        return turned_round(refitted(turned_round(origins, old_length), old_length, length, 0.0), length)
    if length < old_length:
        kept, beyond = _divided(origins, length)
        squeezed = (each._replace(low=length, high=length) for each in beyond if each.start != each.stop)
        return _tidied((*kept, *squeezed)) or (origins[0]._replace(low=0.0, high=length),)
    last = origins[-1]
    if abs(last.high - old_length) > TOLERANCE:
        return origins
    return _tidied((*origins, Origin(old_length, length, last.track, last.stop, last.stop)))


def _shifted(origins: Origins, by: float) -> Origins:
    return tuple(each._replace(low=round(each.low + by, 9), high=round(each.high + by, 9)) for each in origins)


def _tidied(origins: Origins) -> Origins:
    """Two that run on alike become one."""
    found: list[Origin] = []
    for origin in origins:
        if found and _run_on(found[-1], origin):
            found[-1] = found[-1]._replace(high=origin.high, stop=origin.stop)
        else:
            found.append(origin)
    return tuple(found)


def _run_on(one: Origin, other: Origin) -> bool:
    def manner(origin: Origin) -> tuple[str, bool, bool, bool]:
        return origin.track, origin.low == origin.high, origin.start < origin.stop, origin.start > origin.stop

    return manner(one) == manner(other) and abs(one.high - other.low) + abs(one.stop - other.start) <= TOLERANCE
