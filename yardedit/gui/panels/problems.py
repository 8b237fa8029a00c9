"""The problems of the layout. A click goes to the place."""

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
from yardedit.model import Yard
from yardedit.shunting.doubts import left_fouling

_MOST_ROWS = 500


class ProblemsPanel(QWidget):
    found = Signal(object)
    """How many there are; None while a yard that was just opened has not been checked."""

    def __init__(self, document: Document, planning: PlanState, navigator: Navigator) -> None:
        super().__init__()
        self._document, self._navigator, self._worker = document, navigator, Worker(self)
        self._planning, self._at_step = planning, planning.yard
        self.problems: list[Problem] = []
        self._of_layout: list[Problem] = []
        self._of_plan: list[Problem] = []
        self._is_checked = True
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
        self._worker.cancel("check")
        self._later.start()

    def _check(self) -> None:
        self._worker.submit("check", partial(_problems, self._document.snapshot), self._checked)

    def _start_afresh(self) -> None:
        self._worker.cancel("plan")
        self._of_layout, self._of_plan, self._is_checked = [], [], False
        self._show()
        self._check()

    def _checked(self, problems: list[Problem]) -> None:
        self._of_layout, self._is_checked = problems, True
        self._show()

    def _follow_plan(self) -> None:
        """The vehicles are also judged as they are shown, at some point of the plan."""
        planning = self._planning
        if planning.ready and planning.yard is not self._at_step:
            start, self._at_step = self._document.snapshot, planning.yard
            work = partial(left_fouling, start, planning.yard, planning.cursor)
            self._worker.submit("plan", lambda _: work(), self._plan_checked)

    def _plan_checked(self, problems: list[Problem]) -> None:
        self._of_plan = problems
        self._show()

    def _show(self) -> None:
        problems = self._of_layout + self._of_plan
        if problems != self.problems:
            self.problems = problems
            self.list.clear()
            for problem in problems[:_MOST_ROWS]:
                add_row(self.list, problem.severity.capitalize(), sentence(problem.text))
        hidden = f" The first {_MOST_ROWS} of {len(problems)} are listed." if len(problems) > _MOST_ROWS else ""
        none = "No problems found in the layout." if self._is_checked else "Checking…"
        self._words.setText(f"Click a problem to see it.{hidden}" if problems else none)
        self._offer_fix()
        self.found.emit(len(problems) if self._is_checked else None)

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


def _problems(yard: Yard, cancelled: IsCancelled) -> list[Problem]:
    return check(yard.snapshot(), cancelled)
