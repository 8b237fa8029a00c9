"""Pens, and polylines in pixels."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from yardedit.model import Box, Point

ROUND, FLAT, SQUARE = Qt.PenCapStyle.RoundCap, Qt.PenCapStyle.FlatCap, Qt.PenCapStyle.SquareCap


@lru_cache(maxsize=256)
def colour(name: str, opacity: float = 1.0) -> QColor:
    result = QColor(name)
    result.setAlphaF(opacity)
    return result


@lru_cache(maxsize=256)
def pen(
    name: str, width: float, cap: Qt.PenCapStyle = ROUND, opacity: float = 1.0, dashes: tuple[float, ...] = ()
) -> QPen:
    result = QPen(colour(name, opacity), width, Qt.PenStyle.SolidLine, cap, Qt.PenJoinStyle.RoundJoin)
    if dashes:
        result.setDashPattern(dashes)
    return result


def polygon(points: Iterable[Point]) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points])


def stroke(painter: QPainter, line: Iterable[Point], with_pen: QPen) -> None:
    painter.setPen(with_pen)
    painter.drawPolyline(polygon(line))


def disc(painter: QPainter, at: Point, radius: float, fill: QColor | None, outline: QPen | None = None) -> None:
    painter.setPen(outline or QPen(Qt.PenStyle.NoPen))
    painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else fill)
    painter.drawEllipse(QPointF(*at), radius, radius)


def chevron(at: Point, direction: Point, size: float) -> list[Point]:
    """An arrowhead centred on `at`."""
    back, side = at.plus(direction, -size / 2), direction.right()
    return [back.plus(side, size), at.plus(direction, size / 2), back.plus(side, -size)]


def distinct(line: Iterable[Point]) -> list[Point]:
    """Without the repeated points that joining stretches leaves."""
    kept: list[Point] = []
    for point in line:
        if not kept or math.dist(point, kept[-1]) > 1e-3:
            kept.append(point)
    return kept


def straightened(line: Sequence[Point], slack: float = 1.0) -> list[Point]:
    """Without the corners that lie within `slack` of the straight line that would replace them."""
    kept, passed = [line[0]], list[Point]()
    for corner, after in pairwise(line[1:]):
        passed.append(corner)
        if _off(kept[-1], after, corner) > slack or _off(kept[-1], after, passed[len(passed) // 2]) > slack:
            kept.append(corner)
            passed = []
    return [*kept, line[-1]]


def _off(a: Point, b: Point, point: Point) -> float:
    """The distance of a point from the segment ab."""
    dx, dy, x, y = b[0] - a[0], b[1] - a[1], point[0] - a[0], point[1] - a[1]
    along = (x * dx + y * dy) / (dx * dx + dy * dy or 1.0)
    along = 0.0 if along < 0.0 else 1.0 if along > 1.0 else along
    return math.hypot(x - dx * along, y - dy * along)


def offset(line: Sequence[Point], right: float) -> list[Point]:
    """The parallel line at a distance to the right of a line of distinct points."""
    normals = [a.towards(b).right() for a, b in pairwise(line)]
    if not normals or not right:
        return list(line)
    shifted = []
    for point, before, after in zip(line, [normals[0], *normals], [*normals, normals[-1]], strict=True):
        # The mitre of a very sharp bend would shoot far out, so it is capped.
        shifted.append(point.plus(before.plus(after), right / max(1 + before.dot(after), 0.5)))
    return shifted


def clip(a: Point, b: Point, box: Box) -> tuple[Point, Point] | None:
    """The part of the segment ab inside the box."""
    (ax, ay), (bx, by), (left, top, right, bottom) = a, b, box
    if left <= ax <= right and left <= bx <= right and top <= ay <= bottom and top <= by <= bottom:
        return a, b
    first, last = 0.0, 1.0
    for start, step, low, high in ((ax, bx - ax, left, right), (ay, by - ay, top, bottom)):
        if step:
            enter, leave = (low - start) / step, (high - start) / step
            first, last = max(first, min(enter, leave)), min(last, max(enter, leave))
        elif not low <= start <= high:
            return None
    run = Point(bx - ax, by - ay)
    return (a.plus(run, first), a.plus(run, last)) if first <= last else None


def stations(line: Sequence[Point], gap: float, within: Box) -> Iterator[tuple[Point, Point]]:
    """Evenly spaced points of the line that lie in the box, with its direction; at least one on a short line."""
    total = sum(math.dist(a, b) for a, b in pairwise(line))
    gap = total / max(1, round(total / gap)) or 1.0
    run = gap / 2
    for a, b in pairwise(line):
        if shown := clip(a, b, within):
            direction = a.towards(b)
            first, last = (math.ceil((run + math.dist(a, point)) / gap) for point in shown)
            yield from ((a.plus(direction, index * gap - run), direction) for index in range(first, last))
        run += math.dist(a, b)
