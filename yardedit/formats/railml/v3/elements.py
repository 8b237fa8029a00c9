"""The net elements of a railML 3 file that are track, and how other elements say where they are on them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import itemgetter
from typing import NamedTuple

from yardedit.formats.railml import mileposts
from yardedit.formats.railml.document import Document, flag, length, word
from yardedit.formats.railml.survey import Survey
from yardedit.formats.railml.v3.mileage import MileageSystems, system_of
from yardedit.formats.xml_input import Xml
from yardedit.model import End, FileError, Point, Port
from yardedit.model.elements import Milepost

_MOST_OVERSHOOT = 1.0
_DIRECTIONS: dict[str, End] = {"normal": "end", "reverse": "begin"}


@dataclass
class NetElement:
    xml: Xml
    id: str
    """The id of the track that it becomes."""
    length: float | None
    mileages: dict[str, list[tuple[float, float]]] = field(default_factory=dict)
    """For each linear positioning system, (fraction, metres) from begin to end."""
    courses: dict[str, list[tuple[float, Point]]] = field(default_factory=dict)
    """For each geometric positioning system, (fraction, coordinates) from begin to end."""

    def holds(self, position: float) -> bool:
        return -_MOST_OVERSHOOT <= position <= (self.length or 0.0) + _MOST_OVERSHOOT

    def mileposts(self, system: str | None = None) -> list[Milepost]:
        """By default in the first system that gives it a direction."""
        marks = max(self.mileages.values(), key=lambda found: len(found) > 1, default=[])
        marks = marks if system is None else self.mileages.get(system, [])
        return [Milepost(round(fraction * (self.length or 0.0), 9), metres) for fraction, metres in marks]

    def port_near(self, position: float) -> Port:
        return Port(self.id, "end" if 2 * position > (self.length or 0.0) else "begin")


class Spot(NamedTuple):
    element: NetElement
    position: float
    port: Port
    """The nearer end."""
    direction: End | None
    xml: Xml


class Span(NamedTuple):
    element: NetElement
    start: float
    stop: float
    direction: End | None
    xml: Xml
    stated: tuple[bool, bool]
    """Whether the file gives its begin, and its end. Else it reaches to the net element's."""


