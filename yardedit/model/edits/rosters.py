"""The lists of units inside a vehicle, and their numbers."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import TypeVar

from yardedit.model import Part, Unit, UnitKind, Vehicle, Yard
from yardedit.model.rules import check_unit_count

_R = TypeVar("_R", Vehicle, Part)
_PREFIXES: dict[UnitKind, str] = {"wagon": "W", "locomotive": "L"}


def free_numbers(yard: Yard, kind: UnitKind, taken: Iterable[str] = ()) -> Iterator[str]:
    """W1, W2, … or L1, L2, …, without those that would also mean another unit or a vehicle."""
    used = {unit.number for vehicle in yard.vehicles.values() for unit in vehicle.units}
    used.update(taken, yard.vehicles, (vehicle.name for vehicle in yard.vehicles.values()))
    return (number for serial in count(1) if (number := f"{_PREFIXES[kind]}{serial}") not in used)


def with_roster(rake: _R, units: Sequence[Unit]) -> _R:
    """The rake made of these units, from its own head. It is not laid anew, though its length may differ."""
    length = sum(unit.length for unit in units)
    same = abs(length - rake.length) < 1e-9
    return replace(rake, roster=tuple(units), count=len(units), length=rake.length if same else length)


def numbered_afresh(yard: Yard, vehicle: Vehicle) -> Vehicle:
    numbers = free_numbers(yard, vehicle.units[0].kind)
    return with_roster(vehicle, [replace(unit, number=next(numbers)) for unit in vehicle.units])


def with_count(yard: Yard, vehicle: Vehicle, wanted: int) -> Vehicle:
    """Units go from the tail, or come there as long as the last one."""
    check_unit_count(vehicle.label, wanted)
    if not vehicle.roster:
        return replace(vehicle, count=wanted, length=vehicle.length / vehicle.count * wanted)
    last = vehicle.roster[-1]
    numbers = free_numbers(yard, last.kind)
    more = [Unit(next(numbers), last.kind, last.length) for _ in range(wanted - vehicle.count)]
    return with_roster(vehicle, [*vehicle.roster[:wanted], *more])


def with_length(vehicle: Vehicle, length: float) -> Vehicle:
    """Its units share the change in proportion."""
    roster = tuple(replace(unit, length=unit.length * length / vehicle.length) for unit in vehicle.roster)
    return vehicle if length == vehicle.length else replace(vehicle, length=length, roster=roster)
