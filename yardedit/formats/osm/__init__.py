"""OpenStreetMap data as a yard.

Each reader fills an `Extract`. Its railways are selected, linked into a `Network`, and built into tracks and nodes.
`railways` are the values of the `railway` tag that count as track. `bbox` is west, south, east and north in degrees;
tracks are cut where they cross it.
"""

import gc
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from yardedit.formats.osm import overpass_source, xml_source
from yardedit.formats.osm.building import build_yard
from yardedit.formats.osm.extract import Extract
from yardedit.formats.osm.landmarks import Landmark, landmarks
from yardedit.formats.osm.selection import Selection
from yardedit.formats.report import NamedYard, Opened, Progress, Report, no_progress
from yardedit.model import Yard

__all__ = ["read_overpass_json", "read_pbf", "read_xml"]

_Source = Callable[[bytes, Report, Progress], Extract]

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
    return _opened("OpenStreetMap XML", xml_source.read, data, Selection(railways, bbox), progress)


def read_pbf(
    data: bytes,
    *,
    railways: Collection[str] = ("rail",),
    bbox: Sequence[float] | None = None,
    progress: Progress = no_progress,
) -> Opened:
    """An .osm.pbf file."""
    from yardedit.formats.osm import pbf_source  # only this format needs pyosmium loaded

    return _opened("OpenStreetMap PBF", pbf_source.read, data, Selection(railways, bbox), progress)


def read_overpass_json(
    data: bytes,
    *,
    railways: Collection[str] = ("rail",),
    bbox: Sequence[float] | None = None,
    progress: Progress = no_progress,
) -> Opened:
    """The JSON of Overpass (`out body`, `out skel` or `out geom`) and of the OpenStreetMap API."""
    return _opened("Overpass JSON", overpass_source.read, data, Selection(railways, bbox), progress)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes very many objects and no cycles; looking for cycles among them is a quarter of the time."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


@_collector_paused()
def _opened(format_name: str, read: _Source, data: bytes, selection: Selection, progress: Progress) -> Opened:
    report = Report()
    extract = read(data, report, lambda done, doing: progress(done * _PARSING, doing))
    progress(_PARSING, "Choosing the tracks")
    runs = selection.runs(extract, report)
    yard = build_yard(extract, runs, report, lambda done, doing: progress(_PARSING + done * (1 - _PARSING), doing))
    find = partial(_yards, yard.snapshot(), list(landmarks(extract, selection.railways)))
    return Opened(yard, format_name, native=False, report=report, find_yards=find)


def _yards(yard: Yard, marks: Sequence[Landmark]) -> list[NamedYard]:
    from yardedit.formats.osm.yards import find_yards  # networkx is slow to import

    return find_yards(yard, marks)
