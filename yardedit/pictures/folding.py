"""Folds a drawing into strips that fill pages. Lettering keeps its size, so only the drawing is scaled.

A drawing is cut into columns, which lie below each other as strips. One that is too tall for a page is first cut into
tiers. Each number of columns is tried with each widening, and the largest and plainest that fits wins.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from yardedit.layout.levelling import WIDENINGS, is_map
from yardedit.model import Box, Point, Yard, YardError
from yardedit.model.lens import Lens
from yardedit.pictures.framing import Line, Subject
from yardedit.pictures.lettering import Style, Text, measure
from yardedit.pictures.outline import Outline
from yardedit.pictures.scene import Scene
from yardedit.pictures.shape_cache import track_spacing
from yardedit.pictures.viewport import Viewport

GUTTER, GAP = 24.0, 18.0
"""Pixels beside a folded strip and between two strips, for the marks that say where it goes on."""

_PAD, _END = 26.0, 26.0
"""Pixels for labels above and below the tracks, and beyond their ends."""
_MOST_STRIPS, _MOST_PAGES = 5, 16
_SMALLEST_AREA = 120.0
_STEP = 0.97


class _Spacings(NamedTuple):
    """Pixels between parallel tracks."""

    least: float
    """Below this, more pages are taken."""
    readable: float
    """There is room for a name between two tracks."""
    most: float


_DRAWN, _MAPPED = _Spacings(10.5, 19.0, 64.0), _Spacings(5.0, 17.0, 30.0)
_DRAWN_WIDENINGS = (1, 1.2, 1.4, 1.6, 1.8, 2)


class Area(NamedTuple):
    """The pixels that a page has for strips."""

    width: float
    height: float


@dataclass(frozen=True)
class Strip:
    view: Viewport
    page: int
    at: Point
    """Its top left corner in the page's area."""
    tier: int
    column: int


class _Cell(NamedTuple):
    tier: int
    column: int
    box: Box
    """Turned level, but not widened."""


class _Fold(NamedTuple):
    area: Area
    zoom: float
    widening: float
    columns: int
    pages: list[list[_Cell]]


