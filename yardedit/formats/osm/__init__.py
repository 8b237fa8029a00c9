"""OpenStreetMap data as a yard.

Each reader fills an `Extract`. Its railways are selected, linked into a `Network`, and built into tracks and nodes.
`railways` are the values of the `railway` tag that count as track. `bbox` is west, south, east and north in degrees;
tracks are cut where they cross it.
"""

from collections.abc import Collection, Sequence

from yardedit.formats.osm import overpass_source, xml_source
from yardedit.formats.osm.building import build_yard
from yardedit.formats.osm.extract import Extract
from yardedit.formats.osm.selection import Selection
from yardedit.formats.report import Opened, Progress, Report, no_progress

__all__ = ["read_overpass_json", "read_pbf", "read_xml"]

_PARSING = 0.4
"""The share of the work that is done once the file has been read."""


def read_xml(
    data: bytes,
    *,
    railways: Collection[str] = ("rail",),
    bbox: Sequence[float] | None = None,
    progress: Progress = no_progress,
) -> Opened:
    """An .osm file, as the website, Overpass, osmium and JOSM write it."""
    selection, report = Selection(railways, bbox), Report()
    extract = xml_source.read(data, report, _while_parsing(progress))
    return _opened("OpenStreetMap XML", extract, selection, report, progress)


def read_pbf(
    data: bytes,
    *,
    railways: Collection[str] = ("rail",),
    bbox: Sequence[float] | None = None,
    progress: Progress = no_progress,
) -> Opened:
    """An .osm.pbf file."""
    from yardedit.formats.osm import pbf_source  # only this format needs pyosmium loaded

    selection = Selection(railways, bbox)
    extract = pbf_source.read(data, _while_parsing(progress))
    return _opened("OpenStreetMap PBF", extract, selection, Report(), progress)


def read_overpass_json(
    data: bytes,
    *,
    railways: Collection[str] = ("rail",),
    bbox: Sequence[float] | None = None,
    progress: Progress = no_progress,
) -> Opened:
    """The JSON of Overpass (`out body`, `out skel` or `out geom`) and of the OpenStreetMap API."""
    selection, report = Selection(railways, bbox), Report()
    extract = overpass_source.read(data, report, _while_parsing(progress))
    return _opened("Overpass JSON", extract, selection, report, progress)


def _while_parsing(progress: Progress) -> Progress:
    return lambda fraction, doing: progress(fraction * _PARSING, doing)


def _opened(format_name: str, extract: Extract, selection: Selection, report: Report, progress: Progress) -> Opened:
    progress(_PARSING, "Choosing the tracks")
    runs = selection.runs(extract, report)
    yard = build_yard(extract, runs, report, lambda done, doing: progress(_PARSING + done * (1 - _PARSING), doing))
    return Opened(yard, format_name, native=False, report=report)
