"""How the mover sets off with one end leading, up to the first node at which a search has a choice."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

from yardedit.model import TOLERANCE, RequestError, Stretch
from yardedit.model.naming import called
from yardedit.model.text import metres, number
from yardedit.routing.search.course import Course, overlap
from yardedit.routing.search.links import Links
from yardedit.routing.search.network import Network
from yardedit.routing.search.standing import Vacancy

Neighbour = tuple[float, float, str]
"""Something else on a track of the mover's: from where to where, and its name."""


class Departure(NamedTuple):
    head_leads: bool
    body: Course
    """From the trailing end to the leading end."""
    ports: tuple[int, ...]
    """Those of the body, and of the tracks that it has to run on along."""
    nodes_at: tuple[float, ...]
    """How far ahead of the trailing end the node of each port lies, and last the node that it leaves by."""
    free: float = inf
    """The metres that it can run; infinite where it can get to that last node and on."""
    obstructed: bool = False
    """It is a vehicle or an occupied stretch that ends those metres."""
    bound: float = 0.0
    """The metres that it has to run before it may finish."""
    meets: float = inf
    """The metres after which it would meet itself. Unlike `free`, they are no place to stop at."""

    @property
    def exit(self) -> int:
        return self.ports[-1] ^ 1

    @property
    def metres(self) -> float:
        """To the node that it leaves by."""
        return max(0.0, self.nodes_at[-1] - self.body.length)

    def can_run(self, metres: float) -> bool:
        return metres <= self.free + TOLERANCE and metres < self.meets - TOLERANCE

    def stands_on(self, count: int) -> dict[str, float]:
        """The first so many nodes ahead of the trailing end, each with the metres run at which it is clear."""
        node = self.body.network.node
        return {node[port ^ 1]: at for port, at in zip(self.ports[:count], self.nodes_at[1:], strict=False)}

    def reversing_places(self) -> Iterator[int]:
        """The indices of the ports under it that have another leg to set back into."""
        onward = self.body.network.onward
        return (index for index in range(1, len(self.body.ports)) if len(onward[self.ports[index]]) > 1)


def departure_of(body: Course, head_leads: bool, further: Sequence[int] = ()) -> Departure:
    ports, nodes_at = (*body.ports, *further), list(body.nodes_at)
    for port in ports[len(body.ports) - 1 :]:
        nodes_at.append(nodes_at[-1] + body.network.metres[port])
    return Departure(head_leads, body, ports, tuple(nodes_at))


def confined_to(home: Course, body: Course, head_leads: bool) -> Departure:
    """For a mover that has to leave the run that it stands on, which points the same way."""
    begin = home.place_of(body) or 0.0
    further = home.ports[home.ports.index(body.ports[0]) + len(body.ports) :]
    return departure_of(body, head_leads, further)._replace(bound=max(0.0, home.length - begin - body.length))


def place_on(way: Course, departure: Departure, index: int, run: float) -> float | None:
    """How far along the way the leading end is after so many metres, on the track of the port with this index."""
    if departure.ports[index] not in way.ports:
        return None
    node_at = way.nodes_at[way.ports.index(departure.ports[index])]
    return node_at + departure.body.length + run - departure.nodes_at[index]


def minding_finish(departure: Departure, ways: Sequence[Course]) -> Departure:
    """Rule 5 where the finish is not just one whole track: it may be left, but not be run through."""
    for way in ways:
        at = place_on(way, departure, len(departure.ports) - 1, departure.bound)
        if at is None or at > way.length + TOLERANCE:
            continue
        if at > TOLERANCE or way.nodes_at[0] >= -TOLERANCE:
            ports = (*departure.ports, *way.ports[way.ports.index(departure.ports[-1]) + 1 :])
            longer = departure_of(departure.body, departure.head_leads, ports[len(departure.body.ports) :])
            return longer._replace(bound=departure.bound)
        if departure.ports[-1] == way.ports[-1]:
            return departure._replace(free=departure.bound + way.length - at)
    return departure


def minding_links(departure: Departure, links: Links) -> Departure:
    """Rule 9 on the tracks that it has to run on along."""
    ports = departure.ports
    for index in range(len(departure.body.ports), len(ports)):
        if ports[index] not in links.onward[ports[index - 1] ^ 1]:
            return departure._replace(free=min(departure.free, departure.nodes_at[index] - departure.body.length))
    return departure


def minding_obstacles(
    departure: Departure, neighbours: Sequence[Neighbour], obstacles: Vacancy, vacancy: Vacancy, foul: Vacancy
) -> Departure:
    """`neighbours` are on the track under the leading end. `foul` is what is free towards fouled nodes."""
    body, nodes_at = departure.body, departure.nodes_at
    front, edge, length = body.ports[-1], body.stretches[-1].stop, body.length
    gaps = [edge - stop if front & 1 else start - edge for start, stop, _ in neighbours]
    ends = [(max(0.0, gap), False) for gap in gaps if gap >= -TOLERANCE]
    if front in foul:
        ends.append((max(0.0, foul[front] - body.last_metres), True))
    for port, at in zip(departure.ports[len(body.ports) :], nodes_at[len(body.ports) :], strict=False):
        if port in vacancy:
            ends.append((at - length + max(0.0, vacancy[port]), vacancy[port] != obstacles.get(port)))
    meets = first_meeting(body.network, departure.ports, nodes_at[0], length) - length
    free, by_rule = min([*ends, (departure.free, True)])
    return departure._replace(free=free, obstructed=not by_rule, meets=meets)


def first_meeting(network: Network, ports: Sequence[int], at: float, length: float) -> float:
    """Rule 6 along tracks whose first node lies `at`: where the leading end reaches a node that is not yet clear."""
    passed: dict[str, float] = {}
    for port in ports:
        at += network.metres[port]
        node = network.node[port ^ 1]
        if at - passed.get(node, -inf) < length - TOLERANCE:
            return at
        passed[node] = at
    return inf


def sides_taken(network: Network, covered: Stretch, neighbours: Sequence[Neighbour]) -> tuple[bool, bool]:
    """Whether anything stands towards the track's begin, and towards its end. An overlap is an error."""
    (track, low, high), before, after = covered, False, False
    for start, stop, label in neighbours:
        behind, ahead = stop <= low + TOLERANCE, start >= high - TOLERANCE
        if not behind and not ahead:
            raise RequestError(
                f"the mover, from {number(low)} to {metres(high)} on {called(network.yard, track)}, "
                f"overlaps {label}, from {number(start)} to {metres(stop)}"
            )
        before, after = before or behind, after or ahead
    return before, after


def refuse_collision(body: Course, crossers: Mapping[str, str]) -> None:
    """`crossers` names what else stands across each node."""
    network, crossers = body.network, dict(crossers)
    for node in body.nodes:
        if node in crossers:
            raise RequestError(f"the mover would stand across {crossers[node]} at {called(network.yard, node)}")
        crossers[node] = "itself"
    if len(body.ports) > 1 and overlap(body.stretches[0], body.stretches[-1]):
        raise RequestError(f"the mover would overlap itself on {network.piece_label(body.ports[0])}")
