"""From the chosen ways to tracks, nodes and markers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, pairwise

from yardedit.formats.osm import tagging
from yardedit.formats.osm.extract import Extract, Tags, Way
from yardedit.formats.osm.junctions import Junction, Leg, junction
from yardedit.formats.osm.network import Chain, Network
from yardedit.formats.report import Progress, Report
from yardedit.layout.clearance import find_clearances
from yardedit.layout.projection import step_lengths
from yardedit.model import KIND_NAMES, End, Marker, MarkerKind, Node, Port, Properties, Track, Yard, opposite, turn

CREDIT = "© OpenStreetMap contributors, ODbL (openstreetmap.org/copyright)"

_MARKER_KINDS: dict[str, MarkerKind] = {"signal": "signal", "derail": "derailer"}
_NODE_KINDS = ("switch", "railway_crossing", "buffer_stop")
_NO_TAGS: Tags = {}


def build_yard(extract: Extract, runs: Sequence[Way], report: Report, progress: Progress) -> Yard:
    progress(0.0, "Joining ways into tracks")
    builder = _Builder(extract, Network(extract, runs), report)
    progress(0.15, "Working out the switches")
    junctions = builder.junctions()
    chains = list(builder.network.chains(junctions))
    for index, chain in enumerate(chains):
        if index % 500 == 0:
            progress(0.3 + 0.3 * index / len(chains), "Measuring the tracks")
        builder.add_track(chain)
    nodes = builder.nodes(junctions)
    progress(0.6, "Placing clearance marks")
    tracks = builder.tracks_with_clearances(nodes)
    progress(0.8, "Checking the yard")
    yard = Yard([Properties(credit=CREDIT), *nodes, *tracks, *builder.markers.values()])
    builder.sum_up(yard)
    return yard


class _Builder:
    def __init__(self, extract: Extract, network: Network, report: Report) -> None:
        self.network = network
        self.markers: dict[str, Marker] = {}
        self._extract, self._report = extract, report
        self._tracks: dict[str, Track] = {}
        self._tracks_of_way: Counter[int] = Counter()
        self._ports: dict[str, dict[str, Port]] = {}
        """For each node, the track end that leads to each of its neighbours."""
        self._doubled = {frozenset(segment) for segment in network.doubled.values()}

    def junctions(self) -> dict[str, Junction]:
        """The nodes at which tracks end: all but those that a train simply runs through."""
        found = {}
        for node, neighbours in self.network.neighbours.items():
            tags = self._tags(node)
            ways = [self.network.way(node, via).id for via in neighbours]
            if len(ways) == 2 and ways[0] == ways[1] and tags.get("railway") not in _NODE_KINDS:
                continue
            legs = [Leg(via, self.network.heading(node, via), way) for via, way in zip(neighbours, ways, strict=True)]
            outcome = junction(legs, tags)
            if len(legs) != 2 or not outcome.turns:
                found[node] = outcome
            elif tags.get("railway") in _NODE_KINDS:
                self._report.add("left out", "switches and crossings whose other legs are not there")
        return found

    def add_track(self, chain: Chain) -> None:
        self._tracks_of_way[chain.way] += 1
        serial = self._tracks_of_way[chain.way]
        track_id = f"w{chain.way}" if serial == 1 else f"w{chain.way}_{serial}"
        nodes = chain.nodes
        geo = tuple(self._extract.places[node] for node in nodes)
        positions = [round(metres, 3) for metres in accumulate(step_lengths(geo), initial=0.0)]
        pieces = list(self._pieces(nodes, positions))
        role, usage = tagging.role_and_usage(pieces)
        self._tracks[track_id] = Track(
            track_id,
            nodes[0],
            nodes[-1],
            positions[-1],
            role,
            tagging.track_name(pieces),
            bends=tuple(self.network.points[node] for node in nodes[1:-1]),
            speed_limit=self._speed_limit(track_id, pieces),
            usage=usage,
            layer=tagging.layer(pieces),
            geo=geo,
        )
        self._ports.setdefault(nodes[0], {})[nodes[1]] = Port(track_id, "begin")
        self._ports.setdefault(nodes[-1], {})[nodes[-2]] = Port(track_id, "end")
        self._add_markers(track_id, nodes, positions)
        if self._doubled and (count := sum(frozenset(segment) in self._doubled for segment in pairwise(nodes))):
            self._report.add("warning", "ways that lie on another, read once", track_id, count=count)

    def _pieces(self, nodes: Sequence[str], positions: Sequence[float]) -> Iterator[tagging.Piece]:
        start = 0
        for tags, segments in groupby(self.network.way(*segment).tags for segment in pairwise(nodes)):
            stop = start + len(list(segments))
            yield tagging.Piece(tags, positions[stop] - positions[start])
            start = stop

    def _speed_limit(self, track_id: str, pieces: Sequence[tagging.Piece]) -> float | None:
        stated = {limit for piece in pieces for limit in tagging.speed_limits(piece.tags)}
        limits = [limit for limit in stated if limit is not None]
        if None in stated:
            self._report.add("left out", "speed limits that are not a number", track_id)
        if len(limits) > 1:
            self._report.add("guessed", "tracks with several speed limits, given the lowest", track_id)
        return min(limits, default=None)

    def _add_markers(self, track_id: str, nodes: Sequence[str], positions: Sequence[float]) -> None:
        for index, node in enumerate(nodes):
            tags = self._tags(node)
            kind = _MARKER_KINDS.get(tags.get("railway", ""))
            if kind is None or node in self.markers:
                continue
            # The tags speak of the way's direction, which need not be the track's.
            start = min(index, len(nodes) - 2)
            forward: End = "end" if self.network.is_forward(nodes[start], nodes[start + 1]) else "begin"
            directions = {"forward": forward, "backward": opposite(forward)}
            hand = tags.get("railway:signal:position")
            self.markers[node] = Marker(
                f"{kind}_{node}",
                track_id,
                positions[index],
                kind,
                tagging.name_of(tags),
                direction=directions.get(tags.get("railway:signal:direction", tags.get("direction", ""))),
                side="left" if hand == ("left" if forward == "end" else "right") else "right",
            )

    def nodes(self, junctions: dict[str, Junction]) -> list[Node]:
        nodes = []
        for node, ports in self._ports.items():
            tags = self._tags(node)
            if (outcome := junctions.get(node)) is None:
                turns = [turn(*ports.values())]  # where a plain ring closes
            else:
                turns = [turn(ports[one.via], ports[other.via]) for one, other in outcome.turns]
                if outcome.doubt:
                    self._report.add(*outcome.doubt, node)
            name = tagging.name_of(tags) if tags.get("railway") in _NODE_KINDS else ""
            is_stop = tags.get("railway") == "buffer_stop"
            nodes.append(Node(node, self.network.points[node], frozenset(turns), name, is_stop))
        return nodes

    def tracks_with_clearances(self, nodes: Sequence[Node]) -> list[Track]:
        points = self.network.points
        lines = {key: (points[track.begin], *track.bends, points[track.end]) for key, track in self._tracks.items()}
        found = find_clearances(lines, (node.turns for node in nodes))
        return [
            replace(
                track,
                begin_clearance=found.get(Port(key, "begin"), 0.0),
                end_clearance=found.get(Port(key, "end"), 0.0),
            )
            for key, track in self._tracks.items()
        ]

    def sum_up(self, yard: Yard) -> None:
        report = self._report
        report.add("read", "tracks", count=len(yard.tracks))
        for kind, count in Counter(KIND_NAMES[yard.kind(node)] for node in yard.nodes).most_common():
            report.add("read", kind + ("es" if kind.endswith("ch") else "s"), count=count)
        for kind, count in Counter(marker.kind for marker in yard.markers.values()).most_common():
            report.add("read", f"{kind}s", count=count)
        on_track = [tags["railway"] for node, tags in self._extract.node_tags.items() if node in self.network.points]
        if count := sum(kind not in (*_MARKER_KINDS, *_NODE_KINDS) for kind in on_track):
            report.add("left out", "level crossings, milestones and other points", count=count)
        if not on_track and any(len(ports) > 2 for ports in self._ports.values()):
            advice = "no node has tags, so buffer stops and slips are unknown; ask Overpass for `(._;>;); out;`"
            report.add("warning", advice, count=0)

    def _tags(self, node: str) -> Tags:
        return self._extract.node_tags.get(node, _NO_TAGS)
