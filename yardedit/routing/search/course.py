"""A run of stretches with its ports: a body, a road, or what was once a track."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from yardedit.model import TOLERANCE, Stretch
from yardedit.model.body import Path, backwards
from yardedit.routing.search.network import Network


class Course(Path):
    """Measured from the start of its first stretch, which like the stop of its last may lie within a track."""

    def __init__(self, network: Network, ports: Sequence[int], stretches: Sequence[Stretch], name: str = "") -> None:
        super().__init__(stretches)
        self.network, self.name = network, name
        self.ports = tuple(ports)
        """For each stretch, the port behind it."""
        self.nodes_at = [-abs(stretches[0].start - network.whole[ports[0]].start), *self.reached[1:-1]]
        """How far along it the node of each port lies."""

    @staticmethod
    def through(network: Network, ports: Sequence[int], name: str = "") -> "Course":
        return Course(network, ports, [network.whole[port] for port in ports], name)

    @staticmethod
    def over(network: Network, stretches: Sequence[Stretch]) -> "Course":
        """Raises `EditError` unless the stretches follow on by turns."""
        ports = [network.begin[track] + (start > stop) for track, start, stop in stretches]
        whole = network.whole
        if not all(
            port in network.onward[before ^ 1] and one.stop == whole[before].stop and other.start == whole[port].start
            for (before, port), (one, other) in zip(pairwise(ports), pairwise(stretches), strict=True)
        ):
            ports = [network.number(port) for port in network.yard.entries(stretches)]
        return Course(network, ports, stretches)

    def turned(self) -> "Course":
        return Course(self.network, [port ^ 1 for port in reversed(self.ports)], backwards(self.stretches), self.name)

    def index_at(self, distance: float) -> int:
        """Of the stretch that goes on from there."""
        return min(max(bisect_right(self.reached, distance + TOLERANCE) - 1, 0), len(self.ports) - 1)

    def part(self, low: float, high: float) -> "Course":
        stretches, first = self.between(low, high), self.index_at(low)
        return Course(self.network, self.ports[first : first + len(stretches)], stretches)

    def covered(self, metres: float) -> tuple[int, ...]:
        """The ports of its first metres. A track that these only touch is not among them."""
        return self.ports[: max(1, bisect_right(self.nodes_at, metres - TOLERANCE))]

    @property
    def nodes(self) -> list[str]:
        """Those between its stretches."""
        return [self.network.node[port] for port in self.ports[1:]]

    @property
    def has_junction(self) -> bool:
        return any(len(self.network.ports_at[node]) > 2 for node in self.nodes)

    @property
    def last_metres(self) -> float:
        """How far into its last track it reaches."""
        return self.length - self.nodes_at[-1]

    def place_of(self, other: "Course") -> float | None:
        """How far along this one the other begins, if it lies wholly on it and runs the same way."""
        for index, port in enumerate(self.ports):
            if port == other.ports[0] and self.ports[index : index + len(other.ports)] == other.ports:
                begin = self.nodes_at[index] - other.nodes_at[0]
                if -TOLERANCE <= begin <= self.length - other.length + TOLERANCE:
                    return max(0.0, begin)
        return None

    def common_metres(self, other: "Course") -> float:
        """For how far from its start the other runs along this one."""
        if other.ports[0] not in self.ports:
            return 0.0
        index = self.ports.index(other.ports[0])
        most = max(0.0, self.length - self.nodes_at[index] + other.nodes_at[0])
        for own, port, node_at in zip(self.ports[index:], other.ports, other.nodes_at, strict=False):
            if own != port:
                return node_at
        return min(most, other.length)

    def overlaps(self, other: "Course") -> bool:
        return any(overlap(one, two) for one in self.stretches for two in other.stretches)


def overlap(one: Stretch, other: Stretch) -> bool:
    if one.track != other.track:
        return False
    return min(max(one[1:]), max(other[1:])) - max(min(one[1:]), min(other[1:])) > TOLERANCE
