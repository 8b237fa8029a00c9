"""What the canvas tells its active tool."""

from collections.abc import Collection
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from yardedit.layout.snapping import Hit, on_grid, pick, pick_track, snap
from yardedit.model import Point, Yard
from yardedit.model.lens import PLAIN, Lens
from yardedit.pictures.picture import Picture

_REACH_PIXELS = 11.0
_DRAG_PIXELS = 5.0


@dataclass(frozen=True)
class Pointer:
    at: Point
    """In the drawing."""
    zoom: float
    modifiers: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier
    lens: Lens = PLAIN

    @property
    def radius(self) -> float:
        """How near something must be to count as pointed at, as seen through the lens."""
        return _REACH_PIXELS / self.zoom

    @property
    def shift(self) -> bool:
        return bool(self.modifiers & Qt.KeyboardModifier.ShiftModifier)

    @property
    def control(self) -> bool:
        return bool(self.modifiers & Qt.KeyboardModifier.ControlModifier)

    def pixels_to(self, point: Point) -> float:
        return self.lens.distance(self.at, point) * self.zoom

    def dragged_from(self, start: "Pointer") -> bool:
        return self.pixels_to(start.at) > _DRAG_PIXELS

    def pick(self, yard: Yard) -> Hit | None:
        return pick(yard, self.at, self.radius, lens=self.lens)

    def pick_track(self, yard: Yard, reach: float = 1.0, *, ignoring: Collection[str] = ()) -> Hit | None:
        """`reach` is in multiples of the radius."""
        return pick_track(yard, self.at, reach * self.radius, ignoring=ignoring, lens=self.lens)

    def snap(self, yard: Yard, *, origin: Point | None = None, ignoring: Collection[str] = ()) -> Point:
        return snap(yard, self.at, self.radius, origin=origin, free=self.shift, ignoring=ignoring, lens=self.lens)

    def on_grid(self, point: Point) -> Point:
        """Or where it is, while Shift is held."""
        return point if self.shift else self.lens.drawn(on_grid(self.lens.seen(point)))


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
