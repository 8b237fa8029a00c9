"""Making one track of two, and turning one round."""

import re
from collections.abc import Iterable
from dataclasses import replace

from yardedit.model import (
    ENDS,
    TOLERANCE,
    Change,
    Draft,
    EditError,
    Move,
    Point,
    Port,
    Stretch,
    Track,
    Yard,
    mileage,
    opposite,
    origins,
)
from yardedit.model.edits import goals, replanning, road_upkeep
from yardedit.model.edits.lengths import seat_marker
from yardedit.model.edits.lookup import find, find_any
from yardedit.model.edits.recutting import Recut
from yardedit.model.edits.turns import rename_ports
from yardedit.model.labels import label_of
from yardedit.model.naming import briefly
from yardedit.model.switches import other_side
from yardedit.model.text import natural_key

_DRAWN_ID = re.compile("t[0-9]+")


def merge_tracks(yard: Yard, ids: Iterable[str]) -> Change:
    """Merge the given tracks wherever two of them meet at a plain joint; a joint among the ids merges its two.

    The named or longer track gives its id, name and direction. The stricter lock and speed limit hold for the whole.
    A road that ends at the joint takes in the whole, and one that is down to a single track becomes its name.
    Tracks that differ in gauge or in the ways that they may be run are refused, as routes would change. While the plan
    has moves, so are those that differ in lock or speed limit.
    """
    chosen = {find_any(yard, key).id for key in ids}
    joints = {key for key in chosen if key in yard.nodes}
    for key in chosen:
        if track := yard.tracks.get(key):
            joints |= {n for n in (track.begin, track.end) if all(port.track in chosen for port in yard.ports(n))}
    draft = Draft(yard)
    for node_id in sorted(joints, key=natural_key):
        if can_merge(draft, node_id):
            merge(draft, node_id)
    if not (change := draft.change()):
        raise EditError("only two tracks that meet at a plain joint can be merged")
    return change


def reverse_track(yard: Yard, track_id: str) -> Change:
    """Swap a track's begin and end. Nothing moves, and its road keeps its direction."""
    draft = Draft(yard)
    reverse(draft, find(yard, track_id, Track).id)
    return draft.change()


def can_merge(yard: Yard, node_id: str) -> bool:
    ports = yard.ports(node_id)
    return len(ports) == 2 and ports[0].track != ports[1].track and yard.kind(node_id) == "joint"


def _hindrance(yard: Yard, node_id: str) -> str:
    """Why one track could not stand for the two at a joint; nothing if it could."""
    arriving, leaving = yard.ports(node_id)
    one, other = yard.tracks[arriving.track], yard.tracks[leaving.track]
    if yard.nodes[node_id].barred:
        return f"{label_of(yard, yard.nodes[node_id]) or 'the joint'} between them is passed one way only"
    if (one.one_way is None) != (other.one_way is None):
        return f"only {briefly(yard, (one if one.one_way else other).id)} is one-way"
    if one.one_way and (one.one_way == arriving.end) == (other.one_way == leaving.end):
        return "they are one-way in opposite directions"
    if one.gauges != other.gauges:
        return "their gauges differ"
    difference = _lost_to_the_plan(yard, arriving, leaving)
    return difference and f"{difference}, so the shunting plan could change. Make them alike first"


def _lost_to_the_plan(yard: Yard, *ports: Port) -> str:
    moves = [step for step in yard.plan.steps if isinstance(step, Move)]
    one, other = (yard.tracks[port.track] for port in ports)
    if moves and one.locked != other.locked:
        return f"only {briefly(yard, (one if one.locked else other).id)} is locked"
    if moves and one.speed_limit != other.speed_limit:
        return "their speed limits differ"
    if any(move.clearance for move in moves):
        for track, port, beyond, far in ((one, ports[0], other, ports[1]), (other, ports[1], one, ports[0])):
            # A split leaves a clearance that takes up its whole piece, and the rest of it on the next.
            is_rest = abs(beyond.clearance(opposite(far.end)) - beyond.length) <= TOLERANCE
            if track.clearance(port.end) and not is_rest:
                return f"{briefly(yard, track.id)} has a clearance mark for the joint"
    return ""


def heal(draft: Draft, node_id: str) -> bool:
    """Merge the tracks at a joint if that loses nothing, and say whether it did."""
    if not can_merge(draft, node_id) or _hindrance(draft, node_id):
        return False
    one, other = (draft.tracks[port.track] for port in draft.ports(node_id))
    if _facts(one) != _facts(other):
        return False
    if any(a and b and a != b for a, b in ((one.name, other.name), (one.code, other.code))):
        return False
    if draft.road_of(one.id) != draft.road_of(other.id):
        return False
    merge(draft, node_id)
    return True


def _facts(track: Track) -> tuple[object, ...]:
    closed = track.locked, track.keep_clear
    return track.role, closed, track.speed_limit, track.usage, track.layer, bool(track.geo), bool(track.mileage)


def _seniority(track: Track) -> tuple[bool, bool, bool, float]:
    # An id that came from a file means something to its author; one that drawing gave does not.
    return track.role == "destination", bool(track.name), not _DRAWN_ID.fullmatch(track.id), round(track.length, 6)


