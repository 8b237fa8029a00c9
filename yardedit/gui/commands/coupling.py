"""The commands that couple and uncouple."""

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu

from yardedit import shunting
from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.plan_editor import PlanEditor
from yardedit.gui.widgets.forms import literal
from yardedit.model import Couple, Vehicle


class CouplingCommands:
    def __init__(
        self, editor: PlanEditor, planning: PlanState, canvas: Canvas, messages: Messages, focus: Focus
    ) -> None:
        self._focus = focus
        self._editor, self._planning, self._canvas, self._messages = editor, planning, canvas, messages

    def declare(self, menu: Menu) -> None:
        menu.separate()
        menu.add("Couple", self.couple, "U", when=self._editor.mover, why_not=self._why_not_couple)
        menu.add(
            "Uncouple…",
            self.start_cut,
            "Shift+U",
            when=lambda: self._planning.yard.vehicles,
            why_not="There is no vehicle to uncouple: press V to place one",
        )

    def _why_not_couple(self) -> str:
        if not self._planning.ready:
            return "The plan is still being worked out"
        return "Click the vehicle to couple first; it must touch another"

    def offer(self, menu: QMenu, vehicle: Vehicle) -> None:
        """Add to the menu of a right click on a vehicle."""
        if self._planning.ready:
            self._couplings(menu, vehicle)
            if len(vehicle.units) > 1:
                menu.addAction("Uncouple…", self.start_cut)

    def _couplings(self, menu: QMenu, vehicle: Vehicle) -> None:
        for other in shunting.touching(self._planning.yard, vehicle.id):
            step = Couple(vehicle.id, other.id)
            menu.addAction(literal(f"Couple to {other.label}"), partial(self._editor.add, "Couple", [step]))

    def start_cut(self) -> None:
        if any(len(vehicle.units) > 1 for vehicle in self._planning.yard.vehicles.values()):
            self._focus.tool_wanted.emit("Uncouple")
        else:
            self._messages.refused.emit("every vehicle is all of one piece")

    def couple(self) -> None:
        """Do the only thing there is to do, or offer the choice at the vehicle."""
        if (vehicle := self._editor.mover()) is None:
            return
        canvas, menu = self._canvas, QMenu(self._canvas)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._couplings(menu, vehicle)
        if len(menu.actions()) > 1:
            x, y = canvas.view.pixel(self._planning.yard.locate(vehicle.track, vehicle.position)[0])
            inside = QPoint(int(min(max(x, 0), canvas.width())), int(min(max(y + 12, 0), canvas.height())))
            menu.popup(canvas.mapToGlobal(inside))
            return
        if menu.isEmpty():
            self._messages.refused.emit(f"{vehicle.label} touches no other vehicle: go up to one first")
        else:
            menu.actions()[0].trigger()
        menu.deleteLater()
