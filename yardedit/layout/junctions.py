"""What a node can be made into: its kind, its turns, and a flyover in place of a crossing."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from yardedit.layout.crossings import flyovers as flyovers
from yardedit.layout.crossings import make_diamond, make_flyover
from yardedit.layout.snapping import pick
from yardedit.model import GRID, KIND_NAMES, Change, Draft, EditError, Node, NodeKind, Point, Port, Turn, Yard, turn
from yardedit.model.edits.clearances import keeping_marks
from yardedit.model.edits.lookup import find
from yardedit.model.edits.rewiring import set_turns
from yardedit.model.edits.turns import sharpness
from yardedit.model.edits.turntables import TABLE_LENGTH, drawn_opposites, make_turntable, set_opposite
from yardedit.model.labels import label_of
from yardedit.model.naming import called
from yardedit.model.text import counted, metres

_KINDS: dict[int, tuple[NodeKind, ...]] = {
    1: ("buffer_stop", "open_end"),
    2: ("joint", "buffer_stop"),
    3: ("switch",),
    4: ("crossing", "single_slip", "double_slip", "three_way"),
}


class Variant(NamedTuple):
    """One way for a node to be of a kind. It is the present one if its turns are the node's."""

    label: str
    turns: frozenset[Turn]


def kinds_possible(yard: Yard, node_id: str) -> list[NodeKind]:
    """The kinds that the node's number of tracks allows, and the kind that it is."""
    find(yard, node_id, Node)
    return list(dict.fromkeys((*_KINDS.get(len(yard.ports(node_id)), ("other",)), yard.kind(node_id), "turntable")))


def variants(yard: Yard, node_id: str, kind: NodeKind) -> list[Variant]:
    """Each trunk of a switch, the likeliest first; both sides for a single slip; one variant for other kinds."""
    node, ports = find(yard, node_id, Node), yard.ports(node_id)
    if kind not in kinds_possible(yard, node_id):
        raise EditError(
            f"{called(yard, node.id)} has {counted(len(ports), 'track')}, so it cannot be a {KIND_NAMES[kind]}"
        )
    if kind == "turntable" and node.table_length is None:
        return [Variant("", drawn_opposites(yard, node_id))]
    if kind not in _KINDS.get(len(ports), ()):
        return [Variant("", node.turns)]
    match kind:
        case "switch" | "three_way":
            fans = {trunk: [turn(trunk, port) for port in ports if port != trunk] for trunk in ports}
            likeliest = sorted(ports, key=lambda trunk: _bending(yard, fans[trunk]))
            return [Variant(f"trunk {port_label(yard, trunk)}", frozenset(fans[trunk])) for trunk in likeliest]
        case "crossing" | "single_slip" | "double_slip":
            lines, slips = lines_and_slips(yard, node_id)
            if kind == "single_slip":
                return [Variant(turn_label(yard, slip), frozenset((*lines, slip))) for slip in slips]
            return [Variant("", frozenset(lines if kind == "crossing" else lines + slips))]
        case "joint":
            return [Variant("", frozenset({turn(*ports)}))]
        case _:
            return [Variant("", frozenset())]


def set_kind(yard: Yard, node_id: str, kind: NodeKind, variant: int = 0) -> Change:
    """Give the node the turns of `variants(yard, node_id, kind)[variant]`."""
    choices = variants(yard, node_id, kind)
    if not 0 <= variant < len(choices):
        raise EditError(f"a {KIND_NAMES[kind]} here has only {counted(len(choices), 'variant')}")
    if kind == "turntable":
        return make_turntable(yard, node_id, yard.nodes[node_id].table_length or TABLE_LENGTH)
    return _setting(yard, node_id, choices[variant].turns, buffer_stop=kind == "buffer_stop")


def possible_turns(yard: Yard, node_id: str) -> list[Turn]:
    """The turns to list for a node: those that it has, and those for which no train would have to double back.

    Where that leaves a track with none to choose, every pair is listed.
    """
    node = find(yard, node_id, Node)
    pairs = list(combinations(yard.ports(node_id), 2))
    gentle = [pair for pair in pairs if pair in node.turns or sharpness(yard, pair) <= 0]
    return gentle if {port for pair in gentle for port in pair} == set(yard.ports(node_id)) else pairs


