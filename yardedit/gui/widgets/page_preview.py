"""Shows pages as they will be printed, one at a time. A click looks closer."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from yardedit.gui.widgets.forms import button, column, label, row
from yardedit.pictures.pages.page import Page

_DESK, _EDGE = QColor("#7d8590"), 14


class _Desk(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._page: Page | None = None
        self._pixmap = QPixmap()
        self._closer_at: QPointF | None = None
        self.setMinimumSize(320, 260)
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip("Click to look closer, and again to see the whole page")

    def show_page(self, page: Page) -> None:
        self._page, self._pixmap, self._closer_at = page, QPixmap(), None
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._closer_at = event.position() if self._closer_at is None else None
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._closer_at is not None:
            self._closer_at = event.position()
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), _DESK)
            if (page := self._page) is None:
                return
            room = QRectF(self.rect()).adjusted(_EDGE, _EDGE, -_EDGE, -_EDGE)
            scale, share = min(room.width() / page.width, room.height() / page.height), (0.5, 0.5)
            if (at := self._closer_at) is not None:
                # The page slides under the pointer, so that all of it can be reached without scroll bars.
                scale, share = max(1.5 * scale, 1.0), (at.x() / self.width(), at.y() / self.height())
            left = room.left() + (room.width() - page.width * scale) * share[0]
            top = room.top() + (room.height() - page.height * scale) * share[1]
            painter.drawPixmap(round(left), round(top), self._painted(page, scale))

    def _painted(self, page: Page, scale: float) -> QPixmap:
        density = self.devicePixelRatioF()
        size = QSize(max(int(page.width * scale * density), 1), max(int(page.height * scale * density), 1))
        if self._pixmap.size() != size:
            self._pixmap = QPixmap(size)
            self._pixmap.setDevicePixelRatio(density)
            self._pixmap.fill(Qt.GlobalColor.white)
            with QPainter(self._pixmap) as painter:
                page.paint(painter, scale)
        return self._pixmap


class PagePreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.pages: Sequence[Page] = ()
        self.index = 0
        self.desk, self.caption = _Desk(), label(role="muted", wrap=False)
        self.back, self.forward = button("Previous", lambda: self._turn(-1)), button("Next", lambda: self._turn(1))
        for each, key in ((self.back, "PgUp"), (self.forward, "PgDown")):
            each.setAutoDefault(False)
            each.setShortcut(key)
        layout = column(self.desk, row(self.back, None, self.caption, None, self.forward))
        layout.setStretchFactor(self.desk, 1)
        self.setLayout(layout)

    def show_pages(self, pages: Sequence[Page]) -> None:
        self.pages, self.index = pages, 0
        self._turn(0)

    def _turn(self, by: int) -> None:
        self.index += by
        page, count = self.pages[self.index], len(self.pages)
        self.desk.show_page(page)
        width, height = (round(points * 25.4 / 72) for points in page.points)
        self.caption.setText(f"Page {self.index + 1} of {count} · {width} × {height} mm")
        for each, enabled in ((self.back, self.index > 0), (self.forward, self.index < count - 1)):
            each.setVisible(count > 1)
            each.setEnabled(enabled)
