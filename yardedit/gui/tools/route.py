"""Choosing the mover, the finish, the ends and the stop by pointing at them."""

import math
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.highlights import paint_selected
from yardedit.gui.canvas.input import Pointer
from yardedit.gui.canvas.targets import vehicle_at
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.route import RouteState
from yardedit.gui.state.route_choice import HERE
from yardedit.gui.state.route_finish import Request, Spot, entry_of, gaps_along
from yardedit.gui.tools.route_handles import RADIUS, Handle, handles, paint_handle
from yardedit.gui.tools.route_preview import paint_preview
from yardedit.gui.tools.tool import Tool
from yardedit.gui.widgets.dialogs import sentence
from yardedit.gui.widgets.forms import check
from yardedit.layout.snapping import Hit
from yardedit.model import Body, Box, End, Vehicle, YardError, opposite
from yardedit.model.body import Path, backwards, length_of, towards
from yardedit.model.geometry import drawn_length
from yardedit.model.labels import label_of
from yardedit.model.naming import place_called
from yardedit.model.text import metres
from yardedit.pictures.drawn_run import DrawnRun
from yardedit.pictures.picture import Picture
from yardedit.shunting import approach
from yardedit.shunting.places import place_of
from yardedit.shunting.requests import along_track

_SHORTEST_WITH_ENDS = 30.0
"""A vehicle of fewer pixels is one target; its ends are then the track beside it."""


