"""Draws a yard as a schematic track plan. docs/schematic.md describes the method."""

import math
from collections.abc import Callable, Sequence

from yardedit.layout.schematic.drafting import draft_part
from yardedit.layout.schematic.progress import Watch
from yardedit.layout.schematic.runs import PITCH, Run, parts_of
from yardedit.layout.schematic.tracing import Cell, Plot
from yardedit.model import GRID, Box, Change, Draft, Point, Yard

__all__ = ["schematic"]

_MARGIN = 2 * PITCH


def schematic(yard: Yard, *, progress: Callable[[float, str], None] | None = None, use_drawing: bool = False) -> Change:
    """The change that redraws the yard on the grid and pins its lengths. Equal yards give equal drawings.

    With `use_drawing`, left and right, the order of the tracks and the hands of the switches are those of the present
    drawing, as far as it shows them. A switch's stated through leg and side count before the drawing.
    `progress` is told the fraction done and what is being done, and may raise
    `Cancelled`.

    >>> from yardedit.model import Node, Track
    >>> yard = Yard([Node("a", Point(7, 3)), Node("b", Point(7, 3)), Track("t", "a", "b", 100)])
    >>> yard.apply(schematic(yard))
    >>> yard.line("t")
    (Point(x=0.0, y=0.0), Point(x=90.0, y=0.0))
    """
    watch = Watch(progress)
    parts = parts_of(yard)
    parts.sort(key=lambda runs: _height_in(yard, runs) if use_drawing else -sum(run.metres for run in runs))
    total, done = sum(map(len, parts)), 0
    plots = []
    for runs in parts:
        watch.begin(0.95 * done / total, 0.95 * len(runs) / total)
        plots.append(draft_part(yard, runs, use_drawing, watch))
        done += len(runs)
    watch.begin(0.95, 0.05)
    draft = Draft(yard)
    for plot, (right, down) in zip(plots, _shelved(plots, _corner_of(yard) if use_drawing else (0, 0)), strict=True):
        for track_id, cells in plot.lines.items():
            watch.tick()
            track = yard.tracks[track_id]
            begin, *bends, end = (Point((column + right) * GRID, (row + down) * GRID) for column, row in cells)
            draft.alter(track, bends=tuple(bends), pinned=True)
            for node_id, at in ((track.begin, begin), (track.end, end)):
                if draft.nodes[node_id].at != at:
                    draft.alter(yard.nodes[node_id], at=at)
    change = draft.change()
    watch.begin(1.0, 0.0)
    return change


def _height_in(yard: Yard, runs: Sequence[Run]) -> float:
    return min(yard.node_at(port).at.y for run in runs for port in run.ports)


def _corner_of(yard: Yard) -> Cell:
    """The top left of the present drawing. Starting there keeps the plan near its notes."""
    box = Box.around([point for key in yard.tracks for point in yard.line(key)] or [Point(0, 0)])
    return round(box.left / GRID), round(box.top / GRID)


def _shelved(plots: Sequence[Plot], corner: Cell) -> list[Cell]:
    """How far to move each plot so that they lie below one another, and small ones side by side."""
    boxes = [plot.box() for plot in plots]
    area = sum((width + _MARGIN) * (height + _MARGIN) for _, _, width, height in boxes)
    shelf_width = max([math.isqrt(2 * area), *(width for _, _, width, _ in boxes)])
    moves = []
    column = row = next_row = 0
    for left, top, width, height in boxes:
        if column + width > shelf_width:
            column, row = 0, next_row
        moves.append((corner[0] + column - left, corner[1] + row - top))
        column += width + _MARGIN
        next_row = max(next_row, row + height + _MARGIN)
    return moves
