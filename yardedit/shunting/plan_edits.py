"""Edits of the plan. None checks that the steps work: a plan may be broken, and a replay says where."""

from collections.abc import Iterable

from yardedit.model import Change, Draft, EditError, Plan, Step, Yard
from yardedit.shunting.replaying import Replay, replay


def append_steps(yard: Yard, steps: Iterable[Step]) -> Change:
    return insert_steps(yard, len(yard.plan.steps), steps)


def insert_steps(yard: Yard, index: int, steps: Iterable[Step]) -> Change:
    return _spliced(yard, index, index, steps)


def replace_step(yard: Yard, index: int, step: Step) -> Change:
    return _spliced(yard, index, index + 1, [step])


def delete_step(yard: Yard, index: int) -> Change:
    return _spliced(yard, index, index + 1, [])


def clear_plan(yard: Yard) -> Change:
    return _spliced(yard, 0, len(yard.plan.steps), [])


def make_start(yard: Yard, count: int | None = None, replayed: Replay | None = None) -> Change:
    """Start from where the first `count` steps, by default all, leave the vehicles. Later steps stay in the plan.

    Pass the yard's replay, where there is one, to save routing it again.
    """
    count = len(yard.plan.steps) if count is None else count
    shortened = _spliced(yard, 0, count, [])
    if replayed is None or replayed.steps != yard.plan.steps or replayed.start.vehicles != yard.vehicles:
        replayed = replay(yard)
    if replayed.failure and replayed.failure.step < count:
        raise EditError(str(replayed.failure))
    draft = Draft(yard)
    for change in (shortened, *(outcome.change for outcome in replayed.outcomes[:count])):
        draft.apply(change)
    return draft.change()


def _spliced(yard: Yard, start: int, stop: int, steps: Iterable[Step]) -> Change:
    old = yard.plan.steps
    if not 0 <= start <= stop <= len(old):
        raise EditError(f"the plan has no step {stop}")
    plan = Plan((*old[:start], *steps, *old[stop:]))
    return Change() if plan == yard.plan else Change((yard.plan,), (plan,))
