"""A shunting plan as it is stored: what was asked for. `yardedit.shunting` works out what comes of it."""

from dataclasses import dataclass, field

from yardedit.model.options import YARD_OPTIONS, MoveOptions, is_given


@dataclass(frozen=True)
class _Errand:
    vehicle: str
    finish: str


@dataclass(frozen=True)
class Move(MoveOptions, _Errand):
    """A routing request for a vehicle: `Move(vehicle, finish, ...)`. The fields are request keys."""

    _given: frozenset[str] = field(init=False, repr=False)
    """So that a move at 25 km/h does not equal one at the yard's speed."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "_given", frozenset(key for key in YARD_OPTIONS if is_given(key, getattr(self, key))))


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
