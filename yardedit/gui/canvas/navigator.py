"""Moves the view to the whole yard, or to things in it."""

from collections.abc import Iterable, Sequence

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.targets import box_of
from yardedit.gui.state.document import Document
from yardedit.layout.levelling import is_map, outlook, whole_frame
from yardedit.model import Box, Point
from yardedit.pictures.backdrop import backdrop_box
from yardedit.pictures.shape_cache import track_spacing


class Navigator:
    def __init__(self, canvas: Canvas, document: Document) -> None:
        self._canvas, self._document = canvas, document

    def fit(self) -> None:
        """Of a map the yard itself, and of any other drawing all."""
        if is_map(self._document.yard):
            lens, frame = outlook(self._document.yard)
            self._canvas.fit(frame, lens)
        else:
            self.fit_all()

    def fit_all(self) -> None:
        yard = self._document.yard
        lens = outlook(yard).lens
        pictures = (lens.around(backdrop_box(each)) for each in yard.backdrops.values())
        corners = [corner for box in (whole_frame(yard, lens), *pictures) if box for corner in box.corners]
        self._canvas.fit(Box.around(corners) if corners else None, lens)

    def zoom_to(self, points: Sequence[Point]) -> None:
        """Bring them into the middle, with enough round them to see where they are."""
        self._frame(Box.around(self._canvas.view.lens.line(points)) if points else None)

    def _frame(self, seen: Box | None) -> None:
        if seen is not None:
            view = self._canvas.view
            readable = 40 / (track_spacing(self._document.yard) * view.lens.widening)
            self._canvas.set_view(view.fitted(seen, margin=80, max_zoom=readable))

    def go_to(self, ids: Iterable[str]) -> None:
        """Select them, and show them."""
        keys = list(ids)
        self._document.select(keys)
        self._frame(box_of(self._canvas.scene, keys, self._canvas.view.lens))
