"""Lines up track ends, as in a plan drawn with a ruler."""

from collections.abc import Sequence

from yardedit.layout.schematic.diagram import LEFT, RIGHT, SIDES, Side, Vertex, other_side
from yardedit.layout.schematic.rows import Rows
from yardedit.layout.schematic.runs import PITCH

Clearance = tuple[Vertex, Vertex, int]
"""The second vertex is at least this many columns to the right of the first."""

_NEAR_STEPS = 20


def align_ends(columns: dict[Vertex, int], rows: Rows, clearances: Sequence[Clearance]) -> None:
    """Draw ends further out where there is room: open line to the edge, and dead ends as far as their neighbours."""
    has_main_lines = any(link.run.main for vertex in columns for link in vertex.links[RIGHT])
    for side in SIDES:
        sign = 1 if side == RIGHT else -1
        out = {vertex: sign * column for vertex, column in columns.items()}
        edge, width = max(out.values()), max(out.values()) - min(out.values())
        limits = _limits(out, side, clearances)
        ends = [vertex for vertex in columns if vertex.degree == 1 and not vertex.links[side]]
        for end in ends:
            open_line = end.open_end and (end.links[other_side(side)][0].run.main or not has_main_lines)
            if open_line and end not in limits and edge - out[end] <= width // 3:
                out[end] = edge
        _align_neighbours(sorted(ends, key=lambda end: -out[end]), out, rows, limits)
        columns.update({end: sign * out[end] for end in ends})


def _limits(out: dict[Vertex, int], side: Side, clearances: Sequence[Clearance]) -> dict[Vertex, int]:
    """How far out each vertex could go, for those that have something in their way."""
    limits: dict[Vertex, int] = {}
    for left, right, gap in clearances:
        vertex, obstacle = (right, left) if side == LEFT else (left, right)
        limits[vertex] = min(out[obstacle] - gap, limits.get(vertex, out[obstacle]))
    return limits


def _align_neighbours(ends: Sequence[Vertex], out: dict[Vertex, int], rows: Rows, limits: dict[Vertex, int]) -> None:
    """The ends come outermost first, and each follows one of its kind in a row next to its own."""
    latest: dict[tuple[int, bool], int] = {}
    for end in ends:
        beside = (latest.get((rows[end] + step, end.open_end)) for step in range(-2 * PITCH, 2 * PITCH + 1) if step)
        (link,) = (*end.links[LEFT], *end.links[RIGHT])
        farthest = out[end] + min(abs(out[link.ends[LEFT]] - out[link.ends[RIGHT]]) + 2 * PITCH, _NEAR_STEPS)
        farthest = min(farthest, limits.get(end, farthest))
        out[end] = max([out[end], *(column for column in beside if column is not None and column <= farthest)])
        latest[rows[end], end.open_end] = out[end]
