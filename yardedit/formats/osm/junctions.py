"""Which legs of a node a train can pass between. Tags say what the node is; geometry says which leg is which."""

import math
from collections.abc import Collection, Sequence
from itertools import combinations, product
from typing import NamedTuple

from yardedit.formats.osm.extract import Tags
from yardedit.formats.report import Topic

_SAME_SIDE = math.radians(85)
"""Legs closer together than this leave the node on one side."""
_STRAIGHT_ON = math.radians(150)
_CORNER = math.radians(130)
"""No switch turns a train so sharply that its legs are closer together than this."""
_SQUARE = math.radians(105)
"""Closer than this, not even a tag is believed."""
_ASKEW = math.radians(10)
"""By how much two legs of a turntable may miss being opposite."""
_DIAMOND = "railway_crossing"
_LEG_GONE: tuple[Topic, str] = ("guessed", "crossings with a leg gone, passed only straight on")


class Leg(NamedTuple):
    bearing: float
    """In radians. It comes first, so that legs sort in order round their node."""
    via: str
    """The neighbouring node that it leads to."""
    way: int


Passage = tuple[Leg, Leg]
"""From one leg to another."""


class Junction(NamedTuple):
    turns: Sequence[Passage]
    doubt: tuple[Topic, str] | None = None


def junction(legs: Sequence[Leg], tags: Tags, lost: Sequence[float], forbidden: Collection[Passage]) -> Junction:
    """`lost` are the bearings of legs that are not read. What is `forbidden` only tells the side of a slip."""
    kind = tags.get("railway")
    if len(legs) < 2 or kind == "buffer_stop":
        return Junction(())
    is_switch = kind == "switch" or "railway:switch" in tags
    if lost and not is_switch and (rest := _rest_of_crossing(legs, lost)) is not None:
        return Junction(rest, None if kind == _DIAMOND else _LEG_GONE)
    if len(legs) == 3 and kind != _DIAMOND:
        a, b, c = legs
        pairs = [(a, b), (a, c), (b, c)]
        _, branch, main = sorted(map(_angle, pairs))
        if main > _STRAIGHT_ON and branch < (_SQUARE if is_switch else _CORNER):
            return Junction([max(pairs, key=_angle)], _LEG_GONE)
        # Nearly every junction is a plain switch: one trunk, and two branches that face it.
        if kind != "traverser" and "slip" not in tags.get("railway:switch", "") and len(turns := passable(pairs)) == 2:
            is_odd = not is_switch and branch < _STRAIGHT_ON
            return Junction(turns, ("guessed", "sharp untagged junctions, taken for switches") if is_odd else None)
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
    if kind == "traverser":
        return Junction(_straight_across(legs), ("guessed", "traversers, passed only straight on"))
    if lines := _crossing_lines(legs):
        if not is_switch:
            return Junction(lines, ("guessed", "untagged crossings, taken for diamonds"))
        if max(_angle((legs[index - 1], leg)) for index, leg in enumerate(legs)) < _CORNER:
            return Junction(lines, ("guessed", "crossings too steep for their switch tags, taken for diamonds"))
    return _switch(legs, sides, tags.get("railway:switch", "default" if is_switch else None), forbidden)


def opposite_legs(legs: Sequence[Leg]) -> list[Passage]:
    """Of a turntable. Where stalls lie close together, a leg must point nearer to one than half their spacing."""
    pairs = sorted(combinations(sorted(legs), 2), key=_angle, reverse=True)
    askew = min([_ASKEW, *(_angle(pair) / 2 for pair in pairs)])
    return _matched([pair for pair in pairs if _angle(pair) > math.pi - askew])


def _crossing_lines(legs: Sequence[Leg]) -> list[Passage]:
    """The lines, where each leg runs on into the one halfway round; else none. The legs are in order."""
    half, odd = divmod(len(legs), 2)
    lines = list(zip(legs[:half], legs[half:], strict=False))
    return lines if half > 1 and not odd and all(_angle(line) > _CORNER for line in lines) else []