class _Aim(NamedTuple):
    """What a click would do."""

    hint: str
    act: Callable[[], object] = lambda: None
    item: str | None = None
    finish: tuple[Spot, Request] | None = None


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
        spot, options = self._aim.finish or (None, {})
        self.routing.hover(spot, **options)
        self.refresh()

    def move(self, pointer: Pointer) -> None:
        if self._setting_stop and (hit := self._hit(pointer)):
            self._stop_at(Spot(hit.track, hit.position))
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
        connecting = {key for key in near if yard.tracks[key].role == "connecting" and not yard.road_of(key)}
        return pointer.pick_track(yard, ignoring=connecting) or pointer.pick_track(yard)

    def _aim_at(self, pointer: Pointer | None) -> _Aim:
        routing, question = self.routing, self.routing.question
        hit = self._hit(pointer) if pointer else None
        self._near = hit.track if hit else None
        if pointer is None or hit is None or not self.planning.ready:
            return _Aim(question.hint if question else self._general_hint())
        track, vehicle = self.yard.tracks[hit.track], vehicle_at(self.canvas.scene, pointer)
        place, name = place_of(self.yard, track.id).id, place_called(self.yard, track.id)
        if question:
            item = (vehicle and vehicle.id) if question.about is Vehicle else place
            return _Aim(question.hint, lambda: self._answer(item), item) if item else _Aim(question.hint)
        pixel = self.canvas.view.pixel(pointer.at)
        if handle := next((each for each in self._handles() if math.dist(each.at, pixel) <= RADIUS), None):
            return _Aim(
                f"Click to {handle.verb} by {'either end' if handle.fixed else 'this end only'}.", handle.toggle
            )
        if vehicle:
            return self._aim_at_vehicle(vehicle, pointer)
        spot = Spot(hit.track, hit.position)
        if routing.mover is None or pointer.shift:
            hint = f"Click to start here on {name} with a train of {metres(routing.length)}."
            return _Aim(hint, lambda: routing.choose_start(spot), place)
        if track.role == "connecting" and place == track.id:
            words = f"{label_of(self.yard, track) or 'This'} is a connecting track: "
            words += "trains pass over it, but do not finish on it."
            return _Aim(words, lambda: self.messages.refused.emit(words))
        if not pointer.control and (aim := self._aim_along(routing.mover, spot)):
            return aim
        if routing.answer and self._stop_can_go_to(spot):
            return _Aim(
                "Click or drag to stop here. The arrows choose the end to enter by.", lambda: self._stop_at(spot)
            )
        if place != track.id:
            return self._going(f"Click to stop here on {name}. Shift+click starts here instead.", spot, {}, place)
        options = self._entry_for(self.yard.course(place), hit.position)
        return self._going(f"Click to go to {name}. Shift+click starts here instead.", spot, options, place)

    def _going(self, hint: str, spot: Spot, request: Request, item: str | None = None) -> _Aim:
        options = {key: value for key, value in request.items() if key != "vehicle"}
        return _Aim(hint, lambda: self.routing.choose_finish(spot, **options), item, (spot, options))

    def _aim_along(self, mover: Vehicle, spot: Spot) -> _Aim | None:
        """Few who click just ahead of the mover want it to leave its track and come back."""
        routing, place = self.routing, place_of(self.yard, spot.track).id
        on_road, otherwise = place != spot.track, "Ctrl+click leaves the track and comes back."
        for lead, body in (("head", mover.body), ("tail", tuple(backwards(mover.body)))):
            front, course = body[-1], self.yard.course(place)
            if (along := next((towards(part) for part in course if part.track == front.track), None)) is None:
                continue
            entry: End = "begin" if along == towards(front) else "end"
            course = course if entry == "begin" else tuple(backwards(course))
            edge, run = (Path(course).distance_to(*each) or 0.0 for each in ((front.track, front.stop), spot))
            if run <= edge or not any(low <= edge and run <= high for low, high in self._gaps(course)):
                continue
            if not isinstance(routing.start, str) and not on_road:
                return _Aim(f"Click to start here instead. {otherwise}", lambda: routing.choose_start(spot))
            stop = min(float(math.ceil(run)), length_of(course))
            if not (on_road or mover.trail):
                request = along_track(mover, opposite(entry), stop)
                return self._going(f"Click to draw up to here. {otherwise}", spot, request)
            request = {"finish": place, "entry": entry, "stop": stop, "lead": lead, "exit": None, "max_reversals": 0}
            return self._going("Click to draw up to here.", spot, request)
        return None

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

    def _aim_at_vehicle(self, vehicle: Vehicle, pointer: Pointer) -> _Aim:
        routing, drawn = self.routing, DrawnRun(self.yard, vehicle.body)
        along = drawn.nearest(pointer.at, pointer.lens)[0] / vehicle.length
        pixels = drawn_length(pointer.lens.line(drawn.line)) * pointer.zoom
        other = routing.mover is not None and routing.start != vehicle.id and not pointer.shift
        if other and pixels >= _SHORTEST_WITH_ENDS and not 0.3 < along < 0.7:
            end = vehicle.body[-1] if along > 0.5 else backwards(vehicle.body)[-1]
            request: Request = {"finish": end.track, "entry": towards(end), "stop": "far"}
            try:
                if isinstance(routing.start, str):
                    side = vehicle.head if along > 0.5 else opposite(vehicle.head)
                    request = approach(self.planning.yard, routing.start, vehicle.id, side)
            except YardError as error:
                return _Aim(sentence(str(error)))
            return self._going(f"Click to go up to {vehicle.label} on this side.", Spot(end.track, end.stop), request)
        cutting = " Shift+U cuts it." if len(vehicle.units) > 1 else ""
        hint = f"Click to move {vehicle.label}.{cutting} Right-click for coupling and jobs."
        return _Aim(hint, lambda: routing.choose_start(vehicle.id), vehicle.id)

    def _gaps(self, course: Body) -> list[tuple[float, float]]:
        start = self.routing.start
        return gaps_along(self.planning.yard, course, start if isinstance(start, str) else None)

    def _entry_for(self, course: Body, at: float) -> Request:
        """On a track with vehicles, a click on one side of them means that side."""
        first, *others = self._gaps(course)
        if others and at <= first[1]:
            return {"entry": "begin"}
        return {"entry": "end"} if others and at >= others[-1][0] else {}

    def _stop_can_go_to(self, spot: Spot) -> bool:
        """Whether the spot is on the finish in hand, and a click there is only about where on it to stop."""
        routing, answer = self.routing, self.routing.answer
        if not (answer and answer.route.found) or Path(routing.course).distance_to(*spot) is None:
            return False
        if self.yard.road_of(spot.track) and not routing.options.get("finish_span"):
            return routing.options.get("stop") == HERE
        return True

    def _stop_at(self, spot: Spot) -> None:
        routing, answer, course = self.routing, self.routing.answer, self.routing.course
        if answer is None or (at := Path(course).distance_to(*spot)) is None:
            return
        self._setting_stop = True
        if routing.options.get("stop") == HERE:
            routing.stop_on(spot)
            return
        if not answer.route.found:
            return
        entry = self._entry_for(course, at).get("entry", entry_of(answer.route, course))
        low, high = self._gaps(course)[0 if entry == "begin" else -1]
        length, inwards = answer.route.origin.length, at if entry == "begin" else length_of(course) - at
        # Where it cannot all get in, the pointer holds its leading end, and else its middle.
        run, least = (round(inwards), 0.0) if high - low < length else (round(inwards + length / 2), length)
        stop = "far" if run >= high - low else "entry" if run <= least else float(run)
        if (routing.options.get("entry"), routing.options.get("stop")) != (entry, stop):
            routing.set_options(entry=entry, stop=stop)

    def _handles(self) -> list[Handle]:
        return list(handles(self.yard, self.canvas.view, self.routing))

    # Painting

    def paint(self, painter: QPainter, picture: Picture) -> None:
        if self.canvas.animation:
            return
        routing = self.routing
        if isinstance(routing.start, str):
            paint_selected(painter, picture, [routing.start])
        if self._aim.item:
            paint_selected(painter, picture, [self._aim.item], strength=0.5)
        for handle in self._handles():
            if any(part.track == self._near for part in handle.run):
                paint_handle(painter, handle, picture.scene.theme)
        # Once a finish is chosen, the panel says why it has no route.
        chosen = self._aim.finish is not None and self._aim.finish[0] == routing.finish
        if (pointer := self.canvas.pointer) and routing.preview and (routing.preview.route.found or not chosen):
            paint_preview(painter, picture, routing.preview.route, pointer.at)
