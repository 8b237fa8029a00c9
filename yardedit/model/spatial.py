"""Finds what lies in a part of the drawing without looking at the rest."""

import math
from collections.abc import Iterator

from yardedit.model.geometry import Box

_Cell = tuple[int, int]


class BoxIndex:
    """A stack of grids. A box is filed by its corner in the finest grid whose cells are larger than it is."""

    def __init__(self) -> None:
        self._grids: dict[float, dict[_Cell, dict[str, Box]]] = {}
        self.boxes: dict[str, Box] = {}

    def put(self, key: str, box: Box) -> None:
        self.discard(key)
        size, cell = _filing_place(box)
        self._grids.setdefault(size, {}).setdefault(cell, {})[key] = self.boxes[key] = box

    def discard(self, key: str) -> None:
        if (box := self.boxes.pop(key, None)) is not None:
            size, cell = _filing_place(box)
            grid = self._grids[size]
            del grid[cell][key]
            if not grid[cell]:
                del grid[cell]

    def touching(self, area: Box) -> Iterator[str]:
        """The keys whose boxes touch the area, in no particular order."""
        left, top, right, bottom = area
        for size, grid in self._grids.items():
            columns = range(int(left // size) - 1, int(right // size) + 1)
            rows = range(int(top // size) - 1, int(bottom // size) + 1)
            if (columns.stop - columns.start) * (rows.stop - rows.start) > len(grid):
                cells = [entries for (column, row), entries in grid.items() if column in columns and row in rows]
            else:
                cells = [grid[column, row] for column in columns for row in rows if (column, row) in grid]
            for entries in cells:
                for key, (x0, y0, x1, y1) in entries.items():
                    if x0 <= right and x1 >= left and y0 <= bottom and y1 >= top:
                        yield key


def _filing_place(box: Box) -> tuple[float, _Cell]:
    size = 4.0 ** math.ceil(math.log(max(box.width + box.height, 60.0), 4) + 1e-9)
    return size, (int(box.left // size), int(box.top // size))
