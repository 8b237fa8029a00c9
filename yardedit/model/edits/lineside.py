"""Markers beside the tracks, and notes and pictures on the drawing. `alter` and `delete` do the rest."""

from typing import Literal

from yardedit.model import Backdrop, Change, Draft, Element, End, Marker, MarkerKind, Note, Point, Track, Yard
from yardedit.model.edits.lengths import fitted
from yardedit.model.edits.lookup import find, require_number
from yardedit.model.rules import check_values

PLATFORM_LENGTH = 100.0


def place_marker(
    yard: Yard,
    track_id: str,
    position: float,
    kind: MarkerKind = "signal",
    *,
    direction: End | None = None,
    side: Literal["left", "right"] = "right",
    length: float | None = None,
    name: str = "",
) -> Change:
    """Put a signal, a derailer or the middle of a platform at `position`."""
    if length is None:
        length = PLATFORM_LENGTH if kind == "platform" else 0.0
    marker = Marker(yard.fresh_id("m", Marker), track_id, 0.0, kind, name, direction, length, side)
    return _putting(yard, _centred(yard, marker, track_id, position))


def move_marker(yard: Yard, marker_id: str, track_id: str, position: float) -> Change:
    """Move a marker's middle to `position` on any track."""
    return _putting(yard, _centred(yard, find(yard, marker_id, Marker), track_id, position))


def add_note(yard: Yard, at: Point, text: str) -> Change:
    return _putting(yard, Note(yard.fresh_id("note", Note), at, text))


def add_backdrop(yard: Yard, image: bytes, at: Point, units_per_pixel: float = 1.0) -> Change:
    """Put a picture, given as the bytes of its file, behind the drawing with its top left corner `at`."""
    return _putting(yard, Backdrop(yard.fresh_id("picture", Backdrop), image, at, units_per_pixel))


def _centred(yard: Yard, marker: Marker, track_id: str, middle: float) -> Marker:
    check_values(marker)
    require_number("a marker's position", middle)
    return fitted(marker, find(yard, track_id, Track), middle - marker.length / 2)


def _putting(yard: Yard, element: Element) -> Change:
    draft = Draft(yard)
    draft.put(element)
    return draft.change()
