"""Paints a scene, or any rectangle of it, with any painter."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QPen, QTransform

from yardedit.layout.levelling import is_map
from yardedit.model import Box, Track, Vehicle
from yardedit.model.geometry import drawn_length, locate, nearest
from yardedit.pictures.backdrop import paint_backdrop, paint_grid
from yardedit.pictures.goal_marks import paint_badge
from yardedit.pictures.labels.label_memory import LabelMemory
from yardedit.pictures.labels.labelling import lay_out_labels
from yardedit.pictures.lettering import paint_labels
from yardedit.pictures.north_arrow import paint_north_arrow
from yardedit.pictures.restrictions import has_other_gauge, paint_one_way, paint_one_way_turns, paint_ties
from yardedit.pictures.route import paint_bands, paint_blocked, paint_closed, paint_rooms, shape_route
from yardedit.pictures.scene import Scene
from yardedit.pictures.shape_cache import Shapes, TrackShape, track_spacing
from yardedit.pictures.strokes import FLAT, SQUARE, colour, pen, stroke
from yardedit.pictures.symbols import (
    LINESIDE_SPACING,
    SYMBOL_REACH,
    marker_axes,
    marker_line,
    paint_clearance_mark,
    paint_derailer,
    paint_platform,
    paint_signal,
    paint_symbol,
)
from yardedit.pictures.vehicles import (
    VEHICLE_KIND_NAMES,
    VehicleShape,
    bar_height,
    paint_ghost,
    paint_halo,
    paint_vehicle,
    pixel_line,
    shape_vehicle,
)
from yardedit.pictures.viewport import Viewport

OVERHANG = SYMBOL_REACH + 8
"""Nothing but labels and routes is painted further from its track than this many pixels."""

TRACK_WIDTH, CONNECTING_WIDTH = 2.4, 1.5
_SMALLEST_SYMBOL = 0.45
_SPACING_FOR_NOSES = 6.0
_SPACING_FOR_MAPPED_WAGONS = 2.0
"""A map's tracks lie so close that wagons can be told apart long before tracks can."""


