"""What one layout of labels leaves for the next in the same view."""

from collections.abc import Callable, Iterable, Iterator

from yardedit.model import Box, Point
from yardedit.pictures.labels.label_grid import Cells, Grid
from yardedit.pictures.labels.label_placement import Claim, LabelPlacer, segments_in
from yardedit.pictures.shape_cache import TrackShape
from yardedit.pictures.strokes import straightened
from yardedit.pictures.viewport import Viewport


class LabelMemory:
    def __init__(self, view: Viewport) -> None:
        self.view = view
        self.holding = False
        """While an edit is previewed, the labels of all that it does not disturb stay as they were."""
        self._shapes: dict[str, TrackShape] = {}
        self._lines: dict[str, list[Point]] = {}
        self._straights: dict[str, list[tuple[Point, Point]]] = {}
        self._cells: dict[str, Cells] = {}
        self._inked_as = (0, 0.0)
        self._claims: dict[str, list[Claim]] = {}
        self._changed: set[str] = set()

    def begin(self, tracks: Iterable[TrackShape]) -> dict[str, list[Point]]:
        """Start a layout of these tracks. Returns their lines in pixels."""
        lines = {}
        for shape in tracks:
            key = shape.track.id
            if (known := self._shapes.get(key)) is not shape and known != shape:
                self._lines[key] = self.view.pixels(shape.line)
                self._straights.pop(key, None)
                self._cells.pop(key, None)
                self._changed.add(key)
            self._shapes[key], lines[key] = shape, self._lines[key]
        if not self.holding:
            self._claims, self._changed = {}, set()
        return lines

    def straights(self, track_id: str) -> list[tuple[Point, Point]]:
        if track_id not in self._straights:
            self._straights[track_id] = straights(self._lines[track_id], self.view)
        return self._straights[track_id]

    def cells(self, track_ids: Iterable[str], grid: Grid, half_width: float) -> Iterator[Cells]:
        if self._inked_as != (grid.step, half_width):
            self._inked_as, self._cells = (grid.step, half_width), {}
        for key in track_ids:
            if key not in self._cells:
                self._cells[key] = grid.line(self._lines[key], half_width)
            yield self._cells[key]

    def label(self, placer: LabelPlacer, key: str, tracks: Iterable[str], lay_out: Callable[[], object]) -> bool:
        """Hold the label of something on these tracks, or else lay it out. Returns whether it has one."""
        before = len(placer.claims)
        held = self._claims.get(key) if self.holding and self._changed.isdisjoint(tracks) else None
        if held is None or not all(map(placer.claim_again, held)):
            lay_out()
        if not self.holding:
            self._claims[key] = placer.claims[before:]
        return len(placer.claims) > before


def straights(line: list[Point], view: Viewport) -> list[tuple[Point, Point]]:
    """The parts of a line that suit a label best."""
    return segments_in(straightened(line), Box(0, 0, view.width, view.height))[:3]
