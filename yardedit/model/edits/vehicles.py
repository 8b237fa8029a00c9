"""Placing and moving vehicles."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from yardedit.model import TOLERANCE, Change, EditError, End, Track, Vehicle, VehicleKind, Yard, opposite
from yardedit.model.edits.lookup import find, require_number
from yardedit.model.rules import check_values
from yardedit.model.text import metres


@dataclass(frozen=True, slots=True)
class Preset:
    title: str
    kind: VehicleKind
    unit_length: float
    """Metres of one unit; a rake is `count` times as long."""
    count: int = 1

    @property
    def length(self) -> float:
        return self.unit_length * self.count


PRESETS = (
    Preset("Shunter", "locomotive", 10.0),
    Preset("Main-line locomotive", "locomotive", 20.0),
    Preset("Multiple unit", "multiple_unit", 75.0),
    Preset("Wagons", "wagons", 15.0, 4),
    Preset("Train", "train", 120.0),
)


def place_vehicle(
    yard: Yard,
    track_id: str,
    position: float,
    length: float,
    *,
    kind: VehicleKind = "train",
    count: int = 1,
    head: End = "end",
    name: str = "",
) -> Change:
    """Stand a new vehicle with its middle at `position`, or as near as a gap that is long enough allows."""
    vehicle = Vehicle(fresh_vehicle_id(yard), track_id, 0.0, length, head, name, kind, count)
    return Change(added=(_stood(yard, vehicle, position),))


def move_vehicle(yard: Yard, vehicle_id: str, track_id: str, position: float) -> Change:
    """Stand a vehicle with its middle near `position` on any track. On screen it keeps facing the same way."""
    old = find(yard, vehicle_id, Vehicle)
    new = _stood(yard, replace(old, track=track_id), position)
    if track_id != old.track:
        _, before = yard.locate(old.track, old.position + old.length / 2)
        _, after = yard.locate(track_id, new.position + new.length / 2)
        if before.dot(after) < 0:
            new = replace(new, head=opposite(new.head))
    return _swap(old, new)


def resize_vehicle(yard: Yard, vehicle_id: str, length: float) -> Change:
    """Change a vehicle's length. Its head stays put as far as its gap allows, and it never jumps a neighbour."""
    old = find(yard, vehicle_id, Vehicle)
    return _swap(old, resized(yard, old, length))


def resized(yard: Yard, old: Vehicle, length: float) -> Vehicle:
    new = replace(old, length=length)
    check_values(new)
    middle = old.position + old.length / 2
    gap = min(yard.vacancies(old.track, old.id), key=lambda gap: max(gap.start - middle, middle - gap.stop))
    if length > gap.length + TOLERANCE:
        raise EditError(
            f"{old.label} cannot be {metres(length)} long: it has {metres(gap.length)} of room "
            f"on track {yard.tracks[old.track].label}"
        )
    wanted = old.position + (old.length - length if old.head == "end" else 0.0)
    return replace(new, position=max(gap.start, min(wanted, gap.stop - length)))


def flip_vehicle(yard: Yard, vehicle_id: str) -> Change:
    """Turn a vehicle round where it stands."""
    old = find(yard, vehicle_id, Vehicle)
    return _swap(old, replace(old, head=opposite(old.head)))


def fresh_vehicle_id(yard: Yard, taken: Collection[str] = ()) -> str:
    """An id that no vehicle has, nor gets back when a train is uncoupled, nor has in the plan."""
    hidden = {part.id for vehicle in yard.vehicles.values() if vehicle.parts for part in vehicle.parts}
    hidden.update((step.vehicle for step in yard.plan.steps), taken)
    serial = len(yard.vehicles) + 1
    while (key := f"veh{serial}") in hidden or yard.get(key) is not None:
        serial += 1
    return key


def _stood(yard: Yard, vehicle: Vehicle, middle: float) -> Vehicle:
    check_values(vehicle)
    require_number("a vehicle's position", middle)
    track = find(yard, vehicle.track, Track)
    if track.role == "connecting":
        raise EditError(f"nothing may stand on {track.label}, which is a connecting track")
    gaps = yard.vacancies(track.id, ignoring=vehicle.id)
    wanted = middle - vehicle.length / 2
    places = [
        max(gap.start, min(wanted, gap.stop - vehicle.length))
        for gap in gaps
        if vehicle.length <= gap.length + TOLERANCE / 2
    ]
    if not places:
        room = metres(max(gap.length for gap in gaps))
        raise EditError(f"track {track.label} has only {room} free in one piece; {metres(vehicle.length)} are needed")
    return replace(vehicle, position=min(places, key=lambda place: abs(place - wanted)))


def _swap(old: Vehicle, new: Vehicle) -> Change:
    return Change() if old == new else Change((old,), (new,))
