"""The route that the user is asking for. It is searched again, off the window's thread, whenever anything changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from yardedit.gui.state.document import Document
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.state.route_searches import Answer, Request, RouteSearches
from yardedit.gui.state.worker import Worker
from yardedit.model import TOLERANCE, Change, EditError, End, Track, Vehicle, Yard, YardError
from yardedit.model.edits import place_vehicle, successor
from yardedit.model.options import DEFAULTS

USUAL_OPTIONS = DEFAULTS | {"clearance": True}
"""Unlike the library, the window respects clearance marks unless it is told not to."""
_CHANNELS = ("route", "alternatives", "reach", "vectors", "hover")
_REMEMBERED = {"clearance", "speed", "reversal_time"}
_START_KEYS, _FINISH_KEYS = ("exit",), ("entry", "stop", "arrive")


class Spot(NamedTuple):
    track: str
    position: float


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
        self.length = preferences.number("route/length", 120.0)
        self.head: End = "end"
        self.options: Request = {
            "clearance": preferences.flag("route/clearance", USUAL_OPTIONS["clearance"]),
            "speed": preferences.number("route/speed", USUAL_OPTIONS["speed"]),
            "reversal_time": preferences.number("route/reversal_time", USUAL_OPTIONS["reversal_time"]),
        }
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
    def habits(self) -> Request:
        """The options that hold for any move, whatever its start and finish."""
        passing = {*_START_KEYS, *_FINISH_KEYS, *self._implied, "locked", "occupied"}
        return {key: value for key, value in self.options.items() if key not in passing}

    # Asking

    def choose_start(self, start: str | Spot | None) -> None:
        self._begin(start)
        if self._planning.changing is not None:
            self._planning.go_to(self._planning.changing + 1)
        self.search()

    def choose_finish(self, finish: Spot | None, **options: Any) -> None:
        kept = {key: self.options[key] for key in _START_KEYS if key in self.options.keys() - self._implied}
        self.finish, self.options, self._implied = finish, self.habits | kept, set(options)
        self.set_options(**options)

    def set_options(self, **options: Any) -> None:
        """None gives an option its default."""
        self.options = {key: value for key, value in (self.options | options).items() if value is not None}
        for key in _REMEMBERED & options.keys() & self.options.keys():
            self._preferences.set(f"route/{key}", self.options[key])
        self.search()

    def set_mover(self, length: float, head: End) -> None:
        self.length, self.head = length, head
        self._preferences.set("route/length", length)
        self.search()

    def ask_for(self, request: Request) -> None:
        """Take over the whole request of a plan's move."""
        options = dict(request)
        self.start, self.finish = options.pop("vehicle"), Spot(options.pop("finish"), 0.0)
        self._usual = self._usual or self.habits
        # A move along the vehicle's own track is asked for by keys that make no sense for another finish.
        self.options, self._implied = options, {"exit", "max_reversals"} if options.get("max_reversals") == 0 else set()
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
        self._begin(None)
        self.options = {key: value for key, value in self.options.items() if key in _REMEMBERED}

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
        if self.finish and self.finish.track in touched:
            moved = successor(before, change, *self.finish)
            self.finish = moved and Spot(moved.track, moved.position)
            if moved:
                self.options |= {key: moved.end(self.options[key]) for key in {"entry"} & self.options.keys()}

    # Searching

    def _request(self) -> Request:
        """Without the finish and what belongs to it."""
        assert self.mover is not None
        options = {key: value for key, value in self.options.items() if key not in {*_FINISH_KEYS, *self._implied}}
        if isinstance(self.start, str):
            return options | {"vehicle": self.start}
        mover = self.mover
        return options | {"start": mover.track, "position": mover.position, "length": mover.length, "head": mover.head}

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
                submit("reach", partial(self._searches.reach, yard, request), self._reached, self._failed)
            if self.finish:
                # The old route stays until the new one comes, so that the picture does not flicker.
                self.answers = [shown] if shown else []
                request = self.options | request | {"finish": self.finish.track}
                submit("route", partial(self._searches.route, yard, request), self._found, self._failed)
            if self.wants_vectors:
                submit("vectors", partial(self._searches.vectors, yard, request), self._marked, self._failed)
        self.changed.emit()

    def hover(self, target: Request | None) -> None:
        """Preview the route to a finish, with its options, before the click."""
        if target == self._hovering:
            return
        self._hovering, self.preview = target, None
        self.worker.cancel("hover")
        if target and self.mover:
            work = partial(self._searches.route, self._planning.yard, self._request() | target)
            self.worker.submit("hover", work, self._previewed, lambda _: None)
        self.hovered.emit()

    def _previewed(self, answer: Answer) -> None:
        self.preview = answer
        self.hovered.emit()

    def _found(self, answer: Answer) -> None:
        self.answers = [answer]
        if answer.route.found and answer.request:
            work = partial(self._searches.alternatives, answer.yard, answer.request)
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
