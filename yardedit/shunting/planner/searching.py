"""The order of the searches: for few moves on ever more tracks, then for a proof, then for the objective."""

from collections.abc import Sequence
from contextlib import suppress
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

_SHARE_FOR_PROOF = 0.8
"""Of the time, where a small job has another objective than moves."""
_WIDTH_FOR_PROOF, _WIDTH_FOR_MAIN_LINES = 80, 200
"""These come once the beams have grown so wide."""
_FEW_ARRANGEMENTS, _NEAR_THE_BOUND, _MOST_STATES = 10**8, 4, 1_500_000
"""For trying everything: a job that is small, or whose best plan is within so many moves of the bound."""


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
        unproven: Puzzle | None = puzzles[-1]
        while not record.has_fewest:
            if not race.is_over:
                race.round()
            if record.best.found:
                self._budget.share = share
            if waiting and (not record.best.found or adds_room(*self._choices)):
                race.enter(waiting.pop())
                continue
            if waiting:
                waiting, self._choices = [], self._choices[:1]
            if unproven and (race.is_over or race.width > _WIDTH_FOR_PROOF) and not record.has_fewest:
                self._try_everything(unproven)
                unproven = None
            elif not record.best.found and self._last_resort and (race.is_over or race.width > _WIDTH_FOR_MAIN_LINES):
                self._choices, self._last_resort, self._tried_all = [self._last_resort], [], ""
                race = Race(record, self._budget, self._random)
                race.enter(unproven := self._puzzle(self._choices[0], "moves"))
            elif race.is_over or (self._tried_all and not self._last_resort):
                return

    def _try_everything(self, puzzle: Puzzle) -> None:
        record, self._tried_all = self._record, ""
        to_beat = record.shortest.moves if record.shortest.found else inf
        is_small = fewest.arrangements(puzzle) <= _FEW_ARRANGEMENTS
        if record.has_prelude or (not is_small and to_beat - record.bound > _NEAR_THE_BOUND):
            return
        if is_small:  # It will most likely get through, and then the time is well spent.
            self._budget.share = max(self._budget.share, _SHARE_FOR_PROOF)
        places = listed([berth.label for berth in puzzle.berths if berth.holds], most=12)
        among = f"that set wagons down only on {places}, clear of the switches"
        with suppress(fewest.TooLarge):
            shifts = fewest.fewest_shifts(
                puzzle, to_beat, _MOST_STATES if is_small else _MOST_STATES // 5, self._budget
            )
            if shifts is None and to_beat == inf:
                self._tried_all = among
                return
            record.prove(len(shifts) if shifts else int(to_beat), f"Of all plans {among}, none has fewer moves.")
            if shifts:
                record.drive(puzzle, shifts)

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
