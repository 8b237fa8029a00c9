"""Steps that join tracks where the drawing brings them together."""

import math
from collections.abc import Collection
from dataclasses import replace

from yardedit.layout.contacts import TOUCH
from yardedit.layout.snapping import pick
from yardedit.model import Draft, Node, Point, Yard, opposite
from yardedit.model.edits.clearances import keeping_marks
from yardedit.model.edits.lengths import follow_drawing
from yardedit.model.edits.splitting import split
from yardedit.model.edits.turns import connect, dead_ends, sharpness, with_turns
from yardedit.model.geometry import nearest


def node_on(draft: Draft, point: Point, ignoring: Collection[str] = ()) -> str | None:
    """The node at a point, made by splitting the track there if need be; None on empty ground."""
    hit = pick(draft, point, 2 * TOUCH, ignoring=ignoring)
    if hit is None or hit.node is not None:
        return hit and hit.node
    fraction = nearest(draft.line(hit.track), hit.at).fraction
    if not 0 < fraction < 1:
        return None
    return split(draft, hit.track, fraction, point if math.dist(point, hit.at) < 1e-9 else hit.at)


def share_a_leg(yard: Yard, one: str, other: str) -> bool:
    """Whether a track of one node is drawn away in the very direction of a track of the other."""
    return any(sharpness(yard, (a, b)) > 1 - 1e-8 for a in yard.ports(one) for b in yard.ports(other))


def fuse(draft: Draft, moved: str, target: str) -> None:
    """Make one node of two at the same spot. Both keep their turns, and dead ends connect as the angles say."""
    coming, there = draft.ports(moved), draft.ports(target)
    loose = dead_ends(draft, moved)
    old, node = draft.nodes[moved], draft.nodes[target]
    with keeping_marks(draft, moved, target):
        for port in coming:
            draft.alter(draft.tracks[port.track], **{port.end: target})
        draft.remove(moved)
        draft.put(_united(node, old))
    for port in coming:
        follow_drawing(draft, port.track, opposite(port.end))
    for port in loose:
        connect(draft, port, there)
    for port in there:
        if not draft.onward(port):
            connect(draft, port, coming)


def _united(node: Node, other: Node) -> Node:
    turns, table_length = node.turns | other.turns, node.table_length or other.table_length
    switch = with_turns(node if node.turns else other, turns)
    united = replace(
        node,
        turns=turns,
        through=switch.through,
        side=switch.side,
        branch_speed=switch.branch_speed,
        name=node.name or other.name,
        code=node.code or other.code,
        barred=node.barred | other.barred,
        buffer_stop=node.buffer_stop and not turns and table_length is None,
        table_length=table_length,
    )
    return united if table_length is None else replace(united, through=None, side=None, branch_speed=None)
