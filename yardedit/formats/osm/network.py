"""Ways as a graph of links, and the chains of links between its junctions."""

import math
from cmath import phase
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from yardedit.formats.osm import tagging
from yardedit.formats.osm.extract import Extract, Way
from yardedit.formats.osm.selection import TRACK_KINDS
from yardedit.layout.projection import project
from yardedit.model import Point
from yardedit.model.longitudes import nearest

JUNCTION_TAGS = ("switch", "railway_crossing", "buffer_stop")

# Mappers place nodes to within decimetres, so a shorter piece of track than this may point anywhere.
_TRUSTED_METRES = 1.0


class Link(NamedTuple):
    """A part of one way that meets nothing between its first node and its last."""

    way: Way
    nodes: Sequence[str]
    forward: bool = True
    """Whether the nodes are in the way's own order."""

    def turned(self) -> "Link":
        return Link(self.way, self.nodes[::-1], not self.forward)


class Network:
    def __init__(self, extract: Extract, runs: Sequence[Way], stops: Iterable[str]) -> None:
        """Links also end at the `stops`."""
        self._places = extract.places
        self.legs: dict[str, dict[str, Link]] = {}
        """For each node at which links end, those that leave it, by their next node."""
        self.doubled: dict[int, str] = {}
        """For each way that lies on another, a node where it does."""
        self._starts: list[tuple[str, str]] = []
        uses = Counter(chain.from_iterable(run.nodes for run in runs))
        cuts = {node for node, count in uses.items() if count > 1}
        cuts.update(stops)
        cuts.update(node for node, tags in extract.node_tags.items() if tags["railway"] in JUNCTION_TAGS)
        for run in runs:
            inner = [index for index, node in enumerate(run.nodes[1:-1], 1) if node in cuts]
            for start, stop in pairwise((0, *inner, len(run.nodes) - 1)):
                self._add(run, run.nodes[start : stop + 1])
        self.points: dict[str, Point] = dict(zip(uses, project([extract.places[node] for node in uses]), strict=True))
        self._lost: dict[str, list[float]] = {}
        chosen = {run.id for run in runs}
        for way in extract.ways.values():
            if way.id not in chosen and way.tags.get("railway") in TRACK_KINDS:
                for node, via in chain(pairwise(way.nodes), pairwise(way.nodes[::-1])):
                    if node in self.legs and via in extract.places and via not in self.legs[node]:
                        self._lost.setdefault(node, []).append(self._bearing_between(node, via))
        for run in runs:
            # A way that was cut short is taken to have run straight on.
            whole = extract.ways[run.id].nodes
            for node, via in (run.nodes[:2], run.nodes[:-3:-1]) if len(whole) > len(run.nodes) else ():
                if len(self.legs.get(node, ())) == 3 and node not in (whole[0], whole[-1]) and node in whole:
                    self._lost.setdefault(node, []).append(self._bearing_between(via, node))

    def lost_legs(self, node: str) -> Sequence[float]:
        """The bearings of the tracks at a node that are not read, such as a disused one."""
        return self._lost.get(node, ())

    def _bearing_between(self, one: str, other: str) -> float:
        (lon, lat), there = self._places[one], self._places[other]
        return math.atan2(lat - there.lat, (nearest(there.lon, lon) - lon) * math.cos(math.radians(lat)))

    def _add(self, way: Way, nodes: Sequence[str]) -> None:
        if nodes[0] == nodes[-1] and len(nodes) < 4:
            # A node listed twice, or a way that runs to one node and straight back.
            if len(nodes) == 3:
                self._add(way, nodes[:2])
            return
        link = Link(way, nodes)
        if twin := self.legs.setdefault(nodes[0], {}).get(nodes[1]):
            self.doubled.setdefault(way.id, nodes[0])
            link = twin._replace(way=twin.way._replace(tags=tagging.overlaid(twin.way.tags, way.tags, twin.forward)))
        else:
            self._starts.append((nodes[0], nodes[1]))
        self.legs[nodes[0]][nodes[1]] = link
        self.legs.setdefault(nodes[-1], {})[nodes[-2]] = link.turned()

    def bearing(self, link: Link) -> float:
        """The angle in radians at which the track leaves the link's first node."""
        (x0, y0), (x1, y1) = self.points[link.nodes[0]], self.points[link.nodes[1]]
        if abs(offset := complex(x1 - x0, y1 - y0)) >= _TRUSTED_METRES:
            return phase(offset)
        offset, last = self._look_along(link)
        if abs(offset) < _TRUSTED_METRES:
            # A scrap of track between two junctions points the way that the far one's other legs agree on.
            onward = [_unit(self._look_along(other)[0]) for other in self._onward(last)]
            if abs(sum(onward)) > len(onward) / 2:
                return phase(sum(onward))
        return phase(offset)

    def _look_along(self, link: Link) -> tuple[complex, Link]:
        """The offset of the first node that is far enough away or a junction, and the link that it is on."""
        start = link.nodes[0]
        origin = complex(*self.points[start])
        while True:
            for node in link.nodes[1:]:
                if abs(offset := complex(*self.points[node]) - origin) >= _TRUSTED_METRES:
                    return offset, link
            if link.nodes[-1] == start or len(onward := self._onward(link)) != 1:
                return offset, link
            link = onward[0]

    def _onward(self, link: Link) -> list[Link]:
        return [other for via, other in self.legs[link.nodes[-1]].items() if via != link.nodes[-2]]

    def chains(self, junctions: Container[str]) -> Iterator[tuple[int, list[Link]]]:
        """The links of each track, and the way that gives it its id and direction. A plain ring is one track.

        Every node that has not two legs must be among the junctions.
        """
        used: set[tuple[str, str]] = set()
        for node, via in self._starts:
            if (node, via) not in used:
                first = self.legs[node][via]
                links = self._extended(first, junctions)
                if node not in junctions and links[-1].nodes[-1] != node:
                    links[:1] = [link.turned() for link in reversed(self._extended(first.turned(), junctions))]
                for _, nodes, forward in links:
                    used.add((nodes[0], nodes[1]) if forward else (nodes[-1], nodes[-2]))
                yield first.way.id, links

    def _extended(self, first: Link, junctions: Container[str]) -> list[Link]:
        links = [first]
        while (node := links[-1].nodes[-1]) not in junctions and node != first.nodes[0]:
            links += self._onward(links[-1])
        return links


def _unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1
