"""A railML 2 track, cut at its switches, crossings and changes of gauge into tracks of ours."""

import math
from bisect import bisect_left, bisect_right, insort
from dataclasses import dataclass, field, replace
from itertools import pairwise

from yardedit.formats.railml import mileposts
from yardedit.formats.railml.document import Document, distance, local_name, word
from yardedit.formats.railml.survey import Survey, part_name, role_of
from yardedit.formats.railml.v2.dialect import TURN_TRACK
from yardedit.formats.railml.v2.gauges import gauge_runs
from yardedit.formats.railml.v2.mileage import posts_along
from yardedit.formats.xml_input import Xml, fault
from yardedit.model import TOLERANCE, Port, Track
from yardedit.model.elements import Milepost

_MOST_OVERSHOOT = 1.0
"""Metres by which rounding may put a switch beyond its track's end without a warning."""


@dataclass
class Cut:
    """A place along the track where one of ours ends."""

    position: float
    junctions: list[Xml] = field(default_factory=list)
    """The switches and crossings there."""


@dataclass
class LongTrack:
    xml: Xml
    begin: Xml
    end: Xml
    cuts: list[Cut]
    """From its begin to its end, both included."""
    pieces: list[str]
    """The ids of our tracks between the cuts."""
    mileage: list[Milepost] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.positions = [cut.position for cut in self.cuts]

    def piece_at(self, position: float, *, lower: bool = False) -> int:
        """The index of the piece that holds the position. At a cut it is the higher one, unless `lower`."""
        index = (bisect_left if lower else bisect_right)(self.positions, position) - 1
        return min(max(index, 0), len(self.pieces) - 1)

    def place_of(self, document: Document, xml: Xml) -> float | None:
        """From `pos`, else from the mileage. Some programs write that as `pos`."""
        position = document.lenient_number(xml, "pos")
        if position is not None and (document.ours or self._holds(position)):
            return position
        stated = document.lenient_number(xml, "absPos")
        mileage = position if stated is None else stated
        found = None if mileage is None else mileposts.position_of(self.mileage, mileage)
        if found is None or not self._holds(found):
            return position
        if position is not None:
            document.report.add("guessed", "positions that are given as mileage", self.pieces[self.piece_at(found)])
        return found

    def _holds(self, position: float) -> bool:
        return self.positions[0] - _MOST_OVERSHOOT <= position <= self.positions[-1] + _MOST_OVERSHOOT


def name_of(document: Document, xml: Xml) -> str:
    name, code = document.tidy(xml.get("name")), code_of(document, xml)
    return code if code and not document.ours and name in ("", f"[{code}]") else name


def code_of(document: Document, xml: Xml) -> str:
    return document.tidy(xml.get("code"))


def read_track(document: Document, survey: Survey, xml: Xml) -> LongTrack | None:
    topology = document.child(xml, "trackTopology")
    begin, end = (None if topology is None else document.child(topology, tag) for tag in ("trackBegin", "trackEnd"))
    if topology is None or begin is None or end is None:
        survey.report.add("warning", "tracks with no trackBegin or trackEnd, left out")
        return None
    first, last = _position(begin, default=0.0), _position(end)
    if last < first:
        what = f"track {word(xml, 'id')}".strip()
        raise fault(end, f"the length of {what} cannot be negative: it begins at {first:g} and ends at {last:g}")
    usage = word(xml, "type")
    if usage == TURN_TRACK and first == last:
        return LongTrack(xml, begin, end, [Cut(first)], [])
    cuts, strays = _cuts(list(document.below(topology, "switch", "crossing")), first, last)
    landmarks = [(first, begin), *((cut.position, each) for cut in cuts for each in cut.junctions[:1]), (last, end)]
    posts, gauges = posts_along(document, xml, landmarks), gauge_runs(document, xml, first, last)
    for (_, before), (position, behind) in pairwise(gauges):
        if before and behind and all(abs(cut.position - position) > TOLERANCE for cut in cuts):
            insort(cuts, Cut(position), key=lambda cut: cut.position)
    whole_id, name, pieces = survey.claim(word(xml, "id"), "t"), name_of(document, xml), []
    for index, (low, high) in enumerate(pairwise(cuts)):
        key = whole_id if len(cuts) == 2 else survey.claim(part_name(whole_id, index, len(cuts) - 1))
        metres, label = round(high.position - low.position, 9), part_name(name, index, len(cuts) - 1)
        track = Track(key, "", "", metres, role_of(usage), label, usage=usage, code=code_of(document, xml))
        mileage = mileposts.between(posts, low.position, high.position)
        survey.add_track(replace(track, mileage=mileage, gauges=_gauges_on(gauges, low.position, high.position)))
        survey.trace(key, whole_id, xml, low.position)
        pieces.append(key)
    survey.add_road(whole_id, name, [Port(key, "begin") for key in pieces])
    if strays:
        survey.report.add("warning", "switches beyond the end of their track, moved onto it", pieces[0], count=strays)
    return LongTrack(xml, begin, end, cuts, pieces, posts)


def _gauges_on(runs: list[tuple[float, tuple[int, ...]]], low: float, high: float) -> tuple[int, ...]:
    """A piece may be partly of no stated gauge, but never of two in a row."""
    stops = [*(start for start, _ in runs[1:]), math.inf]
    reached = (
        gauges
        for (start, gauges), stop in zip(runs, stops, strict=True)
        if stop > low + TOLERANCE and start < max(high - TOLERANCE, low + TOLERANCE)
    )
    return next(filter(None, reached), ())


def _position(xml: Xml, default: float | None = None) -> float:
    position = distance(xml, "pos")
    if position is None and default is None:
        raise fault(xml, f"this {local_name(xml)} has no pos")
    return (default or 0.0) if position is None else position


def _cuts(junctions: list[Xml], first: float, last: float) -> tuple[list[Cut], int]:
    """Also counts the junctions that lie well outside the track."""
    cuts, end, strays = [Cut(first)], Cut(last), 0
    for position, xml in sorted(((_position(xml), xml) for xml in junctions), key=lambda pair: pair[0]):
        strays += not first - _MOST_OVERSHOOT <= position <= last + _MOST_OVERSHOOT
        at_begin, at_end = position - first < TOLERANCE / 2, last - position < TOLERANCE / 2
        if at_end and not (at_begin and _is_incoming(xml)):
            end.junctions.append(xml)
        elif position - cuts[-1].position < TOLERANCE / 2:
            cuts[-1].junctions.append(xml)
        else:
            cuts.append(Cut(position, [xml]))
    return [*cuts, end], strays


def _is_incoming(switch: Xml) -> bool:
    """On a track of no length, only this tells which end a switch is at."""
    return any(word(child, "orientation") == "incoming" for child in switch)
