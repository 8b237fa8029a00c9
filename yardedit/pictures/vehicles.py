"""Vehicles: their units one by one, to scale along the rails, with a nose at the head."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPen

from yardedit.model import Part, Point, Stretch, Unit, Vehicle, VehicleKind, Yard
from yardedit.model.geometry import cut, drawn_length, locate
from yardedit.pictures.drawn_run import DrawnRun
from yardedit.pictures.goal_marks import GoalMark, GoalMarks, cue_width, mark_of, paint_cue
from yardedit.pictures.strokes import FLAT, colour, distinct, offset, pen, polygon, stroke
from yardedit.pictures.theme import Theme
from yardedit.pictures.viewport import Viewport
from yardedit.shunting import parts_of

_ROOM_FOR_A_NUMBER = 22.0
_SHORTEST_BAR = 5.0
_SHORTEST_UNIT = 4.0
"""Pixels. Units that are shorter on average are painted as one bar."""

VEHICLE_KIND_NAMES: dict[VehicleKind, str] = {
    "locomotive": "locomotive",
    "wagons": "wagons",
    "multiple_unit": "multiple unit",
    "train": "train",
}


class Bar(NamedTuple):
    """One unit, or several that are too small to tell apart."""

    line: list[Point]
    """In pixels, towards its own head."""
    kind: VehicleKind
    nose: bool = True
    number: str = ""
    """Empty where it has none but a made-up one."""
    mark: GoalMark | None = None


class VehicleShape(NamedTuple):
    spine: list[Point]
    bars: list[Bar]


def bar_height(spacing: float) -> float:
    """Pixels, for tracks that are `spacing` pixels apart."""
    return min(max(spacing * 0.72, 6.0), 16.0)


def pixel_line(yard: Yard, view: Viewport, stretches: Iterable[Stretch]) -> list[Point]:
    return distinct(view.pixels(point for stretch in stretches for point in yard.trace(stretch)))


def spine(yard: Yard, view: Viewport, body: Sequence[Stretch]) -> list[Point]:
    """A body's middle line in pixels, from tail to head, never too short to be seen."""
    line = pixel_line(yard, view, body)
    if drawn_length(line) >= _SHORTEST_BAR:
        return line
    track, start, stop = body[-1]
    middle, direction = locate(line, 0.5)[0], view.lens.direction(yard.locate(track, (start + stop) / 2)[1])
    half = math.copysign(_SHORTEST_BAR / 2, stop - start)
    return [middle.plus(direction, -half), middle.plus(direction, half)]


def kinds_in(vehicle: Vehicle) -> set[VehicleKind]:
    return {kind for part in parts_of(vehicle) for kind, _ in _painted_units(part)}


def _painted_units(part: Part) -> Iterator[tuple[VehicleKind, Unit]]:
    """From the train's head, each with the kind whose colour it has."""
    units = part.units
    hauls = part.kind == "wagons" or any(unit.kind == "wagon" for unit in units)
    return (("wagons" if unit.kind == "wagon" else "locomotive" if hauls else part.kind, unit) for unit in units)


def shape_vehicle(
    yard: Yard, view: Viewport, vehicle: Vehicle, body: Sequence[Stretch] | None = None, marks: GoalMarks | None = None
) -> VehicleShape:
    """`body` is where it is, if it is on its way."""
    body, marks = body or vehicle.body, marks or {}
    whole, parts = spine(yard, view, body), parts_of(vehicle)
    count, pixels = sum(part.count for part in parts), drawn_length(whole)
    if count == 1 or pixels < 2 * _SHORTEST_BAR:
        kind, unit = next(_painted_units(parts[0]))
        return VehicleShape(
            whole, [Bar(whole, kind, mark=_mark(kind, unit, marks)) if count == 1 else Bar(whole, vehicle.kind)]
        )
    drawn, front = DrawnRun(yard, body), vehicle.length
    bars: list[Bar] = []
    for part in parts:
        pieces = [(kind, _mark(kind, unit, marks), unit.length, unit.number) for kind, unit in _painted_units(part)]
        if pixels < count * _SHORTEST_UNIT:
            pieces = [(*look, sum(each[2] for each in alike), "") for look, alike in groupby(pieces, _look)]
        foremost = len(pieces) - 1 if part.reversed else 0
        for index, (kind, mark, length, number) in enumerate(pieces):
            line = distinct(view.pixels(drawn.between(front - length, front)))
            # A wagon's nose only shows the train's head; what drives has its own.
            nose = not bars if kind == "wagons" else kind == "locomotive" or index == foremost
            if len(line) > 1:
                backwards = part.reversed and kind != "wagons"
                shown = number if part.roster or part.count == 1 else ""
                bars.append(Bar(line[::-1] if backwards else line, kind, nose, shown, mark))
            front -= length
    return VehicleShape(whole, bars)


