"""The states of a railML 3 file: listed apart up to 3.2, and inside each element from 3.3 on."""

from collections import defaultdict

from yardedit.formats.railml import states
from yardedit.formats.railml.document import Document, local_name, word
from yardedit.formats.railml.survey import Survey
from yardedit.formats.railml.v3.elements import NetElements
from yardedit.formats.xml_input import Xml

_SLACK = 1.0
"""Metres by which rounding may let a track reach onto its neighbour."""


class States:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._listed: defaultdict[str, list[tuple[str, Xml]]] = defaultdict(list)
        general = []
        common = (xml for part in document.children(document.root, "common") for xml in document.below(part, "state"))
        for group in (*document.listed("infrastructureStates", "infrastructureState"), *common):
            if self._holds(group):
                shared, members = states.value_of(group, "value"), list(document.children(group, "elementState"))
                values = [states.value_of(member, "value") or shared for member in members]
                for member, value in zip(members, values, strict=True):
                    if value:
                        self._listed[word(member, "refersToElement")].append((value, member))
                # One that lists what is in its own state speaks of those alone.
                if shared and (shared not in values or shared not in states.OUT_OF_USE):
                    general.append(shared)
        self._listed.pop("", None)
        self._usual, self._closing = states.general_state(general, document.report)

    def out_of_use(self, owner: Xml) -> str:
        """The state that puts it out of use, if it has one."""
        return next((value for value in self._current(owner) if value in self._closing), "")

    def lock_tracks(self, survey: Survey, elements: NetElements) -> None:
        """A net element's own state comes before that of its track, and that before its line's."""
        document = self._document
        decided: set[str] = set()
        for owners in (
            [element.xml for element in elements.all],
            document.listed("tracks", "track"),
            document.listed("lines", "line"),
        ):
            reached = set()
            for xml in owners:
                if values := self._current(xml):
                    for key, in_part in _covered(elements, xml):
                        reached.add(key)
                        if key not in decided and self._closing.intersection(values):
                            states.lock(survey, key, in_part=in_part)
            decided |= reached
        if self._usual:
            for key in [key for key in survey.tracks if key not in decided]:
                states.lock(survey, key)

    def _current(self, owner: Xml) -> list[str]:
        own = [(states.value_of(xml, "value"), xml) for xml in self._document.children(owner, "elementState")]
        return [value for value, xml in (*self._listed.get(word(owner, "id"), ()), *own) if self._holds(xml)]

    def _holds(self, state: Xml) -> bool:
        found = self._document.children(state, "validityTime", "validity")
        periods = [_period(each) for xml in found for each in (list(xml) or [xml])]
        return states.holds(periods, self._document.report)


def _period(xml: Xml) -> states.Period:
    recurs = local_name(xml) in ("periodBitmask", "periodGeneric") or "bitmask" in xml.attrib
    return states.Period(word(xml, "from") or word(xml, "fromDate"), word(xml, "to") or word(xml, "toDate"), recurs)


def _covered(elements: NetElements, owner: Xml) -> list[tuple[str, bool]]:
    """The tracks that it lies on, and whether only in part."""
    if local_name(owner) == "netElement":
        return [(element.id, False)] if (element := elements.get(word(owner, "id"))) else []
    shares = [(span.element.id, span.stop - span.start, span.element.length or 0.0) for span in elements.spans(owner)]
    found = [(key, part < whole - _SLACK) for key, part, whole in shares if part >= min(_SLACK, whole / 2)]
    return found + [(element.id, False) for element in elements.parts_under(owner)]
