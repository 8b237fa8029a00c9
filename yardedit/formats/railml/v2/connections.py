"""Our nodes in the terms of railML 2: which track end connects to which, and by what switch or crossing."""

from collections import defaultdict
from typing import NamedTuple

from yardedit.formats.railml import switch_legs
from yardedit.formats.railml.output import Ids, in_order
from yardedit.formats.railml.v2.dialect import DIALECT
from yardedit.formats.railml.v2.lines import Layout
from yardedit.model import Node, Port, Yard, turn
from yardedit.model.switches import deflection

_CROSSING_TYPES = ("simpleCrossing", "simpleSwitchCrossing", "doubleSwitchCrossing")
"""By the number of curves."""


class Link(NamedTuple):
    """A `connection` element."""

    id: str
    ref: str

    def back(self) -> "Link":
        return Link(self.ref, self.id)


class Branch(NamedTuple):
    link: Link
    orientation: str
    course: str | None = None
    passable: bool | None = None
    speed: float | None = None


class Junction(NamedTuple):
    """A `switch` or `crossing` element."""

    tag: str
    id: str
    branches: list[Branch]
    type: str | None = None
    continuing: str | None = None


class TurnTrack(NamedTuple):
    id: str
    node: str
    links: tuple[Link, Link]


class Wiring:
    def __init__(self, yard: Yard, layout: Layout, ids: Ids) -> None:
        self._yard, self._layout, self._ids = yard, layout, ids
        self.ends: dict[Port, Link] = {}
        self.junctions: defaultdict[Port, list[Junction]] = defaultdict(list)
        self.turn_tracks: list[TurnTrack] = []
        self.unwritten: dict[str, tuple[Port, ...]] = {}
        """The nodes that no one element stands for."""
        for node in in_order(yard.nodes.values()):
            self._wire(node, yard.ports(node.id))

    def _wire(self, node: Node, ports: tuple[Port, ...]) -> None:
        kind = self._yard.kind(node.id)
        # On a track of no length nothing would tell which end a crossing is at.
        hosts = [port for port in ports if DIALECT.metres(self._yard.tracks[port.track].length)]
        hosts.sort(key=lambda port: port not in self._layout.passing)
        if kind == "joint":
            self._go_on(node, *ports)
            self.unwritten[node.id] = ports[:1]
        elif kind in ("switch", "three_way"):
            self._switch(node)
        elif kind in ("crossing", "single_slip", "double_slip") and hosts:
            self._crossing(node, hosts[0])
        elif len(ports) > 1:
            self._turn_by_turn(node)
            self.unwritten[node.id] = ports

    def _link(self, node: Node) -> Link:
        return Link(self._ids.fresh(f"{node.id}_c"), self._ids.fresh(f"{node.id}_c"))

    def _link_to(self, node: Node, port: Port) -> Link:
        link = self._link(node)
        self.ends[port] = link.back()
        return link

    def _go_on(self, node: Node, host: Port, onward: Port) -> None:
        if host not in self._layout.passing:
            self.ends[host] = self._link_to(node, onward)

    def _switch(self, node: Node) -> None:
        """It lies on its trunk's line, which goes on by the through leg unless it is a road that takes a branch."""
        trunk, branches, straight = switch_legs.switch_at(self._yard, node.id)
        onward = self._layout.passing.get(trunk, straight)
        self._go_on(node, trunk, onward)

        def course(leg: Port) -> str:
            return (
                "straight" if leg == straight else self._course(trunk, branches.index(leg) > branches.index(straight))
            )

        written = [
            Branch(self._link_to(node, leg), self._away_from(trunk), course(leg), None, speed)
            for leg in branches
            if leg != onward
            for speed in [None if leg == straight else DIALECT.speed(node.branch_speed)]
        ]
        kind = "ordinarySwitch" if len(written) == 1 else "threeWaySwitch"
        self.junctions[trunk].append(Junction("switch", self._ids.of(node.id), written, kind, course(onward)))

    def _crossing(self, node: Node, host: Port) -> None:
        yard, passing = self._yard, self._layout.passing.get(host)
        straight, curved = switch_legs.crossing_at(yard, node.id, passing and turn(host, passing))
        main, crossing_line = straight if host in straight[0] else straight[::-1]
        onward = main[1] if main[0] == host else main[0]
        # The leg ahead is the one that a curve leads to from the host, or else the one that is drawn ahead.
        ahead, behind = sorted(
            crossing_line,
            key=lambda port: (
                turn(host, port) not in curved,
                turn(onward, port) in curved,
                abs(deflection(yard, host, port)),
            ),
        )
        self._go_on(node, host, onward)
        to_the_right = deflection(yard, host, ahead) > deflection(yard, host, onward)
        branches = [
            Branch(
                self._link_to(node, port),
                self._away_from(host, port == ahead),
                self._course(host, to_the_right == (port == ahead)),
                turn(port, reached_from) in curved if len(curved) == 1 else None,
                DIALECT.speed(node.branch_speed) if turn(port, reached_from) in curved else None,
            )
            for port, reached_from in ((ahead, host), (behind, onward))
        ]
        key = self._ids.of(node.id)
        self.junctions[host].append(Junction("crossing", key, branches, _CROSSING_TYPES[len(curved)], "straight"))

    def _turn_by_turn(self, node: Node) -> None:
        """Each turn becomes a track of no length, and each track end fans out to its turns by switches."""
        for pair in sorted(node.turns):
            links = self._link(node), self._link(node)
            for port, link in zip(pair, links, strict=True):
                if port in self.ends:
                    branch = Branch(link.back(), self._away_from(port))
                    self.junctions[port].append(Junction("switch", self._ids.fresh(f"{node.id}_fan"), [branch]))
                else:
                    self.ends[port] = link.back()
            self.turn_tracks.append(TurnTrack(self._ids.fresh(f"{node.id}_turn"), node.id, links))

    def _away_from(self, port: Port, away: bool = True) -> str:
        """The orientation of a branch that a train from this port's track can take, or of the opposite one."""
        return "outgoing" if away == (self._layout.towards(port) == "end") else "incoming"

    def _course(self, host: Port, to_the_right: bool) -> str:
        """From a side as a train from the host sees it, to one as seen towards the end of the host's line."""
        return "right" if to_the_right == (self._layout.towards(host) == "end") else "left"
