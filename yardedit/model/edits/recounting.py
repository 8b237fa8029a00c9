"""Keeping the plan's cuts between the same units when a vehicle gains or loses some."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from yardedit.model import Change, Couple, Draft, EditError, Plan, Step, Uncouple, Vehicle, Yard


class UncountedCut(EditError):
    """Which way round a vehicle is coupled only a replay knows, so `shunting.keeping_cuts` has to count this cut."""

    def __init__(self, message: str, change: Change) -> None:
        super().__init__(message)
        self.change = change
        """The edit, with the plan left as it is."""


def recounted(yard: Yard, change: Change, origins: Mapping[str, Sequence[int]]) -> Change:
    """The change with the plan made to suit. For each vehicle, `origins` has its units' old indexes.

    A new unit has that of the neighbour that it stays with.
    """
    steps = yard.plan.steps
    for key, own in origins.items():
        steps = _steps_for(steps, yard.vehicles[key], own, change)
    return with_steps(yard, change, steps)


def with_steps(yard: Yard, change: Change, steps: Sequence[Step]) -> Change:
    draft = Draft(yard)
    draft.apply(change)
    draft.put(Plan(tuple(steps)))
    return draft.change()


def renamed(step: Step, names: Mapping[str, str]) -> Step:
    step = replace(step, vehicle=names.get(step.vehicle, step.vehicle))
    return replace(step, other=names.get(step.other, step.other)) if isinstance(step, Couple) else step


def _steps_for(old: Sequence[Step], vehicle: Vehicle, origins: Sequence[int], change: Change) -> tuple[Step, ...]:
    pieces = {vehicle.id: range(len(vehicle.units))}
    unknown = {part.id for part in vehicle.parts} - {vehicle.id}
    names: dict[str, str] = {}
    steps: list[Step] = []
    for step in old:
        new = renamed(step, names)
        if isinstance(step, Couple):
            if not {step.vehicle, step.other}.isdisjoint({*pieces, *unknown}):
                unknown |= {step.vehicle, step.other}
        elif isinstance(step, Uncouple) and (step.vehicle in unknown or step.vehicle in pieces):
            piece = pieces.get(step.vehicle, range(0))
            front, rear = piece[: step.after], piece[step.after :]
            after = sum(origin in front for origin in origins)
            if step.vehicle in unknown or vehicle.parts or not after or not any(origin in rear for origin in origins):
                raise UncountedCut(
                    f"step {len(steps) + 1} of the plan counts the units of {vehicle.label} to uncouple them: "
                    "delete that step before you add or remove one",
                    change,
                )
            rest = f"{step.vehicle}_{step.after + 1}"
            pieces[step.vehicle], pieces[rest], names[rest] = front, rear, f"{new.vehicle}_{after + 1}"
            new = Uncouple(new.vehicle, after)
        steps.append(new)
    return tuple(steps)
