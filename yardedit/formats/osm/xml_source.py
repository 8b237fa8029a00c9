"""OpenStreetMap XML."""

from yardedit.formats import xml_input
from yardedit.formats.osm.extract import Extract, node_id, place
from yardedit.formats.report import Progress, Report
from yardedit.formats.xml_input import Xml
from yardedit.model import LonLat


def read(data: bytes, report: Report, progress: Progress) -> Extract:
    extract = Extract()
    for element in xml_input.stream(data, ("{*}node", "{*}way", "{*}remark"), progress, report):
        name = str(element.tag)
        if name.endswith("remark"):
            extract.remarks.append(element.text or "")
        elif element.get("action") == "delete" or element.get("visible") == "false":
            # JOSM keeps what was deleted in the file until it is uploaded.
            report.add("left out", "objects marked as deleted")
        elif name.endswith("node"):
            extract.add_node(node_id(_id(element, "id")), _place(element), _tags(element) if len(element) else {})
        else:
            _read_way(element, extract)
    return extract


def _read_way(way: Xml, extract: Extract) -> None:
    members = list(way.iterchildren("{*}nd"))
    nodes = [node_id(_id(member, "ref")) for member in members if member.get("ref") is not None]
    has_geometry = any(member.get("lat") for member in members)
    course = [_place(member) for member in members] if has_geometry else []
    extract.add_way(_id(way, "id"), nodes, _tags(way), course)


def _tags(element: Xml) -> dict[str, str]:
    return {tag.get("k", "").strip(): tag.get("v", "").strip() for tag in element.iterchildren("{*}tag")}


def _id(element: Xml, attribute: str) -> int:
    text = element.get(attribute, "")
    try:
        return int(text)
    except ValueError:
        raise xml_input.fault(element, f"the {attribute} must be a whole number, not {text[:40]!r}") from None


def _place(element: Xml) -> LonLat | None:
    lon, lat = element.get("lon", ""), element.get("lat", "")
    try:
        return place(lon, lat) if lon or lat else None
    except ValueError:
        raise xml_input.fault(element, f"lat={lat[:40]!r} lon={lon[:40]!r} is not a place in degrees") from None
