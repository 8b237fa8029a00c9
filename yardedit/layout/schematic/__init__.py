"""Draws a yard as a schematic track plan."""

from collections import Counter
from collections.abc import Callable

from yardedit.model import GRID, Change, Draft, Point, Yard, opposite
from yardedit.model.text import natural_key

__all__ = ["schematic"]


def schematic(yard: Yard, *, progress: Callable[[float, str], None] | None = None, use_drawing: bool = False) -> Change:
    """The change that redraws the yard on the grid and pins its lengths."""
    draft = Draft(yard)
    columns: dict[str, int] = {}
    filled: Counter[int] = Counter()
    for root in sorted(yard.nodes, key=lambda key: (len(yard.ports(key)), natural_key(key))):
        queue = [] if root in columns else [root]
        columns.setdefault(root, 0)
        for key in queue:
            if progress:
                progress(len(columns) / len(yard.nodes), "Drawing the schematic")
            draft.alter(yard.nodes[key], at=Point(8 * GRID * columns[key], 4 * GRID * filled[columns[key]]))
            filled[columns[key]] += 1
            for port in yard.ports(key):
                if (far := yard.tracks[port.track].node(opposite(port.end))) not in columns:
                    columns[far] = columns[key] + 1
                    queue.append(far)
    for track in yard.tracks.values():
        draft.alter(track, bends=(), pinned=True)
    return draft.change()
