"""Changing a track's metres under the vehicles and markers that are on it."""

from collections.abc import Sequence
from dataclasses import replace

from yardedit.model import (
    ENDS,
    TOLERANCE,
    Body,
    Change,
    Draft,
    EditError,
    End,
    Marker,
    Stretch,
    Track,
    Vehicle,
    Yard,
    mileage,
    opposite,
    origins,
)
from yardedit.model.body import length_of, towards, trimmed
from yardedit.model.edits import replanning
from yardedit.model.edits.laying import refitted
from yardedit.model.edits.lookup import find, require_number
from yardedit.model.geometry import drawn_length
from yardedit.model.labels import label_of
from yardedit.model.text import metres


def set_length(yard: Yard, track_id: str, length: float) -> Change:
    """Pin a track to a length. Vehicles and markers slide to fit; too little room for the vehicles is refused."""
    draft = Draft(yard)
    pin(draft, find(yard, track_id, Track).id, length)
    return draft.change()


def pin(draft: Draft, track_id: str, length: float) -> None:
    label = label_of(draft, draft.tracks[track_id])
    what = f"the length of {f'track {label}' if label else 'a track'}"
    require_number(what, length)
    if length < 0:
        raise EditError(f"{what} cannot be negative ({length:g})")
    draft.alter(draft.tracks[track_id], pinned=True)
    _stretch(draft, track_id, length, "begin")


def follow_drawing(draft: Draft, track_id: str, fixed: End = "begin") -> None:
    """Give a track that is not pinned the length it is drawn. What is on it keeps its distance from `fixed`."""
    track = draft.tracks[track_id]
    length = drawn_length(draft.line(track_id)) * draft.properties.scale
    if not track.pinned and abs(length - track.length) > TOLERANCE:
        _stretch(draft, track_id, length, fixed)


def _stretch(draft: Draft, track_id: str, length: float, fixed: End) -> None:
    old = draft.tracks[track_id]
    shift = length - old.length if fixed == "end" else 0.0
    track = draft.alter(
        old,
        length=length,
        origins=origins.refitted(old.origins, old.length, length, shift),
        mileage=mileage.refitted(old.mileage, length, shift),
    )
    _reseat_vehicles(draft, track, fixed, shift)
    for marker in draft.markers_on(track_id):
        seat_marker(draft, track, marker, shift)
    replanning.after_lengthening(draft, track_id, old.length, shift)


def _reseat_vehicles(draft: Draft, track: Track, fixed: End, shift: float) -> None:
    """A vehicle that reaches in over a node keeps its place at that node, and is pushed out where room is short."""
    vehicles = draft.vehicles_on(track.id)
    inside, across = [each for each in vehicles if not each.trail], [each for each in vehicles if each.trail]
    spare = track.length - sum(vehicle.length for vehicle in inside)
    if spare < -TOLERANCE:
        names, needed = " and ".join(vehicle.label for vehicle in inside), metres(track.length - spare)
        what = f"track {label}" if (label := label_of(draft, track)) else "the track"
        raise EditError(f"{what} would be {metres(track.length)} long, too short for {names} ({needed})")
    reach = dict.fromkeys(ENDS, 0.0)
    for vehicle in across:
        for end, covered in _reaching_in(vehicle, track.id):
            reach[end] = covered
    for end in sorted(ENDS, key=lambda end: end != fixed):
        reach[end] = max(0.0, min(reach[end], spare))
        spare -= reach[end]
    _seat(draft, inside, reach["begin"], track.length - reach["end"], shift)
    bodies = {vehicle.id: _on_new_length(vehicle, track, reach) for vehicle in across}
    across = [vehicle for vehicle in across if bodies[vehicle.id] != vehicle.body]
    for vehicle in across:
        # First each takes only what it is sure of, so that none finds another in its way that is about to move.
        draft.put(replace(vehicle, length=length_of(bodies[vehicle.id])).laid_on(bodies[vehicle.id]))
    for vehicle in across:
        passing = [part for part in vehicle.trail[1:] if part.track == track.id]
        keep_head = bool(passing) and towards(passing[0]) == fixed
        draft.put(refitted(draft, vehicle, bodies[vehicle.id], keep_head=keep_head))


def _reaching_in(vehicle: Vehicle, track_id: str) -> list[tuple[End, float]]:
    """For each end of the vehicle that is on the track: the track's end that it comes in by, and how far."""
    tail, head = vehicle.body[0], vehicle.body[-1]
    ends = ((tail, towards(tail)), (head, opposite(towards(head))))
    return [(end, part.length) for part, end in ends if part.track == track_id]


def _on_new_length(vehicle: Vehicle, track: Track, reach: dict[End, float]) -> Body:
    node_at = {"begin": 0.0, "end": track.length}
    tip_at = {"begin": reach["begin"], "end": track.length - reach["end"]}
    body = list(vehicle.body)
    for index, part in enumerate(body):
        if part.track == track.id:
            ahead, behind = towards(part), opposite(towards(part))
            start = tip_at[ahead] if index == 0 else node_at[behind]
            body[index] = Stretch(track.id, start, tip_at[behind] if index == len(body) - 1 else node_at[ahead])
    return trimmed(body)


def _seat(draft: Draft, vehicles: Sequence[Vehicle], earliest: float, latest: float, shift: float) -> None:
    """Stand the vehicles between two positions in their order, each as near its own plus `shift` as there is room."""
    needed = sum(vehicle.length for vehicle in vehicles)
    for vehicle in vehicles:
        wanted = vehicle.position + shift
        position = max(earliest, min(wanted, latest - needed))
        if not shift and abs(position - wanted) < TOLERANCE / 100:
            position = wanted  # Rounding is no reason to touch a vehicle.
        draft.alter(vehicle, position=position)
        earliest, needed = position + vehicle.length, needed - vehicle.length


def seat_marker(draft: Draft, track: Track, marker: Marker, shift: float) -> None:
    draft.put(fitted(marker, track, marker.position + shift))


def fitted(marker: Marker, track: Track, position: float) -> Marker:
    """The marker on this track, as near the position as it fits. A platform is no longer than its track."""
    length = min(marker.length, track.length)
    return replace(marker, track=track.id, position=max(0.0, min(position, track.length - length)), length=length)
