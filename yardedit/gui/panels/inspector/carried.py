"""The inspector's last section: what an imported file says of the item, beside what yardedit understands."""

from collections.abc import Iterator
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from yardedit.formats.railml.carrying.contents import Carried, carried_by
from yardedit.gui.panels.inspector.item_form import ItemForm
from yardedit.gui.widgets.fold import Fold
from yardedit.gui.widgets.forms import column, holding, label
from yardedit.model import YardError
from yardedit.model.text import metres

HEADING = "From the imported file"
_MOST_LINES = 60
_MOST_VALUES = 3


def add_carried(form: ItemForm, unfolded: set[str]) -> None:
    """The file is read only once the section is open, so selecting stays as quick as in any yard."""
    yard = form.yard
    if (source := yard.properties.source) is None or len(form.ids) != 1:
        return
    (key,) = form.ids
    if not any(key in table for table in (yard.tracks, yard.roads, yard.nodes, yard.markers)):
        return
    listing, remark = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True), label(role="muted")
    listing.setMinimumWidth(1)
    listing.setAccessibleName(HEADING)
    listing.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

    def refresh() -> None:
        if HEADING not in unfolded:
            return
        try:
            lines = [line for each in carried_by(form.yard, key) for line in _lines(each)]
            said = f"This goes out again in railML {source.generation}." if lines else "It says no more of this."
        except YardError as error:
            lines, said = [], f"It cannot be read: {error}."
        rest = [_row("", f"… and {len(lines) - _MOST_LINES} more")] if len(lines) > _MOST_LINES else []
        listing.setText(f'<table cellspacing="3">{"".join(lines[:_MOST_LINES] + rest)}</table>')
        listing.setVisible(bool(lines))
        remark.setText(said)

    fold = Fold(HEADING, holding(column(listing, remark)), unfolded)
    fold.button.clicked.connect(refresh)
    form.rows.addRow(fold)
    form.bind(refresh)


def _lines(carried: Carried) -> Iterator[str]:
    """Rows of a table, in which the file's words stay text."""
    if not carried.kind:
        yield from (_row("", f"{name.capitalize()}: {value}") for name, value in carried.values)
    elif carried.position is None:
        yield _row("", f"{carried.kind.capitalize()} {carried.label}")
    else:
        values = ", ".join(f"{name} {value}" for name, value in carried.values[:_MOST_VALUES])
        yield _row(metres(carried.position), f"{carried.kind.capitalize()} {carried.label}", values)


def _row(place: str, words: str, details: str = "") -> str:
    text = escape(words) + (f"<br><small>{escape(details)}</small>" if details else "")
    if not place:
        return f'<tr><td colspan="2">{text}</td></tr>'
    return f'<tr><td align="right" style="white-space: pre">{place} </td><td>{text}</td></tr>'
