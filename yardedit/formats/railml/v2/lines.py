"""Which of our tracks go out together, as one railML 2 track with its switches along it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from yardedit.formats.railml import switch_legs
from yardedit.formats.railml.v2.dialect import DIALECT
from yardedit.model import End, Port, Track, Yard, opposite, turn
from yardedit.model.elements import far_end


@dataclass(frozen=True)
class Line:
    id: str
    name: str
    ports: tuple[Port, ...]
    """From its begin, each track with the end that it is entered by."""

    @classmethod
    def of(cls, track: Track) -> "Line":
        return cls(track.id, track.name, (Port(track.id, "begin"),))

    def port(self, end: End) -> Port:
        return self.ports[0] if end == "begin" else far_end(self.ports[-1])


class Layout:
    """Where each track of the yard lies in its line."""

    def __init__(self, yard: Yard, lines: Iterable[Line]) -> None:
        self._yard, self.lines = yard, list(lines)
        self.line_of = {port.track: line for line in self.lines for port in line.ports}
        self.passing = {far_end(one): other for line in self.lines for one, other in pairwise(line.ports)}
        """For a track end inside a line, the one that the line goes on by, either way."""
        self.passing |= {other: one for one, other in self.passing.items()}
        self._starts: dict[str, tuple[float, End]] = {}
        for line in self.lines:
            starts = accumulate((yard.tracks[port.track].length for port in line.ports), initial=0.0)
            self._starts |= {port.track: (start, port.end) for port, start in zip(line.ports, starts, strict=False)}

    def forward(self, track_id: str) -> bool:
        return self._starts[track_id][1] == "begin"

    def towards(self, port: Port) -> End:
        """The end of the line that this end of a track points to."""
        return port.end if self.forward(port.track) else opposite(port.end)

    def position(self, track_id: str, metres: float) -> float:
        run = metres if self.forward(track_id) else self._yard.tracks[track_id].length - metres
        return DIALECT.metres(max(0.0, self._starts[track_id][0] + run))

    def at(self, port: Port) -> float:
        return self.position(port.track, self._yard.tracks[port.track].length if port.end == "end" else 0.0)


def can_pass(yard: Yard, leaving: Port, entering: Port) -> bool:
    """Whether one railML track can stand for both, with an element for the node between them."""
    one, other = yard.tracks[leaving.track], yard.tracks[entering.track]
    if one.role != other.role or not (DIALECT.metres(one.length) and DIALECT.metres(other.length)):
        return False
    node_id = yard.node_at(leaving).id
    if (kind := yard.kind(node_id)) == "joint":
        return (one.speed_limit, one.locked, one.gauges) == (other.speed_limit, other.locked, other.gauges)
    if kind in ("crossing", "single_slip"):
        return turn(leaving, entering) in switch_legs.crossing_at(yard, node_id).straight
    if kind in ("switch", "three_way") and yard.nodes[node_id].branch_speed:
        # Only a branch that is a connection has a place for its speed.
        return switch_legs.switch_at(yard, node_id).straight in (leaving, entering)
    return kind in ("switch", "three_way", "double_slip")


def directed(line: Line) -> Iterator[tuple[str, Sequence[Port]]]:
    """For each of railML's directions, the ends that the tracks are entered by, in order."""
    yield "up", line.ports
    yield "down", [far_end(port) for port in reversed(line.ports)]
