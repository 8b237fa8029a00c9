"""Naming tracks and switches in the order in which they are drawn."""

from collections.abc import Iterable, Sequence

from yardedit.model import GRID, Change, Draft, Node, Road, Track, Yard
from yardedit.model.body import Path
from yardedit.model.edits import replanning, roads
from yardedit.model.edits.lookup import find_any
from yardedit.model.text import natural_key


def renumber(
    yard: Yard, ids: Iterable[str] | None = None, *, first: int = 1, prefix: str = "", switch_prefix: str | None = None
) -> Change:
    """Name tracks from top to bottom and switches from left to right, each from `first`. Ids stay as they are.

    It takes the destination tracks, switches and slips among `ids`, or of the whole yard; connecting tracks only where
    nothing else is chosen. A number is passed over if another track or switch has it as its name.
    A road is numbered as one track. Switches get `switch_prefix`, or else `prefix`.
    """
    items = [*yard.tracks.values(), *yard.nodes.values()] if ids is None else [find_any(yard, key) for key in set(ids)]
    chosen = (item.id for item in items if isinstance(item, Track | Road))
    tracks = [yard.tracks[part.track] for key in chosen for part in yard.course(key)]
    switches = [item for item in items if isinstance(item, Node) and _has_points(item)]
    if switches or any(track.role == "destination" for track in tracks):
        tracks = [track for track in tracks if track.role == "destination"]

    seen = yard.properties.lens.seen

    def from_the_top(place: Track | Road) -> tuple[object, ...]:
        course = Path(yard.course(place.id))
        half = course.between(0.0, course.length / 2)[-1]
        middle = seen(yard.locate(half.track, half.stop)[0])
        return round(middle.y / GRID), middle.x, natural_key(place.id)

    places = sorted({yard.road_of(track.id) or track for track in tracks}, key=from_the_top)
    switches.sort(key=lambda node: (round(seen(node.at).x, 3), seen(node.at).y, natural_key(node.id)))
    draft = Draft(yard)
    for place in places:
        if place.name:
            replanning.name_by_id(draft, place.id)
    _number(draft, places, [*yard.tracks.values(), *yard.roads.values()], first, prefix)
    _number(draft, switches, yard.nodes.values(), first, prefix if switch_prefix is None else switch_prefix)
    return draft.change()


def _has_points(node: Node) -> bool:
    ends = [port for pair in node.turns for port in pair]
    return len(set(ends)) < len(ends)


def _number(
    draft: Draft, items: Sequence[Track | Road | Node], peers: Iterable[Track | Road | Node], number: int, prefix: str
) -> None:
    renamed = {item.id for item in items}
    for road in (item for item in items if isinstance(item, Road)):
        renamed.update(port.track for port in road.tracks if draft.tracks[port.track].name == road.name)
    taken = {peer.name for peer in peers if peer.id not in renamed}
    for item in items:
        while f"{prefix}{number}" in taken:
            number += 1
        if isinstance(item, Road):
            roads.rename(draft, item.id, f"{prefix}{number}")
        else:
            draft.alter(item, name=f"{prefix}{number}")
        number += 1
