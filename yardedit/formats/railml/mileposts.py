"""Between positions and the line's mileage, by the mileposts that a file gives."""

from collections.abc import Sequence
from itertools import pairwise
from math import copysign, inf

from yardedit.model.elements import Milepost
from yardedit.model.mileage import Mileage, part_of


def between(posts: Sequence[Milepost], low: float, high: float) -> Mileage:
    """A track's `mileage`, for the stretch from `low` to `high`. Beyond the posts it runs on metre for metre.

    >>> [tuple(post) for post in between([Milepost(0, 900), Milepost(100, 800)], 40, 150)]
    [(0.0, 860.0), (60, 800), (110, 750.0)]
    """
    if not posts:
        return ()
    rises = [copysign(1.0, b.mileage - a.mileage) for a, b in pairwise(posts) if a.position < b.position] or [1.0]
    covering = reaching(reaching(posts, low, -inf, rises[0]), inf, high, rises[-1])
    return part_of(covering, low, round(high - low, 9) if low else high)


def reaching(posts: Sequence[Milepost], low: float, high: float, rise: float) -> Mileage:
    """With more posts at `low` and at `high`, if those lie beyond. `rise` is 1 or -1."""
    first, last = posts[0], posts[-1]
    before = [Milepost(low, first.mileage - rise * (first.position - low))] * (first.position > low)
    behind = [Milepost(high, last.mileage + rise * (high - last.position))] * (last.position < high)
    return (*before, *posts, *behind)


def position_of(posts: Sequence[Milepost], mileage: float) -> float | None:
    """On the run of mileage that holds it, else in line with the nearest run."""
    runs = [(a, b) for a, b in pairwise(posts) if a.position < b.position and a.mileage != b.mileage]
    if not runs:
        return None
    a, b = min(runs, key=lambda run: _miss(mileage, run[0].mileage, run[1].mileage))
    return round(a.position + (b.position - a.position) * (mileage - a.mileage) / (b.mileage - a.mileage), 9)


def _miss(value: float, one: float, other: float) -> float:
    return max(min(one, other) - value, value - max(one, other), 0.0)
