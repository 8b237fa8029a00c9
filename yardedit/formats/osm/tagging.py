"""What OpenStreetMap's tags say about a track."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from yardedit.formats.osm.extract import Tags
from yardedit.model import Role
from yardedit.model.rules import UNSAVEABLE

_SPEED = re.compile(r"([0-9]{1,4}(?:[.,][0-9]+)?)\s*(mph|knots|km/?h|kph)?", re.IGNORECASE)
_SPEED_KEYS = ("maxspeed", "maxspeed:forward", "maxspeed:backward")
_NO_FIXED_LIMIT = ("none", "signals", "variable")
_KM_PER_HOUR = {"mph": 1.609344, "knots": 1.852}
_USAGE_BY_SERVICE = {
    "crossover": "connectingTrack",
    "siding": "secondaryTrack",  # OpenStreetMap's siding is a loop beside the main line.
    "yard": "sidingTrack",
    "spur": "sidingTrack",
}


class Piece(NamedTuple):
    """The part of a track that one way describes."""

    tags: Tags
    metres: float


def name_of(tags: Tags) -> str:
    return _saveable(tags.get("ref", ""))


def track_name(pieces: Sequence[Piece]) -> str:
    """A track's own number comes before that of its line."""
    for key in ("railway:track_ref", "ref"):
        if name := _longest((piece.tags[key], piece.metres) for piece in pieces if piece.tags.get(key)):
            return _saveable(name)
    return ""


def role_and_usage(pieces: Sequence[Piece]) -> tuple[Role, str]:
    usage = _longest((_usage(piece.tags), piece.metres) for piece in pieces)
    return "connecting" if usage == "connectingTrack" else "destination", usage


def _usage(tags: Tags) -> str:
    if "service" in tags:
        return _USAGE_BY_SERVICE.get(tags["service"], "")
    return "mainTrack" if tags.get("usage") in ("main", "branch") else ""


def layer(pieces: Sequence[Piece]) -> int:
    """A track that is a bridge anywhere is drawn above the others."""
    return max((_layer(piece.tags) for piece in pieces), key=lambda level: (abs(level), level))


def _layer(tags: Tags) -> int:
    if re.fullmatch(r"[-+]?[0-9]{1,2}", tags.get("layer", "")):
        return int(tags["layer"])
    return (tags.get("bridge", "no") != "no") - (tags.get("tunnel") == "yes")


def speed_limits(tags: Tags) -> list[float | None]:
    """Every limit that a way states, in km/h; None stands for one that cannot be read.

    >>> speed_limits({"maxspeed": "50 mph", "maxspeed:backward": "60;walk"})
    [80.467, 60.0, None]
    """
    texts = [text.strip() for key in _SPEED_KEYS if tags.get(key) for text in tags[key].split(";")]
    return [_speed(text) for text in texts if text not in _NO_FIXED_LIMIT]


def _speed(text: str) -> float | None:
    if found := _SPEED.fullmatch(text):
        return round(float(found[1].replace(",", ".")) * _KM_PER_HOUR.get((found[2] or "").lower(), 1), 3) or None
    return None


def _longest(values: Iterable[tuple[str, float]]) -> str:
    """The value that holds for the most metres."""
    metres: defaultdict[str, float] = defaultdict(float)
    for value, length in values:
        metres[value] += length
    return max(metres, key=metres.__getitem__, default="")


def _saveable(text: str) -> str:
    return UNSAVEABLE.sub("", text)
