"""Turns placed links into the points of nodes and the bends of tracks."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from math import gcd

from yardedit.layout.schematic.columns import Placement, reach
from yardedit.layout.schematic.diagram import LEFT, RIGHT, Diagram, Link, Side, Tick
from yardedit.layout.schematic.runs import Run
from yardedit.model.text import natural_key

Cell = tuple[int, int]
"""A column and a row of the grid."""


@dataclass(slots=True)
class Plot:
    """The lines of one connected part's tracks, each from its begin to its end."""

    lines: dict[str, list[Cell]] = field(default_factory=dict)

    def box(self) -> tuple[int, int, int, int]:
        """Left, top, width and height."""
        columns, rows = zip(*(cell for line in self.lines.values() for cell in line), strict=True)
        return min(columns), min(rows), max(columns) - min(columns), max(rows) - min(rows)

    def put_first_track_on_top(self) -> None:
        """Where nothing says which way up the plot is, let the tracks count downwards."""
        _, top, _, height = self.box()
        first = self.lines[min(self.lines, key=natural_key)]
        if first[0][1] + first[-1][1] > 2 * top + height:
            self.lines = {key: [(column, -row) for column, row in line] for key, line in self.lines.items()}


def trace(diagram: Diagram, placement: Placement, tick: Tick) -> Plot:
    plot = Plot()
    for run, links in diagram.pieces.items():
        tick()
        corners: list[Cell] = []
        for link in links:
            line = _leg(link, LEFT, placement) + _leg(link, RIGHT, placement)[::-1]
            corners += line if link.forward else line[::-1]
        lines = [corners]
        if len(run.tracks) > 1:
            flyovers = (vertex for link in links for vertex in link.ends if vertex.kind == "flyover")
            lines = _divided(run, corners, {(placement.columns[vertex], placement.rows[vertex]) for vertex in flyovers})
        for entry, line in zip(run.entries, lines, strict=True):
            plot.lines[entry.track] = _corners(line if entry.end == "begin" else line[::-1])
    return plot


def _leg(link: Link, end: Side, placement: Placement) -> list[Cell]:
    """From the link's vertex to its level stretch."""
    vertex, rows = link.ends[end], placement.rows
    column, row = placement.columns[vertex], rows[vertex]
    level = (column + reach(link, end, rows) * (1 if end == LEFT else -1), rows[link])
    if vertex.kind == "apex":
        return [(column, row), (column, rows[link] + (1 if rows[link] < row else -1)), level]
    return [(column, row), level]


def _divided(run: Run, corners: Sequence[Cell], taken: set[Cell]) -> list[list[Cell]]:
    """Cut the line at grid points, one piece for each of the run's tracks."""
    cells = _cells(corners)
    free = [index for index, cell in enumerate(cells) if cell not in taken]
    cuts, previous = [0], 0
    for count, ideal in enumerate(_ideal_cuts(run, cells), 1):
        previous = min(max(bisect_left(free, ideal), previous + 1), len(free) - 1 - len(run.tracks) + count)
        cuts.append(free[previous])
    return [cells[start : stop + 1] for start, stop in pairwise([*cuts, len(cells) - 1])]


def _ideal_cuts(run: Run, cells: Sequence[Cell]) -> list[int]:
    """Tracks share the level stretch by their length. A connecting track at either end gets just the diagonal."""
    level = [index for index, (a, b) in enumerate(pairwise(cells)) if a[1] == b[1]]
    start, stop = (level[0], level[-1] + 1) if level and not run.short else (0, len(cells) - 1)
    shares = list(run.steps)
    for index, slanted in ((0, start > 0), (-1, stop < len(cells) - 1)):
        if slanted and run.tracks[index].role == "connecting":
            shares[index] = 0
    total = sum(shares) or 1
    return [start + round((stop - start) * share / total) for share in accumulate(shares[:-1])]


def _cells(corners: Sequence[Cell]) -> list[Cell]:
    """Every grid point on the line."""
    cells = [corners[0]]
    for (x, y), (next_x, next_y) in pairwise(corners):
        count = gcd(next_x - x, next_y - y)
        cells += [(x + (next_x - x) * n // count, y + (next_y - y) * n // count) for n in range(1, count + 1)]
    return cells


def _corners(cells: Sequence[Cell]) -> list[Cell]:
    """The line without points that repeat or that it runs straight through."""
    kept = [cells[0]]
    for x, y in cells:
        if (x, y) != kept[-1]:
            if len(kept) > 1:
                (x0, y0), (x1, y1) = kept[-2:]
                if (x1 - x0) * (y - y1) == (y1 - y0) * (x - x1):
                    kept.pop()
            kept.append((x, y))
    return kept
