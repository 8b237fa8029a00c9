"""Giving goals by dragging wagons onto a track."""

from itertools import accumulate

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QWidget

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.highlights import paint_selected, paint_tag
from yardedit.gui.canvas.input import Pointer
from yardedit.gui.canvas.targets import vehicle_at
from yardedit.gui.state.document import Document
from yardedit.gui.state.messages import Messages
from yardedit.gui.tools.tool import Tool
from yardedit.gui.widgets.forms import Choice, button
from yardedit.model import Vehicle
from yardedit.model.edits import give_goal
from yardedit.model.edits.units import UnitKey
from yardedit.model.naming import called
from yardedit.model.text import counted, metres
from yardedit.pictures.drawn_run import DrawnRun
from yardedit.pictures.picture import Picture
from yardedit.pictures.strokes import FLAT, distinct, pen, stroke
from yardedit.shunting.goals import goals_of
from yardedit.shunting.places import place_of

_ORDERS = {False: "In any order", True: "As the next block"}


class GoalTool(Tool):
    name, shortcut = "Goal", "E"
    purpose = (
        "Drag a wagon onto the track where it must end. Shift or Ctrl picks several, and a double click all of them."
    )
    grid, panel = False, "Solver"

    def __init__(self, document: Document, canvas: Canvas, messages: Messages) -> None:
        super().__init__(document, canvas, messages)
        self.in_order = Choice(_ORDERS, False)
        self.in_order.setMinimumContentsLength(15)
        self.in_order.setToolTip("Blocks follow one another from the goal's badge. A block may be one wagon.")
        self.in_order.chosen.connect(lambda: canvas.setFocus())
        self.no_goal = button("No Goal", self._clear_goals)
        self._picked: list[UnitKey] = []
        """Units of the vehicles that are shown."""
        self._pressed: Pointer | None = None
        self._dragged_to: Pointer | None = None
        self._place: str | None = None

    def options(self) -> list[QWidget]:
        return [self.in_order, self.no_goal]

    @property
    def busy(self) -> bool:
        return bool(self._picked)

    def hint(self) -> str:
        if self._dragged_to:
            return "Let go on the track where they must end. Esc cancels."
        return "Drag them onto a track. Delete takes their goals away." if self._picked else self.purpose

    def refresh(self) -> None:
        self.no_goal.setEnabled(bool(self._picked))
        super().refresh()

    def cancel(self) -> None:
        self._picked, self._pressed, self._dragged_to, self._place = [], None, None, None
        super().cancel()

    def _units_at(self, pointer: Pointer, *, whole: bool = False) -> list[UnitKey]:
        """All of a vehicle's wagons, where they are too small to be told apart."""
        if (vehicle := vehicle_at(self.canvas.scene, pointer)) is None:
            return []
        units = vehicle.units
        if whole or len(self.canvas.picture().vehicle_shape(vehicle).bars) < len(units):
            wagons = [index for index, unit in enumerate(units) if unit.kind == "wagon"]
            return [(vehicle.id, index) for index in wagons or range(len(units))]
        run = DrawnRun(self.yard, vehicle.body)
        from_head = vehicle.length - run.nearest(pointer.at)[0]
        ends = enumerate(accumulate(unit.length for unit in units))
        return [(vehicle.id, next((index for index, end in ends if from_head <= end), len(units) - 1))]

    def press(self, pointer: Pointer) -> None:
        units = self._units_at(pointer)
        known = bool(units) and set(units) <= set(self._picked)
        if pointer.shift and units and self._picked and self._picked[-1][0] == units[0][0]:
            (key, first), (_, last) = sorted((self._picked[-1], units[0]))
            self._picked = list(dict.fromkeys([*self._picked, *((key, index) for index in range(first, last + 1))]))
        elif pointer.shift or pointer.control:
            self._picked = [key for key in self._picked if key not in units] + ([] if known else units)
        elif not known:
            self._picked = units
        self._pressed = pointer if units and self._picked else None
        self.refresh()

    def double_click(self, pointer: Pointer) -> bool:
        self._picked = list(dict.fromkeys([*self._picked, *self._units_at(pointer, whole=True)]))
        self._pressed = pointer if self._picked else None
        self.refresh()
        return True

    def move(self, pointer: Pointer) -> None:
        if self._pressed and (self._dragged_to or pointer.dragged_from(self._pressed)):
            hit = pointer.pick_track(self.yard)
            place = place_of(self.yard, hit.track) if hit else None
            stands = hit and (place != self.yard.tracks[hit.track] or self.yard.tracks[hit.track].role == "destination")
            self._dragged_to, self._place = pointer, place.id if place and stands else None
            self.refresh()

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        place, dragged = self._place, self._dragged_to is not None
        self._pressed = self._dragged_to = self._place = None
        if place:
            self._give("Give Goal", place)
        elif dragged and pointer.pick_track(self.yard):
            self.messages.refused.emit("That is a connecting track, where nothing may stand. Let go on a siding")
        self.refresh()

    def wants(self, event: QKeyEvent) -> bool:
        return self.busy and event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)

    def key(self, event: QKeyEvent) -> None:
        self._clear_goals()

    def _clear_goals(self) -> None:
        self._give("Take Goal Away", "")

    def _give(self, what: str, place: str) -> None:
        keys = [key for vehicle, index in self._shown() for key in self._at_the_start(vehicle, index)]
        self.commit(what, lambda yard: give_goal(yard, keys, place, as_next_block=self.in_order.value))

    def _shown(self) -> list[tuple[Vehicle, int]]:
        """Those picked, but for any that another step of the plan has coupled elsewhere since."""
        vehicles = self.canvas.scene.vehicles
        return [(vehicles[key], at) for key, at in self._picked if key in vehicles and at < len(vehicles[key].units)]

    def _at_the_start(self, vehicle: Vehicle, index: int) -> list[UnitKey]:
        """Goals are kept with the plan's starting positions, and a unit keeps its number through a plan."""
        if self.yard.vehicles.get(vehicle.id) == vehicle:
            return [(vehicle.id, index)]
        number, starting = vehicle.units[index].number, self.yard.vehicles.items()
        return [(key, at) for key, each in starting for at, unit in enumerate(each.units) if unit.number == number][:1]

    def paint(self, painter: QPainter, picture: Picture) -> None:
        accent = picture.scene.theme.accent
        for vehicle, index in self._shown():
            front = vehicle.length - sum(unit.length for unit in vehicle.units[:index])
            line = DrawnRun(self.yard, vehicle.body).between(front - vehicle.units[index].length, front)
            stroke(painter, distinct(picture.view.pixels(line)), pen(accent, picture.bar_height + 12, FLAT, 0.4))
        if self._pressed and self._dragged_to:
            ends = picture.view.pixels([self._pressed.at, self._dragged_to.at])
            stroke(painter, ends, pen(accent, 1.5, FLAT, dashes=(4, 3)))
            paint_selected(painter, picture, [self._place] if self._place else [])
            words, fits = self.preview()
            paint_tag(painter, picture, self._dragged_to.at, words, bad=not fits)

    def preview(self) -> tuple[str, bool]:
        """What letting go would do, and whether the goal has room for it."""
        units = {vehicle.units[index] for vehicle, index in self._shown()}
        who = next(iter(units)).number if len(units) == 1 else counted(len(units), "wagon")
        if self._place is None:
            return who, True
        units.update(*(goal.units for goal in goals_of(self.yard) if goal.place == self._place))
        excess = sum(unit.length for unit in units) - sum(part.length for part in self.yard.course(self._place))
        words = f"{who} to {called(self.yard, self._place)}"
        return (f"{words}, which is {metres(excess, 1)} too short", False) if excess > 0.05 else (words, True)
