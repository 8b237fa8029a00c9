"""The immutable things that a yard is made of. Lengths are metres; `Point`s are drawing units."""

from dataclasses import dataclass
from typing import Final, Literal, NamedTuple

from yardedit.model.geometry import Point
from yardedit.model.plan import Plan
from yardedit.model.terms import End, Stretch

Role = Literal["destination", "connecting"]
VehicleKind = Literal["locomotive", "wagons", "multiple_unit", "train"]
MarkerKind = Literal["signal", "derailer", "platform"]

GRID: Final = 10.0
"""Drawing units between grid points. Parallel tracks are drawn two grid steps apart."""


class Port(NamedTuple):
    """One end of one track."""

    track: str
    end: End


Turn = tuple[Port, Port]


def turn(one: Port, other: Port) -> Turn:
    """A turn is passed either way, so its two ports are kept in sorted order."""
    return (one, other) if one <= other else (other, one)


class LonLat(NamedTuple):
    """A place on earth, in WGS 84 degrees."""

    lon: float
    lat: float


class _Named:
    __slots__ = ()
    id: str
    name: str

    @property
    def label(self) -> str:
        """What people call it: its name, or else its id."""
        return self.name or self.id


@dataclass(frozen=True, slots=True)
class Node(_Named):
    """Where track ends meet. Its kind follows from its turns: see `Yard.kind`."""

    id: str
    at: Point
    turns: frozenset[Turn] = frozenset()
    name: str = ""
    buffer_stop: bool = False
    """Tells a buffer stop from an open end; means nothing on a node that has turns."""


@dataclass(frozen=True, slots=True)
class Track(_Named):
    id: str
    begin: str
    end: str
    length: float
    role: Role = "destination"
    name: str = ""
    bends: tuple[Point, ...] = ()
    pinned: bool = True
    """False while the length follows the drawing."""
    locked: bool = False
    speed_limit: float | None = None
    usage: str = ""
    """railML's track type, such as mainTrack or sidingTrack."""
    layer: int = 0
    """Where tracks cross without a node, the higher layer is drawn as the flyover."""
    begin_clearance: float = 0.0
    end_clearance: float = 0.0
    """Metres from each node to its clearance mark; 0 for no mark."""
    geo: tuple[LonLat, ...] = ()
    """The mapped course from begin to end, both included. It stays as it is when the drawing changes."""

    def node(self, end: End) -> str:
        return self.begin if end == "begin" else self.end

    def clearance(self, end: End) -> float:
        return self.begin_clearance if end == "begin" else self.end_clearance

    @property
    def usable_length(self) -> float:
        return max(0.0, self.length - self.begin_clearance - self.end_clearance)


@dataclass(frozen=True, slots=True)
class Part(_Named):
    """A vehicle while it is coupled into a train."""

    id: str
    length: float
    name: str = ""
    kind: VehicleKind = "wagons"
    count: int = 1
    reversed: bool = False
    """True where its head points to the train's tail."""


@dataclass(frozen=True, slots=True)
class Vehicle(_Named):
    id: str
    track: str
    position: float
    length: float
    head: End = "end"
    name: str = ""
    kind: VehicleKind = "train"
    count: int = 1
    """How many equal wagons a rake has."""
    parts: tuple[Part, ...] = ()
    """What a coupled train consists of, from its head to its tail."""

    @property
    def stretches(self) -> tuple[Stretch, ...]:
        """What it covers. Ask this for occupancy, so that a vehicle may one day span several tracks."""
        return (Stretch(self.track, self.position, self.position + self.length),)


@dataclass(frozen=True, slots=True)
class Marker(_Named):
    """Lineside equipment. It is drawn and exported, and has no effect on routing."""

    id: str
    track: str
    position: float
    kind: MarkerKind = "signal"
    name: str = ""
    direction: End | None = None
    """The end that the movements it governs run towards; None for both."""
    length: float = 0.0
    """A platform reaches from `position` to `position + length`."""
    side: Literal["left", "right"] = "right"
    """Seen from the track's begin."""


@dataclass(frozen=True, slots=True)
class Note:
    id: str
    at: Point
    text: str


@dataclass(frozen=True, slots=True)
class Backdrop:
    """A picture to trace over. The yard holds the image file's bytes, so it cannot go missing."""

    id: str
    image: bytes
    at: Point = Point(0.0, 0.0)  # noqa: RUF009 (a Point is immutable)
    """Its top left corner."""
    units_per_pixel: float = 1.0
    opacity: float = 0.5


@dataclass(frozen=True, slots=True)
class Properties:
    """What holds for the whole yard."""

    name: str = ""
    credit: str = ""
    """Whose data this is; shown on every picture."""
    scale: float = 1.0
    """Metres to a drawing unit, for tracks that are not pinned."""


Item = Node | Track | Vehicle | Marker | Note | Backdrop
"""An element with an id. No two items of a yard share one, whatever their types."""

Element = Item | Properties | Plan
