"""From a file's coordinates, in whatever reference system it names, to places on earth."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import islice

from yardedit.formats.railml.document import Document
from yardedit.layout.projection import geodesic_length, is_on_earth
from yardedit.model import LonLat, Point

Courses = dict[str, tuple[LonLat, ...]]

_EPSG_CODE = re.compile(r"(?:.*epsg\b.*?[:/ #]|epsg[_-]?)?(\d{4,6})(?:\+\d+|/)?", re.IGNORECASE)
_WGS_84 = re.compile(r".*(crs:?84|wgs[ _-]?84)", re.IGNORECASE)
_SAMPLE = 200
_BORDER_DEGREES = 0.5
"""Railways use a system a little beyond its area."""
_CLEARLY_BETTER = 0.7


def place(
    lines: Mapping[str, Sequence[Point]],
    system: str,
    lengths: Mapping[str, float],
    document: Document,
    *,
    in_axis_order: bool = False,
) -> Courses:
    """Empty where the system has no place on earth.

    A pair is in the order of its system's axes if `in_axis_order`, and else x and y. Programs disagree on that, so it
    holds only unless the system's area of use, or the tracks' `lengths`, speak against it.
    """
    code = _EPSG_CODE.fullmatch(system)
    if (plain := _WGS_84.fullmatch(system)) or (code and code[1] == "4326"):
        north_first = in_axis_order and not (plain and plain[1].lower().startswith("crs"))
        usual, swapped = (_in_degrees(lines, order) for order in (north_first, not north_first))
    elif code:
        usual, swapped = _transformed(lines, int(code[1]), in_axis_order)
    else:
        return {}
    if document.ours:
        return usual
    usual, swapped = _if_on_earth(usual), _if_on_earth(swapped)
    if swapped and (not usual or _misfit(swapped, lengths) < _CLEARLY_BETTER * _misfit(usual, lengths)):
        document.report.add("guessed", "the order of latitude and longitude, which is not the usual one", count=0)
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


def _transformed(lines: Mapping[str, Sequence[Point]], code: int, in_axis_order: bool) -> tuple[Courses, Courses]:
    """Read in the usual order and in the other one, each only where it could be meant."""
    from pyproj import CRS, Transformer  # slow to import, and most files do without
    from pyproj.exceptions import ProjError

    try:
        system = CRS.from_epsg(code)
        if not (system.is_geographic or system.is_projected):
            return {}, {}
        transformer = Transformer.from_crs(system, "EPSG:4326")
    except ProjError:
        return {}, {}

    def transform(step: int) -> Courses:
        places = transformer.itransform(point[::step] for line in lines.values() for point in line)
        return {key: tuple(LonLat(lon, lat) for lat, lon in islice(places, len(line))) for key, line in lines.items()}

    # Where surveyors call the northing x, as in Poland, so does the system.
    first = system.axis_info[0]
    step = 1 if in_axis_order or first.abbrev.lower() == "x" or first.direction in ("east", "west") else -1
    usual, swapped = transform(step), transform(-step)
    bounds = system.area_of_use.bounds if system.area_of_use else (-180.0, -90.0, 180.0, 90.0)
    usual_miss, swapped_miss = _degrees_outside(usual, *bounds), _degrees_outside(swapped, *bounds)
    if usual_miss > swapped_miss + _BORDER_DEGREES:
        return {}, swapped
    return usual, swapped if system.is_geographic and swapped_miss <= usual_miss else {}


def _degrees_outside(courses: Courses, west: float, south: float, east: float, north: float) -> float:
    lon, lat = next(iter(courses.values()))[0]
    if not is_on_earth(lon, lat):
        return math.inf
    between = west <= lon <= east if west <= east else not east < lon < west
    across = 0.0 if between else min((west - lon) % 360, (lon - east) % 360)
    return math.hypot(across, max(south - lat, lat - north, 0.0))


def _if_on_earth(courses: Courses) -> Courses:
    return courses if all(is_on_earth(*spot) for course in courses.values() for spot in course) else {}


def _misfit(courses: Courses, lengths: Mapping[str, float]) -> float:
    sample = islice((key for key in courses if lengths.get(key)), _SAMPLE)
    return math.fsum(abs(geodesic_length(courses[key]) - lengths[key]) for key in sample)
