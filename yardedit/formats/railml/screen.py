"""The drawing as screen coordinates, which railML counts from the top left corner and so are never negative."""

import math
from typing import NamedTuple

from yardedit.formats.railml.output import fits
from yardedit.model import Point, Yard

_STEP = 1000
"""The corner moves in large steps, so that drawing on beyond it seldom changes every line of a file."""


class Screen(NamedTuple):
    """Where the screen's corner is in the drawing.

    >>> screen = Screen(-1000, 0)
    >>> screen.written(Point(-20.1, 5)), screen.drawn(Point(979.9, 5))
    (Point(x=979.9, y=5), Point(x=-20.1, y=5))
    """

    left: float = 0
    top: float = 0

    @classmethod
    def around(cls, yard: Yard) -> "Screen":
        points = [node.at for node in yard.nodes.values()] + [p for track in yard.tracks.values() for p in track.bends]
        return cls(*(math.floor(min([0, *(point[axis] for point in points)]) / _STEP) * _STEP for axis in (0, 1)))

    def written(self, point: Point) -> Point:
        return Point(_moved(point.x, -self.left), _moved(point.y, -self.top))

    def drawn(self, point: Point) -> Point:
        return Point(_moved(point.x, self.left), _moved(point.y, self.top))

    def keeps(self, point: Point) -> bool:
        """Whether it comes back to the last digit."""
        written = self.written(point)
        return self.drawn(written) == point and all(map(fits, written))


def _moved(value: float, by: float) -> float:
    return round(value + by, 6) if by else value
