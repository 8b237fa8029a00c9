"""Carries out steps, one after another, on a copy of the yard."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from yardedit.model import Cancelled, Change, Couple, Move, Plan, Step, Vehicle, Yard, YardError
from yardedit.routing import Route, Router
from yardedit.routing.search.query import Poll
from yardedit.shunting.closing_up import find_route
from yardedit.shunting.coupling import couple, uncouple
from yardedit.shunting.errors import ShuntingError, find_track, find_vehicle
from yardedit.shunting.requests import request_from_move
from yardedit.shunting.wording import describe_done


@dataclass(frozen=True, slots=True)
class Outcome:
    """What came of a step that works."""

    step: Step
    before: tuple[Vehicle, ...]
    after: tuple[Vehicle, ...]
    """The vehicles that it concerns; the first of `before` is the one that the step names."""
    route: Route | None
    """None for a coupling or an uncoupling, which take no time."""
    text: str

    @property
    def change(self) -> Change:
        return Change(self.before, self.after)

    @property
    def distance(self) -> float:
        return self.route.distance if self.route else 0.0

    @property
    def reversals(self) -> int:
        return self.route.reversals if self.route else 0

    @property
    def seconds(self) -> float:
        return self.route.seconds if self.route else 0.0


class Shunter:
    def __init__(self, yard: Yard, cancelled: Poll = None) -> None:
        self.yard = without_plan(yard)
        self.cancelled = cancelled
        self.done: list[Outcome] = []
        self._router: Router | None = None

    @property
    def router(self) -> Router:
        """One router serves all steps, so that what it learns about the layout is kept."""
        if self._router is None:
            self._router = Router(self.yard)
        return self._router

    def do(self, step: Step, *, explain: bool = True) -> Outcome:
        """Raises `ShuntingError` and changes nothing where it does not work. The full reason takes some searches."""
        if self.cancelled is not None and self.cancelled():
            raise Cancelled
        try:
            change, route = self._work_out(step, explain)
            self._apply(change)
        except ShuntingError:
            raise
        except YardError as error:
            raise ShuntingError(str(error), vehicles=[step.vehicle]) from None
        before = tuple(item for item in change.removed if isinstance(item, Vehicle))
        after = tuple(item for item in change.added if isinstance(item, Vehicle))
        self.done.append(Outcome(step, before, after, route, describe_done(self.yard, step, before, after, route)))
        return self.done[-1]

    @contextmanager
    def trial(self, without: Sequence[Vehicle] = ()) -> Iterator[None]:
        """Whatever is done within is taken back afterwards. Meanwhile the vehicles `without` are not there."""
        count, lifted = len(self.done), Change(removed=tuple(without))
        self._apply(lifted)
        try:
            yield
        finally:
            while len(self.done) > count:
                self._apply(self.done.pop().change.inverse())
            self._apply(lifted.inverse())

    def _work_out(self, step: Step, explain: bool) -> tuple[Change, Route | None]:
        if isinstance(step, Couple):
            return couple(self.yard, step.vehicle, step.other), None
        if not isinstance(step, Move):
            return uncouple(self.yard, step.vehicle, step.after), None
        vehicle = find_vehicle(self.yard, step.vehicle)
        find_track(self.yard, step.finish)
        request = request_from_move(step)
        route = find_route(self.yard, self.router, request, self.cancelled)
        if (place := route.destination) is not None:
            moved = replace(vehicle, track=place.track, position=place.position, head=place.head)
            return Change((vehicle,), (moved,)), route
        if not explain:
            raise ShuntingError("there is no route")
        # The vehicles that were placed in the router have no names there, and a reason needs them.
        route = find_route(self.yard, Router(self.yard), request, self.cancelled)
        raise ShuntingError(*route.diagnose(self.cancelled)[:3])

    def _apply(self, change: Change) -> None:
        self.yard.apply(change)
        if self._router is not None:
            for old in change.removed:
                if isinstance(old, Vehicle):
                    self._router.remove(old.id)
            for new in change.added:
                if isinstance(new, Vehicle):
                    self._router.place(new.id, new.track, new.position, new.length, new.head)


def without_plan(yard: Yard) -> Yard:
    copy = yard.snapshot()
    copy.apply(Change((yard.plan,), (Plan(),)))
    return copy
