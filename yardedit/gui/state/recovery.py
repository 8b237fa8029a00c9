"""Keeps a copy of unsaved work, as railML, and finds the copies that a crash left behind."""

import secrets
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from yardedit import formats
from yardedit.atomic import write_atomically
from yardedit.gui.state.document import Document
from yardedit.gui.state.preferences import home
from yardedit.gui.state.worker import Worker
from yardedit.model import FileError, Yard

_DELAY_MS = 1000


class Copy:
    """A kept yard and the name of its file. A lock says that a running window owns it."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self._origin = file.with_suffix(".origin")
        self._lock = QLockFile(str(file.with_suffix(".lock")))
        # A lock is stale when its process has gone, never because of its age.
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        if self._lock.isLocked() or self._lock.tryLock(0):
            return True
        # A power cut leaves a lock file empty or zeroed, and a laptop changes its host name. Qt takes such a lock for a
        # live one, but the system lets the file be removed only if no running process holds it.
        return self._lock.removeStaleLockFile() and self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    @property
    def origin(self) -> Path | None:
        with suppress(OSError, ValueError):
            if text := self._origin.read_text(encoding="utf-8"):
                return Path(text)
        return None

    def write(self, yard: Yard, origin: Path | None) -> None:
        try:
            self.file.parent.mkdir(parents=True, exist_ok=True)
            self.claim()
            self._origin.write_text(str(origin or ""), encoding="utf-8", errors="replace")
        except OSError as error:
            raise FileError(f"cannot write to {self.file.parent}: {error.strerror}") from error
        write_atomically(self.file, formats.to_bytes(yard))

    def discard(self) -> None:
        for file in (self.file, self._origin):
            with suppress(OSError):
                file.unlink()
        self.release()


def abandoned_copies() -> Iterator[Copy]:
    """The copies that no running window owns, each claimed."""
    for file in sorted((home() / "recovery").glob("*.railml")):
        if (copy := Copy(file)).claim():
            yield copy


class RecoveryWriter(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._worker = Worker(self)
        self._copy = Copy(home() / "recovery" / f"{secrets.token_hex(6)}.railml")
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.keep_now)
        document.history.indexChanged.connect(self._schedule)
        document.history.cleanChanged.connect(self._schedule)

    def adopt(self, copy: Copy) -> None:
        """Carry on with a recovered copy, so that the work is on disk at every moment."""
        self._copy = copy

    def close(self) -> None:
        self._timer.stop()
        self._worker.stop()
        self._copy.discard()

    def _schedule(self) -> None:
        if not self._document.modified:
            self._timer.start(0)
        elif not self._timer.isActive():
            # Not restarted by later edits, or steady work would never be kept. Large yards take longer to write.
            self._timer.start(_DELAY_MS + min(2 * len(self._document.yard.tracks), 20 * _DELAY_MS))

    def keep_now(self) -> None:
        copy, yard, origin = self._copy, self._document.snapshot, self._document.path or self._document.source
        modified = self._document.modified
        self._worker.submit(
            "keep",
            lambda _: copy.write(yard, origin) if modified else copy.discard(),
            lambda _: None,
            lambda error: self.failed.emit(f"Unsaved work cannot be kept in the background: {error}"),
        )
