"""Where each move of a plan may set off from, as far as that can be told without routing it."""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

from yardedit.model import Body, Couple, Move, Port, Step, Stretch, Vehicle, Yard
from yardedit.model.text import composed, spelt_alike


class Start(NamedTuple):
    within: Body
    """Stretches, in no order, that hold all of the mover."""
    vehicle: Vehicle | None = None
    """The mover itself, where no earlier step has touched it."""


def place_named(yard: Yard, key: str) -> str | None:
    """The id of the track or road that a move means, which may give a name."""
    for table in (yard.tracks, yard.roads):
        if (found := spelt_alike(key, table)) in table:
            return found
    name = composed(key)
    named = [track.id for track in yard.tracks.values() if composed(track.name) == name]
    if len(named) != 1:
        named = [road.id for road in yard.roads.values() if composed(road.name) == name]
    return named[0] if len(named) == 1 else None


def finish_of(yard: Yard, move: Move) -> Body:
    """Nothing where the finish is gone."""
    if move.finish_span:
        return move.finish_span
    place = place_named(yard, move.finish)
    return yard.course(place) if place else ()


def starts(yard: Yard) -> Iterator[tuple[Step, Start]]:
    """Each step of the plan, with where its vehicle is before it."""
    known: dict[str, Start | None] = {}
    parted: Body = ()

    def start_of(key: str) -> Start:
        if key not in known and (vehicle := yard.vehicles.get(key)):
            return Start(vehicle.body, vehicle)
        # Any other vehicle has come out of one of the uncouplings so far.
        return known.get(key) or Start(parted)

    for step in yard.plan.steps:
        yield step, (start := start_of(step.vehicle))
        if isinstance(step, Move):
            finish = finish_of(yard, step)
            known[step.vehicle] = Start(_around(yard, finish, _longest_train(yard)) if step.overhang else finish)
        elif isinstance(step, Couple):
            known[step.vehicle] = Start(_union(start.within, start_of(step.other).within))
            known[step.other] = None
        else:
            known[step.vehicle] = Start(start.within)
            parted = _union(parted, start.within)


def _union(one: Body, other: Body) -> Body:
    return tuple(dict.fromkeys((*one, *other)))


def _longest_train(yard: Yard) -> float:
    keys = {step.vehicle for step in yard.plan.steps}
    keys.update(step.other for step in yard.plan.steps if isinstance(step, Couple))
    return sum(yard.vehicles[key].length for key in keys if key in yard.vehicles)


def _around(yard: Yard, run: Body, reach: float) -> Body:
    """The run's tracks, and all that begin within `reach` metres of them."""
    found: dict[str, Stretch] = {}
    queue = sorted((-yard.tracks[part.track].length, part.track) for part in run if part.track in yard.tracks)
    while queue:
        distance, key = heapq.heappop(queue)
        if key not in found:
            track = yard.tracks[key]
            found[key] = yard.whole(Port(key, "begin"))
            if distance + track.length < reach:
                for port in (*yard.ports(track.begin), *yard.ports(track.end)):
                    heapq.heappush(queue, (distance + track.length, port.track))
    return tuple(found.values())
