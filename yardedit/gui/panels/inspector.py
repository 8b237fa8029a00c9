"""Shows and edits what is selected, or the yard itself."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from yardedit.gui.bench import Bench
from yardedit.gui.panels.end_names import end_names, side_names
from yardedit.gui.panels.item_form import ItemForm
from yardedit.gui.widgets.forms import column
from yardedit.layout import junctions
from yardedit.layout.arranging import set_scale
from yardedit.model import ENDS, GRID, KIND_NAMES, Backdrop, Change, Marker, Node, Note, Track, Turn, Vehicle, Yard
from yardedit.model.text import counted, metres
from yardedit.pictures.vehicles import VEHICLE_KIND_NAMES
from yardedit.shunting import usable_stretch

ROLE_NAMES = {"destination": "Destination", "connecting": "Connecting"}


class Inspector(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self.item_form = ItemForm(bench, ())
        self._built_for: Hashable = None
        self._column = column(self.item_form, None, margin=12)
        self.setLayout(self._column)
        # Put off, since the field that made the edit may still be in its own signal.
        self._later = QTimer(self, singleShot=True, interval=0)
        self._later.timeout.connect(self.follow)
        for signal in (
            bench.document.changed,
            bench.document.selected,
            bench.document.replaced,
            bench.planning.changed,
        ):
            signal.connect(lambda *_: self._later.start())

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()

    def follow(self) -> None:
        if not self.isVisible():
            return
        yard, items = self._bench.document.yard, self._bench.document.selected_items()
        kind = next((kind for kind in _FORMS if any(isinstance(item, kind) for item in items)), None)
        ids = tuple(item.id for item in items if type(item) is kind)
        standing, chosen = self._bench.planning.standing or yard.vehicles, self._bench.document.selection
        moved = any(standing[key] != yard.vehicles.get(key) for key in chosen if key in standing)
        fill = _moved_by_plan if moved and kind in (Vehicle, None) else _FORMS[kind] if kind else _yard
        shape = (id(yard), fill, ids, *(_shape(yard, key) for key in ids[:1]))
        if shape == self._built_for:
            self.item_form.refresh()
            return
        old, self.item_form, self._built_for = self.item_form, ItemForm(self._bench, ids), shape
        fill(self.item_form)
        self._column.replaceWidget(old, self.item_form)
        old.hide()
        old.deleteLater()
        self.item_form.show()

    def start_typing(self) -> None:
        self.follow()
        if isinstance(field := self.item_form.first_field, QLineEdit | QPlainTextEdit):
            field.setFocus()
            field.selectAll()


def _shape(yard: Yard, key: str) -> Hashable:
    """What decides the rows of an item's form, as against the values in them."""
    if key in yard.nodes:
        return tuple((pair, junctions.turn_label(yard, pair)) for pair in junctions.possible_turns(yard, key))
    if item := yard.vehicles.get(key) or yard.markers.get(key):
        return item.kind, tuple(end_names(yard, item.track).items())
    return tuple(side_names(yard, key).items()) if key in yard.tracks else None


def _title(item_form: ItemForm, noun: str) -> None:
    def words() -> str:
        if len(item_form.ids) > 1:
            return counted(len(item_form.ids), noun)
        return f"{noun.capitalize()} {getattr(item_form.yard.get(item_form.ids[0]), 'label', '')}"

    item_form.words(words, "title")


def _yard(item_form: ItemForm) -> None:
    def set_property(key: str, value: Any) -> None:
        item_form.edit(
            f"Set {key.capitalize()}",
            lambda yard: Change((yard.properties,), (replace(yard.properties, **{key: value}),)),
        )

    item_form.words(lambda: "Yard", "title")
    for key in ("name", "credit"):
        item_form.text(
            key.capitalize(), partial(lambda k: getattr(item_form.yard.properties, k), key), partial(set_property, key)
        )
    item_form.amount(
        "Grid step",
        "m",
        lambda: item_form.yard.properties.scale * GRID,
        lambda step: item_form.edit("Set Scale", lambda yard: set_scale(yard, step / GRID)),
    )
    item_form.words(
        lambda: f"{counted(len(item_form.yard.tracks), 'track')}, {counted(len(item_form.yard.vehicles), 'vehicle')}"
    )
    item_form.words(lambda: "Select a track, a switch or a vehicle to change it here.")


def _tracks(item_form: ItemForm) -> None:
    single = len(item_form.ids) == 1
    _title(item_form, "track")
    item_form.name()
    item_form.number("Length", "length")
    item_form.choice("Role", "role", ROLE_NAMES)
    item_form.number("Speed limit", "speed_limit", "km/h", placeholder="none")
    sides = side_names(item_form.yard, item_form.ids[0]) if single else {end: end.capitalize() for end in ENDS}
    for end, side in sorted(sides.items(), key=lambda each: each[1] in ("Right", "Lower")):
        item_form.number(f"{side} clearance", f"{end}_clearance")
    item_form.tick(
        "Locked: closed to all movement", lambda: item_form.shared("locked"), item_form.setter("Lock", "locked")
    )
    item_form.tick(
        "Keep the length when the drawing changes",
        lambda: item_form.shared("pinned"),
        item_form.setter("Pin", "pinned"),
    )

    def facts() -> str:
        tracks = [item_form.yard.tracks[key] for key in item_form.ids if key in item_form.yard.tracks]
        usable = metres(sum(usable_stretch(item_form.yard, track.id).length for track in tracks), 1)
        if single:
            return f"Id {item_form.ids[0]}. Usable length {usable}, between the clearance marks."
        return f"Together {metres(sum(track.length for track in tracks), 1)}, of which {usable} usable."

    item_form.words(facts)


