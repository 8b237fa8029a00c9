"""Rearranging the drawing. Pinned lengths never change; the others follow, and what stands on them slides to fit."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Literal

from yardedit.layout.contacts import TOUCH, minus
from yardedit.layout.joining import fuse, node_on, share_a_leg
from yardedit.layout.snapping import on_grid, pick
from yardedit.model import Backdrop, Box, Change, Draft, EditError, End, Node, Note, Point, Port, Road, Track, Yard
from yardedit.model.edits import alter
from yardedit.model.edits.lengths import follow_drawing
from yardedit.model.edits.lookup import find, find_any, require_number, require_positive
from yardedit.model.edits.merging import heal
from yardedit.model.geometry import drawn_length, nearest
from yardedit.model.lens import PLAIN, Lens
from yardedit.model.naming import called, track_called
from yardedit.model.switches import other_side
from yardedit.model.text import natural_key

_Placed = Node | Note | Backdrop


def move(yard: Yard, ids: Iterable[str], delta: Point) -> Change:
    """Move nodes, tracks and roads (with their nodes), notes and backdrops. Attached tracks stretch; nothing joins."""
    draft = Draft(yard)
    _transform(draft, _placed(yard, ids), lambda point: point.plus(delta))
    return draft.change()


def mirror(yard: Yard, ids: Iterable[str], axis: Literal["horizontal", "vertical"] = "horizontal") -> Change:
    """Swap left and right ("horizontal") or top and bottom ("vertical") within the box round the items."""
    items = [item for item in _placed(yard, ids) if not isinstance(item, Backdrop)]
    lens = yard.properties.lens
    x, y = _box(yard, items, lens).centre

    def mirrored(point: Point) -> Point:
        seen = lens.seen(point)
        return lens.drawn(Point(2 * x - seen.x, seen.y) if axis == "horizontal" else Point(seen.x, 2 * y - seen.y))

    draft = Draft(yard)
    _transform(draft, items, mirrored)
    for track in _carried(yard, items):
        for marker in yard.markers_on(track.id):
            draft.alter(draft.markers[marker.id], side=other_side(marker.side))
    for key in {node for track in _attached(yard, items) for node in (track.begin, track.end)}:
        if (side := yard.nodes[key].side) and _legs_in_order(yard, key) != _legs_in_order(draft, key):
            draft.alter(draft.nodes[key], side=other_side(side))
    return draft.change()


def _legs_in_order(yard: Yard, node_id: str) -> tuple[Port, ...]:
    """Clockwise round the node as drawn, from its first."""
    ports = yard.ports(node_id)
    first = yard.heading(ports[0])
    angles = {port: math.atan2(first.cross(yard.heading(port)), first.dot(yard.heading(port))) for port in ports[1:]}
    return tuple(sorted(angles, key=lambda port: angles[port] % math.tau))


def rotate(yard: Yard, ids: Iterable[str], degrees: float = 90.0, centre: Point | None = None) -> Change:
    """Turn the items clockwise about `centre`, or about the grid point nearest their middle."""
    require_number("the angle", degrees)
    items = [item for item in _placed(yard, ids) if not isinstance(item, Backdrop)]
    pivot = centre or on_grid(_box(yard, items).centre)
    # Rounded, so that quarter turns stay exactly on the grid.
    cosine, sine = (round(part(math.radians(degrees)), 15) for part in (math.cos, math.sin))
    draft = Draft(yard)
    _transform(draft, items, lambda p: pivot.plus(minus(p, pivot), cosine).plus(minus(p, pivot).right(), sine))
    return draft.change()


def _placed(yard: Yard, ids: Iterable[str]) -> list[_Placed]:
    keys: set[str] = set()
    for item in (find_any(yard, key) for key in ids):
        if isinstance(item, Track | Road):
            tracks = [yard.tracks[part.track] for part in yard.course(item.id)]
            keys.update(node for track in tracks for node in (track.begin, track.end))
        else:
            keys.add(item.id)
    return [found for key in sorted(keys, key=natural_key) if isinstance(found := yard.get(key), _Placed)]


def _attached(yard: Yard, items: Sequence[_Placed]) -> list[Track]:
    return [yard.tracks[key] for key in dict.fromkeys(port.track for item in items for port in yard.ports(item.id))]


def _carried(yard: Yard, items: Sequence[_Placed]) -> list[Track]:
    keys = {item.id for item in items}
    return [track for track in _attached(yard, items) if track.begin in keys and track.end in keys]


def _box(yard: Yard, items: Sequence[_Placed], lens: Lens = PLAIN) -> Box:
    if not items:
        raise EditError("select some tracks first")
    bends = [bend for track in _carried(yard, items) for bend in track.bends]
    return Box.around(lens.line([*(item.at for item in items), *bends]))


def _transform(draft: Draft, items: Sequence[_Placed], to: Callable[[Point], Point]) -> None:
    keys = {item.id for item in items}
    drawn_before = {track.id: drawn_length(draft.line(track.id)) for track in _attached(draft, items)}
    for item in items:
        require_number("a coordinate", sum(at := to(item.at)))
        draft.alter(item, at=at)
    for track_id, before in drawn_before.items():
        track = draft.tracks[track_id]
        if track.begin in keys and track.end in keys:
            draft.alter(track, bends=tuple(map(to, track.bends)))
        else:
            _redrawn(draft, track_id, before, "end" if track.begin in keys else "begin")


def _redrawn(draft: Draft, track_id: str, drawn_before: float, fixed: End = "begin") -> None:
    if drawn_length(draft.line(track_id)) <= TOUCH < drawn_before:
        raise EditError(f"{track_called(draft, track_id)} would shrink to nothing: delete it instead")
    follow_drawing(draft, track_id, fixed)


def move_bend(yard: Yard, track_id: str, index: int, to: Point) -> Change:
    """Put the track's `bends[index]` at another point."""
    bends = _bends_with(yard, track_id, index)
    return _with_bends(yard, track_id, (*bends[:index], to, *bends[index + 1 :]))


