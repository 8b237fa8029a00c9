"""Selecting and moving."""

from itertools import pairwise

from PySide6.QtGui import QPainter

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.highlights import paint_frame, paint_selected
from yardedit.gui.canvas.input import Pointer
from yardedit.gui.canvas.targets import Target, box_of, target_at
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.tools.drags import Drag, drag_of
from yardedit.gui.tools.tool import Tool
from yardedit.layout import arranging
from yardedit.model import Backdrop, Box, Point, Track, Vehicle
from yardedit.model.lens import Lens
from yardedit.model.naming import called
from yardedit.pictures.picture import Picture
from yardedit.pictures.scene import Scene
from yardedit.pictures.strokes import clip

SLIDING = "It follows the pointer along the rails, through switches too. Release to leave it here."


class DraggingTool(Tool):
    """A press on something selects it, and a drag from there moves it."""

    def __init__(self, document: Document, canvas: Canvas, messages: Messages, planning: PlanState) -> None:
        super().__init__(document, canvas, messages)
        self.planning = planning
        self.pressed: Pointer | None = None
        self.target: Target | None = None
        self.drag: Drag | None = None

    @property
    def busy(self) -> bool:
        return self.pressed is not None

    def take(self, target: Target, pointer: Pointer) -> None:
        self.pressed, self.target = pointer, target
        if target.item.id not in self.document.selection:
            self.document.select([target.item.id])

    def carry(self, pointer: Pointer) -> None:
        if self.drag is None and self.pressed and self.target and pointer.dragged_from(self.pressed):
            item = self.target.item
            if isinstance(item, Vehicle) and not self.planning.may_edit_vehicle(item.id):
                self.cancel()
                return
            self.drag = drag_of(self.yard, self.target, self.document.selection, self.pressed)
            if not self.drag.redraws:
                # It goes alone, whatever else was selected.
                self.document.select([item.id])
        if drag := self.drag:
            self.propose(lambda yard: drag.edit(yard, pointer), aside=drag.redraws and self.is_large)

    def release(self, pointer: Pointer) -> None:
        self.carry(pointer)
        if drag := self.drag:
            self.commit(drag.what, lambda yard: drag.edit(yard, pointer))
        elif self.target:
            self.document.select([self.target.item.id])
        self.cancel()

    def cancel(self) -> None:
        self.pressed = self.target = self.drag = None
        super().cancel()


class SelectTool(DraggingTool):
    name, shortcut = "Select", "S"
    purpose = "Click to select, drag to move, or drag a box round several things. Shift adds to the selection."

    def __init__(
        self, document: Document, canvas: Canvas, messages: Messages, planning: PlanState, focus: Focus
    ) -> None:
        super().__init__(document, canvas, messages, planning)
        self.focus = focus
        self._band: Box | None = None
        self._under: Target | None = None

    def hint(self) -> str:
        if self.drag and self.target and isinstance(self.target.item, Vehicle):
            return SLIDING
        if self.drag:
            return "Release to drop it. A node dropped on a track or a node joins it. Shift frees it from the grid."
        if self._under and isinstance(self._under.item, Track) and self._under.hit:
            bend = "add a bend" if self._under.hit.bend is None else "remove this bend"
            return f"Click to select {called(self.yard, self._under.item.id)}, drag to move it, double-click to {bend}."
        return self.purpose

    def _target(self, pointer: Pointer) -> Target | None:
        return target_at(self.canvas.picture(), pointer)

    def press(self, pointer: Pointer) -> None:
        document, target = self.document, self._target(pointer)
        # A picture covers the ground, so it is dragged only once it is selected.
        if target is None or (isinstance(target.item, Backdrop) and target.item.id not in document.selection):
            self.pressed = pointer
        elif pointer.shift or pointer.control:
            document.select(document.selection ^ {target.item.id})
        else:
            self.take(target, pointer)

    def move(self, pointer: Pointer) -> None:
        if self.target:
            self.carry(pointer)
            return
        if self.pressed is None:
            self._under = self._target(pointer)
        elif self._band or pointer.dragged_from(self.pressed):
            self._band = Box.around(pointer.lens.line([self.pressed.at, pointer.at]))
        self.refresh()

    def release(self, pointer: Pointer) -> None:
        if self.pressed and not self.target:
            self.move(pointer)
            document, behind = self.document, self._target(pointer)
            clicked = {behind.item.id} if behind else set()
            found = _within(self.canvas.scene, self._band, pointer.lens) if self._band else clicked
            document.select(found | document.selection if pointer.shift or pointer.control else found)
        super().release(pointer)

    def double_click(self, pointer: Pointer) -> bool:
        target = self._target(pointer)
        if target is None or pointer.shift or pointer.control:
            return False
        if not (isinstance(target.item, Track) and (hit := target.hit)):
            self.focus.typing_wanted.emit()
        elif (bend := hit.bend) is not None:
            self.commit("Remove Bend", lambda yard: arranging.remove_bend(yard, hit.track, bend))
        else:
            self.commit("Add Bend", lambda yard: arranging.add_bend(yard, hit.track, hit.at))
        return True

    def leave(self) -> None:
        self._under = None
        self.refresh()

    def cancel(self) -> None:
        self._band = self._under = None
        super().cancel()

    def paint(self, painter: QPainter, picture: Picture) -> None:
        if self._band:
            paint_frame(painter, picture.view.rect(self._band), picture.scene.theme.accent, tint=0.08)
        elif self._under and not self.busy and not isinstance(self._under.item, Backdrop):
            paint_selected(painter, picture, [self._under.item.id], strength=0.45)


def _within(scene: Scene, band: Box, lens: Lens) -> set[str]:
    """What lies wholly in the band; if nothing does, the tracks that it cuts."""
    yard = scene.yard
    near = set(yard.tracks_near(lens.covering(band)))
    riders = [key for table in (scene.vehicles, yard.markers) for key, each in table.items() if each.track in near]
    nodes = {key for track in near for key in (yard.tracks[track].begin, yard.tracks[track].end)}

    def inside(key: str) -> bool:
        box = box_of(scene, [key], lens)
        return box is not None and band.holds(Point(*box[:2])) and band.holds(Point(*box[2:]))

    whole = set(filter(inside, [*near, *riders, *nodes, *yard.notes]))
    return whole or {key for key in near if any(clip(a, b, band) for a, b in pairwise(lens.line(yard.line(key))))}
