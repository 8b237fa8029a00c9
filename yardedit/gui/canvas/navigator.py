"""Moves the view to the whole yard or to things in it, and keeps its place when the yard is seen another way."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.targets import box_of
from yardedit.gui.state.document import Document
from yardedit.layout.levelling import is_map, outlook, whole_frame
from yardedit.layout.snapping import pick_track
from yardedit.model import Box, Point, Yard
from yardedit.pictures.backdrop import backdrop_box
from yardedit.pictures.shape_cache import track_spacing

_LEAST_SPACING = 12.0
"""Pixels between tracks, when a part of the yard is followed into its other view."""


class Navigator:
    def __init__(self, canvas: Canvas, document: Document) -> None:
        self._canvas, self._document = canvas, document

    def fit(self) -> None:
        """Of a map the yard itself, and of any other drawing all."""
        if is_map(self._document.yard):
            found, yard = self._document.find_level(), self._document.yard
            lens = yard.properties.lens
            self._canvas.fit(found.frame if found.lens == lens else outlook(yard, lens).frame, lens)
        else:
            self.fit_all()

    def fit_all(self) -> None:
        yard, lens = self._document.yard, self._document.yard.properties.lens
        pictures = (lens.around(backdrop_box(each)) for each in yard.shown_backdrops)
        corners = [corner for box in (whole_frame(yard, lens), *pictures) if box for corner in box.corners]
        self._canvas.fit(Box.around(corners) if corners else None, lens)

    def follow(self, before: Yard) -> None:
        """Keep to the same place, if the yard has changed its view or its lens."""
        yard, view = self._document.yard, self._canvas.view
        lens, switched = yard.properties.lens, yard.properties.shows_schematic != before.properties.shows_schematic
        if not switched and lens == view.lens:
            return
        # Widening must spread the tracks even where they then overflow the window.
        widened = not switched and lens.angle == view.lens.angle and lens.widening > view.lens.widening
        if self._canvas.is_fitted and not widened:
            self._canvas.fit(outlook(yard, lens).frame, lens)
        elif switched:
            self._follow_track(before)
        else:
            self._canvas.set_view(view.through(lens))

    def _follow_track(self, before: Yard) -> None:
        """The spot of track nearest the middle stays where it is on the screen; of a selected track if there is one."""
        yard, view = self._document.yard, self._canvas.view
        middle, reach = view.point(view.width / 2, view.height / 2), math.hypot(view.width, view.height) / view.zoom / 2
        unselected = before.tracks.keys() - self._document.selected_pieces()
        hits = (pick_track(before, middle, reach, ignoring=some, lens=view.lens) for some in (unselected, ()))
        if not (hit := next((hit for hit in hits if hit and view.frame().holds(view.lens.seen(hit.at))), None)):
            self._canvas.fit(outlook(yard, yard.properties.lens).frame, yard.properties.lens)
            return
        lens, spacing = yard.properties.lens, max(track_spacing(before) * view.across, _LEAST_SPACING)
        new = replace(view, lens=lens, zoom=spacing / (track_spacing(yard) * lens.widening))
        self._canvas.set_view(new.panned(*view.pixel(hit.at).plus(new.pixel(yard.locate(*hit[1:3])[0]), -1)))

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
