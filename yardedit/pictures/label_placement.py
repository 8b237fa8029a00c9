"""Keeps labels off each other and off the lines. The first to ask gets the place."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal

from yardedit.model import Box, Point
from yardedit.pictures.lettering import Label, Text, measure
from yardedit.pictures.strokes import clip

_CELL = 3
_AIR = 2.0
_APART = 4

Spot = tuple[float, float, float, float]
"""A pixel, and the unit vector of the side of it that a label should lie on; (0, 0) centres it."""

Cover = Literal["nothing", "tracks", "anything"]
_LAYERS_AVOIDED: dict[Cover, int] = {"nothing": 3, "tracks": 2, "anything": 1}

_SIDES = ((0, -1), (0, 1), (0.7, -0.7), (-0.7, -0.7), (0.7, 0.7), (-0.7, 0.7), (1, 0), (-1, 0))


def segments_in(line: Sequence[Point], frame: Box) -> list[tuple[Point, Point]]:
    """What is in view of a line's segments, the longest first; a level one counts for more, as text is level."""
    seen = filter(None, (clip(a, b, frame) for a, b in pairwise(line)))
    return sorted(seen, key=lambda ends: -2 * abs(ends[0].x - ends[1].x) - abs(ends[0].y - ends[1].y))


def alongside(line: Sequence[Point], frame: Box, distance: float) -> list[Spot]:
    return [
        spot
        for seen in segments_in(line, frame)[:1]
        for away in (0, 7)
        for spot in beside(*seen, distance + away, (0.5, 0.1, 0.9))
    ]


def around(at: Point, *distances: float) -> Iterator[Spot]:
    for distance in distances:
        for x, y in _SIDES:
            yield at.x + x * distance, at.y + y * distance, x, y


def beside(a: Point, b: Point, distance: float, fractions: Sequence[float] = (0.5,)) -> Iterator[Spot]:
    """Spots above the segment ab, then below it."""
    x, y = a.towards(b).right()
    if y > 0 or (y == 0 and x < 0):
        x, y = -x, -y
    for sign in (1, -1):
        for along in fractions:
            away = sign * distance
            yield a.x + (b.x - a.x) * along + x * away, a.y + (b.y - a.y) * along + y * away, x * sign, y * sign


