"""Vehicles: bars to scale along their tracks, with a nose at the head."""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPen

from yardedit.model import Point, Stretch, Vehicle, VehicleKind, Yard
from yardedit.model.geometry import cut, drawn_length, locate
from yardedit.pictures.strokes import FLAT, colour, distinct, offset, pen, polygon, stroke
from yardedit.pictures.theme import Theme
from yardedit.pictures.viewport import Viewport

_SHORTEST_BAR = 5.0

VEHICLE_KIND_NAMES: dict[VehicleKind, str] = {
    "locomotive": "locomotive",
    "wagons": "wagons",
    "multiple_unit": "multiple unit",
    "train": "train",
}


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
    middle, direction = locate(line, 0.5)[0], yard.locate(track, (start + stop) / 2)[1]
    half = math.copysign(_SHORTEST_BAR / 2, stop - start)
    return [middle.plus(direction, -half), middle.plus(direction, half)]


def outline(line: Sequence[Point], height: float) -> list[Point]:
    length = drawn_length(line)
    trunk = distinct(cut(line, 0.0, 1 - min(height * 0.45, length * 0.45) / length))
    return [*offset(trunk, height / 2), line[-1], *reversed(offset(trunk, -height / 2))]


def paint_vehicle(painter: QPainter, line: Sequence[Point], height: float, vehicle: Vehicle, theme: Theme) -> None:
    if not vehicle.parts:
        _paint_unit(painter, line, height, theme.vehicle(vehicle.kind), vehicle.count, theme)
        return
    parts = vehicle.parts[::-1]
    edges = [run / vehicle.length for run in accumulate((part.length for part in parts), initial=0.0)]
    # The coupling shows between the noses, so a train looks different from vehicles that only touch.
    stroke(painter, line, pen(theme.ink, height * 0.45, FLAT))
    for part, (start, stop) in zip(parts, pairwise(edges), strict=True):
        piece = distinct(cut(line, stop, start) if part.reversed else cut(line, start, stop))
        if len(piece) > 1:
            _paint_unit(painter, piece, height, theme.vehicle(part.kind), part.count, theme)


def _paint_unit(painter: QPainter, line: Sequence[Point], height: float, fill: str, count: int, theme: Theme) -> None:
    painter.setPen(pen(theme.paper, 1.0))
    painter.setBrush(colour(fill))
    painter.drawPolygon(polygon(outline(line, height)))
    if drawn_length(line) / count > 7 and count < 200:
        for index in range(1, count):
            at, direction = locate(line, index / count)
            # Notches, not full lines, leave the name on the bar readable.
            for side in (1, -1):
                notch = [at.plus(direction.right(), side * height * depth) for depth in (0.5, 0.3)]
                stroke(painter, notch, pen(theme.paper, 1.4, FLAT))


def paint_ghost(painter: QPainter, line: Sequence[Point], height: float, ink: str, theme: Theme) -> None:
    """Where a vehicle will be."""
    shape = polygon(outline(line, height))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour(theme.paper, 0.9))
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
