"""The progress of a long task, and its Cancel button."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from yardedit.gui.state.tasks import Tasks
from yardedit.gui.widgets.forms import button, label, row


class TaskProgress(QWidget):
    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._tasks = tasks
        self._what, self._bar = label(wrap=False), QProgressBar(textVisible=False)
        self._bar.setFixedSize(140, 10)
        self.cancel_button = button("Cancel", tasks.cancel)
        self.setLayout(row(self._what, self._bar, self.cancel_button))
        # Polled, so that a quick task never shows and a chatty one cannot flood the window's thread.
        self._ticker = QTimer(self, interval=150)
        self._ticker.timeout.connect(self._tick)
        tasks.changed.connect(self._follow)

    def _follow(self) -> None:
        if self._tasks.busy:
            self._what.setText(f"{self._tasks.what}…")
            self._ticker.start()
        else:
            self._tick()

    def _tick(self) -> None:
        self.setVisible(self._tasks.busy)
        self._bar.setValue(round(self._tasks.fraction * 100))
        if not self._tasks.busy:
            self._ticker.stop()