def toggle_turn(yard: Yard, node_id: str, pair: Turn) -> Change:
    """Switch a turn off, or on. A turntable's leg lies opposite one other at most."""
    node = find(yard, node_id, Node)
    if node.table_length is not None:
        return set_opposite(yard, node_id, pair[0], None if turn(*pair) in node.turns else pair[1])
    return _setting(yard, node_id, node.turns ^ {turn(*pair)}, buffer_stop=False)


def toggle_end(yard: Yard, node_id: str) -> Change:
    """Make a buffer stop an open end, or an open end a buffer stop."""
    node = find(yard, node_id, Node)
    if node.turns or node.table_length is not None:
        raise EditError(f"{called(yard, node.id)} is a {KIND_NAMES[yard.kind(node_id)]}, not the end of a track")
    return _setting(yard, node_id, node.turns, buffer_stop=not node.buffer_stop)


def port_label(yard: Yard, port: Port) -> str:
    track = yard.tracks[port.track]
    if not label_of(yard, track):
        return f"{_bearing(yard, port)} {metres(track.length, 0)}"
    return f"{track.label} ({port.end})" if track.begin == track.end else track.label


def _bearing(yard: Yard, port: Port) -> str:
    """Where a leg is seen from its node, such as "upper left"."""
    headings = {each: yard.properties.level(yard.heading(each)) for each in yard.ports(yard.node_at(port).id)}
    level = sum(abs(x) - abs(y) for x, y in headings.values()) >= 0
    (along, across), own = (0, 1) if level else (1, 0), headings.pop(port)
    side = (("left", "right") if level else ("upper", "lower"))[own[along] > 0]
    beyond = {own[across] > other[across] for other in headings.values() if (other[along] > 0) == (own[along] > 0)}
    if len(beyond) != 1:
        return f"middle {side}" if beyond else side
    return f"{('upper', 'lower')[beyond.pop()]} {side}" if level else f"{side} {('left', 'right')[beyond.pop()]}"


def turn_label(yard: Yard, pair: Turn) -> str:
    return " – ".join(port_label(yard, port) for port in pair)


def lines_and_slips(yard: Yard, node_id: str) -> tuple[list[Turn], list[Turn]]:
    """At a node of four tracks, the two lines that cross, and the two turns that slips would add.

    The turns that the node has count for more than the drawing.
    """
    a, b, c, d = yard.ports(node_id)
    turns = yard.nodes[node_id].turns
    pairings = [[(a, b), (c, d)], [(a, c), (b, d)], [(a, d), (b, c)]]
    lines = min(pairings, key=lambda pairs: (not turns.issuperset(pairs), _bending(yard, pairs)))
    pairings.remove(lines)
    crossing = turns.issuperset(lines)
    slips = min(pairings, key=lambda pairs: (crossing and turns.isdisjoint(pairs), _bending(yard, pairs)))
    return lines, slips


def _bending(yard: Yard, turns: Sequence[Turn]) -> float:
    return sum(sharpness(yard, pair) for pair in turns)


def _setting(yard: Yard, node_id: str, turns: frozenset[Turn], *, buffer_stop: bool) -> Change:
    draft = Draft(yard)
    with keeping_marks(draft, node_id):
        set_turns(draft, node_id, turns)
        draft.alter(draft.nodes[node_id], buffer_stop=buffer_stop, table_length=None)
    return draft.change()


def cycle_crossing(yard: Yard, point: Point, radius: float = GRID / 2) -> Change:
    """Take the crossing at a point on through diamond, one single slip, the other, double slip, flyover and diamond."""
    node_id = _crossing_node(yard, point, radius)
    draft = Draft(yard)
    if node_id is None:
        make_diamond(draft, point, radius)
        return draft.change()
    lines, (one, other) = lines_and_slips(yard, node_id)
    stages = [frozenset((*lines, *slips)) for slips in ([], [one], [other], [one, other])]
    turns = yard.nodes[node_id].turns
    if turns != stages[-1]:
        return _setting(yard, node_id, stages[stages.index(turns) + 1 if turns in stages else 0], buffer_stop=False)
    make_flyover(draft, node_id, lines)
    return draft.change()


def _crossing_node(yard: Yard, point: Point, radius: float) -> str | None:
    hit = pick(yard, point, radius)
    if hit and hit.node and len(yard.ports(hit.node)) == 4 and yard.kind(hit.node) not in ("three_way", "turntable"):
        return hit.node
    return None
