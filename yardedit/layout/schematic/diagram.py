"""A connected part as a graph in which every link leads from left to right."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Final, Literal

from yardedit.layout.schematic.runs import Run, are_namesakes
from yardedit.layout.schematic.spacing import Spacing
from yardedit.model import Port, Track

Side = Literal[0, 1]
LEFT: Final = 0
RIGHT: Final = 1
SIDES: Final[tuple[Side, Side]] = (LEFT, RIGHT)

Tick = Callable[[], None]
"""Called often during long work, so that it can be cancelled."""


def other_side(side: Side) -> Side:
    return LEFT if side else RIGHT


@dataclass(eq=False, slots=True)
class Vertex:
    """A node of the yard, or a place where tracks cross without one, or where a track turns back or steps aside."""

    kind: Literal["node", "flyover", "apex", "jog"]
    node: str = ""
    open_end: bool = False
    links: tuple[list["Link"], list["Link"]] = field(default_factory=lambda: ([], []))
    """Those on its left and those on its right, each from top to bottom."""
    known: tuple[bool, bool] = (False, False)
    """Whether the drawing gave the order on each side."""
    crossed: bool = False
    """True where the upper link on either side must carry on as the lower one on the other."""
    time: float = 0.0
    """About how far to the right it belongs."""

    @property
    def degree(self) -> int:
        return len(self.links[LEFT]) + len(self.links[RIGHT])

    def carries_name(self, link: "Link", side: Side) -> bool:
        """Whether the link on that side carries on a track of the same name from the other side."""
        track = link.outermost(other_side(side))[0]
        return any(are_namesakes(track, other.outermost(side)[0]) for other in self.links[other_side(side)])


@dataclass(eq=False, slots=True)
class Link:
    """A run, or a piece of one."""

    run: Run
    share: float
    """Its part of the run's length."""
    ends: list[Vertex]
    """Left and right."""
    forward: bool
    """Whether the run leads through it from left to right."""
    grip: float = 0.0
    """Where two links meet across others, the one with more grip keeps its place and the other crosses."""

    @property
    def metres(self) -> float:
        return self.run.metres * self.share

    def outermost(self, end: Side) -> tuple[Track, Port]:
        """The run's last track in that direction, and the port at which it ends."""
        at = 0 if self.forward == (end == LEFT) else -1
        return self.run.tracks[at], self.run.ports[at]


@dataclass(slots=True)
class Diagram:
    vertices: list[Vertex]
    pieces: dict[Run, list[Link]]
    """The links of each run, from its first port to its last."""

    @property
    def links(self) -> list[Link]:
        return [link for links in self.pieces.values() for link in links]

    @property
    def flyovers(self) -> int:
        return sum(vertex.kind == "flyover" for vertex in self.vertices)

    def split(self, link: Link, vertex: Vertex, fraction: float) -> Link:
        """End the link at the vertex, and return the new link that carries on to the right."""
        right = link.ends[RIGHT]
        rest = Link(link.run, link.share * (1 - fraction), [vertex, right], link.forward, link.grip)
        link.share *= fraction
        link.ends[RIGHT] = vertex
        right.links[LEFT][right.links[LEFT].index(link)] = rest
        pieces = self.pieces[link.run]
        pieces.insert(pieces.index(link) + link.forward, rest)
        return rest

    def rejoin(self, vertex: Vertex) -> None:
        """Undo `split`."""
        (link,), (rest,) = vertex.links
        link.share += rest.share
        right = link.ends[RIGHT] = rest.ends[RIGHT]
        right.links[LEFT][right.links[LEFT].index(rest)] = link
        self.pieces[link.run].remove(rest)

    def copy(self) -> "Diagram":
        vertices = {vertex: replace(vertex) for vertex in self.vertices}
        links = {link: replace(link, ends=[vertices[end] for end in link.ends]) for link in self.links}
        for vertex in vertices.values():
            lefts, rights = ([links[link] for link in side] for side in vertex.links)
            vertex.links = lefts, rights
        return Diagram([*vertices.values()], {run: [links[link] for link in old] for run, old in self.pieces.items()})

    def mirror(self) -> None:
        """Swap left and right. The vertices stay sorted from left to right."""
        self.vertices.reverse()
        for vertex in self.vertices:
            vertex.links, vertex.known = vertex.links[::-1], vertex.known[::-1]
            vertex.time = -vertex.time
        for link in self.links:
            link.ends.reverse()
            link.forward = not link.forward


def set_times(vertices: Sequence[Vertex], links: Iterable[Link], span: Callable[[Link], float], tick: Tick) -> None:
    """Place the vertices so that each link has its span. Where the spans disagree, the long ones stretch."""
    spans = sorted(((link.ends[LEFT], link.ends[RIGHT], 1 + round(span(link))) for link in links), key=lambda s: s[2])
    spacing = Spacing(vertices, spans, roughly=True)
    for left, right, gap in spans:
        tick()
        spacing.pull(left, right, gap)
    for vertex in vertices:
        vertex.time = spacing.places[vertex]
