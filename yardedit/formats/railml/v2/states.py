"""The states of a railML 2 file's tracks, lines and switches."""

from collections.abc import Sequence

from yardedit.formats.railml import states
from yardedit.formats.railml.document import Document, flag, word
from yardedit.formats.railml.survey import Survey
from yardedit.formats.railml.v2.tracks import LongTrack
from yardedit.formats.xml_input import Xml
from yardedit.model import TOLERANCE


class States:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._periods = {word(xml, "id"): xml for xml in document.below(document.root, "operatingPeriod")}
        general = [value for part in document.infrastructures for value, _ in self._current(part)]
        self._usual, self._closing = states.general_state(general, document.report)

    def out_of_use(self, owner: Xml) -> str:
        """The state that puts it out of use, if it has one."""
        return next((value for value, _ in self._current(owner) if value in self._closing), "")

    def lock_tracks(self, survey: Survey, tracks: Sequence[LongTrack]) -> None:
        """A track's own state comes before its line's."""
        document = self._document
        by_line = {
            word(member, "ref"): value in self._closing
            for line in document.listed("trackGroups", "line")
            for value, _ in self._current(line)
            for member in document.children(line, "trackRef")
        }
        for track in tracks:
            own = self._current(track.xml)
            if not own and by_line.get(word(track.xml, "id"), self._usual in self._closing):
                for piece in track.pieces:
                    states.lock(survey, piece)
            for value, xml in own:
                if value in self._closing:
                    self._lock_stretch(survey, track, xml)

    def _lock_stretch(self, survey: Survey, track: LongTrack, state: Xml) -> None:
        document, bounds = self._document, [track.positions[0], track.positions[-1]]
        for index, tag in enumerate(("from", "to")):
            if (xml := document.child(state, tag)) is not None and (at := track.place_of(document, xml)) is not None:
                bounds[index] = at
        low, high = sorted(bounds)
        first = track.piece_at(low + TOLERANCE)
        for index in range(first, max(first, track.piece_at(high - TOLERANCE, lower=True)) + 1):
            in_part = low > track.positions[index] + TOLERANCE or high < track.positions[index + 1] - TOLERANCE
            states.lock(survey, track.pieces[index], in_part=in_part)

    def _current(self, owner: Xml) -> list[tuple[str, Xml]]:
        document = self._document
        found = [xml for listing in document.children(owner, "states") for xml in document.children(listing, "state")]
        return [(_value(xml), xml) for xml in found if states.holds([self._period(xml)], document.report)]

    def _period(self, state: Xml) -> states.Period:
        """Dates are its own from 2.5 on, and before that a national extension's or an operating period's."""
        named = self._periods.get(reference := word(state, "operatingPeriodRef"))
        sources = (state,) if named is None else (named, state)
        values = {name.rpartition("}")[2]: text.strip() for xml in sources for name, text in xml.items()}
        first, last = (values.get(f"{side}DateTime") or values.get(f"{side}Date", "") for side in ("start", "end"))
        return states.Period(first, last, bool(reference or "startTime" in values or "endTime" in values))


def _value(state: Xml) -> str:
    status = states.value_of(state, "status")
    return "disabled" if flag(state, "disabled") and status not in states.OUT_OF_USE else status
