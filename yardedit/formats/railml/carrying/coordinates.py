"""What both generations need to keep a file's coordinates right."""

from collections.abc import Sequence
from itertools import pairwise

from yardedit.formats.railml.carrying.comparison import Comparison
from yardedit.model import TOLERANCE, Track


def between(marks: Sequence[tuple[float, Sequence[float]]], position: float) -> list[float]:
    """The values at a position, from marks in ascending order. There are none beyond the outermost.

    >>> between([(0, [10, 0]), (100, [20, 50])], 20), between([(0, [10, 0])], 20)
    ([12.0, 10.0], [])
    """
    for (low, ones), (high, others) in pairwise(marks):
        if low - TOLERANCE <= position <= high + TOLERANCE and low < high:
            share = (position - low) / (high - low)
            return [round(one + (other - one) * share, 9) for one, other in zip(ones, others, strict=False)]
    return []


def is_redrawn(comparison: Comparison, track: Track) -> bool:
    return not comparison.is_intact(track) or comparison.yard.line(track.id) != comparison.base.line(track.id)
