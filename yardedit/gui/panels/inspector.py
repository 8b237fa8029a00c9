"""Shows and edits what is selected, or the yard itself."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from yardedit.gui.bench import Bench
from yardedit.gui.panels.sheet import Sheet
from yardedit.gui.panels.widgets import column
from yardedit.gui.wording import end_names, side_names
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
        self.sheet = Sheet(bench, ())
        self._built_for: Hashable = None
        self._column = column(self.sheet, None, margin=12)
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
            self.sheet.refresh()
            return
        old, self.sheet, self._built_for = self.sheet, Sheet(self._bench, ids), shape
        fill(self.sheet)
        self._column.replaceWidget(old, self.sheet)
        old.hide()
        old.deleteLater()
        self.sheet.show()

    def start_typing(self) -> None:
        self.follow()
        if isinstance(field := self.sheet.first_field, QLineEdit | QPlainTextEdit):
            field.setFocus()
            field.selectAll()


def _shape(yard: Yard, key: str) -> Hashable:
    """What decides the rows of an item's form, as against the values in them."""
    if key in yard.nodes:
        return tuple((pair, junctions.turn_label(yard, pair)) for pair in junctions.possible_turns(yard, key))
    if item := yard.vehicles.get(key) or yard.markers.get(key):
        return item.kind, tuple(end_names(yard, item.track).items())
    return tuple(side_names(yard, key).items()) if key in yard.tracks else None


def _title(sheet: Sheet, noun: str) -> None:
    def words() -> str:
        if len(sheet.ids) > 1:
            return counted(len(sheet.ids), noun)
        return f"{noun.capitalize()} {getattr(sheet.yard.get(sheet.ids[0]), 'label', '')}"

    sheet.words(words, "title")


def _yard(sheet: Sheet) -> None:
    def set_property(key: str, value: Any) -> None:
        sheet.edit(
            f"Set {key.capitalize()}",
            lambda yard: Change((yard.properties,), (replace(yard.properties, **{key: value}),)),
        )

    sheet.words(lambda: "Yard", "title")
    for key in ("name", "credit"):
        sheet.text(
            key.capitalize(), partial(lambda k: getattr(sheet.yard.properties, k), key), partial(set_property, key)
        )
    sheet.amount(
        "Grid step",
        "m",
        lambda: sheet.yard.properties.scale * GRID,
        lambda step: sheet.edit("Set Scale", lambda yard: set_scale(yard, step / GRID)),
    )
    sheet.words(lambda: f"{counted(len(sheet.yard.tracks), 'track')}, {counted(len(sheet.yard.vehicles), 'vehicle')}")
    sheet.words(lambda: "Select a track, a switch or a vehicle to change it here.")


def _tracks(sheet: Sheet) -> None:
    single = len(sheet.ids) == 1
    _title(sheet, "track")
    sheet.name()
    sheet.number("Length", "length")
    sheet.choice("Role", "role", ROLE_NAMES)
    sheet.number("Speed limit", "speed_limit", "km/h", placeholder="none")
    sides = side_names(sheet.yard, sheet.ids[0]) if single else {end: end.capitalize() for end in ENDS}
    for end, side in sorted(sides.items(), key=lambda each: each[1] in ("Right", "Lower")):
        sheet.number(f"{side} clearance", f"{end}_clearance")
    sheet.tick("Locked: closed to all movement", lambda: sheet.shared("locked"), sheet.setter("Lock", "locked"))
    sheet.tick(
        "Keep the length when the drawing changes", lambda: sheet.shared("pinned"), sheet.setter("Pin", "pinned")
    )

    def facts() -> str:
        tracks = [sheet.yard.tracks[key] for key in sheet.ids if key in sheet.yard.tracks]
        usable = metres(sum(usable_stretch(sheet.yard, track.id).length for track in tracks), 1)
        if single:
            return f"Id {sheet.ids[0]}. Usable length {usable}, between the clearance marks."
        return f"Together {metres(sum(track.length for track in tracks), 1)}, of which {usable} usable."

    sheet.words(facts)


