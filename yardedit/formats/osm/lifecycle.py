"""Track that is not in use. Mappers say so in three ways: `railway=disused`, `disused:railway=rail`, `disused=yes`."""

from collections.abc import Mapping

_PAST = ("disused", "abandoned", "razed", "dismantled", "demolished", "removed")
STAGES = (*_PAST, "construction", "proposed", "planned")
RAILWAY_KEYS = ("railway", *(f"{stage}:railway" for stage in STAGES))
KEYS = frozenset({*STAGES, *RAILWAY_KEYS[1:], "operational_status"})

_CLOSED = ("closed", "out_of_order", "out_of_service", "non-operational", "non_operational", *STAGES)


def kind_of(tags: Mapping[str, str]) -> str | None:
    """The value of `railway`, or the stage where a prefix stands in for it.

    >>> kind_of({"disused:railway": "rail"}), kind_of({"disused:railway": "station"})
    ('disused', None)
    """
    if "railway" in tags:
        return tags["railway"]
    tracks = ("rail", "light_rail", "narrow_gauge", "tram", "subway", "yes")
    return next((stage for stage in STAGES if tags.get(f"{stage}:railway") in tracks), None)


def is_closed(tags: Mapping[str, str]) -> bool:
    """A line that is being rebuilt, or was once of another kind, is open."""
    if KEYS.isdisjoint(tags):
        return tags.get("railway") in STAGES
    kind = kind_of(tags)
    return (
        kind in STAGES
        or any(tags.get(stage, "").lower() in ("yes", "true", "1", kind) for stage in STAGES)
        or any(tags.get(f"{stage}:railway") in ("yes", kind) for stage in _PAST)
        or tags.get("operational_status") in _CLOSED
    )
