"""A yard as railML 2.4. Each of our tracks is one track there, with its switches at its ends, so ids stay."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import dist
from typing import NamedTuple

from yardedit.formats.railml import extension
from yardedit.formats.railml.output import (
    DUBLIN_CORE,
    Ids,
    Lines,
    Value,
    course_fractions,
    decimal,
    in_order,
    write_metadata,
)
from yardedit.formats.railml.v2.connections import Junction, Wiring
from yardedit.formats.railml.v2.dialect import DIALECT, TURN_TRACK
from yardedit.formats.report import Report
from yardedit.model import ENDS, End, LonLat, Marker, MarkerKind, Node, Point, Port, Track, Yard

_NAMESPACE = "https://www.railml.org/schemas/2018"
_LATITUDE_FIRST = "urn:ogc:def:crs:EPSG::4326"
_END_TAGS = {"begin": "trackBegin", "end": "trackEnd"}
_DIRECTIONS = {"end": "up", "begin": "down", None: None}


class _Mapping(NamedTuple):
    """A `geoMapping`: a bend of the drawing, a place of the course on earth, or both."""

    position: float
    point: Point | None
    place: LonLat | None


def write(yard: Yard, report: Report, *, plain: bool = False) -> bytes:
    return _Writer(yard, plain).document(report)


class _Writer:
    def __init__(self, yard: Yard, plain: bool) -> None:
        self.yard, self.plain = yard, plain
        self.lines, self.ids = Lines(), Ids(yard, uuids=False)
        self.wiring = Wiring(yard, self.ids)
        self.drawn: dict[str, list[tuple[str, Point]]] = {}
        """For each track written, the XML ids of its elements and where they are drawn."""

    def document(self, report: Report) -> bytes:
        lines, ids = self.lines, self.ids
        namespaces = {"xmlns": _NAMESPACE, "xmlns:dc": DUBLIN_CORE, **extension.namespaces(self.plain)}
        infrastructure, line = ids.fresh("infrastructure"), ids.fresh("line")
        with lines.within("railml", **namespaces, version="2.4"):
            write_metadata(lines, self.yard)
            with lines.within("infrastructure", id=infrastructure):
                with lines.within("tracks"):
                    for track in in_order(self.yard.tracks.values()):
                        self._track(track)
                    self._turn_tracks(report)
                with lines.within("trackGroups"):
                    self._line(line)
                    if self.plain:
                        extension.report_losses(self.yard, ids, self.wiring.unwritten, DIALECT, report)
                    else:
                        extension.write(lines, self.yard, ids, DIALECT, self.wiring.unwritten)
            if self.drawn:
                self._drawing(infrastructure, line)
        return lines.to_bytes()

    def _track(self, track: Track) -> None:
        lines, key = self.lines, self.ids.of(track.id)
        drawn = self.drawn[key] = []
        markers = in_order(self.yard.markers_on(track.id))
        with lines.within("track", id=key, name=self._name(track), type=DIALECT.track_type(track) or None):
            with lines.within("trackTopology"):
                for end in ENDS:
                    self._track_end(track, end, drawn)
                with lines.within("connections"):
                    for end in ENDS:
                        for junction in self.wiring.junctions.get(Port(track.id, end), ()):
                            self._junction(junction, track, end, drawn)
            with lines.within("trackElements"):
                self._speed_changes(track)
                self._geo_mappings(track, drawn)
                self._markers("platformEdges", "platform", markers, drawn)
            with lines.within("ocsElements"):
                self._markers("signals", "signal", markers, drawn)
                self._markers("derailers", "derailer", markers, drawn)

    def _name(self, item: Track | Node | Marker) -> str | None:
        return self.ids.name(item, self.plain) or None

    def _track_end(self, track: Track, end: End, drawn: list[tuple[str, Point]]) -> None:
        port, node = Port(track.id, end), self.yard.nodes[track.node(end)]
        key = self.ids.fresh(f"{track.id}_{end}")
        drawn.append((key, node.at))
        with self.lines.within(_END_TAGS[end], id=key, pos=_position(track, end)):
            if len(track.geo) > 1:
                self._geo_coord(track.geo[-ENDS.index(end)])
            tag = "bufferStop" if node.buffer_stop and not node.turns else "openEnd"
            if link := self.wiring.ends.get(port):
                self.lines.add("connection", id=link.id, ref=link.ref)
            elif node.id in self.wiring.unwritten:
                self.lines.add(tag, id=self.ids.fresh(f"{key}_stop"))
            else:
                self.lines.add(tag, id=self.ids.of(node.id), name=self._name(node))

    def _geo_coord(self, place: LonLat) -> None:
        self.lines.add("geoCoord", coord=f"{decimal(place.lat)} {decimal(place.lon)}", epsgCode=_LATITUDE_FIRST)

    def _junction(self, junction: Junction, track: Track, end: End, drawn: list[tuple[str, Point]]) -> None:
        node = self.yard.nodes[track.node(end)]
        drawn.append((junction.id, node.at))
        with self.lines.within(
            junction.tag,
            id=junction.id,
            name=self._name(node),
            pos=_position(track, end),
            type=junction.type,
            trackContinueCourse=junction.continuing,
        ):
            for link, orientation, course, passable in junction.branches:
                attributes: dict[str, Value] = {"orientation": orientation, "course": course, "passable": passable}
                self.lines.add("connection", id=link.id, ref=link.ref, **attributes)

    def _turn_tracks(self, report: Report) -> None:
        lines = self.lines
        for key, node_id, links in self.wiring.turn_tracks:
            report.add("guessed", "turns of unusual junctions, written as tracks of no length", node_id)
            drawn = self.drawn[key] = []
            with lines.within("track", id=key, type=TURN_TRACK), lines.within("trackTopology"):
                for end, link in zip(ENDS, links, strict=True):
                    drawn.append((self.ids.fresh(f"{key}_{end}"), self.yard.nodes[node_id].at))
                    with lines.within(_END_TAGS[end], id=drawn[-1][0], pos=0):
                        lines.add("connection", id=link.id, ref=link.ref)

    def _speed_changes(self, track: Track) -> None:
        if (speed := DIALECT.speed(track.speed_limit)) is not None:
            with self.lines.within("speedChanges"):
                for end, direction in zip(ENDS, ("up", "down"), strict=True):
                    key = self.ids.fresh(f"{track.id}_speed_{direction}")
                    self.lines.add("speedChange", id=key, pos=_position(track, end), dir=direction, vMax=speed)

    def _geo_mappings(self, track: Track, drawn: list[tuple[str, Point]]) -> None:
        with self.lines.within("geoMappings"):
            for serial, (position, point, place) in enumerate(_mappings(track, self.yard.line(track.id)), 1):
                key = self.ids.fresh(f"{track.id}_m{serial}")
                with self.lines.within("geoMapping", id=key, pos=DIALECT.metres(position)):
                    if place:
                        self._geo_coord(place)
                if point:
                    drawn.append((key, point))

    def _markers(self, tag: str, kind: MarkerKind, markers: list[Marker], drawn: list[tuple[str, Point]]) -> None:
        with self.lines.within(tag):
            for marker in (marker for marker in markers if marker.kind == kind):
                details: dict[MarkerKind, dict[str, Value]] = {
                    "signal": {},
                    "derailer": {"derailSide": marker.side},
                    "platform": {"side": marker.side, "length": DIALECT.metres(marker.length)},
                }
                key, (x, y) = self.ids.of(marker.id), self.yard.locate(marker.track, marker.position)[0]
                drawn.append((key, Point(round(x, 3), round(y, 3))))
                self.lines.add(
                    tag.removesuffix("s"),
                    id=key,
                    name=self._name(marker),
                    pos=DIALECT.metres(max(marker.position, 0.0)),
                    dir=_DIRECTIONS[marker.direction],
                    **details[kind],
                )

    def _line(self, key: str) -> None:
        """railML 2 can draw only tracks that belong to a line."""
        if self.drawn:
            with self.lines.within("line", id=key):
                for track_id in self.drawn:
                    self.lines.add("trackRef", ref=track_id)

    def _drawing(self, infrastructure: str, line: str) -> None:
        lines, key = self.lines, self.ids.fresh("drawing")
        with (
            lines.within("infrastructureVisualizations"),
            lines.within("visualization", id=key, version="2.4", infrastructureRef=infrastructure),
            lines.within("lineVis", ref=line),
        ):
            for track_id, drawn in self.drawn.items():
                with lines.within("trackVis", ref=track_id):
                    for element, (x, y) in drawn:
                        with lines.within("trackElementVis", ref=element):
                            lines.add("position", x=x, y=y)


def _position(track: Track, end: End) -> float:
    return DIALECT.metres(track.length) if end == "end" else 0.0


def _mappings(track: Track, line: Sequence[Point]) -> list[_Mapping]:
    places = track.geo[1:-1]
    bends = zip(_inner_positions(line, track.length), track.bends, strict=True)
    if len(places) == len(track.bends):
        return [_Mapping(position, bend, place) for (position, bend), place in zip(bends, places, strict=True)]
    found = [_Mapping(position, bend, None) for position, bend in bends]
    if places:
        shares = course_fractions(track.geo)[1:-1]
        found += [_Mapping(share * track.length, None, place) for share, place in zip(shares, places, strict=True)]
    return sorted(found, key=lambda mapping: mapping.position)


def _inner_positions(line: Sequence[Point], length: float) -> list[float]:
    runs = list(accumulate(dist(a, b) for a, b in pairwise(line)))
    return [length * run / (runs[-1] or 1.0) for run in runs[:-1]]
