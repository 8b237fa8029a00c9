"""Moves the view to the whole yard, or to things in it."""

from collections.abc import Iterable

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.targets import box_of
from yardedit.gui.state.document import Document
from yardedit.model import Box, Point
from yardedit.pictures.backdrop import backdrop_box
from yardedit.pictures.shape_cache import track_spacing


class Navigator:
    def __init__(self, canvas: Canvas, document: Document) -> None:
        self._canvas, self._document = canvas, document

    def fit(self) -> None:
        yard = self._document.yard
        boxes = [*filter(None, [yard.bounds()]), *map(backdrop_box, yard.backdrops.values())]
        corners = [Point(*corner) for box in boxes for corner in (box[:2], box[2:])]
        self._canvas.fit(Box.around(corners) if corners else None)

    def zoom_to(self, box: Box | None) -> None:
        """Bring the box into the middle, with enough round it to see where it is."""
        if box is not None:
            readable = 40 / track_spacing(self._document.yard)
            self._canvas.set_view(self._canvas.view.fitted(box, margin=80, max_zoom=readable))

    def go_to(self, ids: Iterable[str]) -> None:
        """Select them, and show them."""
        keys = list(ids)
        self._document.select(keys)
        self.zoom_to(box_of(self._canvas.scene, keys))
