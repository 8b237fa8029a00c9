"""The parts of our extension that go with an imported file: that file itself, and the yard to the last digit.

An export that gives a file back is in its author's manner, which our reader must guess at. So it also holds the yard's
own nodes, tracks and markers. They count while the digest shows that no other program has changed railML's elements.
"""

import base64
import hashlib
import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from yardedit.formats import limits
from yardedit.formats.railml import records
from yardedit.formats.railml.document import flag, length, local_name, number, to_number, word
from yardedit.formats.railml.output import Lines, Value, double, in_order
from yardedit.formats.railml.records import NAMESPACE, children
from yardedit.formats.xml_input import Xml, fault
from yardedit.model import FileError, LonLat, Marker, Milepost, Node, Point, Port, Track, Yard, turn
from yardedit.model.labels import looks_made_up
from yardedit.model.origins import Origin, Origins, Source, SpeedSection

_BYTES_PER_LINE = 48_000
_NUMBERED = re.compile(r"([a-z]{1,8})([0-9]{1,9})")


def _text(element: Xml, attribute: str) -> str:
    return element.get(attribute, "")


def _numbers(element: Xml, attribute: str, width: int) -> list[tuple[float, ...]]:
    texts = word(element, attribute).split()
    values = [value for value in map(to_number, texts) if value is not None]
    if len(values) < len(texts) or len(values) % width:
        raise fault(element, f"the {attribute} of {local_name(element)} must be a list of numbers")
    return [tuple(values[start : start + width]) for start in range(0, len(values), width)]


def _pairs_of(kind: Any) -> records.Reader:
    return lambda element, attribute: tuple(kind(*pair) for pair in _numbers(element, attribute, 2))


_NAMED: dict[str, records.Reader] = {"id": _text, "name": _text, "code": _text}
_FIELDS: dict[type, dict[str, records.Reader]] = {
    Node: {
        **_NAMED,
        "at": lambda element, attribute: (*_pairs_of(Point)(element, attribute), Point(0.0, 0.0))[0],
        "buffer_stop": flag,
        "table_length": length,
        "side": records.side,
        "branch_speed": length,
    },
    Track: {
        **_NAMED,
        **dict.fromkeys(("begin", "end", "usage"), _text),
        **dict.fromkeys(("length", "speed_limit", "begin_clearance", "end_clearance"), length),
        "role": records.one_of("destination", "connecting"),
        "pinned": flag,
        "locked": flag,
        "keep_clear": flag,
        "layer": records.whole,
        "one_way": records.end,
        "gauges": lambda element, attribute: tuple(int(each) for (each,) in _numbers(element, attribute, 1)),
        "mileage": _pairs_of(Milepost),
        "bends": _pairs_of(Point),
        "geo": _pairs_of(LonLat),
    },
    Marker: {
        **_NAMED,
        "kind": records.one_of("signal", "derailer", "platform"),
        "track": _text,
        "position": number,
        "length": length,
        "direction": records.end,
        "side": records.side,
        "signal_type": _text,
    },
}
_BLANK: dict[str, Node | Track | Marker] = {
    "ownNode": Node("", Point(0.0, 0.0)),
    "ownTrack": Track("", "", "", 0.0),
    "ownMarker": Marker("", "", 0.0),
}


def _attribute(field: str) -> str:
    return re.sub("_(.)", lambda found: found[1].upper(), field)


def _value(value: Any) -> Value:
    return (
        " ".join(str(_value(each)) if isinstance(each, tuple) else double(each) for each in value)
        if isinstance(value, tuple)
        else value
    )


def write_items(lines: Lines, yard: Yard) -> None:
    tables: list[Iterable[Any]] = [yard.nodes.values(), yard.tracks.values(), yard.markers.values()]
    for (tag, blank), items in zip(_BLANK.items(), tables, strict=True):
        names = {field: _attribute(field) for field in _FIELDS[type(blank)]}
        for item in in_order(items):
            stated = (field for field in names if getattr(item, field) != getattr(blank, field))
            with lines.within("ye:" + tag, **{names[field]: _value(getattr(item, field)) for field in stated}):
                if isinstance(item, Node):
                    _write_ways(lines, item)


def _write_ways(lines: Lines, node: Node) -> None:
    if node.through:
        lines.add("ye:through", **node.through._asdict())
    for tag, pairs in (("ye:turn", node.turns), ("ye:barred", node.barred)):
        for one, other in sorted(pairs):
            lines.add(tag, **{"from": one.track, "fromEnd": one.end, "to": other.track, "toEnd": other.end})


