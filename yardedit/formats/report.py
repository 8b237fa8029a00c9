"""What a reader found in a file, beside the yard itself."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Final, Literal, NamedTuple

from yardedit.model import Stretch, Yard
from yardedit.model.text import natural_key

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


class NamedYard(NamedTuple):
    """A station or a yard within a larger file."""

    name: str
    stretches: tuple[Stretch, ...]

    @property
    def length(self) -> float:
        return sum(stretch.length for stretch in self.stretches)


FindYards = Callable[[], list[NamedYard]]

APPROACH: Final = 300.0
"""The metres of line that a named yard takes along on each side, so that trains can draw out of it."""


@dataclass
class Opened:
    yard: Yard
    format: str
    """For people, as in "railML 2.2"."""
    native: bool
    """True where saving over the file would lose nothing. Any other file is an import."""
    report: Report
    find_yards: FindYards = field(default=list, repr=False, compare=False)

    @cached_property
    def yards(self) -> list[NamedYard]:
        """Those that the file holds, by name. They are looked for only when asked."""
        return sorted(self.find_yards(), key=lambda each: natural_key(each.name.casefold()))
