"""Steps in words, one line each."""

from collections.abc import Sequence

from yardedit.model import Couple, Move, Step, Uncouple, Vehicle, Yard, naming
from yardedit.model.edits.whereabouts import place_named
from yardedit.model.text import counted
from yardedit.routing import Route
from yardedit.shunting.coupling import own_name
from yardedit.shunting.neighbours import contacts
from yardedit.shunting.places import main_place, place_of, points_to_begin
from yardedit.shunting.switch_list import (
    Entry,
    entries,
    is_unpowered,
    kept_words,
    left_and_kept,
    power,
    shortened,
    which,
)


def describe_done(
    yard: Yard, step: Step, before: Sequence[Vehicle], after: Sequence[Vehicle], route: Route | None
) -> str:
    """`yard` is as the step leaves it."""
    if isinstance(step, Couple):
        return _coupling(yard, *before)
    if isinstance(step, Uncouple):
        return _uncoupling(yard, before[0], step.after, after)
    assert route is not None
    text = _movement(yard, step, before[0], after[0], route)
    met = [contact.other for contact in contacts(yard, after[0]) if contact.own == route.arrives]
    text += f", up to {called(met[0])}" if met else ""
    junctions = (node for node in route.overhang.nodes if yard.kind(node) != "joint")
    over = [naming.called(yard, node, noun=True) for node in junctions]
    return f"{text}, standing over {shortened(over)}" if over else text


def called(vehicle: Vehicle) -> str:
    """A locomotive and its wagons go by the locomotive, unless the train has a name of its own."""
    listed = entries(vehicle)
    engines = [entry.number for entry in listed if entry.noun != "wagon"]
    if own_name(vehicle) or (vehicle.name and not vehicle.parts) or not 0 < len(engines) < len(listed):
        return vehicle.label
    return f"{' + '.join(engines)} with {counted(len(listed) - len(engines), 'wagon')}"


def picked_up(one: Vehicle, other: Vehicle) -> Vehicle | None:
    """Of two that are coupled, the wagons; None unless just one of them can move by itself."""
    wagons = [vehicle for vehicle in (one, other) if is_unpowered(vehicle)]
    return wagons[0] if len(wagons) == 1 else None


def coupling_words(one: Vehicle, other: Vehicle, where: str = "") -> str:
    if wagons := picked_up(one, other):
        return f"Pick up {which(entries(wagons))}{where}"
    first, second = (called(each) if power(entries(each)) else which(entries(each)) for each in (one, other))
    return f"Couple {first} to {second}{where}"


def uncoupling_words(train: Vehicle, after: int, where: str = "") -> str:
    left, kept = left_and_kept(train, after)
    if not power(kept):
        return f"Uncouple {which(left)} from {which(kept)}{where}"
    with_wagons = any(entry.noun == "wagon" for entry in kept)
    return f"Leave {which(left)}{where}" + (f", keep {kept_words(left, kept)}" if with_wagons else "")


def _coupling(yard: Yard, one: Vehicle, other: Vehicle) -> str:
    place = main_place(yard, (picked_up(one, other) or other).body)
    return coupling_words(one, other, f" on {naming.called(yard, place.id)}")


def _uncoupling(yard: Yard, train: Vehicle, after: int, pieces: Sequence[Vehicle]) -> str:
    left = pieces[_is_rear(left_and_kept(train, after)[0], train)]
    return uncoupling_words(train, after, f" on {naming.called(yard, main_place(yard, left.body).id)}")


def _is_rear(side: Sequence[Entry], train: Vehicle) -> bool:
    return side[0] != entries(train)[0]


def finish_label(yard: Yard, move: Move) -> str:
    key = place_named(yard, move.finish)
    return naming.called(yard, place_of(yard, key).id) if key else move.finish


def _movement(yard: Yard, move: Move, before: Vehicle, after: Vehicle, route: Route) -> str:
    who, start = called(before), main_place(yard, before.body)
    finish = place_of(yard, place_named(yard, move.finish) or after.track)
    here = naming.called(yard, start.id)
    if finish is not start:
        return f"Move {who} from {here} to {naming.called(yard, finish.id)}"
    if not route.reversals and all(place_of(yard, part.track) is start for part in route.legs[0]):
        return f"Move {who} along {here}"
    turned = {points_to_begin(yard, vehicle.body, start) for vehicle in (before, after)} == {True, False}
    return f"Turn {who} on {here}" if turned else f"Run {who} round on {here}"