def _nodes(item_form: ItemForm) -> None:
    if len(item_form.ids) > 1:
        _title(item_form, "node")
        return
    key = item_form.ids[0]

    def variants() -> list[junctions.Variant]:
        return (
            junctions.variants(item_form.yard, key, item_form.yard.kind(key))
            if item_form.yard.kind(key) != "other"
            else []
        )

    def toggle(pair: Turn, _: bool) -> None:
        item_form.edit("Change Turn", lambda yard: junctions.toggle_turn(yard, key, pair))

    item_form.words(
        lambda: f"{KIND_NAMES[item_form.yard.kind(key)].capitalize()} {item_form.yard.nodes[key].label}", "title"
    )
    item_form.name()
    item_form.options(
        "Kind",
        lambda: {kind: KIND_NAMES[kind].capitalize() for kind in junctions.kinds_possible(item_form.yard, key)},
        lambda: item_form.yard.kind(key),
        lambda kind: item_form.edit("Change Kind", lambda yard: junctions.set_kind(yard, key, kind)),
    )
    item_form.options(
        "Layout",
        lambda: {index: variant.label for index, variant in enumerate(variants())},
        lambda: next(
            (i for i, variant in enumerate(variants()) if variant.turns == item_form.yard.nodes[key].turns), None
        ),
        lambda index: item_form.edit("Change Kind", lambda yard: junctions.set_kind(yard, key, yard.kind(key), index)),
    )
    if turns := junctions.possible_turns(item_form.yard, key):
        item_form.words(lambda: "Trains may pass between", "heading")
    for pair in turns:
        present = partial(lambda each: each in item_form.yard.nodes[key].turns, pair)
        item_form.tick(junctions.turn_label(item_form.yard, pair), present, partial(toggle, pair))


def _vehicles(item_form: ItemForm) -> None:
    first = item_form.yard.vehicles[item_form.ids[0]]
    _title(item_form, "vehicle")
    item_form.name()
    item_form.choice("Kind", "kind", {kind: name.capitalize() for kind, name in VEHICLE_KIND_NAMES.items()})
    item_form.number("Length", "length")
    if first.kind == "wagons":
        item_form.number("Wagons", "count", "", whole=True)
    if len(item_form.ids) == 1:
        item_form.choice("Head to", "head", end_names(item_form.yard, first.track))
        item_form.number("Position", "position")

        def whereabouts() -> str:
            vehicle = item_form.yard.vehicles[first.id]
            begin = side_names(item_form.yard, vehicle.track)["begin"].lower()
            return f"On {item_form.yard.tracks[vehicle.track].label}; the position counts from its {begin} end."

        item_form.words(whereabouts)


def _moved_by_plan(item_form: ItemForm) -> None:
    item_form.words(lambda: "Moved by the plan", "title")
    item_form.words(lambda: "Vehicles are changed where the plan starts. Its steps are then routed again.")
    item_form.action("Show the Plan's Start", lambda: item_form.bench.planning.go_to(0))


def _markers(item_form: ItemForm) -> None:
    first = item_form.yard.markers[item_form.ids[0]]
    _title(item_form, first.kind if len(item_form.ids) == 1 else "marker")
    item_form.name()
    item_form.choice("Side", "side", {"left": "Left, seen from the begin", "right": "Right, seen from the begin"})
    if len(item_form.ids) == 1:
        item_form.number("Position", "position")
        if first.kind == "platform":
            item_form.number("Length", "length")
        else:
            item_form.choice(
                "For moves to", "direction", {None: "Either end", **end_names(item_form.yard, first.track)}
            )


class _NoteText(QPlainTextEdit):
    """Enter ends the typing, and Shift+Enter starts a new line."""

    def __init__(self, item_form: ItemForm) -> None:
        super().__init__(tabChangesFocus=True)
        self.setMaximumHeight(110)
        self._sheet = item_form

    def follow(self) -> None:
        if not self.document().isModified() and self.toPlainText() != (text := self._sheet.shared("text")):
            self.setPlainText(text)

    def commit(self) -> None:
        if self.document().isModified():
            self.document().setModified(False)
            self._sheet.setter("Text", "text")(self.toPlainText())

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.commit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.insertPlainText("\n")
        else:
            self.commit()
            self._sheet.bench.canvas.setFocus()


def _notes(item_form: ItemForm) -> None:
    _title(item_form, "note")
    if len(item_form.ids) == 1:
        field = _NoteText(item_form)
        item_form.add("Text", field)
        item_form.bind(field.follow)
        item_form.words(lambda: "Shift+Enter starts a new line.")


def _backdrops(item_form: ItemForm) -> None:
    item_form.words(lambda: "Background picture", "title")
    item_form.choice("Strength", "opacity", {0.25: "Faint", 0.5: "Half", 0.75: "Strong", 1.0: "Full"})
    item_form.action("Set Its Scale…", lambda: item_form.bench.tool_wanted.emit("Picture Scale"))
    item_form.words(lambda: "Drag it into place while it is selected. It is saved in the yard's file.")


_FORMS = {Track: _tracks, Vehicle: _vehicles, Node: _nodes, Marker: _markers, Note: _notes, Backdrop: _backdrops}
