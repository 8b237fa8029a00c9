"""What is to be done: who does the work, and where each unit has to go."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from yardedit.model import TOLERANCE, RequestError, Unit, Vehicle, Yard
from yardedit.model.naming import called
from yardedit.model.text import natural_key
from yardedit.routing.search.query import Poll
from yardedit.routing.values import vehicles_called
from yardedit.shunting.errors import ShuntingError
from yardedit.shunting.places import place_of, points_to_begin

Consists = Mapping[str, Sequence[int]]
"""For each vehicle, the indices of its cars from its head."""


class Car(NamedTuple):
    """What is never split: a wagon, or locomotives that work as one."""

    label: str
    units: int
    length: float
    goal: str = ""
    order: float | None = None
    powered: bool = False


@dataclass(frozen=True)
class Job:
    yard: Yard
    """As it stands when the work begins."""
    cars: Sequence[Car]
    consists: Consists
    engine: int
    """The index of the car that does the work."""
    clearance: bool = False
    barred: frozenset[str] = frozenset()
    """The tracks on which no wagon may be left."""
    cancelled: Poll = None

    @cached_property
    def goals(self) -> dict[str, list[int]]:
        """The cars that are bound for each track or road."""
        goals = defaultdict(list)
        for index, car in enumerate(self.cars):
            if car.goal:
                goals[car.goal].append(index)
        return {goal: goals[goal] for goal in sorted(goals, key=natural_key)}

    def vehicle_with(self, car: int) -> Vehicle:
        return self.yard.vehicles[next(key for key, cars in self.consists.items() if car in cars)]

    def label(self, place: str) -> str:
        return called(self.yard, place)

    def is_done(self, yard: Yard, consists: Consists) -> bool:
        return all(self.is_made_up(goal, yard, consists) for goal in self.goals)

    def is_made_up(self, goal: str, yard: Yard, consists: Consists) -> bool:
        """Whether the goal holds just its own cars, coupled, wholly on it and in order."""
        tracks = {part.track for part in yard.course(goal)}
        there = {each.id: each for track in tracks for part, each in yard.occupants(track) if part.length > TOLERANCE}
        if len(there) != 1:
            return False
        (train,) = there.values()
        head_first = points_to_begin(yard, train.body, place_of(yard, train.track))
        if goal in yard.tracks:
            head_first = train.head == "begin"
        return (
            sorted(consists[train.id]) == self.goals[goal]
            and tracks.issuperset(part.track for part in train.body)
            and in_order([self.cars[car].order for car in consists[train.id][:: 1 if head_first else -1]])
        )


def in_order(orders: Sequence[float | None]) -> bool:
    return all(one <= other for one, other in pairwise(order for order in orders if order is not None))


def read_job(yard: Yard, locomotive: str | None, *, clearance: bool, barred: frozenset[str]) -> Job:
    """Raises `ShuntingError` where nobody, or more than one, could do the work."""
    cars: list[Car] = []
    consists: dict[str, range] = {}
    for key in sorted(yard.vehicles, key=natural_key):
        first = len(cars)
        cars += _cars_of(yard.vehicles[key].units)
        consists[key] = range(first, len(cars))
    if not any(car.goal for car in cars):
        raise ShuntingError("no unit has a goal; give goals in a wagon list, or in the Wagons table")
    return Job(yard, cars, consists, _engine(yard, cars, consists, locomotive), clearance, barred)


def _cars_of(units: Sequence[Unit]) -> list[Car]:
    cars: list[Car] = []
    for unit in units:
        car = Car(unit.number, 1, unit.length, unit.goal, unit.order if unit.goal else None, unit.kind == "locomotive")
        if car.powered and cars and cars[-1][3:] == car[3:]:
            cars[-1] = cars[-1]._replace(units=cars[-1].units + 1, length=cars[-1].length + unit.length)
        else:
            cars.append(car)
    return cars


def _engine(yard: Yard, cars: Sequence[Car], consists: Consists, chosen: str | None) -> int:
    engines = {car: key for key, own in consists.items() for car in own if cars[car].powered}
    if chosen is not None:
        parts = [key for key, each in yard.vehicles.items() if any(chosen in (p.id, p.name) for p in each.parts)]
        if not (bearers := vehicles_called(chosen, yard.vehicles) or parts):
            raise RequestError(f"locomotive: there is no vehicle or unit {chosen}")
        engines = {car: key for car, key in engines.items() if key in bearers}
        engines = {car: key for car, key in engines.items() if cars[car].label == chosen} or engines
        if not engines:
            raise RequestError(f"locomotive: {chosen} is no locomotive")
    if not engines:
        raise ShuntingError("there is no locomotive to do the work")
    if len(engines) > 1:
        names = listed([cars[car].label for car in engines])
        raise ShuntingError(f"there are {len(engines)} locomotives, {names}, and none is chosen", (), engines.values())
    return next(iter(engines))


def listed(names: Sequence[str], most: int = 8) -> str:
    """
    >>> listed(["a"]), listed(["a", "b", "c"]), listed(["a", "b", "c", "d"], most=2)
    ('a', 'a, b and c', 'a, b and 2 more')
    """
    *first, last = names if len(names) <= most else [*names[:most], f"{len(names) - most} more"]
    return f"{', '.join(first)} and {last}" if first else last
