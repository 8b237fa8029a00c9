"""Steps that keep a node's turns right while its tracks come and go."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from yardedit.model import Draft, Node, Port, Turn, Yard, turn
from yardedit.model.edits.clearances import keeping_marks
from yardedit.model.switches import trunk_of

RIGHT_ANGLE = 1e-6
"""A `sharpness` within this of zero is a right angle."""
_IN_LINE = -0.985
"""The `sharpness` of two legs that are drawn 10° short of a straight line."""


def sharpness(yard: Yard, pair: Turn) -> float:
    """-1 where a train passes straight between the two ends, 0 at a right angle, 1 where it would double back."""
    return round(yard.heading(pair[0]).dot(yard.heading(pair[1])), 9)


def onward_by_choice(yard: Yard, port: Port) -> list[Port]:
    """`Yard.onward`, with the way along the track's road first, and then the straightest."""
    ways = yard.onward(port)
    if len(ways) < 2:
        return ways
    road = yard.road_of(port.track)

    def rank(way: Port) -> tuple[bool, float, bool]:
        off_road = road is None or yard.road_of(way.track) is not road
        return off_road, sharpness(yard, (port, way)), yard.tracks[way.track].role == "connecting"

    return sorted(ways, key=rank)


def dead_ends(yard: Yard, node_id: str) -> list[Port]:
    """The track ends at a node that no turn leads on from."""
    live = {port for pair in yard.nodes[node_id].turns for port in pair}
    return [port for port in yard.ports(node_id) if port not in live]


def opposite_legs(yard: Yard, pairs: Iterable[Turn]) -> list[Turn]:
    """Of these pairs, those that are drawn in line across a turntable. Each leg is in one at most, its straightest."""
    found: list[Turn] = []
    for bend, pair in sorted((sharpness(yard, pair), pair) for pair in pairs):
        if bend <= _IN_LINE and not any(port in taken for taken in found for port in pair):
            found.append(pair)
    return found


def with_turns(node: Node, turns: frozenset[Turn]) -> Node:
    """The node with other turns, less what it stated of those that are gone, or of a switch that it is no more."""
    if turns == node.turns:
        return node
    trunk, ends = trunk_of(turns), [port for pair in turns for port in pair]
    same_through = trunk is not None and trunk == trunk_of(node.turns) and node.through in ends
    return replace(
        node,
        turns=turns,
        barred=frozenset(pair for pair in node.barred if turn(*pair) in turns),
        through=node.through if same_through else None,
        side=None,
        branch_speed=node.branch_speed if len(set(ends)) < len(ends) else None,
    )


def without_tracks(node: Node, gone: Iterable[str]) -> Node:
    """The node when some of its tracks are gone. A line that ends there from then on has a buffer stop."""
    lost = set(gone)
    left = with_turns(node, frozenset(pair for pair in node.turns if lost.isdisjoint(port.track for port in pair)))
    if left.through and left.through.track in lost:
        left = replace(left, through=None)
    return replace(left, buffer_stop=not left.turns) if node.turns and node.table_length is None else left


def add_turn(draft: Draft, one: Port, other: Port) -> None:
    node = draft.node_at(one)
    with keeping_marks(draft, node.id):
        draft.alter(with_turns(node, node.turns | {turn(one, other)}), buffer_stop=False)


def connect(draft: Draft, port: Port, others: Sequence[Port]) -> None:
    """Give a track end that has just come to a node its turns to the `others` there, as the angles say.

    It becomes a branch of the end that it faces best, or the trunk of all dead ends that it faces.
    A running line always takes it; a dead end does not where a train would have to double back.
    At a turntable it becomes a leg, opposite a free one that is drawn in line with it.
    """
    if not others:
        return
    if draft.node_at(port).table_length is not None:
        free = dead_ends(draft, draft.node_at(port).id)
        for pair in opposite_legs(draft, (turn(port, other) for other in others if port in free and other in free)):
            add_turn(draft, *pair)
        return
    bend = {other: sharpness(draft, (port, other)) for other in others}
    onward = {other: len(draft.onward(other)) for other in others}
    best = min(others, key=lambda other: (bend[other], -onward[other], other.end == "begin"))
    if bend[best] > RIGHT_ANGLE and sum(map(bool, onward.values())) < 2:
        return
    for other in others:
        if other == best or (not onward[best] and not onward[other] and bend[other] < -RIGHT_ANGLE):
            add_turn(draft, port, other)


def rename_ports(draft: Draft, node_id: str, names: Mapping[Port, Port]) -> None:
    draft.put(with_ports_renamed(draft.nodes[node_id], names))


def with_ports_renamed(node: Node, names: Mapping[Port, Port]) -> Node:
    return replace(
        node,
        turns=frozenset(turn(names.get(a, a), names.get(b, b)) for a, b in node.turns),
        barred=frozenset((names.get(a, a), names.get(b, b)) for a, b in node.barred),
        through=node.through and names.get(node.through, node.through),
    )
