"""OpenStreetMap's binary format. Only railway objects reach Python, so a whole city's map reads quickly."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import osmium
from osmium.filter import KeyFilter

from yardedit.formats import limits
from yardedit.formats.osm.extract import USED_KEYS, Extract, node_id
from yardedit.formats.report import Progress, Report
from yardedit.model import FileError, LonLat

_CUT_OFF = "the PBF file is cut off or damaged"
_BLOB_SIZE_FIELD, _UNPACKED_SIZE_FIELD = 3, 2


def read(data: bytes, report: Report, progress: Progress) -> Extract:
    limits.check_unpacked_size(_unpacked_size(data))
    extract = Extract()
    extract.has_way_tags = True
    try:
        wanted = _read_ways(data, extract, progress)
        _read_nodes(data, wanted, extract, progress)
    except (RuntimeError, ValueError, IndexError) as error:
        raise FileError(f"{_CUT_OFF} ({error})") from None
    return extract


def _read_ways(data: bytes, extract: Extract, progress: Progress) -> set[int]:
    """Returns the ids of the nodes that the ways need."""
    wanted: set[int] = set()
    for way in _watched(_objects(data, osmium.osm.WAY).with_filter(KeyFilter("railway")), progress, 0.0):
        members = [(member.ref, _place(member.location)) for member in way.nodes]
        extract.add_way(way.id, [node_id(ref) for ref, _ in members], _tags(way), [at for _, at in members])
        wanted.update(ref for ref, at in members if at is None)
        limits.check_element_count(len(wanted) + len(extract.ways))
    return wanted


def _read_nodes(data: bytes, wanted: set[int], extract: Extract, progress: Progress) -> None:
    # pyosmium's IdFilter would be simpler, but takes more than a gigabyte for ids as scattered as a railway's.
    nodes = _objects(data, osmium.osm.NODE)
    # The table of locations holds no negative ids, which editors give to new nodes.
    has_new_nodes = min(wanted, default=0) < 0
    if not has_new_nodes:
        is_sorted = nodes.header.get("sorting") == "Type_then_ID"  # which the smaller table relies on
        nodes = nodes.with_locations("flex_mem" if is_sorted else "sparse_mem_map").with_filter(KeyFilter("railway"))
    for node in _watched(nodes, progress, 0.5):
        if node.id in wanted or "railway" in node.tags:
            extract.add_node(node_id(node.id), _place(node.location), _tags(node))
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
        if found.visible:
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
