"""What a check finds."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from yardedit.model import GRID, Box, Change, Point, Road, Track, Vehicle, Yard

Severity = Literal["fault", "doubt"]


@dataclass(frozen=True, slots=True)
class Fix:
    label: str
    edit: Callable[[Yard], Change] = field(compare=False)
    """Like any edit, it raises `EditError` if the yard has moved on and it no longer applies."""


@dataclass(frozen=True, slots=True)
class Problem:
    severity: Severity
    """A fault is almost surely a mistake; a doubt may be meant."""
    code: str
    text: str
    items: tuple[str, ...]
    """The ids of what it concerns."""
    box: Box
    """The part of the drawing to zoom to."""
    fix: Fix | None = None


def around(points: Iterable[Point]) -> Box:
    return Box.around(points, 2 * GRID)


def around_items(yard: Yard, ids: Iterable[str]) -> Box:
    points: list[Point] = []
    for key in ids:
        item = yard.get(key)
        if isinstance(item, Track | Road):
            points += (point for part in yard.course(key) for point in yard.line(part.track))
        elif isinstance(item, Vehicle):
            points += (point for part in item.body for point in yard.trace(part))
        else:
            points.append(yard.nodes[key].at)
    return around(points)


def listed(labels: Sequence[str]) -> str:
    """
    >>> listed("a"), listed("abc"), listed("abcdef")
    ('a', 'a, b and c', 'a, b, c and 3 more')
    """
    shown = [*labels[:3], f"{len(labels) - 3} more"] if len(labels) > 4 else list(labels)
    return " and ".join(filter(None, (", ".join(shown[:-1]), shown[-1])))


def is_mapped(yard: Yard, node_id: str) -> bool:
    """A map is cut off at its edge and drawn to scale, so it has oddities that a drawn yard should not."""
    return all(yard.tracks[port.track].geo for port in yard.ports(node_id))
