"""Mileage, locks, gauges and speed limits."""

from collections import defaultdict
from collections.abc import Mapping

from yardedit.formats.railml.carrying.atlas import Atlas
from yardedit.formats.railml.carrying.tree import detach, put, take_over, value_of
from yardedit.formats.railml.carrying.v2.lineside import run_of
from yardedit.formats.railml.carrying.v2.tracks import Tracks
from yardedit.formats.railml.document import local_name, word
from yardedit.formats.railml.v2.dialect import DIALECT
from yardedit.formats.railml.v2.lines import Line
from yardedit.formats.report import Report
from yardedit.formats.xml_input import Xml
from yardedit.model import TOLERANCE, Port, Track

_ROUNDS = 4
_WORDS = {"locked": "locks", "gauges": "gauges", "speed_limit": "speed limits"}


def settle_mileage(tracks: Tracks, junctions: Mapping[Xml, Port]) -> None:
    tree, comparison = tracks.tree, tracks.comparison
    edited = {key for key, track in tracks.yard.tracks.items() if comparison.has_new_mileage(track)}
    stirred = [
        line for key, line in tracks.lines.items() if key not in tracks.intact or edited & dict(line.ports).keys()
    ]
    for key in sorted(edited):
        for element, position in tracks.placed_on(tracks.yard.tracks[key]):
            if "absPos" in element.attrib and local_name(element) != "mileageChange":
                put(element, absPos=tracks.mileage(key, position))
    for element, (key, end) in junctions.items():
        if key in edited or (tracks.layout.line_of[key].id not in tracks.intact and "absPos" not in element.attrib):
            put(element, absPos=tracks.mileage(key, tracks.yard.tracks[key].length * (end == "end")))
    for line in stirred:
        track, start = tracks.elements[line.id], tracks.start(line.id)
        olds = {round(value_of(each, "pos") or 0.0, 3): each for each in tree.below(track, "mileageChange")}
        for model in list(tree.below(tracks.model(line), "mileageChange")):
            put(model, pos=(position := start + (value_of(model, "pos") or 0.0)))
            if (old := olds.pop(round(position, 3), None)) is None:
                tree.within(track, "trackTopology", "mileageChanges").append(model)
            else:
                put(old, **{name: value_of(model, name) for name in ("absPos", "absPosIn")})
                take_over(old, model, "type", *(["absDir"] if "absDir" in old.attrib else []))
        ends = {round(tracks.at(line.port(end)), 3) for end in ("begin", "end")}
        detach(*(old for position, old in olds.items() if position not in ends or edited & dict(line.ports).keys()))


def settle_rules(tracks: Tracks, report: Report) -> None:
    """These hold on from one track into the next, or come from groups. So the file is read back, and put right."""
    for attempt in range(_ROUNDS + 1):
        wrong = _misread(tracks)
        if not wrong or attempt == _ROUNDS:
            break
        for fact, members in wrong.items():
            for line in {tracks.layout.line_of[track.id]: None for track in members} if fact != "speed_limit" else ():
                (_lock if fact == "locked" else _set_gauges)(tracks, line)
        profiles = _usual_profiles(tracks)
        for track in wrong.get("speed_limit", ()):
            _limit_speed(tracks, track, profiles)
    for fact, members in wrong.items():
        text = f"{_WORDS[fact]} that the imported file's own rules override"
        report.add("left out", text, *(track.id for track in members), count=len(members))


def _misread(tracks: Tracks) -> dict[str, list[Track]]:
    found = tracks.tree.read_back()
    atlas, wrong = Atlas((key, track.origins) for key, track in found.tracks.items()), defaultdict(list)
    for track in tracks.yard.tracks.values():
        for place in atlas.places(word(tracks.element_under(track.id), "id"), sum(tracks.reach(track)) / 2)[:1]:
            twin = found.tracks[place.track]
            for fact in ("locked", "gauges"):
                if getattr(twin, fact) != getattr(track, fact):
                    wrong[fact].append(track)
            if DIALECT.speed(twin.speed_limit) != DIALECT.speed(track.speed_limit):
                wrong["speed_limit"].append(track)
    return dict(wrong)


