"""Giving a node other turns, under the vehicles, roads and moves that pass it."""

from itertools import pairwise

from yardedit.model import Draft, EditError, Turn, turn
from yardedit.model.edits import replanning, road_upkeep
from yardedit.model.edits.laying import standing_across
from yardedit.model.edits.turns import with_turns
from yardedit.model.elements import far_end
from yardedit.model.naming import called


def set_turns(draft: Draft, node_id: str, turns: frozenset[Turn]) -> None:
    """A road that loses its turn is cut in two there. A turn under a vehicle cannot be taken away."""
    node = draft.nodes[node_id]
    lost = node.turns - turns
    for vehicle in standing_across(draft, node_id):
        if any(turn(far_end(one), other) in lost for one, other in pairwise(draft.entries(vehicle.body))):
            raise EditError(
                f"{vehicle.label} stands across {called(draft, node.id)} and needs that turn: move it first"
            )
    draft.put(with_turns(node, turns))
    if lost:
        road_upkeep.mend(draft, road_upkeep.roads_on(draft, (port.track for port in draft.ports(node_id))))
        replanning.after_loss(draft)
