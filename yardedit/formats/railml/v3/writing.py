"""A yard as railML 3.1."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import combinations, pairwise

from yardedit.formats import losses
from yardedit.formats.railml import extension, switch_legs
from yardedit.formats.railml.output import (
    DUBLIN_CORE,
    Ids,
    Lines,
    Value,
    course_fractions,
    double,
    in_order,
    write_metadata,
)
from yardedit.formats.railml.particulars import runs_through
from yardedit.formats.railml.screen import Screen
from yardedit.formats.railml.v3.dialect import (
    DIALECT,
    DIRECTIONS,
    SIGNAL_KINDS,
    TABLE_LENGTH_REGISTER,
    TURNTABLE,
    seen_towards,
)
from yardedit.formats.report import Report
from yardedit.model import ENDS, End, Marker, MarkerKind, Node, NodeKind, Point, Port, Road, Track, Turn, Yard, turn
from yardedit.model.body import length_of

NAMESPACE = "https://www.railml.org/schemas/3.1"
_LONGITUDE_FIRST = "urn:ogc:def:crs:OGC:1.3:CRS84"
"""WGS 84 like EPSG:4326, on whose order of axes programs disagree."""
_MOST_PORTS_RELATED_IN_FULL = 8
CODE_REGISTER = "_code"
"""railML wants a register for every designator, and one that is not in its list begins with an underscore."""
_NAVIGABILITY = {(True, True): "Both", (True, False): "AB", (False, True): "BA", (False, False): "None"}
_SLIP_TYPES = {"single_slip": "singleSwitchCrossing", "double_slip": "doubleSwitchCrossing"}


def write(
    yard: Yard,
    report: Report,
    *,
    plain: bool = False,
    tick: Callable[[], None] = lambda: None,
    like: extension.Extension | None = None,
) -> bytes:
    """`like` writes in the manner of a file that was read, which serves only to compare with that."""
    writer = Writer(yard, plain, Lines(tick), like)
    if plain:
        losses.of_plain_railml(yard, writer.ids.aliases, report)
        losses.of_railml3(yard, writer.unwritten, report)
    return writer.document()


class Writer:
    def __init__(
        self, yard: Yard, plain: bool, lines: Lines, like: extension.Extension | None = None, ids: Ids | None = None
    ) -> None:
        self.yard, self.plain, self.corner = yard, plain, like.screen if like else Screen.around(yard)
        self.version = like.version if like else extension.FORMAT_VERSION
        self.lines, self.ids = lines, ids or Ids(yard, uuids=True)
        self.tracks, self.nodes = in_order(yard.tracks.values()), in_order(yard.nodes.values())
        self.markers = in_order(yard.markers.values())
        self.kinds = {node.id: yard.kind(node.id) for node in self.nodes}
        self.unwritten = {node.id: yard.ports(node.id)[:1] for node in self._nodes("joint", "other", "turntable")}
        self.screen, self.earth, self.mileage = map(self.ids.fresh, ("screen", "wgs84", "mileage"))
        self.relations = {
            pair: self.ids.fresh(f"{node.id}_r{serial}")
            for node in self.nodes
            for serial, pair in enumerate(_related_pairs(node, yard.ports(node.id)), 1)
        }

    def document(self) -> bytes:
        lines = self.lines
        namespaces = {"xmlns": NAMESPACE, "xmlns:dc": DUBLIN_CORE, **extension.namespaces(self.plain)}
        with lines.within("railML", **namespaces, version="3.1"):
            write_metadata(lines, self.yard)
            with lines.within("common", id=self.ids.fresh("common")), lines.within("positioning"):
                self._positioning_systems()
            with lines.within("infrastructure", id=self.ids.fresh("infrastructure")):
                if self.tracks:
                    self._topology()
                with lines.within("functionalInfrastructure"):
                    self._equipment()
                    if not self.plain:
                        extension.write(lines, self.yard, self.ids, DIALECT, self.unwritten, self.corner, self.version)
                if self.tracks:
                    self._drawing()
                self._locks()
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
        if measures := [post.mileage for track in self.tracks for post in track.mileage]:
            extent = {"startMeasure": min(measures), "endMeasure": max(measures)}
            with (
                lines.within("linearPositioningSystems"),
                lines.within(
                    "linearPositioningSystem", id=self.mileage, units="m", **extent, linearReferencingMethod="absolute"
                ),
            ):
                lines.add("isValid")
        box = self.yard.bounds()
        far = self.corner.written(Point(box.right, box.bottom)) if box else (0.0, 0.0)
        width, height = (max(math.floor(value), 0) + 1 for value in far)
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
                        lines.add("geometricCoordinate", positioningSystemRef=self.earth, x=double(lon), y=double(lat))
        if track.mileage:
            key = self.ids.fresh(f"{track.id}_mileage")
            with lines.within("associatedPositioningSystem", id=key, positioningSystemRef=self.mileage):
                for index, (position, mileage) in enumerate(track.mileage):
                    fraction = _fraction(position, track) if index < len(track.mileage) - 1 else 1
                    with lines.within(
                        "intrinsicCoordinate", id=self.ids.fresh(f"{key}{index}"), intrinsicCoord=fraction
                    ):
                        lines.add("linearCoordinate", positioningSystemRef=self.mileage, measure=mileage)

    def _relation(self, pair: Turn) -> None:
        one, other = pair
        with self.lines.within(
            "netRelation",
            id=self.relations[pair],
            positionOnA=ENDS.index(one.end),
            positionOnB=ENDS.index(other.end),
            navigability=navigability(self.yard, one, other),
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
        with lines.within("restrictionAreas"):
            for node in self._nodes("turntable") if self.plain else ():
                self._turntable(node)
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
        with lines.within("trackGauges"):
            for track in self.tracks:
                for gauge in track.gauges:
                    key = self.ids.fresh(f"{track.id}_gauge")
                    with lines.within("trackGauge", id=key, value=gauge / 1000):
                        self._stretch(key, track, None, None)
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

    def _code(self, item: Track | Node | Marker) -> None:
        if item.code:
            self.lines.add("designator", register=CODE_REGISTER, entry=item.code)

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
            self._code(node)

    def _diamond(self, node: Node) -> None:
        with self._item("crossing", node):
            for port, _ in sorted(node.turns):
                self._spot_at_port(node, port)
            self._code(node)

    def _turntable(self, node: Node) -> None:
        """railML 3.1 has no element for one. Its legs meet by their relations."""
        with self._item("restrictionArea", node, type=TURNTABLE):
            for port in self.yard.ports(node.id):
                self._spot_at_port(node, port)
            self.lines.add("designator", register=TABLE_LENGTH_REGISTER, entry=node.table_length)

    def _switch(self, node: Node) -> None:
        """In railML 3.1 a switch has just two branches, so a three-way switch is two at one spot."""
        trunk, branches, straight = switch_legs.switch_at(self.yard, node.id)
        if self.version == 1 and len(branches) == 3:
            with self._item("switchIS", node):
                self._spot_at_port(node, trunk)
                for tag, branch in zip(("leftBranch", "straightBranch", "rightBranch"), branches, strict=True):
                    self._branches(tag, [turn(trunk, branch)], None)
            return
        for index, branch in enumerate(port for port in branches if port != straight):
            onward, aside = (
                ("left", "right") if branches.index(straight) < branches.index(branch) else ("right", "left")
            )
            key = self.ids.fresh(f"{node.id}_second") if index else self.ids.of(node.id)
            with self.lines.within(
                "switchIS", id=key, type="ordinarySwitch", continueCourse=onward, branchCourse=aside
            ):
                self._name(node)
                self._spot_at_port(node, trunk)
                self._code(node)
                for side in ("left", "right"):
                    leg, speed = (branch, node.branch_speed) if side == aside else (straight, None)
                    self._branches(side + "Branch", [turn(trunk, leg)], speed)

    def _slip(self, node: Node) -> None:
        crossing = switch_legs.crossing_at(self.yard, node.id)
        with self._item("switchIS", node, type=_SLIP_TYPES[self.kinds[node.id]]):
            self._spot_at_port(node, crossing.straight[0][0])
            self._code(node)
            self._branches("straightBranch", crossing.straight, None)
            self._branches("turningBranch", crossing.curved, node.branch_speed)

    def _branches(self, tag: str, turns: list[Turn], speed: float | None) -> None:
        for pair in turns:
            self.lines.add(tag, netRelationRef=self.relations[pair], branchingSpeed=speed, joiningSpeed=speed)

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
                self._code(marker)
                self.lines.add("length", value=marker.length, type="physical")
        elif marker.kind == "derailer":
            with self._item("derailerIS", marker, derailSide=side):
                self._spot(*spot)
                self._code(marker)
        else:
            with self._item("signalIS", marker):
                self._spot(*spot)
                self._code(marker)
                if kind := SIGNAL_KINDS.get(marker.signal_type):
                    self.lines.add(kind)
                self.lines.add("signalConstruction", positionAtTrack=side)

    def _speed_section(self, track: Track) -> None:
        if track.speed_limit is not None:
            key = self.ids.fresh(f"{track.id}_speed")
            with self.lines.within("speedSection", id=key, maxSpeed=track.speed_limit):
                self._stretch(key, track, None, None)

    def _track(self, track: Track) -> None:
        key = self.ids.fresh(f"{track.id}_track")
        with self.lines.within(
            "track", id=key, type=DIALECT.track_type(track), mainDirection=track.one_way and DIRECTIONS[track.one_way]
        ):
            self._name(track)
            self._stretch(key, track, None, None)
            self._code(track)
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

    def _locks(self) -> None:
        lines, ids = self.lines, self.ids
        if locked := self.yard.locked:
            with (
                lines.within("infrastructureStates"),
                lines.within("infrastructureState", id=ids.fresh("state"), value="operational"),
            ):
                for key in locked:
                    lines.add(
                        "elementState", id=ids.fresh(f"{key}_locked"), refersToElement=ids.of(key), value="disabled"
                    )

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
                        lines.add("coordinate", **self.corner.written(node.at)._asdict())
            for track in self.tracks:
                key = ids.fresh(f"{track.id}_drawn")
                with lines.within("linearElementProjection", id=key, refersToElement=ids.of(track.id)):
                    for x, y in map(self.corner.written, self.yard.line(track.id)):
                        lines.add("coordinate", x=x, y=y)


def navigability(yard: Yard, one: Port, other: Port) -> str:
    """railML has no one-way track, so the turns at the ends of one are one-way."""
    if turn(one, other) not in yard.node_at(one).turns:
        return "None"
    return _NAVIGABILITY[runs_through(yard, one, other), runs_through(yard, other, one)]


def _related_pairs(node: Node, ports: tuple[Port, ...]) -> list[Turn]:
    """Ends with no turn between them are related too, as not navigable: that is how railML says that they meet."""
    if len(ports) <= _MOST_PORTS_RELATED_IN_FULL:
        return list(combinations(ports, 2))
    return sorted(node.turns.union(pairwise(ports)))


def _fraction(position: float, track: Track) -> float:
    return round(min(max(position / track.length, 0.0), 1.0), 9) if track.length else 0.0
