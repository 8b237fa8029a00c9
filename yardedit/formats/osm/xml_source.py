"""OpenStreetMap XML."""

from collections.abc import Iterator

from yardedit.formats import limits, xml_input
from yardedit.formats.osm.extract import USED_KEYS, Extract, node_id, place
from yardedit.formats.report import Progress, Report
from yardedit.formats.xml_input import Xml
from yardedit.model import FileError, LonLat

_WANTED = ("{*}node", "{*}way", "{*}relation", "{*}remark")
_LARGEST_TREE = 4 * limits.MEGABYTE
"""A file is parsed faster whole than as a stream, but takes twenty times its size in memory."""


def read(data: bytes, report: Report, progress: Progress) -> Extract:
    extract = Extract()
    for element in _elements(data, report, progress):
        get = element.get
        try:
            # JOSM keeps what was deleted in the file until it is uploaded.
            deleted = get("action") == "delete" or get("visible") == "false"
            if (lat := get("lat")) is None or deleted:
                _read_other(element, extract, deleted)
                continue
            node, version = node_id(int(get("id", ""))), get("version")
            if (version is None and not extract.deleted) or extract.admits(node, version, False):
                extract.places[node] = place(get("lon", ""), lat)
                if len(element):
                    extract.add_node(node, None, _tags(element))
        except ValueError:
            raise _fault_in(element) from None
    return extract


def _elements(data: bytes, report: Report, progress: Progress) -> Iterator[Xml]:
    if len(data) > _LARGEST_TREE:
        return xml_input.stream(data, _WANTED, progress, report)
    return xml_input.parse(data, progress, report).iterchildren(*_WANTED)


def _read_other(element: Xml, extract: Extract, deleted: bool) -> None:
    if (kind := _name(element)) == "remark":
        extract.remarks.append(element.text or "")
        return
    osm_id = int(element.get("id", ""))
    if not extract.admits(f"{kind[0]}{osm_id}", element.get("version"), deleted):
        return
    if kind == "way":
        _read_way(element, extract)
    elif kind == "node":
        extract.add_node(node_id(osm_id), _place(element), _tags(element))
    else:
        members = [
            (member.get("type", "").strip(), int(ref), member.get("role", "").strip())
            for member in element.iterchildren("{*}member")
            if (ref := member.get("ref", "").strip()).removeprefix("-").isdecimal()
        ]
        extract.add_relation(osm_id, members, _tags(element))


def _read_way(way: Xml, extract: Extract) -> None:
    nodes, tags, has_tags, has_geometry = [], {}, False, False
    for child in way:
        if (key := child.get("k")) is not None:
            has_tags = True
            if key in USED_KEYS:
                tags[key] = child.get("v", "").strip()
        else:
            has_geometry = has_geometry or child.get("lat") is not None
            if (ref := child.get("ref")) is not None:
                nodes.append(node_id(ref.strip()))
    extract.has_way_tags |= has_tags
    course = [_place(member) for member in way.iterchildren("{*}nd")] if has_geometry else []
    extract.add_way(int(way.get("id", "")), nodes, tags, course)


def _tags(node: Xml) -> dict[str, str]:
    return {key: tag.get("v", "").strip() for tag in node if (key := tag.get("k", "")) in USED_KEYS}


def _place(element: Xml) -> LonLat | None:
    lon, lat = element.get("lon"), element.get("lat")
    return None if lon is None and lat is None else place(lon or "", lat or "")


def _name(element: Xml) -> str:
    return str(element.tag).rpartition("}")[2]


def _fault_in(element: Xml) -> FileError:
    """Finds the value that could not be read."""
    for part in (element, *element.iterchildren("{*}nd")):
        try:
            _place(part)
        except ValueError:
            lat, lon = part.get("lat", "")[:40], part.get("lon", "")[:40]
            return xml_input.fault(part, f"lat={lat!r} lon={lon!r} is not a place in degrees")
    return xml_input.fault(element, f"an id must be a whole number, not {element.get('id', '')[:40]!r}")
