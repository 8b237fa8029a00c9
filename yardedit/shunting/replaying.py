"""What comes of a plan. Nothing of it is stored: it is worked out again from the starting positions."""

from dataclasses import dataclass
from typing import NamedTuple

from yardedit.model import Step, Yard
from yardedit.model.phrases import phrase_of
from yardedit.routing.search.query import Poll
from yardedit.shunting.errors import ShuntingError
from yardedit.shunting.shunter import Outcome, Shunter, without_plan
from yardedit.shunting.unreached import describe_unreached


class Failure(NamedTuple):
    """The first step that does not work, and the ids of what is to blame."""

    step: int
    """Its index in the plan, from 0."""
    reason: str
    tracks: tuple[str, ...] = ()
    vehicles: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"step {self.step + 1} of the plan does not work: {self.reason}"


@dataclass(frozen=True, slots=True)
class Replay:
    start: Yard
    """A copy of the yard that was replayed, without its plan."""
    steps: tuple[Step, ...]
    texts: tuple[str, ...]
    """One line for every step, also for those that were not reached."""
    outcomes: tuple[Outcome, ...]
    """Of the steps before the failure, which are what the totals count."""
    failure: Failure | None

    @property
    def distance(self) -> float:
        return sum((outcome.distance for outcome in self.outcomes), 0.0)

    @property
    def reversals(self) -> int:
        return sum(outcome.reversals for outcome in self.outcomes)

    @property
    def seconds(self) -> float:
        return sum((outcome.seconds for outcome in self.outcomes), 0.0)

    def yard_after(self, count: int | None = None) -> Yard:
        """A new yard, with no plan, once so many steps are done; at most, and by default, all that work."""
        yard = self.start.snapshot()
        for outcome in self.outcomes[: None if count is None else max(count, 0)]:
            yard.apply(outcome.change)
        return yard


def replay(yard: Yard, cancelled: Poll = None) -> Replay:
    """Route every step again. It raises nothing but `Cancelled`: a step that does not work is the `failure`."""
    steps, shunter, failure = yard.plan.steps, Shunter(yard, cancelled), None
    try:
        for step in steps:
            shunter.do(step)
    except ShuntingError as error:
        failure = Failure(len(shunter.done), phrase_of(error), error.tracks, error.vehicles)
    texts = [outcome.text for outcome in shunter.done]
    texts += describe_unreached(shunter.yard, steps[len(texts) :]) if failure else ()
    return Replay(without_plan(yard), steps, tuple(texts), tuple(shunter.done), failure)


def after_plan(yard: Yard) -> Yard:
    """The yard with its vehicles where the plan leaves them, as far as it works. With no plan, the yard itself."""
    return replay(yard).yard_after() if yard.plan.steps else yard
