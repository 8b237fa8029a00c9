"""Turns what is typed or pasted into cells of the Wagons table into one change."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from yardedit.formats.wagon_lists import Row, WagonListError, place_rows
from yardedit.formats.wagon_lists.headings import KINDS
from yardedit.formats.wagon_lists.places import Places
from yardedit.formats.wagon_lists.rows import RowFault
from yardedit.gui.panels.wagons.rows import Column, UnitRow
from yardedit.gui.widgets.typed_numbers import parse_number
from yardedit.model import Change, Draft, EditError, Vehicle, Yard, edits
from yardedit.model.edits.units import UnitKey
from yardedit.shunting import keeping_cuts


class Entry(NamedTuple):
    row: UnitRow
    column: Column
    text: str

    @property
    def is_new(self) -> bool:
        """Entering what a cell shows must not round the value behind it."""
        return self.text != self.column.text(self.row)


def entered(yard: Yard, entries: Iterable[Entry]) -> Change:
    places, values = Places(yard), defaultdict[UnitKey, dict[str, Any]](dict)
    bound_for: dict[str, list[UnitRow]] = defaultdict(list)
    for row, column, text in (entry for entry in entries if entry.is_new):
        try:
            if not text and not column.may_be_blank and column.field != "position":
                raise EditError(f"the {'number' if column.field == 'wagon' else column.field} cannot be left empty")
            if column.field == "track":
                if (place := places.find(text)) != row.spot.place:
                    bound_for[place].append(row)
            elif column.field == "position":
                if text and abs(_signed(text, "m") - row.spot.position) > 0.01:
                    raise EditError("a position is changed by dragging the vehicle")
            elif column.field:
                values[row.key].update(_read(column.field, text, places))
            else:
                remarks = dict(values[row.key].get("remarks", row.unit.remarks)) | {column.title: text}
                values[row.key]["remarks"] = {heading: words for heading, words in remarks.items() if words}
        except (EditError, RowFault) as fault:
            raise EditError(f"{row.unit.number}: {fault}") from None
    draft = Draft(yard)
    draft.apply(edits.alter_units(yard, values))
    _move(draft, bound_for, places)
    return draft.change()


def _read(field: str, text: str, places: Places) -> dict[str, Any]:
    match field:
        case "wagon":
            return {"number": text}
        case "length":
            return {"length": parse_number(text, "m")}
        case "goal":
            return {"goal": text and places.find(text)}
        case "order":
            return {"order": _signed(text) if text else None}
    kinds = {kind for word, kind in KINDS.items() if word.startswith(text.casefold())}
    if len(kinds) != 1:
        raise EditError(f'the kind must be locomotive or wagon, not "{text}"')
    return {"kind": kinds.pop()}


def _signed(text: str, unit: str = "") -> float:
    return -parse_number(text[1:], unit) if text.startswith("-") else parse_number(text, unit)


def _move(draft: Draft, bound_for: Mapping[str, Sequence[UnitRow]], places: Places) -> None:
    """Units stand as a list without positions would put them. A vehicle that moves whole stays the one it is."""
    whole: list[tuple[str, Vehicle]] = []
    loose: dict[UnitKey, Row] = {}
    for place, rows in bound_for.items():
        groups: dict[str, list[int]] = defaultdict(list)
        for row in rows:
            groups[row.key[0]].append(row.key[1])
        for key, indexes in groups.items():
            units = draft.vehicles[key].units
            if len(indexes) == len(units):
                whole.append((place, draft.vehicles[key]))
                continue
            for index, unit in ((index, units[index]) for index in indexes):
                facts = unit.number, unit.length, unit.kind, None, unit.goal, unit.order, unit.remarks
                loose[key, index] = Row(places.spelling(place), *facts)
    # First, as counting the cuts replays the plan, which needs every vehicle.
    draft.apply(keeping_cuts(draft, lambda yard: edits.remove_units(yard, loose)))
    for _, vehicle in whole:
        draft.remove(vehicle.id)
    for place, vehicle in whole:
        stand_in = Row(places.spelling(place), vehicle.label, vehicle.length, head=vehicle.head)
        (stood,) = _placed(draft, [stand_in]).added
        assert isinstance(stood, Vehicle)
        draft.put(vehicle.laid_on(stood.body))
    if loose:
        draft.apply(_placed(draft, list(loose.values())))


def _placed(yard: Yard, rows: Sequence[Row]) -> Change:
    try:
        return place_rows(yard, rows)
    except WagonListError as error:
        raise EditError(next(iter(error.causes.values()))) from None
