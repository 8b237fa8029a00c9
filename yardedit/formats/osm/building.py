"""From the chosen ways to tracks, nodes and markers."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, chain, pairwise

from yardedit.formats.osm import lifecycle, mileage, tagging
from yardedit.formats.osm.courses import Course, courses, one_way
from yardedit.formats.osm.extract import Extract, Tags, Way
from yardedit.formats.osm.gauges import Gauges
from yardedit.formats.osm.network import JUNCTION_TAGS, Link, Network
from yardedit.formats.osm.nodes import Nodes
from yardedit.formats.osm.restrictions import Restrictions
from yardedit.formats.osm.turntables import join_turntables
from yardedit.formats.report import Progress, Report
from yardedit.formats.roads import add_roads, runs_of
from yardedit.layout.clearance import find_clearances
from yardedit.layout.projection import step_lengths
from yardedit.model import KIND_NAMES, End, Marker, MarkerKind, Node, Port, Properties, Road, Track, Yard
from yardedit.model.elements import Milepost

CREDIT = "© OpenStreetMap contributors, ODbL (openstreetmap.org/copyright)"

_MARKER_KINDS: dict[str, MarkerKind] = {"signal": "signal", "derail": "derailer"}


def build_yard(extract: Extract, runs: list[Way], report: Report, progress: Progress) -> Yard:
    progress(0.0, "Joining ways into tracks")
    tables = join_turntables(extract, runs, report)
    restrictions = Restrictions(extract, {run.id for run in runs}, report)
    network, gauges = Network(extract, runs, [*tables, *restrictions.at]), Gauges(runs, report)
    progress(0.15, "Working out the switches")
    meetings = Nodes(extract, network, tables, restrictions, report)
    tracks = list(courses(network, meetings.junctions, meetings.joints, gauges))
    nodes = list(meetings.build(tracks))
    progress(0.35, "Placing clearance marks")
    clearances = find_clearances({each.begin.track: each.line for each in tracks}, [node.turns for node in nodes])
    clearances.update(_pit_edges(nodes, tracks))
    progress(0.55, "Measuring the tracks")
    builder = _Builder(extract, network, gauges, report)
    items = list(builder.tracks_and_markers(tracks, clearances))
    progress(0.8, "Checking the yard")
    yard = Yard([Properties(credit=CREDIT), *nodes, *items])
    builder.add_roads(yard)
    builder.sum_up(yard)
    return yard


def _pit_edges(nodes: Sequence[Node], tracks: Sequence[Course]) -> Iterator[tuple[Port, float]]:
    """A turntable's legs reach to its middle, so they are clear only beyond its edge."""
    if radii := {node.id: node.table_length / 2 for node in nodes if node.table_length}:
        for track in tracks:
            for port, node in ((track.begin, track.nodes[0]), (track.end, track.nodes[-1])):
                if node in radii:
                    yield port, radii[node]


