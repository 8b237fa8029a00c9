"""Frames while the view moves. They reuse the last picture; labels are laid out again when it rests."""

from dataclasses import replace

from PySide6.QtCore import QPointF, QRect, QRectF
from PySide6.QtGui import QPainter, QPixmap

from yardedit.pictures.picture import Picture
from yardedit.pictures.strokes import colour
from yardedit.pictures.viewport import Viewport

_AHEAD, _ASIDE = 400, 60
"""Pixels painted beyond the view, so that most frames of a pan paint nothing."""
_MOST_STRETCH = 2.0


class MovingFrames:
    def __init__(self, picture: Picture, pixmap: QPixmap) -> None:
        self.scene, self._shapes = picture.scene, picture.shapes
        self._view, self._pixmap = picture.view, pixmap

    def serves(self, view: Viewport) -> bool:
        return 1 / _MOST_STRETCH < view.zoom / self._view.zoom < _MOST_STRETCH

    def paint(self, painter: QPainter, view: Viewport) -> None:
        if view.zoom != self._view.zoom:
            target = view.rect(self._view.frame())
            for bare in _outside(target.toRect().adjusted(1, 1, -1, -1), view):
                painter.fillRect(bare, colour(self.scene.theme.paper))
            painter.drawPixmap(target, self._pixmap, QRectF(self._pixmap.rect()))
            return
        if max(self._bare_edges(view)) > 0:
            self._paint_ahead(view)
        painter.drawPixmap(QPointF(view.x - self._view.x, view.y - self._view.y), self._pixmap)

    def _bare_edges(self, view: Viewport) -> tuple[float, float, float, float]:
        """How far the view reaches beyond the pixmap on the left, the right, the top and the bottom."""
        left, top = view.x - self._view.x, view.y - self._view.y
        return left, view.width - left - self._view.width, top, view.height - top - self._view.height

    def _paint_ahead(self, view: Viewport) -> None:
        left, right, top, bottom = (_AHEAD if bare > 0 else _ASIDE for bare in self._bare_edges(view))
        wide = replace(view, width=view.width + left + right, height=view.height + top + bottom).panned(left, top)
        kept = QRectF(wide.x - self._view.x, wide.y - self._view.y, self._view.width, self._view.height)
        old, density = self._pixmap, self._pixmap.devicePixelRatio()
        self._pixmap = QPixmap(round(wide.width * density), round(wide.height * density))
        self._pixmap.setDevicePixelRatio(density)
        self._view, picture = wide, Picture(self.scene, wide, self._shapes, labelled=False)
        with QPainter(self._pixmap) as painter:
            painter.drawPixmap(kept.topLeft(), old)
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
