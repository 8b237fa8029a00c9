"""A node's kind, which follows from its turns."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal

from yardedit.model.elements import Node, Port

NodeKind = Literal[
    "buffer_stop",
    "open_end",
    "joint",
    "switch",
    "three_way",
    "crossing",
    "single_slip",
    "double_slip",
    "turntable",
    "other",
]

KIND_NAMES: dict[NodeKind, str] = {
    "buffer_stop": "buffer stop",
    "open_end": "open end",
    "joint": "joint",
    "switch": "switch",
    "three_way": "three-way switch",
    "crossing": "diamond",
    "single_slip": "single slip",
    "double_slip": "double slip",
    "turntable": "turntable",
    "other": "junction",
}

# With four ports or fewer, the number of turns at each port settles the shape.
_BY_TURNS_PER_PORT: dict[tuple[int, ...], NodeKind] = {
    (0,): "open_end",
    (1, 1): "joint",
    (1, 1, 2): "switch",
    (1, 1, 1, 3): "three_way",
    (1, 1, 1, 1): "crossing",
    (1, 1, 2, 2): "single_slip",
    (2, 2, 2, 2): "double_slip",
}


def kind_of(node: Node, ports: Sequence[Port]) -> NodeKind:
    if node.table_length is not None:
        return "turntable"
    if node.buffer_stop and not node.turns:
        return "buffer_stop"
    turns_at = Counter(port for pair in node.turns for port in pair)
    return _BY_TURNS_PER_PORT.get(tuple(sorted(turns_at[port] for port in ports)), "other")
