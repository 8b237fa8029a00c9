"""Setting a background picture's scale from two clicks and a distance."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.highlights import paint_tag
from yardedit.gui.canvas.input import Pointer
from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.gui.tools.tool import Tool
from yardedit.layout.arranging import calibrate_backdrop
from yardedit.model import Point
from yardedit.pictures.picture import Picture
from yardedit.pictures.strokes import colour, disc, pen, stroke


class CalibrateTool(Tool):
    name, shortcut = "Picture Scale", ""
    purpose = "Click two points of the picture whose distance you know."
    cursor = Qt.CursorShape.CrossCursor
    grid = False

    def __init__(
        self, document: Document, canvas: Canvas, messages: Messages, navigator: Navigator, focus: Focus
    ) -> None:
        super().__init__(document, canvas, messages)
        self.navigator, self.focus = navigator, focus
        self._points: list[Point] = []

    @property
    def busy(self) -> bool:
        return bool(self._points)

    @property
    def takes_number(self) -> bool:
        return len(self._points) == 2

    def hint(self) -> str:
        hints = (self.purpose, "Click the second point.", "Type their distance in metres, then press Enter.")
        return hints[len(self._points)]

    def press(self, pointer: Pointer) -> None:
        self._points = [*self._points[:1], pointer.at]
        self.refresh()

    def move(self, pointer: Pointer) -> None:
        self.refresh()

    def confirm(self) -> None:
        pictures = {each.id for each in self.yard.shown_backdrops}
        if self.typed and pictures:
            key, (one, other) = min(pictures & self.document.selection or pictures), self._points
            if self.commit(
                "Set Picture Scale", lambda yard: calibrate_backdrop(yard, key, one, other, self.typed_number() or 0)
            ):
                self.document.select(())
                self.navigator.fit()
                self.focus.tool_wanted.emit("Draw")

    def cancel(self) -> None:
        self._points = []
        super().cancel()

    def paint(self, painter: QPainter, picture: Picture) -> None:
        theme, pointer = picture.scene.theme, self.canvas.pointer
        line = picture.view.pixels([*self._points, *([pointer.at] if pointer else [])][:2])
        stroke(painter, line, pen(theme.accent, 2.0))
        for point in line:
            disc(painter, point, 4.0, colour(theme.paper), pen(theme.accent, 1.8))
        if self.takes_number:
            paint_tag(painter, picture, self._points[1], f"{self.typed}▏m" if self.typed else "type the metres")
