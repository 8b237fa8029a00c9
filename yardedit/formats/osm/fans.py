"""Where a map's sidings lie close together. It works on a grid of squares, in metres."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, product

import networkx as nx

from yardedit.model import Point, Stretch, Track, Yard
from yardedit.model.geometry import drawn_length

Cell = tuple[int, int]

_SIDE = 50.0
_STEP = 12.5
_ABREAST = 4
"""A square is dense with as much track as so many lines across it, half of them sidings."""
_GAP = 3
"""Dense squares that are no more squares apart are one fan."""
_FEWEST_SIDINGS, _SHORTEST_SIDING = 4, 100.0


def is_siding(track: Track) -> bool:
    return track.usage in ("sidingTrack", "secondaryTrack")


def cell_at(point: Point) -> Cell:
    return math.floor(point.x / _SIDE), math.floor(point.y / _SIDE)


def middle(cell: Cell) -> Point:
    return Point((cell[0] + 0.5) * _SIDE, (cell[1] + 0.5) * _SIDE)


def around(cells: Iterable[Cell], squares: int) -> set[Cell]:
    steps = list(product(range(-squares, squares + 1), repeat=2))
    return {(x + right, y + down) for x, y in cells for right, down in steps}


class Grid:
    def __init__(self, yard: Yard, lines: Mapping[str, Sequence[Point]]) -> None:
        self._yard = yard
        self.cells: dict[Cell, list[Stretch]] = {}
        """The bits of track in each square that has any."""
        for key, line in lines.items():
            for cell, stretch in _bits(yard.tracks[key], line):
                self.cells.setdefault(cell, []).append(stretch)

    def stretches(self, cells: Iterable[Cell]) -> list[Stretch]:
        return [stretch for cell in cells for stretch in self.cells.get(cell, ())]

    def near(self, point: Point, metres: float) -> set[Cell]:
        cells = around([cell_at(point)], math.ceil(metres / _SIDE)) & self.cells.keys()
        return {cell for cell in cells if math.dist(middle(cell), point) <= metres}

    def fans(self) -> list[set[Cell]]:
        dense = {cell for cell, bits in self.cells.items() if self._is_dense(bits)}
        graph: nx.Graph[Cell] = nx.Graph()
        graph.add_edges_from((cell, other) for cell in sorted(dense) for other in around([cell], _GAP) & dense)
        return [fan for fan in nx.connected_components(graph) if self._sidings_in(fan) >= _FEWEST_SIDINGS]

    def _is_dense(self, bits: Sequence[Stretch]) -> bool:
        sidings = (bit.length for bit in bits if is_siding(self._yard.tracks[bit.track]))
        return min(sum(bit.length for bit in bits), 2 * sum(sidings)) >= 0.9 * _ABREAST * _SIDE

    def _sidings_in(self, cells: Iterable[Cell]) -> int:
        metres: Counter[str] = Counter()
        for bit in self.stretches(around(cells, 1)):
            metres[bit.track] += round(bit.length) * is_siding(self._yard.tracks[bit.track])
        return sum(length >= _SHORTEST_SIDING for length in metres.values())


def _bits(track: Track, line: Sequence[Point]) -> Iterator[tuple[Cell, Stretch]]:
    scale = track.length / (drawn_length(line) or 1.0)
    cell, start, run = cell_at(line[0]), 0.0, 0.0
    for a, b in pairwise(line):
        # Bounded, as one stray node may make a segment thousands of kilometres long.
        steps = min(math.ceil((metres := math.dist(a, b)) / _STEP), 400)
        for step in range(steps):
            share = (step + 0.5) / steps
            if (here := cell_at(Point(a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share))) != cell:
                yield cell, Stretch(track.id, start, start := (run + metres * step / steps) * scale)
                cell = here
        run += metres
    yield cell, Stretch(track.id, start, track.length)
