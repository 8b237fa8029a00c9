"""Moves as routing requests, and back."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from typing import Any

from yardedit.model import End, Move, RequestError, Stretch, Track, Vehicle, Yard, opposite
from yardedit.model.options import MOVE_OPTIONS, is_given
from yardedit.shunting.coupling import beyond, side_of
from yardedit.shunting.errors import ShuntingError, find_vehicle

_DEFAULTS = {field.name: field.default for field in fields(Move) if field.init}
_GIVEN_BY_VEHICLE = ("start", "length", "position", "head")


def move_from_request(request: Mapping[str, Any], yard: Yard | None = None) -> Move:
    """The step for a request that has been routed. Given the yard, names become ids, which outlast renaming."""
    given = {key: value for key, value in request.items() if value is not None and key not in _GIVEN_BY_VEHICLE}
    for key in sorted(given.keys() - _DEFAULTS.keys()):
        if given.pop(key):
            raise RequestError(f"a move of a plan cannot have {key}")
    for key, default in _DEFAULTS.items():
        if default is MISSING and key not in given:
            raise RequestError(f"a move of a plan needs a {key}")
    tracks, vehicles = (yard.tracks, yard.vehicles) if yard else ({}, {})
    given["vehicle"], given["finish"] = id_of(given["vehicle"], vehicles), id_of(given["finish"], tracks)
    given["locked"] = tuple(id_of(track, tracks) for track in given.get("locked", ()))
    given["occupied"] = tuple(Stretch(id_of(track, tracks), *span) for track, *span in given.get("occupied", ()))
    if "max_reversals" in given:
        given["max_reversals"] = int(given["max_reversals"])
    return Move(**given)


def request_from_move(move: Move) -> dict[str, Any]:
    """The request, with only the keys that differ from their defaults.

    >>> request_from_move(Move("loco", "e5", stop="far"))
    {'vehicle': 'loco', 'finish': 'e5', 'stop': 'far'}
    """
    options = {key: value for key in MOVE_OPTIONS if is_given(key, value := getattr(move, key))}
    return {"vehicle": move.vehicle, "finish": move.finish, **options}


def id_of(word: str, items: Mapping[str, Track | Vehicle]) -> str:
    """The id that a request means by an id or a unique name."""
    if word in items:
        return word
    bearers = [item.id for item in items.values() if item.name == word]
    return bearers[0] if len(bearers) == 1 else word


def along_track(vehicle: Vehicle, towards: End, stop: str | float = "far") -> dict[str, Any]:
    """The request to move along its own track, without leaving it. `stop` counts from the end behind it."""
    ends = {"exit": towards, "entry": opposite(towards)}
    return {"vehicle": vehicle.id, "finish": vehicle.track, **ends, "stop": stop, "max_reversals": 0}


def approach(yard: Yard, mover_id: str, target_id: str, side: End) -> dict[str, Any]:
    """The request to go up to a vehicle, on its side towards that end of its track. Answer it with `find_route`."""
    mover, target = find_vehicle(yard, mover_id), find_vehicle(yard, target_id)
    if mover is target:
        raise ShuntingError(f"{mover.label} cannot go up to itself", vehicles=[mover.id])
    if blockers := in_front(yard, mover, target, side):
        reason = f"{blockers[0].label} stands in front of {target.label} on that side"
        raise ShuntingError(reason, [target.track], [blocker.id for blocker in blockers])
    if mover.track == target.track and side_of(target, mover) == side:
        return along_track(mover, opposite(side))
    return {"vehicle": mover.id, "finish": target.track, "entry": side, "stop": "far"}


def in_front(yard: Yard, mover: Vehicle, target: Vehicle, side: End) -> list[Vehicle]:
    """What keeps the mover from that side of the target, in the order in which it would meet them."""
    row = beyond(yard, target, side)
    return (row[: row.index(mover)] if mover in row else row)[::-1]