def _lock(tracks: Tracks, line: Line) -> None:
    tree, track = tracks.tree, tracks.elements[line.id]
    states = tree.within(track, "states")
    had_states = len(states)
    states[:] = [tree.copy(state) for state in tree.below(tracks.model(line), "state")]
    for end in tree.below(states, "from", "to"):
        put(end, pos=(value_of(end, "pos") or 0.0) + tracks.start(line.id))
    if not len(states) and not had_states:  # It is closed along with its line or the whole infrastructure.
        states.append(tree.new("state", disabled=False, status="operational"))


def _set_gauges(tracks: Tracks, line: Line) -> None:
    changes = tracks.tree.within(tracks.elements[line.id], "trackElements", "gaugeChanges")
    if len(models := list(tracks.tree.below(tracks.model(line), "gaugeChange"))) or len(changes):
        changes[:] = [tracks.tree.copy(model) for model in models]
    for change in changes:
        put(change, pos=(value_of(change, "pos") or 0.0) + tracks.start(line.id))


def _usual_profiles(tracks: Tracks) -> set[str]:
    """Those that the reader counts. No profile is the empty one."""
    used = {word(each, "profileRef") for each in tracks.tree.listed("speedChanges", "speedChange")}
    return used - tracks.tree.special_profiles() or used or {""}


def _limit_speed(tracks: Tracks, track: Track, profiles: set[str]) -> None:
    """In each profile and direction, the limit holds from where a train enters the track to where it leaves."""
    tree, line = tracks.tree, tracks.layout.line_of[track.id]
    changes = tree.within(tracks.elements[line.id], "trackElements", "speedChanges")
    runs = defaultdict(list)
    for change in tree.children(changes, "speedChange"):
        if word(change, "profileRef") in profiles:
            runs[run_of(change)].append(change)
    for down in (False, True):
        # A limit may run in from a neighbour in any of the file's profiles.
        for profile in sorted(profiles - {key[2] for key in runs if key[1] == down}):
            model = tree.new("speedChange", id=f"{word(tracks.elements[line.id], 'id')}_speed", profileRef=profile)
            put(model, dir="down" if down else "up")
            _limit_run(tracks, track, changes, [], model)
    for run in runs.values():
        _limit_run(tracks, track, changes, run, run[0])


def _limit_run(tracks: Tracks, track: Track, changes: Xml, run: list[Xml], model: Xml) -> None:
    sign, line = -1 if word(model, "dir") == "down" else 1, tracks.layout.line_of[track.id]
    entry, leaving = tracks.reach(track)[::sign]

    def past(change: Xml, position: float) -> float:
        return ((value_of(change, "pos") or 0.0) - position) * sign

    def add(like: Xml, position: float) -> Xml:
        changes.append(change := tracks.tree.copy(like))
        detach(*list(change))
        put(change, pos=position, absPos=None, name=None, code=None, signalised=None)
        return change

    earlier = sorted((each for each in run if past(each, leaving) < -TOLERANCE), key=lambda each: past(each, entry))
    goes_on = abs(tracks.at(line.port("end" if sign > 0 else "begin")) - leaving) > TOLERANCE
    if goes_on and not any(abs(past(each, leaving)) <= TOLERANCE for each in run):
        put(add(earlier[-1] if earlier else model, leaving), vMax=earlier[-1].get("vMax") if earlier else "end")
    inside = [each for each in earlier if past(each, entry) >= -TOLERANCE]
    if not inside or past(inside[0], entry) > TOLERANCE:
        inside.append(add(model, entry))
    for change in inside:
        put(change, vMax=DIALECT.speed(track.speed_limit) or "end")
