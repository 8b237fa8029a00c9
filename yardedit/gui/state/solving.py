"""The planner at work off the window's thread: its best plan so far, and accepting it."""

import threading
import time
from collections.abc import Iterable
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Qt, Signal

from yardedit import shunting
from yardedit.gui.state.document import Document
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.route_choice import USUAL_OPTIONS
from yardedit.gui.state.worker import IsCancelled, Worker
from yardedit.model import Vehicle, YardError
from yardedit.model.phrases import phrase_of
from yardedit.model.text import counted
from yardedit.shunting import Solution
from yardedit.shunting.planner import Objective
from yardedit.shunting.planner.solving import TIME_LIMIT


class Found(NamedTuple):
    after: float
    """Seconds of searching."""
    plan: Solution


def locomotive_numbers(vehicles: Iterable[Vehicle]) -> list[str]:
    return sorted(unit.number for vehicle in vehicles for unit in vehicle.units if unit.kind == "locomotive")


class Solving(QObject):
    changed = Signal()
    said = Signal(str)
    accepted = Signal()
    _improved = Signal(object, object)

    def __init__(self, document: Document, planning: PlanState) -> None:
        super().__init__(document)
        self._document, self._planning, self.worker = document, planning, Worker(self)
        self.objective: Objective = "time"
        self.time_limit, self.clearance = TIME_LIMIT, bool(USUAL_OPTIONS["clearance"])
        self.locomotive: str | None = None
        self.found: list[Found] = []
        """Each better than the one before."""
        self.answer: Solution | None = None
        """Once the search has ended."""
        self._stop = threading.Event()
        self._began = self._ended = 0.0
        self._improved.connect(self._note, Qt.ConnectionType.QueuedConnection)
        document.replaced.connect(self._forget_yard)

    @property
    def running(self) -> bool:
        return self.worker.busy()

    @property
    def idle(self) -> bool:
        return not self.running and self.answer is None

    @property
    def elapsed(self) -> float:
        return (time.monotonic() if self.running else self._ended) - self._began

    @property
    def best(self) -> Solution | None:
        if self.answer is not None:
            return self.answer if self.answer.found else None
        return self.found[-1].plan if self.found else None

    def culprits(self) -> frozenset[str]:
        return frozenset((*self.answer.tracks, *self.answer.vehicles) if self.answer else ())

    def replaced_steps(self) -> str:
        """In words, those of the yard's plan that accepting would take out."""
        steps, best = len(self._document.yard.plan.steps), self.best
        if not (best and best.steps and best.kept < steps):
            return ""
        if not best.kept:
            return f"the whole plan of {counted(steps, 'step')}"
        return f"the {counted(steps - best.kept, 'step')} after step {best.kept}"

    def locomotives_to_choose_from(self) -> list[str]:
        """Their numbers, if the search ended because none was chosen."""
        if self.answer is None or self.answer.tracks or self.locomotive is not None:
            return []
        blamed = (each for key, each in self._planning.yard.vehicles.items() if key in self.answer.vehicles)
        numbers = locomotive_numbers(blamed)
        return numbers if len(numbers) > 1 else []

    def start_with(self, locomotive: str) -> None:
        self.locomotive = locomotive
        self.start()

    def start(self) -> None:
        """From the point of the plan that is shown."""
        self.discard()
        yard, stop = self._document.snapshot, threading.Event()
        self._stop, self._began = stop, time.monotonic()
        asked: dict[str, Any] = {
            "objective": self.objective,
            "time_limit": self.time_limit,
            "clearance": self.clearance,
            "locomotive": self.locomotive,
            "keep": self._planning.cursor,
        }

        def work(stale: IsCancelled) -> Solution:
            def tell(plan: Solution) -> None:
                self._improved.emit(stop, Found(time.monotonic() - self._began, plan))

            return shunting.solve(yard, **asked, on_plan=tell, cancelled=lambda: stop.is_set() or stale())

        self.worker.submit("solve", work, self._end, self._fail)
        self.changed.emit()

    def stop(self) -> None:
        """The best so far becomes the answer."""
        self._stop.set()

    def discard(self) -> None:
        self.worker.cancel("solve")
        self._stop = threading.Event()
        self.found, self.answer = [], None
        self.changed.emit()

    def accept(self) -> None:
        if (plan := self.best) and plan.steps:
            where = f"in place of {replaced}" if (replaced := self.replaced_steps()) else "added to the plan"
            self.discard()
            self._planning.start_anew_after(plan.kept)
            self._document.edit("Solve", plan.change)
            self.said.emit(f"Solve: {counted(len(plan.steps), 'step')} {where}. Shift+K plays it.")
            self.accepted.emit()

    def _note(self, search: threading.Event, found: Found) -> None:
        if search is self._stop and self.running:
            self.found.append(found)
            self.changed.emit()

    def _end(self, answer: Solution) -> None:
        self.answer, self._ended = answer, time.monotonic()
        self.changed.emit()

    def _fail(self, error: YardError) -> None:
        self._end(Solution(False, reason=phrase_of(error), impossible=True))

    def follow(self) -> None:
        """The document has changed."""
        if self.running or (self.best and self.best.steps):
            self.said.emit("The yard has changed, so the plan that was being found for it is dropped. Solve again.")
        if not self.idle:
            self.discard()

    def _forget_yard(self) -> None:
        self.locomotive = None
        self.discard()
