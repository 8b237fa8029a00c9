"""The immutable things that a yard is made of. Lengths are metres; `Point`s are drawing units."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Final, Literal, NamedTuple

from yardedit.model.body import Body, ascending, length_of, towards, trimmed
from yardedit.model.geometry import Point
from yardedit.model.lens import PLAIN, Lens, Look, Views
from yardedit.model.origins import Origins, Source
from yardedit.model.plan import Plan
from yardedit.model.terms import End, Stretch, opposite

Role = Literal["destination", "connecting"]
VehicleKind = Literal["locomotive", "wagons", "multiple_unit", "train"]
UnitKind = Literal["locomotive", "wagon"]
MarkerKind = Literal["signal", "derailer", "platform"]

GRID: Final = 10.0
"""Drawing units between grid points. Parallel tracks are drawn two grid steps apart."""
USUAL_CLEARANCE: Final = 25.0
"""Metres from a switch of about 1:6 to where its legs are 4 m apart."""


class Port(NamedTuple):
    """One end of one track."""

    track: str
    end: End


def far_end(port: Port) -> Port:
    return Port(port.track, opposite(port.end))


Turn = tuple[Port, Port]


def turn(one: Port, other: Port) -> Turn:
    """A turn is passed either way, so its two ports are kept in sorted order."""
    return (one, other) if one <= other else (other, one)


class LonLat(NamedTuple):
    """A place on earth, in WGS 84 degrees."""

    lon: float
    lat: float


class Milepost(NamedTuple):
    position: float
    mileage: float
    """Metres along the line, as the railway counts them."""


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
    table_length: float | None = None
    """Makes it a turntable. Its turns are then the pairs of opposite legs, which any train may pass between."""
    barred: frozenset[tuple[Port, Port]] = frozenset()
    """Turns that may not be passed from the first end to the second, but only the other way."""
    code: str = ""
    through: Port | None = None
    """Of a switch, the branch that runs straight on. None leaves it to the drawing."""
    side: Literal["left", "right"] | None = None
    """Where the other branch leaves, seen from the trunk. None leaves it to the drawing."""
    branch_speed: float | None = None
    """The limit for a train that is on the node, by any turn but that to the `through` leg."""
    other_at: Point | None = field(default=None, kw_only=True, repr=False)
    """Its place in the view that is not shown, if the yard has two."""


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
    one_way: End | None = None
    """The end that it may only be run towards."""
    gauges: tuple[int, ...] = ()
    """In millimetres, ascending. A track that states none suits all."""
    code: str = ""
    mileage: tuple[Milepost, ...] = ()
    """By position, with one at each end. Mileage runs evenly between two, and jumps where two share a position."""
    origins: Origins = field(default=(), compare=False, repr=False)
    """Which parts of the imported file it stands for, from its begin to its end."""
    keep_clear: bool = False
    """It is barred from holding wagons: the planner runs over it, but leaves none there."""
    other_bends: tuple[Point, ...] = field(default=(), kw_only=True, repr=False)
    other_pinned: bool = field(default=True, kw_only=True, repr=False)
    """These two hold in the view that is not shown, if the yard has two."""

    def node(self, end: End) -> str:
        return self.begin if end == "begin" else self.end

    def clearance(self, end: End) -> float:
        return self.begin_clearance if end == "begin" else self.end_clearance

    @property
    def usable_length(self) -> float:
        return max(0.0, self.length - self.begin_clearance - self.end_clearance)


@dataclass(frozen=True, slots=True)
class Road(_Named):
    """A named run of tracks, each with a turn to the next. A track is in one road at most."""

    id: str
    name: str
    tracks: tuple[Port, ...]
    """From the road's begin, each with the end that the road enters it by."""


@dataclass(frozen=True, slots=True)
class Unit:
    """One locomotive or wagon."""

    number: str
    kind: UnitKind
    length: float
    goal: str = ""
    """The id of the track or road that it must end on."""
    order: float | None = None
    """Its place there, ascending from the begin."""
    remarks: tuple[tuple[str, str], ...] = ()
    """The other columns of its wagon list, as (heading, text)."""


class _Rake(_Named):
    __slots__ = ()
    length: float
    kind: VehicleKind
    count: int
    roster: tuple[Unit, ...]

    @property
    def label(self) -> str:
        """Its name, else its first and last numbers, else its id."""
        numbers = dict.fromkeys(unit.number for unit in (*self.roster[:1], *self.roster[-1:]))
        return self.name or " … ".join(numbers) or self.id

    def _own_units(self) -> tuple[Unit, ...]:
        if self.roster:
            return self.roster
        kind: UnitKind = "wagon" if self.kind == "wagons" else "locomotive"
        numbers = [self.label] if self.count == 1 else [f"{self.label}/{n}" for n in range(1, self.count + 1)]
        return tuple(Unit(number, kind, self.length / self.count) for number in numbers)


