"""The model's elements as elements of our extension: a field is an attribute, and a tuple is a run of children.

The tables here are the file format. resources/yardedit.xsd says the same for other programs.
"""

import base64
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any, Final

from yardedit.formats.railml.document import flag, length, local_name, number, word
from yardedit.formats.railml.output import Lines, Value
from yardedit.formats.xml_input import Xml, fault
from yardedit.model import Backdrop, Couple, Move, Note, Part, Point, Port, Road, Step, Stretch, Uncouple, Unit, Vehicle
from yardedit.model.options import DEFAULTS, MOVE_OPTIONS, OPTIONS, YARD_OPTIONS, Kind, is_given
from yardedit.model.rules import MAX_UNITS

NAMESPACE: Final = "urn:yardedit:railml"
_IMAGE_BYTES_PER_LINE = 48_000
"""XML parsers refuse a single text of many megabytes."""

Reader = Callable[[Xml, str], Any]
Record = Vehicle | Part | Unit | Road | Port | Note | Backdrop | Stretch | Step


def _text(element: Xml, attribute: str) -> str | None:
    return element.get(attribute)


def whole(element: Xml, attribute: str) -> int:
    value = number(element, attribute) or 0.0
    if not value.is_integer():
        raise fault(element, f"the {attribute} of {local_name(element)} must be a whole number, not {value:g}")
    return int(value)


def _limit(element: Xml, attribute: str) -> float | None:
    return float("inf") if word(element, attribute) == "INF" else length(element, attribute)


def one_of(*choices: str) -> Reader:
    def read(element: Xml, attribute: str) -> str:
        if (value := word(element, attribute)) not in choices:
            what = f"the {attribute} of {local_name(element)}"
            raise fault(element, f"{what} must be {' or '.join(choices)}, not {value[:40]!r}")
        return value

    return read


def _stop(element: Xml, attribute: str) -> str | float | None:
    value = word(element, attribute)
    return value if value in ("entry", "far") else number(element, attribute)


def _option_reader(key: str) -> Reader | None:
    """None for a list, which is a run of children."""
    readers: dict[Kind, Reader] = {
        "choice": one_of(*OPTIONS[key].choices),
        "flag": flag,
        "amount": _limit if DEFAULTS[key] is None else number,
        "positive": number,
        "count": whole,
        "stop": _stop,
    }
    return readers.get(OPTIONS[key].kind)


end = one_of("begin", "end")
side = one_of("left", "right")
_kind = one_of("locomotive", "wagons", "multiple_unit", "train")
_RAKE: dict[str, Reader] = {"id": _text, "name": _text, "kind": _kind, "length": length, "count": whole}
_FIELDS: dict[type, dict[str, Reader]] = {
    Vehicle: {**_RAKE, "track": _text, "position": number, "head": end},
    Part: {**_RAKE, "reversed": flag},
    Unit: {"number": _text, "kind": one_of("locomotive", "wagon"), "length": length, "goal": _text, "order": number},
    Road: {"id": _text, "name": _text},
    Port: {"track": _text, "end": end},
    Note: {"id": _text, "text": _text},
    Backdrop: {"id": _text, "units_per_pixel": length, "opacity": length},
    Stretch: {"track": _text, "start": number, "stop": number},
    Couple: {"vehicle": _text, "other": _text},
    Uncouple: {"vehicle": _text, "after": whole},
    Move: {
        "vehicle": _text,
        "finish": _text,
        **{key: read for key in MOVE_OPTIONS if (read := _option_reader(key))},
    },
}
_TAGS: dict[type, str] = {
    Vehicle: "vehicle",
    Part: "part",
    Note: "note",
    Backdrop: "backdrop",
    Unit: "unit",
    Road: "road",
    Port: "port",
    Stretch: "stretch",
    Couple: "couple",
    Uncouple: "uncouple",
    Move: "move",
}
_TYPES = {tag: kind for kind, tag in _TAGS.items()} | {"occupied": Stretch, "trail": Stretch}
_LEFT_UNSAID: dict[str, Value] = {"name": "", "goal": "", "overhang": False}
_ATTRIBUTES = {
    field: re.sub("_(.)", lambda found: found[1].upper(), field) for fields in _FIELDS.values() for field in fields
}


def children(parent: Xml, *tags: str) -> Iterator[Xml]:
    return parent.iterchildren(*[f"{{{NAMESPACE}}}{tag}" for tag in tags])