def _rest_of_crossing(legs: Sequence[Leg], lost: Sequence[float]) -> list[Passage] | None:
    """The lines that are left, if the node was a crossing. Two legs in line have been made into one track."""
    if len(legs) + len(lost) != 4 or (len(legs) == 2 and _angle((legs[0], legs[1])) > _CORNER):
        return None
    lines = _crossing_lines(sorted([*legs, *(Leg(bearing, "", 0) for bearing in lost)]))
    return [(one, other) for one, other in lines if one.via and other.via] if lines else None


def _switch(
    legs: Sequence[Leg], sides: tuple[list[Leg], list[Leg]], form: str | None, forbidden: Collection[Passage]
) -> Junction:
    if len(legs) == 4 and form in ("single_slip", "double_slip"):
        return _slip(legs, forbidden, single=form == "single_slip")
    every_turn = passable(list(product(*sides)))
    if form in ("single_slip", "double_slip"):
        return Junction(every_turn, ("guessed", "slips without four legs, given every turn between their sides"))
    if len(legs) <= 4 and min(map(len, sides)) == 1:
        return Junction(every_turn)
    if len(legs) > 4:
        every_turn = [pair for pair in every_turn if _angle(pair) > _CORNER]
        return Junction(every_turn, ("guessed", "nodes of more than four legs, given every turn between their sides"))
    if form is None:
        return Junction(_straight_across(legs), ("guessed", "untagged crossings, taken for diamonds"))
    return Junction(every_turn, ("guessed", "switches with two legs on each side, taken for double slips"))


def _slip(legs: Sequence[Leg], forbidden: Collection[Passage], *, single: bool) -> Junction:
    """Going round a crossing, the slip turns join neighbouring legs across its two wide angles."""
    a, b, c, d = legs
    curves = max([(a, b), (c, d)], [(b, c), (d, a)], key=lambda pairs: sum(map(_angle, pairs)))
    if not single:
        return Junction(passable([(a, c), (b, d), *curves]))
    # No tag says on which side the slip lies, but a restriction may say where it does not.
    bans = [(curve in forbidden) + (curve[::-1] in forbidden) for curve in curves]
    if bans[0] != bans[1]:
        return Junction(passable([(a, c), (b, d), curves[bans[0] > bans[1]]]))
    return Junction(
        passable([(a, c), (b, d), max(curves, key=_likelihood)]), ("guessed", "single slips whose turn is a guess")
    )


def _straight_across(legs: Sequence[Leg]) -> list[Passage]:
    """Lines that cross swap sides, so each leg goes with the one halfway round, however shallow the angle."""
    if len(legs) == 4:
        return passable([(legs[0], legs[2]), (legs[1], legs[3])])
    pairs = sorted(combinations(legs, 2), key=_likelihood, reverse=True)
    return _matched([pair for pair in pairs if _angle(pair) > _STRAIGHT_ON])


def _matched(pairs: Sequence[Passage]) -> list[Passage]:
    """Each leg once, in the first pair that has it."""
    found: list[Passage] = []
    for pair in pairs:
        if not any(leg in taken for leg in pair for taken in found):
            found.append(pair)
    return found


def _sides(legs: Sequence[Leg]) -> tuple[list[Leg], list[Leg]] | None:
    """The legs, which are in order round the node, parted at their two widest gaps; None where they form one fan."""
    gaps = [leg.bearing - legs[index - 1].bearing for index, leg in enumerate(legs)]
    gaps[0] += math.tau
    if math.tau - max(gaps) < _SAME_SIDE:
        return None
    first, second = sorted(sorted(range(len(legs)), key=gaps.__getitem__)[-2:])
    return [*legs[first:second]], [*legs[second:], *legs[:first]]


def passable(pairs: Sequence[Passage]) -> list[Passage]:
    return [pair for pair in pairs if _SAME_SIDE <= abs(pair[0].bearing - pair[1].bearing) <= math.tau - _SAME_SIDE]


def _likelihood(pair: Passage) -> tuple[bool, float]:
    """A mapper draws a way where trains run; failing that, the straighter turn is the likelier."""
    return pair[0].way == pair[1].way, _angle(pair)


def _angle(pair: Passage) -> float:
    return abs(math.remainder(pair[0].bearing - pair[1].bearing, math.tau))
