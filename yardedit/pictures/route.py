"""A route: a band with arrows for each leg, the room of each reversal, and a ghost at the finish."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtGui import QPainter

from yardedit.model import TOLERANCE, Box, Point, Stretch, Vehicle, Yard
from yardedit.model.body import backwards
from yardedit.model.naming import place_called
from yardedit.model.text import counted, duration, metres
from yardedit.pictures.strokes import FLAT, chevron, colour, disc, offset, pen, stations, stroke
from yardedit.pictures.theme import Theme
from yardedit.pictures.vehicles import pixel_line, spine
from yardedit.pictures.viewport import Viewport
from yardedit.routing import Route

BAND = 7.0
_LANE = BAND + 1.0


class Room(NamedTuple):
    line: list[Point]
    """From the node to where the train stops."""
    half_width: float


@dataclass
class RouteShape:
    """In pixels."""

    bands: list[list[Point]]
    rooms: list[Room]
    departure: list[Point]
    arrival: list[Point]
    ghost: list[Point]
    """Where the mover is not: at the finish, or at the start once the move is done."""
    blocked: list[list[Point]]
    """The tracks that it overhangs."""
    closed: list[Point]
    """The switches and crossings under its overhang."""


def runs(route: Route) -> list[list[Stretch]]:
    """The legs as one unbroken walk: after a reversal it goes back over the room, as the train does."""
    walks = [list(leg) for leg in route.legs]
    for walk, turnaround in zip(walks[1:], route.turnarounds, strict=True):
        walk[:0] = backwards(turnaround.room)
    return walks


def lanes(walks: Sequence[Sequence[Stretch]]) -> list[float]:
    """How far to the right of its tracks each walk is drawn, so that none hides another.

    All keep to their right, which parts those that meet; one that follows another takes the next lane.
    """
    earlier: dict[str, list[tuple[Stretch, int]]] = defaultdict(list)
    chosen, shared = [], False
    for walk in walks:
        busy = {lane for run in walk for other, lane in earlier[run.track] if _overlap(run, other) > 0}
        chosen.append(min(set(range(len(busy) + 1)) - busy))
        for run in walk:
            shared = shared or any(_overlap(run, other) for other, _ in earlier[run.track])
            earlier[run.track].append((run, chosen[-1]))
    return [(lane + 0.62) * _LANE if shared else 0.0 for lane in chosen]


def _overlap(one: Stretch, other: Stretch) -> int:
    """1 where two stretches of a track share metres in one direction, -1 in opposite ones, else 0."""
    if min(max(one[1:]), max(other[1:])) - max(min(one[1:]), min(other[1:])) <= TOLERANCE:
        return 0
    return 1 if (one.stop > one.start) == (other.stop > other.start) else -1


def mover_of(route: Route) -> Vehicle:
    """As it sets off."""
    return Vehicle("mover", *route.origin, trail=route.origin_body[:-1])


def junctions_blocked(yard: Yard, route: Route) -> list[str]:
    return [key for key in route.overhang.nodes if len(yard.ports(key)) > 2]


def totals(distance: float, reversals: int, seconds: float) -> str:
    return f"{metres(distance, 1)} · {counted(reversals, 'reversal')} · {duration(seconds)}"


def route_summary(yard: Yard, route: Route) -> str:
    start, finish = (place_called(yard, key) for key in (route.origin.track, route.legs[-1][-1].track))
    figures = totals(route.distance, route.reversals, route.seconds)
    return f"A length of {metres(route.origin.length, 1)} from {start} to {finish}: {figures}"


def shape_route(yard: Yard, view: Viewport, route: Route, *, done: bool) -> RouteShape:
    walks = runs(route)
    offsets = lanes(walks)
    bands = [offset(pixel_line(yard, view, walk), right) for walk, right in zip(walks, offsets, strict=True)]
    rooms = [
        Room(
            pixel_line(yard, view, turnaround.room) or [view.pixel(yard.nodes[turnaround.node].at)],
            max(offsets[index : index + 2]) + BAND / 2 + 4,
        )
        for index, turnaround in enumerate(route.turnarounds)
    ]
    start, finish = spine(yard, view, route.origin_body), spine(yard, view, route.body)
    blocked = [view.pixels(yard.line(key)) for key in route.overhang.tracks]
    closed = view.pixels(yard.nodes[key].at for key in junctions_blocked(yard, route))
    return RouteShape(bands, rooms, start, finish, start if done else finish, blocked, closed)


def paint_blocked(painter: QPainter, lines: Sequence[list[Point]], height: float, theme: Theme) -> None:
    """Under the tracks: hatching that is wider than a vehicle."""
    for line in lines:
        stroke(painter, line, pen(theme.alert, height + 9, FLAT, 0.14))
        stroke(painter, line, pen(theme.alert, height + 9, FLAT, 0.5, dashes=(0.07, 0.2)))


def paint_closed(painter: QPainter, nodes: Sequence[Point], theme: Theme) -> None:
    """A no-entry sign on each."""
    for at in nodes:
        disc(painter, at, 6.0, colour(theme.alert), pen(theme.paper, 1.2))
        stroke(painter, [Point(at.x - 3.5, at.y), Point(at.x + 3.5, at.y)], pen(theme.paper, 2.0, FLAT))


def paint_rooms(painter: QPainter, rooms: Sequence[Room], theme: Theme) -> None:
    """Under the tracks: a tinted box as long as the train, closed by a bar at either end."""
    for line, half_width in rooms:
        if len(line) > 1:
            stroke(painter, line, pen(theme.ink, 2 * half_width, FLAT, 0.13))
            for edge in zip(*(offset(line, side)[:: len(line) - 1] for side in (half_width, -half_width)), strict=True):
                stroke(painter, edge, pen(theme.muted, 1.2, FLAT))


def paint_bands(painter: QPainter, bands: Sequence[list[Point]], view: Viewport, theme: Theme) -> None:
    within = Box(0, 0, view.width, view.height).grown(BAND)
    for index, band in enumerate(bands):
        if len(band) > 1:
            stroke(painter, band, pen(theme.legs[index % 2], BAND, FLAT))
            for at, direction in stations(band, 30.0, within):
                stroke(painter, chevron(at, direction, 2.4), pen(theme.on_accent, 1.5))
