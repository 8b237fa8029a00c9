"""The nodes of a railML 3 file: relations make them; switches, crossings and ends name them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations

from yardedit.formats.railml.document import Document, flag, length, speed, to_number, word
from yardedit.formats.railml.drawing import Sketch
from yardedit.formats.railml.states import NOT_THERE
from yardedit.formats.railml.survey import MidwayStop, Survey
from yardedit.formats.railml.v3.dialect import TABLE_LENGTH_REGISTER, TURNTABLE
from yardedit.formats.railml.v3.elements import NetElements, Spot, code_of, name_of
from yardedit.formats.railml.v3.states import States
from yardedit.formats.xml_input import Xml
from yardedit.model import ENDS, End, Point, Port, Turn, turn

_BRANCHES = ("leftBranch", "rightBranch", "straightBranch", "turningBranch")
_NEAR_ITS_NODE = 0.5
"""Metres that a crossing may lie from the end of a net element and still be at that end."""
_AT_THE_END = 1.0
"""The same, for a buffer stop."""
_ENDS: dict[float | None, End] = {0: "begin", 1: "end"}


class Junctions:
    def __init__(self, document: Document, survey: Survey, elements: NetElements, states: States) -> None:
        self._document, self._survey, self._elements, self._states = document, survey, elements, states
        self._relations: dict[str, Turn] = {}

    def read(self, sketches: Sequence[Sketch]) -> None:
        self._read_relations()
        self._read_crossings(sketches)
        self._read_switches()
        self._read_turntables()
        self._read_our_turntables()
        self._read_ends()

    def _read_relations(self) -> None:
        survey = self._survey
        passages: dict[tuple[Port, Port], None] = {}
        for xml in survey.each(self._document.listed("netRelations", "netRelation"), 0.35, 0.4, "Joining the tracks"):
            if (pair := self._related_ports(xml)) is None:
                continue
            self._relations[word(xml, "id")] = pair
            survey.join(*pair)
            navigability = "none" if self._states.out_of_use(xml) else word(xml, "navigability").lower()
            if navigability not in ("none", "ab", "ba", "both"):
                survey.doubt("relations that do not say whether they are navigable, taken as turns", pair[0])
            if navigability not in ("none", "ba"):
                passages[pair] = None
            if navigability not in ("none", "ab"):
                passages[pair[::-1]] = None
        for one, other in passages:
            survey.add_turn(one, other)
            if (other, one) not in passages:
                survey.barred.add((other, one))

    def _related_ports(self, xml: Xml) -> Turn | None:
        references = [self._document.reference(xml, "element" + letter) for letter in "AB"]
        if self._elements.coarse.intersection(references):
            return None
        elements = list(map(self._elements.get, references))
        ends = [_ENDS.get(to_number(word(xml, "positionOn" + letter))) for letter in "AB"]
        ports = [Port(element.id, end) for element, end in zip(elements, ends, strict=True) if element and end]
        if len(ports) == 2 and ports[0] != ports[1]:
            return ports[0], ports[1]
        places = [element.id for element in elements if element]
        self._survey.report.add("warning", "relations that do not name two track ends, left out", *places)
        return None

    def _branch_ports(self, xml: Xml, *tags: str) -> list[Port]:
        branches = self._document.children(xml, *tags)
        return [port for branch in branches for port in self._relations.get(word(branch, "netRelationRef"), ())]

    def _identify(self, port: Port, xml: Xml, fallback_name: str = "") -> None:
        name, code = name_of(self._document, xml) or fallback_name, code_of(self._document, xml)
        self._survey.identify(port, word(xml, "id"), name, code)

    def _nodes_of(self, ports: Iterable[Port]) -> list[Port]:
        """One port for each node that the ports are at."""
        return list(dict.fromkeys(self._survey.junction(port)[0] for port in ports))

    # Crossings

    def _read_crossings(self, sketches: Sequence[Sketch]) -> None:
        """A diamond's two lines may share no relation. Then each is a joint, and the two are made one node."""
        crossings = self._document.listed("crossings", "crossing")
        track_ends = self._track_ends() if crossings else {}
        drawn_at = _ports_by_point(sketches[0]) if crossings and sketches else {}
        for xml in crossings:
            ports = self._branch_ports(xml, *_BRANCHES) + track_ends.get(word(xml, "id"), [])
            for spot in self._elements.spots(xml):
                if min(spot.position, (spot.element.length or 0.0) - spot.position) <= _NEAR_ITS_NODE:
                    ports.insert(0, spot.port)
            nodes = [port for port in self._nodes_of(ports) if len(self._survey.junction(port)) in (2, 4)]
            if len(nodes) == 1 and len(self._survey.junction(nodes[0])) == 2:
                nodes = self._nodes_of([*nodes, *drawn_at.get(nodes[0], ())])
            if sorted(len(self._survey.junction(port)) for port in nodes) in ([2, 2], [4]):
                self._survey.join(nodes[0], nodes[-1])
                self._identify(nodes[0], xml)
                if self._states.out_of_use(xml) not in ("", *NOT_THERE):
                    self._survey.drop_turns(nodes[0])
                    self._survey.doubt("switches and crossings that are out of use, given no turns", nodes[0])
            else:
                places = [spot.element.id for spot in self._elements.spots(xml)]
                self._survey.report.add("left out", "crossings that are not where four track ends meet", *places)

    def _track_ends(self) -> dict[str, list[Port]]:
        """The ports at each switch or crossing that tracks say they begin or end at."""
        ports = defaultdict(list)
        for track in self._document.listed("tracks", "track"):
            if members := self._elements.members(track):
                for index, tag in enumerate(("trackBegin", "trackEnd")):
                    element, member = members[-index]
                    end = ENDS[index if flag(member, "keepsOrientation", default=True) else 1 - index]
                    if reference := self._document.reference(track, tag):
                        ports[reference].append(Port(element.id, end))
        return ports

    # Switches

    def _read_switches(self) -> None:
        switches = self._document.listed("switchesIS", "switchIS")
        parts = defaultdict(list)
        for xml in switches:
            parts[word(xml, "belongsToParent")].append(xml)
        parts.pop("", None)
        # A slip may be a parent with two children. The parent names the node, so it goes first.
        switches.sort(key=lambda xml: word(xml, "id") not in parts)
        for xml in self._survey.each(switches, 0.4, 0.43, "Reading the switches"):
            children = parts.get(word(xml, "id"), [])
            nodes = self._nodes_of(port for part in children for port in self._switch_ports(part))
            if len(nodes) > 1:
                continue  # Its parts have track between them, and are switches of their own.
            if ports := nodes or self._switch_ports(xml):
                self._identify(ports[0], xml, "/".join(filter(None, (name_of(self._document, c) for c in children))))
                self._note_legs(xml, ports[0])
                if state := self._states.out_of_use(xml):
                    self._put_out_of_use(xml, ports[0], state)
            else:
                places = [spot.element.id for spot in self._elements.spots(xml)]
                self._survey.report.add("warning", "switches at which no relations branch, left out", *places)

    def _put_out_of_use(self, xml: Xml, port: Port, state: str) -> None:
        """A switch that is not built leaves its through leg. One that cannot be worked lies in its usual position."""
        if state in NOT_THERE:
            branch = self._through_branch(xml)
        else:
            branch = (word(xml, "defaultCourse") or self._preferred_positions.get(word(xml, "id"), "")) + "Branch"
        legs = self._branch_ports(xml, branch) if branch else []
        kept = {turn(*pair) for pair in zip(legs[::2], legs[1::2], strict=True)} & self._survey.turns
        self._survey.drop_turns(port)
        self._survey.turns |= kept
        if kept:
            self._survey.doubt("switches that are out of use, passed only as they lie", port)
        else:
            self._survey.doubt("switches and crossings that are out of use, given no turns", port)

    @cached_property
    def _preferred_positions(self) -> dict[str, str]:
        found = self._document.below(self._document.root, "switchIL")
        return {self._document.reference(xml, "refersTo"): word(xml, "preferredPosition") for xml in found}

    def _switch_ports(self, xml: Xml) -> list[Port]:
        ports = self._branch_ports(xml, *_BRANCHES) or [spot.port for spot in self._elements.spots(xml)]
        return [port for port in ports if len(self._survey.junction(port)) > 2]

    def _note_legs(self, xml: Xml, port: Port) -> None:
        survey, through = self._survey, self._through_branch(xml)
        left, right = (set(self._branch_ports(xml, tag)) for tag in ("leftBranch", "rightBranch"))
        if len(left) == len(right) == 2 and len(trunk := left & right) == 1:
            survey.hands.append((min(trunk), min(left - trunk), min(right - trunk)))
        # Of the two ends of its relation, the survey takes the one that is no trunk.
        survey.through_legs += self._branch_ports(xml, through) if through else []
        curves = [tag for tag in _BRANCHES if tag not in (through, "straightBranch")]
        survey.branch_speeds += [(port, limit) for tag in curves for limit in self._speeds(xml, tag)]

    def _through_branch(self, xml: Xml) -> str:
        """Where the switch does not name its courses, the through leg is the one with no curve, else the faster."""
        if self._document.child(xml, "straightBranch") is not None:
            return "straightBranch"
        for side, other in (("left", "right"), ("right", "left")):
            if word(xml, "continueCourse") == side or (
                word(xml, "branchCourse") == other and not word(xml, "continueCourse")
            ):
                return side + "Branch"

        def ease(tag: str) -> tuple[bool, float]:
            radii = [to_number(word(branch, "radius")) for branch in self._document.children(xml, tag)]
            return not any(radii), min(self._speeds(xml, tag), default=math.inf)

        left, right = ease("leftBranch"), ease("rightBranch")
        return "" if left == right else "leftBranch" if left > right else "rightBranch"

    def _speeds(self, xml: Xml, tag: str) -> list[float]:
        branches = self._document.children(xml, tag)
        return [
            limit for each in branches for name in ("branchingSpeed", "joiningSpeed") if (limit := speed(each, name))
        ]

    # Turntables

    def _read_turntables(self) -> None:
        """railML has none up to 3.3. This is the form that is announced for 3.4."""
        document, survey = self._document, self._survey
        tracks = {word(xml, "id"): xml for xml in document.listed("tracks", "track")}
        for xml in document.listed("turntables", "turntable"):
            ports = self._branch_ports(xml, "branch") or [spot.port for spot in self._elements.spots(xml)]
            if not ports or not (metres := length(xml, "usableTrackLength")):
                survey.report.add("left out", "turntables with no place or no length")
                continue
            legs, angles = survey.junction(ports[0]), {}
            for link in document.children(xml, "connectsWithTrack"):
                track, angle = tracks.get(word(link, "trackRef")), document.lenient_number(link, "angle")
                if track is not None and angle is not None:
                    members = {element.id for element, _ in self._elements.members(track)}
                    angles.update({leg: angle for leg in legs if leg.track in members})
            survey.drop_turns(ports[0])
            for one, other in combinations(angles, 2):
                if abs((angles[one] - angles[other]) % 360 - 180) <= 1:
                    survey.add_turn(one, other)
            survey.turntables.append((ports[0], metres))
            self._identify(ports[0], xml)

    def _read_our_turntables(self) -> None:
        """As a plain export has them. Other restriction areas are not read."""
        document, survey = self._document, self._survey
        for xml in document.listed("restrictionAreas", "restrictionArea"):
            sizes = [
                each for each in document.children(xml, "designator") if word(each, "register") == TABLE_LENGTH_REGISTER
            ]
            spot = next(self._elements.spots(xml), None) if word(xml, "type") == TURNTABLE else None
            if spot and sizes and (metres := length(sizes[0], "entry")):
                survey.turntables.append((spot.port, metres))
                survey.identify(spot.port, word(xml, "id"), name_of(document, xml), overrule=True)
            else:
                survey.report.add("left out", "restriction areas")

    # Ends

    def _read_ends(self) -> None:
        for xml in self._document.listed("bufferStops", "bufferStop"):
            spots = list(self._elements.spots(xml))
            if self._states.out_of_use(xml) in NOT_THERE:
                self._survey.report.add("left out", "buffer stops that are not built")
            elif not [spot for spot in spots if self._place_buffer_stop(xml, spot)]:
                places = [spot.element.id for spot in spots]
                self._survey.report.add("warning", "buffer stops that are at no free track end, left out", *places)
        for xml in self._document.listed("borders", "border"):
            if flag(xml, "isOpenEnd") and (ports := self._free_ends(xml)):
                self._identify(ports[0], xml)
            else:
                self._survey.report.add("left out", "borders")

    def _place_buffer_stop(self, xml: Xml, spot: Spot) -> bool:
        """No train passes it, also where the relations say so. At a switch it cannot be meant."""
        document, survey, port = self._document, self._survey, spot.port
        gap = min(spot.position, (spot.element.length or 0.0) - spot.position)
        if gap > _AT_THE_END and to_number(word(spot.xml, "intrinsicCoord")) not in (0, 1):
            naming = survey.claim(word(xml, "id"), "stop"), name_of(document, xml), code_of(document, xml)
            survey.midway_stops.append(MidwayStop(port.track, spot.position, spot.direction, *naming))
            return True
        if self._leads_on(port):
            if len(survey.junction(port)) > 2:
                return False
            survey.drop_turns(port)
            survey.doubt("buffer stops between two tracks, which part them", port)
        survey.buffer_stops.append(port)
        self._identify(port, xml)
        return True

    def _leads_on(self, port: Port) -> bool:
        return any(turn(port, other) in self._survey.turns for other in self._survey.junction(port))

    def _free_ends(self, xml: Xml) -> list[Port]:
        return [spot.port for spot in self._elements.spots(xml) if not self._leads_on(spot.port)]


def _ports_by_point(sketch: Sketch) -> dict[Port, list[Port]]:
    """For each port, those that are drawn at the same point."""
    at_point: defaultdict[Point, list[Port]] = defaultdict(list)
    for key, line in sketch.lines.items():
        for end, (x, y) in zip(ENDS, (line[0], line[-1]), strict=True):
            at_point[Point(round(x, 2), round(y, 2))].append(Port(key, end))
    return {port: ports for ports in at_point.values() for port in ports}
