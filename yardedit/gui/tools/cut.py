"""Uncoupling by pointing between two units."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.highlights import paint_tag
from yardedit.gui.canvas.input import Pointer
from yardedit.gui.canvas.targets import vehicle_at
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan_editor import PlanEditor
from yardedit.gui.tools.tool import Tool
from yardedit.model import Point, Uncouple, Vehicle
from yardedit.pictures.picture import Picture
from yardedit.pictures.strokes import FLAT, pen, stroke
from yardedit.pictures.vehicles import paint_halo
from yardedit.shunting import cut_places, cut_preview, is_unpowered

_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}


class CutTool(Tool):
    name, shortcut = "Uncouple", ""
    purpose = "Point between two wagons and click to cut there, or use the arrow keys and Enter. Esc cancels."
    cursor = Qt.CursorShape.CrossCursor
    grid, panel = False, "Plan"

    def __init__(
        self, document: Document, canvas: Canvas, messages: Messages, editor: PlanEditor, focus: Focus
    ) -> None:
        super().__init__(document, canvas, messages)
        self.editor, self.focus = editor, focus
        self._vehicle: Vehicle | None = None
        self._cuts: list[tuple[Point, Point]] = []
        """Where each cut is drawn, and the track's direction there."""
        self._after = 1

    @property
    def busy(self) -> bool:
        return True

    def activate(self) -> None:
        selected = [each for key in self.document.selection if (each := self.canvas.scene.vehicles.get(key))]
        self._take(selected[0] if selected else self.editor.mover() or self._only_train())
        if self.canvas.pointer:
            self.move(self.canvas.pointer)
        self.refresh()

    def _only_train(self) -> Vehicle | None:
        """The one vehicle that can be cut, or else the one such that has a locomotive."""
        trains = [each for each in self.canvas.scene.vehicles.values() if len(each.units) > 1]
        trains = [each for each in trains if not is_unpowered(each)] or trains
        return trains[0] if len(trains) == 1 else None

    def deactivate(self) -> None:
        self._take(None)

    def cancel(self) -> None:
        self.focus.tool_wanted.emit("Route")

    def finish(self) -> bool:
        self.cancel()
        return True

    def _take(self, vehicle: Vehicle | None) -> None:
        places = cut_places(vehicle) if vehicle else []
        self._vehicle, self._after = vehicle if places else None, 1
        self._cuts = [self.yard.locate(place.track, place.position) for place in places]

    def move(self, pointer: Pointer) -> None:
        under = vehicle_at(self.canvas.scene, pointer)
        if under and under != self._vehicle and len(under.units) > 1:
            self._take(under)
        if self._cuts:
            self._after = 1 + min(range(len(self._cuts)), key=lambda each: pointer.pixels_to(self._cuts[each][0]))
        self.refresh()

    def press(self, pointer: Pointer) -> None:
        self.move(pointer)
        if self._vehicle and (
            vehicle_at(self.canvas.scene, pointer) == self._vehicle
            or pointer.lens.distance(self._cuts[self._after - 1][0], pointer.at) <= 3 * pointer.radius
        ):
            self.confirm()

    def wants(self, event: QKeyEvent) -> bool:
        return event.key() in _STEPS or super().wants(event)

    def key(self, event: QKeyEvent) -> None:
        if event.key() not in _STEPS:
            super().key(event)
        elif self._cuts:
            (x0, y0), (x1, y1) = self.canvas.view.pixels([self._cuts[0][0], self._cuts[-1][0]])
            onwards = 1 if (x1 - x0 if abs(x1 - x0) >= abs(y1 - y0) else y1 - y0) > 0 else -1
            self._after = min(max(self._after + _STEPS[Qt.Key(event.key())] * onwards, 1), len(self._cuts))
            self.refresh()

    def confirm(self) -> None:
        if self._vehicle:
            self.editor.add("Uncouple", [Uncouple(self._vehicle.id, self._after)])
        else:
            self.messages.refused.emit("Point at the train to cut first")

    def preview(self) -> str:
        return cut_preview(self._vehicle, self._after) if self._vehicle else ""

    def paint(self, painter: QPainter, picture: Picture) -> None:
        if self._vehicle is None:
            return
        theme, (at, along) = picture.scene.theme, self._cuts[self._after - 1]
        paint_halo(painter, picture.vehicle_shape(self._vehicle).spine, picture.bar_height, pen(theme.accent, 1.5))
        across = picture.view.lens.direction(along).right()
        mark = [picture.view.pixel(at).plus(across, side * (picture.bar_height / 2 + 10)) for side in (1, -1)]
        stroke(painter, mark, pen(theme.paper, 7.0, FLAT))
        stroke(painter, mark, pen(theme.accent, 3.0))
        paint_tag(painter, picture, at, self.preview())
