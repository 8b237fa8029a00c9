"""Tells the caller how far the work is."""

from collections.abc import Callable

_TICKS_PER_REPORT = 200


class Watch:
    def __init__(self, progress: Callable[[float, str], None] | None) -> None:
        self._progress = progress
        self._start = self._extent = self._fraction = 0.0
        self._doing = "Drawing the schematic"
        self._ticks = 0

    def begin(self, start: float, extent: float) -> None:
        """The stages that follow make up this much of the whole."""
        self._start, self._extent = start, extent
        self.stage(0.0, "Drawing the schematic")

    def stage(self, fraction: float, doing: str) -> None:
        self._fraction, self._doing = max(self._fraction, self._start + fraction * self._extent), doing
        self._report()

    def tick(self) -> None:
        self._ticks += 1
        if not self._ticks % _TICKS_PER_REPORT:
            self._report()

    def _report(self) -> None:
        if self._progress:
            self._progress(self._fraction, self._doing)
