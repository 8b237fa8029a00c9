"""What a reader has found so far: tracks, and which of their ends meet. railML has no nodes; they are made here."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, count
from typing import Any, NamedTuple, TypeVar

from yardedit.formats.report import Progress, Report
from yardedit.formats.xml_input import Xml
from yardedit.model import ENDS, TOLERANCE, End, Marker, Node, Point, Port, Road, Role, Track, Turn, origins, turn

_T = TypeVar("_T")
_BETWEEN_PROGRESS = 200
_MOST_OVERSHOOT = 1.0
"""Metres by which rounding may put a marker beyond its track's end without a warning."""


def role_of(track_type: str) -> Role:
    return "connecting" if track_type == "connectingTrack" else "destination"


def part_name(whole: str, index: int, parts: int) -> str:
    """What one of our tracks is called where the file's track is several of them.

    >>> part_name("Track 1", 2, 5), part_name("Loop", 0, 1)
    ('Track 1.3', 'Loop')
    """
    return f"{whole}.{index + 1}" if whole and parts > 1 else whole


def gaps(stretches: Sequence[tuple[float, float]], start: float, stop: float) -> list[tuple[float, float]]:
    """What they leave uncovered between `start` and `stop`.

    >>> gaps([(40, 60), (-5, 10), (50, 70)], 0, 100)
    [(10, 40), (70, 100)]
    """
    found = []
    for low, high in [*sorted(stretches), (stop, stop)]:
        if min(low, stop) > start + TOLERANCE:
            found.append((start, min(low, stop)))
        start = max(start, high)
    return found


class MidwayStop(NamedTuple):
    """A buffer stop that is at neither end of its track."""

    track: str
    position: float
    direction: End | None
    id: str
    name: str
    code: str


@dataclass
class _Identity:
    port: Port
    id: str
    name: str
    code: str


