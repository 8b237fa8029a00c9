"""The line's own count of metres along a track, and how it is cut, joined and turned round."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from yardedit.model.elements import Milepost
from yardedit.model.terms import TOLERANCE

Mileage = tuple[Milepost, ...]


def mileage_at(posts: Sequence[Milepost], position: float, side: Literal["before", "behind"] = "behind") -> float:
    """At a jump there are two values, and `side` says which is meant. There must be posts.

    >>> posts = [Milepost(0, 1000), Milepost(50, 1050), Milepost(50, 2000), Milepost(90, 2040)]
    >>> mileage_at(posts, 20), mileage_at(posts, 50, "before"), mileage_at(posts, 50)
    (1020.0, 1050, 2000)
    """
    if here := [post for post in posts if abs(post.position - position) <= TOLERANCE]:
        return here[0 if side == "before" else -1].mileage
    for one, other in pairwise(posts):
        if one.position < position < other.position:
            return round(_between(one, other, position), 9)
    return posts[0 if position < posts[0].position else -1].mileage


def _between(one: Milepost, other: Milepost, position: float) -> float:
    return one.mileage + (other.mileage - one.mileage) * (position - one.position) / (other.position - one.position)


def part_of(posts: Mileage, start: float, length: float) -> Mileage:
    """For the piece of a track that begins at `start`. A jump just at its end belongs to the node there."""
    if not posts:
        return ()
    inner = [post for post in posts if start + TOLERANCE < post.position < start + length - TOLERANCE]
    first, last = mileage_at(posts, start), mileage_at(posts, start + length, "before")
    return (Milepost(0.0, first), *_shifted(inner, -start), Milepost(length, last))


def turned_round(posts: Mileage, length: float) -> Mileage:
    return refitted(tuple(Milepost(round(length - at, 9), value) for at, value in reversed(posts)), length, 0.0)


def refitted(posts: Mileage, length: float, shift: float) -> Mileage:
    """For another length. The ends keep their mileage, and what lies between moves by `shift`, as markers do."""
    if not posts:
        return ()
    inner = (Milepost(max(0.0, min(at, length)), value) for at, value in _shifted(posts[1:-1], shift))
    return (Milepost(0.0, posts[0].mileage), *inner, Milepost(length, posts[-1].mileage))


def joined(first: Mileage, first_length: float, second: Mileage, second_length: float) -> Mileage:
    """For two tracks made one. Where only one has a mileage, it is counted on over the other."""
    if not first and not second:
        return ()
    if not first:
        value = second[0].mileage
        first = (Milepost(0.0, value - _sense(second) * first_length), Milepost(first_length, value))
    if not second:
        value = first[-1].mileage
        second = (Milepost(0.0, value), Milepost(second_length, value + _sense(first[::-1]) * -second_length))
    before, behind = list(first), _shifted(second, first_length)
    if abs(before[-1].mileage - behind[0].mileage) <= TOLERANCE:
        joint = behind.pop(0)
        spread = behind[0].position - before[-2].position > TOLERANCE
        if spread and abs(_between(before[-2], behind[0], joint.position) - joint.mileage) <= TOLERANCE:
            before.pop()
    return refitted((*before, *behind), first_length + second_length, 0.0)


def _sense(posts: Mileage) -> int:
    """Whether the count rises or falls from the first of these posts."""
    return -1 if posts[1].mileage < posts[0].mileage else 1


def _shifted(posts: Sequence[Milepost], shift: float) -> list[Milepost]:
    return [Milepost(round(at + shift, 9) if shift else at, value) for at, value in posts]
