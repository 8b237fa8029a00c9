"""The strips of a folded drawing: what each one shows, and where it lies on its page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from yardedit.model import Box, Point, Yard
from yardedit.model.lens import Lens
from yardedit.pictures.pages.outline import Outline
from yardedit.pictures.viewport import Viewport

GUTTER, GAP = 22.0, 12.0
"""Pixels beside a folded strip and between two strips, for the marks that say where it goes on."""

PAD, END = 24.0, 26.0
"""Pixels for labels above and below the tracks, and beyond their ends."""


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


class Cell(NamedTuple):
    tier: int
    column: int
    box: Box
    """Turned level, but not widened."""


class Fold(NamedTuple):
    area: Area
    zoom: float
    widening: float
    columns: int
    pages: list[list[Cell]]


def strips_of(fold: Fold, yard: Yard, level: Lens, surroundings: float) -> Iterator[Strip]:
    """Where a page has room left, each strip shows up to so many pixels more of the tracks above and below it."""
    area, zoom, across = fold.area, fold.zoom, fold.zoom * fold.widening
    lens = Lens(level.angle, fold.widening)
    widest = max(_padded(fold, cell).width for page in fold.pages for cell in page) * zoom
    for number, cells in enumerate(fold.pages):
        boxes = [_padded(fold, cell) for cell in cells]
        spare = min((area.height + GAP - sum(box.height * across + GAP for box in boxes)) / len(cells), surroundings)
        y = 0.0
        for cell, tight in zip(cells, boxes, strict=True):
            box = _with_surroundings(yard, level, tight, spare / across, across) if spare > 0 else tight
            view = Viewport(box.width * zoom, box.height * across, zoom, -box.left * zoom, -box.top * across, lens)
            yield Strip(view, number, Point((area.width - widest) / 2, y), cell.tier, cell.column)
            y += view.height + GAP


def _padded(fold: Fold, cell: Cell) -> Box:
    """With room for labels. A drawing that is not folded is as wide as the page."""
    (left, top, right, bottom), pad, end = cell.box, PAD / (fold.zoom * fold.widening), END / fold.zoom
    before, after = end * (cell.column == 0), end * (cell.column == fold.columns - 1)
    if fold.columns == 1:
        before = after = (fold.area.width / fold.zoom - cell.box.width) / 2
    return Box(left - before, top - pad, right + after, bottom + pad)


def _with_surroundings(yard: Yard, level: Lens, box: Box, spare: float, across: float) -> Box:
    """Taller by up to `spare`, where there are tracks to show."""
    near = level.covering(box._replace(top=box.top - spare, bottom=box.bottom + spare))
    lines = (level.line(yard.line(key)) for key in yard.tracks_near(near))
    others = Outline(lines, box.left, box.right).between(box.left, box.right) or box
    above, below = max(box.top - others.top + PAD / across, 0), max(others.bottom - box.bottom + PAD / across, 0)
    above = min(above, max(spare / 2, spare - below))
    return box._replace(top=box.top - above, bottom=box.bottom + min(below, spare - above))


def spread(strips: Sequence[Strip], height: float) -> list[Strip]:
    """The strips of one page, with the room that is left shared out above, between and below them."""
    share = (height - strips[-1].at.y - strips[-1].view.height) / (len(strips) + 1)
    return [replace(strip, at=strip.at.plus(Point(0, share), index + 1)) for index, strip in enumerate(strips)]
