"""Shapes as the cells of a coarse bitmap, in which each row is an integer."""

from collections.abc import Iterator, Sequence

from yardedit.model import Point

CELL = 3
"""How many pixels wide a cell is."""

Cells = dict[int, int]
"""A mask for each row."""


def bits(left: float, right: float) -> int:
    return (2 << int(right / CELL)) - (1 << int(left / CELL))


class Grid:
    """These loops run thousands of times for a frame, so they work on bare numbers."""

    def __init__(self, width: float, height: float, *, fine: bool) -> None:
        """`fine` makes each row one pixel high, which is slower, but finds the room between close tracks."""
        self.width, self.height, self.step = width, height, 1 if fine else CELL
        self.rows = int(height) // self.step + 1

    def line(self, line: Sequence[Point], half_width: float) -> Cells:
        step, width, last_row, cells = self.step, self.width, self.rows - 1, Cells()
        (x0, y0), so_far = line[0], cells.get
        for x1, y1 in line[1:]:
            left, right = (x0, x1) if x0 < x1 else (x1, x0)
            top, bottom = (y0, y1) if y0 < y1 else (y1, y0)
            if right >= 0 and left <= width and bottom >= -half_width and top - half_width < self.height + step:
                low, high = left - half_width, right + half_width
                mask = (2 << int((high if high < width else width) / CELL)) - (1 << int(low / CELL) if low > 0 else 1)
                first, last = int((top - half_width) // step), int((bottom + half_width) // step)
                rows = range(first if first > 0 else 0, (last if last < last_row else last_row) + 1)
                if bottom - top <= step:
                    for row in rows:
                        cells[row] = so_far(row, 0) | mask
                else:
                    slope = (x1 - x0) / (y1 - y0)
                    spread = abs(slope) * (step / 2 + half_width) + half_width
                    for row in rows:
                        if -spread < (x := x0 + ((row + 0.5) * step - y0) * slope) < width + spread:
                            stop = 2 << int((x + spread if x + spread < width else width) / CELL)
                            start = 1 << int((x - spread) / CELL) if x > spread else 1
                            cells[row] = so_far(row, 0) | mask & (stop - start)
            x0, y0 = x1, y1
        return cells

    def holds(self, x: float, y: float, along: Point, width: float, height: float) -> bool:
        """Whether a turned rectangle about (x, y) is wholly in view."""
        cos, sin = abs(along.x), abs(along.y)
        across, down = (cos * width + sin * height) / 2, (sin * width + cos * height) / 2
        return across <= x < self.width - across and down <= y < self.height - down

    def rectangle(self, x: float, y: float, along: Point, width: float, height: float) -> Iterator[tuple[int, int]]:
        """The cells of a turned rectangle about (x, y) that is wholly in view, from the top down."""
        cos, sin = along if along.y >= 0 else (-along.x, -along.y)
        if cos < 0:
            cos, sin, width, height = sin, -cos, height, width
        # From the top corner one side falls to the right corner, and one to the left corner.
        top_x, top = x - (cos * width - sin * height) / 2, y - (sin * width + cos * height) / 2
        right_x, right_y = top_x + cos * width, top + sin * width
        left_x, left_y = top_x - sin * height, top + cos * height
        flat, steep, step = cos / (sin or 1e-9), sin / (cos or 1e-9), self.step
        for row in range(int(top // step), int((2 * y - top) // step) + 1):
            upper, lower = row * step, (row + 1) * step
            left = left_x + ((left_y - lower) * steep if lower < left_y else (upper > left_y) * (upper - left_y) * flat)
            right = right_x - (
                (right_y - lower) * flat if lower < right_y else (upper > right_y) * (upper - right_y) * steep
            )
            yield row, (2 << int(right / CELL)) - (1 << int(left / CELL))
