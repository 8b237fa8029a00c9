"""What railML wants to know of a switch or a crossing and the model does not store: its legs' parts and sides."""

import math
from typing import NamedTuple

from yardedit.model import Port, Turn, Yard, turn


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


def deflection(yard: Yard, arriving: Port, leaving: Port) -> float:
    """The angle by which a train turns at the node, as drawn; positive to the right."""
    back, ahead = yard.heading(arriving), yard.heading(leaving)
    # Rounded, so that the last digit of a platform's arithmetic never decides what is written.
    return round(math.atan2(-back.cross(ahead), -back.dot(ahead)), 9)


def switch_at(yard: Yard, node_id: str) -> Switch:
    trunk = max(yard.ports(node_id), key=lambda port: len(yard.onward(port)))
    angles = {branch: deflection(yard, trunk, branch) for branch in yard.onward(trunk)}
    branches = sorted(angles, key=angles.__getitem__)
    straight = branches[1] if len(branches) == 3 else min(branches, key=lambda branch: abs(angles[branch]))
    return Switch(trunk, branches, straight)


def crossing_at(yard: Yard, node_id: str) -> Crossing:
    turns, ports = yard.nodes[node_id].turns, yard.ports(node_id)
    pairings = []
    for partner in yard.onward(ports[0]):
        other_line = turn(*(port for port in ports[1:] if port != partner))
        if other_line in turns:
            pairings.append([turn(ports[0], partner), other_line])
    straight = min(pairings, key=lambda pairing: sum(abs(deflection(yard, *line)) for line in pairing))
    return Crossing(straight, sorted(turns.difference(straight)))
