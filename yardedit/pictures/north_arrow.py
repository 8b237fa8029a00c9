"""The north arrow of a map, and the words that say how much it is widened."""

from PySide6.QtGui import QPainter

from yardedit.model import Point
from yardedit.model.text import number
from yardedit.pictures.lettering import Label, Style, Text, label_at, measure
from yardedit.pictures.strokes import colour, disc, pen, polygon
from yardedit.pictures.theme import Theme
from yardedit.pictures.viewport import Viewport

NORTH_RADIUS = 22.0


def north_centre(view: Viewport) -> Point:
    return Point(view.width - NORTH_RADIUS - 10, NORTH_RADIUS + 8)


def north_labels(view: Viewport, theme: Theme) -> list[Label]:
    centre, letter = north_centre(view), Text("N", Style.MINOR, theme.muted)
    (x, y), (width, height) = centre.plus(_north(view), 14), measure(letter)
    labels = [label_at(letter, round(x - width / 2), round(y - height / 2))]
    if view.lens.widening != 1:
        words = Text(f"widened {number(view.lens.widening, 1)} times", Style.CREDIT, theme.muted)
        width, height = measure(words)
        labels.append(label_at(words, round(centre.x - NORTH_RADIUS - 6 - width), round(centre.y - height / 2)))
    return labels


def paint_north_arrow(painter: QPainter, view: Viewport, theme: Theme) -> None:
    centre, north = north_centre(view), _north(view)
    disc(painter, centre, NORTH_RADIUS, colour(theme.paper, 0.9), pen(theme.rule, 1.0))
    painter.setPen(pen(theme.muted, 0.8))
    painter.setBrush(colour(theme.muted))
    outline = ((6, 0), (-15, 5), (-10, 0), (-15, -5))
    painter.drawPolygon(polygon(centre.plus(north, x).plus(north.right(), y) for x, y in outline))


def _north(view: Viewport) -> Point:
    """The way that a line due north is shown, widening included."""
    return view.lens.direction(Point(0.0, -1.0))
