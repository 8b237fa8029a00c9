"""Shows and edits what is selected, else the vehicle that is being routed, else the yard itself."""

from collections.abc import Collection, Hashable

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from yardedit.gui.panels.inspector.carried import add_carried
from yardedit.gui.panels.inspector.forms import FORMS, yard_form
from yardedit.gui.panels.inspector.item_form import ItemForm
from yardedit.gui.panels.inspector.vehicle_forms import moved_by_plan_form
from yardedit.gui.state.document import Document
from yardedit.gui.state.end_names import end_names, side_names
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.route import RouteState
from yardedit.gui.widgets.forms import column
from yardedit.layout import junctions
from yardedit.model import Road, Vehicle, Yard


class Inspector(QWidget):
    refused = Signal(str)
    typing_done = Signal()

    def __init__(self, document: Document, planning: PlanState, routing: RouteState, focus: Focus) -> None:
        super().__init__()
        self._document, self._planning, self._focus = document, planning, focus
        self._routing, self._shows_mover = routing, False
        self._unfolded: set[str] = set()
        self.item_form = self._form_for(())
        self._built_for: Hashable = None
        self._column = column(self.item_form, None, margin=12)
        self.setLayout(self._column)
        # Put off, since the field that made the edit may still be in its own signal.
        self._later = QTimer(self, singleShot=True, interval=0)
        self._later.timeout.connect(self.follow)
        for signal in (document.changed, document.selected, document.replaced, planning.changed, routing.changed):
            signal.connect(lambda *_: self._later.start())

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()

    def show_mover(self, shown: bool) -> None:
        self._shows_mover = shown
        self._later.start()

    def _chosen(self) -> Collection[str]:
        start = self._routing.start
        return self._document.selection or ([start] if self._shows_mover and isinstance(start, str) else [])

    def follow(self) -> None:
        if not self.isVisible():
            return
        yard, chosen = self._document.yard, self._chosen()
        items = [item for key in sorted(chosen) if (item := yard.get(key))]
        kind = next((kind for kind in FORMS if any(isinstance(item, kind) for item in items)), None)
        ids = tuple(item.id for item in items if type(item) is kind)
        standing = self._planning.standing or yard.vehicles
        moved = any(standing[key] != yard.vehicles.get(key) for key in chosen if key in standing)
        fill = moved_by_plan_form if moved and kind in (Vehicle, None) else FORMS[kind] if kind else yard_form
        shape = (id(yard), fill, ids, *(_shape(yard, key) for key in (ids if kind is Road else ids[:1])))
        if shape == self._built_for:
            self.item_form.refresh()
            return
        in_hand = next((each.accessibleName() for each in self.findChildren(QWidget) if each.hasFocus()), "")
        old, self.item_form, self._built_for = self.item_form, self._form_for(ids), shape
        fill(self.item_form)
        add_carried(self.item_form, self._unfolded)
        self._column.replaceWidget(old, self.item_form)
        old.hide()
        old.deleteLater()
        self.item_form.show()
        # A choice that changes the rows must not take the keyboard away from itself.
        for field in self.item_form.findChildren(QWidget) if in_hand and old.ids == ids else ():
            if field.accessibleName() == in_hand:
                field.setFocus()

    def _form_for(self, ids: tuple[str, ...]) -> ItemForm:
        item_form = ItemForm(self._document, ids, self._unfolded)
        item_form.refused.connect(self.refused)
        item_form.typing_done.connect(self.typing_done)
        item_form.tool_wanted.connect(self._focus.tool_wanted)
        item_form.panel_wanted.connect(self._focus.panel_wanted)
        item_form.plan_start_wanted.connect(lambda: self._planning.go_to(0))
        return item_form

    def start_typing(self) -> None:
        self.follow()
        if isinstance(field := self.item_form.first_field, QLineEdit | QPlainTextEdit):
            field.setFocus()
            field.selectAll()


def _shape(yard: Yard, key: str) -> Hashable:
    """What decides the rows of an item's form, as against the values in them."""
    if key in yard.nodes:
        legs = tuple((port, junctions.port_label(yard, port)) for port in yard.ports(key))
        return yard.kind(key), legs, yard.nodes[key].turns, tuple(junctions.possible_turns(yard, key))
    if key in yard.roads:
        return yard.roads[key].tracks
    if key in yard.tracks:
        road = yard.road_of(key)
        return tuple(side_names(yard, key).items()), road and road.id
    if item := yard.vehicles.get(key) or yard.markers.get(key):
        units = isinstance(item, Vehicle) and (bool(item.trail), bool(item.roster), len(item.units) > 1)
        return item.kind, tuple(end_names(yard, item.track).items()), units
    return None
