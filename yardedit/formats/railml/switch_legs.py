"""What railML wants to know of a switch or a crossing: its legs' parts and sides."""

from typing import NamedTuple

from yardedit.model import Port, Turn, Yard, turn
from yardedit.model.switches import deflection, hand_of


class Switch(NamedTuple):
    trunk: Port
    branches: list[Port]
    """From left to right, seen from the trunk."""
    straight: Port


class Crossing(NamedTuple):
    straight: list[Turn]
    """Its two lines."""
    curved: list[Turn]
    """None for a diamond, one or two for a slip."""


def switch_at(yard: Yard, node_id: str) -> Switch:
    if hand := hand_of(yard, node_id):
        legs = [hand.branch, hand.through]
        return Switch(hand.trunk, legs if hand.side == "left" else legs[::-1], hand.through)
    trunk = max(yard.ports(node_id), key=lambda port: len(yard.onward(port)))
    angles = {branch: deflection(yard, trunk, branch) for branch in yard.onward(trunk)}
    branches = sorted(angles, key=angles.__getitem__)
    through = yard.nodes[node_id].through
    return Switch(trunk, branches, through if through in branches else branches[1])


def crossing_at(yard: Yard, node_id: str, main: Turn | None = None) -> Crossing:
    """`main` is to be one of its lines, if it can be."""
    turns, ports = yard.nodes[node_id].turns, yard.ports(node_id)
    pairings = []
    for partner in yard.onward(ports[0]):
        other_line = turn(*(port for port in ports[1:] if port != partner))
        if other_line in turns:
            pairings.append([turn(ports[0], partner), other_line])
    straight = min(pairings, key=lambda pair: (main not in pair, sum(abs(deflection(yard, *line)) for line in pair)))
    return Crossing(straight, sorted(turns.difference(straight)))