@dataclass(frozen=True, slots=True)
class Part(_Rake):
    """A vehicle while it is coupled into a train."""

    id: str
    length: float
    name: str = ""
    kind: VehicleKind = "wagons"
    count: int = 1
    reversed: bool = False
    """True where its head points to the train's tail."""
    roster: tuple[Unit, ...] = ()
    """As a vehicle's, from its own head."""

    @property
    def units(self) -> tuple[Unit, ...]:
        """From the train's head."""
        return self._own_units()[:: -1 if self.reversed else 1]


@dataclass(frozen=True, slots=True)
class Vehicle(_Rake):
    """`body` says where it is. `track`, `position` and `head` describe the stretch under its head.

    >>> train = Vehicle("train", "a", 0, 50).laid_on([Stretch("a", 70, 100), Stretch("b", 80, 60)])
    >>> train.track, train.position, train.length, train.head
    ('b', 60, 50, 'begin')
    >>> train.body
    (Stretch(track='a', start=70, stop=100), Stretch(track='b', start=80.0, stop=60))
    """

    id: str
    track: str
    position: float
    length: float
    """Of the whole vehicle."""
    head: End = "end"
    name: str = ""
    kind: VehicleKind = "train"
    count: int = 1
    """How many wagons a rake has."""
    parts: tuple[Part, ...] = ()
    """What a coupled train consists of, from its head to its tail."""
    roster: tuple[Unit, ...] = ()
    """The `count` units of a vehicle without parts, from its head. With none, they are equal and numbered after it."""
    trail: Body = ()
    """Its body up to the track under its head; nothing for a vehicle on one track."""

    @property
    def body(self) -> Body:
        """What it covers, from its tail to its head."""
        low, high = self.position, self.position + self.length
        if self.trail:
            high -= length_of(self.trail)
        return (*self.trail, Stretch(self.track, low, high) if self.head == "end" else Stretch(self.track, high, low))

    @property
    def stretches(self) -> tuple[Stretch, ...]:
        """Its body, but each stretch from its lower position to its higher."""
        return tuple(map(ascending, self.body))

    @property
    def units(self) -> tuple[Unit, ...]:
        """From its head."""
        return tuple(unit for part in self.parts for unit in part.units) or self._own_units()

    def laid_on(self, body: Sequence[Stretch]) -> "Vehicle":
        """The same vehicle on another body, which must be as long as it is."""
        *trail, front = trimmed(body)
        return replace(self, track=front.track, position=min(front[1:]), head=towards(front), trail=tuple(trail))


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
    code: str = ""
    signal_type: str = ""
    """In railML 2's words, such as main, distant or shunting."""


@dataclass(frozen=True, slots=True)
class Note:
    id: str
    at: Point
    text: str
    other_at: Point | None = field(default=None, kw_only=True, repr=False)


@dataclass(frozen=True, slots=True)
class Backdrop:
    """A picture to trace over. The yard holds the image file's bytes, so it cannot go missing."""

    id: str
    image: bytes
    at: Point = Point(0.0, 0.0)  # noqa: RUF009 (a Point is immutable)
    """Its top left corner."""
    units_per_pixel: float = 1.0
    opacity: float = 0.5
    in_other_view: bool = field(default=False, kw_only=True)
    """It lies behind only the view that it was added to."""


@dataclass(frozen=True, slots=True)
class Properties:
    """What holds for the whole yard."""

    name: str = ""
    credit: str = ""
    """Whose data this is; shown on every picture."""
    scale: float = 1.0
    """Metres to a drawing unit, for tracks that are not pinned."""
    speed: float | None = None
    acceleration: float | None = None
    reversal_time: float | None = None
    """These three hold for a request or a move that does not give its own. None leaves the request's default."""
    coupling_time: float = 0.0
    """Seconds for each coupling and each uncoupling."""
    source: Source | None = field(default=None, compare=False, repr=False)
    """The railML file that the yard was imported from, of which an export gives back what the yard does not model."""
    look: Look = field(default=Look(), compare=False, repr=False)
    """It is saved, but choosing another is no edit."""
    default_clearance: float = USUAL_CLEARANCE
    """What the legs of a switch or a crossing get when it is drawn; 0 for no marks."""
    views: Views | None = field(default=None, kw_only=True, repr=False)

    @property
    def shows_schematic(self) -> bool:
        return self.views is not None and self.views.schematic_shown

    @property
    def lens(self) -> Lens:
        """What the window shows the yard through."""
        return PLAIN if self.shows_schematic else self.look.current

    def level(self, point: Point) -> Point:
        """Turned as the window shows it, for whatever goes by left and right."""
        return Lens(self.lens.angle).seen(point)


Item = Node | Track | Road | Vehicle | Marker | Note | Backdrop
"""An element with an id. No two items of a yard share one, whatever their types."""

Element = Item | Properties | Plan


def tracks_under(element: Element) -> tuple[str, ...]:
    """The tracks that a vehicle, a marker or a road lies on, each once; none for anything else."""
    if isinstance(element, Road):
        return tuple(dict.fromkeys(port.track for port in element.tracks))
    if isinstance(element, Vehicle):
        return tuple(dict.fromkeys((*(stretch.track for stretch in element.trail), element.track)))
    return (element.track,) if isinstance(element, Marker) else ()
