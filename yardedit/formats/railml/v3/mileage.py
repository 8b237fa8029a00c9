"""The linear positioning systems of a railML 3 file: their units, and where their mileage jumps."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise, product

from yardedit.formats.railml.document import Document, word
from yardedit.formats.xml_input import Xml

Mark = tuple[float, float]
"""A fraction of a net element, and the mileage there in metres."""
Jump = tuple[float, float]
"""The mileage before and after."""

_METRES_PER_UNIT = {"km": 1000.0, "kilomet": 1000.0, "mile": 1609.344, "yard": 0.9144, "yd": 0.9144, "ft": 0.3048}
_LEAST_JUMP = 0.001


class MileageSystems:
    def __init__(self, document: Document) -> None:
        self._document = document
        systems = {word(xml, "id"): xml for xml in document.below(document.root, "linearPositioningSystem")}
        self._units = {key: metres_per(word(xml, "units")) for key, xml in systems.items()}
        changes = self._mileage_changes()
        self._sections: dict[str, _Sections] = {}
        for key in {*systems, *changes}:
            rise = _rise(document, systems.get(key))
            jumps = list(self._anchor_jumps(systems[key], rise)) if key in systems else []
            if jumps := jumps or sorted(changes[key], reverse=rise < 0):
                self._sections[key] = _Sections(jumps, rise)

    def mileage(self, coordinate: Xml) -> tuple[str, float] | None:
        """The system and the metres of a `linearCoordinate`."""
        system, measure = system_of(coordinate), self._document.lenient_number(coordinate, "measure")
        if not system and len(self._units) == 1:
            (system,) = self._units
        return None if measure is None else (system, measure * self._units.get(system, 1.0))

    def with_jumps(self, system: str, marks: Sequence[Mark], length: float | None) -> list[Mark]:
        """The marks, and two more for each jump of the line between them."""
        if (sections := self._sections.get(system)) is None:
            return list(marks)
        found = [marks[0]]
        for (first, start), (last, stop) in pairwise(marks):
            if first < last:
                metres = None if length is None else length * (last - first)
                found += [(first + (last - first) * share, at) for share, at in sections.between(start, stop, metres)]
            found.append((last, stop))
        return found

    def _anchor_jumps(self, system: Xml, rise: float) -> Iterator[Jump]:
        """The mileage jumps where an anchor's distance to the next does not lead to that one's measure."""
        document, unit = self._document, self._units[word(system, "id")]
        for anchor, following in pairwise(document.children(system, "anchor")):
            start, onward = (document.lenient_number(anchor, name) for name in ("measure", "measureToNext"))
            after = document.lenient_number(following, "measure")
            if start is not None and onward is not None and after is not None:
                before = start + rise * abs(onward)
                if abs(after - before) * unit >= _LEAST_JUMP:
                    yield before * unit, after * unit

    def _mileage_changes(self) -> defaultdict[str, set[Jump]]:
        """From 3.2 on a jump may be an element, with one location for either side."""
        document = self._document
        jumps: defaultdict[str, set[Jump]] = defaultdict(set)
        for xml in document.listed("mileageChanges", "mileageChange"):
            spots = sorted(document.children(xml, "spotLocation"), key=lambda at: word(at, "id") != word(xml, "from"))
            sides = [self.mileage(each) for spot in spots for each in document.children(spot, "linearCoordinate")]
            if len(sides) == 2 and sides[0] and sides[1] and sides[0][0] == sides[1][0]:
                jumps[sides[0][0]].add((sides[0][1], sides[1][1]))
        return jumps


class _Sections:
    """The parts of a line between its jumps. Where two overlap, one mileage names two places."""

    def __init__(self, jumps: Sequence[Jump], rise: float) -> None:
        self._jumps = jumps
        self._shifts = list(accumulate((after - before for before, after in jumps), initial=0.0))
        starts, stops = [-rise * math.inf, *(j[1] for j in jumps)], [*(j[0] for j in jumps), rise * math.inf]
        self._bounds = [sorted(pair) for pair in zip(starts, stops, strict=True)]

    def between(self, start: float, stop: float, metres: float | None) -> list[Mark]:
        """The jumps on the way. Of several ways, that of the known length counts, else the shortest."""

        def misfit(sections: tuple[int, int]) -> float:
            distance = abs(stop - self._shifts[sections[1]] - start + self._shifts[sections[0]])
            return (distance or math.inf) if metres is None else abs(distance - metres)

        one, other = min(product(self._holding(start), self._holding(stop)), key=misfit)
        origin = start - self._shifts[one]
        if not (distance := stop - self._shifts[other] - origin):
            return []
        marks = [
            ((self._jumps[index][0] - self._shifts[index] - origin) / distance, mileage)
            for index in range(min(one, other), max(one, other))
            for mileage in self._jumps[index]
        ]
        return [(min(max(share, 0.0), 1.0), mileage) for share, mileage in marks[:: 1 if one < other else -1]]

    def _holding(self, mileage: float) -> list[int]:
        misses = [max(low - mileage, mileage - high, 0.0) for low, high in self._bounds]
        least = min(misses)
        return [index for index, miss in enumerate(misses) if miss == least][:8]


def system_of(coordinate: Xml) -> str:
    """From 3.3 on it may be named only by the `associatedPositioningSystem`."""
    if system := word(coordinate, "positioningSystemRef"):
        return system
    return next(filter(None, (word(xml, "positioningSystemRef") for xml in coordinate.iterancestors())), "")


def _rise(document: Document, system: Xml | None) -> float:
    if system is None:
        return 1.0
    start, end = (document.lenient_number(system, name) for name in ("startMeasure", "endMeasure"))
    return -1.0 if start is not None and end is not None and end < start else 1.0


def metres_per(unit: str) -> float:
    name = unit.lower().removeprefix("other:")
    return next((metres for start, metres in _METRES_PER_UNIT.items() if name.startswith(start)), 1.0)
