"""What the inspector shows for each kind of thing."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QPlainTextEdit

from yardedit.gui.panels.end_names import end_names, side_names
from yardedit.gui.panels.item_form import ItemForm
from yardedit.layout import junctions
from yardedit.layout.arranging import set_scale
from yardedit.model import ENDS, GRID, KIND_NAMES, Backdrop, Change, Marker, Node, Note, Track, Turn, Vehicle
from yardedit.model.text import counted, metres
from yardedit.pictures.vehicles import VEHICLE_KIND_NAMES
from yardedit.shunting import usable_stretch

ROLE_NAMES = {"destination": "Destination", "connecting": "Connecting"}


def _title(form: ItemForm, noun: str) -> None:
    def words() -> str:
        if len(form.ids) > 1:
            return counted(len(form.ids), noun)
        return f"{noun.capitalize()} {getattr(form.yard.get(form.ids[0]), 'label', '')}"

    form.words(words, "title")


def yard_form(form: ItemForm) -> None:
    def set_property(key: str, value: Any) -> None:
        form.edit(
            f"Set {key.capitalize()}",
            lambda yard: Change((yard.properties,), (replace(yard.properties, **{key: value}),)),
        )

    form.words(lambda: "Yard", "title")
    for key in ("name", "credit"):
        form.text(
            key.capitalize(), partial(lambda k: getattr(form.yard.properties, k), key), partial(set_property, key)
        )
    form.amount(
        "Grid step",
        "m",
        lambda: form.yard.properties.scale * GRID,
        lambda step: form.edit("Set Scale", lambda yard: set_scale(yard, step / GRID)),
    )
    form.words(lambda: f"{counted(len(form.yard.tracks), 'track')}, {counted(len(form.yard.vehicles), 'vehicle')}")
    form.words(lambda: "Select a track, a switch or a vehicle to change it here.")


def _tracks(form: ItemForm) -> None:
    single = len(form.ids) == 1
    _title(form, "track")
    form.name()
    form.number("Length", "length")
    form.choice("Role", "role", ROLE_NAMES)
    form.number("Speed limit", "speed_limit", "km/h", placeholder="none")
    sides = side_names(form.yard, form.ids[0]) if single else {end: end.capitalize() for end in ENDS}
    for end, side in sorted(sides.items(), key=lambda each: each[1] in ("Right", "Lower")):
        form.number(f"{side} clearance", f"{end}_clearance")
    form.tick("Locked: closed to all movement", lambda: form.shared("locked"), form.setter("Lock", "locked"))
    form.tick(
        "Keep the length when the drawing changes",
        lambda: form.shared("pinned"),
        form.setter("Pin", "pinned"),
    )

    def facts() -> str:
        tracks = [form.yard.tracks[key] for key in form.ids if key in form.yard.tracks]
        usable = metres(sum(usable_stretch(form.yard, track.id).length for track in tracks), 1)
        if single:
            return f"Id {form.ids[0]}. Usable length {usable}, between the clearance marks."
        return f"Together {metres(sum(track.length for track in tracks), 1)}, of which {usable} usable."

    form.words(facts)


def _nodes(form: ItemForm) -> None:
    if len(form.ids) > 1:
        _title(form, "node")
        return
    key = form.ids[0]

    def variants() -> list[junctions.Variant]:
        return junctions.variants(form.yard, key, form.yard.kind(key)) if form.yard.kind(key) != "other" else []

    def toggle(pair: Turn, _: bool) -> None:
        form.edit("Change Turn", lambda yard: junctions.toggle_turn(yard, key, pair))

    form.words(lambda: f"{KIND_NAMES[form.yard.kind(key)].capitalize()} {form.yard.nodes[key].label}", "title")
    form.name()
    form.options(
        "Kind",
        lambda: {kind: KIND_NAMES[kind].capitalize() for kind in junctions.kinds_possible(form.yard, key)},
        lambda: form.yard.kind(key),
        lambda kind: form.edit("Change Kind", lambda yard: junctions.set_kind(yard, key, kind)),
    )
    form.options(
        "Layout",
        lambda: {index: variant.label for index, variant in enumerate(variants())},
        lambda: next((i for i, variant in enumerate(variants()) if variant.turns == form.yard.nodes[key].turns), None),
        lambda index: form.edit("Change Kind", lambda yard: junctions.set_kind(yard, key, yard.kind(key), index)),
    )
    if turns := junctions.possible_turns(form.yard, key):
        form.words(lambda: "Trains may pass between", "heading")
    for pair in turns:
        present = partial(lambda each: each in form.yard.nodes[key].turns, pair)
        form.tick(junctions.turn_label(form.yard, pair), present, partial(toggle, pair))


def _vehicles(form: ItemForm) -> None:
    first = form.yard.vehicles[form.ids[0]]
    _title(form, "vehicle")
    form.name()
    form.choice("Kind", "kind", {kind: name.capitalize() for kind, name in VEHICLE_KIND_NAMES.items()})
    form.number("Length", "length")
    if first.kind == "wagons":
        form.number("Wagons", "count", "", whole=True)
    if len(form.ids) == 1:
        form.choice("Head to", "head", end_names(form.yard, first.track))
        form.number("Position", "position")

        def whereabouts() -> str:
            vehicle = form.yard.vehicles[first.id]
            begin = side_names(form.yard, vehicle.track)["begin"].lower()
            return f"On {form.yard.tracks[vehicle.track].label}; the position counts from its {begin} end."

        form.words(whereabouts)


def moved_by_plan_form(form: ItemForm) -> None:
    form.words(lambda: "Moved by the plan", "title")
    form.words(lambda: "Vehicles are changed where the plan starts. Its steps are then routed again.")
    form.action("Show the Plan's Start", form.plan_start_wanted.emit)


def _markers(form: ItemForm) -> None:
    first = form.yard.markers[form.ids[0]]
    _title(form, first.kind if len(form.ids) == 1 else "marker")
    form.name()
    form.choice("Side", "side", {"left": "Left, seen from the begin", "right": "Right, seen from the begin"})
    if len(form.ids) == 1:
        form.number("Position", "position")
        if first.kind == "platform":
            form.number("Length", "length")
        else:
            form.choice("For moves to", "direction", {None: "Either end", **end_names(form.yard, first.track)})


class _NoteText(QPlainTextEdit):
    """Enter ends the typing, and Shift+Enter starts a new line."""

    def __init__(self, form: ItemForm) -> None:
        super().__init__(tabChangesFocus=True)
        self.setMaximumHeight(110)
        self._form = form

    def follow(self) -> None:
        if not self.document().isModified() and self.toPlainText() != (text := self._form.shared("text")):
            self.setPlainText(text)

    def commit(self) -> None:
        if self.document().isModified():
            self.document().setModified(False)
            self._form.setter("Text", "text")(self.toPlainText())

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
            self._form.typing_done.emit()


def _notes(form: ItemForm) -> None:
    _title(form, "note")
    if len(form.ids) == 1:
        field = _NoteText(form)
        form.add("Text", field)
        form.bind(field.follow)
        form.words(lambda: "Shift+Enter starts a new line.")


def _backdrops(form: ItemForm) -> None:
    form.words(lambda: "Background picture", "title")
    form.choice("Strength", "opacity", {0.25: "Faint", 0.5: "Half", 0.75: "Strong", 1.0: "Full"})
    form.action("Set Its Scale…", lambda: form.tool_wanted.emit("Picture Scale"))
    form.words(lambda: "Drag it into place while it is selected. It is saved in the yard's file.")


FORMS = {Track: _tracks, Vehicle: _vehicles, Node: _nodes, Marker: _markers, Note: _notes, Backdrop: _backdrops}
