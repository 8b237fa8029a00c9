"""Turning a locomotive on a wye or a loop."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from yardedit.model import ENDS, End, Step, Vehicle, Yard
from yardedit.model.body import Path
from yardedit.model.naming import called
from yardedit.model.phrases import phrase
from yardedit.routing.search.query import Poll
from yardedit.shunting.errors import ShuntingError, find_vehicle
from yardedit.shunting.jobs.crew import Crew, Options
from yardedit.shunting.places import main_place, points_to_begin
from yardedit.shunting.requests import on_one_track

_SPECK = 0.01
"""Metres of a body that is next to nothing, yet shows which way it faces."""


def turn(yard: Yard, vehicle_id: str, options: Options = None, cancelled: Poll = None) -> list[Step]:
    """Bring the vehicle back to its track facing the other way: to where it stands, if it may stop there."""
    mover = find_vehicle(yard, vehicle_id)
    crew = Crew(yard, mover, options, cancelled)
    crew.explains = False
    for ways in _ways_round(yard, mover):
        found = []
        for request in ways:
            with suppress(ShuntingError), crew.trial():
                crew.move(mover, **request)
                found.append((crew.cost, crew.steps))
        if found:
            return min(found, key=lambda way: way[0])[1]
    raise _why_not(crew, mover)


def _ways_round(yard: Yard, mover: Vehicle) -> Iterator[list[dict[str, Any]]]:
    """By either entry: first to the same place, and then to anywhere on its track or road."""
    if on_one_track(yard, mover):
        same_place = {"begin": mover.position + mover.length, "end": yard.tracks[mover.track].length - mover.position}
        yield [_turned(yard, mover, entry) | {"stop": same_place[entry]} for entry in ENDS]
    yield [_turned(yard, mover, entry) for entry in ENDS]
    if (place := main_place(yard, mover.body)).id in yard.roads:
        head: End = "begin" if points_to_begin(yard, mover.body, place) else "end"
        yield [_entering(entry, head) | {"finish": place.id} for entry in ENDS]


def _turned(yard: Yard, mover: Vehicle, entry: End) -> dict[str, Any]:
    request: dict[str, Any] = {"vehicle": mover.id, "finish": mover.track}
    if on_one_track(yard, mover):
        return request | _entering(entry, mover.head)
    return request | _entering(entry, "end") | {"finish_span": mover.body}


def _entering(entry: End, head: End) -> dict[str, Any]:
    """Entering head first by the end that the head now points to, or tail first by the other, turns it round."""
    return {"entry": entry, "arrive": "head" if entry == head else "tail", "reuse_tracks": True}


def _why_not(crew: Crew, mover: Vehicle) -> ShuntingError:
    # A mover of no length on the empty yard gets round any wye or loop that there is.
    yard = crew.yard
    speck: dict[str, Any] = {"vehicle": None, "start": mover.track, "length": 0, "head": mover.head, "empty": True}
    if not on_one_track(yard, mover):
        speck = {"vehicle": None, "body": Path(mover.body).between(0.0, _SPECK), "empty": True}
    for trial in ({"empty": True}, speck):
        for request in (_turned(yard, mover, entry) for entry in ENDS):
            if crew.router.route(cancelled=crew.cancelled, **request | trial).found:
                route = crew.router.route(cancelled=crew.cancelled, **crew.options | request)
                reason, tracks, vehicles = route.diagnose(crew.cancelled)[:3]
                return ShuntingError(phrase("{} cannot be turned: {}", mover.label, reason), tracks, vehicles)
    place = called(yard, main_place(yard, mover.body).id)
    reason = f"{mover.label} cannot be turned: no wye or loop leads back to {place}"
    return ShuntingError(reason, [mover.track])
