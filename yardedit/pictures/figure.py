"""A whole yard as a figure for a report: title, drawing, legend, and the route in words."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from yardedit.layout.levelling import is_map, outlook
from yardedit.model import Box, Point, Vehicle, VehicleKind, Yard
from yardedit.model.geometry import locate
from yardedit.model.text import gauge_label
from yardedit.pictures.lettering import Label, Style, Text, label_at, measure, paint_label, wrapped
from yardedit.pictures.picture import CONNECTING_WIDTH, TRACK_WIDTH, Picture
from yardedit.pictures.restrictions import has_other_gauge, paint_arrow, paint_ties
from yardedit.pictures.route import Room, paint_bands, paint_blocked, paint_closed, paint_rooms, route_summary
from yardedit.pictures.scene import Scene
from yardedit.pictures.shape_cache import track_spacing
from yardedit.pictures.strokes import FLAT, colour, pen, stroke
from yardedit.pictures.symbols import (
    Pattern,
    paint_clearance_mark,
    paint_derailer,
    paint_platform,
    paint_signal,
    paint_symbol,
    symbol_of,
)
from yardedit.pictures.theme import LIGHT
from yardedit.pictures.vehicles import VEHICLE_KIND_NAMES, Bar, VehicleShape, kinds_in, paint_ghost, paint_vehicle
from yardedit.pictures.viewport import Viewport
from yardedit.routing import describe

_MARGIN, _INSET, _ROW = 28.0, 56.0, 24.0
_USUAL_WIDTH, _NARROWEST, _LARGEST = 1400.0, 640.0, 6000.0
_KEY = 30.0

_Key = Callable[[QPainter, list[Point]], None]


def whole_view(scene: Scene) -> Viewport:
    """Large enough to read the names between parallel tracks, as far as a picture can be."""
    yard = scene.yard
    lens, box = outlook(yard)
    run = [part for leg in (scene.route.origin_body, *scene.route.legs) for part in leg] if scene.route else []
    corners = [*(box or Box(0, 0, 0, 0)).corners, *lens.line(point for part in run for point in yard.trace(part))]
    box = Box.around([*corners, *lens.line(note.at for note in yard.notes.values())])
    readable = (16 if is_map(yard) else 26) / (track_spacing(yard) * lens.widening)
    zoom = max(min(_USUAL_WIDTH / max(box.width, box.height * 1.6, 1), 2 * readable), readable)
    zoom = min(zoom, _LARGEST / max(box.width, box.height, 1))
    corners = box.corners
    for note in yard.notes.values():
        rows = note.text.splitlines() or [""]
        width = max(measure(Text(row, Style.NOTE, ""))[0] for row in rows)
        corners.append(lens.seen(note.at).plus(Point(min(width, _USUAL_WIDTH), 20 * len(rows)), 1 / zoom))
    box = Box.around(corners)
    size = round(max(box.width * zoom + 2 * _INSET, _NARROWEST)), round(box.height * zoom + 2 * _INSET)
    return Viewport(*size, lens=lens).fitted(box, margin=0, max_zoom=zoom)


class Figure:
    """Always on white, whatever the screen's theme."""

    def __init__(self, scene: Scene, title: str, remark: str = "", *, before: Yard | None = None) -> None:
        """`before` is the yard that the route was found on, where the scene's vehicles are elsewhere."""
        scene = replace(scene, theme=LIGHT, grid=False)
        self.title = title
        self._scene, self._picture = scene, Picture(scene, whole_view(scene))
        self.width = self._picture.view.width
        self._labels: list[Label] = []
        self._keys: list[tuple[_Key, Point]] = []
        self.height = _MARGIN - 4
        self._write(title, Style.TITLE, LIGHT.ink)
        self._write(route_summary(scene.yard, scene.route) if scene.route else remark, Style.NOTE, LIGHT.muted)
        self._drawing_top = self.height
        self.height += self._picture.view.height + 6
        self._lay_out_legend()
        for index, sentence in enumerate(describe(before or scene.yard, scene.route) if scene.route else ()):
            self._write(f"{index + 1}. {sentence}", Style.NOTE, LIGHT.ink)
        self.height = round(self.height + _MARGIN - 8)

    def _write(self, words: str, style: Style, ink: str) -> None:
        for text in wrapped(Text(words, style, ink), self.width - 2 * _MARGIN):
            self._labels.append(label_at(text, _MARGIN, self.height))
            self.height += measure(text)[1] + 4

    def _lay_out_legend(self) -> None:
        x = _MARGIN
        for key, words in self._legend():
            text = Text(words, Style.CAPTION, LIGHT.muted)
            width = _KEY + 8 + measure(text)[0]
            if x + width > self.width - _MARGIN:
                x, self.height = _MARGIN, self.height + _ROW
            self._keys.append((key, Point(x, self.height + 7)))
            self._labels.append(label_at(text, x + _KEY + 8, self.height))
            x += width + 22
        self.height += _ROW + 8

    def _legend(self) -> Iterator[tuple[_Key, str]]:
        scene, theme, view = self._scene, LIGHT, Viewport(self.width, 1e6)
        usual = self._picture.shapes.usual_gauge
        stated = any(track.gauges == (usual,) for track in scene.yard.tracks.values())
        plain = f"track, {gauge_label((usual,))}" if stated else "track"
        yield lambda painter, line: stroke(painter, line, pen(theme.ink, TRACK_WIDTH, FLAT)), plain
        if any(track.role == "connecting" for track in scene.yard.tracks.values()):
            yield (
                lambda painter, line: stroke(painter, line, pen(theme.ink, CONNECTING_WIDTH, FLAT)),
                "connecting track",
            )
        if self._picture.shows_symbols:
            yield from _restriction_keys(scene.yard, usual)
        if self._picture.shows_markers:
            yield from _lineside_keys(scene.yard)
        if scene.yard.locked:
            dashed = pen(theme.alert, TRACK_WIDTH, FLAT, dashes=(2.5, 1.5))
            yield lambda painter, line: stroke(painter, line, dashed), "locked"
        vehicles: Sequence[Vehicle] = [*scene.vehicles.values(), *filter(None, [scene.spot])]
        for kind in sorted({kind for vehicle in vehicles for kind in kinds_in(vehicle)}):
            yield _vehicle_key(kind), VEHICLE_KIND_NAMES[kind]
        if not scene.route:
            return
        yield lambda painter, line: paint_bands(painter, [line], view, theme), "route"
        if scene.route.reversals:
            yield (
                lambda painter, line: paint_bands(painter, [[], line], view, theme),
                "after reversing",
            )
            yield _label_key(Text("1", Style.BADGE, theme.ink)), "stop and reverse"
            yield lambda painter, line: paint_rooms(painter, [Room(line, 7)], theme), "room"
        if scene.route.overhang.metres:
            yield _blocked_key, "blocked by the overhang"
        yield _label_key(Text("40", Style.MARK, theme.legs[0])), "metres run"
        yield (
            lambda painter, line: paint_ghost(painter, line, 13, theme.ink, theme),
            "at the start" if scene.done else "at the finish",
        )

    def paint(self, painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, self.width, self.height), colour(LIGHT.paper))
        painter.save()
        painter.translate(0, self._drawing_top)
        painter.setClipRect(QRectF(0, 0, self.width, self._picture.view.height))
        self._picture.paint(painter)
        painter.restore()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for key, at in self._keys:
            key(painter, [at, Point(at.x + _KEY, at.y)])
        for label in self._labels:
            paint_label(painter, label, LIGHT)

    def paint_into(self, painter: QPainter, frame: QRectF) -> float:
        """Scale it into the top of the frame; returns the height that it takes."""
        scale = min(frame.width() / self.width, frame.height() / self.height)
        painter.save()
        painter.translate(frame.left() + (frame.width() - self.width * scale) / 2, frame.top())
        painter.scale(scale, scale)
        self.paint(painter)
        painter.restore()
        return self.height * scale


