"""What lies along the tracks of a railML 2 file: signals, derailers and platforms."""

from collections.abc import Iterator
from typing import Literal

from yardedit.formats.railml.document import Document, length, local_name, word
from yardedit.formats.railml.survey import Survey, part_name
from yardedit.formats.railml.v2.tracks import LongTrack, code_of, name_of
from yardedit.formats.xml_input import Xml
from yardedit.model import End, Marker, MarkerKind

_KINDS: dict[str, MarkerKind] = {"signal": "signal", "derailer": "derailer", "platformEdge": "platform"}
_DIRECTIONS: dict[str, End] = {"up": "end", "down": "begin"}


def read_markers(document: Document, survey: Survey, track: LongTrack) -> None:
    for xml in document.below(track.xml, *_KINDS):
        kind, direction = _KINDS[local_name(xml)], _DIRECTIONS.get(word(xml, "dir"))
        if (position := track.place_of(document, xml)) is None:
            survey.report.add("left out", f"{kind}s with no position", track.pieces[0])
            continue
        # A signal at a switch stands before it, as the trains that it governs see it.
        first = track.piece_at(position, lower=kind != "platform" and direction == "end")
        shares = list(_shares(track, first, position, (length(xml) or 0.0) if kind == "platform" else 0.0))
        for index, (piece, start, metres) in enumerate(shares):
            key = survey.claim(part_name(word(xml, "id"), index, len(shares)), kind)
            survey.sources[key] = xml
            name, side = name_of(document, xml), _side(xml, direction)
            code, signal_type = code_of(document, xml), word(xml, "type") if kind == "signal" else ""
            survey.add_marker(Marker(key, piece, start, kind, name, direction, metres, side, code, signal_type))


def _shares(track: LongTrack, first: int, start: float, metres: float) -> Iterator[tuple[str, float, float]]:
    """A platform that reaches past a switch becomes a marker on each piece."""
    stop = start + metres
    last = max(first, track.piece_at(stop, lower=True))
    for index in range(first, last + 1):
        low = start if index == first else track.positions[index]
        high = stop if index == last else track.positions[index + 1]
        yield track.pieces[index], round(low - track.positions[index], 9), round(high - low, 9)


def _side(xml: Xml, direction: End | None) -> Literal["left", "right"]:
    told = word(xml, "side") or word(xml, "derailSide")
    return "left" if told == "left" or (told != "right" and direction == "begin") else "right"