class Survey:
    def __init__(self, report: Report, progress: Progress, aliases: dict[str, str], *, traced: bool = False) -> None:
        self.report, self.progress = report, progress
        self.tracks: dict[str, Track] = {}
        """Their `begin` and `end` are empty until `make_nodes`."""
        self.markers: dict[str, Marker] = {}
        self.roads: list[Road] = []
        """As the file has them: their ids may be taken, and their tracks may not run on."""
        self.turns: set[Turn] = set()
        self.barred: set[tuple[Port, Port]] = set()
        """The turns that may not be passed from the first end to the second."""
        self.buffer_stops: list[Port] = []
        self.midway_stops: list[MidwayStop] = []
        self.hands: list[tuple[Port, Port, Port]] = []
        """Trunk, left branch and right branch of the switches whose sides the file tells."""
        self.sides_from_the_tip = False
        """Whether a railML 2 file tells sides as seen from a switch's tip, and not towards its track's end."""
        self.through_legs: list[Port] = []
        """The branches that the file says run straight on."""
        self.branch_speeds: list[tuple[Port, float]] = []
        self.turntables: list[tuple[Port, float]] = []
        """These two have any port of the node, with km/h and with the table's length."""
        self.speed_sections: list[origins.SpeedSection] = []
        self.sources: dict[str, Xml] = {}
        """The element behind each marker, and behind each track that an `Origin` names."""
        self._aliases, self._traced = aliases, traced
        self._used: set[str] = set()
        self._repeats: Counter[str] = Counter()
        self._junctions: dict[Port, list[Port]] = {}
        self._identities: deque[_Identity] = deque()
        self._doubts: list[tuple[str, Port]] = []

    def each(self, items: Sequence[_T], start: float, stop: float, doing: str) -> Iterator[_T]:
        """The items, telling of progress from one fraction to another."""
        for index, item in enumerate(items):
            if index % _BETWEEN_PROGRESS == 0:
                self.progress(start + (stop - start) * index / len(items), doing)
            yield item

    # Ids

    def claim(self, xml_id: str, prefix: str = "") -> str:
        """The id for a new item: the file's, unless that is missing or taken."""
        wish = key = self._aliases.get(xml_id, xml_id)
        while not key or key in self._used:
            self._repeats[wish or prefix] += 1
            key = f"{wish}_{self._repeats[wish] + 1}" if wish else f"{prefix}{self._repeats[prefix]}"
        if wish and key != wish:
            self.report.add("warning", "ids that are used twice, given a number", key)
        self._used.add(key)
        return key

    # Tracks and markers

    def add_track(self, track: Track) -> None:
        self.tracks[track.id] = track
        for end in ENDS:
            self._junctions[Port(track.id, end)] = [Port(track.id, end)]

    def alter(self, track_id: str, **values: object) -> None:
        self.tracks[track_id] = replace(self.tracks[track_id], **values)  # type: ignore[arg-type]

    def trace(self, track_id: str, whole_id: str, xml: Xml, start: float = 0.0) -> None:
        """Note that a track is the part of this element of the file that begins at `start`."""
        if self._traced:
            self.sources[whole_id] = xml
            self.alter(track_id, origins=origins.whole(whole_id, start, self.tracks[track_id].length))

    def add_road(self, xml_id: str, name: str, ports: Sequence[Port]) -> None:
        """For a track of the file that is several of ours."""
        if len(ports) > 1:
            key = self._aliases.get(xml_id, xml_id) or "road"
            self.roads.append(Road(key, name if name.strip() else key, tuple(ports)))

    def add_marker(self, marker: Marker) -> None:
        room = self.tracks[marker.track].length
        overshoot = max(-marker.position, marker.position + marker.length - room)
        if overshoot > TOLERANCE:
            start = min(max(marker.position, 0.0), room)
            stop = min(max(marker.position + marker.length, start), room)
            marker = replace(marker, position=start, length=stop - start)
            if overshoot > _MOST_OVERSHOOT:
                self.report.add("warning", "markers beyond the end of their track, moved onto it", marker.id)
        self.markers[marker.id] = marker

    def limit_speed(self, track_id: str, sections: Sequence[tuple[float, float, float]]) -> None:
        """Each has its start and stop on the file's track, and its speed."""
        limits = {speed for _, _, speed in sections}
        if not limits:
            return
        self.alter(track_id, speed_limit=min(limits))
        if len(limits) > 1:
            self.report.add("guessed", "tracks with several speed limits, given the lowest", track_id)
        for origin in self.tracks[track_id].origins:
            if gaps([(low, high) for low, high, speed in sections if speed == min(limits)], origin.start, origin.stop):
                self.speed_sections += (
                    origins.SpeedSection(origin.track, max(low, origin.start), min(high, origin.stop), speed)
                    for low, high, speed in sorted(set(sections))
                )

    # Nodes

    def junction(self, port: Port) -> list[Port]:
        """All ports at the same node. It is the same list for each of them."""
        return self._junctions[port]

    def junctions(self) -> list[list[Port]]:
        return list({ports[0]: ports for ports in self._junctions.values()}.values())

    def join(self, one: Port, other: Port) -> None:
        smaller, larger = sorted((self._junctions[one], self._junctions[other]), key=len)
        if smaller is not larger:
            larger.extend(smaller)
            self._junctions.update(dict.fromkeys(smaller, larger))

    def add_turn(self, one: Port, other: Port) -> None:
        if one != other:
            self.join(one, other)
            self.turns.add(turn(one, other))

    def drop_turns(self, port: Port) -> None:
        """All at the port's node."""
        self.turns.difference_update(turn(*pair) for pair in combinations(self._junctions[port], 2))

    def identify(self, port: Port, xml_id: str, name: str, code: str = "", *, overrule: bool = False) -> None:
        """Offer an id, a name and a code for the port's node. The first offer wins, unless a later one overrules it."""
        (self._identities.appendleft if overrule else self._identities.append)(_Identity(port, xml_id, name, code))

    def doubt(self, text: str, port: Port) -> None:
        """Report a guess about the port's node, once that has an id."""
        self._doubts.append((text, port))

    def make_nodes(self) -> dict[str, Node]:
        """The nodes, not yet placed. From now on the tracks name them."""
        identities = self._chosen_identities()
        spare_ids = (key for serial in count(1) if (key := f"n{serial}") not in self._used)
        turns: defaultdict[Port, list[Turn]] = defaultdict(list)
        for pair in self.turns:
            turns[self._leader(pair[0])].append(pair)
        stopped = set(map(self._leader, self.buffer_stops))
        at_leader, facts = {}, self._node_facts(turns)
        for leader, *_ in self.junctions():
            key, name, code = identities.get(leader, ("", "", ""))
            key = key or self.claim(next(spare_ids))
            at_leader[leader] = Node(
                key, Point(0.0, 0.0), frozenset(turns[leader]), name, leader in stopped, code=code, **facts[leader]
            )
        for key in self.each(list(self.tracks), 0.55, 0.6, "Joining the tracks"):
            self.alter(key, **{end: at_leader[self._leader(Port(key, end))].id for end in ENDS})
        for text, port in self._doubts:
            self.report.add("guessed", text, at_leader[self._leader(port)].id)
        return {node.id: node for node in at_leader.values()}

    def _node_facts(self, turns: defaultdict[Port, list[Turn]]) -> defaultdict[Port, dict[str, Any]]:
        """What the file says of a switch's legs counts only where the node has come out as that switch."""
        facts: defaultdict[Port, dict[str, Any]] = defaultdict(dict)
        for pair in self.barred:
            if turn(*pair) in self.turns:
                known = facts[self._leader(pair[0])]
                known["barred"] = known.get("barred", frozenset()) | {pair}
        for port in self.through_legs:
            if port in self._branches(port, turns):
                facts[self._leader(port)].setdefault("through", port)
        for _, left, right in self.hands:
            known = facts[self._leader(left)]
            if "through" in known and self._branches(left, turns) == {left, right}:
                known["side"] = "right" if known["through"] == left else "left"
        for port, speed in self.branch_speeds:
            if len(self._junctions[port]) - 1 <= len(turns[self._leader(port)]) > 1:
                known = facts[self._leader(port)]
                known["branch_speed"] = min(speed, known.get("branch_speed", speed))
        for port, metres in self.turntables:
            facts[self._leader(port)] = {"table_length": metres}
        return facts

    def _branches(self, port: Port, turns: defaultdict[Port, list[Turn]]) -> set[Port]:
        """Of the port's node, if that is a switch or a three-way switch."""
        pairs, ports = turns[self._leader(port)], self._junctions[port]
        trunks = set(ports).intersection(*pairs)
        return set(ports) - trunks if len(pairs) in (2, 3) and trunks and len(ports) == len(pairs) + 1 else set()

    def _leader(self, port: Port) -> Port:
        return self._junctions[port][0]

    def _chosen_identities(self) -> dict[Port, tuple[str, str, str]]:
        chosen: dict[Port, tuple[str, str, str]] = {}
        for offer in self._identities:
            if (leader := self._leader(offer.port)) not in chosen:
                chosen[leader] = (offer.id and self.claim(offer.id), offer.name, offer.code)
        return chosen
