"""Which steps of a plan run differently than they did, and by how much."""

from difflib import SequenceMatcher
from typing import NamedTuple

from yardedit.model import Step, Yard
from yardedit.model.text import counted, duration, metres
from yardedit.shunting.replaying import Replay
from yardedit.shunting.shunter import Outcome


class Rerouting(NamedTuple):
    """What a step has gained. All three may be 0, where it takes another way that is as long."""

    distance: float
    reversals: int
    seconds: float

    def __str__(self) -> str:
        """
        >>> print(Rerouting(40.0, -1, -54.2))
        +40 m, −1 reversal, −54 s
        """
        figures = (
            (round(self.distance, 1), metres(abs(self.distance), 1)),
            (self.reversals, counted(abs(self.reversals), "reversal")),
            (round(self.seconds), duration(abs(self.seconds))),
        )
        return ", ".join(f"{'+' if value > 0 else '−'}{words}" for value, words in figures if value) or "another way"


class _Known(NamedTuple):
    yard: Yard
    outcome: Outcome


class PlanWatch:
    """Follows a plan through edits. Each step is compared with how it first ran, or ran when it was last accepted."""

    def __init__(self) -> None:
        self._steps: tuple[Step, ...] = ()
        self._known: dict[int, _Known] = {}
        self.reroutings: dict[int, Rerouting] = {}
        """By the index of the step."""

    def follow(self, replayed: Replay) -> None:
        pairs = _same_steps(self._steps, replayed.steps)
        known = {new: self._known[old] for old, new in pairs if old in self._known}
        self._steps, self._known, self.reroutings = replayed.steps, known, {}
        for index, outcome in enumerate(replayed.outcomes):
            now = _Known(replayed.start, outcome)
            if (found := _difference(known.get(index, now), now)) is None:
                known.setdefault(index, now)
            else:
                self.reroutings[index] = found

    def forget_after(self, count: int) -> None:
        self._steps = self._steps[:count]
        self.reroutings = {index: each for index, each in self.reroutings.items() if index < count}

    def accept(self, replayed: Replay) -> None:
        self._known = {}
        self.follow(replayed)


def reroutings(before: Replay, after: Replay) -> dict[int, Rerouting]:
    """By their index in `after`, the steps that work in both and run differently."""
    watch = PlanWatch()
    watch.follow(before)
    watch.follow(after)
    return watch.reroutings


def outline(steps: tuple[Step, ...]) -> list[tuple[type, str]]:
    """What stays of a plan when an edit of the tracks rewrites its moves."""
    return [(type(step), step.vehicle) for step in steps]


def _same_steps(old: tuple[Step, ...], new: tuple[Step, ...]) -> list[tuple[int, int]]:
    if outline(old) == outline(new):
        return [(index, index) for index in range(len(new))]
    blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    return [(block.a + index, block.b + index) for block in blocks for index in range(block.size)]


def _difference(was: _Known, now: _Known) -> Rerouting | None:
    old, new = was.outcome, now.outcome
    found = Rerouting(new.distance - old.distance, new.reversals - old.reversals, new.seconds - old.seconds)
    if round(found.distance, 1) or found.reversals or round(found.seconds):
        return found
    return Rerouting(0.0, 0, 0.0) if _way(was, now.yard) != _way(now, was.yard) else None


def _way(known: _Known, other: Yard) -> list[str]:
    """The nodes that it passes, but for those that a split or a merge has made or taken."""
    route = known.outcome.route
    return [node for node, _ in route.marks if node in other.nodes] if route else []
