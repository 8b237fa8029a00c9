"""Starts the application."""

import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from yardedit.gui.state.recovery import abandoned_copies
from yardedit.gui.widgets import dialogs
from yardedit.gui.window import Window


def run(path: Path | None) -> int:
    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(None)
    application.setApplicationName("yardedit")
    application.setStyle("Fusion")
    sys.excepthook = report_fault
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A search holds Python's lock; with shorter turns the window gets it back before a frame is late.
    sys.setswitchinterval(0.0005)
    window = Window()
    window.show()
    QTimer.singleShot(0, lambda: start(window, path))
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


def report_fault(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """An unexpected exception must not take the yard with it."""
    details = "".join(traceback.format_exception(kind, error, trace))
    if sys.stderr:
        print(details, file=sys.stderr)
    # Later, because no dialog may open in the middle of painting.
    QTimer.singleShot(0, lambda: _tell_of_fault(f"{kind.__name__}: {error}", details))


def _tell_of_fault(summary: str, details: str) -> None:
    # A fault in painting comes back with every frame; one message is enough.
    if QApplication.activeModalWidget() is None:
        windows = [widget for widget in QApplication.topLevelWidgets() if isinstance(widget, Window)]
        parent = QApplication.activeWindow() or next((window for window in windows if window.isVisible()), None)
        words = f"Your yard is still open, and you can save it.\n\n{summary}"
        dialogs.tell(parent, "Something went wrong in yardedit.", words, details)
