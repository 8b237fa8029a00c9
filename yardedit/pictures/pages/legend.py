"""The legend of a figure: a key for each kind of thing that its pictures show."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from PySide6.QtGui import QPainter

from yardedit.model import Box, Point, Track, Vehicle, VehicleKind, Yard
from yardedit.model.geometry import locate
from yardedit.model.text import gauge_label
from yardedit.pictures.lettering import Style, Text, label_at, measure, paint_label
from yardedit.pictures.pages.page import Page
from yardedit.pictures.picture import CONNECTING_WIDTH, TRACK_WIDTH, Picture
from yardedit.pictures.restrictions import has_other_gauge, paint_arrow, paint_ties
from yardedit.pictures.route import Room, paint_bands, paint_blocked, paint_closed, paint_rooms
from yardedit.pictures.strokes import FLAT, pen, stroke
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

_KEY, _ROW = 30.0, 22.0

_Key = Callable[[QPainter, list[Point]], None]


class Legend:
    def __init__(self, pictures: Sequence[Picture], width: float) -> None:
        self._entries: list[tuple[_Key, Text, Point]] = []
        x = y = 0.0
        for key, words in _entries(pictures):
            text = Text(words, Style.CAPTION, LIGHT.muted)
            needed = _KEY + 8 + measure(text)[0]
            if x and x + needed > width:
                x, y = 0.0, y + _ROW
            self._entries.append((key, text, Point(x, y)))
            x += needed + 22
        self.height = y + _ROW

    def put_on(self, page: Page, corner: Point) -> None:
        for key, text, offset in self._entries:
            at = corner.plus(offset)
            page.draw(partial(_paint_key, key), at)
            page.labels.append(label_at(text, at.x + _KEY + 8, at.y))


def _paint_key(key: _Key, painter: QPainter) -> None:
    key(painter, [Point(0, 7), Point(_KEY, 7)])


def _entries(pictures: Sequence[Picture]) -> Iterator[tuple[_Key, str]]:
    first, theme, view = pictures[0], LIGHT, Viewport(1e6, 1e6)
    scene, usual = first.scene, first.shapes.usual_gauge
    shown = {shape.track.id: shape.track for each in pictures for shape in each.shapes.each_in(each.view.frame())}
    tracks = list(shown.values())
    stated = any(track.gauges == (usual,) for track in tracks)
    plain = f"track, {gauge_label((usual,))}" if stated else "track"
    yield lambda painter, line: stroke(painter, line, pen(first.track_theme.ink, TRACK_WIDTH, FLAT)), plain
    if any(track.role == "connecting" for track in tracks):
        yield (
            lambda painter, line: stroke(painter, line, pen(first.track_theme.ink, CONNECTING_WIDTH, FLAT)),
            "connecting track",
        )
    if first.shows_symbols:
        yield from _restriction_keys(scene.yard, tracks, usual)
    if first.shows_markers:
        yield from _lineside_keys(scene.yard, tracks)
    if any(track.locked for track in tracks):
        dashed = pen(theme.alert, TRACK_WIDTH, FLAT, dashes=(2.5, 1.5))
        yield lambda painter, line: stroke(painter, line, dashed), "locked"
    vehicles: Sequence[Vehicle] = [*scene.vehicles_on(shown), *filter(None, [scene.spot])]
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


def _restriction_keys(yard: Yard, tracks: Sequence[Track], usual: int) -> Iterator[tuple[_Key, str]]:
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

    nodes = [yard.nodes[key] for track in tracks for key in (track.begin, track.end)]
    if any(track.one_way for track in tracks):
        yield on_track(arrow(hollow=False)), "one-way track"
    if any(node.barred for node in nodes):
        yield on_track(arrow(hollow=True)), "one-way turn"
    others = sorted({track.gauges for track in tracks if has_other_gauge(track, usual)})
    for mixed in (False, True):
        if gauges := [gauge_label(each) for each in others if (usual in each) == mixed]:
            yield on_track(ties(mixed)), " or ".join(gauges)
    if any(node.table_length for node in nodes):
        yield on_track(turntable), "turntable"


def _lineside_keys(yard: Yard, tracks: Sequence[Track]) -> Iterator[tuple[_Key, str]]:
    kinds = {marker.kind for track in tracks for marker in yard.markers_on(track.id)}
    right, up = Point(1, 0), Point(0, -1)
    if "platform" in kinds:
        yield lambda painter, line: paint_platform(painter, line, LIGHT), "platform"
    if "signal" in kinds:
        yield lambda painter, line: paint_signal(painter, line[1].plus(Point(-14, 8)), right, up, LIGHT), "signal"
    if "derailer" in kinds:
        yield lambda painter, line: paint_derailer(painter, line[1].plus(Point(-5, 4)), right, up, LIGHT), "derailer"
    if any(track.usable_length < track.length for track in tracks):
        yield lambda painter, line: paint_clearance_mark(painter, line[1].plus(right, -4), LIGHT), "clearance mark"


def _blocked_key(painter: QPainter, line: list[Point]) -> None:
    paint_blocked(painter, [line], 7, LIGHT)
    paint_closed(painter, [Point((line[0].x + line[1].x) / 2, line[0].y)], LIGHT)


def _vehicle_key(kind: VehicleKind) -> _Key:
    return lambda painter, line: paint_vehicle(painter, VehicleShape(line, [Bar(line, kind)]), 13, LIGHT)


def _label_key(text: Text) -> _Key:
    width, height = measure(text)
    return lambda painter, line: paint_label(painter, label_at(text, line[1].x - width, line[1].y - height / 2), LIGHT)
