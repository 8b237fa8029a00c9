"""Turning a locomotive on a wye or a loop."""

from contextlib import suppress
from typing import Any

from yardedit.model import ENDS, End, Step, Vehicle, Yard
from yardedit.routing.search.query import Poll
from yardedit.shunting.errors import ShuntingError, find_vehicle
from yardedit.shunting.jobs.crew import Crew, Options


def turn(yard: Yard, vehicle_id: str, options: Options = None, cancelled: Poll = None) -> list[Step]:
    """Bring the vehicle back to its track facing the other way: to where it stands, if it may stop there."""
    mover = find_vehicle(yard, vehicle_id)
    crew = Crew(yard, mover, options, cancelled)
    crew.explains = False
    length = yard.tracks[mover.track].length
    same_place = {"begin": mover.position + mover.length, "end": length - mover.position}
    for stops in (same_place, dict.fromkeys(ENDS, "entry")):
        found = []
        for entry in ENDS:
            with suppress(ShuntingError), crew.trial():
                crew.move(mover, **_turned(mover, entry), stop=stops[entry])
                found.append((crew.cost, crew.steps))
        if found:
            return min(found, key=lambda way: way[0])[1]
    raise _why_not(crew, mover)


def _turned(mover: Vehicle, entry: End) -> dict[str, Any]:
    """Entering head first by the end that the head now points to, or tail first by the other, turns it round."""
    arrive = "head" if entry == mover.head else "tail"
    return {"vehicle": mover.id, "finish": mover.track, "entry": entry, "arrive": arrive, "reuse_tracks": True}


def _why_not(crew: Crew, mover: Vehicle) -> ShuntingError:
    # A mover of no length on the empty yard gets round any wye or loop that there is.
    speck = {"vehicle": None, "start": mover.track, "length": 0, "head": mover.head, "empty": True}
    for trial in ({"empty": True}, speck):
        for entry in ENDS:
            if crew.router.route(cancelled=crew.cancelled, **_turned(mover, entry) | trial).found:
                route = crew.router.route(cancelled=crew.cancelled, **crew.options | _turned(mover, entry))
                reason, tracks, vehicles = route.diagnose(crew.cancelled)[:3]
                return ShuntingError(f"{mover.label} cannot be turned: {reason}", tracks, vehicles)
    reason = f"{mover.label} cannot be turned: no wye or loop leads back to {crew.yard.tracks[mover.track].label}"
    return ShuntingError(reason, [mover.track])
