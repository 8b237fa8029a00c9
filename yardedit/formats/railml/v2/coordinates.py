"""The `geoCoord`s of a railML 2 file, each in its reference system."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import islice

from yardedit.formats.railml import earth
from yardedit.formats.railml.document import Document, local_name, to_number, word
from yardedit.formats.railml.drawing import Sketch
from yardedit.formats.railml.survey import Survey
from yardedit.formats.railml.v2.tracks import LongTrack
from yardedit.formats.xml_input import Xml
from yardedit.model import LonLat, Point

ON_THE_AXIS = ("switch", "crossing", "geoMapping")
"""Signals and the like have coordinates too, but beside the track."""
_SAMPLE = 200
_NOWHERE = Point(0.0, 0.0)

Points = dict[Xml, Point]
Liner = Callable[[Mapping[Xml, Point]], dict[str, list[Point]]]
"""Gives the line of each piece that lies between these points."""


def read(document: Document, survey: Survey, tracks: Sequence[LongTrack], lines_by: Liner) -> list[Sketch]:
    """Coordinates with a place on earth become the tracks' courses; others are only a drawing."""
    if not (by_system := _points(document, tracks)):
        return []
    lengths = {key: track.length for key, track in survey.tracks.items()}
    everything = {xml: point for points in by_system.values() for xml, point in points.items()}
    places: dict[Xml, LonLat] = {}
    for stated, points in by_system.items():
        real = {xml: point for xml, point in points.items() if point != _NOWHERE or document.ours}
        lines = lines_by(real)
        if not real or not (system := stated or earth.degrees_if_they_fit(lines, lengths)):
            continue
        # A few lines are enough to tell the order of the axes. No track has an empty id.
        sample = {**dict(islice(lines.items(), _SAMPLE)), "": list(real.values())}
        if placed := earth.place(sample, system, lengths, document, in_axis_order=True):
            places.update(zip(real, placed[""], strict=True))
    if courses := lines_by(_unwrapped(places)):
        for key, course in courses.items():
            survey.alter(key, geo=tuple(LonLat(x if abs(x) <= 180 else (x + 180) % 360 - 180, y) for x, y in course))
        return []
    lines = lines_by(everything)
    return [Sketch("coordinates", lines, y_up=True, in_metres=True)] if lines else []


def _unwrapped(places: Mapping[Xml, LonLat]) -> Points:
    """So that a place between two others can be worked out across the date line too."""
    across = any(lon > 170 for lon, _ in places.values()) and not any(abs(lon) < 90 for lon, _ in places.values())
    return {xml: Point(lon + 360 if across and lon < 0 else lon, lat) for xml, (lon, lat) in places.items()}


def _points(document: Document, tracks: Sequence[LongTrack]) -> dict[str, Points]:
    """By system. A point that names none has its track's default, else the file's most usual."""
    by_system: defaultdict[str, Points] = defaultdict(dict)
    for track in tracks:
        default = next(filter(None, (_default(document, group) for group in document.attribute_groups(track.xml))), "")
        for xml in (track.begin, track.end, *document.below(track.xml, *ON_THE_AXIS)):
            if (coordinate := document.child(xml, "geoCoord")) is None:
                continue
            values = [*map(to_number, word(coordinate, "coord").split()), None, None, None]
            x, y, z = values[:3]
            only_a_height = (
                x == y == 0 and (z or "extraHeight" in coordinate.attrib) and local_name(xml) == "geoMapping"
            )
            if x is not None and y is not None and not only_a_height:
                by_system[word(coordinate, "epsgCode") or default][xml] = Point(x, y)
    if "" in by_system:
        uses = Counter({key: sum(at != _NOWHERE for at in points.values()) for key, points in by_system.items() if key})
        uses.update(
            filter(None, (_default(document, g) for g in document.listed("infraAttrGroups", "infraAttributes")))
        )
        for system, _ in (+uses).most_common(1):
            unnamed = by_system.pop("")
            by_system[system].update(unnamed)
    return by_system


def _default(document: Document, group: Xml) -> str:
    found = document.child(group, "epsgCode")
    return "" if found is None else word(found, "default")
