"""From the chosen ways to tracks, nodes and markers."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

from yardedit.formats.osm import tagging
from yardedit.formats.osm.extract import Extract, Tags, Way
from yardedit.formats.osm.junctions import Junction, Leg, junction
from yardedit.formats.osm.network import JUNCTION_TAGS, Link, Network
from yardedit.formats.report import Progress, Report
from yardedit.formats.roads import add_roads, runs_of
from yardedit.layout.clearance import find_clearances
from yardedit.layout.projection import step_lengths
from yardedit.model import KIND_NAMES, End, Marker, MarkerKind, Node, Point, Port, Properties, Road, Track, Yard, turn

CREDIT = "© OpenStreetMap contributors, ODbL (openstreetmap.org/copyright)"

_MARKER_KINDS: dict[str, MarkerKind] = {"signal": "signal", "derail": "derailer"}
_NO_TAGS: Tags = {}


class _Course(NamedTuple):
    """A track to be."""

    begin: Port
    end: Port
    links: Sequence[Link]
    nodes: Sequence[str]
    line: tuple[Point, ...]


def build_yard(extract: Extract, runs: Sequence[Way], report: Report, progress: Progress) -> Yard:
    progress(0.0, "Joining ways into tracks")
    builder = _Builder(extract, Network(extract, runs), report)
    progress(0.15, "Working out the switches")
    junctions = builder.junctions()
    courses = list(builder.courses(junctions))
    nodes = list(builder.nodes(courses, junctions))
    progress(0.35, "Placing clearance marks")
    lines = {course.begin.track: course.line for course in courses}
    clearances = find_clearances(lines, [node.turns for node in nodes])
    progress(0.55, "Measuring the tracks")
    items = list(builder.tracks_and_markers(courses, clearances))
    progress(0.8, "Checking the yard")
    yard = Yard([Properties(credit=CREDIT), *nodes, *items])
    builder.add_roads(yard)
    builder.sum_up(yard)
    return yard


class _Builder:
    def __init__(self, extract: Extract, network: Network, report: Report) -> None:
        self._extract, self._network, self._report = extract, network, report
        self._unplaced = {node for node, tags in extract.node_tags.items() if tags["railway"] in _MARKER_KINDS}
        self._doubled = Counter(network.doubled.values())
        self._by_track_ref: dict[str, list[Port]] = {}

    def junctions(self) -> dict[str, Junction]:
        """The nodes at which tracks end: all but those that a train simply runs through."""
        found = {}
        for node, links in self._network.legs.items():
            tags = self._extract.node_tags.get(node, _NO_TAGS)
            outcome = junction(
                [Leg(self._network.bearing(link), via, link.way.id) for via, link in links.items()], tags
            )
            if len(links) != 2 or not outcome.turns:
                found[node] = outcome
            elif tags.get("railway") in JUNCTION_TAGS:
                self._report.add("left out", "switches and crossings whose other legs are not there")
        return found

    def courses(self, junctions: Mapping[str, Junction]) -> Iterator[_Course]:
        serials: Counter[int] = Counter()
        for way, links in self._network.chains(junctions):
            serials[way] += 1
            track = f"w{way}" if serials[way] == 1 else f"w{way}_{serials[way]}"
            nodes = list(links[0].nodes)
            for link in links[1:]:
                nodes += link.nodes[1:]
            line = tuple(map(self._network.points.__getitem__, nodes))
            yield _Course(Port(track, "begin"), Port(track, "end"), links, nodes, line)

    def nodes(self, courses: Sequence[_Course], junctions: Mapping[str, Junction]) -> Iterator[Node]:
        ports_by_via: dict[str, dict[str, Port]] = {}
        for course in courses:
            ports_by_via.setdefault(course.nodes[0], {})[course.nodes[1]] = course.begin
            ports_by_via.setdefault(course.nodes[-1], {})[course.nodes[-2]] = course.end
        for node, ports in ports_by_via.items():
            if (outcome := junctions.get(node)) is None:
                turns = [turn(*ports.values())]  # where a plain ring closes
            else:
                turns = [turn(ports[one.via], ports[other.via]) for one, other in outcome.turns]
                if outcome.doubt:
                    self._report.add(*outcome.doubt, node)
            tags = self._extract.node_tags.get(node, _NO_TAGS)
            kind = tags.get("railway")
            name = tagging.name_of(tags) if kind in JUNCTION_TAGS else ""
            yield Node(node, self._network.points[node], frozenset(turns), name, kind == "buffer_stop")

    def tracks_and_markers(
        self, courses: Sequence[_Course], clearances: Mapping[Port, float]
    ) -> Iterator[Track | Marker]:
        # One call measures everything; the steps from one track's end to the next one's begin are passed over.
        places = tuple(map(self._extract.places.__getitem__, chain.from_iterable(course.nodes for course in courses)))
        steps, start = step_lengths(places), 0
        for begin, end, links, nodes, line in courses:
            stop = start + len(nodes)
            own_steps = steps[start : stop - 1]
            traits = _traits(links, own_steps)
            track = Track(
                begin.track,
                nodes[0],
                nodes[-1],
                round(sum(own_steps), 3),
                traits.role,
                traits.name,
                bends=line[1:-1],
                speed_limit=self._speed_limit(begin.track, traits.limits),
                usage=traits.usage,
                layer=traits.layer,
                begin_clearance=clearances.get(begin, 0.0),
                end_clearance=clearances.get(end, 0.0),
                geo=places[start:stop],
            )
            yield track
            if traits.track_ref.strip():
                self._by_track_ref.setdefault(traits.track_ref, []).append(begin)
            if not self._unplaced.isdisjoint(nodes):
                yield from self._markers(track, links, own_steps)
            if self._doubled and (count := sum(self._doubled.pop(node, 0) for node in nodes)):
                self._report.add("warning", "ways that lie on another, read once", track.id, count=count)
            start = stop

    def _speed_limit(self, track_id: str, stated: frozenset[float | None]) -> float | None:
        limits = [limit for limit in stated if limit is not None]
        if None in stated:
            self._report.add("left out", "speed limits that are not a number", track_id)
        if len(limits) > 1:
            self._report.add("guessed", "tracks with several speed limits, given the lowest", track_id)
        return min(limits) if limits else None

    def _markers(self, track: Track, links: Sequence[Link], steps: Sequence[float]) -> Iterator[Marker]:
        start = 0
        for link in links:
            for index, node in enumerate(link.nodes, start):
                if node in self._unplaced:
                    self._unplaced.remove(node)
                    position = round(sum(steps[:index], 0.0), 3)
                    yield _marker(node, self._extract.node_tags[node], track.id, position, link.forward)
            start += len(link.nodes) - 1

    def add_roads(self, yard: Yard) -> None:
        """A number recurs from station to station, so each run of it is a road, with an id after its first track."""
        found = ((ref, run) for ref, ports in self._by_track_ref.items() for run in runs_of(yard, ports))
        add_roads(yard, (Road(f"road_{run[0].track}", ref, run) for ref, run in found))

    def sum_up(self, yard: Yard) -> None:
        report = self._report
        report.add("read", "tracks", count=len(yard.tracks))
        if yard.roads:
            report.add("read", "roads", count=len(yard.roads))
        for kind, count in Counter(KIND_NAMES[yard.kind(node)] for node in yard.nodes).most_common():
            report.add("read", kind + ("es" if kind.endswith("ch") else "s"), count=count)
        for kind, count in Counter(marker.kind for marker in yard.markers.values()).most_common():
            report.add("read", f"{kind}s", count=count)
        on_track = [tags["railway"] for node, tags in self._extract.node_tags.items() if node in self._network.points]
        if count := sum(kind not in _MARKER_KINDS and kind not in JUNCTION_TAGS for kind in on_track):
            report.add("left out", "level crossings, milestones and other points", count=count)
        if not on_track and any(len(links) > 2 for links in self._network.legs.values()):
            advice = "no node has tags, so buffer stops and slips are unknown; ask Overpass for `(._;>;); out;`"
            report.add("warning", advice, count=0)


def _traits(links: Sequence[Link], steps: Sequence[float]) -> tagging.Traits:
    if len(links) == 1:
        return tagging.traits_of(links[0].way.tags)
    bounds = accumulate((len(link.nodes) - 1 for link in links), initial=0)
    lengths = [sum(steps[start:stop]) for start, stop in pairwise(bounds)]
    return tagging.combined([tagging.traits_of(link.way.tags) for link in links], lengths)


def _marker(node: str, tags: Tags, track: str, position: float, forward: bool) -> Marker:
    """The tags speak of the way's direction, which is the track's only where `forward`."""
    kind = _MARKER_KINDS[tags["railway"]]
    facing = tags.get("railway:signal:direction") or tags.get("direction")
    direction: End | None = None
    if facing in ("forward", "backward"):
        direction = "end" if (facing == "forward") == forward else "begin"
    on_left = tags.get("railway:signal:position") == ("left" if forward else "right")
    name = tagging.name_of(tags)
    return Marker(f"{kind}_{node}", track, position, kind, name, direction, side="left" if on_left else "right")
