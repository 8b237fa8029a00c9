"""What the parts of a plan cost, for each objective."""

from typing import NamedTuple

from yardedit.model import Yard
from yardedit.model.options import DEFAULTS
from yardedit.shunting.planner.solution import Objective

_MOVES_A_SECOND = 1 / 20_000
"""So that of two plans with as many moves the quicker is cheaper."""


class Tariff(NamedTuple):
    metre: float
    reversal: float
    """Of any change of direction, within a move or between two."""
    stop: float
    """Of each move, beyond its metres and reversals."""
    handling: float
    """Of a coupling and an uncoupling."""
    speed: float | None
    """In m/s, where speed limits matter."""
    counts_moves: bool = False


def tariff_for(yard: Yard, objective: Objective) -> Tariff:
    if objective == "distance":
        # A metre for each stop keeps moves that gain nothing out of the plan.
        return Tariff(1.0, 0.0, 1.0, 0.0, None)
    own = yard.properties
    speed = (own.speed or DEFAULTS["speed"]) / 3.6
    starting = speed / own.acceleration if own.acceleration else 0.0
    reversal = (DEFAULTS["reversal_time"] if own.reversal_time is None else own.reversal_time) + starting
    if objective == "time":
        return Tariff(1 / speed, reversal, max(starting, 1.0), 2 * own.coupling_time, speed)
    return Tariff(_MOVES_A_SECOND / speed, _MOVES_A_SECOND * reversal, 1.0, 0.0, speed, counts_moves=True)
