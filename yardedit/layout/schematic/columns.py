"""Gives every vertex its column, in grid steps, so that nothing touches and diagonals stay straight."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from yardedit.layout.schematic.diagram import LEFT, RIGHT, SIDES, Link, Side, Tick, Vertex, other_side
from yardedit.layout.schematic.ends import Clearance, align_ends
from yardedit.layout.schematic.rows import Rows
from yardedit.layout.schematic.spacing import Spacing

_CLEARANCE = 2
_LEAST_LEVEL = 2


@dataclass(slots=True)
class Placement:
    rows: Rows
    columns: dict[Vertex, int]
    bent: list[Link]
    """Links that were to be one diagonal, and found no room for that."""


def reach(link: Link, end: Side, rows: Rows) -> int:
    """The columns between a link's vertex and its level stretch."""
    vertex = link.ends[end]
    if vertex.kind == "apex":
        return 1
    legs = vertex.links[other_side(end)]
    if len(legs) > 3:  # More legs than there are directions at 45°: they fan out to one column.
        return max(abs(rows[leg] - rows[vertex]) for leg in legs)
    return abs(rows[link] - rows[vertex])


def level_steps(link: Link) -> int:
    """The length that the link's level stretch deserves."""
    return max(_LEAST_LEVEL, round(link.share * sum(link.run.steps)))


def place(
    order: Sequence[Vertex], links: Sequence[Link], rows: Rows, diagonals: set[Link], ladders: set[Link], tick: Tick
) -> Placement:
    slanted = {link: reach(link, LEFT, rows) + reach(link, RIGHT, rows) for link in links}
    bare = [link for link in links if link in diagonals or link in ladders]
    widths = {link: slanted[link] + level_steps(link) for link in links}
    # A short track gives up its length where that keeps a diagonal straight, as beside a scissors crossover.
    least = {link: slanted[link] + max(_LEAST_LEVEL, len(link.run.tracks)) for link in links if link.run.short}
    for link in bare:
        widths[link] = least[link] = max(slanted[link], len(link.run.tracks))
    rules = [(link.ends[LEFT], link.ends[RIGHT], least.get(link, width)) for link, width in widths.items()]
    clearances = list(_clearances(order, rows, tick))
    spacing = Spacing(order, rules + clearances)
    for link in sorted(bare, key=lambda link: link not in diagonals):
        tick()
        spacing.pull(link.ends[LEFT], link.ends[RIGHT], widths[link], or_nothing=True)
    for link, width in least.items():
        tick()
        if width < widths[link]:
            spacing.pull(link.ends[RIGHT], link.ends[LEFT], -widths[link])
    for link in sorted(links, key=lambda link: (min(vertex.degree for vertex in link.ends) == 1, link.metres)):
        tick()
        spacing.pull(link.ends[LEFT], link.ends[RIGHT], widths[link])
    columns = {vertex: spacing.places[vertex] for vertex in order}
    align_ends(columns, rows, clearances)
    bent = [
        link
        for link in bare
        if link in diagonals and columns[link.ends[RIGHT]] - columns[link.ends[LEFT]] > slanted[link]
    ]
    return Placement(rows, columns, bent)


def _clearances(order: Sequence[Vertex], rows: Rows, tick: Tick) -> Iterator[Clearance]:
    """In every row, a vertex and its slanted legs stay to the right of those that came before."""
    latest: dict[int, tuple[Vertex, int]] = {}
    for vertex in order:
        tick()
        own = {rows[link] for link in vertex.links[LEFT]}
        gaps: dict[Vertex, int] = {}
        for row, (left, right) in _extents(vertex, rows).items():
            if row in latest and row not in own:
                earlier, its_right = latest[row]
                gaps[earlier] = max(gaps.get(earlier, 0), its_right + _CLEARANCE - left)
            latest[row] = vertex, right
        yield from ((earlier, vertex, gap) for earlier, gap in gaps.items())


def _extents(vertex: Vertex, rows: Rows) -> dict[int, tuple[int, int]]:
    """For each row that the vertex's slanted legs pass: how far left and right of the vertex they do so."""
    home = rows[vertex]
    extents = {home: (0, 0)}
    for side in SIDES:
        sign = 1 if side == RIGHT else -1
        for link in vertex.links[side]:
            drop, width = rows[link] - home, reach(link, other_side(side), rows)
            for step in range(1, abs(drop) + 1):
                row = home + step if drop > 0 else home - step
                offset = sign * -(-width * step // abs(drop))
                left, right = extents.get(row, (offset, offset))
                extents[row] = min(left, offset), max(right, offset)
    return extents
