"""Coupling and uncoupling. A *unit* is one locomotive or wagon; a part that is a rake has several."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from yardedit.model import ENDS, TOLERANCE, Change, End, Part, Vehicle, Yard, opposite
from yardedit.model.text import counted, metres
from yardedit.model.train_names import name_after
from yardedit.shunting.errors import ShuntingError, find_vehicle


class Cut(NamedTuple):
    """A place where a vehicle can be split."""

    after: int
    """What `Uncouple` takes: the number of units between it and the head."""
    position: float
    """Metres from the track's begin."""
    text: str


def parts_of(vehicle: Vehicle) -> tuple[Part, ...]:
    """From head to tail. A vehicle that is no train is its own only part."""
    return vehicle.parts or (Part(vehicle.id, vehicle.length, vehicle.name, vehicle.kind, vehicle.count),)


def units_in(vehicle: Vehicle) -> int:
    return sum(part.count for part in parts_of(vehicle))


def beyond(yard: Yard, vehicle: Vehicle, side: End) -> list[Vehicle]:
    """The vehicles between this one and that end of its track, the nearest first."""
    row = yard.vehicles_on(vehicle.track)
    index = row.index(vehicle)
    return row[index + 1 :] if side == "end" else row[:index][::-1]


def side_of(vehicle: Vehicle, other: Vehicle) -> End:
    """The side of a vehicle on which another of the same track stands."""
    return "end" if other.position > vehicle.position else "begin"


def gap_between(one: Vehicle, other: Vehicle) -> float:
    return max(one.position - other.position - other.length, other.position - one.position - one.length)


def touching(yard: Yard, vehicle_id: str) -> list[Vehicle]:
    """The vehicles that this one could be coupled to where it stands."""
    vehicle = find_vehicle(yard, vehicle_id)
    neighbours = [other for side in ENDS for other in beyond(yard, vehicle, side)[:1]]
    return [other for other in neighbours if gap_between(vehicle, other) <= TOLERANCE]


def couple(yard: Yard, vehicle_id: str, other_id: str) -> Change:
    """Join two vehicles that touch. The train keeps the id and the facing of the first."""
    vehicle, other = find_vehicle(yard, vehicle_id), find_vehicle(yard, other_id)
    if other not in touching(yard, vehicle_id):
        raise ShuntingError(_why_apart(yard, vehicle, other), vehicles=dict.fromkeys([vehicle.id, other.id]))
    added = parts_of(other) if other.head == vehicle.head else _turned(parts_of(other))
    in_front = side_of(vehicle, other) == vehicle.head
    parts = (*added, *parts_of(vehicle)) if in_front else (*parts_of(vehicle), *added)
    position = min(vehicle.position, other.position)
    train = _train(vehicle.id, parts, vehicle.track, position, vehicle.head, _own_name(vehicle))
    return Change((vehicle, other), (train,))


def _why_apart(yard: Yard, vehicle: Vehicle, other: Vehicle) -> str:
    if vehicle is other:
        return f"{vehicle.label} cannot be coupled to itself"
    if vehicle.track != other.track:
        here, there = yard.tracks[vehicle.track].label, yard.tracks[other.track].label
        return f"{vehicle.label} stands on {here} and {other.label} on {there}, so they cannot be coupled"
    return f"{vehicle.label} and {other.label} stand {metres(gap_between(vehicle, other), 6)} apart; close up first"


def cuts(vehicle: Vehicle) -> list[Cut]:
    """Every place where the vehicle can be split, from its head."""
    parts, found, run = parts_of(vehicle), list[Cut](), 0.0
    for index, part in enumerate(parts):
        for unit in range(1, part.count + (index + 1 < len(parts))):
            from_head = run + part.length * unit / part.count
            position = vehicle.position + (from_head if vehicle.head == "begin" else vehicle.length - from_head)
            if unit == part.count:
                text = f"between {part.label} and {parts[index + 1].label}"
            else:
                noun = "wagon" if part.kind == "wagons" else "unit"
                text = f"after {noun} {unit} of {part.count} in {part.label}"
            found.append(Cut(len(found) + 1, position, text))
        run += part.length
    return found


