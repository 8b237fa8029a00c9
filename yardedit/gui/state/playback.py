"""Runs the mover along its route, or plays the whole plan."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from typing import NamedTuple

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.route import RouteState
from yardedit.gui.state.route_searches import Answer
from yardedit.model import Vehicle
from yardedit.routing import Route
from yardedit.shunting import Moment, Replay, Timeline


class _Interrupted(NamedTuple):
    of_plan: bool
    seconds: float
    playing: bool


class Playback(QObject):
    changed = Signal()
    moved = Signal(object, object)
    """The moment that was shown and the one that is; None where nothing plays."""

    def __init__(self, planning: PlanState, routing: RouteState) -> None:
        super().__init__(planning)
        self._planning, self._routing = planning, routing
        self.speed, self.seconds = 20.0, 0.0
        self.moment: Moment | None = None
        self._source: Answer | Replay | None = None
        self._timeline: Timeline | None = None
        self._interrupted: _Interrupted | None = None
        self._clock = QElapsedTimer()
        self._frames = QTimer(self, interval=16, timerType=Qt.TimerType.PreciseTimer)
        self._frames.timeout.connect(self._advance)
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
            self._halt()
            self._source, self._timeline = source, None
            if source and self._interrupted and self._interrupted.of_plan == self.of_plan:
                self._resume(self._interrupted)
        self.changed.emit()

    def interrupt(self) -> None:
        """It goes on from the same moment once the route or the plan has been worked out again."""
        if self.active:
            self._interrupted = _Interrupted(self.of_plan, self.seconds, self.playing)
        self._halt()

    def _resume(self, interrupted: _Interrupted) -> None:
        self._interrupted = None
        if interrupted.playing:
            self._frames.start()
            self._clock.start()
        self.seek(interrupted.seconds)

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
        self._interrupted = None
        self._halt()

    def _halt(self) -> None:
        self._frames.stop()
        if self.active:
            old, self.moment, self.seconds = self.moment, None, 0.0
            self.moved.emit(old, None)
            self.changed.emit()

    def stop_here(self) -> None:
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
        self.moved.emit(old, new)
        self.changed.emit()

    def surroundings(self, moment: Moment) -> tuple[Mapping[str, Vehicle], Route | None]:
        """The vehicles that stand still meanwhile, and the route that is being run."""
        source = self._source
        assert source is not None
        if isinstance(source, Answer):
            vehicles, route = source.yard.vehicles, source.route
        else:
            vehicles = source.yard_after(moment.step).vehicles
            route = source.outcomes[moment.step].route  # type: ignore[assignment]
        mover = moment.vehicle.id if moment.vehicle else None
        return {key: vehicle for key, vehicle in vehicles.items() if key != mover}, route
