"""A shunting plan as it is stored: what was asked for. `yardedit.shunting` works out what comes of it."""

from dataclasses import dataclass
from typing import Literal

from yardedit.model.terms import End, Stretch


@dataclass(frozen=True, slots=True)
class Move:
    """A routing request for a vehicle. The fields are the request keys of the same names."""

    vehicle: str
    finish: str
    exit: End | None = None
    entry: End | None = None
    stop: Literal["entry", "far"] | float = "entry"
    arrive: Literal["head", "tail"] | None = None
    occupied: tuple[Stretch, ...] = ()
    locked: tuple[str, ...] = ()
    max_distance: float | None = None
    max_reversals: int | None = None
    reversal_penalty: float = 0.0
    reuse_tracks: bool = False
    objective: Literal["distance", "time"] = "distance"
    speed: float = 25.0
    reversal_time: float = 60.0
    clearance: bool = False


@dataclass(frozen=True, slots=True)
class Couple:
    """Join two vehicles that touch. The train keeps the id and the facing of `vehicle`."""

    vehicle: str
    other: str


@dataclass(frozen=True, slots=True)
class Uncouple:
    """Split a train or a rake behind its first `after` units (wagons, locomotives), counted from its head."""

    vehicle: str
    after: int


Step = Move | Couple | Uncouple


@dataclass(frozen=True, slots=True)
class Plan:
    """Steps in order. They start from the yard's own vehicles."""

    steps: tuple[Step, ...] = ()
