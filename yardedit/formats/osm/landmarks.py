"""The named things on a map that a yard may be called after."""

import re
from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from yardedit.formats.osm import tagging
from yardedit.formats.osm.extract import Extract, Tags
from yardedit.model import LonLat

Rank = Literal["yard", "signal box", "stop", "other"]

_RANKS: dict[str, Rank] = {
    "yard": "yard",
    "station": "yard",
    "service_station": "yard",
    "depot": "yard",
    "signal_box": "signal box",
    "halt": "stop",
    "stop": "stop",
    "junction": "stop",
    "spur_junction": "stop",
    "site": "stop",
    "hump_yard": "stop",
    "tram_stop": "other",
}
_OTHER_RAILWAYS = ("subway", "light_rail", "tram", "miniature", "monorail", "funicular")
_BOX_WORDS = re.compile(r"\b(signal ?box|box|tower|\w*stellwerk|ESTW\S*|PSB|SB)(?!\w)", re.IGNORECASE)
_BOX_CODE = re.compile(r" (?!Hbf|Rbf|Gbf|Ost|Süd)[A-Z][a-z]{0,2}$")


class Landmark(NamedTuple):
    name: str
    rank: Rank
    places: tuple[LonLat, ...]
    """One point, or an outline."""


def landmarks(extract: Extract, railways: Collection[str]) -> Iterator[Landmark]:
    for node, tags in extract.node_tags.items():
        if "name" in tags and node in extract.places:
            yield from _landmark(tags, (extract.places[node],), railways)
    for way in (*extract.ways.values(), *extract.grounds.values()):
        if "name" in way.tags and (rank := _rank(way.tags)):
            places = tuple(extract.places[node] for node in way.nodes if node in extract.places)
            is_outline = rank == "yard" and len(places) > 3 and way.nodes[0] == way.nodes[-1]
            yield from _landmark(way.tags, places if is_outline else places[:1], railways)


def _rank(tags: Tags) -> Rank | None:
    if "railway" in tags:
        return _RANKS.get(tags["railway"])
    return "yard" if tags.get("landuse") == "railway" else None


def _landmark(tags: Tags, places: tuple[LonLat, ...], railways: Collection[str]) -> Iterator[Landmark]:
    name, rank = " ".join(tagging.name_of(tags, "name").split()), _rank(tags)
    if rank == "signal box":
        name = place_of_box(name)
    kind = tags.get("station")
    if name and rank and places:
        yield Landmark(name, "other" if kind in _OTHER_RAILWAYS and kind not in railways else rank, places)


def place_of_box(name: str) -> str:
    """A signal box is called after its yard, with a word or a code of its own.

    >>> [place_of_box(name) for name in ("Gremberg Gnf ESTW-A", "Toton Signal Box", "Köln Süd", "Ro")]
    ['Gremberg', 'Toton', 'Köln Süd', '']
    """
    place = _BOX_CODE.sub("", " ".join(_BOX_WORDS.sub("", name).split()))
    return place if len(place) > 2 else ""