def write_record(lines: Lines, record: Record, tag: str = "") -> None:
    values: dict[str, Value] = {
        _ATTRIBUTES[field]: value
        for field in _FIELDS[type(record)]
        if (value := getattr(record, field)) != _LEFT_UNSAID.get(field)
        and (field not in YARD_OPTIONS or is_given(field, value))
    }
    if isinstance(record, Note | Backdrop):
        values.update(x=record.at.x, y=record.at.y)
    with lines.within("ye:" + (tag or _TAGS[type(record)]), **values):
        _write_children(lines, record)


def write_records(lines: Lines, records: Iterable[Record], tag: str = "") -> None:
    for record in records:
        write_record(lines, record, tag)


def _write_children(lines: Lines, record: Record) -> None:
    match record:
        case Vehicle():
            write_records(lines, _stretches(record.trail), "trail")
            write_records(lines, (*record.parts, *record.roster))
        case Part():
            write_records(lines, record.roster)
        case Unit():
            for heading, text in record.remarks:
                lines.add("ye:remark", heading=heading, text=text)
        case Road():
            write_records(lines, record.tracks)
        case Move():
            write_records(lines, _stretches(record.occupied), "occupied")
            for track_id in record.locked:
                lines.add("ye:locked", track=track_id)
            _write_run(lines, "ye:finishSpan", record.finish_span)
            with lines.within("ye:formerTracks"):
                for run in record.former_tracks:
                    _write_run(lines, "ye:run", run)
        case Backdrop():
            for start in range(0, len(record.image), _IMAGE_BYTES_PER_LINE):
                piece = record.image[start : start + _IMAGE_BYTES_PER_LINE]
                lines.add_text("ye:image", base64.b64encode(piece).decode())


def _write_run(lines: Lines, tag: str, run: Iterable[Stretch]) -> None:
    with lines.within(tag):
        write_records(lines, _stretches(run))


def _stretches(triples: Iterable[tuple[str, float, float]]) -> Iterator[Stretch]:
    """A program may have given plain tuples."""
    return (Stretch(*triple) for triple in triples)


def read_records(parent: Xml, *tags: str) -> tuple[Any, ...]:
    return tuple(map(read_record, children(parent, *tags)))


def read_record(element: Xml) -> Any:
    kind = _TYPES[local_name(element)]
    values = {
        field: read(element, _ATTRIBUTES[field])
        for field, read in _FIELDS[kind].items()
        if _ATTRIBUTES[field] in element.attrib
    }
    if kind in (Note, Backdrop):
        values["at"] = Point(number(element, "x") or 0.0, number(element, "y") or 0.0)
    if kind is Vehicle:
        values.update(parts=read_records(element, "part"), trail=read_records(element, "trail"))
    if kind in (Vehicle, Part):
        values["roster"] = read_records(element, "unit")
        units = max(values.get("count", 1), len(values["roster"]), sum(part.count for part in values.get("parts", ())))
        if units > MAX_UNITS:
            raise fault(element, f"this vehicle has more than the limit of {MAX_UNITS:,} units")
    elif kind is Unit:
        values["remarks"] = tuple(
            (each.get("heading", ""), each.get("text", "")) for each in children(element, "remark")
        )
    elif kind is Road:
        values["tracks"] = read_records(element, "port")
    elif kind is Move:
        values["finish_span"] = tuple(part for run in children(element, "finishSpan") for part in _run(run))
        values["former_tracks"] = tuple(
            _run(run) for runs in children(element, "formerTracks") for run in children(runs, "run")
        )
        values["occupied"] = read_records(element, "occupied")
        values["locked"] = tuple(lock.get("track", "") for lock in children(element, "locked"))
    elif kind is Backdrop:
        values["image"] = b"".join(map(_image_bytes, children(element, "image")))
    try:
        return kind(**values)
    except TypeError:
        absent = ", ".join(_ATTRIBUTES[field] for field in _FIELDS[kind] if field not in values)
        raise fault(element, f"this {local_name(element)} is incomplete; it has no {absent}") from None


def _run(element: Xml) -> tuple[Stretch, ...]:
    return read_records(element, "stretch")


def from_version_1(step: Step) -> Step:
    """Version 1 spells out a move's default speed and reversal time, and means by them that none was given."""
    if not isinstance(step, Move):
        return step
    return replace(step, **{key: DEFAULTS[key] for key in YARD_OPTIONS if getattr(step, key) == DEFAULTS[key]})


def as_version_1(step: Step) -> Step:
    if not isinstance(step, Move):
        return step
    return replace(step, speed=float(step.speed), reversal_time=float(step.reversal_time))


def _image_bytes(element: Xml) -> bytes:
    try:
        return base64.b64decode("".join((element.text or "").split()), validate=True)
    except ValueError:
        raise fault(element, "the background picture is damaged") from None
