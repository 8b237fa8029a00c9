"""A request in the router's own terms."""

from dataclasses import dataclass, field
from math import inf

from yardedit.model import Vehicle
from yardedit.model.options import RequestOptions
from yardedit.routing.search.standing import Vacancy


@dataclass(frozen=True, kw_only=True)
class Request(RequestOptions):
    """Tracks are given by the port at their begin. Nothing here is shared with the caller."""

    start: int
    finish: int | None = None
    length: float
    vehicle: Vehicle | None = None
    left_free: Vacancy = field(default_factory=dict)
    """By `occupied`, for which this stands."""
    occupied_at_start: tuple[tuple[float, float], ...] = ()
    closed: frozenset[int] = frozenset()
    """Stands for `locked`."""
    most_metres: float = field(init=False)
    most_reversals: float = field(init=False)
    """`max_distance` and `max_reversals`, but infinite where there is no limit."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "most_metres", inf if self.max_distance is None else self.max_distance)
        object.__setattr__(self, "most_reversals", inf if self.max_reversals is None else self.max_reversals)
