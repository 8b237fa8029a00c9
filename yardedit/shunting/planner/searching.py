"""The order of the searches: for few moves on ever more tracks, then for a proof, then for the objective."""

from collections.abc import Sequence
from math import inf
from random import Random

from yardedit.routing.search.network import Network
from yardedit.shunting.planner import fewest
from yardedit.shunting.planner.berths import Berth
from yardedit.shunting.planner.budget import Budget
from yardedit.shunting.planner.job import Job, listed
from yardedit.shunting.planner.puzzle import Puzzle
from yardedit.shunting.planner.race import Race
from yardedit.shunting.planner.record import Record
from yardedit.shunting.planner.solution import Objective
from yardedit.shunting.planner.survey import adds_room, choices
from yardedit.shunting.planner.tariff import tariff_for

_PROOFS = ((80, 100_000), (700, 1_500_000))
"""Once the beams have grown so wide, everything is tried, up to so many states. The most take some 300 MB."""
_WIDTH_FOR_MAIN_LINES = 200
_FEW_ARRANGEMENTS, _NEAR_THE_BOUND = 10**8, 4
"""A proof is tried for a job that is small, or whose best plan is within so many moves of the bound."""


class Search:
    def __init__(self, job: Job, network: Network, record: Record, budget: Budget, random: Random) -> None:
        self._job, self._network, self._record, self._budget, self._random = job, network, record, budget, random
        self._tried_all = ""

    def _puzzle(self, berths: Sequence[Berth], objective: Objective) -> Puzzle:
        return Puzzle(self._job, self._network, berths, tariff_for(self._job.yard, objective))

    def for_moves(self, berths: Sequence[Berth], share: float) -> None:
        record, race = self._record, Race(self._record, self._budget, self._random)
        self._choices, self._last_resort = choices(self._job, self._network, berths, tariff_for(self._job.yard, "time"))
        puzzles = [self._puzzle(choice, "moves") for choice in self._choices]
        record.bound = fewest.lower_bound(puzzles[0])
        if all(map(puzzles[0].is_final, range(len(puzzles[0].berths)), puzzles[0].start.rows)):
            record.drive(puzzles[0], [])  # Couplings may be all that is missing.
        race.try_recipes(puzzles[0])
        race.enter(puzzles[0])
        waiting = puzzles[1:]
        widest, proofs = puzzles[-1], list(_PROOFS)
        while not record.has_fewest:
            if not race.is_over:
                race.round()
            if record.best.found:
                # A small job takes what its proof needs, so that the plan with the fewest moves is sure to compete.
                self._budget.share = 1.0 if proofs and _is_small(widest) else share
            if waiting and (not record.best.found or adds_room(*self._choices)):
                race.enter(waiting.pop())
                continue
            if waiting:
                waiting, self._choices = [], self._choices[:1]
            if proofs and (race.is_over or race.width > proofs[0][0]) and not record.has_fewest:
                if self._try_everything(widest, proofs.pop(0)[1]):
                    proofs.clear()
            elif not record.best.found and self._last_resort and (race.is_over or race.width > _WIDTH_FOR_MAIN_LINES):
                self._choices, self._last_resort, self._tried_all = [self._last_resort], [], ""
                race = Race(record, self._budget, self._random)
                widest, proofs = self._puzzle(self._choices[0], "moves"), list(_PROOFS)
                race.enter(widest)
            elif race.is_over or (self._tried_all and not self._last_resort):
                return

    def _try_everything(self, puzzle: Puzzle, most_states: int) -> bool:
        """Whether it got through."""
        record, is_small = self._record, _is_small(puzzle)
        to_beat = record.shortest.moves if record.shortest.found else inf
        if record.has_prelude or (not is_small and to_beat - record.bound > _NEAR_THE_BOUND):
            return False
        try:
            shifts = fewest.fewest_shifts(puzzle, to_beat, most_states if is_small else most_states // 5, self._budget)
        except fewest.TooLarge:
            return False
        places = listed([berth.label for berth in puzzle.berths if berth.holds], most=12)
        among = f"that set wagons down only on {places}, clear of the switches"
        if shifts is None and to_beat == inf:
            self._tried_all = among
            return True
        record.prove(len(shifts) if shifts else int(to_beat), f"Of all plans {among}, none has fewer moves.")
        if shifts:
            record.drive(puzzle, shifts)
        return True

    def for_objective(self, objective: Objective) -> None:
        best = self._record.best
        price = (best.seconds if objective == "time" else best.distance) / max(1, self._record.shortest.moves)
        race = Race(self._record, self._budget, self._random, price)
        for berths in self._choices:
            race.enter(self._puzzle(berths, objective))
        while not race.is_over and price:
            race.round()

    def why_none(self) -> str:
        if self._budget.was_cancelled:
            return "none was found before the search was stopped"
        if self._tried_all:
            return f"none was found, though all plans were tried {self._tried_all}"
        return (
            "none was found in the time; there may be one"
            if self._budget.used >= 1
            else "none was found; there may be one"
        )


def _is_small(puzzle: Puzzle) -> bool:
    return fewest.arrangements(puzzle) <= _FEW_ARRANGEMENTS
