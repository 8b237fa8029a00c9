"""The JSON that Overpass and the OpenStreetMap API answer with."""

import json
from typing import Any

from yardedit.formats import limits, xml_input
from yardedit.formats.osm.extract import USED_KEYS, Extract, node_id, place
from yardedit.formats.report import Progress, Report
from yardedit.model import FileError, LonLat


def read(data: bytes, report: Report, progress: Progress) -> Extract:
    document = _parsed(xml_input.as_utf8(data, report))
    elements = document.get("elements") if isinstance(document, dict) else None
    if not isinstance(elements, list):
        raise FileError('this JSON is not from Overpass: it has no list of "elements"')
    extract = Extract()
    if "remark" in document:
        extract.remarks.append(str(document["remark"]))
    for index, element in enumerate(elements):
        if index % 5000 == 0:
            progress(index / len(elements), "Reading the file")
        try:
            _read_element(element, extract)
        except (AttributeError, KeyError, OverflowError, TypeError, ValueError):
            shown = json.dumps(element)[:80]
            raise FileError(f"element {index + 1} has a bad id, place or list of nodes: {shown}") from None
    return extract


def _parsed(text: bytes) -> Any:
    if not text.strip():
        raise FileError("the file is empty")
    limits.check_element_count(text.count(b"{") + text.count(b"["))
    try:
        return json.loads(text.decode(errors="replace"))
    except json.JSONDecodeError as error:
        if not text.rstrip().endswith(b"}") or error.pos >= len(error.doc.rstrip()):
            raise FileError(f"line {error.lineno}: the file is cut off; it ends in the middle of its JSON") from None
        raise FileError(f"line {error.lineno}: the JSON is broken: {error.msg}") from None
    except (RecursionError, ValueError):
        raise FileError("the JSON is nested too deeply, or holds a number that is too long") from None


def _read_element(element: dict[str, Any], extract: Extract) -> None:
    kind = element["type"].strip().lower()
    if kind not in ("node", "way", "relation"):
        return
    deleted = str(element.get("visible")).lower() == "false" or element.get("action") == "delete"
    if not extract.admits(f"{kind[0]}{int(element['id'])}", int(element.get("version") or 0), deleted):
        return
    stated = element.get("tags") or {}
    tags = {key: str(value).strip() for key, value in stated.items() if key in USED_KEYS and value is not None}
    if kind == "node":
        extract.add_node(node_id(int(element["id"])), _place(element), tags)
    elif kind == "way":
        extract.has_way_tags |= bool(stated)
        nodes = [node_id(int(ref)) for ref in element.get("nodes") or ()]
        extract.add_way(int(element["id"]), nodes, tags, [_place(point) for point in element.get("geometry") or ()])
    else:
        listed = element.get("members") or ()
        members = [
            (each["type"].strip().lower(), int(each["ref"]), (each.get("role") or "").strip()) for each in listed
        ]
        extract.add_relation(int(element["id"]), members, tags)


def _place(point: dict[str, Any] | None) -> LonLat | None:
    """`out geom` with a bounding box gives null for the points beyond it."""
    return place(point["lon"], point["lat"]) if point and ("lon" in point or "lat" in point) else None
