"""Ways as one graph of segments, and the chains of segments between its junctions."""

from collections.abc import Container, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from yardedit.formats.osm.extract import Extract, Way
from yardedit.layout.projection import project
from yardedit.model import Point

# Mappers place nodes to within decimetres, so a shorter segment than this may point anywhere.
_TRUSTED_METRES = 1.0


class Chain(NamedTuple):
    """The nodes of one track, and the way that it takes its id and direction from."""

    way: int
    nodes: list[str]


class Network:
    def __init__(self, extract: Extract, runs: Sequence[Way]) -> None:
        self.neighbours: dict[str, list[str]] = {}
        self.doubled: dict[int, tuple[str, str]] = {}
        """For each way that lies on another, a segment where it does."""
        self._ways: dict[tuple[str, str], Way] = {}
        for run in runs:
            for one, other in pairwise(run.nodes):
                if one != other:
                    self._link(one, other, run)
        places = [extract.places[node] for node in self.neighbours]
        self.points: dict[str, Point] = dict(zip(self.neighbours, project(places), strict=True))

    def _link(self, one: str, other: str, way: Way) -> None:
        if other in self.neighbours.setdefault(one, []):
            segment = (one, other) if self.is_forward(one, other) else (other, one)
            first = self._ways[segment]
            self._ways[segment] = first._replace(tags={**way.tags, **first.tags})
            self.doubled[way.id] = segment
        else:
            self.neighbours[one].append(other)
            self.neighbours.setdefault(other, []).append(one)
            self._ways[one, other] = way

    def way(self, one: str, other: str) -> Way:
        return self._ways.get((one, other)) or self._ways[other, one]

    def is_forward(self, one: str, other: str) -> bool:
        """Whether the segment's way is drawn from `one` to `other`."""
        return (one, other) in self._ways

    def heading(self, node: str, via: str) -> complex:
        """The unit vector along which the track leaves `node` by its neighbour `via`."""
        far, before, offset = self._look_along(node, via)
        if abs(offset) < _TRUSTED_METRES:
            # A scrap of track between two junctions points the way that the far one's other legs agree on.
            onward = [_unit(self._look_along(far, other)[2]) for other in self.neighbours[far] if other != before]
            if abs(sum(onward)) > len(onward) / 2:
                return _unit(sum(onward))
        return _unit(offset)

    def _look_along(self, node: str, via: str) -> tuple[str, str, complex]:
        """The first node that is a junction or far enough away, the node before it, and its offset."""
        origin, before = complex(*self.points[node]), node
        while abs(offset := complex(*self.points[via]) - origin) < _TRUSTED_METRES:
            if via == node or len(self.neighbours[via]) != 2:
                break
            before, via = via, self._beyond(before, via)
        return via, before, offset

    def _beyond(self, before: str, node: str) -> str:
        one, other = self.neighbours[node]
        return other if one == before else one

    def chains(self, junctions: Container[str]) -> Iterator[Chain]:
        """Every node that has not two neighbours must be among the junctions. A plain ring is one chain."""
        used: set[tuple[str, str]] = set()
        for (one, other), way in self._ways.items():
            if (one, other) not in used:
                nodes = self._extended([one, other], junctions)
                if nodes[-1] != one or one in junctions:
                    nodes = self._extended(nodes[::-1], junctions)[::-1]
                used.update(pairwise(nodes), pairwise(reversed(nodes)))
                yield Chain(way.id, nodes)

    def _extended(self, nodes: list[str], junctions: Container[str]) -> list[str]:
        while nodes[-1] not in junctions and nodes[-1] != nodes[0]:
            nodes.append(self._beyond(nodes[-2], nodes[-1]))
        return nodes


def _unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1
