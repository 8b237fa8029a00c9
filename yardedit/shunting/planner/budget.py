"""How long a search may go on: by the clock, or by effort, which gives the same plan on any machine."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from yardedit.routing.search.query import Poll


class Spent(Exception):
    """The budget is used up, or the caller has cancelled."""


class Budget:
    def __init__(self, seconds: float | None, effort: int | None, cancelled: Poll) -> None:
        self._seconds, self._effort, self._cancelled = seconds, effort, cancelled
        self._began, self._states = monotonic(), 0
        self._reserve = 0.0
        """Seconds to keep for driving the last plan."""
        self.share = 1.0
        """The part of the time by which the search that is under way has to end."""
        self.was_cancelled = False

    def next_search(self) -> None:
        """It has the rest of the time, and the whole effort again."""
        self.share, self._states = 1.0, 0

    @property
    def used(self) -> float:
        """From 0 to 1."""
        by_clock = (monotonic() - self._began + self._reserve) / self._seconds / self.share if self._seconds else 0.0
        return max(by_clock, self._states / self._effort if self._effort else 0.0)

    @contextmanager
    def driving(self) -> Iterator[None]:
        began = monotonic()
        yield
        self._reserve = 1.2 * (monotonic() - began)

    def spend(self, states: int = 1) -> None:
        self._states += states
        if self.used >= 1 or self.is_over():
            raise Spent

    def is_over(self) -> bool:
        """Whether even a plan that is being driven has to be dropped."""
        self.was_cancelled = self.was_cancelled or (self._cancelled is not None and self._cancelled())
        return self.was_cancelled or bool(self._seconds and monotonic() - self._began > 1.04 * self._seconds)
