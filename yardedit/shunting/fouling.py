"""Vehicles that stand between a clearance mark and its node."""

from typing import NamedTuple

from yardedit.model import ENDS, TOLERANCE, Port, Stretch, Yard, opposite

_LOOK_BACK = 500.0
"""Metres of other tracks that a mark may reach across. No switch is nearly as long."""


class Foul(NamedTuple):
    vehicle: str
    node: str
    """The node whose other legs it closes."""
    metres: float
    """How far it stands beyond the mark."""


def fouls_on(yard: Yard, track_id: str) -> list[Foul]:
    """What the vehicles of one track foul, as the request key `clearance` sees it."""
    vehicles, length = yard.vehicles_on(track_id), yard.tracks[track_id].length
    found = []
    for end in ENDS if vehicles else ():
        for node, depth in _marks_in_from(yard, Port(track_id, end)).items():
            for vehicle in vehicles:
                free = vehicle.position if end == "begin" else length - vehicle.position - vehicle.length
                if max(free, 0.0) < depth - TOLERANCE:
                    found.append(Foul(vehicle.id, node, depth - free))
    return found


def usable_stretch(yard: Yard, track_id: str) -> Stretch:
    """Where vehicles foul nothing. Unlike `Track.usable_length`, it heeds marks that reach in from shorter tracks."""
    length = yard.tracks[track_id].length
    begin, end = (max(_marks_in_from(yard, Port(track_id, end)).values(), default=0.0) for end in ENDS)
    return Stretch(track_id, min(begin, length), max(min(begin, length), length - end))


def _marks_in_from(yard: Yard, port: Port) -> dict[str, float]:
    """For each node whose mark lies in from this track end: how many metres in."""
    depths: dict[str, float] = {}
    nearest: dict[Port, float] = {}
    todo = [(port, 0.0)]
    while todo:
        port, back = todo.pop()
        if back >= nearest.get(port, _LOOK_BACK):
            continue
        nearest[port] = back
        track = yard.tracks[port.track]
        node, depth = track.node(port.end), track.clearance(port.end) - back
        if depth > depths.get(node, TOLERANCE):
            depths[node] = depth
        todo += [(Port(key, opposite(end)), back + yard.tracks[key].length) for key, end in yard.onward(port)]
    return depths
