"""`solve`: reads the job, searches for few moves and then for the objective, and answers."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from math import inf, isfinite
from random import Random
from typing import Any

from yardedit.model import Cancelled, RequestError, Vehicle, Yard
from yardedit.routing.search.network import Network
from yardedit.routing.search.query import Poll
from yardedit.shunting.errors import ShuntingError, find_place
from yardedit.shunting.neighbours import LEADS
from yardedit.shunting.planner import fewest, impossible
from yardedit.shunting.planner.berths import Berth, berths_of, in_the_way
from yardedit.shunting.planner.budget import Budget, Spent
from yardedit.shunting.planner.job import Job, listed, read_job
from yardedit.shunting.planner.puzzle import Puzzle
from yardedit.shunting.planner.race import Race
from yardedit.shunting.planner.record import Listener, Record
from yardedit.shunting.planner.solution import OBJECTIVES, Objective, Solution
from yardedit.shunting.planner.survey import adds_room, choices
from yardedit.shunting.planner.tariff import tariff_for
from yardedit.shunting.requests import going_up_to, move_from_request
from yardedit.shunting.shunter import Shunter

TIME_LIMIT = 30.0
_SHARE_FOR_MOVES, _SHARE_FOR_PROOF = 0.4, 0.8
"""Of the time, where the objective is another."""
_WIDTH_FOR_PROOF, _WIDTH_FOR_MAIN_LINES = 80, 200
_FEW_ARRANGEMENTS, _NEAR_THE_BOUND, _MOST_STATES = 10**8, 4, 1_500_000
"""For trying everything. The states take some 300 MB."""


def solve(
    yard: Yard,
    *,
    objective: Objective = "time",
    time_limit: float | None = None,
    effort: int | None = None,
    seed: int = 0,
    locomotive: str | None = None,
    keep: int | None = None,
    clearance: bool = False,
    barred: Iterable[str] = (),
    on_plan: Listener = None,
    cancelled: Poll = None,
) -> Solution:
    """A plan that brings every unit to its goal. The yard is not changed: apply `Solution.change`.

    It searches for `time_limit` seconds, by default 30, or through `effort` states, which with a `seed` gives the
    same plan every time. It goes on from the first `keep` steps of the yard's plan, by default all. `barred` are
    tracks and roads that take no wagons, beside those marked `keep_clear`. `on_plan` is called with each better
    plan, on this thread. Once `cancelled` returns True, the best so far is the answer.

    No plan is an answer, with `found` False and a `reason`. Bad input raises a `YardError`.
    """
    _check_limits(objective, time_limit, effort)
    budget = Budget(TIME_LIMIT if time_limit is None and effort is None else time_limit, effort, cancelled)
    places = [barred] if isinstance(barred, str) else barred
    tracks = {part.track for place in places for part in yard.course(find_place(yard, place).id)}
    tracks.update(key for key, track in yard.tracks.items() if track.keep_clear)
    shunter = _after(yard, len(yard.plan.steps) if keep is None else keep)
    try:
        job = read_job(shunter.yard.snapshot(), locomotive, clearance=clearance, barred=frozenset(tracks))
    except ShuntingError as error:
        return _refusal(shunter, error)
    return plan_job(job, shunter, objective, budget, seed=seed, on_plan=on_plan)


def _check_limits(objective: str, time_limit: float | None, effort: int | None) -> None:
    if objective not in OBJECTIVES:
        raise RequestError(f"objective must be {', '.join(OBJECTIVES[:-1])} or {OBJECTIVES[-1]}, not {objective!r}")
    for name, limit in (("the time limit", time_limit), ("the effort", effort)):
        if limit is not None and not (isinstance(limit, int | float) and isfinite(limit) and limit > 0):
            raise RequestError(f"{name} must be a number above 0, not {limit!r}")


def _after(yard: Yard, count: int) -> Shunter:
    if not isinstance(count, int) or not 0 <= count <= len(yard.plan.steps):
        raise RequestError(f"keep must be from 0 to {len(yard.plan.steps)}, the steps of the plan, not {count!r}")
    shunter = Shunter(yard)
    for serial, step in enumerate(yard.plan.steps[:count], 1):
        try:
            shunter.do(step)
        except ShuntingError as error:
            reason = f"the plan cannot be continued, because its step {serial} does not work: {error}"
            raise ShuntingError(reason, error.tracks, error.vehicles) from None
    return shunter


def _refusal(shunter: Shunter, error: ShuntingError) -> Solution:
    blamed: dict[str, Any] = {"tracks": error.tracks, "vehicles": error.vehicles}
    return Solution(False, len(shunter.done), reason=str(error), impossible=True, **blamed)


def plan_job(
    job: Job,
    shunter: Shunter,
    objective: Objective,
    budget: Budget,
    *,
    seed: int = 0,
    on_plan: Listener = None,
    options: dict[str, Any] | None = None,
) -> Solution:
    """The shunter's yard is the job's. `options` go into every move."""
    if job.is_done(job.yard, job.consists):
        return Solution(True, len(shunter.done), proof="Every unit is at its goal already.")
    network = Network(job.yard)
    berths = berths_of(job, network)
    try:
        impossible.check(job, network, berths)
    except ShuntingError as error:
        return _refusal(shunter, error)
    routing = {"objective": "distance" if objective == "distance" else "time", "clearance": job.clearance}
    record = Record(shunter, objective, routing := routing | (options or {}), budget, on_plan)
    if _go_up_to(in_the_way(job, berths), job, shunter, routing):
        job = replace(job, yard=shunter.yard.snapshot())
        berths = berths_of(job, network)
    if unplaced := _unplaced(job, berths):
        return replace(record.best, reason=f"none was found, since {unplaced}")
    search = _Search(replace(job, cancelled=budget.is_over), network, record, budget, Random(seed))
    shunter.cancelled = budget.is_over
    with suppress(Spent, Cancelled):
        search.for_moves(berths, 1.0 if objective == "moves" else _SHARE_FOR_MOVES)
    if objective != "moves" and record.best.found:
        budget.next_search()
        with suppress(Spent, Cancelled):
            search.for_objective(objective)
    return record.best if record.best.found else replace(record.best, bound=record.bound, reason=search.why_none())


def _go_up_to(vehicles: Sequence[Vehicle], job: Job, shunter: Shunter, options: dict[str, Any]) -> bool:
    """To the first that can be reached. What touches the locomotive may stand out of its berth."""
    for vehicle, end in product(vehicles, LEADS):
        with suppress(ShuntingError):
            request = going_up_to(job.yard, job.vehicle_with(job.engine), vehicle, end, clearance=job.clearance)
            shunter.do(move_from_request(options | request), explain=False)
            return True
    return False


def _unplaced(job: Job, berths: Sequence[Berth]) -> str:
    placed, made_up = {car for berth in berths for car, _ in berth.row}, {berth.goal for berth in berths}
    names = [car.label for index, car in enumerate(job.cars) if car.goal and index not in placed]
    names += [job.label(goal) for goal in job.goals if goal not in made_up]
    return f"vehicles stand across the junctions at {listed(names)}; draw them clear first" if names else ""


class _Search:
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
