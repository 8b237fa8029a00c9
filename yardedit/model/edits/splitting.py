"""Cutting a track in two."""

import math
from dataclasses import replace

from yardedit.model import (
    TOLERANCE,
    Change,
    Draft,
    EditError,
    End,
    LonLat,
    Marker,
    Node,
    Point,
    Port,
    Track,
    Yard,
    mileage,
    origins,
    turn,
)
from yardedit.model.edits import replanning, road_upkeep
from yardedit.model.edits.lengths import seat_marker
from yardedit.model.edits.lookup import find, require_number
from yardedit.model.edits.recutting import Recut
from yardedit.model.edits.turns import rename_ports
from yardedit.model.geometry import cut
from yardedit.model.longitudes import nearest
from yardedit.model.naming import track_called


def split_track(yard: Yard, track_id: str, position: float) -> Change:
    """Put a joint into a track, `position` metres from its begin.

    Nothing moves. The longer piece keeps the id, and a named track becomes a road of that name. Of several
    speed limits that an imported file has along the track, each piece gets the lowest along itself.
    """
    track = find(yard, track_id, Track)
    require_number("the place to split at", position)
    if not TOLERANCE < position < track.length - TOLERANCE:
        raise EditError(f"{track_called(yard, track.id)} can be split only between its ends")
    draft = Draft(yard)
    split(draft, track_id, position / track.length)
    return draft.change()


def split(
    draft: Draft, track_id: str, fraction: float, at: Point | None = None, *, keep: End | None = None, joint: str = ""
) -> str:
    """Split at a fraction of the length and return the joint's id. `at` is that spot without rounding errors.

    The piece at the end `keep` keeps the id, by default the longer. `joint` is a free id for the joint.
    """
    whole = draft.tracks[track_id]
    replanning.record(draft, [track_id])
    line = draft.line(track_id)
    before, behind = cut(line, 0.0, fraction), cut(line, fraction, 1.0)
    joint, fresh = joint or draft.fresh_id("n", Node), draft.fresh_id("t", Track)
    near = min(whole.length, round(whole.length * fraction, 9))
    far = whole.length - near
    first_origins, second_origins = origins.cut(whole.origins, near)
    first = replace(
        whole,
        origins=first_origins,
        end=joint,
        length=near,
        bends=tuple(before[1:-1]),
        geo=_cut_course(whole.geo, 0.0, fraction),
        mileage=mileage.part_of(whole.mileage, 0.0, near),
        end_clearance=0.0,  # A mark stays its node's, though it may lie past the joint.
    )
    second = replace(
        whole,
        origins=second_origins,
        begin=joint,
        length=far,
        bends=tuple(behind[1:-1]),
        geo=_cut_course(whole.geo, fraction, 1.0),
        mileage=mileage.part_of(whole.mileage, near, far),
        begin_clearance=0.0,
    )
    if source := draft.properties.source:
        first, second = (
            replace(part, speed_limit=source.limit_of_part(whole.speed_limit, whole.origins, part.origins))
            for part in (first, second)
        )
    if keep == "begin" or (keep is None and near >= far):
        second = replace(second, id=fresh, name="")
        rename_ports(draft, whole.end, {Port(track_id, "end"): Port(fresh, "end")})
    else:
        first = replace(first, id=fresh, name="")
        rename_ports(draft, whole.begin, {Port(track_id, "begin"): Port(fresh, "begin")})
    draft.put(Node(joint, at or before[-1], frozenset({turn(Port(first.id, "end"), Port(second.id, "begin"))})))
    draft.put(first)
    draft.put(second)
    recut = Recut({track_id: draft.course(first.id) + draft.course(second.id)})
    recut.carry_vehicles(draft)
    _share_markers(draft, whole, first, second)
    road_upkeep.after_split(draft, whole, first, second)
    replanning.carry(draft, recut)
    return joint


def _share_markers(draft: Draft, whole: Track, first: Track, second: Track) -> None:
    for marker in draft.markers_on(whole.id):
        before = first.length - marker.position
        if marker.length <= before + TOLERANCE:
            seat_marker(draft, first, marker, 0.0)
        elif before <= TOLERANCE:
            seat_marker(draft, second, marker, -first.length)
        else:
            seat_marker(draft, first, replace(marker, length=before), 0.0)
            rest = replace(marker, id=draft.fresh_id("m", Marker), position=0.0, length=marker.length - before)
            seat_marker(draft, second, rest, 0.0)


def _cut_course(course: tuple[LonLat, ...], start: float, stop: float) -> tuple[LonLat, ...]:
    if not course:
        return ()
    # Over one track the earth is flat enough, once degrees of longitude are narrowed to match those of latitude.
    narrowing = math.cos(math.radians(course[0].lat))
    line = [Point(nearest(place.lon, course[0].lon) * narrowing, place.lat) for place in course]
    places = dict(zip(line, course, strict=True))
    flat = cut(line, start, stop)
    if stop == 1.0:
        flat[-1] = line[-1]
    return tuple(places.get(point) or LonLat(nearest(point.x / narrowing), point.y) for point in flat)
