"""What an OpenStreetMap file says about railways, whatever its format."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from yardedit.layout.projection import is_on_earth
from yardedit.model import LonLat

Tags = Mapping[str, str]

USED_KEYS = frozenset(
    {
        *("railway", "railway:switch", "railway:signal:direction", "railway:signal:position", "direction"),
        *("ref", "railway:track_ref", "service", "usage", "area", "layer", "bridge", "tunnel"),
        *("maxspeed", "maxspeed:forward", "maxspeed:backward"),
    }
)
"""The readers keep only these tags."""


class Way(NamedTuple):
    id: int
    nodes: Sequence[str]
    tags: Tags


def node_id(osm_id: int | str) -> str:
    """The id that a node has here and in the yard."""
    return f"n{osm_id}"


def place(lon: float | str, lat: float | str) -> LonLat:
    """Raises `ValueError` for what is no place on earth."""
    lon, lat = float(lon), float(lat)
    if not is_on_earth(lon, lat):
        raise ValueError(lon, lat)
    return LonLat(lon, lat)


class Extract:
    """Overpass may list an object twice, once in full and once bare, so a second listing only adds to the first."""

    def __init__(self) -> None:
        self.places: dict[str, LonLat] = {}
        self.node_tags: dict[str, Tags] = {}
        """Only of the nodes that have a `railway` tag."""
        self.ways: dict[int, Way] = {}
        """Those with a `railway` tag, and others for as long as no way has had a tag."""
        self.has_way_tags = False
        """The reader sets this at the first way with any tag, used or not."""
        self.remarks: list[str] = []
        """What the server had to say, such as that the query timed out."""
        self._unlinked: list[tuple[int, Sequence[LonLat | None], Tags]] = []

    def add_node(self, node: str, at: LonLat | None, tags: Tags) -> None:
        if at is not None:
            self.places[node] = at
        if "railway" in tags:
            self.node_tags[node] = tags

    def add_way(self, way_id: int, nodes: Sequence[str], tags: Tags, course: Sequence[LonLat | None] = ()) -> None:
        """`course` is the geometry that some files put on the way itself, with or without its nodes' ids."""
        if self.has_way_tags and "railway" not in tags and way_id not in self.ways:
            return
        if course and len(course) != len(nodes):
            self._unlinked.append((way_id, course, tags))
            return
        if course:
            self.places.update((node, at) for node, at in zip(nodes, course, strict=True) if at is not None)
        known = self.ways.get(way_id)
        self.ways[way_id] = Way(way_id, nodes or known.nodes, tags or known.tags) if known else Way(way_id, nodes, tags)

    def link_by_place(self) -> int:
        """Give nodes to the ways that came with geometry alone, one node to a place. Returns how many there were."""
        unlinked, self._unlinked = self._unlinked, []
        known: dict[LonLat | None, str] = {at: node for node, at in self.places.items()} if unlinked else {}
        for way_id, course, tags in unlinked:
            self.add_way(way_id, [known.setdefault(at, f"p{len(known) + 1}") for at in course], tags, course)
        return len(unlinked)
