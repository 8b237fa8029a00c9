"""A parsed railML file, and the plain values in it."""

import math
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import PureWindowsPath

from yardedit.formats.railml.output import PROGRAM
from yardedit.formats.report import Report
from yardedit.formats.xml_input import Xml, fault
from yardedit.model import EditError, FileError
from yardedit.model.rules import MAX_METRES, check_metres

_DRAWING_FILE = re.compile(r"([A-Za-z]:\\|\\\\).*|.*\.(railml|xml|dwg)", re.IGNORECASE)
_NO_LIMIT = 999
_SECTIONS = ("topology", "functionalInfrastructure")


def local_name(element: Xml) -> str:
    return str(element.tag).rpartition("}")[2]


def word(element: Xml, attribute: str) -> str:
    """An id, a reference or a keyword, in which blanks at the ends mean nothing."""
    return element.get(attribute, "").strip()


def flag(element: Xml, attribute: str, default: bool = False) -> bool:
    text = word(element, attribute).lower()
    return text in ("true", "1") if text else default


def to_number(text: str) -> float | None:
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) and "_" not in text else None


def number(element: Xml, attribute: str) -> float | None:
    """None where the attribute is absent. What is not a number is an error."""
    if (text := element.get(attribute)) is None:
        return None
    if (value := to_number(text)) is None:
        hint = "; write decimals with a point" if re.fullmatch(r"\s*-?[\d.]+,[\d.,]+\s*", text) else ""
        raise fault(element, f"{_what(element, attribute)} must be a number, not {text[:40]!r}{hint}")
    return value


def distance(element: Xml, attribute: str) -> float | None:
    """Metres either way."""
    value = number(element, attribute)
    if value and abs(value) > MAX_METRES:
        check_distance(element, _what(element, attribute), value)
    return value


def check_distance(element: Xml, what: str, metres: float) -> None:
    try:
        check_metres(what, metres)
    except EditError as error:
        raise fault(element, str(error)) from None


def length(element: Xml, attribute: str = "length") -> float | None:
    value = distance(element, attribute)
    if value is not None and value < 0:
        raise fault(element, f"{_what(element, attribute)} cannot be negative ({value:g})")
    return value


def speed(element: Xml, attribute: str) -> float | None:
    """None for no limit, which files also write as 0, as 999 or more, and as a word."""
    value = to_number(word(element, attribute))
    return value if value and 0 < value < _NO_LIMIT else None


def gauge(element: Xml) -> int | None:
    """In millimetres. railML 2 means those and railML 3 metres, but files mix them up."""
    value = to_number(element.get("value", "1435" if local_name(element) != "trackGauge" else "")) or 0.0
    millimetres = round(value * 1000 if 0 < value < 10 else value)
    return millimetres if 0 < millimetres < 10_000 else None


def _what(element: Xml, attribute: str) -> str:
    return f"the {attribute} of {local_name(element)} {word(element, 'id')}".rstrip()


class Document:
    """Finds railML's elements by their plain names, whatever the file's namespace and prefixes."""

    def __init__(self, root: Xml, report: Report) -> None:
        self.root, self.report = root, report
        self.infrastructures = list(root.iter("{*}infrastructure"))
        if not self.infrastructures:
            held = ", ".join(dict.fromkeys(local_name(child) for child in root if local_name(child) != "metadata"))
            raise FileError("this railML file has no infrastructure" + (f", only {held[:200]}" if held else ""))
        self.namespace = str(self.infrastructures[0].tag).removesuffix("infrastructure")
        self.ours = PROGRAM in self._metadata("source")
        """We wrote it, so its names and its drawing need no tidying."""
        self._unlisted: set[str] = set()

    def children(self, parent: Xml, *names: str) -> Iterator[Xml]:
        return parent.iterchildren(*[self.namespace + name for name in names])

    def child(self, parent: Xml, *names: str) -> Xml | None:
        return next(self.children(parent, *names), None)

    def below(self, parent: Xml, *names: str) -> Iterator[Xml]:
        return parent.iterdescendants(*[self.namespace + name for name in names])

    def listed(self, list_name: str, *names: str) -> list[Xml]:
        """The members of all lists of this name in the infrastructure, and those that lack their list."""
        lists = (found for part in self.infrastructures for found in self.below(part, list_name))
        members = [member for found in lists for member in self.children(found, *names)]
        sections = (each for part in self.infrastructures for each in (part, *self.children(part, *_SECTIONS)))
        strays = [member for section in sections for member in self.children(section, *names)]
        if strays and not self._unlisted.issuperset(names):
            self._unlisted.update(names)
            self.report.add("warning", f"elements that belong inside <{list_name}>, read anyway", count=len(strays))
        return members + strays

    def special_profiles(self) -> set[str]:
        """The ids of the speed profiles that only lower another's speeds, for a time or for some trains."""
        profiles = self.below(self.root, "speedProfile")
        return {word(xml, "id") for xml in profiles if word(xml, "influence") == "decreasing"} - {""}

    def track_speed(self, element: Xml, attribute: str) -> float | None:
        """As `speed`, but what we wrote is a speed however high."""
        value = to_number(word(element, attribute)) or 0.0
        return value if self.ours and value > 0 else speed(element, attribute)

    def attribute_groups(self, track: Xml) -> list[Xml]:
        """The `infraAttributes` that hold for a railML 2 track where it says nothing itself."""
        if not self._groups:
            return []
        keys = [word(xml, "ref") for xml in self.below(track, "infraAttrGroupRef")]
        keys += [word(track, "infraAttrGroupRef"), word(track, "infraAttrGroupID")]
        return [self._groups[key] for key in keys if key and key in self._groups]

    @cached_property
    def _groups(self) -> dict[str, Xml]:
        return {word(xml, "id"): xml for xml in self.listed("infraAttrGroups", "infraAttributes")}

    def reference(self, parent: Xml, name: str) -> str:
        found = self.child(parent, name)
        return "" if found is None else word(found, "ref")

    def tidy(self, name: str | None) -> str:
        return (name or "") if self.ours else " ".join((name or "").split())

    def lenient_number(self, element: Xml, attribute: str) -> float | None:
        """For values that are not worth the whole file: what is not a number counts as absent, with a warning."""
        if (text := element.get(attribute)) is None:
            return None
        if (value := to_number(text)) is None:
            self.report.add("warning", f"values of {local_name(element)}/@{attribute} that are not numbers")
        return value

    def title(self) -> str:
        titles = [*self._metadata("title"), self.infrastructures[0].get("name", "")]
        title = self.tidy(titles[0])
        return PureWindowsPath(title).stem if not self.ours and _DRAWING_FILE.fullmatch(title) else title

    def credit(self) -> str:
        """It goes on every picture, so of a whole licence only the first line is kept."""
        rights = next(iter(self._metadata("rights")), "")
        return self.tidy(rights if self.ours else rights.strip().partition("\n")[0])

    def _metadata(self, name: str) -> list[str]:
        return [entry.text or "" for entry in self.root.iterfind("{*}metadata/{*}" + name)]

    def report_left_out(self, parent: Xml, kept: frozenset[str]) -> None:
        """Count the members of each list under `parent` that is not among those kept."""
        for child in parent:
            if (name := local_name(child)) not in kept and name not in self._unlisted and len(child):
                words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name.removesuffix("IS")).lower()
                self.report.add("left out", words, count=len(child) if words.endswith("s") else 0)
