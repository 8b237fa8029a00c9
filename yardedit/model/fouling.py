"""Vehicles that stand between a clearance mark and its node."""

from collections.abc import Callable
from typing import NamedTuple

from yardedit.model import ENDS, TOLERANCE, End, Stretch, Vehicle, Yard, opposite
from yardedit.model.body import backwards

_LOOK_BACK = 300.0
"""Metres of other tracks that a mark may reach across. The longest high-speed switches are clear within it."""


class Foul(NamedTuple):
    vehicle: str
    node: str
    """The node whose other legs it closes."""
    metres: float
    """How far it stands beyond the mark."""


def fouls_on(yard: Yard, track_id: str) -> list[Foul]:
    """What the vehicles of one track foul, as the request key `clearance` sees it."""
    occupants, length = yard.occupants(track_id), yard.tracks[track_id].length
    found = []
    for end in ENDS if occupants else ():
        for node, depth in _marks_in_from(yard, track_id, end).items():
            for covered, vehicle in occupants:
                free = covered.start if end == "begin" else length - covered.stop
                if max(free, 0.0) < depth - TOLERANCE:
                    found.append(Foul(vehicle.id, node, depth - free))
    return found


def usable_stretch(yard: Yard, track_id: str) -> Stretch:
    """Where vehicles foul nothing. Unlike `Track.usable_length`, it heeds marks that reach in from shorter tracks."""
    length = yard.tracks[track_id].length
    begin, end = (max(_marks_in_from(yard, track_id, end).values(), default=0.0) for end in ENDS)
    return Stretch(track_id, min(begin, length), max(min(begin, length), length - end))


def has_foul_end(vehicle: Vehicle, usable: Callable[[str], Stretch | None]) -> bool:
    """Whether an end of it stands beyond a mark, given the usable stretch of each track that has marks."""
    body = vehicle.body
    return any(
        (clear := usable(track)) and (end > clear.stop + TOLERANCE if end > inner else end < clear.start - TOLERANCE)
        for track, inner, end in (body[-1], *backwards(body[:1]))
    )


def _marks_in_from(yard: Yard, track_id: str, end: End) -> dict[str, float]:
    """For each node whose mark lies in from this track end: how many metres in.

    Every drawn track asks this, so ports are plain tuples and turns are read unsorted.
    """
    depths: dict[str, float] = {}
    nearest: dict[tuple[str, End], float] = {}
    todo = [(0.0, (track_id, end))]
    while todo:
        back, port = todo.pop()
        track = yard.tracks[port[0]]
        node, clearance = (
            (track.begin, track.begin_clearance) if port[1] == "begin" else (track.end, track.end_clearance)
        )
        if clearance - back > depths.get(node, TOLERANCE):
            depths[node] = clearance - back
        for one, other in yard.nodes[node].turns:
            if behind := other if one == port else one if other == port else None:
                far, further = (behind.track, opposite(behind.end)), back + yard.tracks[behind.track].length
                if further < nearest.get(far, _LOOK_BACK):
                    nearest[far] = further
                    todo.append((further, far))
    return depths
