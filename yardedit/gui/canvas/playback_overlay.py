"""Paints the moving train and the switches that it sets. A frame repaints only what moved."""

from collections.abc import Mapping

from PySide6.QtCore import QObject, QRect
from PySide6.QtGui import QPainter, QRegion

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.scene_builder import SceneBuilder
from yardedit.gui.state.playback import Playback
from yardedit.model import Turn
from yardedit.pictures.picture import Picture
from yardedit.pictures.strokes import colour, disc, pen, polygon, stroke
from yardedit.pictures.vehicles import paint_vehicle, shape_vehicle, spine
from yardedit.shunting import Moment

_BLADE = 9.0


class PlaybackOverlay(QObject):
    def __init__(self, canvas: Canvas, scene_builder: SceneBuilder, playback: Playback) -> None:
        super().__init__(canvas)
        self._canvas, self._scene_builder, self._playback = canvas, scene_builder, playback
        self._covered = QRect()
        canvas.pressed.connect(playback.stop_here)
        playback.moved.connect(self._follow)

    def _follow(self, old: Moment | None, new: Moment | None) -> None:
        if old is None or new is None or old.step != new.step:
            self._canvas.animation = None if new is None else self._paint
            self._scene_builder.play(*(None, None) if new is None else self._playback.surroundings(new))
            self._canvas.update()
            return
        thrown = old.switches.items() ^ new.switches.items() if old.switches is not new.switches else ()
        damage = QRegion(self._covered) + self._extent(new)
        for node, _ in thrown:
            x, y = self._canvas.view.pixel(self._canvas.scene.yard.nodes[node].at)
            damage += QRect(int(x) - 18, int(y) - 18, 36, 36)
        self._canvas.update(damage)

    def _extent(self, moment: Moment) -> QRect:
        line = spine(self._canvas.scene.yard, self._canvas.view, moment.body)
        return polygon(line).boundingRect().toAlignedRect().adjusted(-16, -16, 16, 16)

    def _paint(self, painter: QPainter, picture: Picture) -> None:
        if (moment := self._playback.moment) and moment.vehicle:
            scene = picture.scene
            _paint_lies(painter, picture, moment.switches, self._canvas.damage.adjusted(-18, -18, 18, 18))
            shape = shape_vehicle(scene.yard, picture.view, moment.vehicle, moment.body, scene.goal_marks)
            paint_vehicle(painter, shape, picture.bar_height, scene.theme)
            self._covered = self._extent(moment)


def _paint_lies(painter: QPainter, picture: Picture, switches: Mapping[str, Turn], within: QRect) -> None:
    """Each switch as a dial, with a bar along the two legs that it joins."""
    yard, theme, lens = picture.scene.yard, picture.scene.theme, picture.view.lens
    radius = _BLADE * min(1.0, picture.bar_height / 13)
    for node, pair in switches.items():
        at = picture.view.pixel(yard.nodes[node].at)
        if within.contains(int(min(max(at.x, -1e6), 1e6)), int(min(max(at.y, -1e6), 1e6))):
            disc(painter, at, radius, colour(theme.paper), pen(theme.muted, 1.0))
            for port in yard.ports(node):
                leg = lens.direction(yard.heading(port))
                stroke(painter, [at.plus(leg, radius * 0.6), at.plus(leg, radius)], pen(theme.faint, 2.0))
            one, other = (at.plus(lens.direction(yard.heading(port)), radius) for port in pair)
            stroke(painter, [one, at, other], pen(theme.ink, 3.0))
