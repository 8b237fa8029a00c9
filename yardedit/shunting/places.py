"""The track or road that people would say a vehicle is on."""

from collections import defaultdict
from collections.abc import Sequence

from yardedit.model import Port, Road, Stretch, Track, Yard
from yardedit.model.body import towards


def place_of(yard: Yard, key: str) -> Track | Road:
    """By the id of a road or a track. For a track in a road it is the road."""
    return yard.roads.get(key) or yard.road_of(key) or yard.tracks[key]


def main_place(yard: Yard, body: Sequence[Stretch]) -> Track | Road:
    """The one under most of it, but a connecting track only for want of another."""
    covered: dict[str, float] = defaultdict(float)
    for stretch in body:
        covered[place_of(yard, stretch.track).id] += stretch.length
    connecting = {key for key in covered if key in yard.tracks and yard.tracks[key].role == "connecting"}
    return place_of(yard, max(covered, key=lambda key: (key not in connecting, round(covered[key], 3))))


def points_to_begin(yard: Yard, body: Sequence[Stretch], place: Track | Road) -> bool | None:
    """Of the place; None where the body is not on it."""
    entries = place.tracks if isinstance(place, Road) else (Port(place.id, "begin"),)
    on_it = (part for part in body if part.length and place_of(yard, part.track) is place)
    return next((Port(part.track, towards(part)) in entries for part in on_it), None)
