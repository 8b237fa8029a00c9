"""What tracks, roads and nodes are called in a sentence. One without a label is told by its kind and its neighbours."""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Final

from yardedit.model.abreast import abreast, lies_as_mapped
from yardedit.model.elements import Node, Port, Road, Track, far_end
from yardedit.model.geometry import Point
from yardedit.model.kinds import KIND_NAMES
from yardedit.model.labels import label_of, place_label_of
from yardedit.model.terms import ENDS
from yardedit.model.text import metres, natural_key, ordinal
from yardedit.model.yard import Yard

_NOUNS: Final = {"sidingTrack": "siding", "secondaryTrack": "loop", "mainTrack": "main track"}
_COMPASS: Final = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")
_MOST_ABREAST: Final = 6
_WIDEST_FAN: Final = 40
_SHORTEST_SIDING: Final = 100.0
_NEAR: Final = 250.0
"""Metres along the tracks within which a name helps to find a node."""

_with_ids = ContextVar("with_ids", default=False)


def called(yard: Yard, item_id: str, *, noun: bool = False) -> str:
    """A track, a road or a node: its label, or words such as "the siding next to 214".

    With `noun`, a label says what it is of, as the words do anyway: "switch v13", "track 12".

    >>> ends = [Node(f"n{serial}", Point(*at)) for serial, at in enumerate([(0, 0), (90, 0), (0, 20), (90, 20)])]
    >>> named, unnamed = Track("a", "n0", "n1", 90, name="214"), Track("w35412987", "n2", "n3", 90, usage="sidingTrack")
    >>> yard = Yard([*ends, named, unnamed])
    >>> called(yard, "a", noun=True), called(yard, "w35412987"), called(yard, "n0")
    ('track 214', 'the siding next to 214', 'the open end at the left end of 214')
    """
    item = yard.get(item_id)
    if not isinstance(item, Track | Node | Road):
        return item_id
    if label := label_of(yard, item):
        if isinstance(item, Node):
            return f"{KIND_NAMES[yard.kind(item_id)]} {label}" if noun else label
        return f"track {label}" if noun and label[0].isdigit() else label
    words = _node_words(yard, item) if isinstance(item, Node) else _track_words(yard, yard.tracks[item_id])
    return f"{words} [{item_id}]" if _with_ids.get() else words


def place_called(yard: Yard, track_id: str, *, noun: bool = False) -> str:
    """As `called`, of the track's road if it is in one."""
    return called(yard, (yard.road_of(track_id) or yard.tracks[track_id]).id, noun=noun)


def briefly(yard: Yard, track_id: str) -> str:
    """Where its place is known already, as of the leg of a switch: its label, else its length and kind."""
    track, road = yard.tracks[track_id], yard.road_of(track_id)
    if label := label_of(yard, track):
        return label
    return f"the {metres(track.length, 0)} piece of {road.label}" if road else _measured(track)


def as_subject(yard: Yard, track_id: str) -> str:
    """For the head of a sentence."""
    return f"T{track_called(yard, track_id)[1:]}"


def track_called(yard: Yard, track_id: str) -> str:
    """Such as "track e5", or "the siding next to 214"."""
    label = label_of(yard, yard.tracks[track_id])
    return f"track {label}" if label else called(yard, track_id)


def capitalised(words: str) -> str:
    """For the head of a sentence or of a cell. A label stays as it is spelt."""
    return f"T{words[1:]}" if words.startswith("the ") else words


@contextmanager
def showing_ids(shown: bool = True) -> Iterator[None]:
    """Within it, the words for what has no label end in its id, for a reader who has to type that."""
    token = _with_ids.set(shown)
    try:
        yield
    finally:
        _with_ids.reset(token)


def _noun(track: Track) -> str:
    if track.role == "connecting":
        return "connecting track"
    return _NOUNS.get(track.usage, "track")


def _measured(track: Track) -> str:
    """Its length is what a picture shows of it."""
    return f"the {metres(track.length, 0 if track.length >= 20 else 1)} {_noun(track)}"


def _track_words(yard: Yard, track: Track) -> str:
    if yard.road_of(track.id):
        return briefly(yard, track.id)
    sides = abreast(yard, track.id, _MOST_ABREAST) if track.role == "destination" else ([], [])
    labelled = sorted(
        (steps, natural_key(label), label, key)
        for side in sides
        for steps, key in enumerate(side, 1)
        if (label := place_label_of(yard, key))
    )
    if labelled and labelled[0][0] == 1:
        *_, label, key = labelled[0]
        alone = _is_only_unnamed_neighbour(yard, track, key)
        return f"{f'the {_noun(track)}' if alone else _measured(track)} next to {label}"
    ends = [label for end in ENDS if (label := _label_at(yard, Port(track.id, end)))]
    nodes = [label for end in ENDS if (label := label_of(yard, yard.nodes[track.node(end)]))]
    for pair in (nodes, ends):
        if len(set(pair)) == 2:
            return f"{_measured(track)} between {' and '.join(sorted(pair, key=natural_key))}"
    if ends:
        return f"{_measured(track)} off {ends[0]}"
    if labelled:
        return f"{_measured(track)} {labelled[0][0]} tracks from {labelled[0][2]}"
    if place := _place_in_row(yard, track):
        return f"{_measured(track)} ({place})"
    near = _nearest(yard, [track.begin, track.end], partial(_any_label, yard))
    return f"{_measured(track)} near {near[1]}" if near else _measured(track)


