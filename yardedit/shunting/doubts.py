"""What is doubtful about where a plan leaves its vehicles."""

from dataclasses import replace

from yardedit.layout.checks import Problem
from yardedit.layout.checks.vehicles import fouling_vehicles
from yardedit.model import Yard
from yardedit.model.text import natural_key


def left_fouling(start: Yard, later: Yard, step_number: int) -> list[Problem]:
    """The vehicles that foul a switch in `later`, the yard after that step, and that did not stand so at the start."""
    moved = {key for key, vehicle in later.vehicles.items() if vehicle != start.vehicles.get(key)}
    found = (problem for problem in fouling_vehicles(later) if problem.items[0] in moved) if moved else ()
    return [
        replace(problem, text=f"After step {step_number}, {problem.text}", fix=None)
        for problem in sorted(found, key=lambda problem: natural_key(problem.items[0]))
    ]