class Picture:
    """A scene laid out for one viewport."""

    def __init__(
        self,
        scene: Scene,
        view: Viewport,
        shapes: Shapes | None = None,
        *,
        labelled: bool = True,
        memory: LabelMemory | None = None,
    ) -> None:
        """`memory` is of earlier pictures of this view."""
        self.scene, self.view, self.shapes = scene, view, shapes or Shapes(scene.yard, view.lens)
        self._spacing = track_spacing(scene.yard) * view.across
        self._is_map = is_map(scene.yard)
        self._shows_north = labelled and scene.corner_notes and self._is_map
        self.weight = min(0.55 if self._is_map else 1.0, max(self._spacing / (2 * TRACK_WIDTH), 0.4))
        """Strokes keep their width, but are lighter on maps and in an overview, where tracks would merge."""
        self.shows_markers = self._spacing >= LINESIDE_SPACING * view.lens.widening**0.5
        self.shows_symbols = self._spacing / 16 >= _SMALLEST_SYMBOL
        self.track_theme = replace(scene.theme, ink=scene.theme.pale) if scene.pale_tracks else scene.theme
        self.bar_height = bar_height(self._spacing)
        self._route = shape_route(scene.yard, view, scene.route, done=scene.done) if scene.route else None
        self._vehicle_shapes: dict[tuple[str, bool], VehicleShape] = {}
        memory = memory or LabelMemory(view)
        self.labels = lay_out_labels(scene, self.shapes, memory, self._route, self.vehicle_shape) if labelled else []

    def vehicle_shape(self, vehicle: Vehicle) -> VehicleShape:
        """Of one of the scene's vehicles, or its spot."""
        if (key := (vehicle.id, vehicle is self.scene.spot)) not in self._vehicle_shapes:
            self._vehicle_shapes[key] = shape_vehicle(self.scene.yard, self.view, vehicle, marks=self.scene.goal_marks)
        return self._vehicle_shapes[key]

    def paint(self, painter: QPainter, rect: QRectF | None = None) -> None:
        """Paint at least `rect`; the caller clips."""
        scene, view, theme = self.scene, self.view, self.scene.theme
        whole = rect is None
        rect = QRectF(0, 0, view.width, view.height) if rect is None else rect
        painter.fillRect(rect, colour(theme.paper))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for backdrop in scene.yard.shown_backdrops:
            paint_backdrop(painter, backdrop, view)
        if scene.grid:
            paint_grid(painter, view, rect, theme)
        tracks = self.shapes.tracks_in(view.frame(rect, OVERHANG))
        self._shading(painter, tracks)
        self._goal_bands(painter, tracks)
        if self._route:
            paint_rooms(painter, self._route.rooms, theme)
            paint_blocked(painter, self._route.blocked, self.bar_height, theme)
        self._tracks(painter, tracks)
        if self.shows_symbols:
            symbol_scale = min(1.0, self._spacing / 16)
            self._flyovers(painter, tracks)
            self._lineside(painter, tracks)
            self._restrictions(painter, tracks, symbol_scale)
            self._nodes(painter, tracks, symbol_scale)
        if self._route:
            paint_bands(painter, self._route.bands, view, theme)
            paint_ghost(painter, self._route.ghost, self.bar_height, theme.ink, theme)
        self._goal_badges(painter)
        self._vehicles(painter, tracks)
        paint_closed(painter, self._route.closed if self._route else (), theme)
        if self._shows_north:
            paint_north_arrow(painter, view, theme)
        paint_labels(painter, [label for label in self.labels if whole or rect.intersects(label.extent)], theme)

    def paint_segments(self, painter: QPainter, segments: list[QLineF], with_pen: QPen) -> None:
        """As seen through the lens. Qt fills square-capped lines several times as fast as it strokes a path."""
        if segments:
            scaled = QPen(with_pen)
            scaled.setWidthF(with_pen.widthF() / self.view.zoom)
            painter.save()
            painter.setTransform(self.view.transform(), combine=True)
            painter.setPen(scaled)
            painter.drawLines(segments)
            painter.restore()

    def _shading(self, painter: QPainter, tracks: Sequence[TrackShape]) -> None:
        reach, theme = self.scene.reach, self.scene.theme
        width = min(max(self._spacing * 0.55, 5.0), 11.0)
        if reach:
            steps, furthest = len(theme.reach), max(reach.values()) or 1.0
            bins: list[list[QLineF]] = [[] for _ in theme.reach]
            for shape in tracks:
                if (distance := reach.get(shape.track.id)) is not None:
                    bins[min(int(distance / furthest * steps), steps - 1)] += shape.segments
            for shade, segments in zip(theme.reach[::-1], bins[::-1], strict=True):
                self.paint_segments(painter, segments, pen(shade, width, FLAT))
        for shape in tracks if self.scene.culprits else ():
            if shape.track.id in self.scene.culprits:
                stroke(painter, self.view.pixels(shape.line), pen(theme.alert, width + 2, opacity=0.3))

    def _goal_bands(self, painter: QPainter, tracks: Sequence[TrackShape]) -> None:
        yard, marks = self.scene.yard, self.scene.goal_marks
        for shape in tracks if marks else ():
            road = yard.road_of(shape.track.id)
            if mark := marks.get((shape.track.id, None)) or (road and marks.get((road.id, None))):
                band = pen(mark.fill(self.scene.theme).name(), min(self.bar_height + 4, self._spacing), FLAT, 0.18)
                stroke(painter, self.view.pixels(shape.line), band)

    def _goal_badges(self, painter: QPainter) -> None:
        """Each stands at its goal's begin, from which the blocks are counted."""
        yard, radius = self.scene.yard, max(self.bar_height / 2, 5.0)
        for (place, order), mark in self.scene.goal_marks.items():
            if order is None:
                line = pixel_line(yard, self.view, yard.course(place)[:1])
                at = locate(line, min(4 * radius / (drawn_length(line) or 1.0), 0.5))[0] if len(line) > 1 else line[0]
                paint_badge(painter, mark, at, radius, self.scene.theme)

    def _tracks(self, painter: QPainter, tracks: Sequence[TrackShape]) -> None:
        theme, reach = self.track_theme, self.scene.reach
        connecting: list[QLineF] = []
        destination: list[QLineF] = []
        out_of_reach: list[QLineF] = []
        for track, line, segments, _, _ in tracks:
            if track.locked:
                stroke(painter, self.view.pixels(line), self._pen(track))
            elif track.role == "connecting":
                connecting += segments
            elif reach is not None and track.id not in reach:
                out_of_reach += segments
            else:
                destination += segments
        self.paint_segments(painter, out_of_reach, pen(theme.faint, TRACK_WIDTH * self.weight, SQUARE))
        self.paint_segments(painter, connecting, pen(theme.ink, CONNECTING_WIDTH * self.weight, SQUARE))
        self.paint_segments(painter, destination, pen(theme.ink, TRACK_WIDTH * self.weight, SQUARE))

    def _pen(self, track: Track) -> QPen:
        if track.locked:
            return pen(self.scene.theme.alert, TRACK_WIDTH, FLAT, dashes=(2.5, 1.5))
        width = CONNECTING_WIDTH if track.role == "connecting" else TRACK_WIDTH
        return pen(self.track_theme.ink, width * self.weight, FLAT)

    def _flyovers(self, painter: QPainter, tracks: Sequence[TrackShape]) -> None:
        for track, line, _, _, _ in tracks:
            for point in self.shapes.flyovers(track.id):
                segment = nearest(line, point).segment
                at, along = self.view.pixel(point), self.view.lens.direction(line[segment].towards(line[segment + 1]))
                gap = min(self._spacing * 0.7, 12.0)
                stroke(painter, [at.plus(along, -gap), at.plus(along, gap)], pen(self.scene.theme.paper, gap, FLAT))
                stroke(painter, [at.plus(along, -gap - 1), at.plus(along, gap + 1)], self._pen(track))

    def _lineside(self, painter: QPainter, tracks: Sequence[TrackShape]) -> None:
        yard, view, theme = self.scene.yard, self.view, self.scene.theme
        for track, _, _, _, _ in tracks if self.shows_markers else ():
            usable = self.shapes.usable(track.id)
            for mark in usable[1:] if usable and usable.length else ():
                if 0 < mark < track.length:
                    paint_clearance_mark(painter, view.pixel(yard.locate(track.id, mark)[0]), theme)
            for marker in yard.markers_on(track.id) if yard.markers else ():
                at, direction = yard.locate(track.id, marker.position)
                if marker.kind == "platform":
                    paint_platform(painter, marker_line(yard, view, marker), theme)
                else:
                    paint = paint_signal if marker.kind == "signal" else paint_derailer
                    paint(painter, view.pixel(at), *marker_axes(marker, view.lens.direction(direction)), theme)

    def _restrictions(self, painter: QPainter, tracks: Sequence[TrackShape], size: float) -> None:
        view, theme, usual = self.view, self.track_theme, self.shapes.usual_gauge
        within = Box(-OVERHANG, -OVERHANG, view.width + OVERHANG, view.height + OVERHANG)
        for track, line, _, _, _ in tracks:
            if has_other_gauge(track, usual):
                paint_ties(painter, view.pixels(line), within, size, theme, mixed=usual in track.gauges)
            if track.one_way:
                paint_one_way(painter, view.pixels(line)[:: 1 if track.one_way == "end" else -1], within, size, theme)
        nodes = self.scene.yard.nodes
        for key in sorted({key for each in tracks for key in (each.track.begin, each.track.end) if nodes[key].barred}):
            paint_one_way_turns(painter, self.scene.yard, nodes[key], view, size, theme)

    def _nodes(self, painter: QPainter, tracks: Sequence[TrackShape], largest: float) -> None:
        view, nodes, base = self.view, self.scene.yard.nodes, painter.transform()
        frame = view.frame(margin=SYMBOL_REACH)
        for key in sorted({key for shape in tracks for key in (shape.track.begin, shape.track.end)}):
            if frame.holds(view.lens.seen(at := nodes[key].at)):
                symbol, room = self.shapes.node(key)
                if (scale := min(largest, room * view.zoom / 18)) >= _SMALLEST_SYMBOL:
                    painter.setTransform(QTransform(scale, 0, 0, scale, *view.pixel(at)) * base)
                    paint_symbol(painter, symbol, self.track_theme)
        painter.setTransform(base)

    def _vehicles(self, painter: QPainter, tracks: Sequence[TrackShape]) -> None:
        scene = self.scene
        vehicles = scene.vehicles_on({shape.track.id for shape in tracks})
        if self._spacing < (_SPACING_FOR_MAPPED_WAGONS if self._is_map else _SPACING_FOR_NOSES):
            for kind in VEHICLE_KIND_NAMES:
                bodies = (part for each in vehicles if each.kind == kind for part in each.stretches)
                segments = [segment for part in bodies for segment in self.shapes.segments(part)]
                self.paint_segments(painter, segments, pen(scene.theme.vehicle(kind), 5.0, SQUARE))
            vehicles = [each for each in vehicles if each.id in scene.culprits or scene.has_goals(each)]
        for vehicle in vehicles + ([scene.spot] if scene.spot else []):
            shape = self.vehicle_shape(vehicle)
            paint_vehicle(painter, shape, self.bar_height, scene.theme)
            if vehicle.id in scene.culprits or self.shapes.fouls(vehicle):
                paint_halo(painter, shape.spine, self.bar_height, pen(scene.theme.alert, 2.0))