def read_items(extension: Xml) -> Iterator[Node | Track | Marker]:
    for tag, blank in _BLANK.items():
        readers = {_attribute(field): (field, read) for field, read in _FIELDS[type(blank)].items()}
        for element in children(extension, tag):
            values = {field: read(element, name) for name, (field, read) in readers.items() if name in element.attrib}
            yield replace(blank, **values, **(_read_ways(element) if isinstance(blank, Node) else {}))


def _read_ways(node: Xml) -> dict[str, Any]:
    def pairs(tag: str) -> Iterator[tuple[Port, Port]]:
        for each in children(node, tag):
            one, other = (Port(each.get(name, ""), records.end(each, name + "End")) for name in ("from", "to"))
            yield one, other

    legs = (Port(each.get("track", ""), records.end(each, "end")) for each in children(node, "through"))
    turns = frozenset(turn(*pair) for pair in pairs("turn"))
    return {"turns": turns, "barred": frozenset(pairs("barred")), "through": next(legs, None)}


def digest(root: Xml) -> str:
    """Of all but our extension. Blanks, prefixes and the order of attributes do not count."""
    total = hashlib.sha256()
    for element in root.iter("{*}*"):
        if NAMESPACE not in str(element.tag):
            total.update(repr((element.tag, sorted(element.items()), (element.text or "").split())).encode())
    return total.hexdigest()[:32]


# The imported file


def source_of(data: bytes, format: str, ids: Iterable[str], chosen: Iterable[str] = ()) -> Source:
    return Source(format, zlib.compress(data, 3), _highest(ids), frozenset(filter(looks_made_up, chosen)))


def is_later(source: Source) -> bool:
    """Than the version that we write of its generation. It cannot be turned back into that."""
    minor = source.format.partition(".")[2]
    return minor.isdecimal() and int(minor) > (4 if source.generation == 2 else 1)


def _highest(ids: Iterable[str]) -> tuple[tuple[str, int], ...]:
    highest: dict[str, int] = {}
    for found in filter(None, map(_NUMBERED.fullmatch, ids)):
        highest[found[1]] = max(highest.get(found[1], 0), int(found[2]))
    return tuple(sorted(highest.items()))


def unpacked(source: Source) -> bytes:
    unpacker, pieces, size, rest = zlib.decompressobj(), [], 0, source.packed
    try:
        while not unpacker.eof and (piece := unpacker.decompress(rest, 1 << 22)):
            pieces.append(piece)
            limits.check_unpacked_size(size := size + len(piece))
            rest = unpacker.unconsumed_tail
    except zlib.error:
        pass
    if not unpacker.eof:
        raise FileError("the copy of the imported file that the yard carries is damaged")
    return b"".join(pieces)


def write_source(lines: Lines, yard: Yard) -> None:
    if (source := yard.properties.source) is None:
        return
    last_ids = " ".join(f"{prefix}{serial}" for prefix, serial in source.last_serials)
    chosen = " ".join(sorted(source.chosen_ids)) or None
    with lines.within("ye:source", format=source.format, lastIds=last_ids, chosenIds=chosen):
        for track in in_order(yard.tracks.values()):
            for origin in track.origins:
                lines.add("ye:origin", item=track.id, **origin._asdict())
        for section in source.speed_sections:
            lines.add("ye:speedSection", **section._asdict())
        for start in range(0, len(source.packed), _BYTES_PER_LINE):
            lines.add_text("ye:packed", base64.b64encode(source.packed[start : start + _BYTES_PER_LINE]).decode())


def read_source(extension: Xml) -> tuple[Source | None, dict[str, Origins]]:
    """Also the origins of each track."""
    if (element := next(children(extension, "source"), None)) is None:
        return None, {}
    origins: defaultdict[str, Origins] = defaultdict(tuple)
    for each in children(element, "origin"):
        low, high, start, stop = (number(each, name) or 0.0 for name in ("low", "high", "start", "stop"))
        origins[each.get("item", "")] += (Origin(low, high, each.get("track", ""), start, stop),)
    try:
        packed = b"".join(base64.b64decode(each.text or "") for each in children(element, "packed"))
    except ValueError:
        packed = b""
    last, chosen = (word(element, name).split() for name in ("lastIds", "chosenIds"))
    sections = tuple(
        SpeedSection(each.get("track", ""), number(each, "start") or 0.0, number(each, "stop") or 0.0, speed)
        for each in children(element, "speedSection")
        if (speed := length(each, "speed"))
    )
    return Source(word(element, "format"), packed, _highest(last), frozenset(chosen), sections), dict(origins)