def merge(draft: Draft, node_id: str, keep: str | None = None) -> None:
    """Take out a joint. The senior track lives on, or `keep`, which the other then only makes longer."""
    ports = sorted(draft.ports(node_id), key=lambda port: port.end == "begin")
    if keep is None and (hindrance := _hindrance(draft, node_id)):
        names = " and ".join(briefly(draft, port.track) for port in ports)
        raise EditError(f"{names} cannot be made one track: {hindrance}")
    kept = max(ports, key=lambda port: (port.track == keep, _seniority(draft.tracks[port.track])))
    lost = next(port for port in ports if port != kept)
    if lost.end == kept.end:
        reverse(draft, lost.track)
    senior, junior = draft.tracks[kept.track], draft.tracks[lost.track]
    first, second = (senior, junior) if kept.end == "end" else (junior, senior)
    whole = _joined(senior, first, second, _bend_at(draft, first, second))
    road = road_upkeep.road_over(draft, first.id, second.id)
    if keep is None:
        replanning.record(draft, [first.id, second.id])
        if road and len({port.track for port in road.tracks} & {first.id, second.id}) == 1:
            replanning.record_road(draft, road.id)
    recut = Recut(
        {
            first.id: (Stretch(whole.id, 0.0, first.length),),
            second.id: (Stretch(whole.id, first.length, whole.length),),
        }
    )
    recut.carry_vehicles(draft)
    _merge_markers(draft, first, second, whole)
    rename_ports(draft, junior.node(kept.end), {Port(junior.id, kept.end): kept})
    draft.remove(junior.id)
    draft.put(whole)
    draft.remove(node_id)
    goals.unite(draft, first.id, second.id, whole.id)
    if road:
        road_upkeep.after_merge(draft, road, (first.id, second.id), whole.id)
    if keep is None:
        replanning.carry(draft, recut)
    else:
        replanning.after_lengthening(draft, whole.id, senior.length, first.length if senior is second else 0.0)
    if road and len(road.tracks) > 1:
        road_upkeep.shrink_to_track(draft, road.id)


def _bend_at(yard: Yard, first: Track, second: Track) -> tuple[Point, ...]:
    back, on = yard.heading(Port(first.id, "end")), yard.heading(Port(second.id, "begin"))
    straight = abs(back.cross(on)) < 1e-9 and back.dot(on) < 0
    return () if straight else (yard.nodes[first.end].at,)


def _joined(senior: Track, first: Track, second: Track, bend: tuple[Point, ...]) -> Track:
    limits = [track.speed_limit for track in (first, second) if track.speed_limit is not None]
    return replace(
        senior,
        begin=first.begin,
        end=second.end,
        length=first.length + second.length,
        name=senior.name or first.name or second.name,
        code=senior.code or first.code or second.code,
        mileage=mileage.joined(first.mileage, first.length, second.mileage, second.length),
        origins=origins.joined(first.origins, first.length, second.origins),
        bends=first.bends + bend + second.bends,
        pinned=first.pinned or second.pinned,
        locked=first.locked or second.locked,
        keep_clear=first.keep_clear or second.keep_clear,
        speed_limit=min(limits, default=None),
        usage=senior.usage or first.usage or second.usage,
        begin_clearance=_reach(first.begin_clearance, first.length, second.begin_clearance),
        end_clearance=_reach(second.end_clearance, second.length, first.end_clearance),
        geo=first.geo + (second.geo[1:] if first.geo[-1:] == second.geo[:1] else second.geo),
    )


def _reach(clearance: float, length: float, beyond: float) -> float:
    """A clearance that takes up a whole piece goes on to the other's mark, unless its own lies further still."""
    return max(clearance, length + beyond) if clearance >= length else clearance


def _merge_markers(draft: Draft, first: Track, second: Track, whole: Track) -> None:
    earlier, later = draft.markers_on(first.id), draft.markers_on(second.id)
    up_to_joint = {
        (marker.kind, marker.name, marker.side): marker
        for marker in earlier
        if marker.length and marker.position + marker.length >= first.length - TOLERANCE
    }
    for marker in earlier:
        seat_marker(draft, whole, marker, 0.0)
    for marker in later:
        from_joint = marker.length and marker.position <= TOLERANCE
        if from_joint and (half := up_to_joint.pop((marker.kind, marker.name, marker.side), None)):
            draft.remove(marker.id)
            seat_marker(draft, whole, replace(half, length=half.length + marker.length), 0.0)
        else:
            seat_marker(draft, whole, marker, first.length)


def reverse(draft: Draft, track_id: str) -> None:
    """Swap a track's begin and end, leaving everything on it where and how it stands."""
    track = draft.tracks[track_id]
    replanning.record(draft, [track_id], reversing=True)
    for node_id in dict.fromkeys((track.begin, track.end)):
        rename_ports(draft, node_id, {Port(track_id, end): Port(track_id, opposite(end)) for end in ENDS})
    draft.alter(
        track,
        begin=track.end,
        end=track.begin,
        bends=track.bends[::-1],
        geo=track.geo[::-1],
        origins=origins.turned_round(track.origins, track.length),
        one_way=track.one_way and opposite(track.one_way),
        mileage=mileage.turned_round(track.mileage, track.length),
        begin_clearance=track.end_clearance,
        end_clearance=track.begin_clearance,
    )
    recut = Recut({track_id: (Stretch(track_id, track.length, 0.0),)})
    recut.carry_vehicles(draft)
    for marker in draft.markers_on(track_id):
        draft.alter(
            marker,
            position=max(0.0, track.length - marker.position - marker.length),
            direction=marker.direction and opposite(marker.direction),
            side=other_side(marker.side),
        )
    road_upkeep.after_reversal(draft, track_id)
    goals.turn_round(draft, track_id)
    replanning.carry(draft, recut)
