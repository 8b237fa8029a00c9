"""Says what is missing for a window, where Qt would abort. Imports Qt only once that is safe."""

import os
import sys
from pathlib import Path

from yardedit.model import YardError
from yardedit.pictures.qt_libraries import require_libraries

_NO_DISPLAY = (
    "there is no display to open a window on. Start yardedit from a desktop, through ssh -X or under xvfb-run, "
    "or use a command that needs none (yardedit --help lists them)"
)


def require_window() -> None:
    """Raise a YardError that says what to do, unless a window can open."""
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if sys.platform.startswith("linux") and not platform and not os.environ.get("WAYLAND_DISPLAY"):
        if not os.environ.get("DISPLAY"):
            raise YardError(_NO_DISPLAY)
        platform = "xcb"
    require_libraries(*(["plugins/platforms/libqxcb.so"] if platform == "xcb" else []))
    if sys.platform == "win32" and platform:
        _require_platform(platform)
    _explain_aborts()


def _require_platform(platform: str) -> None:
    """On Windows, Qt would wait in a message box of its own before it aborts."""
    from PySide6.QtCore import QLibraryInfo

    plugins = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms")
    if not any((plugins / f"q{choice.partition(':')[0]}.dll").is_file() for choice in platform.split(";")):
        raise YardError(f"QT_QPA_PLATFORM is set to {platform!r}, which Qt does not have here; remove that variable")


def _explain_aborts() -> None:
    """Until the application exists, turn Qt's abort into one line and exit status 2."""
    from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler

    said: list[str] = []

    def handle(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
        said.append(" ".join(message.split()))
        if kind == QtMsgType.QtFatalMsg:
            print(f"yardedit: {_NO_DISPLAY}. Qt says: {said[0]}", file=sys.stderr, flush=True)
            os._exit(2)

    qInstallMessageHandler(handle)
