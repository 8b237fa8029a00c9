"""The plan, routed again after every edit, and the point of it that the window shows."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QObject, Signal

from yardedit.gui.state.document import Document
from yardedit.gui.state.end_names import in_users_words
from yardedit.gui.state.worker import Worker
from yardedit.layout.checks.problem import listed
from yardedit.model import Vehicle, Yard
from yardedit.routing import Route
from yardedit.shunting import Replay, Rerouting, replay
from yardedit.shunting.rerouting import PlanWatch, outline


class PlanState(QObject):
    changed = Signal()
    broke = Signal(str)
    said = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self.worker = document, Worker(self)
        self.reset()

    def reset(self) -> None:
        self.replayed: Replay | None = None
        self._watch = PlanWatch()
        self.yard: Yard = self._document.snapshot
        """A snapshot of the yard at the cursor."""
        self.chosen: int | None = None
        """The number of the step that the user looks at, 0 for the start; None keeps to the plan's end."""
        self.changing: int | None = None
        """The index of the step that the next move replaces."""

    @property
    def ready(self) -> bool:
        return not self.worker.busy()

    @property
    def cursor(self) -> int:
        """How many steps are done in what is shown."""
        working = len(self.replayed.outcomes) if self.replayed else 0
        return working if self.chosen is None else min(self.chosen, working)

    @property
    def standing(self) -> Mapping[str, Vehicle] | None:
        """None where the yard's own vehicles are the ones to show."""
        return self.yard.vehicles if self.cursor else None

    @property
    def trouble(self) -> str:
        failure = self.replayed.failure if self.replayed else None
        if failure is None:
            return ""
        return f"Step {failure.step + 1} no longer works: {in_users_words(self._document.yard, failure.reason)}."

    @property
    def reroutings(self) -> Mapping[int, Rerouting]:
        """By their index, the steps that edits have made run differently."""
        return self._watch.reroutings

    @property
    def rerouted(self) -> str:
        """All of those in one sentence."""
        if not (changes := self.reroutings):
            return ""
        steps = f"{'Steps' if len(changes) > 1 else 'Step'} {listed([str(index + 1) for index in changes])}"
        total = Rerouting(*map(sum, zip(*changes.values(), strict=True)))
        return f"{steps} changed: {total}{' in all' if len(changes) > 1 and any(total) else ''}."

    def accept_reroutings(self) -> None:
        if self.replayed:
            self._watch.accept(self.replayed)
        self.changed.emit()

    def start_anew_after(self, count: int) -> None:
        """The later steps are about to be replaced, and the new ones are no reroutings of them."""
        self.chosen = count
        self._watch.forget_after(count)

    def shown(self) -> tuple[Route | None, frozenset[str]]:
        """The route of the step looked at, or what is to blame if it does not work."""
        if self.replayed is None:
            return None, frozenset()
        failure = self.replayed.failure
        if failure and (self.chosen is None or self.chosen > failure.step):
            return None, frozenset((*failure.tracks, *failure.vehicles))
        return self.replayed.outcomes[self.cursor - 1].route if self.chosen and self.cursor else None, frozenset()

    def replay_now(self) -> Replay:
        """Of the plan as it is, without waiting for the worker."""
        return (self.replayed if self.ready else None) or replay(self._document.snapshot)

    def go_to(self, number: int | None, *, changing: int | None = None) -> None:
        steps = len(self._document.yard.plan.steps)
        self.chosen, self.changing = None if number is None or number > steps else number, changing
        self._settle()

    def may_edit_vehicle(self, vehicle_id: str) -> bool:
        """Only starting positions can be edited, so a vehicle that the plan has moved takes the view back to them."""
        if self.standing is None or self.standing.get(vehicle_id) == self._document.yard.vehicles.get(vehicle_id):
            return True
        self.go_to(0)
        self.said.emit("The plan has moved that vehicle. This is the plan's start, where it can be changed.")
        return False

    def follow(self) -> None:
        """The document has changed."""
        snapshot = self._document.snapshot
        if snapshot.plan.steps:
            self.worker.submit("replay", partial(replay, snapshot), self._replayed)
        else:
            self.worker.cancel("replay")
            self.reset()
        self.changed.emit()

    def _replayed(self, replayed: Replay) -> None:
        if self.replayed and outline(replayed.steps) != outline(self.replayed.steps):
            self.changing = None
        if self.chosen is not None and self.chosen > len(replayed.steps):
            self.chosen = None
        known, self.replayed = self.replayed and self.replayed.failure, replayed
        told = self.rerouted
        self._watch.follow(replayed)
        self._settle()
        if replayed.failure and replayed.failure != known:
            self.broke.emit(self.trouble)
        elif self.rerouted not in ("", told):
            self.said.emit(f"{self.rerouted} The Plan panel marks each.")

    def _settle(self) -> None:
        if self.replayed:
            self.yard = self.replayed.yard_after(self.cursor)
        self.changed.emit()
