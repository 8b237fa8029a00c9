"""The log of unexpected errors, since the window may have no console to show them on."""

import platform
from contextlib import suppress
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from PySide6.QtCore import qVersion

from yardedit.gui.state.preferences import home

_MOST_BYTES = 1_000_000


def log_fault(details: str) -> Path | None:
    """Where it was written, if it could be."""
    file = home() / "errors.log"
    heading = (
        f"{datetime.now().astimezone():%Y-%m-%d %H:%M:%S %z} · yardedit {version('yardedit')} · "
        f"Python {platform.python_version()} · Qt {qVersion()} · {platform.platform()}"
    )
    with suppress(OSError):
        if file.stat().st_size > _MOST_BYTES:
            file.replace(file.with_name("errors-older.log"))
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        with file.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{heading}\n{details}\n")
        return file
    return None
