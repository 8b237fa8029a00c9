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
_APART = 12
_PROBES = ((0, -0.45), (0, 0), (0, 0.45), (-0.45, -0.3), (0.45, -0.3), (-0.45, 0.3), (0.45, 0.3))
_FAR = (16, 24, 34, 46, 60, 80)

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

    def __init__(self, width: float, height: float, *, fine: bool = False) -> None:
        """`fine` makes each row one pixel high, which is slower, but finds the room between close tracks."""
        self._width, self._height, self._row = width, height, 1 if fine else _CELL
        self._ink = [0] * (int(height) // self._row + 1)
        self._solid, self._taken = self._ink.copy(), self._ink.copy()
        self.labels: list[Label] = []

    def ink_line(self, line: Sequence[Point], half_width: float, *, track: bool = False) -> None:
        ink, last_row, width = self._ink if track else self._solid, len(self._ink) - 1, self._width
        (x0, y0), step = line[0], self._row
        for x1, y1 in line[1:]:
            left, right = (x0, x1) if x0 < x1 else (x1, x0)
            top, bottom = (y0, y1) if y0 < y1 else (y1, y0)
            if right >= 0 and left <= width:
                slope = (x1 - x0) / (y1 - y0) if bottom - top > step else None
                spread = abs(slope) * (step / 2 + half_width) + half_width if slope is not None else 0.0
                low, high = left - half_width, right + half_width
                low, high = (low if low > 0 else 0), (high if high < width else width)
                mask = _bits(low, high)
                first, last = int((top - half_width) // step), int((bottom + half_width) // step)
                for row in range(first if first > 0 else 0, (last if last < last_row else last_row) + 1):
                    if slope is None:
                        ink[row] |= mask
                    elif -spread < (x := x0 + ((row + 0.5) * step - y0) * slope) < width + spread:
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
            first, stop = top // self._row, int(top + height - 1) // self._row + 1
            overlaps = mask.__and__
            for layer in avoided:
                if any(map(overlaps, layer[first:stop])):
                    break
            else:
                apart = _APART // self._row
                beyond = slice(stop, stop + apart) if side_y > 0 else slice(max(first - apart, 0), first)
                if alone and any(map(overlaps, self._ink[beyond])):
                    continue
                for index in range(first, stop):
                    self._taken[index] |= mask
                self.labels.append(Label(text, left, top, width, height))
                return True
        return False

    def place_along(self, text: Text, a: Point, b: Point) -> bool:
        """Put the text on the middle of a bar ab, turned to its slope."""
        return self._place_turned(text, a.plus(b.plus(a, -1), 0.5), _reading(a, b), "anything")

    def place_beside(
        self, text: Text, a: Point, b: Point, gap: float, fractions: Sequence[float], *, alone: bool = False
    ) -> bool:
        """Put the text above the line ab and turned to its slope; or below it, where no other line is near."""
        along, distance = _reading(a, b), gap + measure(text)[1] / 2
        for side in (-1, 1):
            for fraction in fractions:
                middle = a.plus(b.plus(a, -1), fraction).plus(along.right(), side * distance)
                beyond = middle.plus(along.right(), side * _APART / 2) if alone or side > 0 else None
                if self._place_turned(text, middle, along, "nothing", beyond):
                    return True
        return False

    def _place_turned(self, text: Text, middle: Point, along: Point, over: Cover, beyond: Point | None = None) -> bool:
        """No track may lie between it and as far again as `beyond`."""
        width, height = measure(text)
        angle = round(math.degrees(math.atan2(along.y, along.x)), 1)
        left, top = round(middle.x - width / 2), round(middle.y - height / 2)
        middle = Point(left + width / 2, top + height / 2)
        avoided = self._avoided(over)
        # Most places are taken, and a few points tell that sooner than the whole rectangle.
        for run, rise in _PROBES:
            x = middle.x + along.x * run * width - along.y * rise * height
            y = middle.y + along.y * run * width + along.x * rise * height
            if not (0 <= x < self._width and 0 <= y < self._height):
                return False
            row, bit = int(y // self._row), 1 << int(x / _CELL)
            if any(layer[row] & bit for layer in avoided):
                return False
        cells = self._cells(middle, along, width + 2 * _AIR * (over == "nothing"), height)
        if not cells or any(layer[row] & mask for layer in avoided for row, mask in cells):
            return False
        if beyond and any(
            self._ink[row] & mask for row, mask in self._cells(beyond, along, width, height + _APART - 2)
        ):
            return False
        for row, mask in cells:
            self._taken[row] |= mask
        self.labels.append(Label(text, left, top, width, height, angle=angle))
        return True

    def _cells(self, middle: Point, along: Point, width: float, height: float) -> list[tuple[int, int]]:
        """The rows of a turned rectangle, each with its mask; none unless it is wholly in view."""
        ends = (middle.plus(along, sign * width / 2) for sign in (-1, 1))
        (p, q), (s, r) = ([end.plus(along.right(), sign * height / 2) for sign in (-1, 1)] for end in ends)
        if not all(0 <= x < self._width and 0 <= y < self._height for x, y in (p, q, r, s)):
            return []
        spans: dict[int, list[float]] = {}
        for one, other in pairwise((p, q, r, s, p)):
            (x0, y0), (x1, y1) = (one, other) if one.y <= other.y else (other, one)
            for row in range(int(y0 // self._row), int(y1 // self._row) + 1):
                heights = max(row * self._row, y0), min((row + 1) * self._row, y1)
                xs = (x0 + (x1 - x0) * (y - y0) / (y1 - y0) for y in heights) if y1 > y0 else (x0, x1)
                spans.setdefault(row, []).extend(xs)
        return [(row, _bits(max(min(xs), 0), max(xs))) for row, xs in spans.items()]

    def insist(self, text: Text, spots: Sequence[Spot], at: Point | None = None) -> bool:
        """For what a route must show: clear of the lines, if need be on a stem from `at`, and else over them."""
        if self.place(text, spots) or (at is not None and self.flag(text, at, *_FAR)):
            return True
        return self.place(text, spots, "tracks") or self.place(text, spots, "anything")

    def flag(self, text: Text, at: Point, *distances: float) -> bool:
        """Place it near a point, with a stem to that point."""
        return self._stemmed(text, at, around(at, *distances))

    def point_out(self, text: Text, at: Point, out: Point, distances: Sequence[float]) -> bool:
        """Place it straight out from a point, or slightly to a side; from afar, with a stem."""
        sides = (0.0, -1.0, 1.0) if abs(out.x) < 0.2 else (math.copysign(1, out.x),)
        spots = [(*at.plus(out, distance), side, math.copysign(1, out.y)) for distance in distances for side in sides]
        if max(distances) < _APART:
            return self.place(text, spots)
        return self._stemmed(text, at, (spot for spot in spots if self._open_way(at, Point(*spot[:2]), self._ink, 5)))

    def _stemmed(self, text: Text, at: Point, spots: Iterable[Spot]) -> bool:
        if not self.place(text, (spot for spot in spots if self._open_way(at, Point(*spot[:2]), self._taken))):
            return False
        label = self.labels.pop()
        self.labels.append(label._replace(stem=(round(at.x - label.left, 3), round(at.y - label.top, 3))))
        self.ink_line([at, Point(label.left + label.width / 2, label.top + label.height / 2)], 0.5)
        return True

    def _open_way(self, a: Point, b: Point, layer: list[int], start: int = 9) -> bool:
        """Whether a stem would cross nothing of a layer, from so many pixels on."""
        steps = (a.plus(a.towards(b), run) for run in range(start, int(math.dist(a, b)), self._row))
        inside = ((x, y) for x, y in steps if x >= 0 and 0 <= y < self._height)
        return not any(layer[int(y) // self._row] & _bits(x, x) for x, y in inside)

    def pin(self, label: Label) -> None:
        """Show a label where it is, also partly out of view, unless an earlier one is in the way."""
        if label.left > self._width or label.left + label.width < 0:
            return
        mask = _bits(max(label.left, 0), label.left + label.width)
        first, stop = int(label.top) // self._row, int(label.top + label.height - 1) // self._row + 1
        rows = range(max(first, 0), min(stop, len(self._taken)))
        if rows and not any(self._taken[row] & mask for row in rows):
            for row in rows:
                self._taken[row] |= mask
            self.labels.append(label)


def _reading(a: Point, b: Point) -> Point:
    """The direction in which text runs along a line."""
    return a.towards(b) if a.x <= b.x else b.towards(a)


def _bits(left: float, right: float) -> int:
    return (2 << int(right / _CELL)) - (1 << int(left / _CELL))
