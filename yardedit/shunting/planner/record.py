"""The best plan so far. Nothing becomes that without being driven."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import Any

from yardedit.model import Move
from yardedit.shunting.errors import ShuntingError
from yardedit.shunting.planner.budget import Budget
from yardedit.shunting.planner.driving import Driver
from yardedit.shunting.planner.puzzle import Passage, Puzzle, Shift
from yardedit.shunting.planner.solution import Objective, Solution
from yardedit.shunting.planner.tariff import tariff_for
from yardedit.shunting.shunter import Shunter

Listener = Callable[[Solution], object] | None


def rank(plan: Solution, objective: Objective) -> tuple[float, ...]:
    """The lower the better."""
    seconds, distance = round(plan.seconds, 6), round(plan.distance, 6)
    ranks = {"time": (seconds, plan.moves), "distance": (distance, plan.moves), "moves": (plan.moves, seconds)}
    return ranks[objective] if plan.found else (inf,)


class Record:
    def __init__(
        self, shunter: Shunter, objective: Objective, options: dict[str, Any], budget: Budget, on_plan: Listener
    ) -> None:
        """The shunter has done the steps that are kept. `options` go into every move."""
        self._shunter, self._objective, self._budget, self._on_plan = shunter, objective, budget, on_plan
        self._options = options
        self._tucked: dict[tuple[Puzzle, Objective], set[Passage]] = defaultdict(set)
        self.best = self.shortest = Solution(False, len(shunter.done))
        """By the objective, and by moves."""
        self.bound = 0
        self._floor, self._proof = 0, ""

    def drive(self, puzzle: Puzzle, shifts: Sequence[Shift]) -> Solution | None:
        """Gives the plan with the fewest moves that these shifts make, if they can be done."""
        with self._budget.driving():
            # For few moves, wagons go deep at once. For time or distance, they may also be kept near the mouth.
            if (plan := self._drive(puzzle, shifts, "moves")) and self._objective != "moves":
                self._drive(puzzle, shifts, self._objective)
        return plan

    def _drive(self, puzzle: Puzzle, shifts: Sequence[Shift], style: Objective) -> Solution | None:
        """A shift that fails is tried again from wholly inside its berth, and then struck from the puzzle."""
        tucked = self._tucked[puzzle, style]
        while True:
            with self._shunter.trial():
                driver = Driver(self._shunter, puzzle, tariff_for(puzzle.job.yard, style), self._options)
                with suppress(ShuntingError):
                    driver.drive(shifts, tucked)
                    plan = self._plan()
                    break
            if (passage := driver.passage(driver.done)) is None:
                return None
            if passage in tucked:
                if style == "moves":
                    puzzle.refuse(passage, driver.length_of_train(driver.done))
                return None
            tucked.add(passage)
        self._offer(plan)
        return plan

    def _plan(self) -> Solution:
        done = self._shunter.done[self.best.kept :]
        return Solution(
            True,
            self.best.kept,
            tuple(outcome.step for outcome in done),
            sum(isinstance(outcome.step, Move) for outcome in done),
            sum((outcome.distance for outcome in done), 0.0),
            sum(outcome.reversals for outcome in done),
            sum((outcome.seconds for outcome in done), 0.0),
            words=tuple(outcome.text for outcome in done),
        )

    def _offer(self, plan: Solution) -> None:
        self.shortest = min(self.shortest, plan, key=lambda each: rank(each, "moves"))
        if rank(plan, self._objective) < rank(self.best, self._objective):
            self.best = self._judged(plan)
            if self._on_plan is not None:
                self._on_plan(self.best)

    def prove(self, floor: int, among: str) -> None:
        """No plan of some kind has fewer moves than `floor`."""
        self._floor, self._proof = floor, among
        self.best = self._judged(self.best)

    def _judged(self, plan: Solution) -> Solution:
        bound = min(self.bound, plan.moves) if plan.found else self.bound
        if plan.found and plan.moves <= self.bound:
            return replace(
                plan,
                bound=bound,
                proof="Of all plans that set wagons down clear of the switches, none has fewer moves.",
            )
        return replace(plan, bound=bound, proof=self._proof if plan.found and plan.moves == self._floor else "")

    @property
    def has_prelude(self) -> bool:
        """Whether every plan begins with steps that no search has chosen."""
        return len(self._shunter.done) > self.best.kept

    @property
    def has_fewest(self) -> bool:
        return self.shortest.found and self.shortest.moves <= max(self.bound, self._floor)
