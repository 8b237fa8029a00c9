"""Faults and doubts in a yard that is valid, but probably not what was meant."""

from collections.abc import Callable

from yardedit.layout.checks.facts import duplicate_names, duplicate_numbers, duplicate_road_names, implausible_lengths
from yardedit.layout.checks.picture import near_misses, overlaps
from yardedit.layout.checks.problem import Fix, Problem, Severity
from yardedit.layout.checks.restrictions import breaks_of_gauge, one_way_traps
from yardedit.layout.checks.topology import odd_nodes, separate_parts
from yardedit.layout.checks.vehicles import fouling_vehicles
from yardedit.model import Cancelled, Yard
from yardedit.model.text import natural_key

__all__ = ["Fix", "Problem", "Severity", "check"]

# Causes come before what follows from them: a near miss is why a part is not connected.
_CHECKS = (
    near_misses,
    overlaps,
    odd_nodes,
    separate_parts,
    one_way_traps,
    breaks_of_gauge,
    duplicate_names,
    duplicate_road_names,
    duplicate_numbers,
    implausible_lengths,
    fouling_vehicles,
)


def check(yard: Yard, cancelled: Callable[[], bool] | None = None) -> list[Problem]:
    """All problems, faults first, in the same order on every run. Raises `Cancelled` once `cancelled()` is true."""
    problems: list[Problem] = []
    for find in _CHECKS:
        if cancelled is not None and cancelled():
            raise Cancelled
        problems += sorted(find(yard), key=lambda problem: ([natural_key(key) for key in problem.items], problem.code))
    return sorted(problems, key=lambda problem: problem.severity != "fault")
