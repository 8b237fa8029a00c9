"""A request in the router's own terms."""

from dataclasses import MISSING, dataclass, field, fields
from math import inf
from typing import Any, Final

from yardedit.model import TOLERANCE, End, RequestError, Vehicle
from yardedit.model.options import RequestOptions
from yardedit.model.text import metres
from yardedit.routing.search.course import Course
from yardedit.routing.search.links import Waiver
from yardedit.routing.search.standing import Vacancy


@dataclass(frozen=True, kw_only=True)
class Request(RequestOptions):
    """Tracks are given by the port at their begin. Nothing here is shared with the caller."""

    start: int
    stand: Course | None = None
    """What `position`, `head` and `exit` refer to, unless the mover is simply one on the track `start`."""
    confined: bool = True
    """It sets off by rules 1 and 5, and not as a mover by its body does."""
    finish: int | None = None
    span: Course | None = None
    """The finish, unless that is simply the track `finish`."""
    length: float
    vehicle: Vehicle | None = None
    left_free: Vacancy = field(default_factory=dict)
    """By `occupied`, for which this stands."""
    occupied_at_start: tuple[tuple[int, float, float], ...] = ()
    """The items of `occupied` on tracks that the mover may stand on."""
    closed: frozenset[int] = frozenset()
    """Stands for `locked`."""
    gauge: int | None = None
    """The one that the route keeps to, where there is a choice and it has been made."""
    waived: frozenset[Waiver] = frozenset()
    most_metres: float = field(init=False)
    most_reversals: float = field(init=False)
    """`max_distance` and `max_reversals`, but infinite where there is no limit."""

    def __post_init__(self) -> None:
        _add_limits(vars(self))

    @staticmethod
    def of(values: dict[str, Any]) -> "Request":
        """Takes over a filled-in copy of `BLANK`, which is much quicker than `Request(**values)`."""
        _add_limits(values)
        request = object.__new__(Request)
        object.__setattr__(request, "__dict__", values)
        return request


BLANK: Final = {each.name: None if each.default is MISSING else each.default for each in fields(Request)}


def _add_limits(values: dict[str, Any]) -> None:
    values["most_metres"] = inf if values["max_distance"] is None else values["max_distance"]
    values["most_reversals"] = inf if values["max_reversals"] is None else values["max_reversals"]


def placed(length: float, position: float | None, exit_end: End | None, room: float, label: str) -> float:
    """The mover's position on a track or a road that is `room` long."""
    spare = room - length
    if position is None:
        position = max(0.0, spare / 2 if exit_end is None else spare if exit_end == "end" else 0.0)
    if position - spare > TOLERANCE:
        where = f" from {metres(position, 6)} on" if position else ""
        raise RequestError(f"a mover of {metres(length, 6)}{where} overhangs {label}, which is {metres(room, 6)} long")
    return position