class NetElements:
    def __init__(self, document: Document, survey: Survey) -> None:
        self._document = document
        self._systems = MileageSystems(document)
        found = document.listed("netElements", "netElement")
        self.coarse = self._coarse_ids(found)
        """The XML ids of the meso and macro levels' elements."""
        self._parts = {
            key: [word(part, "ref") for part in document.below(xml, "elementPart")]
            for xml in found
            if (key := word(xml, "id")) in self.coarse
        }
        self.all: list[NetElement] = []
        self._by_xml_id: dict[str, NetElement] = {}
        for xml in survey.each(found, 0.2, 0.3, "Reading the tracks"):
            if (xml_id := word(xml, "id")) not in self.coarse:
                self.all.append(self._read(xml, survey.claim(xml_id, "t")))
                self._by_xml_id.setdefault(xml_id, self.all[-1])
        if self.coarse and not self.all:
            raise FileError("this railML file has only a meso or macro level, and tracks are in the micro level")
        if self.coarse:
            survey.report.add("left out", "net elements of the meso and macro levels", count=len(self.coarse))

    def get(self, xml_id: str) -> NetElement | None:
        return self._by_xml_id.get(xml_id)

    def _coarse_ids(self, found: list[Xml]) -> set[str]:
        document = self._document
        levels: defaultdict[str, set[str]] = defaultdict(set)
        for network in document.listed("networks", "network"):
            for level in document.children(network, "level"):
                members = (word(member, "ref") for member in document.children(level, "networkResource"))
                levels[word(level, "descriptionLevel").lower()].update(members)
        coarse = levels["meso"] | levels["macro"]
        for xml in found:
            if next(document.below(xml, "elementPart"), None) is not None:
                coarse.add(word(xml, "id"))
        return (coarse - levels["micro"]) & {word(xml, "id") for xml in found}

    def _read(self, xml: Xml, track_id: str) -> NetElement:
        document, element = self._document, NetElement(xml, track_id, length(xml))
        for place in document.below(xml, "intrinsicCoordinate"):
            if not len(place) or (fraction := document.lenient_number(place, "intrinsicCoord")) is None:
                continue
            for coordinate in document.children(place, "linearCoordinate"):
                if (mileage := self._systems.mileage(coordinate)) is not None:
                    element.mileages.setdefault(mileage[0], []).append((fraction, mileage[1]))
            for coordinate in document.children(place, "geometricCoordinate"):
                if (point := point_of(document, coordinate)) is not None:
                    element.courses.setdefault(system_of(coordinate), []).append((fraction, point))
        for system, marks in element.mileages.items():
            ordered = sorted(dict.fromkeys(marks), key=itemgetter(0))
            element.mileages[system] = self._systems.with_jumps(system, ordered, element.length)
        for course in element.courses.values():
            course.sort(key=itemgetter(0))
        return element

    # Locations

    def spots(self, owner: Xml) -> Iterator[Spot]:
        for xml in self._document.children(owner, "spotLocation"):
            element = self.get(word(xml, "netElementRef"))
            if element is not None and (position := self._position(xml, element, "")) is not None:
                # The fraction tells the end even of a track with no length.
                fraction = self._document.lenient_number(xml, "intrinsicCoord")
                at_an_end = Port(element.id, "end" if fraction else "begin") if fraction in (0, 1) else None
                yield Spot(element, position, at_an_end or element.port_near(position), _direction(xml), xml)

    def members(self, owner: Xml) -> list[tuple[NetElement, Xml]]:
        """The net elements that something lies along, in order, each with its `associatedNetElement`."""
        document = self._document
        found = []
        for location in document.children(owner, "linearLocation", "areaLocation"):
            members = list(document.children(location, "associatedNetElement"))
            if len(members) > 1:
                members.sort(key=lambda xml: document.lenient_number(xml, "sequence") or 0)
            found += [(element, xml) for xml in members if (element := self.get(word(xml, "netElementRef")))]
        return found

    def parts_under(self, owner: Xml) -> list[NetElement]:
        """The tracks that make up the meso and macro elements that something lies along."""
        named = (word(xml, "netElementRef") for xml in self._document.below(owner, "associatedNetElement"))
        keys = [key for key in named if key in self.coarse]
        seen = set(keys)
        for key in keys:
            fresh = [part for part in self._parts.get(key, ()) if part not in seen]
            seen.update(fresh)
            keys += fresh
        return list(filter(None, map(self.get, keys)))

    def spans(self, owner: Xml) -> Iterator[Span]:
        for element, xml in self.members(owner):
            begin, end = self._position(xml, element, "Begin"), self._position(xml, element, "End")
            start, stop = sorted((begin or 0.0, (element.length or 0.0) if end is None else end))
            location = xml.getparent()
            direction = None if location is None else _direction(location)
            if direction and not flag(xml, "keepsOrientation", default=True):
                direction = "begin" if direction == "end" else "end"
            yield Span(element, start, stop, direction, xml, (begin is not None, end is not None))

    def _position(self, xml: Xml, element: NetElement, suffix: str) -> float | None:
        """From metres, else from a fraction, else from the line's mileage. Some programs write that as `pos`."""
        document, metres = self._document, element.length or 0.0
        position, fraction = (document.lenient_number(xml, name + suffix) for name in ("pos", "intrinsicCoord"))
        if position is not None and document.ours:
            return position
        by_fraction = None if fraction is None else fraction * metres
        by_mileage, is_repeated = None, False
        for system, mileage in filter(
            None, map(self._systems.mileage, document.children(xml, "linearCoordinate" + suffix))
        ):
            by_mileage, is_repeated = mileposts.position_of(element.mileposts(system), mileage), mileage == position
        if position is None:
            return by_mileage if by_fraction is None else by_fraction
        if element.holds(position) and not is_repeated:
            return position
        for other in (by_fraction, by_mileage, mileposts.position_of(element.mileposts(), position)):
            if other is not None and element.holds(other):
                if abs(other - position) <= _MOST_OVERSHOOT:
                    break
                document.report.add("guessed", "positions that are given as mileage", element.id)
                return other
        return position


def point_of(document: Document, coordinate: Xml) -> Point | None:
    x, y = document.lenient_number(coordinate, "x"), document.lenient_number(coordinate, "y")
    return None if x is None or y is None else Point(x, y)


def name_of(document: Document, owner: Xml) -> str:
    name = document.child(owner, "name")
    return "" if name is None else document.tidy(name.get("name"))


def code_of(document: Document, owner: Xml) -> str:
    designator = document.child(owner, "designator")
    return "" if designator is None else document.tidy(designator.get("entry"))


def _direction(location: Xml) -> End | None:
    return _DIRECTIONS.get(word(location, "applicationDirection"))
