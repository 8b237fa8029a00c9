"""Sums with longitudes that hold across the date line, where 180° east is 180° west."""

import math

from yardedit.model.elements import LonLat


def nearest(lon: float, to: float = 0.0) -> float:
    """The same meridian, counted within half a turn of another.

    >>> nearest(-179.0, to=179.0), nearest(181.0), nearest(7.1, to=8.0)
    (181.0, -179.0, 7.1)
    """
    return lon if abs(lon - to) <= 180 else to + math.remainder(lon - to, 360)


def place_between(one: LonLat, other: LonLat, share: float) -> LonLat:
    """On the short way from one to the other, to the centimetre."""
    lon = nearest(one.lon + (nearest(other.lon, one.lon) - one.lon) * share)
    return LonLat(round(lon, 7), round(one.lat + (other.lat - one.lat) * share, 7))
