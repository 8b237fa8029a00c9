"""Tracks that cross without a node, and the steps between such a flyover and a diamond."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from yardedit.layout.contacts import TOUCH, Contact, contact, same_point, tracks_around
from yardedit.layout.joining import fuse
from yardedit.layout.snapping import pick
from yardedit.model import Box, Draft, EditError, Node, Point, Track, Turn, Yard
from yardedit.model.edits.merging import heal
from yardedit.model.edits.splitting import split
from yardedit.model.geometry import drawn_length, nearest
from yardedit.model.text import natural_key


def flyovers(yard: Yard, track_id: str) -> list[Point]:
    """The points where this track passes over another, or itself, without a node: by layer, and then by id."""
    track = yard.tracks[track_id]
    found: list[Point] = []
    for other, point in _crossings(yard, track_id):
        if _height(other) <= _height(track) and not any(same_point(point, known) for known in found):
            found.append(point)
    return sorted(found)


def _height(track: Track) -> tuple[object, ...]:
    return track.layer, natural_key(track.id)


def meetings(yard: Yard, track_id: str, other_id: str) -> Iterator[Contact]:
    """Wherever two tracks touch in the drawing, at their nodes too. A track does not meet itself at its bends."""
    line, other = yard.line(track_id), yard.line(other_id)
    others = list(enumerate(pairwise(other)))
    if len(others) > 2:
        left, top, right, bottom = Box.around(line, TOUCH)
        others = [
            (index, (a, b))
            for index, (a, b) in others
            if (a.x >= left or b.x >= left)
            and (a.x <= right or b.x <= right)
            and (a.y >= top or b.y >= top)
            and (a.y <= bottom or b.y <= bottom)
        ]
    for own_index, segment in enumerate(pairwise(line)):
        for index, other_segment in others:
            if (track_id != other_id or index > own_index + 1) and (found := contact(segment, other_segment)):
                yield found


def _crossings(yard: Yard, track_id: str) -> Iterator[tuple[Track, Point]]:
    track = yard.tracks[track_id]
    for other_id in yard.tracks_near(Box.around(yard.line(track_id), TOUCH)):
        other = yard.tracks[other_id]
        for met in meetings(yard, track_id, other_id):
            if not met.length and _run_through(yard, track, other, met.start):
                yield other, met.start


def _run_through(yard: Yard, one: Track, other: Track, point: Point) -> bool:
    """Whether both lines go on past the point, each on its own. Either may have a joint there."""
    for mine, theirs in ((one, other), (other, one)):
        for node in (yard.nodes[mine.begin], yard.nodes[mine.end]):
            if same_point(node.at, point) and (node.id in (theirs.begin, theirs.end) or yard.kind(node.id) != "joint"):
                return False
    return True


def make_flyover(draft: Draft, node_id: str, lines: list[Turn]) -> None:
    """Part the two lines that cross at a node. The shorter goes on top."""
    upper, lower = sorted(lines, key=lambda pair: sum(drawn_length(draft.line(port.track)) for port in pair))
    node = draft.nodes[node_id]
    lifted = draft.put(Node(draft.fresh_id("n", Node), node.at, frozenset({upper})))
    draft.put(replace(node, turns=frozenset({lower})))
    for port in upper:
        draft.alter(draft.tracks[port.track], **{port.end: lifted.id})
    for port in (*upper, *lower):
        draft.alter(draft.tracks[port.track], **{f"{port.end}_clearance": 0.0})
    above = 1 + max(draft.tracks[port.track].layer for port in lower)
    layer = max(above, *(draft.tracks[port.track].layer for port in upper))
    for port in upper:
        draft.alter(draft.tracks[port.track], layer=layer)
    heal(draft, lifted.id)
    heal(draft, node_id)


def make_diamond(draft: Draft, point: Point, radius: float) -> None:
    """Bring the two lines of the flyover nearest to a point down to one level."""
    spots = [spot for key in tracks_around(draft, [point], radius) for _, spot in _crossings(draft, key)]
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
