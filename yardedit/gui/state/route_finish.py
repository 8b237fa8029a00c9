"""Spots on a finish, which is a track or a road, in the metres and ends that a request counts by."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from yardedit.model import ENDS, TOLERANCE, Body, End, Yard, opposite
from yardedit.model.body import Path, length_of, towards
from yardedit.model.edits.whereabouts import place_named
from yardedit.routing import Route
from yardedit.shunting import usable_stretch
from yardedit.shunting.places import place_of

Request = dict[str, Any]


class Spot(NamedTuple):
    track: str
    position: float


def course_of(yard: Yard, request: Request) -> Body:
    """The finish from its begin to its end; nothing where it is gone."""
    if span := request.get("finish_span"):
        return tuple(span) if all(part.track in yard.tracks for part in span) else ()
    place = place_named(yard, request.get("finish", ""))
    return yard.course(place) if place else ()


def gaps_along(yard: Yard, course: Body, ignoring: str | None) -> list[tuple[float, float]]:
    """From where to where it is free before, between and behind its vehicles; a gap may have no length."""
    path, taken = Path(course), []
    for part, before in zip(course, path.reached, strict=False):
        sign = 1 if towards(part) == "end" else -1
        for covered, vehicle in yard.occupants(part.track):
            low, high = sorted((edge - part.start) * sign for edge in covered[1:])
            if vehicle.id != ignoring and high > 0 and low < part.length:
                taken.append((before + max(low, 0.0), before + min(high, part.length)))
    edges = [0.0, *(edge for pair in sorted(taken) for edge in pair), path.length]
    return list(zip(edges[::2], edges[1::2], strict=True))


def entry_of(route: Route, course: Body) -> End:
    """The end of its finish that the mover comes from."""
    track, behind = route.grounds[-1].entries[-1]
    along = next((towards(part) for part in course if part.track == track), "end")
    return behind if along == "end" else opposite(behind)


def stops_at(yard: Yard, request: Request, spot: Spot, length: float) -> Iterator[list[Request]]:
    """For each way in, the `entry` and `stop` that leave the mover on the spot and, if it fits, wholly on the finish.

    The first has its middle there. The second draws further, for a mover that joins a road just short of the spot.
    """
    course = course_of(yard, request)
    total, at = length_of(course), Path(course).distance_to(*spot) or 0.0
    low, high = min(gaps_along(yard, course, request.get("vehicle")), key=lambda gap: max(gap[0] - at, at - gap[1]))
    if request.get("clearance"):
        first, last = (usable_stretch(yard, part.track) for part in (course[0], course[-1]))
        near = first.start if towards(course[0]) == "end" else course[0].length - first.stop
        far = last.start if towards(course[-1]) == "begin" else course[-1].length - last.stop
        low, high = max(low, near), min(high, total - far)
    for entry in [request["entry"]] if request.get("entry") else ENDS:
        least, here, most = (low, at, high) if entry == "begin" else (total - high, total - at, total - low)
        stops = (min(max(float(round(here + ahead)), least + length), most) for ahead in (length / 2, length))
        # A request with less than this is an error, where a finish that is too short should be no route.
        shortest = 0.0 if request.get("overhang") else length
        yield [{"entry": entry, "stop": max(stop, shortest)} for stop in dict.fromkeys(stops)]


def has_room(yard: Yard, track_id: str, length: float, ignoring: str | None) -> bool:
    """Whether the track's road has a gap for the mover that reaches onto this track."""
    course = yard.course(place_of(yard, track_id).id)
    index = [part.track for part in course].index(track_id)
    begin, end = Path(course).reached[index : index + 2]
    gaps = gaps_along(yard, course, ignoring)
    return any(high - low >= length - TOLERANCE and low < end and high > begin for low, high in gaps)
