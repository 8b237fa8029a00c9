"""Setting the plain facts of many items at once."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from yardedit.model import Change, Draft, EditError, Item, Marker, Track, Vehicle, Yard
from yardedit.model.edits.lengths import follow_drawing, pin, seat_marker
from yardedit.model.edits.lookup import find, find_any
from yardedit.model.edits.vehicles import resized
from yardedit.model.rules import check_values
from yardedit.model.text import natural_key

_STRUCTURAL = frozenset({"id", "begin", "end", "at", "bends", "turns"})


def alter(yard: Yard, ids: Iterable[str], **values: Any) -> Change:
    """Set fields, as in `alter(yard, selection, locked=True)`, on those of the items that have them.

    A track's `length` pins it, and `pinned=False` gives it the length that it is drawn. A vehicle's `length` is set as
    `resize_vehicle` does, and a new `count` alone makes a rake longer or shorter by whole wagons.
    """
    items = [find_any(yard, key) for key in sorted(set(ids), key=natural_key)]
    settable = {type(item): {field.name for field in fields(item)} - _STRUCTURAL for item in items}
    if items and (unknown := set(values).difference(*settable.values())):
        raise EditError(f"{min(unknown)} cannot be set on what is selected")
    draft = Draft(yard)
    for item in items:
        own = {name: value for name, value in values.items() if name in settable[type(item)]}
        _alter(draft, find_any(draft, item.id), own)
    return draft.change()


def _alter(draft: Draft, old: Item, values: dict[str, Any]) -> None:
    if isinstance(old, Track | Vehicle):
        new: Item = draft.alter(old, **{name: value for name, value in values.items() if name != "length"})
    else:
        new = draft.alter(old, **values)
    check_values(new)
    if isinstance(new, Track):
        if values.get("role") == "connecting" and (alone := [v for v in draft.vehicles_on(new.id) if not v.trail]):
            raise EditError(f"{alone[0].label} cannot stand on {new.label}, which is a connecting track")
        if "length" in values:
            pin(draft, new.id, values["length"])
        elif "pinned" in values:
            follow_drawing(draft, new.id)
    elif isinstance(new, Vehicle) and isinstance(old, Vehicle):
        find(draft, new.track, Track)
        if "length" in values:
            draft.put(resized(draft, new, values["length"]))
        elif new.count != old.count:
            draft.put(resized(draft, new, old.length / old.count * new.count))
    elif isinstance(new, Marker) and "length" in values:
        seat_marker(draft, find(draft, new.track, Track), new, 0.0)
