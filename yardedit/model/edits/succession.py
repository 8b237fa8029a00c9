"""Following a spot on a track through a change, as a route's start and finish must."""

import math
from typing import NamedTuple

from yardedit.model import ENDS, Change, Draft, End, Point, Track, Yard, opposite
from yardedit.model.geometry import nearest

_SAME_SPOT = 0.1


class Successor(NamedTuple):
    track: str
    position: float
    reversed: bool = False
    """True where what pointed to the old track's end now points to the begin."""

    def end(self, old: End) -> End:
        """What an end of the old track (an exit, an entry, a head) is called now."""
        return opposite(old) if self.reversed else old


def successor(before: Yard, change: Change, track_id: str, position: float) -> Successor | None:
    """Where a spot of `before`, the yard without the change, is afterwards; None if it is gone. Undoing works too."""
    if track_id not in before.tracks:
        return None
    old = before.tracks[track_id]
    if old not in change.removed:
        return Successor(track_id, position)
    after = Draft(before)
    after.apply(change)
    new = after.tracks.get(track_id)
    if (
        new
        and new.length == old.length
        and after.line(track_id) == before.line(track_id)[::-1] != before.line(track_id)
    ):
        return Successor(track_id, max(0.0, old.length - position), True)
    point, heading = before.locate(track_id, position)
    if new is None or (new.begin, new.end) != (old.begin, old.end):
        for heir in _heirs(before, change, track_id):
            foot = nearest(after.line(heir.id), point)
            if foot.distance <= _SAME_SPOT:
                drawn_at = foot.fraction * heir.length
                turned = after.locate(heir.id, drawn_at)[1].dot(heading) < 0
                return _measured(before, after, old, position, Successor(heir.id, drawn_at, turned))
    if new is None:
        return _by_elimination(before, after, old, position)
    same_metres = Successor(track_id, min(position, new.length))
    return _measured(before, after, old, position, same_metres)


def _heirs(before: Yard, change: Change, track_id: str) -> list[Track]:
    """The tracks that may have taken over a part of the old one, itself first."""
    nodes = {before.tracks[track_id].begin, before.tracks[track_id].end}
    tracks = [item for item in change.added if isinstance(item, Track)]
    return sorted(tracks, key=lambda track: (track.id != track_id, not nodes & {track.begin, track.end}))


def _by_elimination(before: Yard, after: Yard, old: Track, position: float) -> Successor | None:
    """A track that was dragged and merged at once is drawn elsewhere, but another has taken its place at a node."""
    for end in ENDS:
        was, now = set(before.ports(old.node(end))), set(after.ports(old.node(end)))
        if len(was - now) == len(now - was) == 1:
            (heir,) = now - was
            return _measured(before, after, old, position, Successor(heir.track, 0.0, heir.end != end))
    return None


def _measured(before: Yard, after: Yard, old: Track, position: float, guess: Successor) -> Successor:
    """Metres from an end that has stayed put are surer than the drawing, which need not be to scale."""
    new = after.tracks[guess.track]
    for end in ENDS:
        if _same(before.nodes[old.node(end)].at, after.nodes[new.node(guess.end(end))].at):
            run = position if end == "begin" else old.length - position
            measured = run if guess.end(end) == "begin" else new.length - run
            return guess._replace(position=max(0.0, min(measured, new.length)))
    return guess


def _same(one: Point, other: Point) -> bool:
    return math.dist(one, other) <= _SAME_SPOT
