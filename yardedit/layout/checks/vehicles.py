"""Checks of where vehicles stand."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from yardedit.layout.checks.problem import Fix, Problem, around_items, listed
from yardedit.model import TOLERANCE, Change, EditError, Vehicle, Yard
from yardedit.model.edits.clearances import legs_of
from yardedit.model.edits.lookup import find
from yardedit.model.fouling import fouls_on, has_foul_end, usable_stretch
from yardedit.model.naming import called
from yardedit.model.phrases import Length
from yardedit.model.text import natural_key


def fouling_vehicles(yard: Yard) -> Iterator[Problem]:
    depths: dict[str, dict[str, float]] = {key: {} for key in yard.vehicles}
    for track_id in {part.track for vehicle in yard.vehicles.values() for part in vehicle.body}:
        for vehicle_id, node_id, depth in fouls_on(yard, track_id):
            depths[vehicle_id][node_id] = max(depth, depths[vehicle_id].get(node_id, 0.0))
    for vehicle in yard.vehicles.values():
        if nodes := sorted(_fouled(yard, vehicle, set(depths[vehicle.id])), key=natural_key):
            text = f"{vehicle.label} fouls {listed([called(yard, key, noun=True) for key in nodes])}"
            if not vehicle.trail:
                text += f", {Length(max(depths[vehicle.id].values()), 'up').rounded()} beyond the clearance mark"
            mendable = _clear_position(yard, vehicle) is not None
            fix = Fix("Move It Clear", partial(_move_clear, vehicle_id=vehicle.id)) if mendable else None
            yield Problem("doubt", "fouling", text, (vehicle.id,), around_items(yard, [vehicle.id, *nodes]), fix)


def _fouled(yard: Yard, vehicle: Vehicle, within_marks: set[str]) -> set[str]:
    """A train whose ends are clear may stand along a road, through its switches: that is what a road is for."""
    under = list(zip(yard.nodes_under(vehicle.body), pairwise(vehicle.body), strict=True))
    nodes = within_marks | {key for key, _ in under if legs_of(yard, key)}
    if not under or has_foul_end(vehicle, partial(usable_stretch, yard)):
        return nodes
    roads = ((key, {yard.road_of(part.track) for part in pair}) for key, pair in under)
    return nodes - {key for key, both in roads if len(both) == 1 and None not in both}


def _clear_position(yard: Yard, vehicle: Vehicle) -> float | None:
    """The nearest on its track, without pushing another vehicle."""
    if vehicle.trail:
        return None
    usable, middle = usable_stretch(yard, vehicle.track), vehicle.position + vehicle.length / 2
    gap = next(gap for gap in yard.vacancies(vehicle.track, vehicle.id) if middle <= gap.stop)
    low, high = max(gap.start, usable.start), min(gap.stop, usable.stop) - vehicle.length
    return max(low, min(vehicle.position, high)) if low <= high + TOLERANCE else None


def _move_clear(yard: Yard, vehicle_id: str) -> Change:
    vehicle = find(yard, vehicle_id, Vehicle)
    if (position := _clear_position(yard, vehicle)) is None:
        raise EditError(f"{vehicle.label} has no room between the clearance marks")
    return Change((vehicle,), (replace(vehicle, position=position),))
