"""Stating the facts that take more than one plain value: mileage, and which way a turn may be passed."""

from yardedit.model import Change, Draft, EditError, Milepost, Node, Port, Track, Yard, turn
from yardedit.model.edits.lookup import find, require_number
from yardedit.model.terms import End


def set_mileage(yard: Yard, track_id: str, end: End, mileage: float | None) -> Change:
    """Set the mileage at one end of a track, in metres; None takes all of it away.

    A track that had none counts upwards from its begin to its end. Otherwise the rest stays as it is.
    """
    track = find(yard, track_id, Track)
    posts: list[Milepost] = []
    if mileage is not None:
        require_number(f"the mileage of track {track.label}", mileage)
        first = mileage if end == "begin" else mileage - track.length
        posts = list(track.mileage) or [Milepost(0.0, first), Milepost(track.length, first + track.length)]
        index = 0 if end == "begin" else -1
        posts[index] = posts[index]._replace(mileage=mileage)
    draft = Draft(yard)
    draft.alter(track, mileage=tuple(posts))
    return draft.change()


def set_one_way_turn(yard: Yard, node_id: str, source: Port, target: Port, one_way: bool = True) -> Change:
    """Let a turn be passed only from `source` to `target`, or both ways again."""
    node = find(yard, node_id, Node)
    if turn(source, target) not in node.turns:
        raise EditError(f"{node.label} has no turn between {source.track} and {target.track}")
    barred = node.barred - {(source, target), (target, source)}
    draft = Draft(yard)
    draft.alter(node, barred=barred | {(target, source)} if one_way else barred)
    return draft.change()
