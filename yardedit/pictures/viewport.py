"""Which part of the drawing is shown, and how large."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QTransform

from yardedit.model import Box, Point
from yardedit.model.lens import PLAIN, Lens

MIN_ZOOM, MAX_ZOOM = 1e-4, 40.0


@dataclass(frozen=True, slots=True)
class Viewport:
    """A drawing point p is shown at the pixel lens.seen(p) * zoom + (x, y)."""

    width: float
    height: float
    zoom: float = 1.5
    x: float = 0.0
    y: float = 0.0
    lens: Lens = PLAIN

    @property
    def across(self) -> float:
        """The zoom across the tracks."""
        return self.zoom * self.lens.widening

    def pixel(self, point: Point) -> Point:
        x, y = self.lens.seen(point)
        return Point(x * self.zoom + self.x, y * self.zoom + self.y)

    def pixels(self, points: Iterable[Point]) -> list[Point]:
        (a, b, c, d), left, top = self.lens.matrix(self.zoom), self.x, self.y
        new = tuple.__new__  # Twice as fast as Point(), and a frame has thousands.
        return [new(Point, (a * x + c * y + left, b * x + d * y + top)) for x, y in points]

    def point(self, x: float, y: float) -> Point:
        return self.lens.drawn(self._seen_at(x, y))

    def _seen_at(self, x: float, y: float) -> Point:
        return Point((x - self.x) / self.zoom, (y - self.y) / self.zoom)

    def rect(self, box: Box, margin: float = 0.0) -> QRectF:
        """Where a box that is upright through the lens is shown."""
        corner = box.left * self.zoom + self.x, box.top * self.zoom + self.y
        return QRectF(*corner, box.width * self.zoom, box.height * self.zoom).adjusted(-margin, -margin, margin, margin)

    def frame(self, rect: QRectF | None = None, margin: float = 0.0) -> Box:
        """What the rectangle, or else the whole view, shows, as seen through the lens."""
        left, top, right, bottom = (0.0, 0.0, self.width, self.height) if rect is None else _edges(rect)
        return Box(*self._seen_at(left - margin, top - margin), *self._seen_at(right + margin, bottom + margin))

    def area(self, rect: QRectF | None = None, margin: float = 0.0) -> Box:
        """A box of the drawing that holds all that the rectangle, or else the whole view, shows."""
        return self.lens.covering(self.frame(rect, margin))

    def transform(self) -> QTransform:
        """To pixels, from what is seen through the lens."""
        return QTransform(self.zoom, 0, 0, self.zoom, self.x, self.y)

    def panned(self, right: float, down: float) -> "Viewport":
        return replace(self, x=self.x + right, y=self.y + down)

    def zoomed(self, factor: float, x: float, y: float) -> "Viewport":
        """Zoom and keep what is at the pixel (x, y) there."""
        fixed, zoom = self._seen_at(x, y), min(max(self.zoom * factor, MIN_ZOOM), MAX_ZOOM)
        return replace(self, zoom=zoom, x=x - fixed.x * zoom, y=y - fixed.y * zoom)

    def through(self, lens: Lens) -> "Viewport":
        """With the same point of the drawing in the middle."""
        x, y = lens.seen(self.point(self.width / 2, self.height / 2))
        return replace(self, lens=lens, x=self.width / 2 - x * self.zoom, y=self.height / 2 - y * self.zoom)

    def fitted(self, box: Box, margin: float = 48.0, max_zoom: float = 2.5) -> "Viewport":
        """The box is as seen through the lens: `Box.around(lens.line(points))` for points of the drawing."""
        across = max(self.width - 2 * margin, 1.0) / max(box.width, 1e-6)
        down = max(self.height - 2 * margin, 1.0) / max(box.height, 1e-6)
        zoom = max(min(across, down, max_zoom), MIN_ZOOM)
        x, y = self.width / 2 - box.centre.x * zoom, self.height / 2 - box.centre.y * zoom
        return replace(self, zoom=zoom, x=round(x), y=round(y))


def _edges(rect: QRectF) -> tuple[float, float, float, float]:
    return rect.left(), rect.top(), rect.right(), rect.bottom()