def _restriction_keys(yard: Yard, usual: int) -> Iterator[tuple[_Key, str]]:
    def on_track(sign: _Key) -> _Key:
        def key(painter: QPainter, line: list[Point]) -> None:
            stroke(painter, line, pen(LIGHT.ink, TRACK_WIDTH, FLAT))
            sign(painter, line)

        return key

    def arrow(hollow: bool) -> _Key:
        return lambda painter, line: paint_arrow(painter, *locate(line, 0.5), 1.0, LIGHT, hollow=hollow)

    def ties(mixed: bool) -> _Key:
        return lambda painter, line: paint_ties(painter, line, Box.around(line, 1), 1.0, LIGHT, mixed=mixed)

    def turntable(painter: QPainter, line: list[Point]) -> None:
        painter.save()
        painter.translate(*locate(line, 0.5)[0])
        painter.scale(0.7, 0.7)
        paint_symbol(painter, symbol_of(Pattern("turntable", (Point(1, 0),), ())), LIGHT)
        painter.restore()

    if any(track.one_way for track in yard.tracks.values()):
        yield on_track(arrow(hollow=False)), "one-way track"
    if any(node.barred for node in yard.nodes.values()):
        yield on_track(arrow(hollow=True)), "one-way turn"
    others = sorted({track.gauges for track in yard.tracks.values() if has_other_gauge(track, usual)})
    for mixed in (False, True):
        if gauges := [gauge_label(each) for each in others if (usual in each) == mixed]:
            yield on_track(ties(mixed)), " or ".join(gauges)
    if any(node.table_length for node in yard.nodes.values()):
        yield on_track(turntable), "turntable"


def _lineside_keys(yard: Yard) -> Iterator[tuple[_Key, str]]:
    kinds, right, up = {marker.kind for marker in yard.markers.values()}, Point(1, 0), Point(0, -1)
    if "platform" in kinds:
        yield lambda painter, line: paint_platform(painter, line, LIGHT), "platform"
    if "signal" in kinds:
        yield lambda painter, line: paint_signal(painter, line[1].plus(Point(-14, 8)), right, up, LIGHT), "signal"
    if "derailer" in kinds:
        yield lambda painter, line: paint_derailer(painter, line[1].plus(Point(-5, 4)), right, up, LIGHT), "derailer"
    if any(track.usable_length < track.length for track in yard.tracks.values()):
        yield lambda painter, line: paint_clearance_mark(painter, line[1].plus(right, -4), LIGHT), "clearance mark"


def _blocked_key(painter: QPainter, line: list[Point]) -> None:
    paint_blocked(painter, [line], 7, LIGHT)
    paint_closed(painter, [Point((line[0].x + line[1].x) / 2, line[0].y)], LIGHT)


def _vehicle_key(kind: VehicleKind) -> _Key:
    return lambda painter, line: paint_vehicle(painter, VehicleShape(line, [Bar(line, kind)]), 13, LIGHT)


def _label_key(text: Text) -> _Key:
    width, height = measure(text)
    return lambda painter, line: paint_label(painter, label_at(text, line[1].x - width, line[1].y - height / 2), LIGHT)
