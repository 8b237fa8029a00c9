"""Placing and moving vehicles."""

from itertools import count

from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QSizePolicy, QWidget

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.highlights import paint_tag
from yardedit.gui.canvas.input import Pointer
from yardedit.gui.canvas.targets import Target, box_of, vehicle_at
from yardedit.gui.state.document import Document, Edit
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.tools.select import SLIDING, DraggingTool
from yardedit.gui.widgets.forms import Choice, NumberField, label
from yardedit.model import Change, EditError, End, Vehicle, VehicleKind, Yard, opposite
from yardedit.model.edits import PRESETS, Preset, place_vehicle, resize_vehicle
from yardedit.pictures.picture import Picture
from yardedit.pictures.scene import Scene

_NAME_STEMS: dict[VehicleKind, str] = {"locomotive": "loco", "multiple_unit": "unit"}


class VehicleTool(DraggingTool):
    name, shortcut = "Vehicle", "V"
    purpose = "Click a track to place a vehicle, or drag one. Type a number for its length; H turns its head."
    grid = False

    def __init__(self, document: Document, canvas: Canvas, messages: Messages, planning: PlanState) -> None:
        super().__init__(document, canvas, messages, planning)
        wagons = next(preset for preset in PRESETS if preset.kind == "wagons")
        self.preset = Choice({preset: preset.title for preset in PRESETS}, wagons)
        self.preset.setMinimumContentsLength(13)
        self.length, self.count = NumberField(wagons.length, "m"), NumberField(wagons.count, whole=True)
        self._count_caption = label("Wagons", wrap=False)
        self._head: End = "end"
        self._left_step: int | None = None
        self.preset.chosen.connect(self._choose)
        self.count.entered.connect(lambda wagons: self.length.set_value(wagons * self.preset.value.unit_length))
        for field, width in ((self.length, 68), (self.count, 40)):
            field.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
            field.setFixedWidth(width)
            field.refused.connect(self.messages.refused)
            field.returnPressed.connect(self.canvas.setFocus)

    def options(self) -> list[QWidget]:
        return [self.preset, label("Length", wrap=False), self.length, self._count_caption, self.count]

    def _choose(self, preset: Preset) -> None:
        self.length.set_value(preset.length)
        self.count.set_value(preset.count)
        for widget in (self._count_caption, self.count):
            widget.setVisible(preset.kind == "wagons")
        self.canvas.setFocus()

    def activate(self) -> None:
        """Vehicles are placed at the plan's start, so that is what this tool shows."""
        planning = self.planning
        self._left_step = planning.chosen
        if planning.cursor:
            planning.go_to(0)
            self.messages.said.emit("This is the plan's start, where vehicles are placed.")
        super().activate()

    def deactivate(self) -> None:
        super().deactivate()
        if self.planning.chosen == 0:
            self.planning.go_to(self._left_step)

    def flip_next(self) -> None:
        self._head = opposite(self._head)
        if self.canvas.pointer:
            self.move(self.canvas.pointer)

    @property
    def takes_number(self) -> bool:
        return not self.busy

    def _selected(self) -> Vehicle | None:
        selection = self.document.selection
        return self.yard.vehicles.get(next(iter(selection))) if len(selection) == 1 else None

    def hint(self) -> str:
        if self.typed:
            return f"Enter sets the length of {vehicle.label if (vehicle := self._selected()) else 'the next vehicle'}."
        return SLIDING if self.drag else self.purpose

    def _placing(self, pointer: Pointer) -> Edit | None:
        hit = pointer.pick_track(self.yard)
        if hit is None:
            return None

        def place(yard: Yard) -> Change:
            kind, length = self.preset.value.kind, self.typed_number() or self.length.value or 0.0
            taken = {unit.label for vehicle in yard.vehicles.values() for unit in (vehicle, *vehicle.parts)}
            name = next(name for n in count(1) if (name := f"{_NAME_STEMS.get(kind, kind)} {n}") not in taken)
            middle = round(hit.position - length / 2) + length / 2
            units = int(self.count.value or 0)
            return place_vehicle(
                yard,
                hit.track,
                middle,
                length,
                kind=kind,
                count=units,
                head=self._head,
                name=name,
                numbered=kind == "wagons",
            )

        return place

    def _vehicle_at(self, pointer: Pointer) -> Vehicle | None:
        """Not in the canvas's scene, where the preview itself is under the pointer."""
        standing = self.planning.standing
        return vehicle_at(Scene(self.yard, standing=standing), pointer)

    def press(self, pointer: Pointer) -> None:
        if vehicle := self._vehicle_at(pointer):
            self.propose(None)
            self.take(Target(vehicle, pointer.pick_track(self.yard)), pointer)
        elif (edit := self._placing(pointer)) is None:
            self.document.select(())
        elif change := self.commit("Place Vehicle", edit):
            self.document.select(item.id for item in change.added if isinstance(item, Vehicle))

    def move(self, pointer: Pointer) -> None:
        if self.busy:
            self.carry(pointer)
        else:
            self.propose(None if self._vehicle_at(pointer) else self._placing(pointer))

    def leave(self) -> None:
        if not self.busy:
            self.propose(None)

    def confirm(self) -> None:
        self.clarify_typed()
        try:
            length = self.typed_number()
        except EditError as error:
            length = None
            self.messages.refused.emit(str(error))
        if length is not None and (vehicle := self._selected()):
            self.commit("Set Length", lambda yard: resize_vehicle(yard, vehicle.id, length))
        elif length is not None:
            self.length.set_value(length)
        self.cancel()

    def paint(self, painter: QPainter, picture: Picture) -> None:
        if self.typed:
            pointer, box = self.canvas.pointer, box_of(picture.scene, list(self.document.selection))
            at = box.centre if box else pointer.at if pointer else picture.view.area().centre
            paint_tag(painter, picture, at, f"{self.typed}▏m")