class Folding:
    def __init__(self, scene: Scene, subject: Subject, *, compact: bool = False) -> None:
        """`compact` is for a picture among words, which takes no more room than it needs to be read."""
        self._compact = compact
        self._scene, self._subject, self._level = scene, subject, Lens(subject.lens.angle)
        self._pitch = track_spacing(scene.yard)
        self._spacings = _MAPPED if is_map(scene.yard) else _DRAWN
        if compact:
            self._spacings = self._spacings._replace(most=1.25 * self._spacings.readable)
        elif subject.is_part:
            self._spacings = _Spacings(_MAPPED.least, self._spacings.readable, 0.75 * self._spacings.most)
        self._lines = [self._level.line(line) for line in subject.lines] or [(Point(0, 0),)]
        self._take_in(self._lines, [])

    def _take_in(self, lines: Sequence[Line], notes: Sequence[Box]) -> None:
        lines = [*lines, *(box.corners for box in notes)]
        box = Box.around(point for line in lines for point in line)
        self._box = box._replace(right=max(box.right, box.left + 1e-3))
        self._outline = Outline(lines, self._box.left, self._box.right)
        for note in notes:
            self._outline.keep_whole(note.left, note.right, 30)

    def strips(self, areas: Sequence[Area], pages: int | None) -> tuple[Area, list[Strip]]:
        """In the area that suits it best. With no limit of pages it takes the fewest on which it can be read."""
        if not (areas := [area for area in areas if min(area) >= _SMALLEST_AREA]):
            raise YardError("the paper is too small for the picture and its words")
        fold = self._choose(areas, pages)
        # Notes keep their size in pixels, so how much of the drawing they cover depends on the answer.
        for _ in range(3 if self._subject.notes else 0):
            self._take_in(self._lines, list(self._note_boxes(fold)))
            fold = self._choose(areas, pages)
        return fold.area, list(self._placed(self._cut_quietly(fold)))

    def _note_boxes(self, fold: _Fold) -> Iterator[Box]:
        for note in self._subject.notes:
            (x, y), rows = self._level.seen(note.at), note.text.splitlines() or [""]
            width = min(max(measure(Text(row, Style.NOTE, ""))[0] for row in rows), 0.7 * fold.area.width)
            height = min(20 * (len(rows) - 1), 0.5 * fold.area.height)
            yield Box(x, y, x + width / fold.zoom, y + height / (fold.zoom * fold.widening))

    # The choice

    def _choose(self, areas: Sequence[Area], pages: int | None) -> _Fold:
        ways = [(area, widening) for area in areas for widening in self._widenings()]
        if pages is None:
            pages = 1 if self._subject.is_part and is_map(self._scene.yard) else self._pages_needed(ways)
        folds = (fold for way in ways for fold in self._folds(*way, pages))
        return max(folds, key=self._merit)

    def _widenings(self) -> Sequence[float]:
        usual = self._subject.lens.widening
        if self._subject.chosen_lens:
            return [usual]
        if not is_map(self._scene.yard):
            return _DRAWN_WIDENINGS
        return [each for each in WIDENINGS if each <= (1 if self._subject.lens.is_plain else 2 * usual)]

    def _pages_needed(self, ways: Sequence[tuple[Area, float]]) -> int:
        """One, for an overview, of what is too large to be read on a handful."""
        counts = []
        for area, widening in ways:
            zoom = self._spacings.least / (self._pitch * widening)
            columns = 1
            while columns <= _MOST_PAGES * _MOST_STRIPS and self._zoom_for(area, columns) < zoom:
                columns += 1
            if fold := self._fold(area, zoom, widening, columns, _MOST_PAGES):
                counts.append(len(fold.pages) if self._zoom_for(area, columns) >= zoom else math.inf)
        return int(fewest) if (fewest := min(counts, default=math.inf)) <= _MOST_PAGES else 1

    def _zoom_for(self, area: Area, columns: int) -> float:
        """The largest at which the drawing fits so many columns."""
        width = area.width if columns == 1 else area.width - 2 * GUTTER
        return (columns * width - 2 * _END) / self._box.width

    def _folds(self, area: Area, widening: float, pages: int) -> Iterator[_Fold]:
        """For each number of columns the largest that fits, unless fewer columns would do for it."""
        largest, fewer = self._spacings.most / (self._pitch * widening), 0.0
        for columns in range(1, pages * _MOST_STRIPS + 1):
            zoom = filling = min(self._zoom_for(area, columns), largest)
            while zoom > fewer and not (fold := self._fold(area, zoom, widening, columns, pages)):
                zoom *= _STEP
            if zoom <= fewer or fold is None:
                return
            yield fold
            fewer = filling

    def _fold(self, area: Area, zoom: float, widening: float, columns: int, most_pages: int) -> _Fold | None:
        cuts = [self._box.left + self._box.width * index / columns for index in range(columns + 1)]
        return self._packed(_Fold(area, zoom, widening, columns, []), cuts, most_pages)

    def _packed(self, fold: _Fold, cuts: Sequence[float], most_pages: int) -> _Fold | None:
        across, room = fold.zoom * fold.widening, fold.area.height
        boxes = {column: box for column, ends in enumerate(pairwise(cuts)) if (box := self._outline.between(*ends))}
        tiers = 1
        if max(box.height for box in boxes.values()) * across + 2 * _PAD > room:
            tiers = max(math.ceil(self._box.height * across / (room - 2 * _PAD)), 2)
        if tiers > most_pages:
            return None
        pages, used = list[list[_Cell]](), math.inf
        for tier in range(tiers):
            top, bottom = (self._box.top + self._box.height * edge / tiers for edge in (tier, tier + 1))
            for column, box in boxes.items():
                part = box._replace(top=max(box.top, top), bottom=min(box.bottom, bottom)) if tiers > 1 else box
                if part.height >= 0:
                    height = part.height * across + 2 * _PAD
                    if (used := used + GAP + height) > room + 1e-6:
                        pages.append([])
                        used = height
                    pages[-1].append(_Cell(tier, column, part))
        return fold._replace(pages=pages) if len(pages) <= most_pages else None

    def _merit(self, fold: _Fold) -> float:
        """Room for names counts most, then size and a full page. Distortion and cuts cost, most of all in a route."""
        across, cells = fold.zoom * fold.widening, [cell for page in fold.pages for cell in page]
        spacing, is_part = self._pitch * across, self._subject.is_part
        size = math.log(min(spacing, self._spacings.readable)) + 0.2 * math.log(spacing) + 0.45 * math.log(fold.zoom)
        filled = sum(cell.box.height * across + 2 * _PAD for cell in cells) / (fold.area.height * len(fold.pages))
        blank = 0.0 if is_part or self._compact else -0.3 * math.log(filled)
        cuts = (0.8 if is_part else 0.3) * math.log(len(cells)) + 0.4 * (cells[-1].tier > 0)
        distortion = max(math.log(fold.widening / self._subject.lens.widening), 0.0)
        return size - blank - cuts - 0.25 * distortion - 0.6 * distortion**2

    # The strips of the chosen fold

    def _cut_quietly(self, fold: _Fold) -> _Fold:
        """Between the switches and beside the vehicles, where that is worth the strips being a little smaller."""
        if fold.columns == 1:
            return fold
        for vehicle in self._scene.vehicles.values():
            points = (point for part in vehicle.body for point in self._scene.yard.trace(part))
            box = Box.around(self._level.line(points))
            self._outline.keep_whole(box.left, box.right, 2)
        return max(self._recut(fold), key=lambda each: each[0], default=(0.0, fold))[1]

    def _recut(self, fold: _Fold) -> Iterator[tuple[float, _Fold]]:
        """With cuts that stray more and more from even ones, and the merit of each."""
        width, box = fold.area.width - 2 * GUTTER, self._box
        end = _END / fold.zoom
        even = (box.width + 2 * end) / fold.columns
        for share in (0.0, 0.02, 0.04, 0.07, 0.1, 0.15):
            places = (box.left - end + even * index for index in range(1, fold.columns))
            inner = [self._outline.quietest(x, share * even) for x in places]
            cuts = [box.left, *inner, box.right]
            ends = [_END, *[0.0] * (fold.columns - 2), _END]
            zooms = [(width - kept) / (b - a) for kept, (a, b) in zip(ends, pairwise(cuts), strict=True)]
            smaller = (fold._replace(zoom=min(fold.zoom, *zooms) * _STEP**step) for step in range(12))
            if fitting := next(filter(None, (self._packed(each, cuts, len(fold.pages)) for each in smaller)), None):
                yield self._merit(fitting) - 0.08 * fmean(map(self._outline.cost_of_cut, inner)), fitting

    def _placed(self, fold: _Fold) -> Iterator[Strip]:
        area, zoom, across = fold.area, fold.zoom, fold.zoom * fold.widening
        lens = Lens(self._level.angle, fold.widening)
        widest = max(self._ends(fold, cell)[1] - self._ends(fold, cell)[0] for page in fold.pages for cell in page)
        for number, cells in enumerate(fold.pages):
            spare = area.height - sum(cell.box.height * across + 2 * _PAD + GAP for cell in cells) + GAP
            spare = min(spare, 2 * _PAD * len(cells)) if self._compact else spare
            y = 0.0
            for cell in cells:
                left, right = self._ends(fold, cell)
                box = Box(left, cell.box.top - _PAD / across, right, cell.box.bottom + _PAD / across)
                if self._subject.is_part:
                    box = _with_surroundings(self._scene.yard, self._level, box, spare / len(cells) / across, across)
                view = Viewport(box.width * zoom, box.height * across, zoom, -left * zoom, -box.top * across, lens)
                yield Strip(view, number, Point((area.width - widest * zoom) / 2, y), cell.tier, cell.column)
                y += view.height + GAP

    def _ends(self, fold: _Fold, cell: _Cell) -> tuple[float, float]:
        """A single strip is as wide as the page."""
        left, _, right, _ = cell.box
        if fold.columns == 1:
            half = fold.area.width / fold.zoom / 2
            return cell.box.centre.x - half, cell.box.centre.x + half
        end = _END / fold.zoom
        return left - end * (cell.column == 0), right + end * (cell.column == fold.columns - 1)


def _with_surroundings(yard: Yard, level: Lens, box: Box, spare: float, across: float) -> Box:
    """Taller by up to `spare`, where there are tracks to show."""
    near = level.covering(box._replace(top=box.top - spare, bottom=box.bottom + spare))
    lines = (level.line(yard.line(key)) for key in yard.tracks_near(near))
    others = Outline(lines, box.left, box.right).between(box.left, box.right) or box
    above, below = max(box.top - others.top + _PAD / across, 0), max(others.bottom - box.bottom + _PAD / across, 0)
    above = min(above, max(spare / 2, spare - below))
    return box._replace(top=box.top - above, bottom=box.bottom + min(below, spare - above))


def spread(strips: Sequence[Strip], height: float) -> list[Strip]:
    """The strips of one page, with the room that is left shared out above, between and below them."""
    share = (height - strips[-1].at.y - strips[-1].view.height) / (len(strips) + 1)
    return [replace(strip, at=strip.at.plus(Point(0, share), index + 1)) for index, strip in enumerate(strips)]
