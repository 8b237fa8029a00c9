"""Choosing the mover, the finish, the ends and the stop by pointing at them."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.highlights import paint_selected, paint_tag
from yardedit.gui.canvas.input import Pointer
from yardedit.gui.canvas.scene_builder import can_show
from yardedit.gui.canvas.targets import vehicle_at
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.route import RouteState, Spot
from yardedit.gui.state.route_searches import Request, entry_of
from yardedit.gui.tools.tool import Tool
from yardedit.gui.widgets.dialogs import sentence
from yardedit.gui.widgets.forms import check
from yardedit.layout.snapping import Hit, pick_track
from yardedit.model import ENDS, Box, End, Point, Stretch, Vehicle, YardError
from yardedit.model.geometry import drawn_length
from yardedit.model.text import counted, metres
from yardedit.pictures.picture import Picture
from yardedit.pictures.route import arrived, runs
from yardedit.pictures.strokes import FLAT, chevron, colour, disc, pen, stroke
from yardedit.pictures.vehicles import paint_ghost, pixel_line, spine
from yardedit.shunting import approach
from yardedit.shunting.requests import along_track

_HANDLE = 8.5
_SHORTEST_WITH_ENDS = 30.0
"""A vehicle of fewer pixels is one target; its ends are then the track beside it."""


class _Aim(NamedTuple):
    """What a click would do."""

    hint: str
    act: Callable[[], object] = lambda: None
    item: str | None = None
    finish: Request | None = None


class _Handle(NamedTuple):
    key: str
    end: End
    at: Point
    """In pixels."""
    direction: Point
    track: str


class RouteTool(Tool):
    name, shortcut = "Route", "R"
    purpose = "Click a vehicle, or an empty spot of track, and then the track that it should go to."
    cursor = Qt.CursorShape.PointingHandCursor
    grid, panel = False, "Route"

    def __init__(
        self,
        document: Document,
        canvas: Canvas,
        messages: Messages,
        planning: PlanState,
        routing: RouteState,
        focus: Focus,
    ) -> None:
        super().__init__(document, canvas, messages)
        self.planning, self.routing, self.focus = planning, routing, focus
        self._aim = _Aim(self.purpose)
        self._near: str | None = None
        self._setting_stop = False
        self._tint = check("Tint where it can go", routing.tints_reach, self._set_tint)
        self.routing.hovered.connect(self.canvas.update)
        self.routing.changed.connect(self._look_again)

    def options(self) -> list[QWidget]:
        return [self._tint]

    def _set_tint(self, wanted: bool) -> None:
        self.routing.tints_reach = wanted
        self._want_reach(wanted)

    def _want_reach(self, wanted: bool) -> None:
        self.routing.wants_reach = wanted
        if self.routing.finish is None:
            self.routing.search()

    def activate(self) -> None:
        self.document.select(())
        self._want_reach(self._tint.isChecked())
        self._look_again()

    def deactivate(self) -> None:
        super().deactivate()
        self.routing.hover(None)
        self._want_reach(False)

    @property
    def busy(self) -> bool:
        return self.routing.question is not None

    def cancel(self) -> None:
        self.routing.question, self._setting_stop = None, False
        self._aim = self._aim_at(None)
        super().cancel()

    def hint(self) -> str:
        return self._aim.hint

    # Input

    def _look_again(self) -> None:
        if self.canvas.handler is self:
            self._look(self.canvas.pointer)

    def _look(self, pointer: Pointer | None) -> None:
        self._aim = self._aim_at(pointer)
        self.routing.hover(self._aim.finish)
        self.refresh()

    def move(self, pointer: Pointer) -> None:
        if self._setting_stop and (hit := self._hit(pointer)):
            self._stop_at(hit)
        self._look(pointer)

    def leave(self) -> None:
        self._look(None)

    def press(self, pointer: Pointer) -> None:
        self.document.select(())
        self.focus.panel_wanted.emit(self.panel)
        self._aim_at(pointer).act()
        self._look(pointer)

    def release(self, pointer: Pointer) -> None:
        self._setting_stop = False

    def double_click(self, pointer: Pointer) -> bool:
        return True

    # What a click would do

    def _hit(self, pointer: Pointer) -> Hit | None:
        """A track that trains can stand on wins over a connecting one nearby."""
        yard = self.yard
        near = yard.tracks_near(Box.around([pointer.at], pointer.radius))
        connecting = {key for key in near if yard.tracks[key].role == "connecting"}
        return pick_track(yard, pointer.at, pointer.radius, ignoring=connecting) or pick_track(
            yard, pointer.at, pointer.radius
        )

    def _aim_at(self, pointer: Pointer | None) -> _Aim:
        routing, question = self.routing, self.routing.question
        hit = self._hit(pointer) if pointer else None
        self._near = hit.track if hit else None
        if pointer is None or hit is None or not self.planning.ready:
            return _Aim(question.hint if question else self._general_hint())
        track, vehicle = self.yard.tracks[hit.track], vehicle_at(self.canvas.scene, pointer)
        if question:
            item = (vehicle and vehicle.id) if question.about is Vehicle else track.id
            return _Aim(question.hint, lambda: self._answer(item), item) if item else _Aim(question.hint)
        pixel = self.canvas.view.pixel(pointer.at)
        if handle := next((each for each in self._handles() if math.dist(each.at, pixel) <= _HANDLE), None):
            return self._aim_at_handle(handle)
        if vehicle:
            return self._aim_at_vehicle(vehicle, hit, pointer)
        if track.role == "connecting":
            words = f"{track.label} is a connecting track: trains pass over it, but do not start or stop on it."
            return _Aim(words, lambda: self.messages.refused.emit(words))
        spot = Spot(hit.track, hit.position)
        if routing.mover is None or pointer.shift:
            hint = f"Click to start here on {track.label} with a train of {metres(routing.length)}."
            return _Aim(hint, lambda: routing.choose_start(spot), track.id)
        if not pointer.control and self._in_own_gap(routing.mover, hit):
            return self._aim_along(routing.mover, spot)
        if routing.finish and routing.finish.track == track.id and routing.answer and routing.answer.route.found:
            return _Aim(
                "Click or drag to stop here. The arrows choose the end to enter by.", lambda: self._stop_at(hit)
            )
        options = self._entry_for(hit)
        hint = f"Click to go to {track.label}. Shift+click starts here instead."
        return _Aim(hint, lambda: routing.choose_finish(spot, **options), track.id, {"finish": track.id, **options})

    def _in_own_gap(self, mover: Vehicle, hit: Hit) -> bool:
        ends = hit.position, mover.position + mover.length / 2
        return hit.track == mover.track and any(
            gap.start <= min(ends) and max(ends) <= gap.stop for gap in self._gaps(hit.track)
        )

    def _aim_along(self, mover: Vehicle, spot: Spot) -> _Aim:
        """Few who click just ahead of the mover want it to leave its track and come back."""
        routing, otherwise = self.routing, "Ctrl+click leaves the track and comes back."
        if not isinstance(routing.start, str):
            return _Aim(f"Click to start here instead. {otherwise}", lambda: routing.choose_start(spot))
        towards: End = "end" if spot.position > mover.position else "begin"
        run = spot.position if towards == "end" else self.yard.tracks[spot.track].length - spot.position
        options = _options_of(along_track(mover, towards, float(math.ceil(run))))
        hint = f"Click to draw up to here. {otherwise}"
        return _Aim(hint, lambda: routing.choose_finish(spot, **options), None, {"finish": spot.track, **options})

    def _general_hint(self) -> str:
        routing = self.routing
        if routing.mover is None:
            return self.purpose
        if routing.finish is None:
            return f"Click the track that {routing.mover.label} should go to, or an end of a vehicle to go up to it."
        carry_out = " Enter carries the move out." if isinstance(routing.start, str) else ""
        return f"Click another track to go there instead. K plays the move.{carry_out} Esc goes back."

    def _answer(self, item: str) -> None:
        question, self.routing.question = self.routing.question, None
        if question:
            question.answered(item)

    def _aim_at_handle(self, handle: _Handle) -> _Aim:
        fixed = self.routing.options.get(handle.key) == handle.end
        verb = "leave" if handle.key == "exit" else "enter"
        hint = f"Click to {verb} by {'either end' if fixed else 'this end only'}."
        return _Aim(hint, lambda: self.routing.set_options(**{handle.key: None if fixed else handle.end}))

    def _aim_at_vehicle(self, vehicle: Vehicle, hit: Hit, pointer: Pointer) -> _Aim:
        routing, along = self.routing, (hit.position - vehicle.position) / vehicle.length
        pixels = drawn_length(self.yard.trace(vehicle.stretches[0])) * pointer.zoom
        other = routing.mover is not None and routing.start != vehicle.id and not pointer.shift
        if other and pixels >= _SHORTEST_WITH_ENDS and not 0.3 < along < 0.7:
            side: End = "begin" if along < 0.5 else "end"
            request: Request = {"finish": vehicle.track, "entry": side, "stop": "far"}
            try:
                if isinstance(routing.start, str):
                    request = approach(self.planning.yard, routing.start, vehicle.id, side)
            except YardError as error:
                return _Aim(sentence(str(error)))
            options = _options_of(request)
            spot, hint = Spot(vehicle.track, hit.position), f"Click to go up to {vehicle.label} on this side."
            return _Aim(hint, lambda: routing.choose_finish(spot, **options), None, {"finish": spot.track, **options})
        hint = f"Click to move {vehicle.label}. Right-click for coupling and jobs."
        return _Aim(hint, lambda: routing.choose_start(vehicle.id), vehicle.id)

    def _gaps(self, track_id: str) -> list[Stretch]:
        start = self.routing.start
        return self.planning.yard.vacancies(track_id, ignoring=start if isinstance(start, str) else None)

    def _entry_for(self, hit: Hit) -> Request:
        """On a track with vehicles, a click on one side of them means that side."""
        first, *others = self._gaps(hit.track)
        if others and hit.position <= first.stop:
            return {"entry": "begin"}
        return {"entry": "end"} if others and hit.position >= others[-1].start else {}

    def _stop_at(self, hit: Hit) -> None:
        routing, answer = self.routing, self.routing.answer
        if not (answer and answer.route.found and routing.finish and routing.finish.track == hit.track):
            return
        self._setting_stop = True
        entry = self._entry_for(hit).get("entry", entry_of(answer.route))
        length, gaps = answer.route.origin.length, self._gaps(hit.track)
        inwards = hit.position if entry == "begin" else self.yard.tracks[hit.track].length - hit.position
        run, free = round(inwards + length / 2), gaps[0 if entry == "begin" else -1].length
        stop = "far" if run >= free else "entry" if run <= length else float(run)
        if (routing.options.get("entry"), routing.options.get("stop")) != (entry, stop):
            routing.set_options(entry=entry, stop=stop)

    def _handles(self) -> Iterator[_Handle]:
        """Arrows out of the mover's ends, and into the finish track's."""
        yard, view, mover, finish = self.yard, self.canvas.view, self.routing.mover, self.routing.finish
        for end, sign in zip(ENDS, (-1, 1), strict=True):
            if mover and mover.track in yard.tracks:
                at, along = yard.locate(mover.track, mover.position + (mover.length if end == "end" else 0))
                outwards = Point(along.x * sign, along.y * sign)
                yield _Handle("exit", end, view.pixel(at).plus(outwards, _HANDLE + 4), outwards, mover.track)
            if finish and finish.track in yard.tracks:
                at, along = yard.locate(finish.track, yard.tracks[finish.track].length if end == "end" else 0)
                yield _Handle("entry", end, view.pixel(at), Point(-along.x * sign, -along.y * sign), finish.track)

    # Painting

    def paint(self, painter: QPainter, picture: Picture) -> None:
        if self.canvas.animation:
            return
        theme, routing = picture.scene.theme, self.routing
        if isinstance(routing.start, str):
            paint_selected(painter, picture, [routing.start])
        if self._aim.item:
            paint_selected(painter, picture, [self._aim.item], strength=0.5)
        for key, end, at, direction, track in self._handles():
            fixed = routing.options.get(key) == end
            if track == self._near:
                disc(painter, at, _HANDLE, colour(theme.accent if fixed else theme.paper), pen(theme.accent, 1.5))
                stroke(painter, chevron(at, direction, 4), pen(theme.on_accent if fixed else theme.accent, 1.8))
        self._paint_preview(painter, picture)

    def _paint_preview(self, painter: QPainter, picture: Picture) -> None:
        pointer, preview, (yard, view) = self.canvas.pointer, self.routing.preview, (self.yard, picture.view)
        if not (pointer and preview):
            return
        route, theme = preview.route, picture.scene.theme
        if can_show(route, yard):
            line = pixel_line(yard, view, (stretch for walk in runs(route) for stretch in walk))
            stroke(painter, line, pen(theme.paper, 5.0, FLAT))
            stroke(painter, line, pen(theme.accent, 3.5, FLAT, dashes=(1.6, 0.9)))
            paint_ghost(painter, spine(yard, view, arrived(route).body), picture.bar_height, theme.accent, theme)
            words = f"{metres(route.distance, 0)} · {counted(route.reversals, 'reversal')}"
            paint_tag(painter, picture, pointer.at, words)
        else:
            paint_tag(painter, picture, pointer.at, "no route: click for why", bad=True)


def _options_of(request: Request) -> Request:
    return {key: value for key, value in request.items() if key not in ("vehicle", "finish")}
