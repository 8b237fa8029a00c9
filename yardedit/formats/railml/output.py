"""Writing XML with one element a line, and the ids in it."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import TypeVar

from yardedit.model import FileError, Item, LonLat, Marker, Node, Track, Yard
from yardedit.model.longitudes import nearest
from yardedit.model.rules import UNSAVEABLE
from yardedit.model.text import natural_key

PROGRAM = "yardedit"
DUBLIN_CORE = "http://purl.org/dc/elements/1.1/"

Value = str | float | bool | None
_I = TypeVar("_I", bound=Item)

_LINES_BETWEEN_TICKS = 2000
MOST_DIGITS = 18
"""All that a validator has to take, and all that the one in Windows does."""
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
_NEEDS_ESCAPE = re.compile(f"[{''.join(_ESCAPES)}]")
# Validators differ on the rest of Unicode.
_ID_LETTERS = "A-Za-z_À-ÖØ-öø-ÿ"
_XML_ID = re.compile(rf"[{_ID_LETTERS}][{_ID_LETTERS}0-9.-]*")
_NOT_IN_ID = re.compile(rf"[^{_ID_LETTERS}0-9.-]")
_UUID = re.compile(r"(urn:uuid:)?[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}")


def decimal(value: float) -> str:
    """The shortest text that reads back as the same number, as far as xs:decimal allows: 18 digits and no exponent.

    >>> decimal(150.0), decimal(0.1 + 0.2), decimal(1e-7), decimal(-0.0), decimal(5.7563502887377875e-09)
    ('150', '0.30000000000000004', '0.0000001', '0', '0.00000000575635029')
    """
    text = repr((float(value) if fits(value) else round(value, MOST_DIGITS - 1)) + 0.0)
    return f"{Decimal(text):f}" if "e" in text else text.removesuffix(".0").replace("inf", "INF")


def double(value: float) -> str:
    """For an xs:double, which an exponent keeps exact within those digits."""
    return decimal(value) if fits(value) else f"{Decimal(repr(value)):e}"


def fits(value: float) -> bool:
    """Whether `decimal` writes it exactly."""
    return abs(value) >= 0.1 or round(value, MOST_DIGITS - 1) == value


def _text(value: Value) -> str:
    if isinstance(value, str):
        return _NEEDS_ESCAPE.sub(lambda found: _ESCAPES[found[0]], value) if _NEEDS_ESCAPE.search(value) else value
    return str(value).lower() if value is None or isinstance(value, bool) else decimal(value)


class Lines:
    """An XML document as text. It takes far less memory than a tree, which counts for a whole region."""

    def __init__(self, tick: Callable[[], None] = lambda: None) -> None:
        """`tick` is called now and then, and may raise `Cancelled`."""
        self._tick = tick
        self._lines = ['<?xml version="1.0" encoding="UTF-8"?>']
        self._indent = ""

    def add(self, tag: str, /, **attributes: Value) -> None:
        """Attributes that are None are left out."""
        self._lines.append(self._opening(tag, attributes) + "/>")

    def add_text(self, tag: str, text: str) -> None:
        if text:
            self._lines.append(f"{self._indent}<{tag}>{_text(text)}</{tag}>")

    @contextmanager
    def within(self, tag: str, /, **attributes: Value) -> Iterator[None]:
        """With neither children nor attributes the element is left out, since railML allows no empty lists."""
        opening, outer = self._opening(tag, attributes), self._indent
        self._lines.append(opening + ">")
        count, self._indent = len(self._lines), outer + "  "
        yield
        self._indent = outer
        if len(self._lines) > count:
            self._lines.append(f"{outer}</{tag}>")
        elif attributes:
            self._lines[-1] = opening + "/>"
        else:
            self._lines.pop()

    def _opening(self, tag: str, attributes: dict[str, Value]) -> str:
        if len(self._lines) % _LINES_BETWEEN_TICKS == 0:
            self._tick()
        if tag.startswith("ye:"):  # Our own numbers are all doubles.
            attributes |= {k: double(v) for k, v in attributes.items() if isinstance(v, float) and not fits(v)}
        written = "".join([f' {name}="{_text(value)}"' for name, value in attributes.items() if value is not None])
        return f"{self._indent}<{tag}{written}"

    def to_bytes(self) -> bytes:
        text = "\n".join([*self._lines, ""])
        if found := UNSAVEABLE.search(text):
            raise FileError(f"the yard holds the control character U+{ord(found[0]):04X}, which cannot be saved")
        return text.encode()


def write_metadata(lines: Lines, yard: Yard) -> None:
    with lines.within("metadata"):
        lines.add_text("dc:title", yard.properties.name)
        lines.add_text("dc:rights", yard.properties.credit)
        lines.add_text("dc:source", PROGRAM)


def in_order(items: Iterable[_I]) -> list[_I]:
    return sorted(items, key=lambda item: natural_key(item.id))


def course_fractions(course: tuple[LonLat, ...]) -> list[float]:
    """How far along the course each of its places lies; the two ends where there is no course."""
    if len(course) < 3:
        return [0.0, 1.0]
    narrowing = math.cos(math.radians(course[0].lat))
    steps = (math.hypot((nearest(b.lon, a.lon) - a.lon) * narrowing, b.lat - a.lat) for a, b in pairwise(course))
    runs = list(accumulate(steps, initial=0.0))
    return [round(run / (runs[-1] or 1.0), 6) for run in runs[:-1]] + [1.0]


class Ids:
    """The XML ids of one document. An item keeps its own id wherever XML allows it."""

    def __init__(self, yard: Yard, *, uuids: bool, taken: Iterable[str] = ()) -> None:
        keys = [*yard.tracks, *yard.nodes, *yard.markers, *yard.roads]
        self._used = {key for key in keys if _XML_ID.fullmatch(key) or (uuids and _UUID.fullmatch(key))}
        self._repeats: Counter[str] = Counter()
        self.aliases: dict[str, str] = {}
        """The XML id of each item whose own id would not do."""
        unfit = sorted(set(keys) - self._used, key=natural_key)
        self._used.update(taken)
        for key in unfit:
            self.aliases[key] = self.fresh(key)

    def of(self, item_id: str) -> str:
        return self.aliases.get(item_id, item_id)

    def fresh(self, wish: str) -> str:
        """An id for an element that is no item of the yard, as near to the wish as can be."""
        if not _XML_ID.fullmatch(wish):
            wish = "_" + _NOT_IN_ID.sub(lambda found: f"_{ord(found[0]):x}_", wish)
        key = wish
        while key in self._used:
            self._repeats[wish] += 1
            key = f"{wish}{self._repeats[wish] + 1}"
        self._used.add(key)
        return key

    def name(self, item: Track | Node | Marker, plain: bool) -> str:
        """Without our extension, an id that XML cannot hold lives on as the name."""
        return item.label if plain and item.id in self.aliases else item.name
