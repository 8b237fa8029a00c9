"""Chooses the hand of each switch that the drawing leaves open, so that few tracks need to cross.

A sweep from left to right keeps the open links in a tree of fans, each of which may still be turned upside down,
as in a planarity test. Where two links must meet, the fans between them are settled to bring them together.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from yardedit.layout.schematic.diagram import LEFT, RIGHT, SIDES, Diagram, Link, Tick, Vertex
from yardedit.layout.schematic.parity import Parity

AS_LISTED = "as listed"
"""The choice that all others are measured by: one that differs from it turns its links upside down."""


@dataclass(eq=False, slots=True)
class _Fan:
    choice: Hashable
    """Whether it is upside down."""
    members: list["_Fan | Link"]


def needed_hands(diagram: Diagram, tick: Tick) -> Parity:
    """What the drawing and the need to avoid crossings say about each choice `(vertex, side)`."""
    flips = Parity()
    for vertex in diagram.vertices:
        if vertex.crossed:
            flips.tie((vertex, LEFT), (vertex, RIGHT), False)
        for side in SIDES:
            if vertex.known[side]:
                flips.tie((vertex, side), AS_LISTED, False)
    fans = _Fans(flips)
    for vertex in _in_sweep_order(diagram):
        tick()
        fans.pass_vertex(vertex)
    return flips


def dead_ending(diagram: Diagram) -> set[Vertex]:
    """The vertices from which track only fans out to dead ends. Passing them early gets them out of the way."""
    found: set[Vertex] = set()
    for vertex in sorted(diagram.vertices, key=lambda vertex: -vertex.time):
        if len(vertex.links[LEFT]) == 1 and all(link.ends[RIGHT] in found for link in vertex.links[RIGHT]):
            found.add(vertex)
    return found


def _in_sweep_order(diagram: Diagram) -> Iterator[Vertex]:
    early = dead_ending(diagram)
    for vertex in diagram.vertices:
        pending = [] if vertex in early else [vertex]
        while pending:
            yield (passed := pending.pop())
            pending += [link.ends[RIGHT] for link in passed.links[RIGHT] if link.ends[RIGHT] in early]


class _Fans:
    def __init__(self, flips: Parity) -> None:
        self._flips = flips
        self._parents: dict[_Fan | Link, _Fan] = {}

    def pass_vertex(self, vertex: Vertex) -> None:
        arriving, leaving = vertex.links
        staying = arriving[0] if arriving else None
        for link in arriving[1:]:
            assert staying
            staying = self._meet(staying, link, (vertex, LEFT))
        if not leaving:
            assert staying
            self._remove(staying)
            return
        successor: _Fan | Link = leaving[0]
        if len(leaving) > 1:
            successor = _Fan((vertex, RIGHT), list(leaving))
            self._parents.update(dict.fromkeys(leaving, successor))
        if staying:
            self._replace(staying, successor)

    def _meet(self, upper: Link, lower: Link, choice: Hashable) -> Link:
        """Bring two links together, and return the one whose place they then take."""
        upper_path, lower_path = self._path(upper), self._path(lower)
        if upper_path[-1] is not lower_path[-1]:
            if self._depth_inside(upper_path) < self._depth_inside(lower_path):
                return self._nest(upper, lower, choice, True)
            return self._nest(lower, upper, choice, False)
        while upper_path[-1] is lower_path[-1]:
            common = upper_path.pop()
            lower_path.pop()
        assert isinstance(common, _Fan)
        in_order = common.members.index(upper_path[-1]) < common.members.index(lower_path[-1])
        self._flips.tie(choice, common.choice, not in_order)
        self._unfold(common, upper_path, in_order)
        self._unfold(common, lower_path, not in_order)
        staying, moving = (upper, lower) if upper.grip >= lower.grip else (lower, upper)
        self._remove(moving)
        return staying

    def _nest(self, guest: Link, host: Link, choice: Hashable, guest_is_upper: bool) -> Link:
        """Put all that hangs together with `guest` beside `host`, which it had nothing to do with so far."""
        *path, root = self._path(guest)
        if isinstance(root, _Fan):
            last = 2 * root.members.index(path[-1]) >= len(root.members)
            self._unfold(root, path, last)
            self._flips.tie(choice, root.choice, last != guest_is_upper)
            self._replace(host, root)
            self._replace(guest, host)
        return host

    def _unfold(self, fan: _Fan, path: list[_Fan | Link], to_the_end: bool) -> None:
        """Dissolve the fans on the path into `fan`, each turned so that the path's link comes nearest one end."""
        for index in range(len(path) - 1, 0, -1):
            inner = path[index]
            assert isinstance(inner, _Fan)
            near_the_end = 2 * inner.members.index(path[index - 1]) >= len(inner.members)
            flipped = self._flips.tie(inner.choice, fan.choice, near_the_end != to_the_end)
            at = fan.members.index(inner)
            fan.members[at : at + 1] = inner.members[::-1] if flipped else inner.members
            self._parents.update(dict.fromkeys(inner.members, fan))

    def _path(self, link: Link) -> list[_Fan | Link]:
        path: list[_Fan | Link] = [link]
        while parent := self._parents.get(path[-1]):
            path.append(parent)
        return path

    def _depth_inside(self, path: list[_Fan | Link]) -> tuple[int, int]:
        """How many links would lie outside the path's own at best; then how many there are beside it."""
        outside = beside = 0
        for member, fan in pairwise(path):
            assert isinstance(fan, _Fan)
            at = fan.members.index(member)
            outside += min(at, len(fan.members) - 1 - at)
            beside += len(fan.members) - 1
        return outside, beside

    def _replace(self, old: _Fan | Link, new: _Fan | Link) -> None:
        self._parents.pop(new, None)
        if parent := self._parents.pop(old, None):
            parent.members[parent.members.index(old)] = new
            self._parents[new] = parent

    def _remove(self, link: Link) -> None:
        if parent := self._parents.pop(link, None):
            parent.members.remove(link)
            if len(parent.members) == 1:
                self._replace(parent, parent.members[0])
