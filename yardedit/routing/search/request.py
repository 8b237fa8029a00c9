"""A request in the router's own terms."""

from dataclasses import dataclass, field
from math import inf
from typing import Literal

from yardedit.model import End, Vehicle
from yardedit.routing.search.standing import Vacancy

Lead = Literal["head", "tail"]


@dataclass(slots=True)
class Request:
    """Tracks are given by the port at their begin. Nothing here is shared with the caller."""

    start: int
    finish: int | None
    length: float
    vehicle: Vehicle | None = None
    position: float | None = None
    head: End = "end"
    exit: End | None = None
    entry: End | None = None
    stop: Literal["entry", "far"] | float = "entry"
    arrive: Lead | None = None
    occupied: Vacancy = field(default_factory=dict)
    occupied_at_start: tuple[tuple[float, float], ...] = ()
    locked: frozenset[int] = frozenset()
    empty: bool = False
    max_distance: float = inf
    max_reversals: float = inf
    reversal_penalty: float = 0.0
    reuse_tracks: bool = False
    objective: Literal["distance", "time"] = "distance"
    speed: float = 25.0
    reversal_time: float = 60.0
    clearance: bool = False
    seesaw: bool = False
