"""What the user has chosen for a route: its start, finish and options. They keep their meaning through edits."""

from yardedit.gui.state.document import Document
from yardedit.gui.state.route_finish import Request, Spot, course_of
from yardedit.model import Change, End, Move, Vehicle, Yard, opposite
from yardedit.model.body import Path
from yardedit.model.edits import successor
from yardedit.model.options import DEFAULTS, Lead
from yardedit.shunting import request_from_move
from yardedit.shunting.places import place_of

USUAL_OPTIONS = DEFAULTS | {"clearance": True}
"""Unlike the library, the window respects clearance marks unless it is told not to."""
HERE = "here"
"""As `stop`: on the spot that was clicked."""
_START_KEYS = ("exit", "lead")
_FINISH_KEYS = ("finish", "finish_span", "entry", "stop", "arrive", "overhang")


class RouteChoice:
    def __init__(self, document: Document, length: float, *, clearance: bool) -> None:
        self._document = document
        self.start: str | Spot | None = None
        """A vehicle's id, or where the middle of a mover of `length` is."""
        self.finish: Spot | None = None
        """Where the user pointed. The track or road that this means is `finish` among the options."""
        self.length = length
        self.head: End = "end"
        self.options: Request = {"clearance": clearance}
        self._implied: set[str] = set()
        """Options that came with the finish, and go with it."""
        self._usual: Request | None = None
        """The user's own options, put aside while those of a plan's step are shown."""

    @property
    def habits(self) -> Request:
        """The options that hold for any move, whatever its start and finish."""
        passing = {*_START_KEYS, *_FINISH_KEYS, *self._implied, "locked", "occupied", "former_tracks"}
        return {key: value for key, value in self.options.items() if key not in passing}

    def aimed(self, spot: Spot, options: Request) -> Request:
        if "finish" in options:
            return options
        place = place_of(self._document.yard, spot.track).id
        return {"finish": place} | ({} if place == spot.track else {"stop": HERE}) | options

    def lasting(self) -> Request:
        """The options that outlast the finish. A step's former tracks do not, and its exit goes by them."""
        keys = ("lead",) if self.options.get("former_tracks") else _START_KEYS
        return self.habits | {key: self.options[key] for key in keys if key in self.options.keys() - self._implied}

    # Choosing

    def begin(self, start: str | Spot | None) -> None:
        self.start, self.finish, self.options = start, None, self._usual or self.habits
        self._implied, self._usual = set(), None

    def reset(self) -> None:
        self.begin(None)
        self.options = {key: value for key, value in self.options.items() if key == "clearance"}

    def aim_at(self, spot: Spot | None, options: Request) -> None:
        options = self.aimed(spot, options) if spot else options
        self.finish, self.options, self._implied = spot, self.lasting(), set(options)
        self.set_options(options)

    def set_options(self, options: Request) -> None:
        self.options = {key: value for key, value in (self.options | options).items() if value is not None}

    def set_lead(self, lead: Lead | None, mover: Vehicle | None) -> None:
        self._implied -= set(_START_KEYS)
        if lead and mover and not mover.trail and not self.options.get("former_tracks"):
            self.set_options({"exit": mover.head if lead == "head" else opposite(mover.head), "lead": None})
        else:
            self.set_options({"exit": None, "lead": lead})

    def take_over(self, request: Request) -> None:
        options = dict(request)
        self.start, self.finish = options.pop("vehicle"), self._middle_of(options)
        self._usual = self._usual or self.habits
        # A move along the vehicle's own track is asked for by keys that make no sense for another finish.
        self.options = options
        self._implied = {*_START_KEYS, "max_reversals"} if options.get("max_reversals") == 0 else set()

    def _middle_of(self, request: Request) -> Spot:
        course = Path(course_of(self._document.yard, request))
        if not course.stretches:
            return Spot(request["finish"], 0.0)
        half = course.between(0.0, course.length / 2)[-1]
        return Spot(half.track, half.stop)

    # Following edits

    def follow(self, change: Change, before: Yard, changing: int | None) -> None:
        """Keep the start and the finish on their spots when their tracks are split, merged or deleted.

        `changing` is the index of the plan's step that was taken over, if any.
        """
        touched = self._document.yard.tracks_touched(change)
        if isinstance(self.start, Spot) and self.start.track in touched:
            moved = successor(before, change, *self.start)
            self.start = moved and Spot(moved.track, moved.position)
            if moved:
                self.head = moved.end(self.head)
                self.options |= {key: moved.end(self.options[key]) for key in {"exit"} & self.options.keys()}
        if self.finish and not self._follow_step(changing, before) and touched:
            self._follow_finish(self.finish, change, before)

    def _follow_step(self, index: int | None, before: Yard) -> bool:
        """An edit rewrites a step to keep it the same move. The route follows, if its finish is still the step's."""
        steps = self._document.yard.plan.steps
        if index is None or not index < len(steps) == len(before.plan.steps):
            return False
        was, now = before.plan.steps[index], steps[index]
        if not (isinstance(was, Move) and isinstance(now, Move)):
            return False
        old, new = request_from_move(was), request_from_move(now)
        if any(old.get(key) != self.options.get(key) for key in ("finish", "finish_span")):
            return False
        altered = {key: new.get(key) for key in (old.keys() | new.keys()) - {"vehicle"} if old.get(key) != new.get(key)}
        self.set_options(altered)
        if self.options.get("stop") == HERE:
            return False
        self.finish = self._middle_of(self.options)
        return True

    def _follow_finish(self, spot: Spot, change: Change, before: Yard) -> None:
        yard, place = self._document.yard, self.options["finish"]
        moved = successor(before, change, *spot)
        if moved is None:
            self.finish, self.options, self._implied = None, self.lasting(), set()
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
            aimed = self.aimed(self.finish, {})
            self.options, self._implied = self.lasting() | aimed, set(aimed)