class LabelPlacer:
    """Coarse bitmaps, an integer a row: of bare tracks, of all else that is drawn, and of labels."""

    def __init__(self, width: float, height: float) -> None:
        self._width, self._height = width, height
        self._ink = [0] * (int(height) // _CELL + 1)
        self._solid, self._taken = self._ink.copy(), self._ink.copy()
        self.labels: list[Label] = []

    def ink_line(self, line: Sequence[Point], half_width: float, *, track: bool = False) -> None:
        ink, last_row, width = self._ink if track else self._solid, len(self._ink) - 1, self._width
        x0, y0 = line[0]
        for x1, y1 in line[1:]:
            left, right = (x0, x1) if x0 < x1 else (x1, x0)
            top, bottom = (y0, y1) if y0 < y1 else (y1, y0)
            if right >= 0 and left <= width:
                slope = (x1 - x0) / (y1 - y0) if bottom - top > _CELL else None
                spread = abs(slope) * (_CELL / 2 + half_width) + half_width if slope is not None else 0.0
                low, high = left - half_width, right + half_width
                low, high = (low if low > 0 else 0), (high if high < width else width)
                mask = _bits(low, high)
                first, last = int((top - half_width) // _CELL), int((bottom + half_width) // _CELL)
                for row in range(first if first > 0 else 0, (last if last < last_row else last_row) + 1):
                    if slope is None:
                        ink[row] |= mask
                    elif -spread < (x := x0 + ((row + 0.5) * _CELL - y0) * slope) < width + spread:
                        ink[row] |= mask & _bits(x - spread if x > spread else 0, min(x + spread, width))
            x0, y0 = x1, y1

    def _avoided(self, over: Cover) -> Sequence[list[int]]:
        return (self._ink, self._solid, self._taken)[-_LAYERS_AVOIDED[over] :]

    def place(self, text: Text, spots: Iterable[Spot], over: Cover = "nothing", *, alone: bool = False) -> bool:
        """Put the text on the first spot that is free and wholly in view.

        `alone` also wants no track just beyond it, to which it might seem to belong.
        """
        width, height = measure(text)
        avoided = self._avoided(over)
        for x, y, side_x, side_y in spots:
            left = round(x - (0 if side_x > 0.3 else width if side_x < -0.3 else width / 2))
            top = round(y - (0 if side_y > 0.3 else height if side_y < -0.3 else height / 2))
            if left < _AIR or top < 0 or left + width > self._width or top + height > self._height:
                continue
            mask = _bits(left - _AIR, left + width + _AIR)
            first, stop = top // _CELL, int(top + height - 1) // _CELL + 1
            overlaps = mask.__and__
            for layer in avoided:
                if any(map(overlaps, layer[first:stop])):
                    break
            else:
                beyond = slice(stop, stop + _APART) if side_y > 0 else slice(max(first - _APART, 0), first)
                if alone and any(map(overlaps, self._ink[beyond])):
                    continue
                for index in range(first, stop):
                    self._taken[index] |= mask
                self.labels.append(Label(text, left, top, width, height))
                return True
        return False

    def place_along(self, text: Text, a: Point, b: Point, fractions: Sequence[float], over: Cover = "tracks") -> bool:
        """Put the text on the track ab itself, turned to its slope."""
        (width, height), along = measure(text), a.towards(b) if a.x <= b.x else b.towards(a)
        if abs(along.y) < 1e-3:
            return self.place(text, [(*a.plus(b.plus(a, -1), fraction), 0, 0) for fraction in fractions], over)
        half, steps = height / 2, int(width // 8) + 1
        for fraction in fractions:
            middle = a.plus(b.plus(a, -1), fraction)
            # A row of small squares stands in for the turned rectangle.
            squares = [middle.plus(along, (width - height) * (step / steps - 0.5)) for step in range(steps + 1)]
            if not all(half <= x <= self._width - half and half <= y <= self._height - half for x, y in squares):
                continue
            cells = [
                (row, _bits(x - half, x + half))
                for x, y in squares
                for row in range(int((y - half) // _CELL), int((y + half - 1) // _CELL) + 1)
            ]
            if not any(layer[row] & mask for layer in self._avoided(over) for row, mask in cells):
                for row, mask in cells:
                    self._taken[row] |= mask
                corner = round(middle.x - width / 2), round(middle.y - half)
                angle = round(math.degrees(math.atan2(along.y, along.x)), 1)
                self.labels.append(Label(text, *corner, width, height, angle=angle))
                return True
        return False

    def insist(self, text: Text, spots: Iterable[Spot]) -> bool:
        """Place it clear of the lines if it can be, and else over them."""
        spots = list(spots)
        return any(self.place(text, spots, over) for over in _LAYERS_AVOIDED)

    def flag(self, text: Text, at: Point, *distances: float) -> bool:
        """Place it near a point, with a stem to that point."""
        if not self.place(text, (spot for spot in around(at, *distances) if self._open_way(at, Point(*spot[:2])))):
            return False
        label = self.labels.pop()
        self.labels.append(label._replace(stem=(round(at.x - label.left, 3), round(at.y - label.top, 3))))
        self.ink_line([at, Point(label.left + label.width / 2, label.top + label.height / 2)], 0.5)
        return True

    def _open_way(self, a: Point, b: Point) -> bool:
        """Whether a stem would cross no label."""
        steps = (a.plus(a.towards(b), run) for run in range(9, int(math.dist(a, b)), _CELL))
        inside = ((x, y) for x, y in steps if x >= 0 and 0 <= y < self._height)
        return not any(self._taken[int(y) // _CELL] & _bits(x, x) for x, y in inside)

    def pin(self, label: Label) -> None:
        """Show a label where it is, also partly out of view, unless an earlier one is in the way."""
        if label.left > self._width or label.left + label.width < 0:
            return
        mask = _bits(max(label.left, 0), label.left + label.width)
        first, stop = int(label.top) // _CELL, int(label.top + label.height - 1) // _CELL + 1
        rows = range(max(first, 0), min(stop, len(self._taken)))
        if rows and not any(self._taken[row] & mask for row in rows):
            for row in rows:
                self._taken[row] |= mask
            self.labels.append(label)


def _bits(left: float, right: float) -> int:
    return (2 << int(right / _CELL)) - (1 << int(left / _CELL))
