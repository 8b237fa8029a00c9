"""Lets open line step sideways, so that two tracks which part round a yard are not far apart for ever."""

from collections.abc import Iterable
from itertools import islice, takewhile

from yardedit.layout.schematic.diagram import LEFT, RIGHT, SIDES, Diagram, Link, Tick, Vertex
from yardedit.layout.schematic.junction_angles import Poses
from yardedit.layout.schematic.rows import Rows
from yardedit.layout.schematic.runs import PITCH
from yardedit.layout.schematic.sweep_front import Front, Order

_MAIN_LINE_METRES = 200.0
_OTHER_LINE_METRES = 1200.0
_MOST_NEIGHBOURS = 3
_LONGEST_CROSSOVER = 6 * PITCH


def crossover_limits(diagonals: Iterable[Link], rows: Rows) -> dict[Link, int]:
    """The rows that each diagonal should span at most: no more than now, and few where it is overlong now.

    Nothing where none is overlong, as the lines are then best left straight.
    """
    spans = {link: abs(rows[link.ends[LEFT]] - rows[link.ends[RIGHT]]) for link in diagonals}
    if max(spans.values(), default=0) <= _LONGEST_CROSSOVER:
        return {}
    ordered = sorted(spans.items(), key=lambda item: (item[1] > _LONGEST_CROSSOVER, item[0].run.metres))
    return {link: span if span <= _LONGEST_CROSSOVER else 2 * PITCH for link, span in ordered}


def offer_jogs(diagram: Diagram, order: Order, poses: Poses, tick: Tick) -> None:
    """Put a jog near both ends of each long level link. Its neighbours get one there too, to be able to make room."""
    supple = {link for link in diagram.links if _is_open_line(link, poses)}
    front, vertices = Front(), []

    def advance(vertex: Vertex) -> None:
        front.advance(vertex, *front.around(vertex, order.starts))
        vertices.append(vertex)

    def jog(links: Iterable[Link]) -> None:
        for link in links:
            vertex = Vertex("jog")
            vertex.links[LEFT].append(link)
            vertex.links[RIGHT].append(diagram.split(link, vertex, 0.5))
            supple.update(vertex.links[RIGHT])
            advance(vertex)

    def neighbours(link: Link) -> list[Link]:
        """From the link outwards."""
        beside = (front.beyond(front.gap_beside(link, above), above) for above in (True, False))
        return [other for side in beside for other in islice(takewhile(supple.__contains__, side), _MOST_NEIGHBOURS)]

    for vertex in order.vertices:
        tick()
        for index in range(len(vertex.links[LEFT])):
            if vertex.degree > 1 and (link := vertex.links[LEFT][index]) in supple:
                jog([link, *neighbours(link)])
        advance(vertex)
        for link in vertex.links[RIGHT]:
            if vertex.degree > 1 and link in supple and link.ends[RIGHT].kind != "jog":
                jog([link, *neighbours(link)][::-1])
    order.vertices = vertices


def drop_idle_jogs(diagram: Diagram, order: Order, rows: Rows) -> None:
    idle = {
        vertex for vertex in order.vertices if vertex.kind == "jog" and rows[vertex.links[RIGHT][0]] == rows[vertex]
    }
    for vertex in order.vertices:
        if vertex in idle:
            diagram.rejoin(vertex)
    order.vertices = [vertex for vertex in order.vertices if vertex not in idle]


def _is_open_line(link: Link, poses: Poses) -> bool:
    long_enough = link.metres >= (_MAIN_LINE_METRES if link.run.main else _OTHER_LINE_METRES)
    return long_enough and not any(poses.slope(link, end) for end in SIDES)