def uncouple(yard: Yard, vehicle_id: str, after: int) -> Change:
    """Split a vehicle behind its first `after` units. The change adds the piece at the head, then that at the tail.

    A piece takes the id of one of its parts, so plans can go on naming a locomotive by its own id.
    """
    vehicle = find_vehicle(yard, vehicle_id)
    units = units_in(vehicle)
    if not 0 < after < units:
        reason = f"{vehicle.label} is {counted(units, 'unit')} long, so it cannot be split after unit {after}"
        raise ShuntingError(reason, vehicles=[vehicle.id])
    front, rear = _divided(yard, parts_of(vehicle), after)
    position, pieces = vehicle.position, list[Vehicle]()
    for parts in (front, rear) if vehicle.head == "begin" else (rear, front):
        pieces.append(_piece(yard, vehicle, parts, position, taken=[piece.id for piece in pieces]))
        position += pieces[-1].length
    return Change((vehicle,), tuple(pieces if vehicle.head == "begin" else pieces[::-1]))


def _divided(yard: Yard, parts: Sequence[Part], after: int) -> tuple[Sequence[Part], Sequence[Part]]:
    index = 0
    while after >= parts[index].count:
        after -= parts[index].count
        index += 1
    if not after:
        return parts[:index], parts[index:]
    front, rear = _split_rake(yard, parts[index], after)
    return (*parts[:index], front), (rear, *parts[index + 1 :])


def _split_rake(yard: Yard, rake: Part, after: int) -> tuple[Part, Part]:
    """The wagons at the rake's own head stay the rake. The rest is called after its first wagon's number.

    So its id does not depend on what else the plan has split, and later steps that name it stay right.
    """
    kept = rake.count - after if rake.reversed else after
    first = replace(rake, count=kept, length=rake.length * kept / rake.count)
    rest = replace(
        rake,
        id=_unused(yard, f"{rake.id}_{kept + 1}"),
        name=rake.name and f"{rake.name}/{kept + 1}",
        count=rake.count - kept,
        length=rake.length - first.length,
    )
    return (rest, first) if rake.reversed else (first, rest)


def _piece(yard: Yard, whole: Vehicle, parts: Sequence[Part], position: float, taken: Sequence[str]) -> Vehicle:
    """It has the id and the facing of the part that gave the train its id, else of a locomotive, else of its first."""
    leader = min(parts, key=lambda part: (part.id != whole.id, part.kind != "locomotive"))
    key = leader.id
    if key in taken or (key != whole.id and yard.get(key) is not None):
        key = _unused(yard, key, taken)
    head = whole.head
    if leader.reversed:
        parts, head = _turned(parts), opposite(head)
    if len(parts) == 1:
        return Vehicle(key, whole.track, position, leader.length, head, leader.name, leader.kind, leader.count)
    return _train(key, parts, whole.track, position, head, _own_name(whole) if key == whole.id else "")


def _train(key: str, parts: Sequence[Part], track: str, position: float, head: End, name: str) -> Vehicle:
    length = sum(part.length for part in parts)
    train = Vehicle(key, track, position, length, head, name or name_after(parts), parts=tuple(parts))
    return replace(train, kind="wagons") if all(part.kind == "wagons" for part in parts) else train


def _turned(parts: Sequence[Part]) -> tuple[Part, ...]:
    return tuple(replace(part, reversed=not part.reversed) for part in reversed(parts))


def _own_name(vehicle: Vehicle) -> str:
    """The name that a user gave to a whole train; empty where it is only called after its parts."""
    return vehicle.name if vehicle.parts and vehicle.name != name_after(vehicle.parts) else ""


def _unused(yard: Yard, wanted: str, taken: Sequence[str] = ()) -> str:
    hidden = {*taken, *(part.id for vehicle in yard.vehicles.values() for part in vehicle.parts)}
    key, serial = wanted, 1
    while key in hidden or yard.get(key) is not None:
        serial += 1
        key = f"{wanted}-{serial}"
    return key
