"""Starts the application, and catches what nothing else does."""

import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QTimer, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from yardedit.gui.state.fault_log import log_fault
from yardedit.gui.state.recovery import abandoned_copies
from yardedit.gui.widgets import dialogs
from yardedit.gui.window import Window


class Application(QApplication):
    """macOS names the file to open in an event, and not on the command line."""

    def __init__(self, path: Path | None) -> None:
        super().__init__(sys.argv[:1])
        self._path, self._started = path, False
        self.setApplicationName("yardedit")
        self.setDesktopFileName("yardedit")
        self.setStyle("Fusion")

    def begin(self, window: Window) -> None:
        self._started = True
        start(window, self._path)

    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QFileOpenEvent) and event.file()):
            return super().event(event)
        path = Path(event.file())
        if not self._started and self._path is None:
            self._path = path
        else:
            QTimer.singleShot(0, self, lambda: open_in_a_window(path))
        return True


SWITCH_INTERVAL = 0.0005
"""A search or a save holds Python's lock; with short turns the window gets it back before a frame is late."""


def run(path: Path | None) -> int:
    application = Application(path)
    qInstallMessageHandler(None)
    sys.excepthook = report_fault
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.setswitchinterval(SWITCH_INTERVAL)
    try:
        window = Window()
    except Exception as error:
        report_fault(type(error), error, error.__traceback__)
        application.processEvents()  # Shows the message, until it is closed.
        return 2
    window.show()
    QTimer.singleShot(0, lambda: application.begin(window))
    return application.exec()


def start(window: Window, path: Path | None) -> None:
    """Offer back what a crash left, each yard in a window of its own; then open what was asked for."""
    free: Window | None = window
    for copy in abandoned_copies():
        free = free or window.another()
        if free.files.offer(copy):
            free = None
    if path is not None:
        files = (free or window.another()).files
        if path.exists():
            files.open(path)
        else:
            files.new(path.absolute())
    elif free is window:
        window.files.open_last()
    elif free:
        free.close()


def open_in_a_window(path: Path) -> None:
    """In the one that has it, else in one that holds no file and no work, else in a new one."""
    if not (windows := _windows()):
        return
    window = next((each for each in windows if each.files.is_open(path)), None)
    if window is None:
        idle = (each for each in windows if not (each.document.modified or each.document.path or each.tasks.busy))
        window = next(idle, None) or windows[0].another()
        window.files.open(path)
    window.raise_()
    window.activateWindow()


def _windows() -> list[Window]:
    return [each for each in QApplication.topLevelWidgets() if isinstance(each, Window) and each.isVisible()]


_unanswered: set[str] = set()
"""The faults since the message opened. One in painting comes back with every frame, and is logged and told once."""


def report_fault(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """An unexpected exception must not take the yard with it."""
    details = "".join(traceback.format_exception(kind, error, trace))
    if details in _unanswered:
        return
    print(details, file=sys.stderr)
    log = log_fault(details)
    if not _unanswered:
        # Later, because no dialog may open in the middle of painting.
        QTimer.singleShot(0, lambda: _tell_of_fault(f"{kind.__name__}: {error}", details, log))
    _unanswered.add(details)


def _tell_of_fault(summary: str, details: str, log: Path | None) -> None:
    windows = _windows()
    words = ["Your yard is still open, and you can save it."] if windows else []
    words += [summary, f"The details are in {log}"] if log else [summary]
    parent = QApplication.activeModalWidget() or QApplication.activeWindow() or next(iter(windows), None)
    dialogs.tell(parent, "Something went wrong in yardedit.", "\n\n".join(words), details, then=_unanswered.clear)
    for window in windows:
        window.files.recovery.keep_now()
