"""Which legs of a node a train can pass between. Tags say what the node is; geometry says which leg is which."""

import math
from collections.abc import Sequence
from itertools import combinations, product
from typing import NamedTuple

from yardedit.formats.osm.extract import Tags
from yardedit.formats.report import Topic

_SAME_SIDE = math.radians(85)
"""Legs closer together than this leave the node on one side."""
_STRAIGHT_ON = math.radians(150)
_DIAMOND = "railway_crossing"


class Leg(NamedTuple):
    bearing: float
    """In radians. It comes first, so that legs sort in order round their node."""
    via: str
    """The neighbouring node that it leads to."""
    way: int


_Pair = tuple[Leg, Leg]


class Junction(NamedTuple):
    turns: Sequence[_Pair]
    doubt: tuple[Topic, str] | None = None


def junction(legs: Sequence[Leg], tags: Tags) -> Junction:
    kind = tags.get("railway")
    if len(legs) < 2 or kind == "buffer_stop":
        return Junction(())
    if len(legs) == 3 and kind in (None, "switch") and "slip" not in tags.get("railway:switch", ""):
        # Nearly every junction is a plain switch: one trunk, and two branches that face it.
        a, b, c = legs
        passable = _passable([(a, b), (a, c), (b, c)])
        if len(passable) == 2:
            return Junction(passable)
    legs = sorted(legs)
    if len(legs) == 2:
        one, other = legs
        # Within one way, the mapper's word is taken for any bend, unless a switch has lost its trunk there.
        if (one.way == other.way and kind != "switch") or (_angle((one, other)) >= _SAME_SIDE and kind != _DIAMOND):
            return Junction([(one, other)])
    if (sides := _sides(legs)) is None:
        return Junction((), ("warning", "nodes whose legs all leave on one side, so that they do not connect"))
    if kind == _DIAMOND:
        return Junction(_straight_across(legs))
    if kind in ("turntable", "traverser"):
        return Junction(_straight_across(legs), ("guessed", "turntables and traversers, passed only straight on"))
    return _switch(legs, sides, tags.get("railway:switch", "default" if kind == "switch" else None))


def _switch(legs: Sequence[Leg], sides: tuple[list[Leg], list[Leg]], form: str | None) -> Junction:
    if len(legs) == 4 and form in ("single_slip", "double_slip"):
        return _slip(legs, single=form == "single_slip")
    every_turn = _passable(list(product(*sides)))
    if form in ("single_slip", "double_slip"):
        return Junction(every_turn, ("guessed", "slips without four legs, given every turn between their sides"))
    if len(legs) <= 4 and min(map(len, sides)) == 1:
        return Junction(every_turn)
    if len(legs) > 4:
        return Junction(every_turn, ("guessed", "nodes of more than four legs, given every turn between their sides"))
    if form is None:
        return Junction(_straight_across(legs), ("guessed", "untagged crossings, taken for diamonds"))
    return Junction(every_turn, ("guessed", "switches with two legs on each side, taken for double slips"))


def _slip(legs: Sequence[Leg], *, single: bool) -> Junction:
    """Going round a crossing, the slip turns join neighbouring legs across its two wide angles."""
    a, b, c, d = legs
    curves = max([(a, b), (c, d)], [(b, c), (d, a)], key=lambda pairs: sum(map(_angle, pairs)))
    if not single:
        return Junction(_passable([(a, c), (b, d), *curves]))
    # No tag says on which side the slip lies.
    return Junction(
        _passable([(a, c), (b, d), max(curves, key=_likelihood)]), ("guessed", "single slips whose turn is a guess")
    )


def _straight_across(legs: Sequence[Leg]) -> list[_Pair]:
    """Lines that cross swap sides, so each leg goes with the one halfway round, however shallow the angle."""
    if len(legs) == 4:
        return _passable([(legs[0], legs[2]), (legs[1], legs[3])])
    pairs: list[_Pair] = []
    for pair in sorted(combinations(legs, 2), key=_likelihood, reverse=True):
        if _angle(pair) > _STRAIGHT_ON and not any(leg in taken for leg in pair for taken in pairs):
            pairs.append(pair)
    return pairs


def _sides(legs: Sequence[Leg]) -> tuple[list[Leg], list[Leg]] | None:
    """The legs, which are in order round the node, parted at their two widest gaps; None where they form one fan."""
    gaps = [leg.bearing - legs[index - 1].bearing for index, leg in enumerate(legs)]
    gaps[0] += math.tau
    if math.tau - max(gaps) < _SAME_SIDE:
        return None
    first, second = sorted(sorted(range(len(legs)), key=gaps.__getitem__)[-2:])
    return [*legs[first:second]], [*legs[second:], *legs[:first]]


def _passable(pairs: Sequence[_Pair]) -> list[_Pair]:
    return [pair for pair in pairs if _SAME_SIDE <= abs(pair[0].bearing - pair[1].bearing) <= math.tau - _SAME_SIDE]


def _likelihood(pair: _Pair) -> tuple[bool, float]:
    """A mapper draws a way where trains run; failing that, the straighter turn is the likelier."""
    return pair[0].way == pair[1].way, _angle(pair)


def _angle(pair: _Pair) -> float:
    return abs(math.remainder(pair[0].bearing - pair[1].bearing, math.tau))
