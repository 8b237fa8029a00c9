"""Couples and uncouples by cars, and keeps track of which vehicle each is in as ids come and go."""

from itertools import pairwise

from yardedit.model import Couple, Uncouple, Vehicle
from yardedit.model.options import Lead
from yardedit.shunting.neighbours import contacts, same_way
from yardedit.shunting.planner.job import Job
from yardedit.shunting.shunter import Shunter


class Couplings:
    def __init__(self, shunter: Shunter, job: Job) -> None:
        self._shunter, self._job = shunter, job
        self.consists = {key: list(cars) for key, cars in self._job.consists.items()}
        self._owners = {car: key for key, cars in self.consists.items() for car in cars}

    def vehicle(self, car: int) -> Vehicle:
        return self._shunter.yard.vehicles[self._owners[car]]

    def end_with(self, car: int) -> Lead:
        return "head" if self.consists[self._owners[car]][0] == car else "tail"

    def make_up(self, train: list[int]) -> Vehicle:
        """Couples these cars, which touch, and uncouples them from all others."""
        own = set(train)
        for car in (train[0], train[-1]):
            while joint := next((j for j in pairwise(self.consists[self._owners[car]]) if len(own & {*j}) == 1), None):
                self._uncouple(joint[0])
        at = train.index(self._job.engine)
        for joint in (*pairwise(train[at:]), *pairwise(train[at::-1])):
            self.couple(*joint)
        return self.vehicle(self._job.engine)

    def couple(self, car: int, other: int) -> None:
        if self._owners[other] == self._owners[self._job.engine]:
            car, other = other, car
        if (key := self._owners[car]) == self._owners[other]:
            return
        touches = contacts(self._shunter.yard, self.vehicle(car))
        at_head = any(each.own == "head" and each.other.id == self._owners[other] for each in touches)
        first, second = self.consists.pop(key), self.consists.pop(self._owners[other])
        outcome = self._shunter.do(Couple(key, self._owners[other]))
        added = second if second[0] == other else second[::-1]
        self._note(outcome.after[0], added[::-1] + first if at_head else first + added)

    def _uncouple(self, car: int) -> None:
        """Behind this car, seen from the head."""
        cars = self.consists.pop(key := self._owners[car])
        count = cars.index(car) + 1
        outcome = self._shunter.do(Uncouple(key, sum(self._job.cars[each].units for each in cars[:count])))
        for piece, own in zip(outcome.after, (cars[:count], cars[count:]), strict=True):
            self._note(piece, own if same_way(piece, outcome.before[0]) else own[::-1])

    def _note(self, vehicle: Vehicle, cars: list[int]) -> None:
        self.consists[vehicle.id] = cars
        self._owners |= dict.fromkeys(cars, vehicle.id)
