"""Which leg of a switch is which: as it is stated, and otherwise as it is drawn."""

import math
from typing import TYPE_CHECKING, Literal, NamedTuple

from yardedit.model.elements import Port, Turn

if TYPE_CHECKING:
    from yardedit.model.yard import Yard

Side = Literal["left", "right"]


class Hand(NamedTuple):
    trunk: Port
    through: Port
    branch: Port
    side: Side
    """Where the branch leaves, seen from the trunk."""


def other_side(side: Side) -> Side:
    return "left" if side == "right" else "right"


def trunk_of(turns: frozenset[Turn]) -> Port | None:
    """The track end that all of two or more turns share."""
    return min(set.intersection(*map(set, turns)), default=None) if len(turns) > 1 else None


def deflection(yard: "Yard", arriving: Port, leaving: Port) -> float:
    """The angle by which a train turns at the node, as drawn; positive to the right."""
    back, ahead = yard.heading(arriving), yard.heading(leaving)
    # Rounded, so that the last digit of a platform's arithmetic never decides it.
    return round(math.atan2(-back.cross(ahead), -back.dot(ahead)), 9)


def hand_of(yard: "Yard", node_id: str, *, as_drawn: bool = False) -> Hand | None:
    """The legs of a plain switch; None for any other node. `as_drawn` passes over what the node states."""
    node = yard.nodes[node_id]
    if yard.kind(node_id) != "switch" or (trunk := trunk_of(node.turns)) is None:
        return None
    stated_through, stated_side = (None, None) if as_drawn else (node.through, node.side)
    angles = {branch: deflection(yard, trunk, branch) for branch in yard.onward(trunk)}
    left, right = sorted(angles, key=angles.__getitem__)
    through = min(left, right, key=lambda leg: (leg != stated_through, abs(angles[leg])))
    if through == left:
        return Hand(trunk, left, right, stated_side or "right")
    return Hand(trunk, right, left, stated_side or "left")


def branch_turns(yard: "Yard", node_id: str) -> list[Turn]:
    """The turns that a node's branch speed holds for. With no through leg, those that have a straighter rival."""
    node, hand = yard.nodes[node_id], hand_of(yard, node_id)
    if through := hand.through if hand else node.through:
        return [pair for pair in sorted(node.turns) if through not in pair]
    bends = {pair: abs(deflection(yard, *pair)) for pair in sorted(node.turns)}
    return [pair for pair in bends if any(bends[other] < bends[pair] for other in bends if set(pair) & set(other))]