def add_bend(yard: Yard, track_id: str, at: Point, to: Point | None = None) -> Change:
    """Put a bend into the part of the track nearest to `at`. It lies there, or at `to` if it has been dragged."""
    bends = find(yard, track_id, Track).bends
    index = nearest(yard.line(track_id), at).segment
    return _with_bends(yard, track_id, (*bends[:index], to or at, *bends[index:]))


def remove_bend(yard: Yard, track_id: str, index: int) -> Change:
    bends = _bends_with(yard, track_id, index)
    return _with_bends(yard, track_id, bends[:index] + bends[index + 1 :])


def _bends_with(yard: Yard, track_id: str, index: int) -> tuple[Point, ...]:
    track = find(yard, track_id, Track)
    if not 0 <= index < len(track.bends):
        raise EditError(f"{track_called(yard, track.id)} has no such bend")
    return track.bends


def _with_bends(yard: Yard, track_id: str, bends: tuple[Point, ...]) -> Change:
    draft = Draft(yard)
    draft.alter(yard.tracks[track_id], bends=bends)
    _redrawn(draft, track_id, drawn_length(yard.line(track_id)))
    return draft.change()


def join_nodes(yard: Yard, moved: str, target: str | Point) -> Change:
    """Drop a node on another node, given by its id, or on whatever track lies at a point.

    Both keep their turns. Two free ends make one track, or a joint if either length is pinned; an end on a track,
    a switch; a joint on a track, a diamond.
    """
    node = find(yard, moved, Node)
    draft = Draft(yard)
    if isinstance(target, str):
        onto: str | None = find(yard, target, Node).id
    else:
        # Its own tracks come last, as they lie wherever it was dragged from; only a loop can end on itself.
        own = {port.track for port in yard.ports(moved)}
        elsewhere = pick(yard, target, 2 * TOUCH, ignoring=own) is not None
        onto = node_on(draft, target, ignoring={moved} | (own if elsewhere else set()))
    if onto is None or onto == moved:
        raise EditError(f"there is nothing there to join {called(yard, node.id)} to")
    at = draft.nodes[onto].at
    _transform(draft, [draft.nodes[moved]], lambda point: at if point == node.at else point.plus(minus(at, node.at)))
    if share_a_leg(draft, moved, onto):
        raise EditError("two tracks would lie along one another")
    fuse(draft, moved, onto)
    if not any(draft.tracks[port.track].pinned for port in draft.ports(onto)):
        heal(draft, onto)
    return draft.change()


def unpin(yard: Yard, ids: Iterable[str]) -> Change:
    """Let the lengths of these tracks follow the drawing again."""
    return alter(yard, ids, pinned=False)


def set_scale(yard: Yard, scale: float) -> Change:
    """Set the metres to a drawing unit, and with it the length of every track that is not pinned."""
    require_positive("the drawing scale", scale)
    draft = Draft(yard)
    draft.alter(yard.properties, scale=scale)
    for track_id in sorted(yard.tracks, key=natural_key):
        follow_drawing(draft, track_id)
    return draft.change()


def calibrate_backdrop(yard: Yard, backdrop_id: str, one: Point, other: Point, distance: float) -> Change:
    """Resize a picture so that two points on it are `distance` metres apart. The first stays where it is."""
    backdrop = find(yard, backdrop_id, Backdrop)
    require_positive("the distance", distance)
    if one == other:
        raise EditError("click two different points of the picture")
    factor = distance / yard.properties.scale / math.dist(one, other)
    draft = Draft(yard)
    corner = one.plus(minus(backdrop.at, one), factor)
    draft.alter(backdrop, at=corner, units_per_pixel=backdrop.units_per_pixel * factor)
    return draft.change()
