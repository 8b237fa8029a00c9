"""Carries out steps, one after another, on a copy of the yard."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from yardedit.model import TOLERANCE, Cancelled, Change, Couple, Move, Plan, Step, Vehicle, Yard, YardError
from yardedit.model.options import Lead, is_given
from yardedit.model.phrases import phrase_of
from yardedit.routing import Route, Router
from yardedit.routing.search.query import Poll
from yardedit.shunting.closing_up import find_route
from yardedit.shunting.coupling import couple, uncouple
from yardedit.shunting.errors import ShuntingError, find_place, find_vehicle
from yardedit.shunting.neighbours import other_end, same_way
from yardedit.shunting.requests import request_from_move
from yardedit.shunting.switch_list import entries, is_unpowered, power
from yardedit.shunting.wording import describe_done


@dataclass(frozen=True, slots=True)
class Outcome:
    """What came of a step that works."""

    step: Step
    before: tuple[Vehicle, ...]
    after: tuple[Vehicle, ...]
    """The vehicles that it concerns; the first of `before` is the one that the step names."""
    route: Route | None
    """None for a coupling or an uncoupling."""
    text: str
    pause: float = 0.0
    """The seconds at rest: to couple, to uncouple, or to change direction before a move."""

    @property
    def change(self) -> Change:
        return Change(self.before, self.after)

    @property
    def unhauled(self) -> bool:
        """Whether wagons move with no locomotive."""
        return self.distance > TOLERANCE and is_unpowered(self.before[0])

    @property
    def distance(self) -> float:
        return self.route.distance if self.route else 0.0

    @property
    def reversals(self) -> int:
        return self.route.reversals if self.route else 0

    @property
    def seconds(self) -> float:
        return self.pause + (self.route.seconds if self.route else 0.0)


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
            raise ShuntingError(phrase_of(error), vehicles=[step.vehicle]) from None
        before, after = _vehicles(change.removed), _vehicles(change.added)
        text = describe_done(self.yard, step, before, after, route)
        self.done.append(Outcome(step, before, after, route, text, self._pause(step, before[0], route)))
        return self.done[-1]

    def _pause(self, step: Step, vehicle: Vehicle, route: Route | None) -> float:
        if route is None or not isinstance(step, Move):
            return self.yard.properties.coupling_time
        if route.distance > TOLERANCE and self._last_lead(vehicle) == other_end(route.leads[0]):
            return setting(self.yard, step, "reversal_time")
        return 0.0

    def _last_lead(self, vehicle: Vehicle) -> Lead | None:
        """Its end that led when it last moved. Through couplings it goes by its locomotive, if it has one."""
        alike = {vehicle.id: True}  # What it comes from, and whether that faces as it does.
        for done in reversed(self.done):
            for heir, facing in [(each, alike[each.id]) for each in done.after if each.id in alike]:
                if done.route is None:
                    del alike[heir.id]
                    most = max(power(entries(each)) for each in done.before)
                    origins = (each for each in done.before if power(entries(each)) == most)
                    alike |= {each.id: facing == same_way(each, heir) for each in origins}
                elif done.distance > TOLERANCE:
                    return done.route.leads[-1] if facing else other_end(done.route.leads[-1])
        return None

    @contextmanager
    def trial(self, without: Sequence[Vehicle] = ()) -> Iterator[None]:
        """Whatever is done within is taken back afterwards. Meanwhile the vehicles `without` are not there."""
        count, lifted = len(self.done), Change(removed=tuple(without))
        self._apply(lifted)
        try:
            yield
        finally:
            while len(self.done) > count:
                self.take_back()
            self._apply(lifted.inverse())

    def take_back(self) -> None:
        """The last step."""
        self._apply(self.done.pop().change.inverse())

    def _work_out(self, step: Step, explain: bool) -> tuple[Change, Route | None]:
        if isinstance(step, Couple):
            return couple(self.yard, step.vehicle, step.other), None
        if not isinstance(step, Move):
            return uncouple(self.yard, step.vehicle, step.after), None
        vehicle = find_vehicle(self.yard, step.vehicle)
        find_place(self.yard, step.finish)
        route = find_route(self.yard, self.router, request_from_move(step), self.cancelled)
        if route.found:
            return Change((vehicle,), (vehicle.laid_on(route.body),)), route
        raise ShuntingError(*route.diagnose(self.cancelled)[:3]) if explain else ShuntingError("there is no route")

    def _apply(self, change: Change) -> None:
        self.yard.apply(change)
        if self._router is not None:
            self._router.swap(_vehicles(change.removed), _vehicles(change.added))


def _vehicles(elements: Iterable[object]) -> tuple[Vehicle, ...]:
    return tuple(item for item in elements if isinstance(item, Vehicle))


def setting(yard: Yard, move: Move, key: Literal["speed", "reversal_time"]) -> float:
    """The move's own value, else the yard's, else the default."""
    own, general = getattr(move, key), getattr(yard.properties, key)
    return float(own if is_given(key, own) or general is None else general)


def without_plan(yard: Yard) -> Yard:
    copy = yard.snapshot()
    copy.apply(Change((yard.plan,), (Plan(),)))
    return copy
