"""Tracks that cross without a node, and the steps between such a flyover and a diamond."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from yardedit.layout.contacts import TOUCH, Contact, Segment, contact, same_point, tracks_around
from yardedit.layout.joining import fuse
from yardedit.layout.snapping import pick, tracks_within
from yardedit.model import Box, Draft, EditError, Node, Point, Track, Turn, Yard
from yardedit.model.edits.merging import heal
from yardedit.model.edits.rewiring import set_turns
from yardedit.model.edits.splitting import split
from yardedit.model.edits.turns import with_turns
from yardedit.model.geometry import drawn_length, nearest
from yardedit.model.lens import PLAIN, Lens
from yardedit.model.text import natural_key


def flyovers(yard: Yard, track_id: str) -> list[Point]:
    """The points where this track passes over another, or itself, without a node: by layer, and then by id."""
    found: list[Point] = []
    for point in sorted(_crossings(yard, track_id, below=True)):
        if not any(same_point(point, known) for known in found):
            found.append(point)
    return found


def _height(track: Track) -> tuple[object, ...]:
    return track.layer, natural_key(track.id)


def _crossings(yard: Yard, track_id: str, *, below: bool = False) -> Iterator[Point]:
    """Where the track crosses any track without a node, or only those that are `below` it."""
    track, line = yard.tracks[track_id], yard.line(track_id)
    box, height = Box.around(line, TOUCH), _height(track)
    mine = _segments_in(line, box)
    for other_id in yard.tracks_near(box):
        other = yard.tracks[other_id]
        if below and _height(other) > height:
            continue
        for other_index, other_segment, left, top, right, bottom in _segments_in(yard.line(other_id), box):
            for index, segment, x0, y0, x1, y1 in mine:
                if x0 > right or x1 < left or y0 > bottom or y1 < top or (track is other and other_index <= index + 1):
                    continue
                if (met := contact(segment, other_segment)) and _passes(
                    yard, met, (track, index), (other, other_index)
                ):
                    yield met.start


def _passes(yard: Yard, met: Contact, *segments: tuple[Track, int]) -> bool:
    """Both lines must go on past the point, each on its own, though either may have a joint there."""
    if met.length:
        return False
    nodes = [key for track, index in segments for key in _nodes_at(yard, track, index, met.start)]
    return len(set(nodes)) == len(nodes) and all(yard.kind(key) == "joint" for key in nodes)


def flyover_near(yard: Yard, point: Point, radius: float, lens: Lens = PLAIN) -> Point | None:
    """The nearest spot within the radius where tracks cross without a node, as seen through the lens."""
    box, near = Box.around([lens.seen(point)], radius), []
    for key in tracks_within(yard, point, radius, lens):
        line = yard.line(key)
        for index, _, left, top, right, bottom in _segments_in(lens.line(line), box):
            near.append((top, bottom, left, right, key, index, (line[index], line[index + 1])))
    near.sort()
    spots = []
    for at, (_, bottom, left, right, key, index, segment) in enumerate(near):
        for top, _, x0, x1, other, other_index, other_segment in near[at + 1 :]:
            if top > bottom:
                break
            if x0 > right or x1 < left or (key == other and abs(index - other_index) <= 1):
                continue
            met = contact(segment, other_segment)
            if met and _passes(yard, met, (yard.tracks[key], index), (yard.tracks[other], other_index)):
                spots.append((lens.distance(met.start, point), met.start))
    return min(spots)[1] if spots and min(spots)[0] <= radius else None


def _segments_in(line: Sequence[Point], box: Box) -> list[tuple[int, Segment, float, float, float, float]]:
    """Each segment that reaches into the box, with its index and its own bounds."""
    left, top, right, bottom = box
    found = []
    for index, segment in enumerate(pairwise(line)):
        (x0, y0), (x1, y1) = segment
        if x0 > x1:
            x0, x1 = x1, x0
        if y0 > y1:
            y0, y1 = y1, y0
        if x0 <= right and x1 >= left and y0 <= bottom and y1 >= top:
            found.append((index, segment, x0 - TOUCH, y0 - TOUCH, x1 + TOUCH, y1 + TOUCH))
    return found


def _nodes_at(yard: Yard, track: Track, segment: int, point: Point) -> list[str]:
    """The track's node, if it is at the point and this segment leads to it."""
    line = yard.line(track.id)
    ways = ((track.begin, line[: segment + 1]), (track.end, line[segment + 1 :]))
    return [node_id for node_id, between in ways if all(same_point(point, corner) for corner in between)]


def make_flyover(draft: Draft, node_id: str, lines: list[Turn]) -> None:
    """Part the two lines that cross at a node. The shorter goes on top."""
    upper, lower = sorted(lines, key=lambda pair: sum(drawn_length(draft.line(port.track)) for port in pair))
    set_turns(draft, node_id, frozenset(lines))
    node = draft.nodes[node_id]
    top = with_turns(node, frozenset({upper}))
    lifted = draft.put(Node(draft.fresh_id("n", Node), node.at, top.turns, barred=top.barred))
    draft.put(with_turns(node, frozenset({lower})))
    for port in upper:
        draft.alter(draft.tracks[port.track], **{port.end: lifted.id})
    for port in (*upper, *lower):
        draft.alter(draft.tracks[port.track], **{f"{port.end}_clearance": 0.0})
    over, under = ([draft.tracks[port.track] for port in pair] for pair in (upper, lower))
    if not any(track in under for track in over):  # A loop cannot be on a layer above itself.
        layer = max(*(track.layer for track in over), *(track.layer + 1 for track in under))
        for track in over:
            draft.alter(track, layer=layer)
    heal(draft, lifted.id)
    heal(draft, node_id)


def make_diamond(draft: Draft, point: Point, radius: float) -> None:
    """Bring the two lines of the flyover nearest to a point down to one level."""
    spots = [spot for key in tracks_around(draft, [point], radius) for spot in _crossings(draft, key)]
    spot = min(sorted(spots), key=lambda spot: math.dist(spot, point), default=None)
    if spot is None or math.dist(spot, point) > radius:
        raise EditError("there is no crossing there")
    first = _joint_at(draft, spot, None)
    fuse(draft, _joint_at(draft, spot, first), first)
    for port in draft.ports(first):
        if not any(_crossings(draft, port.track)):
            draft.alter(draft.tracks[port.track], layer=0)


def _joint_at(draft: Draft, spot: Point, other: str | None) -> str:
    """A joint at the spot in a line that does not have the `other` joint there."""
    hit = pick(draft, spot, TOUCH, ignoring={other} if other else ())
    if hit and hit.node:
        return hit.node
    for track_id in tracks_around(draft, [spot], TOUCH):
        line = draft.line(track_id)
        run, total = 0.0, drawn_length(line)
        for segment in pairwise(line):
            foot = nearest(segment, spot)
            along = run + math.dist(segment[0], foot.at)
            if foot.distance <= TOUCH and TOUCH < along < total - TOUCH:
                return split(draft, track_id, along / total, spot)
            run += math.dist(*segment)
    raise EditError("these tracks meet too near an end to make a diamond")
