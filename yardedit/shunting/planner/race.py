"""Lets styles of search compete in narrow beams, and gives the rest of the budget to the best."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from random import Random

from yardedit.shunting.planner.beam import Beam, Style
from yardedit.shunting.planner.budget import Budget
from yardedit.shunting.planner.outlook import Weights
from yardedit.shunting.planner.puzzle import Puzzle, State
from yardedit.shunting.planner.record import Record

WEIGHTS = (
    Weights(haul=0.5, burial=0.5),
    Weights(inversion=0.3),
    Weights(haul=2.0, burial=2.0),
    Weights(cut=0.3),
)
_FIRST_WIDTH, _GROWTH, _WIDEST = 3, 3, 6000
"""The widest keeps the memory well under 1 GB."""


@dataclass
class _Entrant:
    beam: Beam
    cost: float = inf
    """Of its last pass."""


class Race:
    def __init__(self, record: Record, budget: Budget, random: Random, price: float = 1.0) -> None:
        """`price` is what a shift is expected to cost."""
        self._record, self._budget, self._random, self._price = record, budget, random, price
        self._field: list[_Entrant] = []
        self._to_beat, self.width = inf, _FIRST_WIDTH

    @property
    def is_over(self) -> bool:
        """Every style has tried all that it can."""
        return not self._field

    def enter(self, puzzle: Puzzle, weights: Sequence[Weights] = WEIGHTS) -> None:
        open_sides = [berth.open for berth in puzzle.berths if berth.goal or berth.row]
        holding = [berth.open for berth in puzzle.berths if len(berth.row) > 1 or berth.goal in _trains(puzzle)]
        sides = sorted((0, 1), key=lambda side: -sum(each[side] for each in holding or open_sides))
        one_sided = [(side, False) for side in sides if all(each[side] for each in holding)]
        styles = (
            one_sided
            if one_sided and not any(all(berth.open) for berth in puzzle.berths)
            else [*one_sided, (sides[0], True)]
        )
        self._field += (
            _Entrant(Beam(puzzle, Style(*style, each), self._random)) for each in weights for style in styles
        )

    def round(self) -> None:
        """One pass for each entrant. Then the worse half drops out, and the beams grow."""
        budget, ends = self._budget, list[tuple[Puzzle, State]]()
        began, racing = budget.used, len(self._field)
        try:
            for entrant in self._field:
                # While they compete, each has to come to an end to be judged by.
                slack = 1.0 if racing == 1 else 1.3
                end = entrant.beam.run(self.width, self._price, slack * self._to_beat, budget)
                entrant.cost = end.cost if end else inf
                if end is not None and not self._record.best.found:
                    self.offer(entrant.beam.puzzle, end)
                elif end is not None:
                    ends.append((entrant.beam.puzzle, end))
        finally:
            for puzzle, end in sorted(ends, key=lambda each: each[1].cost)[:3]:
                self.offer(puzzle, end)
        self._field = [entrant for entrant in self._field if not entrant.beam.exhausted or entrant.cost < self._to_beat]
        self._field.sort(key=lambda entrant: (entrant.cost, entrant.beam.nearest))
        if self._record.best.found:
            del self._field[max(1, (len(self._field) + 1) // 2) :]
        self._widen((budget.used - began) / racing)

    def _widen(self, share_of_a_pass: float) -> None:
        """The last pass is made as wide as the budget allows."""
        affordable = 0.85 * (1 - self._budget.used) / max(share_of_a_pass, 1e-9) / max(1, len(self._field))
        is_last = affordable < _GROWTH + _GROWTH**2 and len(self._field) == 1
        self.width = max(1, min(_WIDEST, int(self.width * (affordable if is_last else min(affordable, _GROWTH)))))

    def offer(self, puzzle: Puzzle, end: State) -> None:
        if end.cost < self._to_beat and (plan := self._record.drive(puzzle, end.shifts())):
            unforeseen = plan.moves - int(end.cost) if puzzle.tariff.counts_moves else 0
            self._to_beat = min(self._to_beat, end.cost + max(0, unforeseen))


def _trains(puzzle: Puzzle) -> list[str]:
    return [goal for goal, cars in puzzle.job.goals.items() if cars != [puzzle.job.engine]]
