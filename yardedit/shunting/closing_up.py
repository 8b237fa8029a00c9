"""Moving along one's own track, which the routing rules do not know: every route leaves its start."""

from collections.abc import Mapping
from dataclasses import replace
from math import inf
from typing import Any

from yardedit.model import ENDS, TOLERANCE, End, Move, Port, Stretch, Vehicle, Yard, opposite
from yardedit.model.text import metres
from yardedit.routing import Diagnosis, Ground, Overhang, Placement, Profile, Route, Router
from yardedit.routing.search.query import Poll
from yardedit.routing.search.running import phases
from yardedit.shunting.fouling import usable_stretch
from yardedit.shunting.requests import move_from_request


def find_route(yard: Yard, router: Router, request: Mapping[str, Any], cancelled: Poll = None) -> Route:
    """`router.route`, which must be of this yard, but a vehicle may also stay on its own track.

    It does so where the request has it run one way, with no reversal, to a place ahead of it on that track.
    """
    route = router.route(cancelled=cancelled, **request)
    if request.get("vehicle") is None or request.get("max_reversals") != 0 or request.get("empty"):
        return route
    move = move_from_request({**request, "seesaw": None}, yard)
    vehicle = yard.vehicles[move.vehicle]
    if move.finish != vehicle.track or move.exit is None or move.entry != opposite(move.exit) or move.stop == "entry":
        return route
    front = _run_in(yard, vehicle.track, _leading_edge(vehicle, move.exit), move.exit)
    if not isinstance(move.stop, str) and move.stop < front - TOLERANCE:
        return route
    return AlongTrack(yard, vehicle, move, move.exit)


class AlongTrack(Route):
    """One leg of one stretch. It has every value that a searched route has, worked out at once."""

    def __init__(self, yard: Yard, vehicle: Vehicle, move: Move, towards: End) -> None:
        track, start = yard.tracks[vehicle.track], _leading_edge(vehicle, towards)
        room, blocker = _room_ahead(yard, vehicle, move, towards)
        run = room if isinstance(move.stop, str) else max(0.0, move.stop - _run_in(yard, track.id, start, towards))
        self.leads = ["head" if vehicle.head == towards else "tail"]
        reason = ""
        if track.locked or track.id in move.locked:
            reason = f"{track.label} is locked"
        elif run > room + TOLERANCE:
            reason = f"{vehicle.label} has {metres(room)} of room ahead on {track.label}, and needs {metres(run)}"
        elif move.max_distance is not None and run > move.max_distance + TOLERANCE:
            reason = f"the move is {metres(run)} long, and at most {metres(move.max_distance)} are allowed"
        elif move.arrive not in (None, self.leads[0]):
            reason = f"{vehicle.label} cannot turn round on its own track"
        self.found, self.exact, self.reversals = not reason, True, 0
        self.diagnosis = Diagnosis(reason, (track.id,), blocker if run > room else ()) if reason else Diagnosis("")
        self.origin = Placement(track.id, vehicle.position, vehicle.length, vehicle.head)
        self.marks, self.turnarounds, self.walk = [], [], []
        self.origin_body, self.body, self.overhang, self.grounds, self.profiles = vehicle.body, (), Overhang(), [], []
        self._stretches: list[list[Stretch]] = []
        if reason:
            self.distance = self.seconds = inf
            self.destination, self.leads, self.stretch_seconds = None, [], []
            return
        shift = min(run, room) * (1 if towards == "end" else -1)
        self.distance = abs(shift)
        speed = min(move.speed, track.speed_limit or move.speed) / 3.6
        self.profiles = [Profile(phases(((inf, speed),), self.distance, None))]
        self.seconds = self.profiles[0].seconds
        self.destination = self.origin._replace(position=max(0.0, vehicle.position + shift))
        self.body = replace(vehicle, position=self.destination.position).body
        ground = Stretch(track.id, _leading_edge(vehicle, opposite(towards)), start + shift)
        self.grounds = [Ground([ground], [Port(track.id, opposite(towards))])]
        self._stretches, self.stretch_seconds = [[Stretch(track.id, start, start + shift)]], [[self.seconds]]

    @property
    def legs(self) -> list[list[Stretch]]:
        return self._stretches

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)


def _leading_edge(vehicle: Vehicle, towards: End) -> float:
    return vehicle.position + vehicle.length * ENDS.index(towards)


def _run_in(yard: Yard, track_id: str, position: float, towards: End) -> float:
    """A position as `stop` counts it, from the end behind the mover."""
    return position if towards == "end" else yard.tracks[track_id].length - position


def _room_ahead(yard: Yard, vehicle: Vehicle, move: Move, towards: End) -> tuple[float, tuple[str, ...]]:
    """The free metres, and the vehicle that ends them if one does."""
    edge, sign = _leading_edge(vehicle, towards), 1 if towards == "end" else -1
    obstacles: list[tuple[Stretch, tuple[str, ...]]] = [(stretch, ()) for stretch in move.occupied]
    obstacles += [(part, (other.id,)) for other in yard.vehicles_on(vehicle.track) for part in other.stretches]
    gaps = [
        (((start if towards == "end" else stop) - edge) * sign, blocker)
        for (track, start, stop), blocker in obstacles
        if track == vehicle.track and blocker != (vehicle.id,)
    ]
    # A vehicle ahead may always be reached: if it stands beyond a mark, it fouls that already.
    if ahead := [(max(0.0, gap), blocker) for gap, blocker in gaps if gap >= -TOLERANCE]:
        return min(ahead)
    whole = Stretch(vehicle.track, 0.0, yard.tracks[vehicle.track].length)
    _, low, high = usable_stretch(yard, vehicle.track) if move.clearance else whole
    return max(0.0, high - edge if towards == "end" else edge - low), ()
