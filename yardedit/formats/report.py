"""What a reader found in a file, beside the yard itself."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from yardedit.model import Yard

Topic = Literal["read", "guessed", "left out", "warning"]

Progress = Callable[[float, str], None]
"""Told the fraction done and what is being done. It may raise `Cancelled` to stop the work."""


def no_progress(fraction: float, doing: str) -> None:
    """For callers that do not watch."""


@dataclass
class Finding:
    topic: Topic
    text: str
    """Reads well after a count, as in "signals" or "single slips whose turn is a guess"."""
    count: int = 0
    places: list[str] = field(default_factory=list)
    """Ids of the yard's items that it concerns."""

    def __str__(self) -> str:
        return f"{self.text}: {self.count}" if self.count else self.text


class Report:
    """Findings with the same topic and text are counted together."""

    def __init__(self) -> None:
        self._findings: dict[tuple[Topic, str], Finding] = {}

    def add(self, topic: Topic, text: str, *places: str, count: int = 1) -> None:
        """Use `count=0` for a remark that has nothing to count."""
        finding = self._findings.setdefault((topic, text), Finding(topic, text))
        finding.count += count
        finding.places.extend(places)

    def about(self, topic: Topic) -> list[Finding]:
        return [finding for finding in self._findings.values() if finding.topic == topic]


@dataclass
class Opened:
    yard: Yard
    format: str
    """For people, as in "railML 2.2"."""
    native: bool
    """True where saving over the file would lose nothing. Any other file is an import."""
    report: Report
