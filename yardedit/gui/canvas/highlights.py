"""What is painted over the picture to guide the hand: the selection, and small tags at the pointer."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap

from yardedit.gui.canvas.targets import note_rect
from yardedit.model import Backdrop, Marker, Node, Note, Point, Road, Track, Vehicle
from yardedit.pictures.backdrop import backdrop_box
from yardedit.pictures.lettering import Style, Text, label_at, measure, paint_label
from yardedit.pictures.picture import Picture
from yardedit.pictures.strokes import FLAT, colour, disc, pen, stroke
from yardedit.pictures.symbols import marker_line
from yardedit.pictures.vehicles import paint_halo, spine

_MOST_HANDLES = 40
_MOST_PAINTED_AFRESH = 50


def paint_selected(painter: QPainter, picture: Picture, ids: Iterable[str], strength: float = 1.0) -> None:
    scene, view, accent = picture.scene, picture.view, picture.scene.theme.accent
    outline = pen(accent, 2.0, opacity=strength)
    segments: list[QLineF] = []
    bends: list[Point] = []
    for key in dict.fromkeys(ids):
        match scene.vehicles.get(key) or scene.yard.get(key):
            case Track() as track:
                segments += picture.shapes.track(key).segments
                bends += track.bends
            case Road() as road:
                segments += [line for port in road.tracks for line in picture.shapes.track(port.track).segments]
            case Node() as node:
                disc(painter, view.pixel(node.at), 9, colour(accent, 0.15 * strength), outline)
            case Vehicle() as vehicle if key in scene.vehicles:
                paint_halo(painter, spine(scene.yard, view, vehicle.body), picture.bar_height, outline)
            case Marker() as marker:
                stroke(painter, marker_line(scene.yard, view, marker), pen(accent, 14.0, opacity=0.35 * strength))
            case Note() as note:
                paint_frame(painter, note_rect(picture, note).adjusted(-4, -3, 4, 3), accent)
            case Backdrop() as backdrop:
                corners = view.pixels(backdrop_box(backdrop).corners)
                stroke(painter, [*corners, corners[0]], pen(accent, 1.2, FLAT, dashes=(4, 3)))
    picture.paint_segments(painter, segments, pen(accent, 9.0, FLAT, 0.35 * strength))
    for bend in bends if strength == 1 and len(bends) <= _MOST_HANDLES else ():
        disc(painter, view.pixel(bend), 3.5, colour(scene.theme.paper), pen(accent, 1.5, opacity=strength))


class SelectionLayer:
    """Hundreds of highlights cost many times the picture under them, so they are kept while that stays."""

    def __init__(self) -> None:
        self._pixmap = QPixmap()
        self._shows: tuple[Picture, list[str]] | None = None

    def paint(self, painter: QPainter, picture: Picture, ids: list[str]) -> None:
        if len(ids) <= _MOST_PAINTED_AFRESH:
            self._pixmap, self._shows = QPixmap(), None
            paint_selected(painter, picture, ids)
            return
        if self._shows != (picture, ids):
            density = painter.device().devicePixelRatioF()
            self._pixmap = QPixmap(round(picture.view.width * density), round(picture.view.height * density))
            self._pixmap.setDevicePixelRatio(density)
            self._pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(self._pixmap) as layer:
                layer.setRenderHint(QPainter.RenderHint.Antialiasing)
                paint_selected(layer, picture, ids)
            self._shows = picture, ids
        painter.drawPixmap(0, 0, self._pixmap)


def paint_frame(painter: QPainter, rect: QRectF, ink: str, tint: float = 0.0) -> None:
    painter.setPen(pen(ink, 1.2, FLAT, dashes=(4, 3)))
    painter.setBrush(colour(ink, tint) if tint else Qt.BrushStyle.NoBrush)
    painter.drawRect(rect)


def paint_tag(painter: QPainter, picture: Picture, at: Point, words: str, *, bad: bool = False) -> None:
    """A few words below and to the right of a point of the drawing, kept in view."""
    theme, view = picture.scene.theme, picture.view
    text = Text(words, Style.TAG, theme.alert if bad else theme.accent)
    (width, height), (x, y) = measure(text), view.pixel(at)
    left, top = max(min(x + 14, view.width - width - 4), 4), min(y + 18, view.height - height - 4)
    paint_label(painter, label_at(text, round(left), round(top)), theme)
