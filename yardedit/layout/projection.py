"""From places on earth to the drawing, and true distances between them."""

import math
from collections.abc import Sequence
from functools import cache, partial
from typing import TYPE_CHECKING

from yardedit.model import LonLat, Point

if TYPE_CHECKING:
    from pyproj import Geod


def is_on_earth(lon: float, lat: float) -> bool:
    """False also for what is not a number."""
    return -180 <= lon <= 180 and -90 <= lat <= 90


def project(places: Sequence[LonLat]) -> list[Point]:
    """The places as drawing points in metres, to the millimetre: north up, y down, their middle at the origin.

    Points fit together only if they come from one call. The projection keeps angles, and 100 km from the middle
    its scale is out by less than 0.01 %.

    >>> project([LonLat(7.0, 50.0), LonLat(7.0, 50.001)])
    [Point(x=0.0, y=55.615), Point(x=0.0, y=-55.615)]
    """
    from pyproj import Proj  # slow to import, and most yards have no place on earth

    if not places:
        return []
    lons, lats = zip(*places, strict=True)
    middle = _middle(lons, lats)
    easts, norths = Proj(proj="sterea", lon_0=middle.lon, lat_0=middle.lat, ellps="WGS84", units="mm")(lons, lats)
    xs, ys = [round(east) / 1000 for east in easts], [-round(north) / 1000 for north in norths]
    return list(map(partial(tuple.__new__, Point), zip(xs, ys, strict=True)))  # half the time of the constructor


def step_lengths(course: Sequence[LonLat]) -> list[float]:
    """The metres from each place to the next, on the WGS 84 ellipsoid."""
    if len(course) < 2:
        return []
    lons, lats = zip(*course, strict=True)
    return list(_ellipsoid().line_lengths(lons, lats))


def geodesic_length(course: Sequence[LonLat]) -> float:
    """
    >>> round(geodesic_length([LonLat(0, 0), LonLat(1, 0)]))
    111319
    """
    return math.fsum(step_lengths(course))


def _middle(lons: Sequence[float], lats: Sequence[float]) -> LonLat:
    if max(lons) - min(lons) > 180:
        # Either side of the date line: the short way round leads across it.
        lons = [lon % 360 for lon in lons]
    return LonLat((min(lons) + max(lons)) / 2, (min(lats) + max(lats)) / 2)


@cache
def _ellipsoid() -> "Geod":
    from pyproj import Geod

    return Geod(ellps="WGS84")
