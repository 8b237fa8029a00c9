"""A small chart of how the best plan has improved."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from yardedit.gui.widgets.appearance import Appearance
from yardedit.model import Point
from yardedit.model.text import duration
from yardedit.pictures.strokes import FLAT, colour, disc, pen, stroke

_Align = Qt.AlignmentFlag


class ProgressChart(QWidget):
    """Its axis is the time limit, and so also shows how much of that has passed."""

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self.values: Sequence[tuple[float, float]] = ()
        self._now, self._limit = 0.0, 1.0
        self._words: Callable[[float], str] = str
        self.setFixedHeight(6 * self.fontMetrics().height())
        self.setAccessibleName("How the best plan has improved")

    def plot(
        self, values: Sequence[tuple[float, float]], now: float, limit: float, words: Callable[[float], str]
    ) -> None:
        """`values` are seconds of searching, each with the cost then reached."""
        self.values, self._now, self._limit, self._words = values, now, max(limit, now), words
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, line = self._appearance.theme, self.fontMetrics().height()
        area = QRectF(4, line + 4, self.width() - 8, self.height() - 2 * line - 14)
        costs = [cost for _, cost in self.values] or [0.0]

        def at(seconds: float, cost: float) -> Point:
            share = (costs[0] - cost) / (costs[0] - costs[-1]) if costs[0] > costs[-1] else 0.5
            return Point(area.left() + area.width() * seconds / self._limit, area.top() + area.height() * share)

        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            axis, now = area.bottom() + 7, at(self._now, costs[-1])
            stroke(painter, [Point(area.left(), axis), Point(area.right(), axis)], pen(theme.rule, 3.0))
            stroke(painter, [Point(area.left(), axis), Point(now.x, axis)], pen(theme.muted, 3.0))
            painter.setPen(colour(theme.muted))
            painter.drawText(self.rect(), _Align.AlignLeft | _Align.AlignBottom, f"Searched for {duration(self._now)}")
            painter.drawText(self.rect(), _Align.AlignRight | _Align.AlignBottom, duration(self._limit))
            if not self.values:
                return
            gain = f", now {1 - costs[-1] / costs[0]:.0%} less" if costs[-1] < 0.995 * costs[0] else ""
            painter.drawText(self.rect(), _Align.AlignLeft | _Align.AlignTop, f"At first {self._words(costs[0])}{gain}")
            points = [at(*value) for value in self.values]
            steps = [each for one, later in pairwise([*points, now]) for each in (one, Point(later.x, one.y))]
            stroke(painter, steps, pen(theme.accent, 2.0, FLAT))
            for point in points:
                disc(painter, point, 2.5, colour(theme.accent))
