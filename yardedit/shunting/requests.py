"""Moves as routing requests, and back."""

from collections.abc import Iterable, Mapping
from dataclasses import MISSING, fields, replace
from itertools import takewhile
from typing import Any

from yardedit.model import TOLERANCE, End, Move, Port, RequestError, Stretch, Vehicle, Yard, opposite
from yardedit.model.body import Path, towards
from yardedit.model.edits.whereabouts import place_named
from yardedit.model.fouling import usable_stretch
from yardedit.model.options import MOVE_OPTIONS, Lead, is_given
from yardedit.model.text import metres
from yardedit.routing.values import vehicles_called
from yardedit.shunting.errors import ShuntingError, find_vehicle
from yardedit.shunting.neighbours import Neighbour, end_on, line_ahead, row_ahead, way_out
from yardedit.shunting.places import points_to_begin

_DEFAULTS = {field.name: field.default for field in fields(Move) if field.init}
_GIVEN_BY_VEHICLE = ("start", "length", "position", "head", "body")


def move_from_request(request: Mapping[str, Any], yard: Yard | None = None) -> Move:
    """The step for a request that has been routed. Given the yard, names become ids, which outlast renaming."""
    given = {key: value for key, value in request.items() if value is not None and key not in _GIVEN_BY_VEHICLE}
    for key in sorted(given.keys() - _DEFAULTS.keys()):
        if given.pop(key):
            raise RequestError(f"a move of a plan cannot have {key}")
    for key, default in _DEFAULTS.items():
        if default is MISSING and key not in given:
            raise RequestError(f"a move of a plan needs a {key}")
    given["locked"] = tuple(given.get("locked", ()))
    given["occupied"], given["finish_span"] = _run(given.get("occupied", ())), _run(given.get("finish_span", ()))
    given["former_tracks"] = tuple(map(_run, given.get("former_tracks", ())))
    if "max_reversals" in given:
        given["max_reversals"] = int(given["max_reversals"])
    return _by_ids(Move(**given), yard, request.get("start")) if yard else Move(**given)


def _run(items: Iterable[tuple[str, float, float]]) -> tuple[Stretch, ...]:
    return tuple(Stretch(*item) for item in items)


def _by_ids(move: Move, yard: Yard, start: str | None) -> Move:
    def place(word: str) -> str:
        return place_named(yard, word) or word

    bearers = vehicles_called(move.vehicle, yard.vehicles)
    move = replace(
        move,
        vehicle=bearers[0] if len(bearers) == 1 else move.vehicle,
        finish=place(move.finish),
        locked=tuple(map(place, move.locked)),
        occupied=tuple(stretch._replace(track=place(stretch.track)) for stretch in move.occupied),
    )
    road = yard.roads.get(place(start)) if start else None
    if road and move.exit and move.vehicle in yard.vehicles:  # A move has no start for the exit to go by.
        head_leads = points_to_begin(yard, yard.vehicles[move.vehicle].body, road) == (move.exit == "begin")
        return replace(move, exit=None, lead="head" if head_leads else "tail")
    return move


def request_from_move(move: Move) -> dict[str, Any]:
    """The request, with only the keys that differ from their defaults.

    >>> request_from_move(Move("loco", "e5", stop="far"))
    {'vehicle': 'loco', 'finish': 'e5', 'stop': 'far'}
    """
    options = {key: value for key in MOVE_OPTIONS if is_given(key, value := getattr(move, key))}
    return {"vehicle": move.vehicle, "finish": move.finish, **options}


def along_track(vehicle: Vehicle, towards: End, stop: str | float = "far") -> dict[str, Any]:
    """The request to move along its own track, without leaving it. `stop` counts from the end behind it."""
    ends = {"exit": towards, "entry": opposite(towards)}
    return {"vehicle": vehicle.id, "finish": vehicle.track, **ends, "stop": stop, "max_reversals": 0}


def drawing_up(yard: Yard, vehicle: Vehicle, lead: Lead, distance: float) -> dict[str, Any]:
    """The request to move so many metres along its track or its road, with this end leading."""
    line = Path(line_ahead(yard, vehicle, lead, along_road=True))
    if distance > line.length + TOLERANCE:
        raise ShuntingError(f"{vehicle.label} has {metres(line.length)} of room ahead, and needs {metres(distance)}")
    last = line.between(0.0, distance)[-1]
    entry = Port(last.track, opposite(towards(last)))
    stop = abs(last.stop - yard.whole(entry).start)
    if on_one_track(yard, vehicle) and last.track == vehicle.track:
        return along_track(vehicle, towards(last), stop)
    return onto(yard, vehicle, entry) | {"stop": stop, "lead": lead, "max_reversals": 0, "overhang": True}


def on_one_track(yard: Yard, vehicle: Vehicle) -> bool:
    """One that may be a finish."""
    return not vehicle.trail and yard.tracks[vehicle.track].role == "destination"


def approach(yard: Yard, mover_id: str, target_id: str, side: End) -> dict[str, Any]:
    """The request to go up to a vehicle, on its side towards that end of its track. Answer it with `find_route`.

    Of a vehicle across tracks, the side `vehicle.head` is its head, and the other its tail.
    """
    mover, target = find_vehicle(yard, mover_id), find_vehicle(yard, target_id)
    return going_up_to(yard, mover, target, end_on(target, side))


def going_up_to(yard: Yard, mover: Vehicle, target: Vehicle, end: Lead, *, clearance: bool = False) -> dict[str, Any]:
    """The mover overhangs where it has no room on the track that this end of the target is on."""
    if mover is target:
        raise ShuntingError(f"{mover.label} cannot go up to itself", vehicles=[mover.id])
    entry, edge = way_out(target, end)
    if blockers := [each.vehicle for each in in_front(yard, mover, target, end)]:
        reason = f"{blockers[0].label} stands in front of {target.label} on that side"
        raise ShuntingError(reason, [entry.track], [blocker.id for blocker in blockers])
    if not mover.trail and mover.track == entry.track and (mover.position > edge - TOLERANCE) == (entry.end == "end"):
        return onto(yard, mover, entry) | along_track(mover, opposite(entry.end))
    _, low, high = usable_stretch(yard, entry.track) if clearance else yard.whole(Port(entry.track, "begin"))
    room = high - edge if entry.end == "end" else edge - low
    return onto(yard, mover, entry) | {"stop": "far"} | ({"overhang": True} if room < mover.length - TOLERANCE else {})


def onto(yard: Yard, mover: Vehicle, entry: Port) -> dict[str, Any]:
    request: dict[str, Any] = {"vehicle": mover.id, "finish": entry.track, "entry": entry.end}
    # A connecting track is no finish, but the end of a train may come to stand on one.
    connecting = yard.tracks[entry.track].role == "connecting"
    return request | {"finish_span": yard.course(entry.track)} if connecting else request


def in_front(yard: Yard, mover: Vehicle, target: Vehicle, end: Lead) -> list[Neighbour]:
    """What keeps the mover from that end of the target, in the order in which it would meet them."""
    return list(takewhile(lambda each: each.vehicle.id != mover.id, row_ahead(yard, target, end)))[::-1]
