"""Steps that keep a node's turns right while its tracks come and go."""

from collections.abc import Mapping, Sequence

from yardedit.model import Draft, Port, Turn, Yard, turn

RIGHT_ANGLE = 1e-6
"""A `sharpness` within this of zero is a right angle."""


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


def add_turn(draft: Draft, one: Port, other: Port) -> None:
    node = draft.node_at(one)
    draft.alter(node, turns=node.turns | {turn(one, other)}, buffer_stop=False)


def connect(draft: Draft, port: Port, others: Sequence[Port]) -> None:
    """Give a track end that has just come to a node its turns to the `others` there, as the angles say.

    It becomes a branch of the end that it faces best, or the trunk of all dead ends that it faces.
    A running line always takes it; a dead end does not where a train would have to double back.
    """
    if not others:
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
    node = draft.nodes[node_id]
    draft.alter(node, turns=frozenset(turn(names.get(a, a), names.get(b, b)) for a, b in node.turns))
