"""Asks which part of an OpenStreetMap file to import."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from yardedit.gui.widgets.dialogs import fill_in
from yardedit.gui.widgets.forms import column, form, label
from yardedit.model import FileError

_RAILWAYS = {
    "rail": "Railways",
    "narrow_gauge": "Narrow gauge",
    "light_rail": "Light rail",
    "tram": "Trams",
    "subway": "Underground",
    "preserved": "Preserved railways",
    "disused": "Disused tracks",
    "construction": "Under construction",
}
_EDGES = ("West", "South", "East", "North")


def ask_map_options(parent: QWidget) -> dict[str, Any] | None:
    """The options for `formats.open_file`, or None on Cancel. Raises `FileError` for an edge that is no number."""
    boxes = {kind: QCheckBox(words) for kind, words in _RAILWAYS.items()}
    boxes["rail"].setChecked(True)
    edges = {edge: QLineEdit() for edge in _EDGES}
    advice = label("For a part of the map, give its edges in degrees.")
    if not fill_in(parent, "Import Part of a Map", column(*boxes.values(), advice, form(edges))):
        return None
    railways = tuple(kind for kind, box in boxes.items() if box.isChecked())
    texts = {edge: field.text().strip() for edge, field in edges.items()}
    bbox = tuple(_degrees(edge, text) for edge, text in texts.items()) if any(texts.values()) else None
    return {"railways": railways, "bbox": bbox}


def _degrees(edge: str, text: str) -> float:
    try:
        return float(text.removesuffix("°").replace(",", "."))
    except ValueError:
        raise FileError(f'the {edge.lower()} edge must be a number of degrees, not "{text}"') from None
