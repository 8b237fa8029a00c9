"""A way of looking at the drawing: turned, and widened across the tracks. It changes nothing in the yard."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Final

from yardedit.model.geometry import Box, Foot, Point, drawn_length, nearest

MOST_WIDENING: Final = 30.0


@dataclass(frozen=True, slots=True)
class Lens:
    """What is seen through it has the drawing's units from left to right.

    >>> Lens(widening=4).seen(Point(100, 5))
    Point(x=100.0, y=20.0)
    """

    angle: float = 0.0
    """The direction of the drawing that is seen level, in degrees clockwise from its x axis."""
    widening: float = 1.0
    """How many times larger things are seen across that direction than along it; at least 1."""
    _axis: Point = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        radians = math.radians(self.angle)
        object.__setattr__(self, "_axis", Point(math.cos(radians), math.sin(radians)))

    @property
    def is_plain(self) -> bool:
        return self.angle == 0 and self.widening == 1

    def matrix(self, zoom: float = 1.0) -> tuple[float, float, float, float]:
        """(a, b, c, d), with which (x, y) is seen at (ax + cy, bx + dy)."""
        (cos, sin), across = self._axis, self.widening * zoom
        return cos * zoom, -sin * across, sin * zoom, cos * across

    def seen(self, point: Point) -> Point:
        (cos, sin), (x, y) = self._axis, point
        return Point(x * cos + y * sin, (y * cos - x * sin) * self.widening)

    def line(self, points: Iterable[Point]) -> tuple[Point, ...]:
        return tuple(points if self.is_plain else map(self.seen, points))

    def drawn(self, seen: Point) -> Point:
        """The point of the drawing that is seen there."""
        (cos, sin), x, y = self._axis, seen.x, seen.y / self.widening
        return Point(x * cos - y * sin, x * sin + y * cos)

    def direction(self, vector: Point) -> Point:
        """The unit vector that a unit vector of the drawing is seen as."""
        return vector if self.is_plain else Point(0.0, 0.0).towards(self.seen(vector))

    def around(self, box: Box) -> Box:
        """The upright box round all that is seen of a box of the drawing."""
        return box if self.is_plain else Box.around(map(self.seen, box.corners))

    def covering(self, seen: Box) -> Box:
        """The box of the drawing that holds all that is seen in this one."""
        return seen if self.is_plain else Box.around(map(self.drawn, seen.corners))

    def distance(self, one: Point, other: Point) -> float:
        """As it is seen, which is never less than as it is drawn."""
        return math.dist(one, other) if self.is_plain else math.dist(self.seen(one), self.seen(other))

    def nearest(self, line: Sequence[Point], point: Point) -> Foot:
        """The spot of a line that looks nearest. Only the distance is as seen; the rest is as drawn."""
        if self.is_plain:
            return nearest(line, point)
        foot = nearest(self.line(line), self.seen(point))
        at = self.drawn(foot.at)
        run = drawn_length([*line[: foot.segment + 1], at])
        return foot._replace(at=at, fraction=min(run / (drawn_length(line) or 1.0), 1.0))


PLAIN: Final = Lens()


@dataclass(frozen=True, slots=True)
class Look:
    """How the user chose to look at a yard's map."""

    lens: Lens | None = None
    """None leaves it to be found from the tracks."""
    true_map: bool = False
    """North up and to scale. The lens is kept for the way back."""
    found: Lens = PLAIN
    """What the window found from the tracks. It is not saved."""

    @property
    def current(self) -> Lens:
        return PLAIN if self.true_map else self.lens or self.found


@dataclass(frozen=True, slots=True)
class Views:
    """Of a yard that has a schematic beside its map."""

    schematic_shown: bool = False
    lens: Lens = PLAIN
    """Through it a part of the map looks about as it does in the schematic."""
