"""The planner: from where the units stand and where they must go, to a plan. docs/planner.md has the method."""

from yardedit.shunting.planner.solution import OBJECTIVES, Objective, Solution
from yardedit.shunting.planner.solving import solve

__all__ = ["OBJECTIVES", "Objective", "Solution", "solve"]
