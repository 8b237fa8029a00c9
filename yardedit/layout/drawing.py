"""Laying track: switches, diamonds and joints follow from the line that was drawn."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import NamedTuple

from yardedit.layout.contacts import TOUCH, contact, contacts_along, same_point, straightened
from yardedit.layout.joining import node_on
from yardedit.model import Change, Draft, EditError, Node, Point, Port, Role, Track, Yard, opposite
from yardedit.model.edits.lookup import require_number, require_positive
from yardedit.model.edits.merging import can_merge, heal, merge
from yardedit.model.edits.turns import add_turn, connect
from yardedit.model.geometry import drawn_length
from yardedit.model.naming import track_called


class _Stop(NamedTuple):
    """A point of the new line that needs a node."""

    run: float
    """Drawing units from the line's start."""
    at: Point


def lay_track(
    yard: Yard, points: Sequence[Point], *, length: float | None = None, role: Role = "destination"
) -> Change:
    """Lay track along a polyline of snapped points.

    Where it starts or ends on a track there is a switch, whose trunk follows from the angle; where it crosses one,
    a diamond. It extends a track whose free end it meets, unless a train would have to double back there: then both
    end at that node, ready for a trunk. A track whose length is pinned keeps it, and gets a joint to the new one.
    Its metres follow the drawing, unless `length` pins them for the whole line.

    >>> yard = Yard()
    >>> yard.apply(lay_track(yard, [Point(0, 0), Point(400, 0)]))
    >>> yard.apply(lay_track(yard, [Point(100, 0), Point(120, 20), Point(300, 20)]))
    >>> len(yard.tracks), yard.kind("n3")
    (3, 'switch')
    """
    draft = Draft(yard)
    lay(draft, points, length=length, role=role)
    return draft.change()


def lay(draft: Draft, points: Sequence[Point], *, length: float | None = None, role: Role = "destination") -> None:
    """`lay_track` as a step of a larger edit."""
    for point in points:
        require_number("a coordinate", point[0] + point[1])
    line = straightened([Point(float(x), float(y)) for x, y in points])
    if length is not None:
        require_positive("a track's length", length)
    stops = _stops(draft, line)
    if len(stops) < 2:
        raise EditError("a track needs two different points")
    nodes = _nodes(draft, stops)
    free_ends = [draft.nodes[key] for key in dict.fromkeys((nodes[0], nodes[-1])) if len(draft.ports(key)) == 1]
    pinned = {port.track for node in free_ends for port in draft.ports(node.id) if draft.tracks[port.track].pinned}
    pieces = _pieces(draft, line, stops, nodes, role, length)
    _wire(draft, pieces)
    for node in free_ends:
        _extend(draft, node, pieces, pinned)


def _stops(yard: Yard, line: list[Point]) -> list[_Stop]:
    if len(line) < 2:
        return []
    segments, runs = list(pairwise(line)), _runs(line)
    found = [_Stop(0.0, line[0]), _Stop(runs[-1], line[-1])]
    for segment, run in zip(segments, runs, strict=False):
        for track_id, met in contacts_along(yard, segment):
            if met.length:
                raise EditError(f"the new track would lie along {track_called(yard, track_id)}")
            found.append(_Stop(run + math.dist(segment[0], met.start), met.start))
    for one, other in combinations(range(len(segments)), 2):
        if own := contact(segments[one], segments[other]):
            if own.length:
                raise EditError("the new track would run back along itself")
            if other > one + 1:
                found += [_Stop(runs[index] + math.dist(line[index], own.start), own.start) for index in (one, other)]
    stops: list[_Stop] = []
    for stop in sorted(found):
        if not stops or stop.run - stops[-1].run > 5 * TOUCH:
            stops.append(stop)
    return stops


def _runs(line: list[Point]) -> list[float]:
    runs = [0.0]
    for a, b in pairwise(line):
        runs.append(runs[-1] + math.dist(a, b))
    return runs


def _nodes(draft: Draft, stops: list[_Stop]) -> list[str]:
    nodes: list[str] = []
    for stop in stops:
        again = next((key for key in nodes if same_point(draft.nodes[key].at, stop.at)), None)
        found = again or node_on(draft, stop.at)
        nodes.append(found or draft.put(Node(draft.fresh_id("n", Node), stop.at, buffer_stop=True)).id)
    return nodes


def _pieces(
    draft: Draft, line: list[Point], stops: list[_Stop], nodes: list[str], role: Role, length: float | None
) -> list[str]:
    corners = list(zip(_runs(line), line, strict=True))[1:-1]
    courses = [
        (begin, end, tuple(at for run, at in corners if start.run + 2 * TOUCH < run < stop.run - 2 * TOUCH))
        for (start, begin), (stop, end) in pairwise(zip(stops, nodes, strict=True))
    ]
    drawn = [drawn_length((draft.nodes[begin].at, *bends, draft.nodes[end].at)) for begin, end, bends in courses]
    if not all(drawn):
        raise EditError("the new track would run back along itself")
    pieces = []
    for (begin, end, bends), units in zip(courses, drawn, strict=True):
        metres = units * draft.properties.scale if length is None else length * (units / sum(drawn))
        track = Track(draft.fresh_id("t", Track), begin, end, metres, role, bends=bends, pinned=length is not None)
        pieces.append(draft.put(track).id)
    return pieces


def _wire(draft: Draft, pieces: list[str]) -> None:
    passing: dict[str, list[Port]] = defaultdict(list)
    for before, behind in pairwise(pieces):
        through = Port(before, "end"), Port(behind, "begin")
        add_turn(draft, *through)
        passing[draft.tracks[before].end] += through
    # A free end that the line runs over becomes a branch of it.
    for node_id, ports in passing.items():
        others = [port for port in draft.ports(node_id) if port.track not in pieces]
        if len(others) == 1:
            connect(draft, others[0], ports)
    first, last = Port(pieces[0], "begin"), Port(pieces[-1], "end")
    for port, later in ((first, last), (last, None)):
        connect(draft, port, [other for other in draft.ports(draft.node_at(port).id) if other not in (port, later)])


def _extend(draft: Draft, old_end: Node, pieces: list[str], pinned: set[str]) -> None:
    """Make one track of the new piece and the track whose free end it met, where that loses nothing."""
    if not can_merge(draft, old_end.id):
        return
    old, new = sorted(draft.ports(old_end.id), key=lambda port: port.track in pieces)
    track, piece = draft.tracks[old.track], draft.tracks[new.track]
    if piece.id not in pieces:
        if pinned.isdisjoint((track.id, piece.id)):
            heal(draft, old_end.id)
    elif track.role == piece.role and not track.geo and track.id not in pinned:
        far = draft.nodes[piece.node(opposite(new.end))]
        merge(draft, old_end.id, keep=track.id)
        if len(draft.ports(far.id)) == 1:
            # It is still the same end, with its id, its name and its buffer stop or none.
            draft.put(replace(old_end, at=far.at))
            draft.alter(draft.tracks[track.id], **{old.end: old_end.id})
            draft.remove(far.id)
