"""Dragging a vehicle along the rails."""

import heapq
import math

from yardedit.model import ENDS, GRID, TOLERANCE, Change, Draft, EditError, Port, Track, Vehicle, Yard
from yardedit.model.body import Path, backwards
from yardedit.model.edits.laying import Lie, Rails, settled
from yardedit.model.edits.lookup import find, require_number
from yardedit.model.edits.vehicles import lifted
from yardedit.model.elements import far_end
from yardedit.model.geometry import drawn_length

_DETOUR = 2.0
"""A way is reasonable if it is drawn no more than this many times as long as the pointer's, plus `_SLACK`."""
_SLACK = 4 * GRID
_FURTHEST_PULL = 300.0
"""Metres, beyond its own length, that a blocked vehicle may be left behind the pointer before it is lifted."""


def dragged(yard: Yard, vehicle: Vehicle, grip: float, track_id: str, position: float) -> Vehicle:
    """Where a vehicle comes to lie when the point `grip` metres from its tail is pulled to a spot.

    It slides through switches, and stops against other vehicles and ends. Where no reasonable way leads to the spot,
    it is lifted there; `EditError` says why if it cannot be. `vehicle` is the last answer of a drag, and need not lie
    as the yard has it. `drop_vehicle` makes the change.
    """
    require_number("a vehicle's position", position)
    require_number("the place of the grip", grip)
    position = max(0.0, min(position, find(yard, track_id, Track).length))
    grip = max(0.0, min(grip, vehicle.length))
    slid, short_by = _slid(yard, vehicle, grip, track_id, position)
    if slid and short_by <= vehicle.length + _FURTHEST_PULL:
        return slid
    try:
        return lifted(yard, vehicle, grip, track_id, position)
    except EditError:
        if slid is None:
            raise
        return slid


def drop_vehicle(yard: Yard, vehicle: Vehicle) -> Change:
    """Leave a vehicle as `dragged` laid it. From connecting tracks alone it rolls on to the nearest other track."""
    draft = Draft(yard)
    draft.put(settled(yard, find(yard, vehicle.id, Vehicle).laid_on(vehicle.body)))
    return draft.change()


def _slid(yard: Yard, vehicle: Vehicle, grip: float, track_id: str, position: float) -> tuple[Vehicle | None, float]:
    """The vehicle slid towards the spot, and the metres that its grip falls short."""
    lie, choices = Lie.of(yard, vehicle.body), []
    on_itself = Path(vehicle.body).distance_to(track_id, position)
    for forwards, whole, behind in ((True, lie, grip), (False, lie.turned(), vehicle.length - grip)):
        rear = whole.first(behind)
        if on_itself is None:
            if found := _way(yard, vehicle.id, rear, track_id, position):
                choices.append((*found, forwards, whole, rear))
        elif (on_itself >= grip) == forwards:
            choices.append((False, abs(on_itself - grip), (), forwards, whole, rear))
    if not choices:
        return None, 0.0
    _, distance, way, forwards, whole, rear = min(choices, key=lambda choice: choice[:2])
    guide = (*rear.entries, *way)
    if guide == whole.entries[: len(guide)]:
        guide = whole.entries
    rails = Rails(yard, vehicle.id)
    wanted = vehicle.length + distance
    run = rails.drawn_out(rear, wanted, lambda lie: guide[len(lie.entries) :][:1] or rails.straight_on(lie))
    if run.length < vehicle.length - TOLERANCE / 2:
        return None, 0.0
    if run.length <= vehicle.length + TOLERANCE / 2 and guide == whole.entries:
        return vehicle, distance
    body = run.last(vehicle.length)
    return vehicle.laid_on(body if forwards else backwards(body)), wanted - run.length


def _way(
    yard: Yard, own: str, rear: Lie, track_id: str, position: float
) -> tuple[bool, float, tuple[Port, ...]] | None:
    """From the front of `rear` to a spot: whether a vehicle is in the way, the metres, and the tracks to enter."""
    entry, here = rear.entries[-1], rear.stretches[-1]
    if here.track == track_id and (position >= here.stop) == (entry.end == "begin"):
        return False, abs(position - here.stop), ()
    target, _ = yard.locate(track_id, position)
    limit = _DETOUR * math.dist(yard.locate(here.track, here.stop)[0], target) + _SLACK
    rest = here._replace(start=here.stop, stop=yard.whole(entry).stop)
    queue: list[tuple[bool, float, float, tuple[Port, ...]]] = [
        (False, rest.length, drawn_length(yard.trace(rest)), (entry,))
    ]
    seen: set[Port] = set()
    arrivals = {Port(track_id, end) for end in ENDS}
    found = []
    while queue and arrivals:
        blocked, run, drawn, way = heapq.heappop(queue)
        if drawn + math.dist(yard.node_at(far_end(way[-1])).at, target) > limit:
            continue
        for port in yard.onward(far_end(way[-1])):
            if port in seen:
                continue
            seen.add(port)
            if port in arrivals:
                arrivals.remove(port)
                inside = yard.whole(port)._replace(stop=position)
                if drawn + drawn_length(yard.trace(inside)) <= limit:
                    found.append((blocked, run + inside.length, (*way[1:], port)))
                continue
            taken = blocked or any(other.id != own for other in yard.vehicles_on(port.track))
            further = drawn + drawn_length(yard.line(port.track))
            heapq.heappush(queue, (taken, run + yard.tracks[port.track].length, further, (*way, port)))
        if found and (not queue or queue[0][:2] >= min(found)[:2]):
            break
    return min(found, default=None)
