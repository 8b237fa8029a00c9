"""`solve`: reads the job, searches for few moves and then for the objective, and answers."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from math import isfinite
from random import Random
from typing import Any

from yardedit.model import Cancelled, RequestError, Vehicle, Yard
from yardedit.routing.search.network import Network
from yardedit.routing.search.query import Poll
from yardedit.shunting.errors import ShuntingError, find_place
from yardedit.shunting.neighbours import LEADS
from yardedit.shunting.planner import impossible
from yardedit.shunting.planner.berths import Berth, berths_of, in_the_way
from yardedit.shunting.planner.budget import Budget, Spent
from yardedit.shunting.planner.job import Job, listed, read_job
from yardedit.shunting.planner.record import Listener, Record
from yardedit.shunting.planner.searching import Search
from yardedit.shunting.planner.solution import OBJECTIVES, Objective, Solution
from yardedit.shunting.requests import going_up_to, move_from_request
from yardedit.shunting.shunter import Shunter

TIME_LIMIT = 30.0
_SHARE_FOR_MOVES = 0.4
"""Of the time, where the objective is another."""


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
    search = Search(replace(job, cancelled=budget.is_over), network, record, budget, Random(seed))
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
