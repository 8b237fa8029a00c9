"""What the existing drawing tells about a connected part. It may be a map, a plan, rough, or a single point."""

import math
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from yardedit.layout.schematic.runs import Run
from yardedit.model import Box, Point, Port, Yard
from yardedit.model.geometry import intersection
from yardedit.model.spatial import BoxIndex

NOWHERE = Point(0.0, 0.0)


class Spot(NamedTuple):
    """A place on a run."""

    run: Run
    fraction: float
    heading: Point
    """Towards the run's last port."""


class Sketch:
    """Where the drawing is not to be used, every direction is `NOWHERE`, as in a drawing without extent."""

    def __init__(self, yard: Yard, runs: Sequence[Run], use_drawing: bool) -> None:
        self.lines = {run: _line_of(yard, run) if use_drawing else [NOWHERE] for run in runs}
        self.headings: dict[Port, Point] = {}
        for run, line in self.lines.items():
            first, last = run.ports
            self.headings[first] = line[0].towards(line[1]) if len(line) > 1 else NOWHERE
            self.headings[last] = line[-1].towards(line[-2]) if len(line) > 1 else NOWHERE
        self.axis = self._main_direction()
        self.through_legs = {port for port in self.headings if yard.node_at(port).through == port}
        """Those that are stated. They hold whether or not the drawing is used."""

    def _main_direction(self) -> Point:
        """The direction that most track lies along, rightwards. Doubling angles makes opposite ones count alike."""
        total = 0j
        for line in self.lines.values():
            for a, b in pairwise(line):
                step = complex(b.x - a.x, b.y - a.y)
                total += step * step / abs(step)
        angle = math.atan2(total.imag, total.real) / 2
        return Point(math.cos(angle), math.sin(angle))

    def advance(self, run: Run) -> float:
        """How far along the axis the run leads."""
        line = self.lines[run]
        return line[-1].dot(self.axis) - line[0].dot(self.axis)

    def turns_back(self, run: Run) -> bool:
        first, last = (self.headings[port].dot(self.axis) for port in run.ports)
        return first * last > 0

    def lies_level(self, run: Run) -> bool:
        """Whether the run is drawn level already, as in a plan."""
        line = self.lines[run]
        return len(line) > 1 and all(point.y == line[0].y for point in line)

    def slants(self, run: Run) -> bool:
        """Whether the run is drawn as a crossover is: in one stroke, well off the axis."""
        line = self.lines[run]
        return len(line) == 2 and abs(line[0].towards(line[1]).cross(self.axis)) > 0.4

    def apex(self, run: Run) -> float:
        """The fraction of the run at which it is best turned round."""
        line = self.lines[run]
        if len(line) < 3 or not self.turns_back(run):
            return 0.5
        outward = math.copysign(1, self.headings[run.ports[0]].dot(self.axis))
        return _fractions(line)[max(range(1, len(line) - 1), key=lambda at: outward * line[at].dot(self.axis))]

    def flyovers(self, runs: Sequence[Run], tick: Callable[[], None]) -> list[tuple[Spot, Spot]]:
        """Where these runs cross without a node. Nothing, where the drawing is too tangled to be meant."""
        index = BoxIndex()
        segments: list[tuple[Run, Point, Point, float, float]] = []
        found: list[tuple[Spot, Spot]] = []
        allowance = 200 * sum(len(self.lines[run]) for run in runs)
        for run in runs:
            tick()
            line = self.lines[run]
            for (a, b), (start, stop) in zip(pairwise(line), pairwise(_fractions(line)), strict=True):
                box, segment = Box.around((a, b)), (run, a, b, start, stop)
                near = sorted(map(int, index.touching(box)))
                allowance -= len(near)
                for other in map(segments.__getitem__, near):
                    if other[0] is not run and not {a, b} & {*other[1:3]} and (at := intersection(a, b, *other[1:3])):
                        found.append((_spot(at, *segment), _spot(at, *other)))
                index.put(str(len(segments)), box)
                segments.append(segment)
            if allowance < 0 or len(found) > len(runs):
                return []
        return found


def _line_of(yard: Yard, run: Run) -> list[Point]:
    line: list[Point] = []
    for entry in run.entries:
        for point in yard.line(entry.track)[:: 1 if entry.end == "begin" else -1]:
            if not line or math.dist(point, line[-1]) > 1e-9:
                line.append(point)
    return line


def _fractions(line: Sequence[Point]) -> list[float]:
    reached = [0.0, *accumulate(math.dist(a, b) for a, b in pairwise(line))]
    return [distance / (reached[-1] or 1.0) for distance in reached]


def _spot(at: Point, run: Run, a: Point, b: Point, start: float, stop: float) -> Spot:
    return Spot(run, start + (stop - start) * math.dist(a, at) / math.dist(a, b), a.towards(b))
