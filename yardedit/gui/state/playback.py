"""Runs the mover along its route, or plays the whole plan. A frame repaints only what moved."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping

from PySide6.QtCore import QElapsedTimer, QObject, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QRegion

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.scene_builder import SceneBuilder
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.route import RouteState
from yardedit.gui.state.route_searches import Answer
from yardedit.model import Turn
from yardedit.pictures.picture import Picture
from yardedit.pictures.strokes import colour, disc, pen, polygon, stroke
from yardedit.pictures.vehicles import paint_vehicle, spine
from yardedit.shunting import Moment, Replay, Timeline

_BLADE = 9.0


class Playback(QObject):
    changed = Signal()

    def __init__(self, canvas: Canvas, stage: SceneBuilder, planning: PlanState, routing: RouteState) -> None:
        super().__init__(canvas)
        self._canvas, self._stage, self._planning, self._routing = canvas, stage, planning, routing
        self.speed, self.seconds = 20.0, 0.0
        self.moment: Moment | None = None
        self._source: Answer | Replay | None = None
        self._timeline: Timeline | None = None
        self._covered = QRect()
        self._clock = QElapsedTimer()
        self._frames = QTimer(self, interval=16, timerType=Qt.TimerType.PreciseTimer)
        self._frames.timeout.connect(self._advance)
        canvas.pressed.connect(self._stop_here)
        routing.changed.connect(self._follow)

    @property
    def available(self) -> bool:
        return self._source is not None

    @property
    def of_plan(self) -> bool:
        return isinstance(self._source, Replay)

    @property
    def active(self) -> bool:
        """Whether the mover is drawn on its way, running or paused."""
        return self.moment is not None

    @property
    def playing(self) -> bool:
        return self._frames.isActive()

    @property
    def timeline(self) -> Timeline:
        if self._timeline is None:
            if isinstance(self._source, Answer):
                self._timeline = Timeline.of_route(self._source.yard, self._source.route, self._routing.mover)
            else:
                self._timeline = Timeline.of_replay(self._source) if self._source else Timeline(self._planning.yard, ())
        return self._timeline

    def _follow(self) -> None:
        """The route in hand is what plays, and else the plan."""
        answer, replayed = self._routing.answer, self._planning.replayed
        source: Answer | Replay | None = None
        if answer and answer.route.found and answer.yard is self._planning.yard:
            source = answer
        elif replayed and self._planning.ready and any(outcome.route for outcome in replayed.outcomes):
            source = replayed
        if source is not self._source:
            self.stop()
            self._source, self._timeline = source, None
        self.changed.emit()

    # Controls

    def toggle(self) -> None:
        if self.playing:
            self._frames.stop()
            self.changed.emit()
        elif self.available:
            self._frames.start()
            self._clock.start()
            self.seek(self._starting_time())

    def _starting_time(self) -> float:
        if self.active:
            return self.seconds if self.seconds < self.timeline.duration else 0.0
        chosen = self._planning.chosen if self.of_plan else None
        return self.timeline.start_of(chosen - 1) if chosen else 0.0

    def play_plan(self) -> None:
        self.stop()
        self._routing.clear()
        self._planning.go_to(None)
        self.toggle()

    def step(self, legs: int) -> None:
        """Pause at the start of the next or the previous leg."""
        if self.available:
            self._frames.stop()
            stops = [*self.timeline.leg_starts, self.timeline.duration]
            index = bisect_right(stops, self.seconds) if legs > 0 else bisect_left(stops, self.seconds) - 1
            self.seek(stops[min(max(index, 0), len(stops) - 1)])

    def stop(self) -> None:
        self._frames.stop()
        if self.active:
            self.moment, self.seconds = None, 0.0
            self._canvas.animation = None
            self._stage.play(None)
            self._canvas.update()
            self.changed.emit()

    def _stop_here(self) -> None:
        """What is clicked must still be there afterwards, so a plan stays at the step that was playing."""
        moment = self.moment
        self.stop()
        if moment and self.of_plan:
            self._planning.go_to(moment.step)

    def _advance(self) -> None:
        seconds = self.seconds + self._clock.restart() / 1000 * self.speed
        # It lingers at the finish for a moment, so that the arrival is seen.
        if seconds > self.timeline.duration + 0.8 * self.speed:
            self.stop()
        else:
            self.seek(seconds)

    def seek(self, seconds: float) -> None:
        if self._source is None:
            return
        old, new = self.moment, self.timeline.at(seconds)
        self.seconds, self.moment = seconds, new
        if old is None or old.step != new.step:
            self._canvas.animation = self._paint
            self._set_stage(self._source, new)
            self._canvas.update()
        else:
            thrown = old.switches.items() ^ new.switches.items() if old.switches is not new.switches else ()
            damage = QRegion(self._covered) + self._extent(new)
            for node, _ in thrown:
                x, y = self._canvas.view.pixel(self._stage.scene.yard.nodes[node].at)
                damage += QRect(int(x) - 18, int(y) - 18, 36, 36)
            self._canvas.update(damage)
        self.changed.emit()

    def _set_stage(self, source: Answer | Replay, moment: Moment) -> None:
        if isinstance(source, Answer):
            vehicles, route = source.yard.vehicles, source.route
        else:
            vehicles = source.yard_after(moment.step).vehicles
            route = source.outcomes[moment.step].route  # type: ignore[assignment]
        mover = moment.vehicle.id if moment.vehicle else None
        self._stage.play({key: vehicle for key, vehicle in vehicles.items() if key != mover}, route)

    # Painting

    def _extent(self, moment: Moment) -> QRect:
        line = spine(self._stage.scene.yard, self._canvas.view, moment.body)
        return polygon(line).boundingRect().toAlignedRect().adjusted(-16, -16, 16, 16)

    def _paint(self, painter: QPainter, picture: Picture) -> None:
        if (moment := self.moment) and moment.vehicle:
            scene = picture.scene
            _paint_lies(painter, picture, moment.switches, self._canvas.damage.adjusted(-18, -18, 18, 18))
            line = spine(scene.yard, picture.view, moment.body)
            paint_vehicle(painter, line, picture.bar_height, moment.vehicle, scene.theme)
            self._covered = self._extent(moment)


def _paint_lies(painter: QPainter, picture: Picture, switches: Mapping[str, Turn], within: QRect) -> None:
    """Each switch as a dial, with a bar along the two legs that it joins."""
    yard, theme = picture.scene.yard, picture.scene.theme
    radius = _BLADE * min(1.0, picture.bar_height / 13)
    for node, pair in switches.items():
        at = picture.view.pixel(yard.nodes[node].at)
        if within.contains(int(min(max(at.x, -1e6), 1e6)), int(min(max(at.y, -1e6), 1e6))):
            disc(painter, at, radius, colour(theme.paper), pen(theme.muted, 1.0))
            for port in yard.ports(node):
                stroke(
                    painter,
                    [at.plus(yard.heading(port), radius * 0.6), at.plus(yard.heading(port), radius)],
                    pen(theme.faint, 2.0),
                )
            one, other = (at.plus(yard.heading(port), radius) for port in pair)
            stroke(painter, [one, at, other], pen(theme.ink, 3.0))
