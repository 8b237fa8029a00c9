"""Lengthening the tracks that a map, or a drawing, cuts off."""

import math
from collections.abc import Mapping
from dataclasses import replace

from yardedit.model import Change, Draft, EditError, LonLat, Node, Port, Track, Yard, turn
from yardedit.model.edits.lookup import find, require_positive
from yardedit.model.edits.merging import merge
from yardedit.model.geometry import drawn_length
from yardedit.model.longitudes import nearest
from yardedit.model.naming import called
from yardedit.model.text import natural_key

_METRES_A_DEGREE = 111_320.0


def open_ends(yard: Yard) -> list[str]:
    return sorted((key for key in yard.nodes if yard.kind(key) == "open_end"), key=natural_key)


def lengthen_open_ends(yard: Yard, metres: Mapping[str, float]) -> Change:
    """Let the track at each of these nodes run straight on for so many metres more. It joins nothing on the way.

    What is on the track stays where it is, and the end keeps its id.
    """
    draft = Draft(yard)
    for node_id, more in metres.items():
        node = find(yard, node_id, Node)
        if yard.kind(node_id) != "open_end":
            raise EditError(f"{called(yard, node.id)} is not an open end")
        require_positive("the metres to lengthen an open end by", more)
        _lengthen(draft, node, more)
    return draft.change()


def _lengthen(draft: Draft, end: Node, more: float) -> None:
    (port,) = draft.ports(end.id)
    track = draft.tracks[port.track]
    # A schematic is not to scale, so the new part is drawn as the rest of its track is, but never larger than life.
    units = min(1 / draft.properties.scale, drawn_length(draft.line(track.id)) / (track.length or 1.0))
    far = draft.put(Node(draft.fresh_id("n", Node), end.at.plus(draft.heading(port), -more * units)))
    course = _straight_on(track.geo if port.end == "end" else track.geo[::-1], more)
    piece = draft.put(Track(draft.fresh_id("t", Track), end.id, far.id, more, pinned=track.pinned, geo=course))
    draft.put(replace(end, turns=frozenset({turn(port, Port(piece.id, "begin"))})))
    merge(draft, end.id, keep=track.id)
    draft.put(replace(end, at=far.at))
    draft.alter(draft.tracks[track.id], **{port.end: end.id})
    draft.remove(far.id)


def _straight_on(course: tuple[LonLat, ...], more: float) -> tuple[LonLat, ...]:
    """From the last place of a mapped course."""
    if (before := next((place for place in reversed(course) if place != course[-1]), None)) is None:
        return ()
    last = course[-1]
    east, north = last.lon - nearest(before.lon, last.lon), last.lat - before.lat
    share = more / _METRES_A_DEGREE / math.hypot(east * math.cos(math.radians(last.lat)), north)
    return last, LonLat(nearest(last.lon + east * share), max(-90.0, min(90.0, last.lat + north * share)))
