"""The route that the user is asking for. It is searched again, off the window's thread, whenever anything changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from yardedit.gui.state.document import Document
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.state.route_finish import Request, Spot, course_of, place_at
from yardedit.gui.state.route_searches import Answer, RouteSearches
from yardedit.gui.state.worker import Worker
from yardedit.model import TOLERANCE, Body, Change, EditError, End, Move, Track, Vehicle, Yard, YardError, opposite
from yardedit.model.body import Path
from yardedit.model.edits import place_vehicle, successor
from yardedit.model.options import DEFAULTS, Lead
from yardedit.shunting import request_from_move

USUAL_OPTIONS = DEFAULTS | {"clearance": True}
"""Unlike the library, the window respects clearance marks unless it is told not to."""
_CHANNELS = ("route", "alternatives", "reach", "vectors", "hover")
HERE = "here"
"""As `stop`: on the spot that was clicked."""
_START_KEYS = ("exit", "lead")
_FINISH_KEYS = ("finish", "finish_span", "entry", "stop", "arrive", "overhang")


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
        self.start: str | Spot | None = None
        """A vehicle's id, or where the middle of a mover of `length` is."""
        self.finish: Spot | None = None
        """Where the user pointed. The track or road that this means is `finish` among the options."""
        self.length = preferences.number("route/length", 120.0)
        self.head: End = "end"
        self.options: Request = {"clearance": preferences.flag("route/clearance", USUAL_OPTIONS["clearance"])}
        self._implied: set[str] = set()
        """Options that came with the finish, and go with it."""
        self._usual: Request | None = None
        """The user's own options, put aside while those of a plan's step are shown."""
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
    def habits(self) -> Request:
        """The options that hold for any move, whatever its start and finish."""
        passing = {*_START_KEYS, *_FINISH_KEYS, *self._implied, "locked", "occupied", "former_tracks"}
        return {key: value for key, value in self.options.items() if key not in passing}

    # Asking

    def choose_start(self, start: str | Spot | None) -> None:
        self._begin(start)
        if self._planning.changing is not None:
            self._planning.go_to(self._planning.changing + 1)
        self.search()

    def choose_finish(self, spot: Spot | None, /, **options: Any) -> None:
        """Without a `finish` among the options, it is the spot on its road, or else the spot's track."""
        options = self._aimed(spot, options) if spot else options
        self.finish, self.options, self._implied = spot, self._lasting(), set(options)
        self.set_options(**options)

    def _aimed(self, spot: Spot, options: Request) -> Request:
        if "finish" in options:
            return options
        place = place_at(self._document.yard, spot.track)
        return {"finish": place} | ({} if place == spot.track else {"stop": HERE}) | options

    def _lasting(self) -> Request:
        """The options that outlast the finish. A step's former tracks do not, and its exit goes by them."""
        keys = ("lead",) if self.options.get("former_tracks") else _START_KEYS
        return self.habits | {key: self.options[key] for key in keys if key in self.options.keys() - self._implied}

    def stop_on(self, spot: Spot) -> None:
        """Another spot of the same finish."""
        if (self.finish, self.options.get("stop")) != (spot, HERE):
            self.finish = spot
            self.set_options(stop=HERE)

    def set_options(self, **options: Any) -> None:
        """None gives an option its default."""
        self.options = {key: value for key, value in (self.options | options).items() if value is not None}
        if options.get("clearance") is not None:
            self._preferences.set("route/clearance", options["clearance"])
        self.search()

    def set_lead(self, lead: Lead | None) -> None:
        mover = self.mover
        self._implied -= set(_START_KEYS)
        if lead and mover and not mover.trail and not self.options.get("former_tracks"):
            self.set_options(exit=mover.head if lead == "head" else opposite(mover.head), lead=None)
        else:
            self.set_options(exit=None, lead=lead)

    def set_mover(self, length: float, head: End) -> None:
        self.length, self.head = length, head
        self._preferences.set("route/length", length)
        self.search()

    def ask_for(self, request: Request) -> None:
        """Take over the whole request of a plan's move."""
        options = dict(request)
        self.start, self.finish = options.pop("vehicle"), self._middle_of(options)
        self._usual = self._usual or self.habits
        # A move along the vehicle's own track is asked for by keys that make no sense for another finish.
        self.options = options
        self._implied = {*_START_KEYS, "max_reversals"} if options.get("max_reversals") == 0 else set()
        self.search()

    def _middle_of(self, request: Request) -> Spot:
        course = Path(course_of(self._document.yard, request))
        if not course.stretches:
            return Spot(request["finish"], 0.0)
        half = course.between(0.0, course.length / 2)[-1]
        return Spot(half.track, half.stop)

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
        self._begin(None)
        self.options = {key: value for key, value in self.options.items() if key == "clearance"}

    def _begin(self, start: str | Spot | None) -> None:
        self.start, self.finish, self.options = start, None, self._usual or self.habits
        self._implied, self._usual = set(), None

    def follow(self, change: Change, before: Yard) -> None:
        """Keep the start and the finish on their spots when their tracks are split, merged or deleted."""
        touched = self._document.yard.tracks_touched(change)
        if isinstance(self.start, Spot) and self.start.track in touched:
            moved = successor(before, change, *self.start)
            self.start = moved and Spot(moved.track, moved.position)
            if moved:
                self.head = moved.end(self.head)
                self.options |= {key: moved.end(self.options[key]) for key in {"exit"} & self.options.keys()}
        if self.finish and not self._follow_step(before) and touched:
            self._follow_finish(self.finish, change, before)

    def _follow_step(self, before: Yard) -> bool:
        """An edit rewrites a step to keep it the same move. The route follows, if its finish is still the step's."""
        index, steps = self._planning.changing, self._document.yard.plan.steps
        if index is None or not index < len(steps) == len(before.plan.steps):
            return False
        was, now = before.plan.steps[index], steps[index]
        if not (isinstance(was, Move) and isinstance(now, Move)):
            return False
        old, new = request_from_move(was), request_from_move(now)
        if any(old.get(key) != self.options.get(key) for key in ("finish", "finish_span")):
            return False
        altered = {key: new.get(key) for key in (old.keys() | new.keys()) - {"vehicle"} if old.get(key) != new.get(key)}
        self.options = {key: value for key, value in (self.options | altered).items() if value is not None}
        if self.options.get("stop") == HERE:
            return False
        self.finish = self._middle_of(self.options)
        return True

    def _follow_finish(self, spot: Spot, change: Change, before: Yard) -> None:
        yard, place = self._document.yard, self.options["finish"]
        moved = successor(before, change, *spot)
        if moved is None:
            self.finish, self.options, self._implied = None, self._lasting(), set()
            return
        self.finish = Spot(moved.track, moved.position)
        if place in before.tracks and not self.options.get("finish_span"):
            self.options |= {key: moved.end(self.options[key]) for key in {"entry"} & self.options.keys()}
            self.options["finish"] = moved.track
            return
        old, new = course_of(before, self.options), course_of(yard, self.options)
        ends = [run and where.locate(run[0].track, run[0].start)[0] for where, run in ((before, old), (yard, new))]
        if ends[0] != ends[1] or Path(new).distance_to(*self.finish) is None:
            # The road has gone or begins elsewhere, so its ends and metres no longer mean what they did.
            aimed = self._aimed(self.finish, {})
            self.options, self._implied = self._lasting() | aimed, set(aimed)

    # Searching

    def _request(self) -> Request:
        """Without the finish and what belongs to it."""
        assert self.mover is not None
        options = self._lasting()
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
            self.start = self.finish = None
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
        target = self._request_to(spot, self._aimed(spot, options)) if spot and self.mover else None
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
