"""What an OpenStreetMap file says about railways, whatever its format."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from yardedit.formats.osm import lifecycle
from yardedit.layout.projection import is_on_earth
from yardedit.model import LonLat

Tags = Mapping[str, str]

RESTRICTION_KEYS = ("restriction:train", "restriction:rail", "restriction:railway", "restriction")
SIGNAL_KEYS = {
    f"railway:signal:{word}": kind
    for word, kind in {
        "combined": "combined",
        "main": "main",
        "distant": "distant",
        "minor": "shunting",
        "shunting": "shunting",
        "main_repeated": "repeater",
    }.items()
}
"""With the type of signal that each stands for, the weightiest first."""
USED_KEYS = frozenset(
    {
        *("railway", "railway:switch", "railway:signal:direction", "railway:signal:position", "direction"),
        *("ref", "railway:track_ref", "service", "usage", "area", "layer", "bridge", "tunnel"),
        *("maxspeed", "maxspeed:forward", "maxspeed:backward", "oneway", "gauge", "name", "diameter", "length"),
        *("railway:turnout_side", "railway:maxspeed:diverging", "railway:position", "railway:position:exact"),
        *("landuse", "station"),
        *(*RESTRICTION_KEYS, "restriction:conditional", "except", *SIGNAL_KEYS, *lifecycle.KEYS),
    }
)
"""The readers keep only these tags."""


class Way(NamedTuple):
    id: int
    nodes: Sequence[str]
    tags: Tags


class Relation(NamedTuple):
    members: Sequence[tuple[str, int, str]]
    """The type, id and role of each."""
    tags: Tags

    def ids(self, kind: str, role: str) -> list[int]:
        return [ref for its_kind, ref, its_role in self.members if (its_kind, its_role) == (kind, role)]


def node_id(osm_id: int | str) -> str:
    """The id that a node has here and in the yard."""
    return f"n{osm_id}"


def place(lon: float | str, lat: float | str) -> LonLat:
    """Raises `ValueError` for what is no place on earth."""
    lon, lat = float(lon), float(lat)
    if not is_on_earth(lon, lat):
        raise ValueError(lon, lat)
    return tuple.__new__(LonLat, (lon, lat))  # half the time of the constructor, for every node of the file


def _serial(version: int | str | None) -> int:
    return int(text) if (text := str(version).strip()).isdecimal() else 0


class Extract:
    """Overpass may list an object twice, once in full and once bare, so a second listing only adds to the first.

    A history file lists every version. The readers ask `admits` first, and so only the last one stays.
    """

    def __init__(self) -> None:
        self.places: dict[str, LonLat] = {}
        self.node_tags: dict[str, Tags] = {}
        """Only of the nodes that have a `railway` tag."""
        self.ways: dict[int, Way] = {}
        """Those with a `railway` tag, and others for as long as no way has had a tag."""
        self.grounds: dict[int, Way] = {}
        """Named outlines of `landuse=railway`."""
        self.relations: dict[int, Relation] = {}
        """Turn restrictions and turntables."""
        self.deleted: set[str] = set()
        self.outdated = 0
        """How many listings gave way to a later version."""
        self.has_way_tags = False
        """The reader sets this at the first way with any tag, used or not."""
        self.remarks: list[str] = []
        """What the server had to say, such as that the query timed out."""
        self._unlinked: dict[int, tuple[Sequence[LonLat | None], Tags]] = {}
        self._versions: dict[str, int | str | None] = {}
        self._earlier_nodes: dict[int, Sequence[str]] = {}

    def admits(self, key: str, version: int | str | None, deleted: bool) -> bool:
        """Whether a listing counts; if so, older ones are forgotten. `key` is n, w or r, and the object's id."""
        if key not in self._versions and not deleted:
            self._versions[key] = version
            return True
        known, own = _serial(self._versions.get(key)), _serial(version)
        if own and known and own != known:
            self.outdated += 1
            if own < known:
                return False
            self._forget(key)
            self.deleted.discard(key)
        self._versions[key] = own or known
        if deleted:
            self._forget(key)
            self.deleted.add(key)
        return key not in self.deleted

    def _forget(self, key: str) -> None:
        if key[0] == "n":
            self.places.pop(key, None)
            self.node_tags.pop(key, None)
        elif key[0] == "w":
            if way := self.ways.pop(int(key[1:]), None):
                self._earlier_nodes[way.id] = way.nodes
            self.grounds.pop(int(key[1:]), None)
            self._unlinked.pop(int(key[1:]), None)
        else:
            self.relations.pop(int(key[1:]), None)

    def nodes_of_former_ways(self) -> set[str]:
        """Those that an earlier version of a way had and its last has not."""
        former: set[str] = set()
        for way_id, nodes in self._earlier_nodes.items():
            last = self.ways.get(way_id)
            is_track = last and last.tags.get("railway") not in (None, *lifecycle.STAGES)
            former.update(set(nodes).difference(last.nodes if last and is_track else ()))
        return former

    def add_relation(self, relation_id: int, members: Sequence[tuple[str, int, str]], tags: Tags) -> None:
        if tags.get("railway") == "turntable" or any(key.startswith("restriction") for key in tags):
            self.relations[relation_id] = Relation(members, tags)

    def add_node(self, node: str, at: LonLat | None, tags: Tags) -> None:
        if at is not None:
            self.places[node] = at
        if "railway" in tags:
            self.node_tags[node] = tags

    def add_way(self, way_id: int, nodes: Sequence[str], tags: Tags, course: Sequence[LonLat | None] = ()) -> None:
        """`course` is the geometry that some files put on the way itself, with or without its nodes' ids."""
        if "railway" not in tags and not lifecycle.KEYS.isdisjoint(tags) and (kind := lifecycle.kind_of(tags)):
            tags = {**tags, "railway": kind}
        is_ground = "railway" not in tags and tags.get("landuse") == "railway" and "name" in tags
        if self.has_way_tags and "railway" not in tags and way_id not in self.ways and not is_ground:
            return
        if course and len(course) != len(nodes):
            self._unlinked[way_id] = course, tags
            return
        if course:
            self.places.update((node, at) for node, at in zip(nodes, course, strict=True) if at is not None)
        if is_ground:
            self.grounds[way_id] = Way(way_id, nodes, tags)
            return
        known = self.ways.get(way_id)
        self.ways[way_id] = Way(way_id, nodes or known.nodes, tags or known.tags) if known else Way(way_id, nodes, tags)

    def link_by_place(self) -> int:
        """Give nodes to the ways that came with geometry alone, one node to a place. Returns how many there were."""
        unlinked, self._unlinked = self._unlinked, {}
        known: dict[LonLat | None, str] = {at: node for node, at in self.places.items()} if unlinked else {}
        for way_id, (course, tags) in unlinked.items():
            self.add_way(way_id, [known.setdefault(at, f"p{len(known) + 1}") for at in course], tags, course)
        return len(unlinked)
