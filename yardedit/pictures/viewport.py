"""Which part of the drawing is shown, and how large."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QTransform

from yardedit.model import Box, Point

MIN_ZOOM, MAX_ZOOM = 1e-4, 40.0


@dataclass(frozen=True, slots=True)
class Viewport:
    """A drawing point p is shown at the pixel p * zoom + (x, y)."""

    width: float
    height: float
    zoom: float = 1.5
    x: float = 0.0
    y: float = 0.0

    def pixel(self, point: Point) -> Point:
        return Point(point.x * self.zoom + self.x, point.y * self.zoom + self.y)

    def pixels(self, points: Iterable[Point]) -> list[Point]:
        zoom, left, top = self.zoom, self.x, self.y
        return [Point(x * zoom + left, y * zoom + top) for x, y in points]

    def point(self, x: float, y: float) -> Point:
        return Point((x - self.x) / self.zoom, (y - self.y) / self.zoom)

    def rect(self, box: Box, margin: float = 0.0) -> QRectF:
        corner = self.pixel(Point(box.left, box.top))
        return QRectF(*corner, box.width * self.zoom, box.height * self.zoom).adjusted(-margin, -margin, margin, margin)

    def area(self, rect: QRectF | None = None, margin: float = 0.0) -> Box:
        """What the rectangle, or else the whole view, shows of the drawing."""
        left, top, right, bottom = (0.0, 0.0, self.width, self.height) if rect is None else _edges(rect)
        return Box(*self.point(left - margin, top - margin), *self.point(right + margin, bottom + margin))

    def transform(self) -> QTransform:
        return QTransform(self.zoom, 0, 0, self.zoom, self.x, self.y)

    def panned(self, right: float, down: float) -> "Viewport":
        return replace(self, x=self.x + right, y=self.y + down)

    def zoomed(self, factor: float, x: float, y: float) -> "Viewport":
        """Zoom and keep what is at the pixel (x, y) there."""
        fixed, zoom = self.point(x, y), min(max(self.zoom * factor, MIN_ZOOM), MAX_ZOOM)
        return replace(self, zoom=zoom, x=x - fixed.x * zoom, y=y - fixed.y * zoom)

    def fitted(self, box: Box, margin: float = 48.0, max_zoom: float = 2.5) -> "Viewport":
        across = max(self.width - 2 * margin, 1.0) / max(box.width, 1e-6)
        down = max(self.height - 2 * margin, 1.0) / max(box.height, 1e-6)
        zoom = max(min(across, down, max_zoom), MIN_ZOOM)
        x, y = self.width / 2 - box.centre.x * zoom, self.height / 2 - box.centre.y * zoom
        return replace(self, zoom=zoom, x=round(x), y=round(y))


def _edges(rect: QRectF) -> tuple[float, float, float, float]:
    return rect.left(), rect.top(), rect.right(), rect.bottom()
