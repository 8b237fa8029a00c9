"""How far up and down a drawing reaches along its length, and where it is best cut."""

import math
from collections.abc import Iterable
from itertools import pairwise

from yardedit.model import Box
from yardedit.pictures.pages.framing import Line

_SLICES = 600


class Outline:
    """Of the lines between two ends, in upright slices."""

    def __init__(self, lines: Iterable[Line], left: float, right: float) -> None:
        self._left, self._step = left, (right - left) / _SLICES
        self._tops, self._bottoms = [math.inf] * _SLICES, [-math.inf] * _SLICES
        self._busy = [0.0] * _SLICES
        for line in lines:
            for ends in pairwise([*line, line[-1]]):
                (x0, y0), (x1, y1) = sorted(ends)
                slope = (y1 - y0) / (x1 - x0) if x1 > x0 else None
                for index in self._slices(x0, x1) if x1 >= left and x0 <= right else ():
                    edge = left + index * self._step
                    if slope is None:
                        self._reach(index, y0, y1)
                    else:
                        low, high = max(edge, x0) - x0, min(edge + self._step, x1) - x0
                        self._reach(index, y0 + low * slope, y0 + high * slope)
                        self._busy[index] += (high - low) / self._step * min(0.3 + 4 * abs(slope), 1.0)

    def _slices(self, left: float, right: float) -> range:
        first, last = (min(max(int((x - self._left) / self._step), 0), _SLICES - 1) for x in (left, right))
        return range(first, last + 1)

    def _reach(self, index: int, one: float, other: float) -> None:
        self._tops[index] = min(self._tops[index], one, other)
        self._bottoms[index] = max(self._bottoms[index], one, other)

    def keep_whole(self, left: float, right: float, weight: float) -> None:
        """Make it a worse place for a cut, by as much as so many slanting tracks would."""
        for index in self._slices(left, right):
            self._busy[index] += weight

    def between(self, left: float, right: float) -> Box | None:
        slices = self._slices(left, right)
        top, bottom = min(self._tops[slices.start : slices.stop]), max(self._bottoms[slices.start : slices.stop])
        return Box(left, top, right, bottom) if top <= bottom else None

    def cost_of_cut(self, x: float) -> float:
        """About the number of slanting tracks there. A level one counts for less, as it is easy to follow."""
        near = self._slices(x - 2 * self._step, x + 2 * self._step)
        return sum(self._busy[near.start : near.stop]) / len(near)

    def quietest(self, near: float, reach: float) -> float:
        steps = int(reach / self._step)
        places = (near + step * self._step for step in range(-steps, steps + 1))
        return min(places, key=lambda x: self.cost_of_cut(x) + abs(x - near) / self._step / 100)
