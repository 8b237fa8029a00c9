"""Keeps labels off each other and off the lines. The first to ask gets the place."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from yardedit.model import Box, Point
from yardedit.pictures.labels.label_grid import CELL, Cells, Grid, bits
from yardedit.pictures.lettering import Label, Text, measure
from yardedit.pictures.strokes import clip

_AIR = 2.0
_APART = 12
_PROBES = ((0, -0.45), (0, 0), (0, 0.45), (-0.45, -0.3), (0.45, -0.3), (-0.45, 0.3), (0.45, 0.3))
_FAR = (16, 24, 34, 46, 60, 80)

Spot = tuple[float, float, float, float]
"""A pixel, and the unit vector of the side of it that a label should lie on; (0, 0) centres it."""

Cover = Literal["nothing", "tracks", "anything"]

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


class Claim(NamedTuple):
    label: Label
    cells: Cells


class LabelPlacer:
    """Keeps bitmaps of the bare tracks, and of what a label must avoid for each thing that it may cover."""

    def __init__(self, width: float, height: float, *, fine: bool = False) -> None:
        self.grid = Grid(width, height, fine=fine)
        self._width, self._height, self._row = width, height, self.grid.step
        self._ink, self._all, self._solid, self._taken = ([0] * self.grid.rows for _ in range(4))
        self._avoided: dict[Cover, list[int]] = {"nothing": self._all, "tracks": self._solid, "anything": self._taken}
        self.claims: list[Claim] = []

    @property
    def labels(self) -> list[Label]:
        return [claim.label for claim in self.claims]

    def ink_tracks(self, tracks: Iterable[Cells]) -> None:
        ink = self._ink
        for cells in tracks:
            for row, mask in cells.items():
                ink[row] |= mask
        self._all[:] = map(int.__or__, self._all, ink)

    def ink_line(self, line: Sequence[Point], half_width: float) -> None:
        """For all that is drawn but bare tracks."""
        for row, mask in self.grid.line(line, half_width).items():
            self._solid[row] |= mask
            self._all[row] |= mask

    def _claim(self, label: Label, cells: Cells) -> None:
        for layer in self._avoided.values():
            for row, mask in cells.items():
                layer[row] |= mask
        self.claims.append(Claim(label, cells))

    def claim_again(self, claim: Claim) -> bool:
        """Give a label the place that it had in an earlier layout, if that is free."""
        if _meets(self._all, claim.cells.items()):
            return False
        self._claim(*claim)
        self._ink_stem(claim.label)
        return True

    def place(self, text: Text, spots: Iterable[Spot], over: Cover = "nothing", *, alone: bool = False) -> bool:
        """Put the text on the first spot that is free and wholly in view.

        `alone` also wants no track just beyond it, to which it might seem to belong.
        """
        width, height = measure(text)
        avoided = self._avoided[over]
        for x, y, side_x, side_y in spots:
            left = round(x - (0 if side_x > 0.3 else width if side_x < -0.3 else width / 2))
            top = round(y - (0 if side_y > 0.3 else height if side_y < -0.3 else height / 2))
            if left < _AIR or top < 0 or left + width > self._width or top + height > self._height:
                continue
            mask = bits(left - _AIR, left + width + _AIR)
            first, stop = top // self._row, int(top + height - 1) // self._row + 1
            overlaps = mask.__and__
            if not any(map(overlaps, avoided[first:stop])):
                apart = _APART // self._row
                beyond = slice(stop, stop + apart) if side_y > 0 else slice(max(first - apart, 0), first)
                if alone and any(map(overlaps, self._ink[beyond])):
                    continue
                self._claim(Label(text, left, top, width, height), dict.fromkeys(range(first, stop), mask))
                return True
        return False

    def place_along(self, text: Text, a: Point, b: Point) -> bool:
        """Put the text on the middle of a bar ab, turned to its slope."""
        return self._place_turned(text, *a.plus(b.plus(a, -1), 0.5), _reading(a, b), "anything")

    def place_beside(
        self, text: Text, a: Point, b: Point, gap: float, fractions: Sequence[float], *, alone: bool = False
    ) -> bool:
        """Put the text above the line ab and turned to its slope; or below it, where no other line is near."""
        along, distance = _reading(a, b), gap + measure(text)[1] / 2
        for side in (-1, 1):
            out_x, out_y, far = -along.y * side, along.x * side, _APART / 2
            for fraction in fractions:
                x, y = a.x + (b.x - a.x) * fraction + out_x * distance, a.y + (b.y - a.y) * fraction + out_y * distance
                beyond = (x + out_x * far, y + out_y * far) if alone or side > 0 else None
                if self._place_turned(text, x, y, along, "nothing", beyond):
                    return True
        return False

    def _place_turned(
        self, text: Text, x: float, y: float, along: Point, over: Cover, beyond: tuple[float, float] | None = None
    ) -> bool:
        """About (x, y). No track may lie between it and as far again as `beyond`."""
        (width, height), (cos, sin), grid, avoided = measure(text), along, self.grid, self._avoided[over]
        left, top = round(x - width / 2), round(y - height / 2)
        x, y = left + width / 2, top + height / 2
        own = x, y, along, width + 2 * _AIR * (over == "nothing"), height
        if not grid.holds(*own):
            return False
        # Most places are taken, and a few points tell that sooner than the whole rectangle.
        for run, rise in _PROBES:
            row = avoided[int((y + sin * run * width + cos * rise * height) // self._row)]
            if row >> int((x + cos * run * width - sin * rise * height) / CELL) & 1:
                return False
        if beyond:
            wider = *beyond, along, width, height + _APART - 2
            if grid.holds(*wider) and _meets(self._ink, grid.rectangle(*wider)):
                return False
        if _meets(avoided, grid.rectangle(*own)):
            return False
        angle = round(math.degrees(math.atan2(sin, cos)), 1)
        self._claim(Label(text, left, top, width, height, angle=angle), dict(grid.rectangle(*own)))
        return True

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
        label, cells = self.claims.pop()
        label = label._replace(stem=(round(at.x - label.left, 3), round(at.y - label.top, 3)))
        self.claims.append(Claim(label, cells))
        self._ink_stem(label)
        return True

    def _ink_stem(self, label: Label) -> None:
        if label.stem:
            corner = Point(label.left, label.top)
            self.ink_line([corner.plus(Point(*label.stem)), corner.plus(Point(label.width, label.height), 0.5)], 0.5)

    def _open_way(self, a: Point, b: Point, layer: list[int], start: int = 9) -> bool:
        """Whether a stem would cross nothing of a layer, from so many pixels on."""
        (left, top), (cos, sin) = a, a.towards(b)
        for run in range(start, int(math.dist(a, b)), self._row):
            x, y = left + cos * run, top + sin * run
            if x >= 0 and 0 <= y < self._height and layer[int(y) // self._row] >> int(x / CELL) & 1:
                return False
        return True

    def pin_clear(self, *places: Label) -> None:
        """Show a label at the first of its places that hides nothing, or else at the one that hides least."""
        self.pin(min(places, key=self._hidden_by))

    def _hidden_by(self, label: Label) -> int:
        return sum((self._all[row] & mask).bit_count() for row, mask in self._cells_of(label).items())

    def _cells_of(self, label: Label) -> Cells:
        if label.left > self._width or label.left + label.width < 0:
            return {}
        first, stop = int(label.top) // self._row, int(label.top + label.height - 1) // self._row + 1
        rows = range(max(first, 0), min(stop, self.grid.rows))
        return dict.fromkeys(rows, bits(max(label.left, 0), label.left + label.width))

    def pin(self, label: Label) -> None:
        """Show a label where it is, also partly out of view, unless an earlier one is in the way."""
        if (cells := self._cells_of(label)) and not _meets(self._taken, cells.items()):
            self._claim(label, cells)


def _reading(a: Point, b: Point) -> Point:
    """The direction in which text runs along a line."""
    return a.towards(b) if a.x <= b.x else b.towards(a)


def _meets(layer: list[int], cells: Iterable[tuple[int, int]]) -> bool:
    return any(layer[row] & mask for row, mask in cells)
