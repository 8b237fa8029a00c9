"""Frames while the view moves. They reuse the last picture; labels are laid out again when it rests."""

from dataclasses import replace

from PySide6.QtCore import QPointF, QRect, QRectF
from PySide6.QtGui import QPainter, QPixmap

from yardedit.gui.picture.picture import Picture
from yardedit.gui.picture.strokes import colour
from yardedit.gui.picture.viewport import Viewport

_MARGIN = 240
"""Pixels painted ahead on every side, so that most frames of a pan paint nothing."""
_MOST_STRETCH = 2.0


class Glide:
    def __init__(self, picture: Picture, pixmap: QPixmap) -> None:
        self.scene, self._shapes = picture.scene, picture.shapes
        self._view, self._pixmap = picture.view, pixmap

    def serves(self, view: Viewport) -> bool:
        return 1 / _MOST_STRETCH < view.zoom / self._view.zoom < _MOST_STRETCH

    def paint(self, painter: QPainter, view: Viewport) -> None:
        if view.zoom != self._view.zoom:
            target = view.rect(self._view.area())
            for bare in _outside(target.toRect().adjusted(1, 1, -1, -1), view):
                painter.fillRect(bare, colour(self.scene.theme.paper))
            painter.drawPixmap(target, self._pixmap, QRectF(self._pixmap.rect()))
            return
        left, top = view.x - self._view.x, view.y - self._view.y
        if left > 0 or top > 0 or left + self._view.width < view.width or top + self._view.height < view.height:
            self._paint_ahead(view)
        painter.drawPixmap(QPointF(view.x - self._view.x, view.y - self._view.y), self._pixmap)

    def _paint_ahead(self, view: Viewport) -> None:
        wide = replace(view, width=view.width + 2 * _MARGIN, height=view.height + 2 * _MARGIN).panned(_MARGIN, _MARGIN)
        kept = QRectF(wide.x - self._view.x, wide.y - self._view.y, self._view.width, self._view.height)
        density = self._pixmap.devicePixelRatio()
        if (wide.width, wide.height) == (self._view.width, self._view.height):
            self._pixmap.scroll(round(kept.left() * density), round(kept.top() * density), self._pixmap.rect())
        else:
            old, self._pixmap = self._pixmap, QPixmap(round(wide.width * density), round(wide.height * density))
            self._pixmap.setDevicePixelRatio(density)
            with QPainter(self._pixmap) as painter:
                painter.drawPixmap(kept.topLeft(), old)
        self._view, picture = wide, Picture(self.scene, wide, self._shapes, labelled=False)
        with QPainter(self._pixmap) as painter:
            for bare in _outside(kept.toRect(), wide):
                painter.setClipRect(bare)
                picture.paint(painter, QRectF(bare).adjusted(-1, -1, 1, 1))


def _outside(inner: QRect, view: Viewport) -> list[QRect]:
    """The strips of the view that a rectangle leaves bare."""
    whole = QRect(0, 0, int(view.width), int(view.height))
    if (inner := inner & whole).isEmpty():
        return [whole]
    right, bottom = inner.x() + inner.width(), inner.y() + inner.height()
    strips = (
        QRect(0, 0, whole.width(), inner.y()),
        QRect(0, bottom, whole.width(), whole.height() - bottom),
        QRect(0, inner.y(), inner.x(), inner.height()),
        QRect(right, inner.y(), whole.width() - right, inner.height()),
    )
    return [strip for strip in strips if not strip.isEmpty()]
