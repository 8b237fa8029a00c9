"""A yard as railML 3.1."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import combinations, pairwise

from yardedit.formats.railml import extension, switch_legs
from yardedit.formats.railml.output import DUBLIN_CORE, Ids, Lines, Value, course_fractions, in_order, write_metadata
from yardedit.formats.railml.v3.dialect import DIALECT, DIRECTIONS, seen_towards
from yardedit.formats.report import Report
from yardedit.model import ENDS, End, Marker, MarkerKind, Node, NodeKind, Port, Road, Track, Turn, Yard, turn
from yardedit.model.body import length_of

_NAMESPACE = "https://www.railml.org/schemas/3.1"
_LONGITUDE_FIRST = "urn:ogc:def:crs:OGC:1.3:CRS84"
"""WGS 84 like EPSG:4326, on whose order of axes programs disagree."""
_MOST_PORTS_RELATED_IN_FULL = 8
_SLIP_TYPES = {"single_slip": "singleSwitchCrossing", "double_slip": "doubleSwitchCrossing"}


def write(
    yard: Yard,
    report: Report,
    *,
    plain: bool = False,
    tick: Callable[[], None] = lambda: None,
    version: int = extension.FORMAT_VERSION,
) -> bytes:
    """An older format `version` serves only to compare with a file that was read in it."""
    return _Writer(yard, plain, Lines(tick)).document(report, version)


class _Writer:
    def __init__(self, yard: Yard, plain: bool, lines: Lines) -> None:
        self.yard, self.plain = yard, plain
        self.lines, self.ids = lines, Ids(yard, uuids=True)
        self.tracks, self.nodes = in_order(yard.tracks.values()), in_order(yard.nodes.values())
        self.markers = in_order(yard.markers.values())
        self.kinds = {node.id: yard.kind(node.id) for node in self.nodes}
        self.unwritten = {node.id: yard.ports(node.id)[:1] for node in self._nodes("joint", "other")}
        self.screen, self.earth = self.ids.fresh("screen"), self.ids.fresh("wgs84")
        self.relations = {
            pair: self.ids.fresh(f"{node.id}_r{serial}")
            for node in self.nodes
            for serial, pair in enumerate(_related_pairs(node, yard.ports(node.id)), 1)
        }

    def document(self, report: Report, version: int) -> bytes:
        lines = self.lines
        namespaces = {"xmlns": _NAMESPACE, "xmlns:dc": DUBLIN_CORE, **extension.namespaces(self.plain)}
        with lines.within("railML", **namespaces, version="3.1"):
            write_metadata(lines, self.yard)
            with lines.within("common", id=self.ids.fresh("common")), lines.within("positioning"):
                self._positioning_systems()
            with lines.within("infrastructure", id=self.ids.fresh("infrastructure")):
                if self.tracks:
                    self._topology()
                with lines.within("functionalInfrastructure"):
                    self._equipment()
                    if self.plain:
                        extension.report_losses(self.yard, self.ids, self.unwritten, DIALECT, report)
                    else:
                        extension.write(lines, self.yard, self.ids, DIALECT, self.unwritten, version)
                if self.tracks:
                    self._drawing()
        return lines.to_bytes()

    def _nodes(self, *kinds: NodeKind) -> list[Node]:
        return [node for node in self.nodes if self.kinds[node.id] in kinds]

    def _positioning_systems(self) -> None:
        lines = self.lines
        if any(track.geo for track in self.tracks):
            with (
                lines.within("geometricPositioningSystems"),
                lines.within("geometricPositioningSystem", id=self.earth, crsDefinition=_LONGITUDE_FIRST),
            ):
                lines.add("isValid")
        box = self.yard.bounds()
        width, height = (math.floor(box.width) + 1, math.floor(box.height) + 1) if box else (1, 1)
        with (
            lines.within("screenPositioningSystems"),
            lines.within("screenPositioningSystem", id=self.screen, pxX=width, pxY=height),
        ):
            lines.add("isValid")

    # Topology

    def _topology(self) -> None:
        lines, ids = self.lines, self.ids
        at_track: dict[str, dict[str, None]] = {track.id: {} for track in self.tracks}
        for (one, other), relation in self.relations.items():
            at_track[one.track][relation] = at_track[other.track][relation] = None
        with lines.within("topology"):
            with lines.within("netElements"):
                for track in self.tracks:
                    with lines.within("netElement", id=ids.of(track.id), length=track.length):
                        for relation in at_track[track.id]:
                            lines.add("relation", ref=relation)
                        self._course(track)
            with lines.within("netRelations"):
                for pair in self.relations:
                    self._relation(pair)
            with (
                lines.within("networks"),
                lines.within("network", id=ids.fresh("network")),
                lines.within("level", id=ids.fresh("micro"), descriptionLevel="Micro"),
            ):
                for member in (*map(ids.of, at_track), *self.relations.values()):
                    lines.add("networkResource", ref=member)

    def _course(self, track: Track) -> None:
        lines = self.lines
        with lines.within("associatedPositioningSystem", id=self.ids.fresh(f"{track.id}_course")):
            for index, fraction in enumerate(course_fractions(track.geo)):
                key = self.ids.fresh(f"{track.id}_c{index}")
                with lines.within("intrinsicCoordinate", id=key, intrinsicCoord=fraction):
                    for lon, lat in track.geo[index : index + 1]:
                        lines.add("geometricCoordinate", positioningSystemRef=self.earth, x=lon, y=lat)

    def _relation(self, pair: Turn) -> None:
        one, other = pair
        with self.lines.within(
            "netRelation",
            id=self.relations[pair],
            positionOnA=ENDS.index(one.end),
            positionOnB=ENDS.index(other.end),
            navigability="Both" if pair in self.yard.node_at(one).turns else "None",
        ):
            self.lines.add("elementA", ref=self.ids.of(one.track))
            self.lines.add("elementB", ref=self.ids.of(other.track))

    # Equipment

    def _equipment(self) -> None:
        """The schema sets the order."""
        lines = self.lines
        with lines.within("borders"):
            for node in self._nodes("open_end"):
                self._end("border", node, type="area", isOpenEnd=True)
        with lines.within("bufferStops"):
            for node in self._nodes("buffer_stop"):
                self._end("bufferStop", node)
        with lines.within("crossings"):
            for node in self._nodes("crossing"):
                self._diamond(node)
        self._marker_list("derailersIS", "derailer")
        self._marker_list("platforms", "platform")
        self._marker_list("signalsIS", "signal")
        with lines.within("speeds"):
            for track in self.tracks:
                self._speed_section(track)
        with lines.within("switchesIS"):
            for node in self._nodes("switch", "three_way", "single_slip", "double_slip"):
                (self._slip if self.kinds[node.id] in _SLIP_TYPES else self._switch)(node)
        with lines.within("tracks"):
            for track in self.tracks:
                self._track(track)
            # After the single tracks, since the first `track` on a net element gives it its name and type.
            for road in filter(DIALECT.holds, in_order(self.yard.roads.values())):
                self._road(road)
        with lines.within("trainDetectionElements"):
            for track in self.tracks:
                self._clearance_points(track)

    @contextmanager
    def _item(self, tag: str, item: Node | Marker, **attributes: Value) -> Iterator[None]:
        with self.lines.within(tag, id=self.ids.of(item.id), **attributes):
            self._name(item)
            yield

    def _name(self, item: Track | Node | Marker) -> None:
        if name := self.ids.name(item, self.plain):
            self.lines.add("name", name=name, language="und")

    def _spot(self, owner: str, track: Track, position: float, fraction: float, direction: End | None) -> None:
        self.lines.add(
            "spotLocation",
            id=self.ids.fresh(f"{owner}_at"),
            netElementRef=self.ids.of(track.id),
            applicationDirection=DIRECTIONS[direction],
            intrinsicCoord=fraction,
            pos=position,
        )

    def _spot_at_port(self, node: Node, port: Port) -> None:
        track, fraction = self.yard.tracks[port.track], ENDS.index(port.end)
        self._spot(node.id, track, fraction * track.length, fraction, port.end)

    def _stretch(self, owner: str, track: Track, span: tuple[float, float] | None, direction: End | None) -> None:
        """Without a span it is the whole track, and stays so if another program changes the length."""
        start, stop = span or (None, None)
        key = self.ids.fresh(f"{owner}_along")
        with self.lines.within("linearLocation", id=key, applicationDirection=DIRECTIONS[direction]):
            self.lines.add(
                "associatedNetElement",
                netElementRef=self.ids.of(track.id),
                keepsOrientation=True,
                intrinsicCoordBegin=_fraction(span[0], track) if span else 0,
                intrinsicCoordEnd=_fraction(span[1], track) if span else 1,
                posBegin=start,
                posEnd=stop,
            )

    def _end(self, tag: str, node: Node, **attributes: Value) -> None:
        with self._item(tag, node, **attributes):
            for port in self.yard.ports(node.id):
                self._spot_at_port(node, port)

    def _diamond(self, node: Node) -> None:
        with self._item("crossing", node):
            for port, _ in sorted(node.turns):
                self._spot_at_port(node, port)

    def _switch(self, node: Node) -> None:
        trunk, branches, straight = switch_legs.switch_at(self.yard, node.id)
        onward, aside = ("left", "right") if straight == branches[0] else ("right", "left")
        # railML 3.1 has no type for a three-way switch.
        ordinary = {"type": "ordinarySwitch", "continueCourse": onward, "branchCourse": aside}
        with self._item("switchIS", node, **(ordinary if len(branches) == 2 else {})):
            self._spot_at_port(node, trunk)
            self._branches("leftBranch", [turn(trunk, branches[0])])
            self._branches("rightBranch", [turn(trunk, branches[-1])])
            self._branches("straightBranch", [turn(trunk, middle) for middle in branches[1:-1]])

    def _slip(self, node: Node) -> None:
        crossing = switch_legs.crossing_at(self.yard, node.id)
        with self._item("switchIS", node, type=_SLIP_TYPES[self.kinds[node.id]]):
            self._spot_at_port(node, crossing.straight[0][0])
            self._branches("straightBranch", crossing.straight)
            self._branches("turningBranch", crossing.curved)

    def _branches(self, tag: str, turns: list[Turn]) -> None:
        for pair in turns:
            self.lines.add(tag, netRelationRef=self.relations[pair])

    def _marker_list(self, tag: str, kind: MarkerKind) -> None:
        with self.lines.within(tag):
            for marker in self.markers:
                if marker.kind == kind:
                    self._marker(marker, self.yard.tracks[marker.track])

    def _marker(self, marker: Marker, track: Track) -> None:
        side = seen_towards(marker.direction, marker.side)
        spot = (marker.id, track, marker.position, _fraction(marker.position, track), marker.direction)
        if marker.kind == "platform":
            with self._item("platform", marker):
                self._stretch(marker.id, track, (marker.position, marker.position + marker.length), marker.direction)
                self.lines.add("length", value=marker.length, type="physical")
        elif marker.kind == "derailer":
            with self._item("derailerIS", marker, derailSide=side):
                self._spot(*spot)
        else:
            with self._item("signalIS", marker):
                self._spot(*spot)
                self.lines.add("signalConstruction", positionAtTrack=side)

    def _speed_section(self, track: Track) -> None:
        if track.speed_limit is not None:
            key = self.ids.fresh(f"{track.id}_speed")
            with self.lines.within("speedSection", id=key, maxSpeed=track.speed_limit):
                self._stretch(key, track, None, None)

    def _track(self, track: Track) -> None:
        key = self.ids.fresh(f"{track.id}_track")
        with self.lines.within("track", id=key, type=DIALECT.track_type(track)):
            self._name(track)
            self._stretch(key, track, None, None)
            for tag, node_id in (("trackBegin", track.begin), ("trackEnd", track.end)):
                if node_id not in self.unwritten:
                    self.lines.add(tag, ref=self.ids.of(node_id))
            self.lines.add("length", value=track.length, type="physical")

    def _road(self, road: Road) -> None:
        lines, ids = self.lines, self.ids
        longest = max((self.yard.tracks[port.track] for port in road.tracks), key=lambda track: track.length)
        with lines.within("track", id=ids.of(road.id), type=DIALECT.track_type(longest)):
            lines.add("name", name=road.name, language="und")
            with lines.within("linearLocation", id=ids.fresh(f"{road.id}_along"), applicationDirection="both"):
                for sequence, (track_id, entry) in enumerate(road.tracks, 1):
                    lines.add(
                        "associatedNetElement",
                        netElementRef=ids.of(track_id),
                        keepsOrientation=entry == "begin",
                        sequence=sequence,
                        intrinsicCoordBegin=0,
                        intrinsicCoordEnd=1,
                    )
            lines.add("length", value=length_of(self.yard.course(road.id)), type="physical")

    def _clearance_points(self, track: Track) -> None:
        for end in ENDS:
            if track.clearance(end):
                key, position = self.ids.fresh(f"{track.id}_{end}_clear"), extension.clearance_position(track, end)
                with self.lines.within("trainDetectionElement", id=key, type="virtualClearancePoint"):
                    self._spot(key, track, position, _fraction(position, track), end)

    # The drawing

    def _drawing(self) -> None:
        lines, ids = self.lines, self.ids
        with (
            lines.within("infrastructureVisualizations"),
            lines.within("visualization", id=ids.fresh("drawing"), positioningSystemRef=self.screen),
        ):
            for node in self.nodes:
                if node.id not in self.unwritten:
                    key = ids.fresh(f"{node.id}_drawn")
                    with lines.within("spotElementProjection", id=key, refersToElement=ids.of(node.id)):
                        lines.add("coordinate", x=node.at.x, y=node.at.y)
            for track in self.tracks:
                key = ids.fresh(f"{track.id}_drawn")
                with lines.within("linearElementProjection", id=key, refersToElement=ids.of(track.id)):
                    for x, y in self.yard.line(track.id):
                        lines.add("coordinate", x=x, y=y)


def _related_pairs(node: Node, ports: tuple[Port, ...]) -> list[Turn]:
    """Ends with no turn between them are related too, as not navigable: that is how railML says that they meet."""
    if len(ports) <= _MOST_PORTS_RELATED_IN_FULL:
        return list(combinations(ports, 2))
    return sorted(node.turns.union(pairwise(ports)))


def _fraction(position: float, track: Track) -> float:
    return round(min(max(position / track.length, 0.0), 1.0), 9) if track.length else 0.0
