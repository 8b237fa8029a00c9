"""Folds a drawing into strips that fill pages. Lettering keeps its size, so only the drawing is scaled.

A drawing is cut into columns, which lie below each other as strips. One that is too tall for a page is first cut into
tiers. Each number of columns is tried with each widening, and the largest and plainest that fits wins.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from statistics import fmean
from typing import NamedTuple

from yardedit.layout.levelling import WIDENINGS, is_map
from yardedit.model import Box, Point, YardError
from yardedit.model.lens import Lens
from yardedit.pictures.lettering import Style, Text, measure
from yardedit.pictures.pages.framing import Subject
from yardedit.pictures.pages.outline import Outline
from yardedit.pictures.pages.strips import END, GAP, GUTTER, PAD, Area, Cell, Fold, Strip, strips_of
from yardedit.pictures.scene import Scene
from yardedit.pictures.shape_cache import track_spacing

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


_NAMED = 10.5
"""From so many pixels between tracks, a name fits on its track."""
_DRAWN, _MAPPED = _Spacings(_NAMED, 19.0, 64.0), _Spacings(5.0, 17.0, 30.0)
_DRAWN_WIDENINGS = (1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2)


class Folding:
    def __init__(self, scene: Scene, subject: Subject, *, compact: bool = False) -> None:
        """`compact` is for a picture among words, which takes no more room than it needs to be read."""
        self._compact = compact
        self._scene, self._subject, self._level = scene, subject, Lens(subject.lens.angle)
        self._pitch = track_spacing(scene.yard)
        self._spacings = _MAPPED if is_map(scene.yard) else _DRAWN
        if compact:
            self._spacings = self._spacings._replace(most=1.7 * self._spacings.readable)
        elif subject.is_part:
            self._spacings = _Spacings(_MAPPED.least, self._spacings.readable, 0.75 * self._spacings.most)
        self._lines = [self._level.line(line) for line in subject.lines] or [(Point(0, 0),)]
        self._take_in([])

    def _take_in(self, notes: Sequence[Box]) -> None:
        lines = [*self._lines, *(box.corners for box in notes)]
        box = Box.around(point for line in lines for point in line)
        self._box = box._replace(right=max(box.right, box.left + 1e-3))
        self._outline = Outline(lines, self._box.left, self._box.right)
        for note in notes:
            self._outline.keep_whole(note.left, note.right, 30)
        yard, near = self._scene.yard, self._level.covering(self._box)
        tracks = [yard.tracks[key] for key in sorted(yard.tracks_near(near))]
        for key in dict.fromkeys(key for track in tracks for key in (track.begin, track.end)):
            if self._box.holds(at := self._level.seen(yard.nodes[key].at)):
                self._outline.keep_whole(at.x - self._pitch / 2, at.x + self._pitch / 2, 1)
        for vehicle in self._scene.vehicles_on({track.id for track in tracks}):
            body = Box.around(self._level.line(point for part in vehicle.body for point in yard.trace(part)))
            self._outline.keep_whole(body.left, body.right, 2)

    def strips(self, areas: Sequence[Area], pages: int | None) -> tuple[Area, list[Strip]]:
        """In the area that suits it best. With no limit of pages it takes the fewest on which it can be read."""
        if not (areas := [area for area in areas if min(area) >= _SMALLEST_AREA]):
            raise YardError("the paper is too small for the picture and its words")
        fold = self._choose(areas, pages)
        # Notes keep their size in pixels, so how much of the drawing they cover depends on the answer.
        for _ in range(3 if self._subject.notes else 0):
            self._take_in(list(self._note_boxes(fold)))
            fold = self._choose(areas, pages)
        spare = 0.0 if not self._subject.is_part else 2 * PAD if self._compact else math.inf
        return fold.area, list(strips_of(fold, self._scene.yard, self._level, spare))

    def _note_boxes(self, fold: Fold) -> Iterator[Box]:
        for note in self._subject.notes:
            (x, y), rows = self._level.seen(note.at), note.text.splitlines() or [""]
            width = min(max(measure(Text(row, Style.NOTE, ""))[0] for row in rows), 0.7 * fold.area.width)
            height = min(20 * (len(rows) - 1), 0.5 * fold.area.height)
            yield Box(x, y, x + width / fold.zoom, y + height / (fold.zoom * fold.widening))

    def _choose(self, areas: Sequence[Area], pages: int | None) -> Fold:
        ways = [(area, widening) for area in areas for widening in self._widenings()]
        if pages is None:
            pages = 1 if self._subject.is_overview else self._pages_needed(ways)
        folds = sorted((fold for way in ways for fold in self._folds(*way, pages)), key=self._merit, reverse=True)
        shapes = list(dict.fromkeys((fold.area, fold.columns) for fold in folds))[:3]
        finalists = [next(fold for fold in folds if (fold.area, fold.columns) == shape) for shape in shapes]
        quiet = (each for fold in finalists for each in self._recut(fold, pages))
        return max(quiet, key=self._merit_with_cuts, default=folds[0])

    def _widenings(self) -> Sequence[float]:
        usual = self._subject.lens.widening
        if self._subject.chosen_lens:
            return [usual]
        if not is_map(self._scene.yard):
            return _DRAWN_WIDENINGS
        most = 1 if self._subject.lens.is_plain else usual * (2 if self._subject.is_part else 1.3)
        return [each for each in WIDENINGS if each <= most]

    def _pages_needed(self, ways: Sequence[tuple[Area, float]]) -> int:
        """One, for an overview, of what is too large to be read on a handful."""
        counts = []
        for area, widening in ways:
            zoom = self._spacings.least / (self._pitch * widening)
            columns = 1
            while columns <= _MOST_PAGES * _MOST_STRIPS and self._zoom_for(area, columns) < zoom:
                columns += 1
            fits = self._zoom_for(area, columns) >= zoom
            if fits and (fold := self._fold(area, zoom, widening, columns, _MOST_PAGES)):
                counts.append(len(fold.pages))
        return int(fewest) if (fewest := min(counts, default=math.inf)) <= _MOST_PAGES else 1

    def _zoom_for(self, area: Area, columns: int) -> float:
        """The largest at which the drawing fits so many columns."""
        width = area.width if columns == 1 else area.width - 2 * GUTTER
        return (columns * width - 2 * END) / self._box.width

    def _folds(self, area: Area, widening: float, pages: int) -> Iterator[Fold]:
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

    def _fold(self, area: Area, zoom: float, widening: float, columns: int, most_pages: int) -> Fold | None:
        cuts = [self._box.left + self._box.width * index / columns for index in range(columns + 1)]
        return self._packed(Fold(area, zoom, widening, columns, []), cuts, most_pages)

    def _packed(self, fold: Fold, cuts: Sequence[float], most_pages: int) -> Fold | None:
        across, room = fold.zoom * fold.widening, fold.area.height
        boxes = {column: box for column, ends in enumerate(pairwise(cuts)) if (box := self._outline.between(*ends))}
        tiers = 1
        if max(box.height for box in boxes.values()) * across + 2 * PAD > room:
            tiers = max(math.ceil(self._box.height * across / (room - 2 * PAD)), 2)
        if tiers > most_pages:
            return None
        pages, used = list[list[Cell]](), math.inf
        for tier in range(tiers):
            top, bottom = (self._box.top + self._box.height * edge / tiers for edge in (tier, tier + 1))
            for column, box in boxes.items():
                part = box._replace(top=max(box.top, top), bottom=min(box.bottom, bottom)) if tiers > 1 else box
                if part.height >= 0:
                    height = part.height * across + 2 * PAD
                    if (used := used + GAP + height) > room + 1e-6:
                        pages.append([])
                        used = height
                    pages[-1].append(Cell(tier, column, part))
        return fold._replace(pages=pages) if len(pages) <= most_pages else None

    def _merit(self, fold: Fold) -> float:
        """Room for names counts most, then size and a full page. Distortion and cuts cost, most of all in a route."""
        across, cells = fold.zoom * fold.widening, [cell for page in fold.pages for cell in page]
        spacing, is_part = self._pitch * across, self._subject.is_part
        least, readable, _ = self._spacings
        size = math.log(min(spacing, readable)) + 0.15 * math.log(spacing)
        size += 0.5 * (spacing >= least) + 0.5 * (spacing >= _NAMED)
        length = 0.3 * math.log(min(self._pitch * fold.zoom, readable)) + 0.15 * math.log(fold.zoom)
        filled = sum(cell.box.height * across + 2 * PAD for cell in cells) / (fold.area.height * len(fold.pages))
        blank = 0.0 if is_part or self._compact else -0.3 * math.log(filled)
        cuts = (1.2 if is_part else 0.5) * math.log(len(cells) / len(fold.pages)) + 0.15 * math.log(len(fold.pages))
        cuts += 0.2 * (cells[-1].tier > 0)
        distortion = max(math.log(fold.widening / self._subject.lens.widening), 0.0)
        return size + length - blank - cuts - 0.1 * distortion - 0.4 * distortion**2

    def _merit_with_cuts(self, fold: Fold) -> float:
        cuts = {cell.box.left for page in fold.pages for cell in page if cell.column}
        return self._merit(fold) - 0.04 * fmean([*map(self._outline.cost_of_cut, cuts)] or [0.0])

    def _recut(self, fold: Fold, pages: int) -> Iterator[Fold]:
        """With cuts that stray more and more from even ones, to lie between the switches and beside the vehicles."""
        if fold.columns == 1:
            yield fold
            return
        width, box, end = fold.area.width - 2 * GUTTER, self._box, END / fold.zoom
        even, ends = (box.width + 2 * end) / fold.columns, [END, *[0.0] * (fold.columns - 2), END]
        for share in (0.0, 0.02, 0.05, 0.09, 0.14):
            places = (box.left - end + even * index for index in range(1, fold.columns))
            cuts = [box.left, *(self._outline.quietest(x, share * even) for x in places), box.right]
            filling = min((width - kept) / (b - a) for kept, (a, b) in zip(ends, pairwise(cuts), strict=True))
            for widening in self._widenings():
                largest = min(filling, self._spacings.most / (self._pitch * widening))
                smaller = (fold._replace(zoom=largest * _STEP**step, widening=widening) for step in range(12))
                yield from islice(filter(None, (self._packed(each, cuts, pages) for each in smaller)), 1)
