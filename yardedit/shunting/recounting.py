"""Keeping the plan's cuts between the same units when wagons are added or removed, also after couplings."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from yardedit.model import Change, EditError, Plan, Step, Uncouple, Unit, Vehicle, Yard
from yardedit.model.edits.recounting import UncountedCut, renamed, with_steps
from yardedit.shunting.coupling import parts_of
from yardedit.shunting.replaying import replay
from yardedit.shunting.shunter import Outcome


def keeping_cuts(yard: Yard, edit: Callable[[Yard], Change]) -> Change:
    """Make an edit that adds or removes units, such as `add_unit`, so that each cut leaves the wagons that it did.

    A new unit stays with the one before it. Raises `EditError` where a cut would be left with nothing on one side.
    """
    refusal = None
    try:
        change = edit(yard)
    except UncountedCut as uncounted:
        change, refusal = uncounted.change, uncounted
    if Plan() in change.added:
        return change
    heirs = _heirs(yard, change)
    cuts = [index for index, step in enumerate(yard.plan.steps) if isinstance(step, Uncouple)]
    if heirs and cuts:
        uses = Counter(unit.number for vehicle in yard.vehicles.values() for unit in vehicle.units)
        outcomes = replay(yard).outcomes
        if cuts[-1] < len(outcomes) and all(uses[number] == 1 for number in heirs):
            return with_steps(yard, change, _recounted(yard.plan.steps, outcomes, heirs))
    if refusal:
        raise refusal
    return change


def _shifts(old: Vehicle, new: Vehicle) -> bool:
    """Whether units come or go. One that only gets another number leaves the rest in their places."""
    places = {unit.number: index for index, unit in enumerate(old.units)}
    moved = any(places.get(unit.number, index) != index for index, unit in enumerate(new.units))
    return len(old.units) != len(new.units) or (moved and places.keys() != {unit.number for unit in new.units})


def _heirs(yard: Yard, change: Change) -> dict[str, int]:
    """For the units of vehicles that grow or shrink, by number: how many take the place of each."""
    heirs: dict[str, int] = {}
    for new in change.added:
        if isinstance(new, Vehicle) and (old := yard.vehicles.get(new.id)) and _shifts(old, new):
            own = {unit.number: 0 for unit in old.units}
            before = next((unit.number for unit in new.units if unit.number in own), old.units[0].number)
            for unit in new.units:
                before = unit.number if unit.number in own else before
                own[before] += 1
            heirs |= own
    return heirs


def _recounted(old: tuple[Step, ...], outcomes: tuple[Outcome, ...], heirs: Mapping[str, int]) -> list[Step]:
    def count(units: Iterable[Unit]) -> int:
        return sum(heirs.get(unit.number, 1) for unit in units)

    names: dict[str, str] = {}
    steps: list[Step] = []
    for index, step in enumerate(old):
        new = renamed(step, names)
        if isinstance(step, Uncouple):
            (train,), pieces = outcomes[index].before, outcomes[index].after
            new = Uncouple(new.vehicle, count(train.units[: step.after]))
            if not 0 < new.after < count(train.units):
                raise EditError(f"step {index + 1} of the plan would have nothing to uncouple: delete that step first")
            # The rest of a rake that is cut is called after how many units stay with the rake's head.
            parts = {part.id: part for piece in pieces for part in parts_of(piece)}
            for rake in parts_of(train):
                if (kept := parts.get(rake.id)) and kept.count < rake.count:
                    name, stay = names.get(rake.id, rake.id), count(kept.units)
                    names[f"{rake.id}_{kept.count + 1}"] = f"{name}_{stay + 1}" if stay else name
        steps.append(new)
    return steps
