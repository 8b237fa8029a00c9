"""Whether saving over a file of ours would lose something that another program has put in it."""

import re
from collections import Counter
from collections.abc import Callable

from yardedit.formats import xml_input
from yardedit.formats.railml.document import local_name, to_number
from yardedit.formats.report import Report

_SCHEMA_HINT = "{http://www.w3.org/2001/XMLSchema-instance}schemaLocation"
_REMARK = re.compile(rb"<!--|<\?(?!xml\s)")


def report_additions(found: bytes, saved: bytes, report: Report, tick: Callable[[], None]) -> None:
    """Compare the file that was `found` with what would be `saved` over it."""
    if found == saved or (found := xml_input.as_utf8(found).replace(b"\r\n", b"\n")) == saved:
        return
    if remarks := len(_REMARK.findall(found)):
        report.add("left out", "comments in the XML", count=remarks)
    lost = _census(found, tick) - _census(saved, tick)
    elements = {tag: count for (tag, part, _), count in lost.items() if not part}
    for (tag, part, _), count in lost.items():
        if not part or tag not in elements:
            report.add("left out", f"{part or 'elements'} of another program ({tag})", count=count)


def _census(data: bytes, tick: Callable[[], None]) -> Counter[tuple[str, str, str]]:
    """Counts elements, attributes and texts."""
    census: Counter[tuple[str, str, str]] = Counter()
    root = xml_input.parse(data, lambda *_: tick())
    for serial, element in enumerate(root.iter()):
        if serial % 5000 == 0:
            tick()
        tag = local_name(element)
        census[tag, "", str(element.tag)] += 1
        if text := "".join((element.text or "").split()):
            census[tag, "texts", text] += 1
        for name, value in element.items():
            if name != _SCHEMA_HINT:
                census[tag, "values", _essence(tag, name, value)] += 1
    return census


def _essence(tag: str, name: str, value: str) -> str:
    """Ids and most numbers count whatever they are, since many follow from others and are worked out anew."""
    if name in ("id", "ref") or name.endswith("Ref"):
        return name
    if (number := to_number(value)) is None:
        return f"{name}={value}"
    return f"{name}={number + 0.0}" if tag == "coordinate" else name