def _nodes(sheet: Sheet) -> None:
    if len(sheet.ids) > 1:
        _title(sheet, "node")
        return
    key = sheet.ids[0]

    def variants() -> list[junctions.Variant]:
        return junctions.variants(sheet.yard, key, sheet.yard.kind(key)) if sheet.yard.kind(key) != "other" else []

    def toggle(pair: Turn, _: bool) -> None:
        sheet.edit("Change Turn", lambda yard: junctions.toggle_turn(yard, key, pair))

    sheet.words(lambda: f"{KIND_NAMES[sheet.yard.kind(key)].capitalize()} {sheet.yard.nodes[key].label}", "title")
    sheet.name()
    sheet.options(
        "Kind",
        lambda: {kind: KIND_NAMES[kind].capitalize() for kind in junctions.kinds_possible(sheet.yard, key)},
        lambda: sheet.yard.kind(key),
        lambda kind: sheet.edit("Change Kind", lambda yard: junctions.set_kind(yard, key, kind)),
    )
    sheet.options(
        "Layout",
        lambda: {index: variant.label for index, variant in enumerate(variants())},
        lambda: next((i for i, variant in enumerate(variants()) if variant.turns == sheet.yard.nodes[key].turns), None),
        lambda index: sheet.edit("Change Kind", lambda yard: junctions.set_kind(yard, key, yard.kind(key), index)),
    )
    if turns := junctions.possible_turns(sheet.yard, key):
        sheet.words(lambda: "Trains may pass between", "heading")
    for pair in turns:
        present = partial(lambda each: each in sheet.yard.nodes[key].turns, pair)
        sheet.tick(junctions.turn_label(sheet.yard, pair), present, partial(toggle, pair))


def _vehicles(sheet: Sheet) -> None:
    first = sheet.yard.vehicles[sheet.ids[0]]
    _title(sheet, "vehicle")
    sheet.name()
    sheet.choice("Kind", "kind", {kind: name.capitalize() for kind, name in VEHICLE_KIND_NAMES.items()})
    sheet.number("Length", "length")
    if first.kind == "wagons":
        sheet.number("Wagons", "count", "", whole=True)
    if len(sheet.ids) == 1:
        sheet.choice("Head to", "head", end_names(sheet.yard, first.track))
        sheet.number("Position", "position")

        def whereabouts() -> str:
            vehicle = sheet.yard.vehicles[first.id]
            begin = side_names(sheet.yard, vehicle.track)["begin"].lower()
            return f"On {sheet.yard.tracks[vehicle.track].label}; the position counts from its {begin} end."

        sheet.words(whereabouts)


def _moved_by_plan(sheet: Sheet) -> None:
    sheet.words(lambda: "Moved by the plan", "title")
    sheet.words(lambda: "Vehicles are changed where the plan starts. Its steps are then routed again.")
    sheet.action("Show the Plan's Start", lambda: sheet.bench.planning.go_to(0))


def _markers(sheet: Sheet) -> None:
    first = sheet.yard.markers[sheet.ids[0]]
    _title(sheet, first.kind if len(sheet.ids) == 1 else "marker")
    sheet.name()
    sheet.choice("Side", "side", {"left": "Left, seen from the begin", "right": "Right, seen from the begin"})
    if len(sheet.ids) == 1:
        sheet.number("Position", "position")
        if first.kind == "platform":
            sheet.number("Length", "length")
        else:
            sheet.choice("For moves to", "direction", {None: "Either end", **end_names(sheet.yard, first.track)})


class _NoteText(QPlainTextEdit):
    """Enter ends the typing, and Shift+Enter starts a new line."""

    def __init__(self, sheet: Sheet) -> None:
        super().__init__(tabChangesFocus=True)
        self.setMaximumHeight(110)
        self._sheet = sheet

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


def _notes(sheet: Sheet) -> None:
    _title(sheet, "note")
    if len(sheet.ids) == 1:
        field = _NoteText(sheet)
        sheet.add("Text", field)
        sheet.bind(field.follow)
        sheet.words(lambda: "Shift+Enter starts a new line.")


def _backdrops(sheet: Sheet) -> None:
    sheet.words(lambda: "Background picture", "title")
    sheet.choice("Strength", "opacity", {0.25: "Faint", 0.5: "Half", 0.75: "Strong", 1.0: "Full"})
    sheet.action("Set Its Scale…", lambda: sheet.bench.tool_wanted.emit("Picture Scale"))
    sheet.words(lambda: "Drag it into place while it is selected. It is saved in the yard's file.")


_FORMS = {Track: _tracks, Vehicle: _vehicles, Node: _nodes, Marker: _markers, Note: _notes, Backdrop: _backdrops}
