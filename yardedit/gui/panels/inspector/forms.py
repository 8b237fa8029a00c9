"""What the inspector shows for the yard and for the smaller things, and which form each kind of thing has."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QPlainTextEdit

from yardedit.gui.panels.inspector.item_form import VARIOUS, ItemForm
from yardedit.gui.panels.inspector.node_forms import node_form
from yardedit.gui.panels.inspector.track_forms import road_form, track_form
from yardedit.gui.panels.inspector.vehicle_forms import vehicle_form
from yardedit.gui.state.end_names import end_names, side_names
from yardedit.layout.arranging import set_scale
from yardedit.model import GRID, Backdrop, Change, Marker, Node, Note, Road, Track, Vehicle, Yard, edits
from yardedit.model.mileage import mileage_at
from yardedit.model.naming import called
from yardedit.model.options import DEFAULTS
from yardedit.model.text import counted, kilometres, metres, number

_SIGNAL_TYPES = ("main", "distant", "combined", "repeater", "shunting")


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
        "Default clearance",
        "m",
        partial(get_property, "default_clearance"),
        lambda new: form.edit("Set Default Clearance", lambda yard: edits.set_default_clearance(yard, new)),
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
    _scale(form)
    form.words(lambda: f"{counted(len(form.yard.tracks), 'track')}, {counted(len(form.yard.vehicles), 'vehicle')}")
    form.words(lambda: "Select a track, a switch or a vehicle to change it here.")


def _scale(outer: ItemForm) -> None:
    """Folded away, as one number here changes the length of every drawn track."""

    def step() -> float:
        return outer.yard.properties.scale * GRID

    def effect() -> str:
        drawn = sum(not track.pinned for track in outer.yard.tracks.values())
        return f"Changing it rescales {counted(drawn, 'track')}; typed and imported lengths stay." if drawn else ""

    with outer.folded("Scale of the drawing", lambda: [f"{metres(step())} a grid step"]) as form:
        form.amount(
            "Grid step", "m", step, lambda new: form.edit("Set Scale", lambda yard: set_scale(yard, new / GRID))
        )
        form.words(effect)


def _markers(form: ItemForm) -> None:
    def signal_types() -> dict[str, str]:
        """Among them that of the signal, which a file may have named as it liked."""
        own = form.shared("signal_type")
        types = [*_SIGNAL_TYPES, *([own] if own and own is not VARIOUS else [])]
        return {"": "Not stated", **{each: each.removeprefix("other:").capitalize() for each in types}}

    first = form.yard.markers[form.ids[0]]
    form.title(first.kind if len(form.ids) == 1 else "marker")
    form.name()
    if form.shared("kind") == "signal":
        form.options("Type", signal_types, lambda: form.shared("signal_type"), form.setter("Type", "signal_type"))
    form.choice("Side", "side", {"left": "Left", "right": "Right"})
    if len(form.ids) == 1:
        form.number("Position", "position")
        if first.kind == "platform":
            form.number("Length", "length")
        else:
            form.choice("For moves to", "direction", {None: "Either end", **end_names(form.yard, first.track)})
        form.code()
        form.words(lambda: _place(form.yard, form.yard.markers[first.id]))


def _place(yard: Yard, marker: Marker) -> str:
    track, begin = yard.tracks[marker.track], side_names(yard, marker.track)["begin"].lower()
    mileage = f"At {kilometres(mileage_at(track.mileage, marker.position))}. " if track.mileage else ""
    return f"{mileage}Side and position are as seen from the {begin} end of {called(yard, track.id)}."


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
    Node: node_form,
    Marker: _markers,
    Note: _notes,
    Backdrop: _backdrops,
}
