"""What OpenStreetMap's tags say about a track."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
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


class Traits(NamedTuple):
    """What holds for a way, or for a track that is made of several."""

    track_ref: str
    line_ref: str
    usage: str
    layer: int
    limits: frozenset[float | None]
    """Every speed limit that is stated, in km/h; None stands for one that cannot be read."""

    @property
    def name(self) -> str:
        return self.track_ref or self.line_ref

    @property
    def role(self) -> Role:
        return "connecting" if self.usage == "connectingTrack" else "destination"


def traits_of(tags: Tags) -> Traits:
    """
    >>> traits_of({"maxspeed": "50 mph", "maxspeed:backward": "60;walk"}).limits == {80.467, 60, None}
    True
    """
    limits = _speed_limits(";".join(filter(None, map(tags.get, _SPEED_KEYS))))
    return Traits(name_of(tags, "railway:track_ref"), name_of(tags), _usage(tags), _layer(tags), limits)


def combined(parts: Sequence[Traits], lengths: Sequence[float]) -> Traits:
    """Names and usage are those of the most metres. A track that is a bridge anywhere is drawn above the others."""
    track_refs, line_refs, usages, layers, limits = zip(*parts, strict=True)
    return Traits(
        _longest(track_refs, lengths, skip_blank=True),
        _longest(line_refs, lengths, skip_blank=True),
        _longest(usages, lengths),
        max(layers, key=lambda level: (abs(level), level)),
        frozenset().union(*limits),
    )


def name_of(tags: Tags, key: str = "ref") -> str:
    return UNSAVEABLE.sub("", tags[key]) if key in tags else ""


def _usage(tags: Tags) -> str:
    if "service" in tags:
        return _USAGE_BY_SERVICE.get(tags["service"], "")
    return "mainTrack" if tags.get("usage") in ("main", "branch") else ""


def _layer(tags: Tags) -> int:
    if "layer" in tags and re.fullmatch(r"[-+]?[0-9]{1,2}", tags["layer"]):
        return int(tags["layer"])
    return (tags.get("bridge", "no") != "no") - (tags.get("tunnel") == "yes")


@lru_cache(maxsize=256)
def _speed_limits(stated: str) -> frozenset[float | None]:
    texts = [text.strip() for text in stated.split(";")]
    return frozenset(_speed(text) for text in texts if text and text not in _NO_FIXED_LIMIT)


def _speed(text: str) -> float | None:
    if found := _SPEED.fullmatch(text):
        return round(float(found[1].replace(",", ".")) * _KM_PER_HOUR.get((found[2] or "").lower(), 1), 3) or None
    return None


def _longest(values: Sequence[str], lengths: Sequence[float], *, skip_blank: bool = False) -> str:
    """The value that holds for the most metres."""
    metres: defaultdict[str, float] = defaultdict(float)
    for value, length in zip(values, lengths, strict=True):
        if value or not skip_blank:
            metres[value] += length
    return max(metres, key=metres.__getitem__, default="")
