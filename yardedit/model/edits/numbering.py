"""Naming tracks and switches in the order in which they are drawn."""

from collections.abc import Iterable

from yardedit.model import GRID, Change, Draft, Node, Track, Yard
from yardedit.model.edits.lookup import find_any
from yardedit.model.text import natural_key


def renumber(
    yard: Yard, ids: Iterable[str] | None = None, *, first: int = 1, prefix: str = "", switch_prefix: str | None = None
) -> Change:
    """Name tracks from top to bottom and switches from left to right, each from `first`. Ids stay as they are.

    It takes the destination tracks, switches and slips among `ids`, or of the whole yard; connecting tracks only where
    nothing else is chosen. A number is passed over if another track or switch has it as its name.
    Switches get `switch_prefix`, or else `prefix`.
    """
    items = [*yard.tracks.values(), *yard.nodes.values()] if ids is None else [find_any(yard, key) for key in set(ids)]
    tracks = [item for item in items if isinstance(item, Track)]
    switches = [item for item in items if isinstance(item, Node) and _has_points(item)]
    if switches or any(track.role == "destination" for track in tracks):
        tracks = [track for track in tracks if track.role == "destination"]

    def from_the_top(track: Track) -> tuple[object, ...]:
        middle, _ = yard.locate(track.id, track.length / 2)
        return round(middle.y / GRID), middle.x, natural_key(track.id)

    tracks.sort(key=from_the_top)
    switches.sort(key=lambda node: (round(node.at.x, 3), node.at.y, natural_key(node.id)))
    draft = Draft(yard)
    _number(draft, tracks, yard.tracks.values(), first, prefix)
    _number(draft, switches, yard.nodes.values(), first, prefix if switch_prefix is None else switch_prefix)
    return draft.change()


def _has_points(node: Node) -> bool:
    ends = [port for pair in node.turns for port in pair]
    return len(set(ends)) < len(ends)


def _number(
    draft: Draft, items: list[Track] | list[Node], peers: Iterable[Track | Node], number: int, prefix: str
) -> None:
    renamed = {item.id for item in items}
    taken = {peer.name for peer in peers if peer.id not in renamed}
    for item in items:
        while f"{prefix}{number}" in taken:
            number += 1
        draft.alter(item, name=f"{prefix}{number}")
        number += 1
