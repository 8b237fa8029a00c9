"""A yard as railML 2.4."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from math import dist
from typing import NamedTuple

from yardedit.formats import losses
from yardedit.formats.railml import extension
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
from yardedit.formats.railml.screen import Screen
from yardedit.formats.railml.v2 import conditions
from yardedit.formats.railml.v2.connections import Junction, Wiring
from yardedit.formats.railml.v2.dialect import DIALECT, TURN_TRACK
from yardedit.formats.railml.v2.lines import Layout, Line
from yardedit.formats.railml.v2.lineside import Lineside, counts_up
from yardedit.formats.report import Report
from yardedit.model import ENDS, End, LonLat, Node, Point, Port, Track, Yard
from yardedit.model.elements import far_end

NAMESPACE = "https://www.railml.org/schemas/2018"
_LATITUDE_FIRST = "urn:ogc:def:crs:EPSG::4326"
_END_TAGS = {"begin": "trackBegin", "end": "trackEnd"}


class _Mapping(NamedTuple):
    """A `geoMapping`: a bend of the drawing, a place of the course on earth, or both."""

    position: float
    point: Point | None
    place: LonLat | None


def write(yard: Yard, report: Report, *, plain: bool = False) -> bytes:
    writer = Writer(yard, map(Line.of, in_order(yard.tracks.values())), plain)
    writer.report(report)
    return writer.document()


class Writer:
    def __init__(self, yard: Yard, tracks: Iterable[Line], plain: bool, ids: Ids | None = None) -> None:
        self.yard, self.plain, self.corner = yard, plain, Screen.around(yard)
        self.lines, self.ids = Lines(), ids or Ids(yard, uuids=False)
        self.layout = Layout(yard, tracks)
        self.wiring = Wiring(yard, self.layout, self.ids)
        self.lineside = Lineside(yard, self.layout, self.lines, self.ids, plain)
        self.drawn: dict[str, list[tuple[str, Point]]] = {}
        """For each track written, the XML ids of its elements and where they are drawn."""

    def report(self, report: Report) -> None:
        for _, node_id, _ in self.wiring.turn_tracks:
            report.add("guessed", "turns of unusual junctions, written as tracks of no length", node_id)
        if self.plain:
            losses.of_plain_railml(self.yard, self.ids.aliases, report)
            losses.of_railml2(self.yard, self.wiring.unwritten, [line.ports for line in self.layout.lines], report)

    def document(self) -> bytes:
        lines, ids = self.lines, self.ids
        namespaces = {"xmlns": NAMESPACE, "xmlns:dc": DUBLIN_CORE, **extension.namespaces(self.plain)}
        infrastructure, group = ids.fresh("infrastructure"), ids.fresh("line")
        with lines.within("railml", **namespaces, version="2.4"):
            write_metadata(lines, self.yard)
            with lines.within("infrastructure", id=infrastructure):
                with lines.within("tracks"):
                    for line in self.layout.lines:
                        self._track(line)
                    self._turn_tracks()
                with lines.within("trackGroups"):
                    self._group(group)
                    if not self.plain:
                        extension.write(lines, self.yard, ids, DIALECT, self.wiring.unwritten, self.corner)
            if self.drawn:
                self._drawing(infrastructure, group)
        return lines.to_bytes()

    def _track(self, line: Line) -> None:
        lines, lineside, key = self.lines, self.lineside, self.ids.of(line.id)
        drawn = self.drawn[key] = []
        with lines.within("track", id=key, **self._about(line)):
            lineside.states(line)
            with lines.within("trackTopology"):
                for end in ENDS:
                    self._track_end(line, end, drawn)
                lineside.mileage_changes(line)
                with lines.within("connections"):
                    for port in (each for entry in line.ports for each in (entry, far_end(entry))):
                        for junction in self.wiring.junctions.get(port, ()):
                            self._junction(junction, port, drawn)
            with lines.within("trackElements"):
                lineside.speed_changes(line)
                lineside.gauge_changes(line)
                self._geo_mappings(line, drawn)
                with lines.within("trackConditions"):
                    for port, values in conditions.along(self.yard, self.layout, self.ids, line) if self.plain else ():
                        lines.add("trackCondition", id=self.ids.fresh(f"{port.track}_condition"), **values)
                markers = lineside.markers("platformEdges", "platform", line)
            with lines.within("ocsElements"):
                markers += lineside.markers("signals", "signal", line)
                markers += lineside.markers("derailers", "derailer", line)
        for marker_id, marker in markers:
            x, y = self.yard.locate(marker.track, marker.position)[0]
            drawn.append((marker_id, Point(round(x, 3), round(y, 3))))

    def _about(self, line: Line) -> dict[str, Value]:
        tracks = [self.yard.tracks[port.track] for port in line.ports]
        ways = {track.one_way and self.layout.towards(Port(track.id, track.one_way)) for track in tracks}
        return {
            "name": line.name or (line.id if self.plain and line.id in self.ids.aliases else None),
            "code": next((track.code for track in tracks if track.code), None),
            "type": DIALECT.track_type(max(tracks, key=lambda track: track.length)) or None,
            "mainDir": "up" if ways == {"end"} else "down" if ways == {"begin"} else None,
        }

    def _names(self, node: Node) -> dict[str, Value]:
        return {"name": self.ids.name(node, self.plain) or None, "code": node.code or None}

    def _track_end(self, line: Line, end: End, drawn: list[tuple[str, Point]]) -> None:
        port = line.port(end)
        node, key = self.yard.node_at(port), self.ids.fresh(f"{line.id}_{end}")
        drawn.append((key, node.at))
        falling = end == "begin" and not counts_up(self.lineside.mileposts(line))
        place = self.lineside.place_of(port) | {"absDir": "falling" if falling else None}
        with self.lines.within(_END_TAGS[end], id=key, **place):
            self._place_on_earth(port)
            tag = "bufferStop" if node.buffer_stop and not node.turns else "openEnd"
            if link := self.wiring.ends.get(port):
                self.lines.add("connection", id=link.id, ref=link.ref)
            elif node.id in self.wiring.unwritten:
                self.lines.add(tag, id=self.ids.fresh(f"{key}_stop"))
            else:
                self.lines.add(tag, id=self.ids.of(node.id), **self._names(node))

    def _place_on_earth(self, port: Port) -> None:
        if len(course := self.yard.tracks[port.track].geo) > 1:
            self._geo_coord(course[-ENDS.index(port.end)])

    def _geo_coord(self, place: LonLat) -> None:
        self.lines.add("geoCoord", coord=f"{double(place.lat)} {double(place.lon)}", epsgCode=_LATITUDE_FIRST)

    def _junction(self, junction: Junction, port: Port, drawn: list[tuple[str, Point]]) -> None:
        node = self.yard.node_at(port)
        drawn.append((junction.id, node.at))
        with self.lines.within(
            junction.tag,
            id=junction.id,
            **self._names(node),
            **self.lineside.place_of(port),
            type=junction.type,
            trackContinueCourse=junction.continuing,
        ):
            if port in self.layout.passing:
                self._place_on_earth(port)
            for link, orientation, course, passable, speed in junction.branches:
                attributes: dict[str, Value] = {"orientation": orientation, "course": course, "passable": passable}
                self.lines.add("connection", id=link.id, ref=link.ref, **attributes, maxSpeed=speed)

    def _turn_tracks(self) -> None:
        lines = self.lines
        for key, node_id, links in self.wiring.turn_tracks:
            drawn = self.drawn[key] = []
            with lines.within("track", id=key, type=TURN_TRACK), lines.within("trackTopology"):
                for end, link in zip(ENDS, links, strict=True):
                    drawn.append((self.ids.fresh(f"{key}_{end}"), self.yard.nodes[node_id].at))
                    with lines.within(_END_TAGS[end], id=drawn[-1][0], pos=0):
                        lines.add("connection", id=link.id, ref=link.ref)

    def _geo_mappings(self, line: Line, drawn: list[tuple[str, Point]]) -> None:
        with self.lines.within("geoMappings"):
            for index, port in enumerate(line.ports):
                track, node = self.yard.tracks[port.track], self.yard.node_at(port)
                mappings = _mappings(track, self.yard.line(track.id))[:: 1 if port.end == "begin" else -1]
                if index and self.yard.kind(node.id) == "joint":
                    far = ENDS.index(port.end)
                    mappings.insert(0, _Mapping(far * track.length, node.at, track.geo[-far] if track.geo else None))
                for serial, (position, point, place) in enumerate(mappings, 1):
                    key = self.ids.fresh(f"{track.id}_m{serial}")
                    with self.lines.within("geoMapping", id=key, pos=self.layout.position(track.id, position)):
                        if place:
                            self._geo_coord(place)
                    if point:
                        drawn.append((key, point))

    def _group(self, key: str) -> None:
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
                    for element, point in drawn:
                        with lines.within("trackElementVis", ref=element):
                            lines.add("position", **self.corner.written(point)._asdict())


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
