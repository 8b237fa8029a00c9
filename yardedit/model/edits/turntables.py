"""Making a node a turntable, and saying which of its legs lie opposite."""

from itertools import combinations

from yardedit.model import Change, Draft, EditError, Node, Port, Turn, Yard, turn
from yardedit.model.edits.clearances import keeping_marks
from yardedit.model.edits.lookup import find, require_positive
from yardedit.model.edits.rewiring import set_turns
from yardedit.model.edits.turns import opposite_legs
from yardedit.model.naming import called

TABLE_LENGTH = 22.0


def make_turntable(yard: Yard, node_id: str, length: float = TABLE_LENGTH) -> Change:
    """Put a turntable where tracks end. Legs that are drawn in line lie opposite; one that is there keeps its pairs."""
    draft = Draft(yard)
    put_table(draft, find(yard, node_id, Node).id, length)
    return draft.change()


def put_table(draft: Draft, node_id: str, length: float) -> None:
    require_positive("the length of a turntable", length)
    plain = {"buffer_stop": False, "through": None, "side": None, "branch_speed": None}
    with keeping_marks(draft, node_id):
        if draft.nodes[node_id].table_length is None:
            set_turns(draft, node_id, drawn_opposites(draft, node_id))
        draft.alter(draft.nodes[node_id], table_length=length, **plain)


def take_table(draft: Draft, node_id: str) -> None:
    """Opposite legs stay joined, and the others end there."""
    node = draft.nodes[node_id]
    if node.table_length is not None:
        with keeping_marks(draft, node_id):
            draft.alter(node, table_length=None, buffer_stop=not node.turns)


def drawn_opposites(yard: Yard, node_id: str) -> frozenset[Turn]:
    return frozenset(opposite_legs(yard, combinations(yard.ports(node_id), 2)))


def set_opposite(yard: Yard, node_id: str, leg: Port, other: Port | None) -> Change:
    """Let two legs of a turntable lie opposite, in place of the partners that they had. None leaves `leg` without."""
    node = find(yard, node_id, Node)
    if node.table_length is None:
        raise EditError(f"{called(yard, node.id)} is not a turntable")
    legs = {leg, other or leg}
    if leg == other or not legs <= set(yard.ports(node_id)):
        raise EditError(f"choose two different legs of {called(yard, node.id, noun=True)}")
    kept = {pair for pair in node.turns if legs.isdisjoint(pair)}
    draft = Draft(yard)
    set_turns(draft, node_id, frozenset(kept | {turn(leg, other)} if other else kept))
    return draft.change()
