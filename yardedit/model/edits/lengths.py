"""Changing a track's metres under the vehicles and markers that are on it."""

from collections.abc import Sequence
from dataclasses import replace

from yardedit.model import TOLERANCE, Change, Draft, EditError, End, Marker, Track, Vehicle, Yard
from yardedit.model.edits.lookup import find, require_number
from yardedit.model.geometry import drawn_length
from yardedit.model.text import metres


def set_length(yard: Yard, track_id: str, length: float) -> Change:
    """Pin a track to a length. Vehicles and markers slide to fit; too little room for the vehicles is refused."""
    draft = Draft(yard)
    pin(draft, find(yard, track_id, Track).id, length)
    return draft.change()


def pin(draft: Draft, track_id: str, length: float) -> None:
    what = f"the length of track {draft.tracks[track_id].label}"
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
        begin_clearance=min(old.begin_clearance, length),
        end_clearance=min(old.end_clearance, length),
    )
    seat_vehicles(draft, track, draft.vehicles_on(track_id), shift)
    for marker in draft.markers_on(track_id):
        seat_marker(draft, track, marker, shift)


def seat_vehicles(draft: Draft, track: Track, vehicles: Sequence[Vehicle], shift: float) -> None:
    """Stand the vehicles on the track in their order, each as near its position plus `shift` as there is room."""
    needed = sum(vehicle.length for vehicle in vehicles)
    if needed > track.length + TOLERANCE:
        names = " and ".join(vehicle.label for vehicle in vehicles)
        raise EditError(
            f"track {track.label} would be {metres(track.length)} long, too short for {names} ({metres(needed)})"
        )
    earliest = 0.0
    for vehicle in vehicles:
        wanted = vehicle.position + shift
        position = max(earliest, min(wanted, track.length - needed))
        if not shift and abs(position - wanted) < TOLERANCE / 100:
            position = wanted  # Rounding is no reason to touch a vehicle.
        draft.alter(vehicle, track=track.id, position=position)
        earliest, needed = position + vehicle.length, needed - vehicle.length


def seat_marker(draft: Draft, track: Track, marker: Marker, shift: float) -> None:
    draft.put(fitted(marker, track, marker.position + shift))


def fitted(marker: Marker, track: Track, position: float) -> Marker:
    """The marker on this track, as near the position as it fits. A platform is no longer than its track."""
    length = min(marker.length, track.length)
    return replace(marker, track=track.id, position=max(0.0, min(position, track.length - length)), length=length)
