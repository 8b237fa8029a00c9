"""A page that is laid out, and can be painted on a screen, into a file or on a printer."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from yardedit.layout.levelling import has_map
from yardedit.model import Point
from yardedit.pictures.lettering import Label, Style, Text, label_at, measure, paint_labels, wrapped
from yardedit.pictures.north_arrow import NORTH_RADIUS, north_centre, north_labels, paint_north_arrow
from yardedit.pictures.picture import Picture
from yardedit.pictures.scene import Scene
from yardedit.pictures.shape_cache import Shapes
from yardedit.pictures.strokes import FLAT, colour, pen, stroke
from yardedit.pictures.theme import LIGHT
from yardedit.pictures.viewport import Viewport

SCREEN_POINTS_PER_PIXEL = 0.75
LEADING = 4.0


class Page:
    """Always white, whatever the screen's theme. Its sizes are in pixels, of which it knows the size on paper."""

    def __init__(
        self, title: str, width: float, height: float, points_per_pixel: float = SCREEN_POINTS_PER_PIXEL
    ) -> None:
        self.title, self.width, self.height, self.points_per_pixel = title, width, height, points_per_pixel
        self.labels: list[Label] = []
        self._drawings: list[Callable[[QPainter], None]] = []

    @property
    def points(self) -> tuple[float, float]:
        return self.width * self.points_per_pixel, self.height * self.points_per_pixel

    def write(self, rows: list[Text], left: float, top: float) -> float:
        """Returns where the next row would begin."""
        for row in rows:
            self.labels.append(label_at(row, left, top))
            top += measure(row)[1] + LEADING
        return top

    def draw(self, drawing: Callable[[QPainter], None], at: Point, scale: float = 1.0) -> None:
        """The drawing has its origin at this point."""

        def placed(painter: QPainter) -> None:
            painter.save()
            painter.translate(*at)
            painter.scale(scale, scale)
            drawing(painter)
            painter.restore()

        self._drawings.append(placed)

    def rule(self, a: Point, b: Point, ink: str = LIGHT.rule, dashes: tuple[float, ...] = ()) -> None:
        self._drawings.append(lambda painter: stroke(painter, [a, b], pen(ink, 0.9, FLAT, dashes=dashes)))

    def show(self, scene: Scene, view: Viewport, at: Point, shapes: Shapes | None = None, scale: float = 1.0) -> None:
        """Its labels are placed only when the page is painted, so that a preview of many pages opens at once."""

        def drawing(painter: QPainter) -> None:
            painter.setClipRect(QRectF(0, 0, view.width, view.height))
            Picture(scene, view, shapes).paint(painter)

        self.draw(drawing, at, scale)

    def north_arrow(self, view: Viewport, top_right: Point, *, narrow: bool = False) -> None:
        """For a picture that has none of its own. The words on its widening are left of it, or below if `narrow`."""
        at = top_right.plus(Point(-NORTH_RADIUS, NORTH_RADIUS)).plus(north_centre(view), -1)
        labels = north_labels(view, LIGHT)
        if narrow:
            words = [label.text._replace(style=Style.MINOR) for label in labels[1:]]
            self.write(rows_of(words, 2 * NORTH_RADIUS + 2), *top_right.plus(Point(-2, 2.2), NORTH_RADIUS))
        self.draw(lambda painter: paint_north_arrow(painter, view, LIGHT), at)
        self.draw(lambda painter: paint_labels(painter, labels[:1] if narrow else labels, LIGHT), at)

    def paint(self, painter: QPainter, scale: float = 1.0) -> None:
        painter.save()
        painter.scale(scale, scale)
        painter.fillRect(QRectF(0, 0, self.width, self.height), colour(LIGHT.paper))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for drawing in self._drawings:
            drawing(painter)
        paint_labels(painter, self.labels, LIGHT)
        painter.restore()


def for_paper(scene: Scene) -> Scene:
    return replace(scene, theme=LIGHT, grid=False, pale_tracks=scene.route is not None and has_map(scene.yard))


def rows_of(texts: list[Text], width: float) -> list[Text]:
    return [row for text in texts for row in wrapped(text, width)]


def height_of(rows: list[Text]) -> float:
    return sum(measure(row)[1] + LEADING for row in rows)
