"""The options of a routing request, each with its default and its words.

The router's checks, a plan's moves, their place in the file, the flags and the route panel all follow from this.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Final, Literal

from yardedit.model.body import Body
from yardedit.model.terms import ENDS, End, Stretch

Lead = Literal["head", "tail"]
Kind = Literal[
    "choice", "flag", "amount", "positive", "count", "position", "stop", "stretches", "tracks", "run", "runs"
]


class Fallback(float):
    """A default that gives way to the yard's own value, as the same number does not when it is asked for."""


@dataclass(frozen=True)
class Option:
    kind: Kind
    purpose: str
    """For `--help`. With none, it has no flag."""
    unit: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    """Each value, with its words in the window."""
    caption: str = ""
    """With a caption, it has a field under the route panel's "More options"."""
    row: int = 0
    """Its place among those fields."""
    general: bool = False
    """It holds whatever the start and the finish are, so a job puts it into every move."""


def _option(default: Any, kind: Kind, purpose: str, **facts: Any) -> Any:
    return field(default=default, metadata={Option: Option(kind, purpose, **facts)})


def _general(default: Any, kind: Kind, purpose: str, caption: str = "", **facts: Any) -> Any:
    return _option(default, kind, purpose, caption=caption, general=True, **facts)


_ENDS: Final = {end: end for end in ENDS}
_LEADS: Final = {"head": "Head first", "tail": "Tail first"}
_OBJECTIVES: Final = {"distance": "The shortest", "time": "The quickest"}


@dataclass(frozen=True)
class MoveOptions:
    """Those that a move of a plan can hold. `Move` takes them by position too, so a new one goes last."""

    exit: End | None = _option(None, "choice", "the end to leave the start by (default: either)", choices=_ENDS)
    entry: End | None = _option(None, "choice", "the end to enter the finish by (default: either)", choices=_ENDS)
    stop: Literal["entry", "far"] | float = _option(
        "entry", "stop", "entry (just inside), far (as far as is free) or the metres to run in"
    )
    arrive: Lead | None = _option(
        None, "choice", "the end of the mover that enters the finish first (default: either)", choices=_LEADS
    )
    occupied: tuple[Stretch, ...] = _general((), "stretches", "more obstacles, like e7:0:20, or as a JSON list")
    locked: tuple[str, ...] = _general((), "tracks", "more locked tracks, or a JSON list of them")
    max_distance: float | None = _general(
        None, "amount", "the longest admissible distance", "Longest distance", unit="m", row=60
    )
    max_reversals: int | None = _general(None, "count", "the most reversals; 0 forbids them", "Most reversals", row=50)
    reversal_penalty: float = _general(
        0.0, "amount", "added to the cost, not to the distance, for each reversal", "Reversal penalty", unit="m", row=40
    )
    reuse_tracks: bool = _general(
        False, "flag", "allow running through the start and the finish", "May run through start and finish", row=80
    )
    objective: Literal["distance", "time"] = _general(
        "distance", "choice", "what to make least", "Look for", choices=_OBJECTIVES, row=10
    )
    speed: float = _general(Fallback(25), "positive", "the mover's speed", "Speed", unit="km/h", row=20)
    reversal_time: float = _general(
        Fallback(60), "amount", "the time that each reversal takes", "Time to reverse", unit="s", row=30
    )
    clearance: bool = _general(False, "flag", "respect clearance marks", "Respect clearance marks", row=70)
    lead: Lead | None = _option(None, "choice", "the end that leads on the first leg (default: either)", choices=_LEADS)
    overhang: bool = _option(False, "flag", "let the mover stop before all of it is on the finish")
    acceleration: float | None = _general(
        None,
        "positive",
        "for starting and braking (default: the yard's, else at once)",
        "Acceleration",
        unit="m/s²",
        row=25,
    )
    finish_span: Body = _option((), "run", "")
    """What the finish was before it was split, merged or reversed, from its begin then. It takes `finish`'s place."""
    former_tracks: tuple[Body, ...] = _option((), "runs", "")
    """Likewise, the tracks that the mover may set off from. Rules 1 and 5 go by these, and not by today's."""


@dataclass(frozen=True)
class RequestOptions(MoveOptions):
    """Those too that only a single request can have."""

    position: float | None = _option(
        None, "position", "of its edge nearest the track's begin (default: flush with --exit, else centred)", unit="m"
    )
    head: End = _option("end", "choice", "the end of the start track that its head points to", choices=_ENDS)
    empty: bool = _option(False, "flag", "ignore the yard's own vehicles and locks, the mover aside")
    seesaw: bool = _option(False, "flag", "allow one reversal straight after another at the same node")


OPTIONS: Final[dict[str, Option]] = {each.name: each.metadata[Option] for each in fields(RequestOptions)}
DEFAULTS: Final[dict[str, Any]] = {each.name: each.default for each in fields(RequestOptions)}
YARD_OPTIONS: Final = ("speed", "acceleration", "reversal_time")
"""Those for which a yard's `Properties` may hold its own value."""
MOVE_OPTIONS: Final = tuple(each.name for each in fields(MoveOptions))


def is_given(key: str, value: Any) -> bool:
    """Whether the value says something that leaving the option out does not."""
    return not isinstance(value, Fallback) if isinstance(DEFAULTS[key], Fallback) else bool(value != DEFAULTS[key])
