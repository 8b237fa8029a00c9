"""Checks of where the drawing misleads."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from yardedit.layout.arranging import join_nodes
from yardedit.layout.checks.problem import Fix, Problem, around, is_mapped
from yardedit.layout.contacts import TOUCH, Contact, Segment, contact, tracks_around
from yardedit.layout.snapping import Hit, pick
from yardedit.model import GRID, EditError, Node, Yard
from yardedit.model.edits import delete
from yardedit.model.naming import as_subject, briefly, called
from yardedit.model.text import natural_key

_LOOKS_JOINED = 0.4 * GRID
_MAPPED_GAP = 1.0
"""Metres. Real tracks lie close beside one another, but not this close."""
_NOTICEABLE_OVERLAP = GRID / 2


def near_misses(yard: Yard) -> Iterator[Problem]:
    """Free ends that look joined to something, or stop one grid step short of it."""
    reported: set[str | None] = set()
    for node_id in sorted((key for key in yard.nodes if _is_free_end(yard, key)), key=natural_key):
        node = yard.nodes[node_id]
        if node_id in reported or (hit := _almost_met(yard, node)) is None:
            continue
        reported.add(hit.node)
        own, other = yard.tracks[yard.ports(node_id)[0].track], yard.tracks[hit.track]
        gap = math.dist(node.at, hit.at)
        where = f"{'on' if gap <= TOUCH else 'just short of'} {called(yard, other.id)}"
        text = f"{as_subject(yard, own.id)} ends {where}, but does not join it"
        fix = _joining(yard, node, hit)
        sure = fix is not None and gap <= _LOOKS_JOINED and not is_mapped(yard, node_id)
        items = node_id, hit.node or hit.track
        yield Problem("fault" if sure else "doubt", "near-miss", text, items, around([node.at, hit.at]), fix)


def _is_free_end(yard: Yard, node_id: str) -> bool:
    return len(yard.ports(node_id)) == 1 and yard.nodes[node_id].table_length is None


def _joining(yard: Yard, node: Node, hit: Hit) -> Fix | None:
    if _runs_alongside(yard, node, hit):
        return None
    fix = Fix("Join them", partial(join_nodes, moved=node.id, target=hit.node or hit.at))
    try:
        fix.edit(yard)
    except EditError:
        return None
    return fix


def _almost_met(yard: Yard, node: Node) -> Hit | None:
    (port,) = yard.ports(node.id)
    track = yard.tracks[port.track]
    # A short stub is near the line that it comes from, and that is no fault.
    far = track.end if port.end == "begin" else track.begin
    attached = {node.id, far, *(neighbour.track for neighbour in yard.ports(far))}
    if is_mapped(yard, node.id):
        return None if node.buffer_stop else pick(yard, node.at, _MAPPED_GAP / yard.properties.scale, ignoring=attached)
    if hit := pick(yard, node.at, _LOOKS_JOINED, ignoring=attached):
        return hit
    back = yard.heading(port)
    ahead = node.at, node.at.plus(back, -GRID / max(abs(back.x), abs(back.y)))
    met = [
        found.start
        for key in tracks_around(yard, ahead, TOUCH)
        if key not in attached
        for segment in pairwise(yard.line(key))
        if (found := contact(ahead, segment))
    ]
    return pick(yard, min(met, key=lambda at: math.dist(at, node.at)), 2 * TOUCH, ignoring=attached) if met else None


def _runs_alongside(yard: Yard, node: Node, hit: Hit) -> bool:
    """Whether the end's track runs along the other one, so that joining there would not mend it."""
    back = yard.heading(yard.ports(node.id)[0])
    if hit.node is not None:
        return any(back.dot(yard.heading(port)) > 0.999 for port in yard.ports(hit.node))
    return abs(back.cross(yard.locate(hit.track, hit.position)[1])) < 0.04


def overlaps(yard: Yard) -> Iterator[Problem]:
    """Tracks on one level that lie along one another."""
    shared: dict[tuple[str, str], list[Contact]] = {}
    for one, other, found in _shared_stretches(yard):
        if yard.tracks[one].layer == yard.tracks[other].layer:
            shared.setdefault((min(one, other, key=natural_key), max(one, other, key=natural_key)), []).append(found)
    for pair, stretches in shared.items():
        if sum(found.length for found in stretches) >= _NOTICEABLE_OVERLAP:
            first, second = (yard.tracks[key] for key in pair)
            text = f"{as_subject(yard, second.id)} lies along {'itself' if first is second else called(yard, first.id)}"
            box = around(point for found in stretches for point in found)
            yield Problem("fault", "overlap", text, tuple(dict.fromkeys(pair)), box, _deleting_a_double(yard, *pair))


def _shared_stretches(yard: Yard) -> Iterator[tuple[str, str, Contact]]:
    """Segments are filed by the endless line that they lie on, and then each line is swept."""
    lines: dict[tuple[int, int], list[tuple[float, float, str, Segment]]] = defaultdict(list)
    for track_id in yard.tracks:
        for a, b in pairwise(yard.line(track_id)):
            # The odd numbers keep the usual directions and offsets away from the edges of their files.
            angle = (math.atan2(b.y - a.y, b.x - a.x) + 0.1234) % math.pi - 0.1234
            x, y = math.cos(angle), math.sin(angle)
            start, stop = sorted((a.x * x + a.y * y, b.x * x + b.y * y))
            lines[round(angle * 1000), round(a.y * x - a.x * y + 0.0789)].append((start, stop, track_id, (a, b)))
    for segments in lines.values():
        reaching: list[tuple[float, str, Segment]] = []
        for start, stop, track_id, segment in sorted(segments):
            reaching = [entry for entry in reaching if entry[0] > start + TOUCH]
            for _, other_id, other in reaching:
                if (found := contact(segment, other)) and found.length:
                    yield track_id, other_id, found
            reaching.append((stop, track_id, segment))


def _deleting_a_double(yard: Yard, first: str, second: str) -> Fix | None:
    """Only a bare copy can go unasked: the same line, with no name, nothing on it and no connection of its own."""
    track, line = yard.tracks[second], yard.line(second)
    if first == second or yard.line(first) not in (line, line[::-1]):
        return None
    if track.name or yard.riders(second):
        return None
    if yard.nodes[track.begin].turns or yard.nodes[track.end].turns:
        return None
    return Fix(f"Delete {briefly(yard, track.id)}", partial(delete, ids=[second]))
