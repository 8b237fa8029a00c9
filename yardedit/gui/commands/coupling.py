"""The commands that couple and uncouple."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu

from yardedit import shunting
from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.plan_editor import PlanEditor
from yardedit.gui.widgets.forms import literal
from yardedit.model import Couple, Uncouple, Vehicle


class CouplingCommands:
    def __init__(self, editor: PlanEditor, planning: PlanState, canvas: Canvas, messages: Messages) -> None:
        self._editor, self._planning, self._canvas, self._messages = editor, planning, canvas, messages

    def declare(self, menu: Menu) -> None:
        menu.separate()
        menu.add("Couple", self.couple, "U", when=self._editor.mover)
        menu.add("Uncouple…", self.choose_split, "Shift+U", when=self._editor.mover)

    def offer(self, menu: QMenu, vehicle: Vehicle) -> None:
        """Add to the menu of a right click on a vehicle."""
        if self._planning.ready:
            self._couplings(menu, vehicle)
            if shunting.cuts(vehicle):
                self._splits(menu.addMenu("Uncouple"), vehicle)

    def _couplings(self, menu: QMenu, vehicle: Vehicle) -> None:
        for other in shunting.touching(self._planning.yard, vehicle.id):
            step = Couple(vehicle.id, other.id)
            menu.addAction(literal(f"Couple to {other.label}"), partial(self._editor.add, "Couple", [step]))

    def _splits(self, menu: QMenu, vehicle: Vehicle) -> None:
        for cut in shunting.cuts(vehicle):
            words = literal(cut.text[:1].upper() + cut.text[1:])
            menu.addAction(words, partial(self._editor.add, "Uncouple", [Uncouple(vehicle.id, cut.after)]))

    def couple(self) -> None:
        self._choose(self._couplings, "{} touches no other vehicle: go up to one first")

    def choose_split(self) -> None:
        self._choose(self._splits, "{} is all of one piece")

    def _choose(self, fill: Callable[[QMenu, Vehicle], None], otherwise: str) -> None:
        """Do the only thing there is to do, or offer the choice at the vehicle."""
        if (vehicle := self._editor.mover()) is None:
            return
        canvas, menu = self._canvas, QMenu(self._canvas)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fill(menu, vehicle)
        if len(menu.actions()) > 1:
            x, y = canvas.view.pixel(self._planning.yard.locate(vehicle.track, vehicle.position)[0])
            inside = QPoint(int(min(max(x, 0), canvas.width())), int(min(max(y + 12, 0), canvas.height())))
            menu.popup(canvas.mapToGlobal(inside))
            return
        if menu.isEmpty():
            self._messages.refused.emit(otherwise.format(vehicle.label))
        else:
            menu.actions()[0].trigger()
        menu.deleteLater()
