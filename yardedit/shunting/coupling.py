"""Coupling and uncoupling. A *unit* is one locomotive or wagon; a part that is a rake has several."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from yardedit.model import TOLERANCE, Change, Part, Stretch, Unit, Vehicle, Yard
from yardedit.model.body import Path, backwards
from yardedit.model.naming import called
from yardedit.model.text import counted, metres
from yardedit.model.train_names import name_after
from yardedit.shunting.errors import ShuntingError, find_vehicle
from yardedit.shunting.neighbours import LEADS, Contact, contacts, facing, other_end, row_ahead
from yardedit.shunting.places import main_place


class Cut(NamedTuple):
    """A place where a vehicle can be split."""

    after: int
    """What `Uncouple` takes: the number of units between it and the head."""
    position: float
    """Metres from the begin of the track that it is on, which `cut_places` names."""
    text: str


class CutPlace(NamedTuple):
    after: int
    track: str
    position: float


def parts_of(vehicle: Vehicle) -> tuple[Part, ...]:
    """From head to tail. A vehicle that is no train is its own only part."""
    own = Part(vehicle.id, vehicle.length, vehicle.name, vehicle.kind, vehicle.count, roster=vehicle.roster)
    return vehicle.parts or (own,)


def is_mixed(part: Part) -> bool:
    """Whether it has both locomotives and wagons."""
    return len({unit.kind for unit in part.roster}) > 1


def units_in(vehicle: Vehicle) -> int:
    return sum(part.count for part in parts_of(vehicle))


def touching(yard: Yard, vehicle_id: str) -> list[Vehicle]:
    """The vehicles that this one could be coupled to where it stands."""
    return list({each.other.id: each.other for each in contacts(yard, find_vehicle(yard, vehicle_id))}.values())


def couple(yard: Yard, vehicle_id: str, other_id: str) -> Change:
    """Join two vehicles that touch. The train keeps the id and the facing of the first."""
    vehicle, other = find_vehicle(yard, vehicle_id), find_vehicle(yard, other_id)
    contact = next((each for each in contacts(yard, vehicle) if each.other is other), None)
    if contact is None:
        raise ShuntingError(_why_apart(yard, vehicle, other), vehicles=dict.fromkeys([vehicle.id, other.id]))
    added = _turned(parts_of(other)) if contact.near == contact.own else parts_of(other)
    parts = (*added, *parts_of(vehicle)) if contact.own == "head" else (*parts_of(vehicle), *added)
    train = _train(vehicle.id, parts, own_name(vehicle)).laid_on(_joined(vehicle, contact))
    return Change((vehicle, other), (train,))


def possible_trains(vehicle: Vehicle, other: Vehicle) -> list[Vehicle]:
    """What `couple` may make of the two, by any of their ends. They are laid nowhere in particular."""
    own, body = parts_of(vehicle), [Stretch(vehicle.track, 0.0, vehicle.length + other.length)]
    orders = (each for added in (parts_of(other), _turned(parts_of(other))) for each in (own + added, added + own))
    return [_train(vehicle.id, parts, own_name(vehicle)).laid_on(body) for parts in orders]


def _joined(vehicle: Vehicle, contact: Contact) -> list[Stretch]:
    near, far = facing(vehicle, contact.own), facing(contact.other, other_end(contact.near))
    if near[-1].track == far[0].track and abs(near[-1].stop - far[0].start) <= TOLERANCE:
        far[0] = far[0]._replace(start=near.pop().start)
    body = [*near, *contact.between, *far]
    return body if contact.own == "head" else backwards(body)


def _why_apart(yard: Yard, vehicle: Vehicle, other: Vehicle) -> str:
    if vehicle is other:
        return f"{vehicle.label} cannot be coupled to itself"
    row = [each for end in LEADS for each in row_ahead(yard, vehicle, end, along_road=True)]
    if gaps := [each.gap for each in row if each.vehicle is other]:
        return f"{vehicle.label} and {other.label} stand {metres(min(gaps), 6)} apart; close up first"
    here, there = (called(yard, main_place(yard, each.body).id) for each in (vehicle, other))
    return f"{vehicle.label} stands on {here} and {other.label} on {there}, so they cannot be coupled"


def cuts(vehicle: Vehicle) -> list[Cut]:
    """Every place where the vehicle can be split, from its head."""
    parts, texts = parts_of(vehicle), list[str]()
    for part, behind in zip(parts, (*parts[1:], None), strict=True):
        if part.roster:
            texts += [f"between {one.number} and {other.number}" for one, other in pairwise(part.units)]
        else:
            noun = "wagon" if part.kind == "wagons" else "unit"
            texts += [f"after {noun} {unit} of {part.count} in {part.label}" for unit in range(1, part.count)]
        if behind:
            texts.append(f"between {_at_end(part, -1)} and {_at_end(behind, 0)}")
    return [Cut(place.after, place.position, text) for place, text in zip(cut_places(vehicle), texts, strict=True)]


def _at_end(part: Part, index: int) -> str:
    return part.units[index].number if part.roster else part.label


def cut_places(vehicle: Vehicle) -> list[CutPlace]:
    """Where each cut lies, from the head. One that is just at a node is given on the track nearer the head."""
    path = Path(backwards(vehicle.body))
    lasts = (path.between(0.0, run)[-1] for run in accumulate(unit.length for unit in vehicle.units[:-1]))
    return [CutPlace(after, last.track, last.stop) for after, last in enumerate(lasts, 1)]


def check_cut(vehicle: Vehicle, after: int) -> None:
    units = units_in(vehicle)
    if not 0 < after < units:
        reason = f"{vehicle.label} is {counted(units, 'unit')} long, so it cannot be split after unit {after}"
        raise ShuntingError(reason, vehicles=[vehicle.id])


def uncouple(yard: Yard, vehicle_id: str, after: int) -> Change:
    """Split a vehicle behind its first `after` units. The change adds the piece at the head, then that at the tail.

    A piece takes the id of one of its parts, so plans can go on naming a locomotive by its own id.
    """
    vehicle = find_vehicle(yard, vehicle_id)
    check_cut(vehicle, after)
    front, rear = _divided(yard, parts_of(vehicle), after)
    path, cut = Path(vehicle.body), sum(part.length for part in rear)
    first = _piece(yard, vehicle, front, path.between(cut, vehicle.length), taken=[])
    return Change((vehicle,), (first, _piece(yard, vehicle, rear, path.between(0.0, cut), taken=[first.id])))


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
    units = replace(rake, reversed=False).units
    key, name = _unused(yard, f"{rake.id}_{kept + 1}"), rake.name and f"{rake.name}/{kept + 1}"
    first, rest = _share(rake, units[:kept]), _share(replace(rake, id=key, name=name), units[kept:])
    return (rest, first) if rake.reversed else (first, rest)


def _share(rake: Part, units: tuple[Unit, ...]) -> Part:
    """The rake with only these units, from its own head."""
    if not rake.roster:
        return _numbered(replace(rake, count=len(units), length=rake.length * len(units) / rake.count), units)
    share = replace(rake, count=len(units), length=sum(unit.length for unit in units), roster=units)
    if rake.kind == "train" and is_mixed(rake) and not is_mixed(share):
        return replace(share, kind="wagons" if units[0].kind == "wagon" else "locomotive")
    return share


def _numbered(part: Part, units: tuple[Unit, ...]) -> Part:
    """Units that were numbered after their rake are written down where its label or count would renumber them."""
    same = [unit.number for unit in replace(part, reversed=False).units] == [unit.number for unit in units]
    return part if same else replace(part, roster=units)


def _piece(yard: Yard, whole: Vehicle, parts: Sequence[Part], body: list[Stretch], taken: Sequence[str]) -> Vehicle:
    """It has the id and the facing of the part that gave the train its id, else of a locomotive, else of its first."""
    leader = min(parts, key=lambda part: (part.id != whole.id, part.kind != "locomotive"))
    key = leader.id
    if key in taken or (key != whole.id and yard.get(key) is not None):
        key = _unused(yard, key, taken)
    if leader.reversed:
        parts, body = _turned(parts), backwards(body)
    if len(parts) > 1:
        return _train(key, parts, own_name(whole) if key == whole.id else "").laid_on(body)
    only = _numbered(replace(parts[0], id=key), parts[0].units)
    piece = Vehicle(key, "", 0.0, only.length, name=only.name, kind=only.kind, count=only.count, roster=only.roster)
    return piece.laid_on(body)


def _train(key: str, parts: Sequence[Part], name: str) -> Vehicle:
    """It is yet to be laid on its body."""
    train = Vehicle(
        key, "", 0.0, sum(part.length for part in parts), name=name or name_after(parts), parts=tuple(parts)
    )
    return replace(train, kind="wagons") if all(part.kind == "wagons" for part in parts) else train


def _turned(parts: Sequence[Part]) -> tuple[Part, ...]:
    return tuple(replace(part, reversed=not part.reversed) for part in reversed(parts))


def own_name(vehicle: Vehicle) -> str:
    """The name that a user gave to a whole train; empty where it is only called after its parts."""
    return vehicle.name if vehicle.parts and vehicle.name != name_after(vehicle.parts) else ""


def _unused(yard: Yard, wanted: str, taken: Sequence[str] = ()) -> str:
    hidden = {*taken, *(part.id for vehicle in yard.vehicles.values() for part in vehicle.parts)}
    key, serial = wanted, 1
    while key in hidden or yard.get(key) is not None:
        serial += 1
        key = f"{wanted}-{serial}"
    return key
