"""One-way track, clearance marks and turntables, which railML 2.4 has no words for, as track conditions of other types.

A one-way rule covers its track, in the direction that may be run. The other two stand at a node, and point into a leg.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Final

from yardedit.formats.railml.document import Document, length, local_name, word
from yardedit.formats.railml.output import Ids, Value
from yardedit.formats.railml.survey import Survey
from yardedit.formats.railml.v2.dialect import DIALECT
from yardedit.formats.railml.v2.lines import Layout, Line
from yardedit.formats.railml.v2.tracks import LongTrack, name_of
from yardedit.formats.xml_input import Xml
from yardedit.model import TOLERANCE, End, Port, Yard
from yardedit.model.elements import far_end

ONE_WAY: Final = "other:oneWay"
CLEARANCE: Final = "other:clearanceMark"
TURNTABLE: Final = "other:turntable"
_ENDS: dict[str, End] = {"up": "end", "down": "begin"}


def is_ours(element: Xml) -> bool:
    return word(element, "type") in (ONE_WAY, CLEARANCE, TURNTABLE)


def along(yard: Yard, layout: Layout, ids: Ids, line: Line) -> Iterator[tuple[Port, dict[str, Value]]]:
    """The attributes of each, with the track end that it is for."""
    for entry in line.ports:
        track = yard.tracks[entry.track]
        if track.one_way:
            direction = "down" if track.one_way == entry.end else "up"
            metres = DIALECT.metres(track.length)
            yield entry, {"pos": layout.at(entry), "dir": direction, "length": metres, "type": ONE_WAY}
        for port in (entry, far_end(entry)):
            if track.clearance(port.end):
                yield port, at_node(layout, port, CLEARANCE, track.clearance(port.end))
            if (node := yard.node_at(port)).table_length:
                names = {"code": ids.of(node.id), "name": node.name or None}
                yield port, at_node(layout, port, TURNTABLE, node.table_length) | names


def at_node(layout: Layout, port: Port, kind: str, metres: float) -> dict[str, Value]:
    direction = "up" if layout.towards(port) == "begin" else "down"
    return {"pos": layout.at(port), "dir": direction, "length": DIALECT.metres(metres), "type": kind}


def read(document: Document, survey: Survey, tracks: Sequence[LongTrack]) -> None:
    legs: defaultdict[str, list[Port]] = defaultdict(list)
    for track in tracks:
        for xml in (each for found in document.below(track.xml, "trackConditions") for each in found):
            towards = _ENDS.get(word(xml, "dir")) if is_ours(xml) and local_name(xml) == "trackCondition" else None
            if towards is None or (position := track.place_of(document, xml)) is None:
                survey.report.add("left out", "track conditions")
                continue
            kind, metres = word(xml, "type"), length(xml) or 0.0
            if kind == ONE_WAY:
                first = track.piece_at(position + 2 * TOLERANCE)
                last = max(first, track.piece_at(position + metres - 2 * TOLERANCE, lower=True))
                for key in track.pieces[first : last + 1]:
                    survey.alter(key, one_way=towards)
                continue
            index = track.piece_at(position, lower=towards == "begin")
            port = far_end(Port(track.pieces[index], towards))
            if kind == CLEARANCE:
                # The joint that it was measured from may have gone into the track.
                if abs(position - track.positions[index + (port.end == "end")]) <= TOLERANCE:
                    survey.alter(port.track, **{f"{port.end}_clearance": metres})
            elif metres:
                table = legs[word(xml, "code")]
                table.append(port)
                survey.join(table[0], port)
                survey.turntables.append((port, metres))
                survey.identify(port, word(xml, "code"), name_of(document, xml), overrule=True)
