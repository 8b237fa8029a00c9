"""The symbols of nodes and markers, in pixels round their own origin."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter, QPolygonF

from yardedit.model import Marker, NodeKind, Point, Port, Stretch, Turn, Yard
from yardedit.model.lens import PLAIN, Lens
from yardedit.pictures.strokes import FLAT, chevron, colour, disc, distinct, offset, pen, polygon, stroke
from yardedit.pictures.theme import Theme
from yardedit.pictures.viewport import Viewport

SYMBOL_REACH = 15.0
"""No node symbol reaches further from its node than this many pixels."""

LINESIDE_SPACING = 15.0
"""Markers show where parallel tracks are at least this many pixels apart."""

_ORIGIN = Point(0.0, 0.0)
_ROUNDING = 3
PIT_RADIUS = 13.0


class Symbol(NamedTuple):
    fills: tuple[QPolygonF, ...] = ()
    lines: tuple[QLineF, ...] = ()
    hollow: QPolygonF | None = None
    deck: QPolygonF | None = None
    """A turntable's, which lies over its hollow pit."""


class Pattern(NamedTuple):
    """All that a symbol depends on. Most nodes of a drawn yard share a few patterns."""

    kind: NodeKind
    legs: tuple[Point, ...]
    turns: tuple[tuple[int, int], ...]


def pattern_of(yard: Yard, node_id: str, lens: Lens = PLAIN) -> Pattern:
    ports = yard.ports(node_id)
    headings = (lens.direction(yard.heading(port)) for port in ports)
    legs = tuple(Point(round(x, _ROUNDING), round(y, _ROUNDING)) for x, y in headings)
    return Pattern(yard.kind(node_id), legs, _numbered(ports, yard.nodes[node_id].turns))


def _numbered(ports: Sequence[Port], turns: frozenset[Turn]) -> tuple[tuple[int, int], ...]:
    return tuple(sorted((ports.index(one), ports.index(other)) for one, other in turns))


def symbol_of(pattern: Pattern) -> Symbol:
    kind, legs, turns = pattern
    match kind:
        case "buffer_stop":
            return Symbol(fills=tuple(_buffer_stop(leg) for leg in legs))
        case "open_end":
            tip = chevron(_ORIGIN.plus(legs[0], -4), _ORIGIN.plus(legs[0], -1), 4.5)
            return Symbol(lines=(_line(tip[0], tip[1]), _line(tip[1], tip[2])))
        case "joint":
            return Symbol(lines=(_line(_ORIGIN.plus(legs[0].right(), 4), _ORIGIN.plus(legs[0].right(), -4)),))
        case "switch" | "three_way":
            trunk = Counter(leg for pair in turns for leg in pair).most_common(1)[0][0]
            return _wedge(legs[trunk], [leg for index, leg in enumerate(legs) if index != trunk])
        case "crossing":
            return Symbol(hollow=polygon(Point(*corner) for corner in ((5, 0), (0, 5), (-5, 0), (0, -5))))
        case "single_slip" | "double_slip":
            return Symbol(lines=tuple(_slip(legs, pair) for pair in _slip_turns(legs, turns)))
        case "turntable":
            return _turntable(legs[turns[0][0] if turns else 0])
    square = polygon(Point(*corner) for corner in ((3.5, 3.5), (-3.5, 3.5), (-3.5, -3.5), (3.5, -3.5)))
    return Symbol(lines=tuple(_slip(legs, pair) for pair in turns), hollow=square)


def _line(a: Point, b: Point) -> QLineF:
    return QLineF(*a, *b)


def _buffer_stop(leg: Point) -> QPolygonF:
    outline = ((1.5, 6.5), (-5, 6.5), (-5, 4.5), (-1, 4.5), (-1, -4.5), (-5, -4.5), (-5, -6.5), (1.5, -6.5))
    return polygon(_ORIGIN.plus(leg, along).plus(leg.right(), across) for along, across in outline)


def _turntable(along: Point) -> Symbol:
    rim = (Point(math.cos(step * math.tau / 40), math.sin(step * math.tau / 40)) for step in range(40))
    corners = [(end * (PIT_RADIUS - 2.5), side * 2.2) for end, side in ((1, 1), (1, -1), (-1, -1), (-1, 1))]
    return Symbol(
        hollow=polygon(_ORIGIN.plus(point, PIT_RADIUS) for point in rim),
        deck=polygon(_ORIGIN.plus(along, x).plus(along.right(), y) for x, y in corners),
    )


