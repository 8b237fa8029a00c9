"""What lies behind the tracks: pictures to trace over, and the grid."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter, QPolygonF

from yardedit.model import GRID, Backdrop, Box
from yardedit.pictures.strokes import SQUARE, pen
from yardedit.pictures.theme import Theme
from yardedit.pictures.viewport import Viewport

_CLOSEST_DOTS = 14.0


@lru_cache(maxsize=4)
def decode(data: bytes) -> QImage:
    """A null image where the bytes are no picture."""
    return QImage.fromData(data)


def backdrop_box(backdrop: Backdrop) -> Box:
    image, (x, y), size = decode(backdrop.image), backdrop.at, backdrop.units_per_pixel
    return Box(x, y, x + image.width() * size, y + image.height() * size)


def paint_backdrop(painter: QPainter, backdrop: Backdrop, view: Viewport) -> None:
    painter.save()
    painter.setOpacity(min(backdrop.opacity, 1.0))
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(view.rect(backdrop_box(backdrop)), decode(backdrop.image))
    painter.restore()


def paint_grid(painter: QPainter, view: Viewport, rect: QRectF, theme: Theme) -> None:
    step = GRID * view.zoom
    step *= 2 ** max(0, math.ceil(math.log2(_CLOSEST_DOTS / step)))
    columns = range(math.floor((rect.left() - view.x) / step), math.ceil((rect.right() - view.x) / step) + 1)
    row = QPolygonF([QPointF(round(view.x + column * step), 0) for column in columns])
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(pen(theme.grid, 1.0, SQUARE))
    for line in range(math.floor((rect.top() - view.y) / step), math.ceil((rect.bottom() - view.y) / step) + 1):
        painter.drawPoints(row.translated(0, round(view.y + line * step)))
    painter.restore()
