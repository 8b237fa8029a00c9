"""Placing and moving vehicles."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from yardedit.model import TOLERANCE, Change, EditError, End, Port, Stretch, Track, Vehicle, VehicleKind, Yard, opposite
from yardedit.model.body import backwards, towards
from yardedit.model.edits.laying import Lie, Rails, only_on_connecting, refitted
from yardedit.model.edits.lookup import find, require_number, require_positive
from yardedit.model.edits.rosters import numbered_afresh, with_length
from yardedit.model.labels import place_label_of
from yardedit.model.naming import called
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
    numbered: bool = False,
) -> Change:
    """Stand a new vehicle with its middle at `position`, or as near as a gap that is long enough allows.

    Where the track has no such gap, it is laid along the rails: on its road, else the straightest free way.
    `numbered` gives its units the next free numbers, W1, W2, … or L1, L2, ….
    """
    vehicle = Vehicle(fresh_vehicle_id(yard), track_id, 0.0, length, head, name, kind, count)
    check_values(vehicle)
    vehicle = _stood(yard, vehicle, position, length / 2)
    return Change(added=(numbered_afresh(yard, vehicle) if numbered else vehicle,))


def move_vehicle(yard: Yard, vehicle_id: str, track_id: str, position: float) -> Change:
    """Stand a vehicle with its middle near `position` on any track. On screen it keeps facing the same way."""
    old = find(yard, vehicle_id, Vehicle)
    return _swap(old, lifted(yard, old, old.length / 2, track_id, position))


def lifted(yard: Yard, old: Vehicle, grip: float, track_id: str, position: float) -> Vehicle:
    """The vehicle with the point `grip` metres from its tail near a spot, facing the same way on screen."""
    find(yard, track_id, Track)
    require_number("a vehicle's position", position)
    if own := [part for part in old.body if part.track == track_id]:
        head = towards(own[-1])
    else:
        held = Lie.of(yard, old.body).first(grip)
        _, before = yard.locate(held.stretches[-1].track, held.stretches[-1].stop)
        _, after = yard.locate(track_id, position)
        facing = opposite(held.entries[-1].end)
        head = opposite(facing) if before.dot(after) < 0 else facing
    return _stood(yard, replace(old, track=track_id, head=head, trail=()), position, grip)


def resize_vehicle(yard: Yard, vehicle_id: str, length: float) -> Change:
    """Change a vehicle's length. Its head stays put as far as there is room, and it never jumps a neighbour.

    It keeps to its track while its gap there is long enough, and else reaches out along the rails.
    """
    old = find(yard, vehicle_id, Vehicle)
    require_positive(f"the length of {old.label}", length)
    return _swap(old, relaid(yard, old, with_length(old, length)))


def relaid(yard: Yard, old: Vehicle, new: Vehicle) -> Vehicle:
    """`new`, which may be longer or shorter, in the place of `old`."""
    check_values(replace(new, trail=()))
    if new.length == old.length:
        return new
    if not old.trail:
        middle = old.position + old.length / 2
        gap = min(yard.vacancies(old.track, old.id), key=lambda gap: max(gap.start - middle, middle - gap.stop))
        if new.length <= gap.length + TOLERANCE:
            wanted = old.position + (old.length - new.length if old.head == "end" else 0.0)
            return replace(new, position=max(gap.start, min(wanted, gap.stop - new.length)))
    return refitted(yard, new, old.body)


def flip_vehicle(yard: Yard, vehicle_id: str) -> Change:
    """Turn a vehicle round where it stands."""
    old = find(yard, vehicle_id, Vehicle)
    return _swap(old, flipped(old))


def flipped(vehicle: Vehicle) -> Vehicle:
    return vehicle.laid_on(backwards(vehicle.body))


def fresh_vehicle_id(yard: Yard, taken: Collection[str] = ()) -> str:
    """An id that no vehicle has, nor gets back when a train is uncoupled, nor has in the plan."""
    hidden = {part.id for vehicle in yard.vehicles.values() if vehicle.parts for part in vehicle.parts}
    hidden.update((step.vehicle for step in yard.plan.steps), taken)
    serial = len(yard.vehicles) + 1
    while (key := f"veh{serial}") in hidden or yard.get(key) is not None:
        serial += 1
    return key


def _stood(yard: Yard, vehicle: Vehicle, spot: float, grip: float) -> Vehicle:
    """The vehicle on its `track`, with the point `grip` metres from its tail as near the spot as there is room."""
    require_number("a vehicle's position", spot)
    track = find(yard, vehicle.track, Track)
    gaps = yard.vacancies(track.id, ignoring=vehicle.id)
    wanted = spot - (grip if vehicle.head == "end" else vehicle.length - grip)
    places = [
        max(gap.start, min(wanted, gap.stop - vehicle.length))
        for gap in gaps
        if vehicle.length <= gap.length + TOLERANCE / 2
    ]
    if places:
        new = replace(vehicle, position=min(places, key=lambda place: abs(place - wanted)))
    else:
        new = _along_the_rails(yard, vehicle, gaps, spot, grip)
    if only_on_connecting(yard, new.body):
        raise EditError(f"nothing may stand on {called(yard, track.id)}, which is a connecting track")
    return new


def _along_the_rails(yard: Yard, vehicle: Vehicle, gaps: list[Stretch], spot: float, grip: float) -> Vehicle:
    rails, entry, room = Rails(yard, vehicle.id), Port(vehicle.track, opposite(vehicle.head)), 0.0
    for gap in sorted(gaps, key=lambda gap: max(gap.start - spot, spot - gap.stop)):
        if gap.length > TOLERANCE or len(gaps) == 1:
            lie = rails.grown(Lie.at(entry, max(gap.start, min(spot, gap.stop))), vehicle.length, grip)
            if lie.length >= vehicle.length - TOLERANCE / 2:
                return vehicle.laid_on(lie.stretches)
            room = max(room, lie.length)
    label = place_label_of(yard, vehicle.track)
    place = f"track {label}" if label else called(yard, vehicle.track)
    raise EditError(f"{place} has only {metres(room)} free in one piece; {metres(vehicle.length)} are needed")


def _swap(old: Vehicle, new: Vehicle) -> Change:
    return Change() if old == new else Change((old,), (new,))
