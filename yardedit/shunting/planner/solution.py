"""The planner's answer."""

from dataclasses import dataclass
from typing import Any, Final, Literal, get_args

from yardedit.model import Change, Plan, Step, Yard
from yardedit.shunting.errors import ShuntingError

Objective = Literal["time", "distance", "moves"]
OBJECTIVES: Final[tuple[Objective, ...]] = get_args(Objective)


@dataclass(frozen=True, slots=True)
class Solution:
    """A plan that has been replayed, or why there is none. The figures are those of the new steps alone."""

    found: bool
    kept: int = 0
    """How many steps of the yard's plan come first."""
    steps: tuple[Step, ...] = ()
    moves: int = 0
    distance: float = 0.0
    reversals: int = 0
    seconds: float = 0.0
    bound: int = 0
    """No plan that sets wagons down clear of the switches has fewer moves."""
    proof: str = ""
    """Among which plans this one has the fewest moves, in a sentence; empty where that is not known."""
    reason: str = ""
    impossible: bool = False
    """With no plan: True where there can be none, and False where none was found."""
    tracks: tuple[str, ...] = ()
    vehicles: tuple[str, ...] = ()
    """The ids of what is to blame."""
    words: tuple[str, ...] = ()
    """Each step, as the plan will list it."""

    @property
    def proven(self) -> bool:
        return bool(self.proof)

    def change(self, yard: Yard) -> Change:
        """Puts the steps into the plan of the yard that was solved, in place of any after those that are kept."""
        if not self.found:
            raise ShuntingError(self.reason, self.tracks, self.vehicles)
        plan = Plan((*yard.plan.steps[: self.kept], *self.steps))
        return Change() if plan == yard.plan else Change((yard.plan,), (plan,))

    def to_json(self) -> dict[str, Any]:
        if not self.found:
            blamed = {"tracks": list(self.tracks), "vehicles": list(self.vehicles)}
            return {"found": False, "impossible": self.impossible, "reason": self.reason, **blamed}
        totals = {"distance": round(self.distance, 6), "reversals": self.reversals, "seconds": round(self.seconds, 1)}
        proof = {"bound": self.bound, "proven": self.proven, "proof": self.proof}
        return {"found": True, "moves": self.moves, **totals, **proof}
