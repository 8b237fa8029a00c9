"""From a file's coordinates, in whatever reference system it names, to places on earth."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import islice

from yardedit.formats.railml.document import Document
from yardedit.layout.projection import geodesic_length, is_on_earth
from yardedit.model import LonLat, Point

Courses = dict[str, tuple[LonLat, ...]]

_EPSG_CODE = re.compile(r"(?:.*epsg\b.*?[:/ ]|epsg)?(\d{4,6})", re.IGNORECASE)
_WGS_84 = re.compile(r".*(crs:?84|wgs[ _-]?84)", re.IGNORECASE)
_SAMPLE = 200
_CLEARLY_BETTER = 0.7


def place(
    lines: Mapping[str, Sequence[Point]],
    system: str,
    lengths: Mapping[str, float],
    document: Document,
    *,
    north_first: bool = False,
) -> Courses:
    """Empty where the system has no place on earth.

    Programs disagree on the order of latitude and longitude, so `north_first` holds only unless the tracks'
    `lengths` speak against it.
    """
    code = _EPSG_CODE.fullmatch(system)
    if _WGS_84.fullmatch(system) or (code and code[1] == "4326"):
        usual, swapped = (_in_degrees(lines, order) for order in (north_first, not north_first))
    elif code:
        usual, swapped = _transformed(lines, int(code[1]), north_first)
    else:
        return {}
    if document.ours:
        return usual
    usual, swapped = _if_on_earth(usual), _if_on_earth(swapped)
    if swapped and (not usual or _misfit(swapped, lengths) < _CLEARLY_BETTER * _misfit(usual, lengths)):
        document.report.add("guessed", "the order of latitude and longitude, from the tracks' lengths", count=0)
        return swapped
    if not usual:
        document.report.add("warning", f"the coordinates are no places on earth in {system[:60]}", count=0)
    return usual


def degrees_if_they_fit(lines: Mapping[str, Sequence[Point]], lengths: Mapping[str, float]) -> str:
    """The system of coordinates that name none: WGS 84 if they give about the right lengths as degrees, else none."""
    total = math.fsum(lengths.get(key, 0.0) for key in islice(lines, _SAMPLE))
    readings = filter(None, (_if_on_earth(_in_degrees(lines, order)) for order in (True, False)))
    return "WGS84" if any(_misfit(courses, lengths) < total / 2 for courses in readings) else ""


def _in_degrees(lines: Mapping[str, Sequence[Point]], north_first: bool) -> Courses:
    return {key: tuple(LonLat(y, x) if north_first else LonLat(x, y) for x, y in line) for key, line in lines.items()}


def _transformed(lines: Mapping[str, Sequence[Point]], code: int, north_first: bool) -> tuple[Courses, Courses]:
    """Read in the usual order, and in the other one where that could be meant."""
    from pyproj import CRS, Transformer  # slow to import, and most files do without
    from pyproj.exceptions import ProjError

    try:
        system = CRS.from_epsg(code)
        transformer = Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except ProjError:
        return {}, {}

    def transform(swap: bool) -> Courses:
        return {
            key: tuple(LonLat(*p) for p in transformer.itransform(line))
            for key, line in _in_degrees(lines, swap).items()
        }

    if system.is_geographic:
        return transform(north_first), transform(not north_first)
    usual, swapped, area = transform(False), transform(True), system.area_of_use
    lon, lat = next(iter(swapped.values()))[0]
    if area and area.west <= lon <= area.east and area.south <= lat <= area.north:
        lon, lat = next(iter(usual.values()))[0]
        if not (area.west <= lon <= area.east and area.south <= lat <= area.north):
            return swapped, {}
    return usual, {}


def _if_on_earth(courses: Courses) -> Courses:
    return courses if all(is_on_earth(*spot) for course in courses.values() for spot in course) else {}


def _misfit(courses: Courses, lengths: Mapping[str, float]) -> float:
    sample = islice((key for key in courses if lengths.get(key)), _SAMPLE)
    return math.fsum(abs(geodesic_length(courses[key]) - lengths[key]) for key in sample)
