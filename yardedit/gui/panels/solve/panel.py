"""Shows the job until Solve is pressed, and then what comes of it."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget

from yardedit.gui.panels.solve.job_form import JobForm
from yardedit.gui.panels.solve.result import ResultView
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.solving import Solving
from yardedit.gui.widgets.appearance import Appearance
from yardedit.gui.widgets.forms import scrolling


class SolvePanel(QStackedWidget):
    def __init__(
        self, job: JobForm, result: ResultView, planning: PlanState, solving: Solving, appearance: Appearance
    ) -> None:
        super().__init__()
        self.job, self.result, self._solving = job, result, solving
        for page in (self.job, self.result):
            page.setContentsMargins(12, 12, 12, 12)
        self.addWidget(scrolling(self.job))
        self.addWidget(self.result)
        for source in (planning, solving, appearance):
            source.changed.connect(self.follow)

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()

    def follow(self) -> None:
        if self.isVisible():
            self.setCurrentIndex(0 if self._solving.idle else 1)
            (self.job if self._solving.idle else self.result).follow()
