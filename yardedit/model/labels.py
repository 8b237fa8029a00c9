"""Which ids may stand for a name. One that a program made up means nothing to a person, and is no label."""

import re
from typing import TYPE_CHECKING, Final

from yardedit.model.elements import Node, Road, Track

if TYPE_CHECKING:
    from yardedit.model.yard import Yard

_NODE = re.compile(r"(n|turntable_w)-?[0-9]+")
_WAY = re.compile(r"w-?([0-9]+)(_[0-9]+)?")
_DRAWN = re.compile(r"t[0-9]+")
_DIGITS_OF_A_WAY: Final = 5
"""With as many, an id is a map's, even where the track has lost its mapped course."""


def looks_made_up(item_id: str) -> bool:
    """Whether it has a form that the readers and the edits give to tracks and nodes."""
    return bool(_NODE.fullmatch(item_id) or _WAY.fullmatch(item_id) or _DRAWN.fullmatch(item_id))


def label_of(yard: "Yard", item: Track | Node | Road) -> str:
    """Its name, else its id if somebody chose that, else nothing.

    A track that was drawn, and on which trains may stand, goes by its id, so that a new yard can be spoken of at once.

    >>> from yardedit.model import Point, Yard
    >>> yard = Yard([Node("n1", Point(0, 0)), Node("v2", Point(90, 0)), Track("w388376153_2", "n1", "v2", 90)])
    >>> [label_of(yard, item) for item in (*yard.nodes.values(), *yard.tracks.values())]
    ['', 'v2', '']
    """
    if item.name or isinstance(item, Road):
        return item.label
    return item.id if is_chosen(yard, item) else ""


def is_chosen(yard: "Yard", item: Track | Node) -> bool:
    """Whether its id is fit for a label."""
    source = yard.properties.source
    if source and item.id in source.chosen_ids:
        return True
    return not (_NODE.fullmatch(item.id) if isinstance(item, Node) else _is_made_up(yard, item))


def _is_made_up(yard: "Yard", track: Track) -> bool:
    if way := _WAY.fullmatch(track.id):
        return bool(track.geo) or len(way[1]) >= _DIGITS_OF_A_WAY
    if track.origins and all(origin.track != track.id for origin in track.origins):
        return True  # a piece of one of the file's tracks
    is_piece = track.geo or track.role == "connecting" or yard.road_of(track.id)
    return bool(is_piece and _DRAWN.fullmatch(track.id))


def place_label_of(yard: "Yard", track_id: str) -> str:
    """As `label_of`, of its road if it is in one."""
    return label_of(yard, yard.road_of(track_id) or yard.tracks[track_id])
