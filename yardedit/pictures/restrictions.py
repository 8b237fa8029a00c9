"""The signs of one-way track, one-way turns and gauges, in pixels."""

from collections import Counter
from collections.abc import Iterable, Sequence

from PySide6.QtCore import QLineF
from PySide6.QtGui import QPainter

from yardedit.model import Box, Node, Point, Track, Yard
from yardedit.model.geometry import drawn_length, locate
from yardedit.pictures.strokes import FLAT, colour, distinct, pen, polygon, stations
from yardedit.pictures.theme import Theme
from yardedit.pictures.viewport import Viewport

STANDARD_GAUGE = 1435
_ARROWS_APART, _TIES_APART = 130.0, 11.0
_FROM_NODE = 24.0


def usual_gauge(tracks: Iterable[Track]) -> int:
    """That of the most tracks, which goes unmarked. A track that states none counts as standard gauge."""
    votes = Counter(gauge for track in tracks for gauge in track.gauges or (STANDARD_GAUGE,))
    return max(votes, key=lambda gauge: (votes[gauge], gauge == STANDARD_GAUGE, gauge), default=STANDARD_GAUGE)


def has_other_gauge(track: Track, usual: int) -> bool:
    return track.gauges not in ((), (usual,))


def paint_ties(
    painter: QPainter, line: Sequence[Point], within: Box, size: float, theme: Theme, *, mixed: bool
) -> None:
    """Across a track of another gauge, and on one side of a track that has the usual gauge too."""
    ties = [
        QLineF(*at.plus(along.right(), 4 * size), *at.plus(along.right(), 0 if mixed else -4 * size))
        for at, along in stations(distinct(line), _TIES_APART, within)
    ]
    painter.setPen(pen(theme.muted, 1.0, FLAT))
    painter.drawLines(ties)


def paint_one_way(painter: QPainter, line: Sequence[Point], within: Box, size: float, theme: Theme) -> None:
    """Along a line that runs the permitted way."""
    if drawn_length(line) >= 12 * size:
        for at, along in stations(distinct(line), _ARROWS_APART, within):
            paint_arrow(painter, at, along, size, theme)


def paint_one_way_turns(painter: QPainter, yard: Yard, node: Node, view: Viewport, size: float, theme: Theme) -> None:
    """Each on whichever of its two legs has fewer other turns."""
    for target, source in sorted(node.barred):
        leg = min(target, source, key=lambda port: len(yard.onward(port)))
        line = view.pixels(yard.line(leg.track))[:: 1 if leg.end == "begin" else -1]
        if length := drawn_length(line):
            at, away = locate(line, min(_FROM_NODE * size / length, 0.5))
            paint_arrow(painter, at, away if leg == target else Point(-away.x, -away.y), size, theme, hollow=True)


def paint_arrow(painter: QPainter, at: Point, along: Point, size: float, theme: Theme, *, hollow: bool = False) -> None:
    outline = ((6, 0), (-5, 4.5), (-2.5, 0), (-5, -4.5))
    painter.setPen(pen(theme.ink, 1.2 if hollow else 0.5))
    painter.setBrush(colour(theme.paper if hollow else theme.ink))
    painter.drawPolygon(polygon(at.plus(along, x * size).plus(along.right(), y * size) for x, y in outline))
