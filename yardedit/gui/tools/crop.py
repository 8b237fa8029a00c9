"""Keeping what lies in a box."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPainterPath

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.highlights import paint_frame
from yardedit.gui.canvas.input import Pointer
from yardedit.gui.state.document import Document
from yardedit.gui.state.messages import Messages
from yardedit.gui.tools.tool import Tool
from yardedit.pictures.picture import Picture
from yardedit.pictures.strokes import colour


class CropTool(Tool):
    boxed = Signal(object)
    """With the corners in the drawing. The box is upright on the screen, however that shows the drawing."""

    name, shortcut = "Crop", ""
    purpose = "Drag a box round the part to keep. Lines that it cuts get open ends."
    cursor = Qt.CursorShape.CrossCursor
    grid = False

    def __init__(self, document: Document, canvas: Canvas, messages: Messages) -> None:
        super().__init__(document, canvas, messages)
        self._pressed: Pointer | None = None
        self._reached: Pointer | None = None

    @property
    def busy(self) -> bool:
        return self._pressed is not None

    def hint(self) -> str:
        return "Release to keep what is in the box. Esc cancels." if self._reached else self.purpose

    def press(self, pointer: Pointer) -> None:
        self._pressed = pointer

    def move(self, pointer: Pointer) -> None:
        if self._pressed:
            self._reached = pointer if pointer.dragged_from(self._pressed) else None
            self.refresh()

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        box = self._box()
        self.cancel()
        if box is not None:
            corners = (box.topLeft(), box.topRight(), box.bottomRight(), box.bottomLeft())
            self.boxed.emit([self.canvas.view.point(corner.x(), corner.y()) for corner in corners])

    def cancel(self) -> None:
        self._pressed = self._reached = None
        super().cancel()

    def _box(self) -> QRectF | None:
        if not (self._pressed and self._reached):
            return None
        one, other = (QPointF(*self.canvas.view.pixel(each.at)) for each in (self._pressed, self._reached))
        return QRectF(one, other).normalized()

    def paint(self, painter: QPainter, picture: Picture) -> None:
        if (box := self._box()) is not None:
            veil, theme = QPainterPath(), picture.scene.theme
            veil.addRect(QRectF(self.canvas.rect()).united(box))
            veil.addRect(box)
            painter.fillPath(veil, colour(theme.paper, 0.7))
            paint_frame(painter, box, theme.accent)
