"""One long task at a time, such as opening a file, which can be watched and cancelled."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from yardedit.formats.report import Progress
from yardedit.gui.state.worker import IsCancelled, Worker
from yardedit.model import Cancelled, YardError

_Result = TypeVar("_Result")
Work = Callable[[Progress, IsCancelled], _Result]


class Tasks(QObject):
    changed = Signal()
    """A task was started or cancelled."""
    refused = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.what, self.fraction = "", 0.0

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
                self.fraction = fraction

            return work(progress, cancelled)

        self.what, self.fraction = what, 0.0
        self.worker.submit("task", watched, done, failed)
        self.changed.emit()

    def run_if_idle(
        self, what: str, work: Work[_Result], done: Callable[[_Result], None], failed: Callable[[YardError], None]
    ) -> None:
        """Unlike `run`, it does not replace the task in hand."""
        if self.busy:
            self.refused.emit("Something else is still being worked on: wait for it, or cancel it")
        else:
            self.run(what, work, done, failed)

    def cancel(self) -> None:
        self.worker.cancel("task")
        self.changed.emit()
