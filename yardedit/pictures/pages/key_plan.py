"""A thumbnail of a drawing that runs over several pages, which shows what one page holds."""

from collections.abc import Sequence

from PySide6.QtGui import QPainter

from yardedit.model import Box
from yardedit.model.lens import Lens
from yardedit.pictures.pages.framing import Subject
from yardedit.pictures.pages.strips import Strip
from yardedit.pictures.strokes import colour, pen, stroke
from yardedit.pictures.theme import LIGHT
from yardedit.pictures.viewport import Viewport

KEY_PLAN_WIDTH, KEY_PLAN_HEIGHT = 130.0, 42.0


def paint_key_plan(subject: Subject, strips: Sequence[Strip], painter: QPainter) -> None:
    level = Lens(subject.lens.angle)
    box = Box.around(level.line(point for line in subject.lines for point in line))
    filling = KEY_PLAN_HEIGHT / KEY_PLAN_WIDTH * box.width / (box.height or 1.0)
    lens = Lens(level.angle, min(max(filling, 1.0), strips[0].view.lens.widening))
    whole = box._replace(top=box.top * lens.widening, bottom=box.bottom * lens.widening)
    view = Viewport(KEY_PLAN_WIDTH, KEY_PLAN_HEIGHT, lens=lens).fitted(whole, margin=2)
    for strip in strips:
        part = Box.around(lens.line(map(strip.view.lens.drawn, strip.view.frame().corners)))
        painter.fillRect(view.rect(part) & view.rect(whole, 2), colour(LIGHT.accent, 0.25))
    for line in subject.lines:
        stroke(painter, view.pixels(line), pen(LIGHT.muted, 0.25))