def _look(piece: tuple[VehicleKind, GoalMark | None, float, str]) -> tuple[VehicleKind, GoalMark | None]:
    return piece[0], piece[1]


def _mark(kind: VehicleKind, unit: Unit, marks: GoalMarks) -> GoalMark | None:
    """A locomotive keeps its own colour."""
    return mark_of(unit, marks) if kind == "wagons" else None


def cue_room(bar: Bar, height: float) -> tuple[Point, Point, float]:
    """The straight stretch of a bar that lettering may take, and its length."""
    back, front = bar.line[0], bar.line[-1]
    if bar.nose:
        front = front.plus(front.towards(back), height * 0.25)
    return back, front, math.dist(back, front)


def cue_share(bar: Bar, height: float) -> float:
    """How much of that stretch, from its back, is the goal's cue. It is all, where a number could not fit beside it."""
    if bar.mark is None:
        return 0.0
    room = cue_room(bar, height)[2]
    taken = cue_width(bar.mark, room, height) + 6
    return taken if room > taken + _ROOM_FOR_A_NUMBER else room


def outline(line: Sequence[Point], height: float) -> list[Point]:
    length = drawn_length(line)
    trunk = distinct(cut(line, 0.0, 1 - min(height * 0.45, length * 0.45) / length))
    return [*offset(trunk, height / 2), line[-1], *reversed(offset(trunk, -height / 2))]


def paint_vehicle(painter: QPainter, shape: VehicleShape, height: float, theme: Theme) -> None:
    if len(shape.bars) > 1:
        # The couplings show between the units, so a train looks different from vehicles that only touch.
        stroke(painter, shape.spine, pen(theme.ink, height * 0.2, FLAT))
    painter.setPen(pen(theme.paper, 1.0))
    for line, kind, nose, _, mark in shape.bars:
        # Wagons are lower than what hauls them, so that colour is not the only cue.
        tall = height * (0.84 if kind == "wagons" else 1.0)
        corners = outline(line, tall) if nose else [*offset(line, tall / 2), *reversed(offset(line, -tall / 2))]
        painter.setBrush(mark.fill(theme) if mark else colour(theme.vehicle(kind)))
        painter.drawPolygon(polygon(corners))
    for bar in shape.bars:
        if bar.mark:
            back, front, room = cue_room(bar, height)
            at = back.plus(back.towards(front), cue_share(bar, height) / 2)
            paint_cue(painter, bar.mark, at, room, height, theme)


def paint_ghost(painter: QPainter, line: Sequence[Point], height: float, ink: str, theme: Theme) -> None:
    """Where a vehicle will be. The route shows through, since a long train may cover all of it."""
    shape = polygon(outline(line, height))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour(theme.paper, 0.62))
    painter.drawPolygon(shape)
    painter.setPen(pen(ink, 1.5, FLAT, dashes=(3, 1.6)))
    painter.setBrush(colour(ink, 0.18))
    painter.drawPolygon(shape)


def paint_halo(painter: QPainter, line: Sequence[Point], height: float, with_pen: QPen) -> None:
    painter.setPen(with_pen)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    first, last = line[1].towards(line[0]), line[-2].towards(line[-1])
    longer = [line[0].plus(first, 3), *line[1:-1], line[-1].plus(last, 4)]
    painter.drawPolygon(polygon(outline(longer, height + 6)))
