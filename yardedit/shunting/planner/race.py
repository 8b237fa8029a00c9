"""Lets styles of search compete in narrow beams, and gives the rest of the budget to the best."""

from dataclasses import dataclass
from math import inf
from random import Random

from yardedit.shunting.planner.beam import Beam, Style
from yardedit.shunting.planner.budget import Budget
from yardedit.shunting.planner.outlook import Weights
from yardedit.shunting.planner.puzzle import Puzzle, State
from yardedit.shunting.planner.recipes import RECIPES, by_recipe
from yardedit.shunting.planner.record import Record

_WEIGHTS = (
    Weights(haul=1.0, burial=2.0),
    Weights(haul=2.0, burial=6.0),
    Weights(haul=0.5, burial=0.3),
    Weights(cut=0.5, haul=1.0),
    Weights(haul=0.2, burial=2.0),
)
"""Heavy ones suit short headshunts and full yards, and light ones a yard with room."""
_SLACK = 1.3
_FINALISTS, _SHARE_OF_A_HEAT = 3, 0.03
"""So many stay in the race until a round takes this much of the budget: narrow beams say little."""
_FIRST_WIDTH, _GROWTH, _WIDEST = 3, 3, 6000
"""The widest keeps the memory well under 1 GB."""


@dataclass
class _Entrant:
    beam: Beam
    cost: float = inf
    """Of its passes, the later ones counting more."""

    def note(self, cost: float) -> None:
        self.cost = cost if self.cost == inf else (self.cost + 2 * cost) / 3


class Race:
    def __init__(self, record: Record, budget: Budget, random: Random, price: float = 1.0) -> None:
        """`price` is what a shift is expected to cost."""
        self._record, self._budget, self._random, self._price = record, budget, random, price
        self._field: list[_Entrant] = []
        self._ends: list[tuple[Puzzle, State]] = []
        """Found, and not yet driven."""
        self._failed: set[Puzzle] = set()
        """Those that have lost a way in this round, so that the same search would end differently."""
        self._to_beat, self.width = inf, _FIRST_WIDTH

    @property
    def is_over(self) -> bool:
        """Every style has tried all that it can."""
        return not self._field

    def enter(self, puzzle: Puzzle) -> None:
        styles = [Style(*approach, weights) for weights in _WEIGHTS for approach in _approaches(puzzle)]
        self._field += (_Entrant(Beam(puzzle, style, self._random)) for style in styles)

    def try_recipes(self, puzzle: Puzzle) -> None:
        """Their plans are driven with the first that a beam finds, or in its place."""
        self._ends += ((puzzle, end) for name in RECIPES if (end := by_recipe(puzzle, name)))

    def round(self) -> None:
        """One pass for each entrant. Then the worse half drops out, and the beams grow."""
        budget = self._budget
        began, racing = budget.used, len(self._field)
        try:
            for entrant in self._field:
                # While they compete, each has to come to an end to be judged by.
                slack = 1.0 if racing == 1 else _SLACK
                end = entrant.beam.run(self.width, self._price, slack * self._to_beat, budget)
                entrant.note(end.cost if end else _SLACK * self._to_beat)
                if end is not None:
                    self._ends.append((entrant.beam.puzzle, end))
                if not self._record.best.found:
                    self._drive_best()
        finally:
            self._drive_best()
        self._field = [each for each in self._field if not each.beam.exhausted or each.beam.puzzle in self._failed]
        self._failed.clear()
        self._field.sort(key=lambda entrant: (entrant.cost, entrant.beam.nearest))
        if self._record.best.found:
            del self._field[max(_FINALISTS if budget.used - began < _SHARE_OF_A_HEAT else 1, len(self._field) // 2) :]
        elif self.width > _FIRST_WIDTH * _GROWTH:
            del self._field[max(2 * _FINALISTS, len(self._field) // 2) :]
        self._widen((budget.used - began) / racing)

    def _widen(self, share_of_a_pass: float) -> None:
        """The last pass is made as wide as the budget allows."""
        affordable = 0.85 * (1 - self._budget.used) / max(share_of_a_pass, 1e-9) / max(1, len(self._field))
        is_last = affordable < _GROWTH + _GROWTH**2 and len(self._field) == 1
        self.width = max(1, min(_WIDEST, int(self.width * (affordable if is_last else min(affordable, _GROWTH)))))

    def _drive_best(self) -> None:
        for puzzle, end in sorted(self._ends, key=lambda each: each[1].cost):
            if end.cost >= self._to_beat:
                break
            if (plan := self._record.drive(puzzle, end.shifts())) is None:
                self._failed.add(puzzle)
            else:
                unforeseen = plan.moves - int(end.cost) if puzzle.tariff.counts_moves else 0
                self._to_beat = min(self._to_beat, end.cost + max(0, unforeseen))
        self._ends.clear()


def _approaches(puzzle: Puzzle) -> list[tuple[int, bool]]:
    """The side to work from, and whether from the other too. One side is quicker to search, where it will do."""
    job = puzzle.job
    trains = [goal for goal, cars in job.goals.items() if cars != [job.engine]]
    busy = [each for each in puzzle.berths if each.goal in trains or any(car != job.engine for car, _ in each.row)]
    sides = sorted((0, 1), key=lambda side: -sum(berth.open[side] for berth in busy))
    one_sided = [(side, False) for side in sides if all(berth.open[side] for berth in busy)]
    has_other_side = any(berth.open[1 - sides[0]] and berth.goal in ("", *trains) for berth in puzzle.berths)
    return [*one_sided, (sides[0], True)] if has_other_side or not one_sided else one_sided