def _wedge(trunk: Point, branches: list[Point]) -> Symbol:
    """The filled angle between the branches; its tip points along the trunk."""
    one, other = min(combinations(branches, 2), key=lambda pair: pair[0].dot(pair[1]))
    if one.dot(other) < -0.5:
        # The branches are drawn nearly in line, so there is no angle to fill.
        return Symbol(lines=tuple(_line(_ORIGIN.plus(trunk, 9), _ORIGIN.plus(leg, 9)) for leg in branches))
    if one.dot(other) > 0.94:
        # A mapped switch is so slender that the stroke would hide its true wedge.
        middle = _ORIGIN.towards(one.plus(other))
        one, other = (_ORIGIN.towards(middle.plus(middle.right(), side)) for side in (0.27, -0.27))
    return Symbol(fills=(polygon([_ORIGIN, _ORIGIN.plus(one, 14), _ORIGIN.plus(other, 14)]),))


def _slip_turns(legs: Sequence[Point], turns: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """The turns other than the two that cross."""
    crossing = min(
        (pair for pair in combinations(turns, 2) if len({*pair[0], *pair[1]}) == 4),
        key=lambda pair: sum(legs[one].dot(legs[other]) for one, other in pair),
    )
    return [pair for pair in turns if pair not in crossing]


def _slip(legs: Sequence[Point], pair: tuple[int, int]) -> QLineF:
    """A short line in the angle between two legs that connect."""
    one, other = legs[pair[0]], legs[pair[1]]
    along = one.towards(other)
    side = along.right() if along.right().dot(one.plus(other)) >= 0 else along.right().plus(along.right(), -2)
    centre = _ORIGIN.plus(side, 6.5)
    return _line(centre.plus(along, -9), centre.plus(along, 9))


def paint_symbol(painter: QPainter, symbol: Symbol, theme: Theme) -> None:
    painter.setPen(pen(theme.ink, 0.5))
    painter.setBrush(colour(theme.ink))
    for fill in symbol.fills:
        painter.drawPolygon(fill)
    painter.setPen(pen(theme.ink, 1.5))
    if symbol.lines:
        painter.drawLines(symbol.lines)
    if symbol.hollow is not None:
        painter.setBrush(colour(theme.paper))
        painter.drawPolygon(symbol.hollow)
    if symbol.deck is not None:
        painter.setPen(pen(theme.ink, 0.5))
        painter.setBrush(colour(theme.ink))
        painter.drawPolygon(symbol.deck)


def marker_axes(marker: Marker, direction: Point) -> tuple[Point, Point]:
    """The way that a marker faces, and the way from the track out to it."""
    facing = _ORIGIN.plus(direction, -1 if marker.direction == "begin" else 1)
    return facing, _ORIGIN.plus(direction.right(), 1 if marker.side == "right" else -1)


def marker_line(yard: Yard, view: Viewport, marker: Marker) -> list[Point]:
    """The middle line of a marker's symbol, in pixels."""
    at, direction = yard.locate(marker.track, marker.position)
    facing, out = marker_axes(marker, view.lens.direction(direction))
    edge = distinct(view.pixels(yard.trace(Stretch(marker.track, marker.position, marker.position + marker.length))))
    if len(edge) > 1:
        return offset(edge, 7.5 if marker.side == "right" else -7.5)
    foot = view.pixel(at).plus(out, 8 if marker.kind == "signal" else 6)
    return [foot, foot.plus(facing, 11 if marker.kind == "signal" else 3)]


def paint_clearance_mark(painter: QPainter, at: Point, theme: Theme) -> None:
    disc(painter, at, 2.6, colour(theme.paper), pen(theme.ink, 1.2))


def paint_platform(painter: QPainter, line: Sequence[Point], theme: Theme) -> None:
    stroke(painter, line, pen(theme.faint, 7, FLAT))


def paint_signal(painter: QPainter, at: Point, facing: Point, out: Point, theme: Theme) -> None:
    """A mast lying beside the track, its lamp ahead of its foot."""
    foot = at.plus(out, 8)
    line = pen(theme.muted, 1.4, FLAT)
    stroke(painter, [foot.plus(out, -3), foot.plus(out, 3)], line)
    stroke(painter, [foot, foot.plus(facing, 7)], line)
    disc(painter, foot.plus(facing, 10), 3.0, colour(theme.paper), line)


def paint_derailer(painter: QPainter, at: Point, facing: Point, out: Point, theme: Theme) -> None:
    painter.setPen(pen(theme.muted, 1.0))
    painter.setBrush(colour(theme.muted))
    painter.drawPolygon(
        [QPointF(*point) for point in (at.plus(facing, -5), at.plus(facing, 3).plus(out, 8), at.plus(facing, 3))]
    )