class _Builder:
    def __init__(self, extract: Extract, network: Network, gauges: Gauges, report: Report) -> None:
        self._extract, self._network, self._gauges, self._report = extract, network, gauges, report
        self._unplaced = {node for node, tags in extract.node_tags.items() if tags["railway"] in _MARKER_KINDS}
        self._doubled = Counter(network.doubled.values())
        self._by_road_name: dict[str, list[Port]] = {}
        posts = ((node, tags) for node, tags in extract.node_tags.items() if not mileage.KEYS.isdisjoint(tags))
        stated = ((node, mileage.mileage_of(tags)) for node, tags in posts)
        self._mileages = {node: metres for node, metres in stated if metres is not None}

    def tracks_and_markers(
        self, courses: Sequence[Course], clearances: Mapping[Port, float]
    ) -> Iterator[Track | Marker]:
        # One call measures everything; the steps from one track's end to the next one's begin are passed over.
        places = tuple(map(self._extract.places.__getitem__, chain.from_iterable(course.nodes for course in courses)))
        steps, start = step_lengths(places), 0
        for begin, end, links, nodes, line in courses:
            stop = start + len(nodes)
            own_steps = steps[start : stop - 1]
            traits = _traits(links, own_steps)
            length = round(sum(own_steps), 3)
            ways = [link.way for link in links]
            self._gauges.report_doubts(begin.track, ways)
            track = Track(
                begin.track,
                nodes[0],
                nodes[-1],
                length,
                traits.role,
                traits.name,
                bends=line[1:-1],
                speed_limit=self._speed_limit(begin.track, traits.limits),
                usage=traits.usage,
                layer=traits.layer,
                begin_clearance=clearances.get(begin, 0.0),
                end_clearance=clearances.get(end, 0.0),
                geo=places[start:stop],
                locked=lifecycle.is_closed(ways[0].tags),
                one_way=one_way(links[0]),
                gauges=max([self._gauges.of(way.tags) for way in ways]),
                code=traits.line_ref,
                mileage=self._mileage(begin.track, nodes, own_steps, length),
            )
            yield track
            if track.locked:
                self._report.add("read", "tracks out of use, locked", track.id)
            if traits.road_name.strip():
                self._by_road_name.setdefault(traits.road_name, []).append(begin)
            if not self._unplaced.isdisjoint(nodes):
                yield from self._markers(track, links, own_steps)
            if self._doubled and (count := sum(self._doubled.pop(node, 0) for node in nodes)):
                self._report.add("warning", "ways that lie on another, read once", track.id, count=count)
            start = stop

    def _mileage(self, track: str, nodes: Sequence[str], steps: Sequence[float], length: float) -> tuple[Milepost, ...]:
        if self._mileages.keys().isdisjoint(nodes):
            return ()
        stations = zip(nodes, accumulate(steps, initial=0.0), strict=True)
        posts = [Milepost(round(at, 3), self._mileages[node]) for node, at in stations if node in self._mileages]
        if not (found := mileage.along(posts, length)):
            self._report.add("left out", "mileage of tracks with one milestone, or several that disagree", track)
        return found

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
        found = ((ref, run) for ref, ports in self._by_road_name.items() for run in runs_of(yard, ports))
        add_roads(yard, (Road(f"road_{run[0].track}", ref, run) for ref, run in found))

    def sum_up(self, yard: Yard) -> None:
        report = self._report
        report.add("read", "tracks", count=len(yard.tracks))
        if count := sum(track.one_way is not None for track in yard.tracks.values()):
            report.add("read", "one-way tracks", count=count)
        if yard.roads:
            report.add("read", "roads", count=len(yard.roads))
        for kind, count in Counter(KIND_NAMES[yard.kind(node)] for node in yard.nodes).most_common():
            report.add("read", kind + ("es" if kind.endswith("ch") else "s"), count=count)
        for kind, count in Counter(marker.kind for marker in yard.markers.values()).most_common():
            report.add("read", f"{kind}s", count=count)
        on_track = [tags["railway"] for node, tags in self._extract.node_tags.items() if node in self._network.points]
        read = {*_MARKER_KINDS, *JUNCTION_TAGS, "turntable", "milestone"}
        if count := sum(kind not in read for kind in on_track):
            report.add("left out", "level crossings and other points", count=count)
        if not on_track and any(len(links) > 2 for links in self._network.legs.values()):
            advice = "no node has tags, so buffer stops and slips are unknown; ask Overpass for `(._;>;); out;`"
            report.add("warning", advice, count=0)


def _traits(links: Sequence[Link], steps: Sequence[float]) -> tagging.Traits:
    parts = [tagging.traits_of(link.way.tags) for link in links]
    if parts.count(parts[0]) == len(parts):
        return parts[0]
    bounds = accumulate((len(link.nodes) - 1 for link in links), initial=0)
    lengths = [sum(steps[start:stop]) for start, stop in pairwise(bounds)]
    return tagging.combined(parts, lengths)


def _marker(node: str, tags: Tags, track: str, position: float, forward: bool) -> Marker:
    """The tags speak of the way's direction, which is the track's only where `forward`."""
    kind = _MARKER_KINDS[tags["railway"]]
    facing = tags.get("railway:signal:direction") or tags.get("direction")
    direction: End | None = None
    if facing in ("forward", "backward"):
        direction = "end" if (facing == "forward") == forward else "begin"
    on_left = tags.get("railway:signal:position") == ("left" if forward else "right")
    code = tagging.name_of(tags)
    return Marker(
        f"{kind}_{node}",
        track,
        position,
        kind,
        code or tagging.name_of(tags, "name"),
        direction,
        side="left" if on_left else "right",
        code=code,
        signal_type=tagging.signal_type(tags) if kind == "signal" else "",
    )