def _is_only_unnamed_neighbour(yard: Yard, track: Track, neighbour: str) -> bool:
    """Whether "next to" can mean no other track."""
    label = place_label_of(yard, neighbour)
    if yard.road_of(neighbour) or sum(other.name == label for other in yard.tracks.values()) > 1:
        return False
    sides = (side for fraction in (0.1, 0.3, 0.5, 0.7, 0.9) for side in abreast(yard, neighbour, 1, fraction))
    return {key for side in sides for key in side if not place_label_of(yard, key)} == {track.id}


def _label_at(yard: Yard, port: Port) -> str:
    """Of a track that this end leads to, or else of its node."""
    onward = (place_label_of(yard, other.track) for other in yard.onward(port))
    return next(filter(None, onward), "") or label_of(yard, yard.node_at(port))


def _node_words(yard: Yard, node: Node) -> str:
    what, ports = f"the {KIND_NAMES[yard.kind(node.id)]}", yard.ports(node.id)
    # Two switches may end the same track, but not at the same end; a long track is the easier to find.
    ports = tuple(sorted(ports, key=lambda port: -yard.tracks[port.track].length))
    labelled = [(port, label) for port in ports if (label := place_label_of(yard, port.track))]
    labels = [label for _, label in labelled]
    for port, label in labelled:
        if labels.count(label) == 1:
            return f"{what} at {_end_words(yard, port)} of {label}"
    if labelled and (road := yard.road_of(labelled[0][0].track)):
        return _along_road(yard, node, road, what)
    if not ports:
        return what
    longest = next((port for port in ports if not place_label_of(yard, port.track)), ports[0])
    words = f"at {_end_words(yard, longest)} of {_measured(yard.tracks[longest.track])}"
    if labelled:
        return f"{what} on {labels[0]} {words}"
    near = _nearest(yard, [node.id], partial(_landmark, yard))
    return f"{what} {metres(near[0], 0)} from {near[1]}" if near and near[0] else f"{what} {words}"


def _along_road(yard: Yard, node: Node, road: Road, what: str) -> str:
    run = 0.0
    for port in road.tracks:
        if yard.node_at(port).id == node.id:
            break
        run += yard.tracks[port.track].length
    total = sum(yard.tracks[port.track].length for port in road.tracks)
    end = road.tracks[0] if run <= total / 2 else far_end(road.tracks[-1])
    return f"{what} {metres(min(run, total - run), 0)} from {_end_words(yard, end)} of {road.label}"


def _end_words(yard: Yard, port: Port) -> str:
    """As it is seen, of the track's road if it is in one."""
    road = yard.road_of(port.track)
    ends = (road.tracks[0], far_end(road.tracks[-1])) if road else (port, far_end(port))
    here, there = (yard.node_at(end).at for end in (ends if ends[0] == port else ends[::-1]))
    across, down = yard.properties.level(there.plus(here, -1))
    if not (across or down):
        return "one end"
    if _goes_by_compass(yard, yard.tracks[port.track]):
        return f"the {_compass(here.plus(there, -1))} end"
    if abs(across) >= abs(down):
        return "the left end" if across > 0 else "the right end"
    return "the upper end" if down > 0 else "the lower end"


def _goes_by_compass(yard: Yard, track: Track) -> bool:
    """On a map that no window has turned, and that a picture may yet turn any way."""
    return yard.properties.lens.is_plain and lies_as_mapped(yard, track)


def _compass(direction: Point) -> str:
    return _COMPASS[round(math.atan2(direction.x, -direction.y) / math.tau * len(_COMPASS)) % len(_COMPASS)]


def _place_in_row(yard: Yard, track: Track) -> str:
    """Such as "4th from the top"; nothing for one that is in no fan."""
    sides = abreast(yard, track.id, _WIDEST_FAN) if track.length >= _SHORTEST_SIDING else ([], [])
    if sum(map(len, sides)) < 2:
        return ""
    out = yard.locate(track.id, track.length / 2)[1].right()
    out, before = (Point(-out.x, -out.y), len(sides[0])) if len(sides[0]) <= len(sides[1]) else (out, len(sides[1]))
    x, y = yard.properties.level(out)
    seen = ("top", "bottom")[y > 0] if abs(y) >= abs(x) else ("left", "right")[x > 0]
    return f"{ordinal(before + 1)} from the {_compass(out) if _goes_by_compass(yard, track) else seen}"


def _nearest(yard: Yard, starts: Sequence[str], words_at: Callable[[str], str]) -> tuple[float, str] | None:
    """The metres along the tracks to the nearest node for which there are words, and those."""
    queue, seen = sorted((0.0, key) for key in starts), set[str]()
    while queue and queue[0][0] <= _NEAR:
        run, key = heapq.heappop(queue)
        if key not in seen:
            seen.add(key)
            if words := words_at(key):
                return run, words
            for port in yard.ports(key):
                heapq.heappush(queue, (run + yard.tracks[port.track].length, yard.node_at(far_end(port)).id))
    return None


def _any_label(yard: Yard, node_id: str) -> str:
    labels = (label_of(yard, yard.nodes[node_id]), *(place_label_of(yard, port.track) for port in yard.ports(node_id)))
    return next(filter(None, labels), "")


def _landmark(yard: Yard, node_id: str) -> str:
    """The node's label, or else the end of a track there that has a label or is long enough to be seen."""
    if label := label_of(yard, yard.nodes[node_id]):
        return label
    for port in sorted(yard.ports(node_id), key=lambda port: -yard.tracks[port.track].length):
        track = yard.tracks[port.track]
        if not yard.road_of(track.id) and (label_of(yard, track) or track.length >= _SHORTEST_SIDING):
            return f"{_end_words(yard, port)} of {briefly(yard, track.id)}"
    return next(filter(None, (place_label_of(yard, port.track) for port in yard.ports(node_id))), "")
