"""Writes a snapshot of the yard off the window's thread. Unlike a worker's job, a save is never dropped."""

import hashlib
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal

from yardedit import formats
from yardedit.model import Yard, YardError


def fingerprint(path: Path) -> bytes | None:
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    except OSError:
        return None


class _Save(NamedTuple):
    snapshot: Yard
    path: Path
    outcome: Future[tuple[formats.Report, bytes | None]]


class Saver(QObject):
    saved = Signal(object, object, object, object)
    """The snapshot, the path, the file's fingerprint and the writer's report."""
    failed = Signal(object, object)
    """The path and the `YardError`."""
    _ended = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: _Save | None = None
        self._token = object()
        self._ended.connect(self._collect, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._running is not None

    def start(self, snapshot: Yard, path: Path) -> None:
        self.finish()
        token = self._token = object()

        def write() -> tuple[formats.Report, bytes | None]:
            try:
                return formats.save(snapshot, path, "railml3"), fingerprint(path)
            finally:
                self._ended.emit(token)

        thread = ThreadPoolExecutor(max_workers=1)
        self._running = _Save(snapshot, path, thread.submit(write))
        thread.shutdown(wait=False)

    def finish(self) -> bool:
        """Wait until nothing is being written. False if a save failed meanwhile."""
        while self._running:
            if not self._report(self._running):
                return False
        return True

    def _collect(self, token: object) -> None:
        # The save that sent this may have been waited for since, and another begun.
        if self._running and token is self._token:
            self._report(self._running)

    def _report(self, save: _Save) -> bool:
        self._running = None
        try:
            report, on_disk = save.outcome.result()
        except YardError as error:
            self.failed.emit(save.path, error)
            return False
        self.saved.emit(save.snapshot, save.path, on_disk, report)
        return True
