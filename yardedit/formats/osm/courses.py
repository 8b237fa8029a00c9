"""The tracks to be, and their ids."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from yardedit.formats.osm import lifecycle, tagging
from yardedit.formats.osm.gauges import Gauges
from yardedit.formats.osm.network import Link, Network
from yardedit.model import End, Point, Port


class Course(NamedTuple):
    begin: Port
    end: Port
    links: Sequence[Link]
    nodes: Sequence[str]
    line: tuple[Point, ...]


def courses(network: Network, junctions: Container[str], joints: Container[str], gauges: Gauges) -> Iterator[Course]:
    """From junction to junction, but cut at the `joints` and wherever the right of way changes.

    The pieces that a cut adds are numbered last, so that no tag changes the id of another track.
    """
    serials: dict[int, int] = {}

    def course(way: int, links: Sequence[Link]) -> Course:
        serial = serials[way] = serials.get(way, 0) + 1
        track = f"w{way}" if serial == 1 else f"w{way}_{serial}"
        nodes = list(links[0].nodes)
        for link in links[1:]:
            nodes += link.nodes[1:]
        line = tuple(map(network.points.__getitem__, nodes))
        return Course(Port(track, "begin"), Port(track, "end"), links, nodes, line)

    added: list[list[Link]] = []
    for way, links in network.chains(junctions):
        if len(links) == 1 or len(pieces := _pieces(links, joints, gauges)) == 1:
            yield course(way, links)
            continue
        own = next(piece for piece in pieces if any(link.way.id == way for link in piece))
        added += (piece for piece in pieces if piece is not own)
        yield course(way, own)
    for piece in added:
        yield course(min(link.way.id for link in piece), piece)


def one_way(link: Link) -> End | None:
    """The end of its track that it may only be run towards."""
    if (forward := tagging.only_forward(link.way.tags)) is None:
        return None
    return "end" if forward == link.forward else "begin"


def _right_of_way(link: Link) -> tuple[bool, End | None]:
    return lifecycle.is_closed(link.way.tags), one_way(link)


def _pieces(links: Sequence[Link], joints: Container[str], gauges: Gauges) -> list[list[Link]]:
    pieces, gauge, own = [[links[0]]], gauges.of(links[0].way.tags), _right_of_way(links[0])
    for link in links[1:]:
        before, own, stated = own, _right_of_way(link), gauges.of(link.way.tags)
        if before != own or link.nodes[0] in joints or (gauge and stated and gauge != stated):
            pieces.append([])
            gauge = ()
        gauge = gauge or stated
        pieces[-1].append(link)
    return pieces
