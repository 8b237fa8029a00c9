"""Steps that keep the units' goals and orders right when tracks and roads change."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from yardedit.model import Draft, Unit, Vehicle, Yard


def with_units(vehicle: Vehicle, rewrite: Callable[[Unit], Unit]) -> Vehicle:
    """The vehicle with each unit of its rosters passed through `rewrite`."""
    parts = tuple(replace(part, roster=tuple(map(rewrite, part.roster))) for part in vehicle.parts)
    return replace(vehicle, roster=tuple(map(rewrite, vehicle.roster)), parts=parts)


def redirect(draft: Draft, old: str, new: str) -> None:
    _rewrite(draft, {old}, lambda unit: replace(unit, goal=new))


def forget(draft: Draft, places: Collection[str]) -> None:
    _rewrite(draft, places, lambda unit: replace(unit, goal="", order=None))


def turn_round(draft: Draft, place: str) -> None:
    """The place's begin and end have swapped, so its orders count from the other side."""
    if orders := _orders(draft, place):
        _reorder(draft, place, lambda order: min(orders) + max(orders) - order)


def unite(draft: Draft, first: str, second: str, whole: str) -> None:
    """Two places have become one, in which the units of `first` come before those of `second`."""
    earlier, later = _orders(draft, first), _orders(draft, second)
    if earlier and later and max(earlier) >= min(later):
        _reorder(draft, second, lambda order: order - min(later) + max(earlier) + 1)
    _rewrite(draft, {first, second}, lambda unit: replace(unit, goal=whole))


def _bound_for(yard: Yard, places: Collection[str]) -> Iterator[tuple[Vehicle, Unit]]:
    for vehicle in yard.vehicles.values():
        if vehicle.roster or vehicle.parts:
            yield from ((vehicle, unit) for unit in vehicle.units if unit.goal in places)


def _orders(yard: Yard, place: str) -> list[float]:
    return [unit.order for _, unit in _bound_for(yard, {place}) if unit.order is not None]


def _reorder(draft: Draft, place: str, to: Callable[[float], float]) -> None:
    _rewrite(draft, {place}, lambda unit: unit if unit.order is None else replace(unit, order=round(to(unit.order), 9)))


def _rewrite(draft: Draft, places: Collection[str], rewrite: Callable[[Unit], Unit]) -> None:
    for key in sorted({vehicle.id for vehicle, _ in _bound_for(draft, places)}):
        draft.put(with_units(draft.vehicles[key], lambda unit: rewrite(unit) if unit.goal in places else unit))
