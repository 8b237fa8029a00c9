"""A run of stretches as it is drawn. Its tracks need not be drawn to one scale, so each corner keeps its metres."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise

from yardedit.model import Point, Stretch, Yard
from yardedit.model.geometry import drawn_length
from yardedit.model.lens import PLAIN, Lens


class DrawnRun:
    def __init__(self, yard: Yard, stretches: Sequence[Stretch]) -> None:
        self.line: list[Point] = []
        self._metres: list[float] = []
        run = 0.0
        for stretch in stretches:
            points = yard.trace(stretch)
            scale = stretch.length / (drawn_length(points) or 1.0)
            self._metres.append(run)
            for a, b in pairwise(points):
                self._metres.append(self._metres[-1] + math.dist(a, b) * scale)
            self.line += points
            self._metres[-1] = run = run + stretch.length

    def at(self, metres: float) -> Point:
        index = min(max(bisect_right(self._metres, metres), 1), len(self.line) - 1)
        (a, b), (low, high) = self.line[index - 1 : index + 1], self._metres[index - 1 : index + 1]
        share = min(max((metres - low) / (high - low), 0.0), 1.0) if high > low else 0.0
        return Point(a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share)

    def between(self, low: float, high: float) -> list[Point]:
        corners = self.line[bisect_right(self._metres, low) : bisect_left(self._metres, high)]
        return [self.at(low), *corners, self.at(high)]

    def nearest(self, point: Point, lens: Lens = PLAIN) -> tuple[float, float]:
        """The metres of its spot nearest to the point, and how far off that is seen."""
        foot = lens.nearest(self.line, point)
        a, b = self.line[foot.segment : foot.segment + 2]
        low, high = self._metres[foot.segment : foot.segment + 2]
        return low + (high - low) * math.dist(a, foot.at) / (math.dist(a, b) or 1.0), foot.distance
