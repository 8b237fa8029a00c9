"""OpenStreetMap's binary format. Only railway objects reach Python, so a whole city's map reads quickly."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

import osmium
from osmium.filter import KeyFilter, TagFilter

from yardedit.formats import limits
from yardedit.formats.osm.extract import RESTRICTION_KEYS, USED_KEYS, Extract, node_id
from yardedit.formats.osm.lifecycle import RAILWAY_KEYS
from yardedit.formats.report import Progress, Report
from yardedit.model import FileError, LonLat

_CUT_OFF = "the PBF file is cut off or damaged"
_BLOB_SIZE_FIELD, _UNPACKED_SIZE_FIELD = 3, 2
_MEMBER_TYPES = {"n": "node", "w": "way", "r": "relation"}
_SMALL = limits.MEGABYTE // 2


def read(data: bytes, report: Report, progress: Progress) -> Extract:
    limits.check_unpacked_size(size := _unpacked_size(data))
    extract = Extract()
    extract.has_way_tags = True
    try:
        # The filters would hide a version that was deleted or lost its tags. A small file is quickly read without
        # them, so its header, which not every program fills in, need not be trusted.
        whole = size < _SMALL or _objects(data, osmium.osm.NOTHING).header.has_multiple_object_versions
        wanted = _read_ways(data, whole, extract, progress)
        _read_nodes(data, whole, wanted, extract, progress)
    except (RuntimeError, ValueError, IndexError) as error:
        raise FileError(f"{_CUT_OFF} ({error})") from None
    return extract


def _read_ways(data: bytes, whole: bool, extract: Extract, progress: Progress) -> set[int]:
    """Also the relations. Returns the ids of the nodes that the ways need."""
    wanted: set[int] = set()
    passes = [_objects(data, osmium.osm.WAY | osmium.osm.RELATION)]
    if not whole:
        passes[0].with_filter(KeyFilter(*RAILWAY_KEYS, *RESTRICTION_KEYS, "restriction:conditional"))
        passes.append(_objects(data, osmium.osm.WAY).with_filter(TagFilter(("landuse", "railway"))))
    for way in _watched(chain(*passes), progress, 0.0):
        if not extract.admits(f"{way.type_str()}{way.id}", way.version, not way.visible):
            continue
        if way.is_relation():
            parts = [(_MEMBER_TYPES[member.type], member.ref, member.role) for member in way.members]
            extract.add_relation(way.id, parts, _tags(way))
            continue
        members = [(member.ref, _place(member.location)) for member in way.nodes]
        extract.add_way(way.id, [node_id(ref) for ref, _ in members], _tags(way), [at for _, at in members])
        if way.id in extract.ways or way.id in extract.grounds:
            wanted.update(ref for ref, at in members if at is None)
        limits.check_element_count(len(wanted) + len(extract.ways))
    return wanted


def _read_nodes(data: bytes, whole: bool, wanted: set[int], extract: Extract, progress: Progress) -> None:
    # pyosmium's IdFilter would be simpler, but takes more than a gigabyte for ids as scattered as a railway's.
    nodes = _objects(data, osmium.osm.NODE)
    # The table of locations holds no negative ids, which editors give to new nodes.
    has_new_nodes = min(wanted, default=0) < 0
    if not has_new_nodes and not whole:
        is_sorted = nodes.header.get("sorting") == "Type_then_ID"  # which the smaller table relies on
        nodes = nodes.with_locations("flex_mem" if is_sorted else "sparse_mem_map").with_filter(KeyFilter("railway"))
    for node in _watched(nodes, progress, 0.5):
        key = node_id(node.id)
        is_needed = node.id in wanted or "railway" in node.tags or key in extract.node_tags
        if is_needed and extract.admits(key, node.version, not node.visible):
            extract.add_node(key, _place(node.location), _tags(node))
    if (table := nodes.node_location_storage) is not None:
        for ref in wanted:
            with suppress(KeyError):
                extract.add_node(node_id(ref), _place(table.get(ref)), {})


def _objects(data: bytes, kind: Any) -> osmium.FileProcessor:
    return osmium.FileProcessor(osmium.io.FileBuffer(data, "pbf"), kind)


def _watched(objects: Iterable[Any], progress: Progress, done: float) -> Iterator[Any]:
    for count, found in enumerate(objects):
        if count % 2000 == 0:
            limits.check_element_count(count)
            progress(done, "Reading the file")
        yield found


def _tags(found: Any) -> dict[str, str]:
    return {key: value.strip() for key, value in found.tags if key in USED_KEYS}


def _place(location: Any) -> LonLat | None:
    return LonLat(location.lon, location.lat) if location.valid() else None


def _unpacked_size(data: bytes) -> int:
    """Adds up what the file's blocks say of themselves, without unpacking any. pyosmium holds them to it."""
    view, total = memoryview(data), 0
    if not view:
        raise FileError("the file is empty")
    while view:
        start = 4 + int.from_bytes(view[:4], "big")
        stop = start + _number_field(view[4:start], _BLOB_SIZE_FIELD)
        if not start < stop <= len(view):
            raise FileError(_CUT_OFF)
        total += _number_field(view[start:stop], _UNPACKED_SIZE_FIELD) or stop - start
        view = view[stop:]
    return total


def _number_field(message: memoryview, field: int) -> int:
    """A field of a protocol buffer that holds only numbers and strings; 0 where it is absent."""
    at = 0
    while at < len(message):
        key, at = _varint(message, at)
        value, at = _varint(message, at)
        if key == field << 3:
            return value
        if key & 7 == 2:
            at += value
    return 0


def _varint(message: memoryview, at: int) -> tuple[int, int]:
    value = 0
    for index, byte in enumerate(message[at : at + 10]):
        value |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            return value, at + index + 1
    raise FileError(_CUT_OFF)
