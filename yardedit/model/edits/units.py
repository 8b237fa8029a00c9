"""Editing single locomotives and wagons. One is named by its vehicle's id and its index from that vehicle's head."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

from yardedit.model import Change, Draft, EditError, Part, Uncouple, Unit, UnitKind, Vehicle, Yard
from yardedit.model.edits.lookup import find
from yardedit.model.edits.recounting import recounted
from yardedit.model.edits.rosters import free_numbers, with_roster
from yardedit.model.edits.vehicles import relaid
from yardedit.model.edits.whereabouts import place_named
from yardedit.model.rules import check_unit
from yardedit.model.text import composed, counted, natural_key

UnitKey = tuple[str, int]
_R = TypeVar("_R", Vehicle, Part)
_Groups = list[list[Unit]]
"""The units of each part of a train, all from the train's head. A vehicle without parts has one group."""


def alter_units(yard: Yard, values: Mapping[UnitKey, Mapping[str, Any]]) -> Change:
    """Set fields of `Unit`, as in `alter_units(yard, {("veh1", 0): {"number": "W7", "goal": "Track 2"}})`.

    A goal is a track's or a road's id or name. A vehicle keeps its head where it is, if there is room.
    """
    groups: dict[str, _Groups] = {}
    renumbered = []
    for (vehicle_id, index), own in values.items():
        vehicle = find(yard, vehicle_id, Vehicle)
        group, place = _locate(vehicle, groups.setdefault(vehicle_id, _groups_of(vehicle)), index)
        old = group[place]
        group[place] = _altered(yard, old, own)
        if group[place].number != old.number:
            renumbered.append(group[place].number)
    return _regrouped(Draft(yard), groups, renumbered)


def give_goal(yard: Yard, keys: Iterable[UnitKey], place: str, *, as_next_block: bool = False) -> Change:
    """Send units to a track or road, or with "" nowhere. As a block, they go behind the others that are bound there."""
    chosen, order = dict.fromkeys(keys), None
    if place and as_next_block:
        goal = place_named(yard, place)
        units = (((key, at), unit) for key, each in yard.vehicles.items() for at, unit in enumerate(each.units))
        order = 1.0 + max(
            (unit.order or 0.0 for key, unit in units if unit.goal == goal and key not in chosen), default=0
        )
    return alter_units(yard, {key: {"goal": place, "order": order} for key in chosen})


def add_unit(yard: Yard, vehicle_id: str, index: int | None = None, **values: Any) -> Change:
    """Put in a unit that then has this index; with none, at the tail.

    Where `values` do not say otherwise, it has the next free number, and the kind and length of the unit before it.
    """
    vehicle = find(yard, vehicle_id, Vehicle)
    groups = _groups_of(vehicle)
    index = len(vehicle.units) if index is None else index
    group, place = _locate(vehicle, groups, index - 1 if index else 0)
    kind: UnitKind = "locomotive" if values.get("kind", group[place].kind) == "locomotive" else "wagon"
    unit = _altered(yard, Unit(next(free_numbers(yard, kind)), kind, group[place].length), values)
    group.insert(place + 1 if index else 0, unit)
    origins = [position - (position >= max(index, 1)) for position in range(len(vehicle.units) + 1)]
    return recounted(yard, _regrouped(Draft(yard), {vehicle_id: groups}, [unit.number]), {vehicle_id: origins})


def remove_units(yard: Yard, keys: Iterable[UnitKey]) -> Change:
    """Take units out; those behind close up to the head. A vehicle that loses all of them goes."""
    indexes: dict[str, set[int]] = defaultdict(set)
    for vehicle_id, index in keys:
        indexes[vehicle_id].add(index)
    groups, origins = {}, {}
    for vehicle_id, gone in indexes.items():
        vehicle = find(yard, vehicle_id, Vehicle)
        groups[vehicle_id] = _groups_of(vehicle)
        for index in sorted(gone, reverse=True):
            group, place = _locate(vehicle, groups[vehicle_id], index)
            del group[place]
        if left := [index for index in range(len(vehicle.units)) if index not in gone]:
            origins[vehicle_id] = left
    return recounted(yard, _regrouped(Draft(yard), groups, []), origins)


def _altered(yard: Yard, unit: Unit, values: Mapping[str, Any]) -> Unit:
    if unknown := set(values) - {field.name for field in fields(Unit)}:
        raise EditError(f"a wagon or locomotive has no {min(unknown)}")
    new = replace(unit, **values)
    remarks = new.remarks.items() if isinstance(new.remarks, Mapping) else new.remarks
    new = replace(new, number=str(new.number).strip(), goal=new.goal or "", remarks=tuple((a, b) for a, b in remarks))
    check_unit(new)
    if not new.goal or new.goal == unit.goal:
        return new
    if (goal := place_named(yard, new.goal)) is None:
        raise EditError(f"the goal of {new.number} must be one track or road, and “{new.goal}” is not")
    if all(yard.tracks[part.track].role == "connecting" for part in yard.course(goal)):
        raise EditError(f"the goal of {new.number} cannot be {new.goal}, which is a connecting track")
    return replace(new, goal=goal)


def _groups_of(vehicle: Vehicle) -> _Groups:
    return [list(rake.units) for rake in vehicle.parts or (vehicle,)]


def _locate(vehicle: Vehicle, groups: _Groups, index: int) -> tuple[list[Unit], int]:
    place = index
    for group in groups:
        if 0 <= place < len(group):
            return group, place
        place -= len(group)
    raise EditError(f"{vehicle.label} has {counted(len(vehicle.units), 'unit')}, and no unit {index + 1}")


def _regrouped(draft: Draft, groups: Mapping[str, _Groups], new_numbers: Sequence[str]) -> Change:
    # Those that shrink come first, as they make room.
    def growth(key: str) -> tuple[float, object]:
        return sum(unit.length for group in groups[key] for unit in group) - draft.vehicles[key].length, natural_key(
            key
        )

    for key in sorted(groups, key=growth):
        old = draft.vehicles[key]
        if any(groups[key]):
            draft.put(relaid(draft, old, _made_of(draft, old, groups[key])))
        else:
            draft.remove(key)
    if new_numbers:
        uses = Counter(composed(unit.number) for vehicle in draft.vehicles.values() for unit in vehicle.units)
        if twice := [number for number in new_numbers if uses[composed(number)] > 1]:
            raise EditError(f"another wagon or locomotive has the number {twice[0]}")
    return draft.change()


def _made_of(yard: Yard, vehicle: Vehicle, groups: _Groups) -> Vehicle:
    # The id of an uncoupled piece goes by the kinds of its parts, so these stay while the plan cuts them.
    keep_kind = any(isinstance(step, Uncouple) for step in yard.plan.steps)
    if not vehicle.parts:
        return _filled(vehicle, groups[0], groups[0], keep_kind)
    pairs = zip(vehicle.parts, groups, strict=True)
    parts = tuple(
        _filled(part, units, units[:: -1 if part.reversed else 1], keep_kind) for part, units in pairs if units
    )
    return replace(vehicle, parts=parts, length=sum(part.length for part in parts))


def _filled(rake: _R, units: list[Unit], roster: list[Unit], keep_kind: bool) -> _R:
    if tuple(units) == rake.units:
        return rake
    new, kinds = with_roster(rake, roster), {unit.kind for unit in units}
    if keep_kind or kinds == {unit.kind for unit in rake.units}:
        return new
    return replace(new, kind="train" if len(kinds) > 1 else "wagons" if kinds == {"wagon"} else "locomotive")
