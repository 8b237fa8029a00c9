"""Fetching with the planner, for when more is in the way than the wagons in front."""

from collections.abc import Iterable
from dataclasses import replace

from yardedit.model import Cancelled, Change, Couple, Step, Vehicle, Yard
from yardedit.model.body import length_of
from yardedit.model.text import natural_key
from yardedit.shunting.errors import find_place
from yardedit.shunting.jobs.crew import Crew
from yardedit.shunting.planner.budget import Budget
from yardedit.shunting.planner.job import Car, Job
from yardedit.shunting.planner.solving import plan_job
from yardedit.shunting.shunter import Shunter

_EFFORT = 1500
"""About a second on a large yard. An effort, unlike a time, gives the same steps every time."""


def planned_fetch(crew: Crew, locomotive: Vehicle, wagons: Vehicle, finish: str) -> list[Step]:
    """Steps that end with both on the finish, coupled to each other alone; none where the planner finds no way."""
    yard = _with_locks(crew.yard, crew.options.get("locked") or ())
    course = yard.course(finish)
    there = {each.id: each for part in course for each in yard.vehicles_on(part.track)}
    together = (there | {locomotive.id: locomotive, wagons.id: wagons}).values()
    fit = sum(each.length for each in together) <= length_of(course)
    goals = {each.id: finish for each in (together if fit else (locomotive, wagons))}
    # Each vehicle is one car, so that none is split.
    vehicles = [yard.vehicles[key] for key in sorted(yard.vehicles, key=natural_key)]
    cars = [Car(each.label, len(each.units), each.length, goals.get(each.id, "")) for each in vehicles]
    consists = {each.id: [index] for index, each in enumerate(vehicles)}
    barred = frozenset(key for key, track in yard.tracks.items() if track.keep_clear) - {part.track for part in course}
    job = Job(yard, cars, consists, consists[locomotive.id][0], bool(crew.options.get("clearance")), barred)
    budget = Budget(None, _EFFORT, crew.cancelled)
    steps = list(plan_job(job, Shunter(crew.yard), "moves", budget, options={"objective": None} | crew.options).steps)
    if budget.was_cancelled:
        raise Cancelled
    while steps and isinstance(steps[-1], Couple):  # To what stood on the finish.
        steps.pop()
    return steps


def _with_locks(yard: Yard, places: Iterable[str]) -> Yard:
    tracks = {part.track: yard.tracks[part.track] for key in places for part in yard.course(find_place(yard, key).id)}
    yard = yard.snapshot()
    yard.apply(Change(tuple(tracks.values()), tuple(replace(each, locked=True) for each in tracks.values())))
    return yard
