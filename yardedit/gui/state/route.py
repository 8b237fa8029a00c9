"""The answer to the route in hand. It is searched again, off the window's thread, whenever anything changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from yardedit.gui.state.document import Document
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.state.route_choice import HERE, USUAL_OPTIONS, RouteChoice
from yardedit.gui.state.route_finish import Request, Spot, course_of
from yardedit.gui.state.route_searches import Answer, RouteSearches
from yardedit.gui.state.worker import Worker
from yardedit.layout.open_ends import lengthen_open_ends
from yardedit.model import TOLERANCE, Body, Change, EditError, End, Track, Vehicle, Yard, YardError
from yardedit.model.edits import place_vehicle
from yardedit.model.options import Lead

_CHANNELS = ("route", "alternatives", "reach", "vectors", "hover")


class Question(NamedTuple):
    """Something that a command needs pointed at before it can go on."""

    hint: str
    about: type[Vehicle] | type[Track]
    answered: Callable[[str], None]


class RouteState(QObject):
    changed = Signal()
    hovered = Signal()
    asked = Signal(str)

    def __init__(self, document: Document, planning: PlanState, preferences: Preferences) -> None:
        super().__init__(document)
        self._document, self._planning, self._preferences = document, planning, preferences
        self.worker, self._searches = Worker(self), RouteSearches()
        self._choice = RouteChoice(
            document,
            preferences.number("route/length", 120.0),
            clearance=preferences.flag("route/clearance", USUAL_OPTIONS["clearance"]),
        )
        self.question: Question | None = None
        self.wants_reach = self.wants_vectors = False
        self._forget()
        planning.changed.connect(self.search)

    def _forget(self) -> None:
        self.mover: Vehicle | None = None
        self.answers: list[Answer] = []
        self.index = 0
        self.error = ""
        self.reach: dict[str, float] | None = None
        self.vectors: dict[str, tuple[float, str]] = {}
        self.preview: Answer | None = None
        self._hovering: Request | None = None

    @property
    def start(self) -> str | Spot | None:
        return self._choice.start

    @property
    def finish(self) -> Spot | None:
        return self._choice.finish

    @property
    def length(self) -> float:
        return self._choice.length

    @property
    def head(self) -> End:
        return self._choice.head

    @property
    def options(self) -> Request:
        return self._choice.options

    @property
    def habits(self) -> Request:
        return self._choice.habits

    @property
    def answer(self) -> Answer | None:
        return self.answers[self.index] if self.answers else None

    @property
    def searching(self) -> bool:
        return self.worker.busy("route") or (self.finish is not None and not self._planning.ready)

    @property
    def tints_reach(self) -> bool:
        """Whether the user wants to see where the mover can go; remembered between runs."""
        return self._preferences.flag("route/reach", True)

    @tints_reach.setter
    def tints_reach(self, wanted: bool) -> None:
        self._preferences.set("route/reach", wanted)

    @property
    def may_overhang(self) -> bool:
        """Whether a finish that is too short is taken all the same; remembered between runs."""
        return self._preferences.flag("route/overhang", True)

    def allow_overhang(self, allowed: bool) -> None:
        self._preferences.set("route/overhang", allowed)
        self.search()

    @property
    def course(self) -> Body:
        """The finish, from its begin to its end."""
        return course_of(self._document.yard, self.options) if self.finish else ()

    @property
    def lead(self) -> Lead | None:
        """The end that must lead as the mover sets off."""
        if not (self.mover and (leave_by := self.options.get("exit"))):
            return self.options.get("lead")
        if self.options.get("former_tracks") and self.answer and self.answer.route.found:
            return self.answer.route.leads[0]
        return "head" if leave_by == self.mover.head else "tail"

    @property
    def short_ends(self) -> dict[str, int]:
        """The open ends that are why there is no route, with the metres that each lacks."""
        answer = self.answer
        return answer.route.short_ends if answer and answer.diagnosis and not self.searching else {}

    def lengthen_short_ends(self) -> None:
        self._document.edit("Lengthen Open Ends", partial(lengthen_open_ends, metres=self.short_ends))

    # Asking

    def choose_start(self, start: str | Spot | None) -> None:
        self._choice.begin(start)
        if self._planning.changing is not None:
            self._planning.go_to(self._planning.changing + 1)
        self.search()

    def choose_finish(self, spot: Spot | None, /, **options: Any) -> None:
        """Without a `finish` among the options, it is the spot on its road, or else the spot's track."""
        self._choice.aim_at(spot, options)
        self.search()

    def stop_on(self, spot: Spot) -> None:
        """Another spot of the same finish."""
        if (self.finish, self.options.get("stop")) != (spot, HERE):
            self._choice.finish = spot
            self.set_options(stop=HERE)

    def set_options(self, **options: Any) -> None:
        """None gives an option its default."""
        self._choice.set_options(options)
        if options.get("clearance") is not None:
            self._preferences.set("route/clearance", options["clearance"])
        self.search()

    def set_lead(self, lead: Lead | None) -> None:
        self._choice.set_lead(lead, self.mover)
        self.search()

    def set_mover(self, length: float, head: End) -> None:
        self._choice.length, self._choice.head = length, head
        self._preferences.set("route/length", length)
        self.search()

    def ask_for(self, request: Request) -> None:
        """Take over the whole request of a plan's move."""
        self._choice.take_over(request)
        self.search()

    def ask(self, question: Question) -> None:
        self.question = question
        self.asked.emit(question.hint)

    def step_through_routes(self, step: int) -> None:
        self.index = (self.index + step) % len(self.answers)
        self.changed.emit()

    def clear(self) -> None:
        self.choose_start(None)

    def step_back(self) -> None:
        """Give up the finish, or else the start."""
        if self.finish and self._planning.changing is None:
            self.choose_finish(None)
        else:
            self.clear()

    def reset(self) -> None:
        self._forget()
        self._choice.reset()

    def follow(self, change: Change, before: Yard) -> None:
        self._choice.follow(change, before, self._planning.changing)

    # Searching

    def _request(self) -> Request:
        """Without the finish and what belongs to it."""
        assert self.mover is not None
        options = self._choice.lasting()
        mover, options["overhang"] = self.mover, None if self.may_overhang else False
        if isinstance(self.start, str):
            return options | {"vehicle": self.start}
        if mover.trail:
            return options | {"body": mover.body}
        return options | {"start": mover.track, "position": mover.position, "length": mover.length, "head": mover.head}

    def _request_to(self, spot: Spot, options: Request) -> Request:
        request = self._request() | options
        if request.get("stop") == HERE:
            request["stop"] = spot
        return request if self.may_overhang else request | {"overhang": False}

    def _find_mover(self, yard: Yard) -> Vehicle | None:
        if isinstance(self.start, Spot):
            try:
                placed = place_vehicle(yard, *self.start, max(self.length, TOLERANCE), head=self.head).added[0]
            except EditError as error:
                self.error = str(error)
                return None
            assert isinstance(placed, Vehicle)
            return replace(placed, name="mover", length=self.length)
        if self.start not in yard.vehicles:
            self._choice.start = self._choice.finish = None
        return yard.vehicles.get(self.start or "")

    def search(self) -> None:
        self.worker.cancel(*_CHANNELS)
        shown, reach = self.answer, self.reach
        self._forget()
        yard = self._planning.yard
        if self._planning.ready:
            self.mover = self._find_mover(yard)
        if self.mover:
            request, submit = self._request(), self.worker.submit
            if self.wants_reach and not self.finish:
                self.reach = reach
                submit("reach", partial(self._searches.reach, yard, request, self.mover), self._reached, self._failed)
            if self.finish:
                # The old route stays until the new one comes, so that the picture does not flicker.
                self.answers = [shown] if shown else []
                request = self._request_to(self.finish, self.options)
                submit("route", partial(self._searches.route, yard, request), self._found, self._failed)
            if self.wants_vectors:
                request = {key: value for key, value in request.items() if not isinstance(value, Spot)}
                submit("vectors", partial(self._searches.vectors, yard, request), self._marked, self._failed)
        self.changed.emit()

    def hover(self, spot: Spot | None, /, **options: Any) -> None:
        """Preview the route to a finish, as `choose_finish` would find it, before the click."""
        target = self._request_to(spot, self._choice.aimed(spot, options)) if spot and self.mover else None
        if target == self._hovering:
            return
        # Along one road the old preview stays until the new one comes, so that it does not flicker.
        if not (target and self._hovering and target["finish"] == self._hovering["finish"]):
            self.preview = None
        self._hovering = target
        self.worker.cancel("hover")
        if target:
            work = partial(self._searches.route, self._planning.yard, target)
            self.worker.submit("hover", work, self._previewed, lambda _: None)
        self.hovered.emit()

    def _previewed(self, answer: Answer) -> None:
        self.preview = answer
        self.hovered.emit()

    def _found(self, answer: Answer) -> None:
        self.answers = [answer]
        if answer.route.found and answer.request:
            work = partial(self._searches.alternatives, answer)
            self.worker.submit("alternatives", work, self._found_more)
        self.changed.emit()

    def _found_more(self, others: list[Answer]) -> None:
        self.answers += others
        self.changed.emit()

    def _reached(self, reach: dict[str, float]) -> None:
        self.reach = reach
        self.changed.emit()

    def _marked(self, vectors: dict[str, tuple[float, str]]) -> None:
        self.vectors = vectors
        self.changed.emit()

    def _failed(self, error: YardError) -> None:
        self.answers, self.reach, self.error = [], None, str(error)
        self.changed.emit()
