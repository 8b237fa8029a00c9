"""The colour and the symbol that a goal shares with the units that are bound for it."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from yardedit.model import Point, Unit
from yardedit.pictures.lettering import Style, Text, label_at, measure, paint_label
from yardedit.pictures.strokes import colour, disc, pen, polygon
from yardedit.pictures.theme import Theme
from yardedit.shunting.goals import Goal

_SMALLEST_SYMBOL, _LOWEST_NUMBERED = 4.0, 9.0
_DEEPEST_SHADE = 0.45


def _star(points: int, inner: float = 1.0, turn: float = 0.0) -> list[Point]:
    corners = [
        (math.pi * index / points + math.radians(turn), inner if index % 2 else 1.0) for index in range(2 * points)
    ]
    return [Point(math.sin(angle) * radius, -math.cos(angle) * radius) for angle, radius in corners]


_SYMBOLS = (
    [Point(0.85 * x, 0.85 * y) for x, y in _star(8)],
    [Point(0, -0.9), Point(1, 0.8), Point(-1, 0.8)],
    _star(2, turn=45),
    _star(2),
    [Point(0, 0.9), Point(1, -0.8), Point(-1, -0.8)],
    _star(5, 0.45),
    _star(4, 0.35, 45),
)
"""One more than the colours, so that 42 goals differ."""


class GoalMark(NamedTuple):
    serial: int
    block: int = 0
    """From 1 at the goal's begin; 0 for any place."""
    blocks: int = 0
    for_wagons: bool = True

    def fill(self, theme: Theme) -> QColor:
        """Later blocks are deeper in tone, so that a sorted train shows as a gradient."""
        hue = colour(theme.goals[self.serial % len(theme.goals)] if self.for_wagons else theme.locomotive)
        ink = colour(theme.ink)
        share = _DEEPEST_SHADE * max(self.block - 1, 0) / max(self.blocks - 1, 2)
        parts = ((hue.red(), ink.red()), (hue.green(), ink.green()), (hue.blue(), ink.blue()))
        red, green, blue = (round(own + (deep - own) * share) for own, deep in parts)
        return QColor(red, green, blue)


GoalMarks = Mapping[tuple[str, float | None], GoalMark]
"""By goal and order. Each goal has one for no order."""


def marks_for(goals: Iterable[Goal]) -> GoalMarks:
    marks: dict[tuple[str, float | None], GoalMark] = {}
    for serial, goal in enumerate(goals):
        orders = goal.orders
        marks[goal.place, None] = GoalMark(serial, 0, len(orders), goal.has_wagons)
        marks |= {(goal.place, order): GoalMark(serial, block, len(orders)) for block, order in enumerate(orders, 1)}
    return marks


def mark_of(unit: Unit, marks: GoalMarks) -> GoalMark | None:
    return marks.get((unit.goal, unit.order))


def cue_width(mark: GoalMark, room: float, height: float) -> float:
    """What the symbol and the block's number take of a bar so long and high."""
    return sum(_cue(mark, room, height))


def _cue(mark: GoalMark, room: float, height: float) -> tuple[float, float]:
    """The widths of the symbol and of the number, which gives way first."""
    size = min(height * 0.56, room - 3)
    if size < _SMALLEST_SYMBOL:
        return 0.0, 0.0
    figures = measure(Text(str(mark.block), Style.ON_UNIT, ""))[0] + 1
    if mark.block and height >= _LOWEST_NUMBERED and room - figures - 3 >= _SMALLEST_SYMBOL:
        return min(size, room - figures - 3), figures
    return size, 0.0


def paint_cue(painter: QPainter, mark: GoalMark, at: Point, room: float, height: float, theme: Theme) -> None:
    size, figures = _cue(mark, room, height)
    if size:
        _paint_symbol(painter, mark, Point(at.x - figures / 2, at.y), size, theme.on_accent)
    if figures:
        text = Text(str(mark.block), Style.ON_UNIT, theme.on_accent)
        paint_label(painter, label_at(text, at.x + (size - figures) / 2 + 1, at.y - measure(text)[1] / 2), theme)


def paint_badge(painter: QPainter, mark: GoalMark, at: Point, radius: float, theme: Theme) -> None:
    """Stands for the goal itself."""
    disc(painter, at, radius, mark.fill(theme), pen(theme.paper, 1.0))
    _paint_symbol(painter, mark, at, radius * 1.15, theme.on_accent)


def _paint_symbol(painter: QPainter, mark: GoalMark, at: Point, size: float, ink: str) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour(ink))
    painter.drawPolygon(polygon(at.plus(corner, size / 2) for corner in _SYMBOLS[mark.serial % len(_SYMBOLS)]))
