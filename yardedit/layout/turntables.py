"""Turntables from gestures."""

from yardedit.layout.drawing import lay_track
from yardedit.layout.snapping import pick
from yardedit.model import GRID, Change, Draft, EditError, Node, Point, Yard
from yardedit.model.edits import make_turntable, split_track
from yardedit.model.edits.lookup import find

_APPROACH = 6 * GRID
_ON = 1e-3


def place_turntable(yard: Yard, at: Point) -> Change:
    """On a node, into a track, or on empty ground with a short track that leads to it from the left."""
    draft = Draft(yard)
    if (hit := pick(draft, at, _ON)) is None:
        draft.apply(lay_track(draft, [at.plus(yard.properties.lens.drawn(Point(-_APPROACH, 0))), at]))
    elif hit.node is None:
        draft.apply(split_track(draft, hit.track, hit.position))
    if (hit := pick(draft, at, _ON)) is None or hit.node is None:
        raise EditError("a turntable cannot be put there")
    draft.apply(make_turntable(draft, hit.node))
    return draft.change()


def lay_leg(yard: Yard, node_id: str, to: Point) -> Change:
    """A straight track from a turntable, at any angle."""
    return lay_track(yard, [find(yard, node_id, Node).at, to])
