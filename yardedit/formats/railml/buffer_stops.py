"""A buffer stop that stands short of its track's end cuts the track. What lies behind it is a track of its own."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from yardedit.formats.railml.survey import MidwayStop, Survey
from yardedit.model import TOLERANCE, Draft, End, Port, Yard
from yardedit.model.edits.splitting import split


def cut_tracks(yard: Yard, survey: Survey) -> None:
    by_track: defaultdict[str, dict[float, MidwayStop]] = defaultdict(dict)
    for stop in survey.midway_stops:
        by_track[stop.track].setdefault(stop.position, stop)
    if not by_track:
        return
    draft = Draft(yard)
    for key, found in survey.each(list(by_track.items()), 0.9, 0.9, "Building the yard"):
        stops, name, taken = [found[at] for at in sorted(found)], draft.tracks[key].name, 0.0
        working = _working_stretch(draft, key, stops)
        draft.alter(draft.tracks[key], name="")  # Else its pieces would be made a road.
        for stop in reversed(stops[working:]):
            _cut(draft, stop, stop.position, "begin")
        for stop in stops[:working]:
            _cut(draft, stop, stop.position - taken, "end")
            taken = stop.position
        draft.alter(draft.tracks[key], name=name)
        survey.report.add("guessed", "tracks that go on behind a buffer stop, cut there", key)
    yard.apply(draft.change())


def _working_stretch(yard: Yard, key: str, stops: Sequence[MidwayStop]) -> int:
    """The stretch that keeps the id and name: one that trains can reach, else that a stop faces, else the longest."""
    bounds = [0.0, *(stop.position for stop in stops), yard.tracks[key].length]
    reached = {0: bool(yard.onward(Port(key, "begin"))), len(stops): bool(yard.onward(Port(key, "end")))}
    faced = {index + (stop.direction == "begin") for index, stop in enumerate(stops) if stop.direction}
    lengths = [high - low for low, high in pairwise(bounds)]
    return max(range(len(lengths)), key=lambda index: (reached.get(index, False), index in faced, lengths[index]))


def _cut(draft: Draft, stop: MidwayStop, position: float, keep: End) -> None:
    if TOLERANCE < position < (length := draft.tracks[stop.track].length) - TOLERANCE:
        node = draft.nodes[split(draft, stop.track, position / length, keep=keep, joint=stop.id)]
        draft.alter(node, turns=frozenset(), buffer_stop=True, name=stop.name, code=stop.code)
