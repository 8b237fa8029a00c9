"""The way to the track under the pointer, before the click."""

from PySide6.QtGui import QPainter

from yardedit.gui.canvas.highlights import paint_tag
from yardedit.gui.canvas.scene_builder import can_show
from yardedit.model import Point
from yardedit.model.text import counted, metres
from yardedit.pictures.picture import Picture
from yardedit.pictures.route import runs
from yardedit.pictures.strokes import FLAT, pen, stroke
from yardedit.pictures.vehicles import paint_ghost, pixel_line, spine
from yardedit.routing import Route


def paint_preview(painter: QPainter, picture: Picture, route: Route, pointer: Point) -> None:
    yard, view, theme = picture.scene.yard, picture.view, picture.scene.theme
    if not can_show(route, yard):
        paint_tag(painter, picture, pointer, "no route: click for why", bad=True)
        return
    line = pixel_line(yard, view, (stretch for walk in runs(route) for stretch in walk))
    stroke(painter, line, pen(theme.paper, 5.0, FLAT))
    stroke(painter, line, pen(theme.accent, 3.5, FLAT, dashes=(1.6, 0.9)))
    paint_ghost(painter, spine(yard, view, route.body), picture.bar_height, theme.accent, theme)
    words = f"{metres(route.distance, 0)} · {counted(route.reversals, 'reversal')}"
    if route.overhang.metres:
        words += f" · {metres(route.overhang.metres, 0)} overhang"
    paint_tag(painter, picture, pointer, words)
