"""Small terms that every part of yardedit speaks in."""

from typing import Final, Literal, NamedTuple

End = Literal["begin", "end"]
ENDS: Final[tuple[End, End]] = ("begin", "end")

TOLERANCE: Final = 1e-6
"""Lengths that differ by no more than this many metres are equal."""


def opposite(end: End) -> End:
    return "end" if end == "begin" else "begin"


class Stretch(NamedTuple):
    """A piece of one track, in metres from its begin. In a route it is run from `start` to `stop`."""

    track: str
    start: float
    stop: float

    @property
    def length(self) -> float:
        return abs(self.stop - self.start)
