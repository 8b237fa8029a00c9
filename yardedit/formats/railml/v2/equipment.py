"""What lies along the tracks of a railML 2 file: markers and speed limits."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal

from yardedit.formats.railml.document import Document, length, local_name, to_number, word
from yardedit.formats.railml.survey import Survey, part_name
from yardedit.formats.railml.v2.tracks import LongTrack, code_of, name_of
from yardedit.formats.xml_input import Xml
from yardedit.model import End, Marker, MarkerKind

_KINDS: dict[str, MarkerKind] = {"signal": "signal", "derailer": "derailer", "platformEdge": "platform"}
_DIRECTIONS: dict[str, End] = {"up": "end", "down": "begin"}


def read_markers(document: Document, survey: Survey, track: LongTrack) -> None:
    for xml in document.below(track.xml, *_KINDS):
        kind, direction = _KINDS[local_name(xml)], _DIRECTIONS.get(word(xml, "dir"))
        if (position := document.lenient_number(xml, "pos")) is None:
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


def read_speed_limits(document: Document, survey: Survey, tracks: Sequence[LongTrack]) -> None:
    """A profile that only lowers speeds is temporary or for some trains, and counts where there is no other."""
    profiles = document.listed("speedProfiles", "speedProfile")
    special = {word(xml, "id") for xml in profiles if word(xml, "influence") == "decreasing"}
    if all(word(xml, "profileRef") in special for xml in document.listed("speedChanges", "speedChange")):
        special = set()
    usual = {
        word(group, "id"): {speed for xml in document.below(group, "speed") if (speed := _speed(xml))}
        for group in document.listed("infraAttrGroups", "infraAttributes")
    }
    for track in survey.each(tracks, 0.48, 0.5, "Reading the speed limits"):
        limits: defaultdict[str, set[float]] = defaultdict(set)
        for low, high, speed in _speed_sections(document, track, special):
            for piece in track.pieces[track.piece_at(low) : track.piece_at(high, lower=True) + 1]:
                limits[piece].add(speed)
        groups = [word(xml, "ref") for xml in document.below(track.xml, "infraAttrGroupRef")]
        defaults = {speed for key in (*groups, word(track.xml, "infraAttrGroupRef")) for speed in usual.get(key, ())}
        for piece in track.pieces:
            survey.limit_speed(piece, limits[piece] or defaults)


def _speed(xml: Xml) -> float | None:
    """None for the end of a limit, which older files write as 999."""
    speed = to_number(word(xml, "vMax"))
    return speed if speed and 0 < speed != 999 else None


def _speed_sections(document: Document, track: LongTrack, special: set[str]) -> Iterator[tuple[float, float, float]]:
    """From, to and km/h. A change holds, in its direction, until the next one of its profile."""
    runs: defaultdict[tuple[bool, str, str], list[tuple[float, float | None]]] = defaultdict(list)
    for xml in document.below(track.xml, "speedChange"):
        if word(xml, "profileRef") in special:
            document.report.add("left out", "temporary and special speed limits")
        elif (position := document.lenient_number(xml, "pos")) is not None:
            run = (word(xml, "dir") == "down", word(xml, "profileRef"), word(xml, "trainCategory"))
            runs[run].append((position, _speed(xml)))
    for (down, _, _), changes in runs.items():
        changes.sort(key=lambda change: change[0], reverse=down)
        for (start, speed), (stop, _) in pairwise([*changes, (track.positions[0 if down else -1], None)]):
            if speed and ((start > stop if down else start < stop) or track.positions[0] == track.positions[-1]):
                yield min(start, stop), max(start, stop), speed
