"""What OpenStreetMap's tags say about a track."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from yardedit.formats.osm import lifecycle
from yardedit.formats.osm.extract import SIGNAL_KEYS, Tags
from yardedit.model import Role
from yardedit.model.rules import UNSAVEABLE

_SPEED = re.compile(r"([0-9]{1,4}(?:[.,][0-9]+)?)\s*(mph|knots|km/?h|kph)?", re.IGNORECASE)
_ONLY_FORWARD = {
    "yes": True,
    "true": True,
    "1": True,
    "forward": True,
    "-1": False,
    "reverse": False,
    "backward": False,
}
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
    own_name: str
    """The `name` of a yard track. That of a running line is the name of the line."""
    usage: str
    layer: int
    limits: frozenset[float | None]
    """Every speed limit that is stated, in km/h; None stands for one that cannot be read."""

    @property
    def name(self) -> str:
        return self.track_ref or self.line_ref or self.own_name

    @property
    def road_name(self) -> str:
        return self.track_ref or ("" if self.line_ref else self.own_name)

    @property
    def role(self) -> Role:
        return "connecting" if self.usage == "connectingTrack" else "destination"


def traits_of(tags: Tags) -> Traits:
    """
    >>> traits_of({"maxspeed": "50 mph", "maxspeed:backward": "60;walk"}).limits == {80.467, 60, None}
    True
    """
    return _traits(tuple(tags.items()))


@lru_cache(maxsize=1024)
def _traits(items: tuple[tuple[str, str], ...]) -> Traits:
    """Most ways of a yard are tagged alike."""
    tags = dict(items)
    forward, general = only_forward(tags), tags.get("maxspeed", "")
    ahead = "" if forward is False else tags.get("maxspeed:forward", general)
    back = "" if forward else tags.get("maxspeed:backward", general)
    return Traits(
        name_of(tags, "railway:track_ref"),
        name_of(tags),
        name_of(tags, "name") if "service" in tags else "",
        _usage(tags),
        layer_of(tags),
        _speed_limits(f"{ahead};{back}"),
    )


def only_forward(tags: Tags) -> bool | None:
    """None for a way that may be run either way. `railway:preferred_direction` forbids nothing."""
    return _ONLY_FORWARD.get(tags["oneway"].lower()) if "oneway" in tags else None


def overlaid(first: Tags, second: Tags, same_direction: bool) -> Tags:
    """The tags of two ways on the same nodes, as seen along the first. An open way outweighs a closed one."""
    if not same_direction:
        swapped = {"maxspeed:forward": "maxspeed:backward", "maxspeed:backward": "maxspeed:forward"}
        second = {swapped.get(key, key): value for key, value in second.items()}
        if (forward := only_forward(second)) is not None:
            second = {**second, "oneway": "-1" if forward else "yes"}
    if lifecycle.is_closed(first) != lifecycle.is_closed(second):
        return second if lifecycle.is_closed(first) else first
    tags = {**second, **first}
    if "gauge" in first and "gauge" in second:
        tags["gauge"] += ";" + second["gauge"]
    if {only_forward(first), only_forward(second)} == {True, False}:
        del tags["oneway"]
    return tags


def signal_type(tags: Tags) -> str:
    kinds = [kind for key, kind in SIGNAL_KEYS.items() if key in tags and tags[key] != "no"]
    return "combined" if "main" in kinds and "distant" in kinds else kinds[0] if kinds else ""


def combined(parts: Sequence[Traits], lengths: Sequence[float]) -> Traits:
    """Names and usage are those of the most metres. A track that is a bridge anywhere is drawn above the others."""
    track_refs, line_refs, own_names, usages, layers, limits = zip(*parts, strict=True)
    return Traits(
        _longest(track_refs, lengths, skip_blank=True),
        _longest(line_refs, lengths, skip_blank=True),
        _longest(own_names, lengths, skip_blank=True),
        _longest(usages, lengths),
        max(layers, key=lambda level: (abs(level), level)),
        frozenset().union(*limits),
    )


def name_of(tags: Tags, key: str = "ref") -> str:
    text = tags.get(key, "")
    return text if text.isprintable() else UNSAVEABLE.sub("", text)


def _usage(tags: Tags) -> str:
    if "service" in tags:
        return _USAGE_BY_SERVICE.get(tags["service"], "")
    return "mainTrack" if tags.get("usage") in ("main", "branch") else ""


def layer_of(tags: Tags) -> int:
    if "layer" in tags and re.fullmatch(r"[-+]?[0-9]{1,2}", tags["layer"]):
        return int(tags["layer"])
    return (tags.get("bridge", "no") != "no") - (tags.get("tunnel") == "yes")


@lru_cache(maxsize=256)
def _speed_limits(stated: str) -> frozenset[float | None]:
    texts = [text.strip() for text in stated.split(";")]
    return frozenset(speed_of(text) for text in texts if text and text not in _NO_FIXED_LIMIT)


def speed_of(text: str) -> float | None:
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
