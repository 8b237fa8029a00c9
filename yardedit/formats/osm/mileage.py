"""A track's mileage, from the milestones and other nodes on it that state their own."""

import re
from collections.abc import Sequence
from itertools import pairwise

from yardedit.formats.osm.extract import Tags
from yardedit.model.elements import Milepost

KEYS = frozenset({"railway:position:exact", "railway:position"})
_POSITION = re.compile(r"(mi:|km:?)?\s*(-?[0-9]{1,5}(?:[.,][0-9]+)?)\s*(mi|km)?")
_SLACK = 100.0
"""`railway:position` is rounded to a tenth of a kilometre."""


def mileage_of(tags: Tags) -> float | None:
    """In metres.

    >>> mileage_of({"railway:position": "64,4"}), mileage_of({"railway:position:exact": "mi:2.0"})
    (64400.0, 3218.688)
    """
    for key in sorted(KEYS, reverse=True):  # the exact one first
        if key in tags and (found := _POSITION.fullmatch(tags[key])):
            unit = 1609.344 if found[1] == "mi:" or found[3] == "mi" else 1000
            return round(float(found[2].replace(",", ".")) * unit, 3)
    return None


def along(posts: Sequence[Milepost], length: float) -> tuple[Milepost, ...]:
    """Carried on to both ends. It takes two posts to tell which way it counts, and all must fit their distances."""
    posts = list({post.position: post for post in posts}.values())
    if len(posts) < 2 or posts[0].mileage == posts[-1].mileage:
        return ()
    first, last = posts[0], posts[-1]
    sign = 1 if last.mileage > first.mileage else -1
    for one, other in pairwise(posts):
        counted, run = (other.mileage - one.mileage) * sign, other.position - one.position
        if counted < 0 or abs(counted - run) > _SLACK + run / 20:
            return ()
    begin = Milepost(0.0, round(first.mileage - sign * first.position, 3))
    end = Milepost(length, round(last.mileage + sign * (length - last.position), 3))
    return (begin, *(post for post in posts if 0 < post.position < length), end)
