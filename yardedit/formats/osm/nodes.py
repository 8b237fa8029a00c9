"""The yard's nodes: where tracks end, and what a train may do there."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from yardedit.formats.osm import tagging
from yardedit.formats.osm.courses import Course
from yardedit.formats.osm.extract import Extract, Tags
from yardedit.formats.osm.junctions import Junction, Leg, Passage, junction, opposite_legs
from yardedit.formats.osm.network import JUNCTION_TAGS, Network
from yardedit.formats.osm.restrictions import Restrictions
from yardedit.formats.osm.turntables import USUAL_LENGTH, Table
from yardedit.formats.report import Report
from yardedit.model import Node, Port, turn

_NO_TAGS: Tags = {}


class Nodes:
    def __init__(
        self,
        extract: Extract,
        network: Network,
        tables: Mapping[str, Table],
        restrictions: Restrictions,
        report: Report,
    ) -> None:
        self._extract, self._network, self._tables, self._report = extract, network, tables, report
        self.junctions: dict[str, Junction] = {}
        """All nodes but those that a train simply runs through."""
        self.joints: dict[str, Junction] = {}
        """Those that it runs through, but that have a turntable or a restriction, or were once a switch."""
        self._forbidden: dict[str, set[Passage]] = {}
        former = extract.nodes_of_former_ways()
        for node, links in network.legs.items():
            tags = extract.node_tags.get(node, _NO_TAGS)
            legs = [Leg(network.bearing(link), via, link.way.id) for via, link in links.items()]
            if forbidden := restrictions.forbidden(node, legs) if node in restrictions.at else set():
                self._forbidden[node] = forbidden
            if node in tables:
                # A table that is out of use is passed only by a way that is mapped across it.
                lines = [(a, b) for a, b in opposite_legs(legs) if a.way == b.way or not tables[node].closed]
                outcome = Junction(lines)
            else:
                outcome = junction(legs, tags, network.lost_legs(node), forbidden)
            if len(links) != 2 or not outcome.turns:
                self.junctions[node] = outcome
            elif forbidden or node in tables or (tags.get("railway") == "switch" and node in former):
                self.joints[node] = outcome
            elif tags.get("railway") in JUNCTION_TAGS:
                report.add("left out", "switches and crossings whose other legs are not there")

    def build(self, courses: Sequence[Course]) -> Iterator[Node]:
        ports_by_via: dict[str, dict[str, Port]] = {}
        for course in courses:
            ports_by_via.setdefault(course.nodes[0], {})[course.nodes[1]] = course.begin
            ports_by_via.setdefault(course.nodes[-1], {})[course.nodes[-2]] = course.end
        for node, ports in ports_by_via.items():
            if outcome := self.junctions.get(node) or self.joints.get(node):
                yield self._node(node, outcome, ports)
            else:
                # A plain ring closes here, or the right of way changes.
                yield Node(node, self._network.points[node], frozenset([turn(*ports.values())]))

    def _node(self, node: str, outcome: Junction, ports: Mapping[str, Port]) -> Node:
        if outcome.doubt:
            self._report.add(*outcome.doubt, node)
        pairs = outcome.turns
        facts: dict[str, Any] = {}
        if forbidden := self._forbidden.get(node):
            pairs = [pair for pair in pairs if not {pair, pair[::-1]} <= forbidden]
            barred = [passage for passage in forbidden if passage in pairs or passage[::-1] in pairs]
            facts["barred"] = frozenset((ports[one.via], ports[other.via]) for one, other in barred)
        tags = self._extract.node_tags.get(node, _NO_TAGS)
        kind = tags.get("railway")
        if table := self._tables.get(node):
            tags = table.tags
            facts["table_length"] = self._table_length(node, table)
        elif kind == "switch":
            facts |= self._switch_facts(node, tags, pairs, ports)
        if table or kind in JUNCTION_TAGS:
            facts["code"] = code = tagging.name_of(tags)
            facts["name"] = code or tagging.name_of(tags, "name")
        turns = frozenset([turn(ports[one.via], ports[other.via]) for one, other in pairs])
        return Node(node, self._network.points[node], turns, buffer_stop=kind == "buffer_stop", **facts)

    def _table_length(self, node: str, table: Table) -> float | None:
        if table.closed:
            self._report.add("left out", "turntables out of use", node)
            return None
        if not table.length:
            self._report.add("guessed", f"turntables of no stated size, given {USUAL_LENGTH:g} m", node)
        return table.length or USUAL_LENGTH

    def _switch_facts(
        self, node: str, tags: Tags, pairs: Sequence[Passage], ports: Mapping[str, Port]
    ) -> dict[str, Any]:
        """The side tells which branch runs through: the other one."""
        speed = tagging.speed_of(tags.get("railway:maxspeed:diverging", ""))
        if len(ports) != 3 or len(pairs) != 2:
            if speed:
                self._report.add("left out", "branch speeds of slips and other nodes that are no plain switch", node)
            return {}
        if (side := tags.get("railway:turnout_side")) not in ("left", "right"):
            return {"branch_speed": speed}
        (a, b), second = pairs
        trunk, one = (a, b) if a in second else (b, a)
        other = second[second[0] == trunk]
        # With y down, bearings grow to the right.
        one_is_left = (one.bearing - trunk.bearing) % math.tau < (other.bearing - trunk.bearing) % math.tau
        through = one if one_is_left == (side == "right") else other
        return {"branch_speed": speed, "side": side, "through": ports[through.via]}
