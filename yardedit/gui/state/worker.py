"""Work off the window's thread, of which only the newest request matters."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QThread, Signal

from yardedit.model import Cancelled, YardError

IsCancelled = Callable[[], bool]
_Result = TypeVar("_Result")


@dataclass
class _Job:
    channel: str
    generation: int
    work: Callable[[IsCancelled], Any]
    done: Callable[[Any], None]
    failed: Callable[[YardError], None] | None


class Worker(QThread):
    """Runs one job at a time. A job replaces the one on its channel, whose answer is then dropped."""

    _ended = Signal(object, object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._wake = threading.Condition()
        self._waiting: dict[str, _Job] = {}
        self._wanted: dict[str, int] = {}
        self._generation = 0
        self._stopping = False
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def submit(
        self,
        channel: str,
        work: Callable[[IsCancelled], _Result],
        done: Callable[[_Result], None],
        failed: Callable[[YardError], None] | None = None,
    ) -> None:
        """`work` runs in the thread and must touch only snapshots; `done` and `failed` run in the window's."""
        with self._wake:
            if self._stopping:
                return
            self._generation += 1
            self._wanted[channel] = self._generation
            self._waiting.pop(channel, None)
            self._waiting[channel] = _Job(channel, self._generation, work, done, failed)
            self._wake.notify()
        if not self.isRunning():
            self.start()

    def cancel(self, *channels: str) -> None:
        with self._wake:
            for channel in channels:
                self._wanted.pop(channel, None)
                self._waiting.pop(channel, None)

    def busy(self, channel: str | None = None) -> bool:
        return bool(self._wanted) if channel is None else channel in self._wanted

    def stop(self) -> None:
        """Cancel everything, and wait for the running job to notice."""
        with self._wake:
            self._stopping = True
            self._wanted.clear()
            self._wake.notify()
        self.wait()

    def run(self) -> None:
        while job := self._next_job():
            self._do(job)

    def _next_job(self) -> _Job | None:
        with self._wake:
            self._wake.wait_for(lambda: self._stopping or self._waiting)
            return None if self._stopping else self._waiting.pop(next(iter(self._waiting)))

    def _do(self, job: _Job) -> None:
        try:
            self._ended.emit(job, [job.work(lambda: self._is_stale(job))], None)
        except Cancelled:
            pass
        except Exception as error:
            self._ended.emit(job, None, error)

    def _is_stale(self, job: _Job) -> bool:
        return self._wanted.get(job.channel) != job.generation

    def _deliver(self, job: _Job, result: list[Any], error: Exception | None) -> None:
        if self._is_stale(job):
            return
        del self._wanted[job.channel]
        if error is None:
            job.done(result[0])
        elif isinstance(error, YardError) and job.failed:
            job.failed(error)
        else:
            raise error
