"""The arrows that fix the end to leave by, and the end to enter by."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QPainter

from yardedit.gui.canvas.scene_builder import lies_in
from yardedit.gui.state.route import RouteState
from yardedit.model import ENDS, Body, Point, Yard
from yardedit.model.body import towards
from yardedit.model.lens import Lens
from yardedit.model.options import Lead
from yardedit.pictures.strokes import chevron, colour, disc, pen, stroke
from yardedit.pictures.theme import Theme
from yardedit.pictures.viewport import Viewport

RADIUS = 8.5
_LEADS: tuple[Lead, Lead] = ("tail", "head")


class Handle(NamedTuple):
    verb: str
    fixed: bool
    toggle: Callable[[], None]
    at: Point
    """In pixels."""
    direction: Point
    run: Body
    """It shows while the pointer is on one of these tracks."""


def handles(yard: Yard, view: Viewport, routing: RouteState) -> Iterator[Handle]:
    """Out of the mover's ends, and into the finish's."""
    if routing.mover and lies_in(yard, body := routing.mover.body):
        for lead, (at, out) in zip(_LEADS, _ends(yard, body, view.lens), strict=True):
            fixed = routing.lead == lead
            toggle = partial(routing.set_lead, None if fixed else lead)
            yield Handle("leave", fixed, toggle, view.pixel(at).plus(out, RADIUS + 4), out, body)
    if course := routing.course:
        for end, (at, out) in zip(ENDS, _ends(yard, course, view.lens), strict=True):
            fixed = routing.options.get("entry") == end
            toggle = partial(routing.set_options, entry=None if fixed else end)
            yield Handle("enter", fixed, toggle, view.pixel(at), Point(-out.x, -out.y), course)


def _ends(yard: Yard, run: Body, lens: Lens) -> Iterator[tuple[Point, Point]]:
    """Its start and its stop, each with the direction out of it."""
    for part, position, outer in ((run[0], run[0].start, "begin"), (run[-1], run[-1].stop, "end")):
        at, along = yard.locate(part.track, position)
        yield at, lens.direction(along if towards(part) == outer else Point(-along.x, -along.y))


def paint_handle(painter: QPainter, handle: Handle, theme: Theme) -> None:
    fill, ink = (theme.accent, theme.on_accent) if handle.fixed else (theme.paper, theme.accent)
    disc(painter, handle.at, RADIUS, colour(fill), pen(theme.accent, 1.5))
    stroke(painter, chevron(handle.at, handle.direction, 4), pen(ink, 1.8))
