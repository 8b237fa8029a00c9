"""Clearance marks of a mapped yard: how far from each node the neighbouring track is 4 m away."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice, pairwise
from operator import neg
from typing import Final

from yardedit.layout.projection import project
from yardedit.model import ENDS, TOLERANCE, Change, Draft, EditError, End, Point, Port, Turn, Yard, opposite

SPACING: Final = 4.0
"""Metres between the centres of two tracks at which vehicles pass one another safely."""

_REACH = 300.0
"""The longest high-speed switches are clear within this many metres."""
_NEARLY = 0.9


def mark_clearances(yard: Yard) -> Change:
    """Set both clearances of every mapped track from its course on earth, however it is drawn now."""
    mapped = [track for track in yard.tracks.values() if len(track.geo) > 1]
    if not mapped:
        raise EditError("no track has a place on earth, so clearances cannot be measured; type them instead")
    points = iter(project([place for track in mapped for place in track.geo]))
    lines = {track.id: list(islice(points, len(track.geo))) for track in mapped}
    turns = [
        frozenset(pair for pair in node.turns if pair[0].track in lines and pair[1].track in lines)
        for node in yard.nodes.values()
    ]
    found = find_clearances(lines, turns)
    draft = Draft(yard)
    for track in mapped:
        # A typed clearance beside an unmapped track is better than none.
        measurable = [end for end in ENDS if all(port.track in lines for port in yard.ports(track.node(end)))]
        draft.alter(track, **{f"{end}_clearance": found.get(Port(track.id, end), 0.0) for end in measurable})
    return draft.change()


def find_clearances(lines: Mapping[str, Sequence[Point]], nodes: Sequence[frozenset[Turn]]) -> dict[Port, float]:
    """The clearance of each track end that has a neighbour, given tracks drawn in metres and each node's turns.

    A short track is followed straight on beyond its far node, so a clearance may be longer than its track.
    """
    paths = _Paths(lines, nodes)
    found: dict[Port, float] = {}
    for turns in nodes:
        for pair in combinations(sorted(set().union(*turns)), 2):
            if pair not in turns and paths.alignment(*pair) > -0.1:
                for port, neighbour in (pair, pair[::-1]):
                    clearance = _clearance(paths.steps(port), paths.steps(neighbour))
                    found[port] = max(found.get(port, 0.0), round(clearance, 1))
    return found


class _Paths:
    def __init__(self, lines: Mapping[str, Sequence[Point]], nodes: Iterable[frozenset[Turn]]) -> None:
        self._vectors = {
            track: [complex(x1 - x0, y1 - y0) for (x0, y0), (x1, y1) in pairwise(line) if x0 != x1 or y0 != y1]
            for track, line in lines.items()
        }
        self._onward: dict[tuple[str, End], list[Port]] = {}
        for turns in nodes:
            for one, other in turns:
                self._onward.setdefault(one, []).append(other)
                self._onward.setdefault(other, []).append(one)

    def alignment(self, one: tuple[str, End], other: tuple[str, End]) -> float:
        """1 for two track ends that leave their node the same way, and -1 for opposite ways."""
        first, second = self._vectors[one[0]], self._vectors[other[0]]
        if not first or not second:
            return -1.0
        ratio = (first[0] if one[1] == "begin" else -first[-1]) / (second[0] if other[1] == "begin" else -second[-1])
        return ratio.real / abs(ratio)

    def steps(self, port: Port) -> Iterator[complex]:
        """The straight pieces from the port's node outwards, taking the straightest turn at each further node."""
        passed = set()
        while port not in passed:
            passed.add(port)
            vectors = self._vectors[port.track]
            yield from vectors if port.end == "begin" else map(neg, reversed(vectors))
            far = (port.track, opposite(port.end))
            if far not in self._onward:
                return
            port = min([(self.alignment(far, onward), onward) for onward in self._onward[far]])[1]


def _clearance(own: Iterator[complex], beside: Iterator[complex]) -> float:
    """Walk both tracks abreast, and note the gap between them at each bend of either."""
    profile = [(0.0, 0.0)]
    run = gap = left = 0.0
    offset = course = 0j
    for step in own:
        metres = abs(step)
        direction = step / metres
        while metres > 0:
            if left <= 0:
                if not (course := next(beside, 0j)):
                    return run + math.sqrt(SPACING**2 - gap**2)  # past the neighbour's dead end
                course /= (left := abs(course))
            stride = min(metres, left, _REACH - run)
            metres, left, run = metres - stride, left - stride, run + stride
            offset += (direction - course) * stride
            profile.append((run, gap := abs((offset / course).imag)))
            if gap >= SPACING:
                return _first_at(profile[-2:], SPACING)
            if run >= _REACH - TOLERANCE:
                # Tracks that are mapped closer than the spacing are as clear as they get once they run parallel.
                return _first_at(profile, _NEARLY * max(gap for _, gap in profile))
    return run


def _first_at(profile: Sequence[tuple[float, float]], wanted: float) -> float:
    """The metres at which the gap first is as wide as wanted."""
    for (start, narrow), (stop, wide) in pairwise(profile):
        if narrow < wanted <= wide:
            return start + (stop - start) * (wanted - narrow) / (wide - narrow)
    return profile[-1][0]
