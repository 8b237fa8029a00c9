"""The inspector's last section: what an imported file says of the item, beside what yardedit understands."""

from collections.abc import Iterator

from yardedit.formats.railml.carrying.contents import Carried, carried_by
from yardedit.gui.panels.inspector.item_form import ItemForm
from yardedit.gui.widgets.fold import Fold
from yardedit.gui.widgets.forms import ShortList, column, holding, label, tooltip
from yardedit.model import YardError
from yardedit.model.text import metres

HEADING = "From the imported file"


def add_carried(form: ItemForm, unfolded: set[str]) -> None:
    """The file is read only once the section is open, so selecting stays as quick as in any yard."""
    yard = form.yard
    if (source := yard.properties.source) is None or len(form.ids) != 1:
        return
    (key,) = form.ids
    if not any(key in table for table in (yard.tracks, yard.roads, yard.nodes, yard.markers)):
        return
    words, listing = label(role="muted"), ShortList(("What", "Value"))
    listing.setHeaderHidden(True)
    listing.setAccessibleName(HEADING)
    listing.header().setSectionResizeMode(listing.header().ResizeMode.Stretch)

    def refresh() -> None:
        if HEADING not in unfolded:
            return
        try:
            rows = [row for each in carried_by(form.yard, key) for row in _rows(each)]
            said = f"Goes out again in railML {source.generation}." if rows else "It says no more of this."
        except YardError as error:
            rows, said = [], f"It cannot be read: {error}."
        words.setText(said)
        listing.setVisible(bool(rows))
        listing.show_rows([row[:2] for row in rows])
        for index, (*_, details) in enumerate(rows):
            if item := listing.topLevelItem(index):
                item.setToolTip(0, tooltip(details))
                item.setToolTip(1, tooltip(details))

    fold = Fold(HEADING, holding(column(listing, words)), unfolded)
    fold.button.clicked.connect(refresh)
    form.rows.addRow(fold)
    form.bind(refresh)


def _rows(carried: Carried) -> Iterator[tuple[str, str, str]]:
    """Two cells, and the whole in a tooltip."""
    if not carried.kind:
        yield from ((name.capitalize(), value, f"{name}: {value}") for name, value in carried.values)
        return
    place = "" if carried.position is None else f"{metres(carried.position)} · "
    details = [f"{carried.kind} {carried.label}", *(f"{name}: {value}" for name, value in carried.values[:30])]
    yield carried.kind.capitalize(), place + carried.label, "\n".join(details)
