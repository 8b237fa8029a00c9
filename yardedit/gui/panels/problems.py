"""The problems of the layout. A click goes to the place."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.state.document import Document
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.worker import IsCancelled, Worker
from yardedit.gui.widgets.dialogs import sentence
from yardedit.gui.widgets.forms import add_row, button, column, label, listing, literal, row
from yardedit.layout.checks import Problem, check
from yardedit.layout.checks.vehicles import fouling_vehicles
from yardedit.model import Yard
from yardedit.model.text import natural_key
from yardedit.shunting.doubts import left_fouling

_MOST_ROWS = 500
_LOOKED_AT = ("layout", "vehicles", "plan")


class ProblemsPanel(QWidget):
    found = Signal(object)
    """How many there are; None while a yard that was just opened has not been checked."""

    def __init__(self, document: Document, planning: PlanState, navigator: Navigator) -> None:
        super().__init__()
        self._document, self._navigator, self._worker = document, navigator, Worker(self)
        self._planning = planning
        self._at_step: Yard | None = planning.yard
        self.problems: list[Problem] = []
        self._found: dict[str, list[Problem]] = {at: [] for at in _LOOKED_AT}
        self.list = listing("", "Problem")
        self.list.setHeaderHidden(True)
        self._words = label(role="muted")
        self.fix = button("", self._mend)
        foot = row(self._words, self.fix)
        foot.setStretch(0, 1)
        foot.setContentsMargins(8, 0, 8, 6)
        self.setLayout(column(self.list, foot))
        self.list.itemClicked.connect(self._visit)
        self.list.itemActivated.connect(self._visit)
        self.list.currentItemChanged.connect(self._offer_fix)
        self._later = QTimer(self, singleShot=True, interval=200)
        self._later.timeout.connect(self._check)
        document.changed.connect(self._outdated)
        document.replaced.connect(self._start_afresh)
        planning.changed.connect(self._follow_plan)
        self._show()

    @property
    def checking(self) -> bool:
        return self._later.isActive() or self._worker.busy()

    def _outdated(self) -> None:
        """Vehicles are judged at once, so that the status does not say "sound" beside a red halo."""
        self._worker.cancel("layout")
        self._look("vehicles", partial(_of_vehicles, self._document.snapshot))
        self._later.start()

    def _check(self) -> None:
        self._look("layout", partial(_of_layout, self._document.snapshot))

    def _start_afresh(self) -> None:
        self._worker.cancel("plan")
        self._found, self._at_step = {}, None
        self._show()
        self._outdated()
        self._later.stop()
        self._check()

    def _follow_plan(self) -> None:
        planning = self._planning
        if planning.ready and planning.yard is not self._at_step:
            start, shown, cursor = self._document.snapshot, planning.yard, planning.cursor
            self._at_step = shown
            self._look("plan", lambda _: left_fouling(start, shown, cursor))

    def _look(self, at: str, find: Callable[[IsCancelled], list[Problem]]) -> None:
        def arrived(problems: list[Problem]) -> None:
            self._found[at] = problems
            self._show()

        self._worker.submit(at, find, arrived)

    def _show(self) -> None:
        problems = [problem for at in _LOOKED_AT for problem in self._found.get(at, ())]
        is_known = bool(problems) or len(self._found) == len(_LOOKED_AT)
        if problems != self.problems:
            self.problems = problems
            self.list.clear()
            for problem in problems[:_MOST_ROWS]:
                add_row(self.list, problem.severity.capitalize(), sentence(problem.text))
        hidden = f" The first {_MOST_ROWS} of {len(problems)} are listed." if len(problems) > _MOST_ROWS else ""
        none = "No problems found in the layout." if is_known else "Checking…"
        self._words.setText(f"Click a problem to see it.{hidden}" if problems else none)
        self._offer_fix()
        self.found.emit(len(problems) if is_known else None)

    def _current(self) -> Problem | None:
        index = self.list.currentIndex().row()
        return self.problems[index] if 0 <= index < len(self.problems) else None

    def _visit(self) -> None:
        if problem := self._current():
            self._document.select(problem.items)
            self._navigator.zoom_to(problem.box.corners if problem.box else ())

    def _offer_fix(self) -> None:
        fix = problem.fix if (problem := self._current()) else None
        self.fix.setVisible(fix is not None)
        self.fix.setText(literal(fix.label) if fix else "")

    def _mend(self) -> None:
        if (problem := self._current()) and problem.fix:
            self._document.edit(problem.fix.label, problem.fix.edit)


def _of_layout(yard: Yard, cancelled: IsCancelled) -> list[Problem]:
    return [problem for problem in check(yard.snapshot(), cancelled) if problem.code != "fouling"]


def _of_vehicles(yard: Yard, _: IsCancelled) -> list[Problem]:
    return sorted(fouling_vehicles(yard), key=lambda problem: natural_key(problem.items[0]))
