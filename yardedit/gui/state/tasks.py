"""One long task at a time, such as opening a file, with its progress and a Cancel button in the status bar."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from yardedit.formats.report import Progress
from yardedit.gui.state.worker import IsCancelled, Worker
from yardedit.gui.widgets.forms import button, label, row
from yardedit.model import Cancelled, YardError

_Result = TypeVar("_Result")
Work = Callable[[Progress, IsCancelled], _Result]


class Tasks(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self._what, self._bar = label(wrap=False), QProgressBar(textVisible=False)
        self._bar.setFixedSize(140, 10)
        self.cancel_button = button("Cancel", self.cancel)
        self.setLayout(row(self._what, self._bar, self.cancel_button))
        self._fraction = 0.0
        # Polled, so that a quick task never shows and a chatty one cannot flood the window's thread.
        self._ticker = QTimer(self, interval=150)
        self._ticker.timeout.connect(self._tick)
        self.hide()

    @property
    def busy(self) -> bool:
        return self.worker.busy()

    def run(
        self,
        what: str,
        work: Work[_Result],
        done: Callable[[_Result], None],
        failed: Callable[[YardError], None],
    ) -> None:
        def watched(cancelled: IsCancelled) -> _Result:
            def progress(fraction: float, doing: str) -> None:
                if cancelled():
                    raise Cancelled
                self._fraction = fraction

            return work(progress, cancelled)

        self._fraction = 0.0
        self._what.setText(f"{what}…")
        self._ticker.start()
        self.worker.submit("task", watched, done, failed)

    def cancel(self) -> None:
        self.worker.cancel("task")
        self._tick()

    def _tick(self) -> None:
        self.setVisible(self.busy)
        self._bar.setValue(round(self._fraction * 100))
        if not self.busy:
            self._ticker.stop()
