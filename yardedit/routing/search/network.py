"""The layout compiled to flat lists.

Every track end is a number, a *port*: the begin is even and the end is the next odd number, so `port ^ 1` is the
other end. A track goes by the port of its begin.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from heapq import heappop, heappush
from itertools import permutations
from math import inf
from typing import Final

from yardedit.model import ENDS, TOLERANCE, End, Port, Stretch, Track, Yard, turn
from yardedit.model.labels import label_of
from yardedit.model.naming import called, place_called
from yardedit.model.options import YARD_OPTIONS
from yardedit.model.switches import branch_turns
from yardedit.model.text import composed
from yardedit.routing.search.links import Restrictions

_LONGEST_TRAIN: Final = 1000.0


def end_of(port: int) -> End:
    return ENDS[port & 1]


class Network:
    """What never changes while a router lives. Each list is indexed by port."""

    def __init__(self, yard: Yard) -> None:
        # Sorted, so that ties between equal walks do not depend on the order in which the yard was built.
        tracks = [yard.tracks[key] for key in sorted(yard.tracks)]
        self.begin = {track.id: 2 * index for index, track in enumerate(tracks)}
        self.track: list[Track] = [track for track in tracks for _ in ENDS]
        self.metres = [float(track.length) for track in self.track]
        self.ends = {track.id: (2 * at, 2 * at + 1, self.metres[2 * at]) for at, track in enumerate(tracks)}
        """By a track's id, its two ports and its metres."""
        self.destinations = {track.id: self.begin[track.id] for track in tracks if track.role == "destination"}
        self.node = [node for track in tracks for node in (track.begin, track.end)]
        self.nodes = dict(yard.nodes)
        swings = self._swings(yard)
        self.onward = self._link_turns(swings)
        """The ports that a port has a turn to, or a turntable. `Links` has those that a mover may take."""
        barred = {(self.number(one), self.number(other)) for node in self.nodes.values() for one, other in node.barred}
        self.restrictions = Restrictions(self.track, self.onward, swings, barred)
        self.yard = yard.snapshot()
        """For its layout and its roads; its vehicles and locks are not kept up to date."""
        self.defaults = {key: value for key in YARD_OPTIONS if (value := getattr(yard.properties, key)) is not None}
        """What the yard says for a request that does not."""

    def _swings(self, yard: Yard) -> dict[tuple[int, int], float]:
        return {
            (self.number(one), self.number(other)): node.table_length
            for node in self.nodes.values()
            if node.table_length is not None
            for one, other in permutations(yard.ports(node.id), 2)
            if turn(one, other) not in node.turns
        }

    def _link_turns(self, swings: Iterable[tuple[int, int]]) -> list[tuple[int, ...]]:
        onward: list[list[int]] = [[] for _ in self.track]
        for first, second in swings:
            onward[first].append(second)
        for node in self.nodes.values():
            for one, other in node.turns:
                first, second = self.number(one), self.number(other)
                onward[first].append(second)
                onward[second].append(first)
        return [tuple(sorted(ports)) for ports in onward]

    def number(self, port: Port) -> int:
        return self.begin[port[0]] + (port[1] == "end")

    def port(self, number: int) -> Port:
        return Port(self.track[number].id, end_of(number))

    def stretch(self, entry: int, metres: float) -> Stretch:
        """The first metres of a track, for a train that enters by this port."""
        if metres >= self.metres[entry]:
            return self.whole[entry]
        track, start, _ = self.whole[entry]
        return tuple.__new__(Stretch, (track, start, start - metres if entry & 1 else metres))  # twice as quick

    @cached_property
    def whole(self) -> list[Stretch]:
        """The whole track, for a train that enters by this port."""
        ways = zip(self.track[::2], self.metres[::2], strict=True)
        return [way for track, end in ways for way in (Stretch(track.id, 0.0, end), Stretch(track.id, end, 0.0))]

    @cached_property
    def named(self) -> dict[str, list[str]]:
        """The ids of the tracks that bear each name."""
        named = defaultdict(list)
        for track in self.track[::2]:
            if track.name:
                named[composed(track.name)].append(track.id)
        return dict(named)

    def place_label(self, port: int) -> str:
        return place_called(self.yard, self.track[port].id)

    def piece_label(self, port: int) -> str:
        """For saying something of one track that is not true of all its road."""
        track, road = self.track[port], self.yard.road_of(self.track[port].id)
        if road is None or road.label == track.label or (len(road.tracks) > 1 and not label_of(self.yard, track)):
            return called(self.yard, track.id)
        return f"{track.label} (part of {road.label})" if len(road.tracks) > 1 else road.label

    @cached_property
    def ports_at(self) -> dict[str, list[int]]:
        ports = defaultdict(list)
        for port, node in enumerate(self.node):
            ports[node].append(port)
        return dict(ports)

    @cached_property
    def shortest_loop(self) -> float:
        """No train of up to this length can meet itself (rule 6). Loops longer than real trains are not looked for."""
        shortest = _LONGEST_TRAIN
        for first, node in enumerate(self.node):
            todo, seen = [(self.metres[first], first)], {first}
            while todo and todo[0][0] < shortest:
                run, port = heappop(todo)
                if self.node[port ^ 1] == node:
                    shortest = run
                for entry in self.onward[port ^ 1]:
                    if entry not in seen:
                        seen.add(entry)
                        heappush(todo, (run + self.metres[entry], entry))
        return shortest

    @cached_property
    def heading(self) -> list[bool | None]:
        """Which of two ways a train faces that enters by this port; None where a loop or a triangle can turn it."""
        heading: list[bool | None] = [None] * len(self.track)
        seen: set[int] = set()
        for first in range(len(heading)):
            if first in seen:
                continue
            ports, faces, turns = [first], {first: True}, False
            for port in ports:
                for other in (port ^ 1, *self.onward[port]):
                    if other not in faces:
                        faces[other] = not faces[port]
                        ports.append(other)
                    turns |= faces[other] == faces[port]
            seen.update(ports)
            for port in () if turns else ports:
                heading[port] = faces[port]
        return heading

    @cached_property
    def has_slips(self) -> bool:
        """Whether a turn anywhere has a choice of ways on both its sides."""
        return any(len(ports) > 1 and any(len(self.onward[port]) > 1 for port in ports) for ports in self.onward)

    @cached_property
    def lowest_limit(self) -> float:
        limits = [*(track.speed_limit for track in self.track), *(node.branch_speed for node in self.nodes.values())]
        return min(filter(None, limits), default=inf)

    @cached_property
    def turn_limit(self) -> dict[tuple[int, int], float]:
        """The branch speeds in m/s, by the port left and the port entered."""
        return {
            (self.number(one), self.number(other)): node.branch_speed / 3.6
            for node in self.nodes.values()
            if node.branch_speed
            for pair in branch_turns(self.yard, node.id)
            for one, other in permutations(pair)
        }

    @cached_property
    def limit(self) -> list[float]:
        """The speed limit in m/s."""
        return [(track.speed_limit or inf) / 3.6 for track in self.track]

    @cached_property
    def fouling(self) -> dict[int, dict[int, float]]:
        """For a port, the clearance marks that lie in from it: {the port that the mark belongs to: metres in}.

        A mark that lies past the far end of its own track reaches into every track that a train can run on to.
        """
        fouling: dict[int, dict[int, float]] = {}
        for leg, track in enumerate(self.track):
            todo = [(leg, track.clearance(end_of(leg)))]
            while todo:
                port, depth = todo.pop()
                if depth > fouling.get(port, {}).get(leg, TOLERANCE):
                    fouling.setdefault(port, {})[leg] = depth
                    todo += [(beyond, depth - self.metres[port]) for beyond in self.onward[port ^ 1]]
        return fouling

    def clearance(self, port: int) -> float:
        """How far in from this port a vehicle must stand to foul nothing."""
        return max(self.fouling.get(port, {}).values(), default=0.0)
