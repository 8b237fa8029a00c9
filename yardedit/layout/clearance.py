"""Clearance marks of a mapped yard: how far from each node the neighbouring track is 4 m away."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice, pairwise
from typing import Final

from yardedit.layout.projection import project
from yardedit.model import ENDS, Change, Draft, EditError, Point, Port, Turn, Yard, opposite, turn

SPACING: Final = 4.0
"""Metres between the centres of two tracks at which vehicles pass one another safely."""

_REACH = 300.0
"""The longest high-speed switches are clear within this many metres."""
_NEARLY = 0.9

_Step = tuple[float, complex]
"""A straight piece of track: its metres and its unit direction."""


def mark_clearances(yard: Yard) -> Change:
    """Set both clearances of every mapped track from its course on earth, however it is drawn now."""
    mapped = [track for track in yard.tracks.values() if len(track.geo) > 1]
    if not mapped:
        raise EditError("no track has a place on earth, so clearances cannot be measured; type them instead")
    points = iter(project([place for track in mapped for place in track.geo]))
    lines = {track.id: list(islice(points, len(track.geo))) for track in mapped}
    found = find_clearances(lines, (node.turns for node in yard.nodes.values()))
    draft = Draft(yard)
    for track in mapped:
        # A typed clearance beside an unmapped track is better than none.
        measurable = [end for end in ENDS if all(port.track in lines for port in yard.ports(track.node(end)))]
        draft.alter(track, **{f"{end}_clearance": found.get(Port(track.id, end), 0.0) for end in measurable})
    return draft.change()


def find_clearances(lines: Mapping[str, Sequence[Point]], nodes: Iterable[frozenset[Turn]]) -> dict[Port, float]:
    """The clearance of each track end that has a neighbour, given tracks drawn in metres and each node's turns.

    A short track is followed straight on beyond its far node, so a clearance may be longer than its track.
    """
    nodes = [frozenset(pair for pair in turns if pair[0].track in lines and pair[1].track in lines) for turns in nodes]
    paths = _Paths(lines, nodes)
    found: dict[Port, float] = {}
    for turns in nodes:
        for one, other in combinations(sorted({port for pair in turns for port in pair}), 2):
            if turn(one, other) not in turns and paths.alignment(one, other) > -0.1:
                for port, neighbour in ((one, other), (other, one)):
                    found[port] = max(found.get(port, 0.0), round(_clearance(paths, port, neighbour), 1))
    return found


class _Paths:
    def __init__(self, lines: Mapping[str, Sequence[Point]], nodes: Iterable[frozenset[Turn]]) -> None:
        self._steps: dict[Port, list[_Step]] = {}
        self._onward: dict[Port, list[Port]] = {}
        for track, line in lines.items():
            vectors = [complex(b.x - a.x, b.y - a.y) for a, b in pairwise(line) if a != b]
            steps = self._steps[Port(track, "begin")] = [(abs(vector), vector / abs(vector)) for vector in vectors]
            self._steps[Port(track, "end")] = [(metres, -direction) for metres, direction in reversed(steps)]
        for turns in nodes:
            for one, other in sorted(turns):
                self._onward.setdefault(one, []).append(other)
                self._onward.setdefault(other, []).append(one)

    def alignment(self, one: Port, other: Port) -> float:
        """1 for two track ends that leave their node the same way, and -1 for opposite ways."""
        first, second = self._steps[one], self._steps[other]
        return (first[0][1] / second[0][1]).real if first and second else 0.0

    def steps(self, port: Port) -> Iterator[_Step]:
        """From the port's node outwards, taking the straightest turn at each further node."""
        passed = set()
        while port not in passed:
            passed.add(port)
            yield from self._steps[port]
            far = Port(port.track, opposite(port.end))
            if far not in self._onward:
                return
            port = min((self.alignment(far, onward), onward) for onward in self._onward[far])[1]


def _clearance(paths: _Paths, port: Port, neighbour: Port) -> float:
    profile = [(0.0, 0.0)]
    for run, gap in _gaps(paths.steps(port), paths.steps(neighbour)):
        profile.append((run, gap))
        if gap >= SPACING:
            return _first_at(profile, SPACING)
        if run >= _REACH:
            # Tracks that are mapped closer than the spacing all along are as clear as they get once they run parallel.
            return min(_first_at(profile, _NEARLY * max(gap for _, gap in profile)), _REACH)
    return profile[-1][0]


def _gaps(own: Iterator[_Step], beside: Iterator[_Step]) -> Iterator[tuple[float, float]]:
    """Walk both tracks abreast. At each bend of either, gives the metres run and the distance to the neighbour."""
    run, offset, gap = 0.0, 0j, 0.0
    left, course = 0.0, 0j
    for metres, direction in own:
        while metres > 0:
            if left <= 0:
                left, course = next(beside, (0.0, 0j))
                if not left:
                    yield run + math.sqrt(SPACING**2 - gap**2), SPACING  # past the neighbour's dead end
                    return
            stride = min(metres, left)
            metres, left, run = metres - stride, left - stride, run + stride
            offset += (direction - course) * stride
            gap = abs((offset / course).imag)
            yield run, gap


def _first_at(profile: Sequence[tuple[float, float]], wanted: float) -> float:
    """The metres at which the gap first is as wide as wanted."""
    for (start, narrow), (stop, wide) in pairwise(profile):
        if narrow < wanted <= wide:
            return start + (stop - start) * (wanted - narrow) / (wide - narrow)
    return profile[-1][0]
