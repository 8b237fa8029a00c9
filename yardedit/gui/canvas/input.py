"""What the canvas tells its active tool."""

import math
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from yardedit.model import Point
from yardedit.pictures.picture import Picture

_REACH_PIXELS = 11.0
_DRAG_PIXELS = 5.0


@dataclass(frozen=True)
class Pointer:
    at: Point
    """In the drawing."""
    zoom: float
    modifiers: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier

    @property
    def radius(self) -> float:
        """How near something must be to count as pointed at, in drawing units."""
        return _REACH_PIXELS / self.zoom

    @property
    def shift(self) -> bool:
        return bool(self.modifiers & Qt.KeyboardModifier.ShiftModifier)

    @property
    def control(self) -> bool:
        return bool(self.modifiers & Qt.KeyboardModifier.ControlModifier)

    def dragged_from(self, start: "Pointer") -> bool:
        return math.dist(self.at, start.at) * self.zoom > _DRAG_PIXELS


class InputHandler:
    """Ignores everything; a tool overrides what it needs."""

    cursor = Qt.CursorShape.ArrowCursor

    def press(self, pointer: Pointer) -> None: ...

    def move(self, pointer: Pointer) -> None: ...

    def release(self, pointer: Pointer) -> None: ...

    def leave(self) -> None: ...

    def key(self, event: QKeyEvent) -> None: ...

    def paint(self, painter: QPainter, picture: Picture) -> None: ...

    def double_click(self, pointer: Pointer) -> bool:
        """False makes it an ordinary press."""
        return False

    def wants(self, event: QKeyEvent) -> bool:
        """True takes the key from the menus and brings it to `key`."""
        return False

    def finish(self) -> bool:
        """End the gesture in hand, as a right click does; False if there is none."""
        return False
