"""The speed limits of a railML 2 file. A change holds, in its direction, until the next one, also on a later track."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from yardedit.formats.railml.document import Document, word
from yardedit.formats.railml.survey import Survey, gaps
from yardedit.formats.railml.v2.states import States
from yardedit.formats.railml.v2.tracks import LongTrack
from yardedit.model import ENDS, End, Port, opposite

_Profile = tuple[str, str, str]
"""Its id, and the category of trains in the old way and the new."""
_Limits = dict[_Profile, float]


class _Change(NamedTuple):
    position: float
    profile: _Profile
    speed: float | None


class _Section(NamedTuple):
    low: float
    high: float
    limits: _Limits


def read_speed_limits(
    document: Document, survey: Survey, tracks: Sequence[LongTrack], states: States, sequels: Mapping[Port, Port]
) -> None:
    """`sequels` are the ends of the file's tracks that run straight on into one another."""
    changes = _changes(document, tracks, states)
    usual = [_usual_speeds(document, track) for track in tracks]
    # We state each track's limits on the track itself, and earlier releases did not end them.
    arriving = {} if document.ours or not changes else _carried_on(survey, tracks, changes, usual, sequels)
    for index, track in enumerate(survey.each(tracks, 0.48, 0.5, "Reading the speed limits")):
        found: defaultdict[int, list[_Section]] = defaultdict(list)
        for end in ENDS:
            for section in _sections(track, end, changes.get((index, end), ()), arriving.get((index, end), {})):
                for piece in _pieces(track, section) if section.limits else ():
                    found[piece].append(section)
        for piece, key in enumerate(track.pieces):
            start, stop = track.positions[piece : piece + 2]
            limited = [(low, high, speed) for low, high, limits in found[piece] for speed in limits.values()]
            rest = gaps([section[:2] for section in limited], start, stop) if limited else [(start, stop)]
            survey.limit_speed(key, limited + [(low, high, speed) for low, high in rest for speed in usual[index]])


def _usual_speeds(document: Document, track: LongTrack) -> set[float]:
    found = (xml for group in document.attribute_groups(track.xml) for xml in document.below(group, "speed"))
    return {speed for xml in found if (speed := document.track_speed(xml, "vMax"))}


def _changes(document: Document, tracks: Sequence[LongTrack], states: States) -> dict[tuple[int, End], list[_Change]]:
    """By track and the end that they hold towards, in running order.

    A profile that only lowers speeds is temporary or for some trains, and counts where there is no other.
    """
    special = document.special_profiles()
    if all(word(xml, "profileRef") in special for xml in document.listed("speedChanges", "speedChange")):
        special = set()
    changes: defaultdict[tuple[int, End], list[_Change]] = defaultdict(list)
    for index, track in enumerate(tracks):
        for xml in document.below(track.xml, "speedChange"):
            if word(xml, "profileRef") in special or states.out_of_use(xml):
                document.report.add("left out", "temporary and special speed limits")
            elif (position := track.place_of(document, xml)) is not None:
                position = min(max(position, track.positions[0]), track.positions[-1])
                profile = word(xml, "profileRef"), word(xml, "trainCategory"), word(xml, "etcsTrainCategory")
                change = _Change(position, profile, document.track_speed(xml, "vMax"))
                changes[index, "begin" if word(xml, "dir") == "down" else "end"].append(change)
    for (_, end), found in changes.items():
        found.sort(key=lambda change: change.position, reverse=end == "begin")
    return dict(changes)


def _sections(track: LongTrack, towards: End, changes: Sequence[_Change], arriving: _Limits) -> Iterator[_Section]:
    """In running order, also those of no length. The track's first own limit ends all that arrive."""
    start, stop = (track.positions[0], track.positions[-1])[:: 1 if towards == "end" else -1]
    limits, inherited = arriving, True
    for change in changes:
        yield _Section(min(start, change.position), max(start, change.position), limits)
        if change.speed:
            limits, inherited = ({} if inherited else limits) | {change.profile: change.speed}, False
        else:
            # An end that names no profile ends every limit.
            limits = {key: speed for key, speed in limits.items() if _outlasts(key, change.profile)}
        start = change.position
    yield _Section(min(start, stop), max(start, stop), limits)


def _outlasts(profile: _Profile, ending: _Profile) -> bool:
    return any(ended and ended != own for own, ended in zip(profile, ending, strict=True))


def _pieces(track: LongTrack, section: _Section) -> range:
    if section.low == section.high and track.positions[0] < track.positions[-1]:
        return range(0)
    return range(track.piece_at(section.low), track.piece_at(section.high, lower=True) + 1)


def _carried_on(
    survey: Survey,
    tracks: Sequence[LongTrack],
    changes: Mapping[tuple[int, End], Sequence[_Change]],
    usual: Sequence[set[float]],
    sequels: Mapping[Port, Port],
) -> dict[tuple[int, End], _Limits]:
    """The limits with which trains arrive on each track; the lowest, where they come by several ways.

    A limit runs on into the next track and into a branch, unless their attribute groups give another. One that
    comes out of a branch does not slow the track that it joins.
    """
    onward: defaultdict[Port, list[Port]] = defaultdict(list)
    for pair in sorted(survey.turns):
        for leaving, entering in (pair, pair[::-1]):
            if sequels.get(entering, leaving) == leaving:
                onward[leaving].append(entering)
    entries: dict[Port, tuple[int, End]] = {
        Port(track.pieces[-(end == "end")], end): (index, opposite(end))
        for index, track in enumerate(tracks)
        for end in ENDS
    }
    arriving: defaultdict[tuple[int, End], _Limits] = defaultdict(dict)
    waiting = deque(changes)
    while waiting:
        index, end = run = waiting.popleft()
        sections = list(_sections(tracks[index], end, changes.get(run, ()), arriving[run]))
        for leaving, limits in _at_the_exits(tracks[index], end, sections):
            for following in (entries[port] for port in onward[leaving] if port in entries):
                known = arriving[following]
                lower = {key: speed for key, speed in limits.items() if key not in known or speed < known[key]}
                if lower and usual[following[0]] in (set(), usual[index]):
                    arriving[following] = known | lower
                    waiting.append(following)
    return arriving


def _at_the_exits(track: LongTrack, towards: End, sections: Sequence[_Section]) -> Iterator[tuple[Port, _Limits]]:
    """The limits where each piece ends. A change at a switch is for the track itself, and not for the branch."""
    step, place = 1 if towards == "end" else -1, 0
    for index, (_, cut) in enumerate(pairwise(track.positions[::step])):
        while sections[place].high < cut if step > 0 else sections[place].low > cut:
            place += 1
        is_last = index == len(track.pieces) - 1
        yield Port(track.pieces[index if step > 0 else ~index], towards), sections[-1 if is_last else place].limits
