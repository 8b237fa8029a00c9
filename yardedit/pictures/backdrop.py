"""What lies behind the tracks: pictures to trace over, and the grid."""

import math

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPaintEngine, QPainter, QPolygonF, QTransform

from yardedit.model import GRID, Backdrop, Box
from yardedit.pictures.images import at_least, decode
from yardedit.pictures.strokes import SQUARE, pen
from yardedit.pictures.theme import Theme
from yardedit.pictures.viewport import Viewport

_CLOSEST_DOTS = 14.0


def backdrop_box(backdrop: Backdrop) -> Box:
    image, (x, y), size = decode(backdrop.image), backdrop.at, backdrop.units_per_pixel
    return Box(x, y, x + image.width() * size, y + image.height() * size)


def paint_backdrop(painter: QPainter, backdrop: Backdrop, view: Viewport) -> None:
    """Only the part in view, from a copy about as fine as the device, so that a large scan is as quick as a small."""
    box = backdrop_box(backdrop)
    if not (box.width and box.height):
        return
    # A drawing on paper or in a file may be looked at more closely than a screen.
    on_screen = painter.paintEngine().type() == QPaintEngine.Type.Raster
    fineness = abs(painter.deviceTransform().determinant()) ** 0.5 if on_screen else 3.0
    image = at_least(backdrop.image, box.width * view.across * fineness)
    to_drawing = QTransform(box.width / image.width(), 0, 0, box.height / image.height(), box.left, box.top)
    to_view = to_drawing * QTransform(*view.lens.matrix(view.zoom), view.x, view.y)
    in_view = to_view.inverted()[0].mapRect(QRectF(0, 0, view.width, view.height))
    seen = (in_view & QRectF(image.rect())).toAlignedRect()
    if (part := seen.adjusted(-2, -2, 2, 2) & image.rect()).isEmpty() or seen.isEmpty():
        return
    painter.save()
    painter.setOpacity(min(backdrop.opacity, 1.0))
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.setTransform(to_view, combine=True)
    painter.drawImage(QRectF(part), image if part == image.rect() else image.copy(part))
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
