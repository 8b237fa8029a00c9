"""What the inspector shows for the yard and for the smaller things, and which form each kind of thing has."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QPlainTextEdit

from yardedit.gui.panels.end_names import end_names
from yardedit.gui.panels.inspector.item_form import ItemForm
from yardedit.gui.panels.inspector.track_forms import road_form, track_form
from yardedit.gui.panels.inspector.vehicle_forms import vehicle_form
from yardedit.layout import junctions
from yardedit.layout.arranging import set_scale
from yardedit.model import GRID, KIND_NAMES, Backdrop, Change, Marker, Node, Note, Road, Track, Turn, Vehicle
from yardedit.model.options import DEFAULTS
from yardedit.model.text import counted, number


def yard_form(form: ItemForm) -> None:
    def get_property(key: str) -> Any:
        return getattr(form.yard.properties, key)

    def set_property(key: str, value: Any) -> None:
        form.edit(
            f"Set {key.replace('_', ' ').title()}",
            lambda yard: Change((yard.properties,), (replace(yard.properties, **{key: value}),)),
        )

    form.words(lambda: "Yard", "title")
    for key in ("name", "credit"):
        form.text(key.capitalize(), partial(get_property, key), partial(set_property, key))
    form.amount(
        "Grid step",
        "m",
        lambda: form.yard.properties.scale * GRID,
        lambda step: form.edit("Set Scale", lambda yard: set_scale(yard, step / GRID)),
    )
    form.words(lambda: "Speed and times", "heading")
    for key, caption, unit, blank in (
        ("speed", "Speed", "km/h", f"{number(DEFAULTS['speed'])} km/h"),
        ("acceleration", "Acceleration", "m/s²", "at once"),
        ("reversal_time", "Time to reverse", "s", f"{number(DEFAULTS['reversal_time'])} s"),
    ):
        form.amount(caption, unit, partial(get_property, key), partial(set_property, key), placeholder=blank)
    form.amount(
        "Time to couple",
        "s",
        lambda: get_property("coupling_time") or None,
        lambda seconds: set_property("coupling_time", seconds or 0.0),
        placeholder="0 s",
    )
    form.words(lambda: f"{counted(len(form.yard.tracks), 'track')}, {counted(len(form.yard.vehicles), 'vehicle')}")
    form.words(lambda: "Select a track, a switch or a vehicle to change it here.")


def _nodes(form: ItemForm) -> None:
    if len(form.ids) > 1:
        form.title("node")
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


def _markers(form: ItemForm) -> None:
    first = form.yard.markers[form.ids[0]]
    form.title(first.kind if len(form.ids) == 1 else "marker")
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
    form.title("note")
    if len(form.ids) == 1:
        field = _NoteText(form)
        form.add("Text", field)
        form.bind(field.follow)
        form.words(lambda: "Shift+Enter starts a new line.")


def _backdrops(form: ItemForm) -> None:
    form.words(lambda: "Background picture", "title")
    form.choice("Strength", "opacity", {0.25: "Faint", 0.5: "Half", 0.75: "Strong", 1.0: "Full"})
    form.actions_row({"Set Its Scale…": lambda: form.tool_wanted.emit("Picture Scale")})
    form.words(lambda: "Drag it into place while it is selected. It is saved in the yard's file.")


FORMS = {
    Track: track_form,
    Road: road_form,
    Vehicle: vehicle_form,
    Node: _nodes,
    Marker: _markers,
    Note: _notes,
    Backdrop: _backdrops,
}
