"""Coordinates and the drawing. They stay as they came, but for what the user has moved, and what is new."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import accumulate, pairwise
from math import dist

from yardedit.formats.railml.carrying.coordinates import between, is_redrawn
from yardedit.formats.railml.carrying.tree import detach, parent_of, put, value_of
from yardedit.formats.railml.carrying.v2.tracks import Tracks
from yardedit.formats.railml.document import local_name, to_number, word
from yardedit.formats.railml.drawing import Drawing
from yardedit.formats.railml.output import decimal
from yardedit.formats.xml_input import Xml
from yardedit.model import TOLERANCE, Marker, Point, Port, Track

_ON_THE_AXIS = ("trackBegin", "trackEnd", "switch", "crossing", "geoMapping")
_NEAR = 0.01
"""In the units of the file's drawing."""


class Places:
    """To be made before anything is moved."""

    def __init__(self, tracks: Tracks, drawing: Drawing) -> None:
        self._tracks, self._tree, self._drawing = tracks, tracks.tree, drawing
        self._courses: defaultdict[str, list[tuple[float, Xml, Xml]]] = defaultdict(list)
        """Along each of the file's tracks: positions, with the element there and its `geoCoord`."""
        for source, track in tracks.old.items():
            for element in self._tree.below(track, *_ON_THE_AXIS):
                if (coordinate := self._tree.child(element, "geoCoord")) is not None:
                    self._courses[source].append((value_of(element, "pos") or 0.0, element, coordinate))
            self._courses[source].sort(key=lambda mark: mark[0])
        self._views = list(self._tree.below(self._tree.root, "visualization"))
        self._views.sort(key=lambda view: -sum(1 for _ in self._tree.below(view, "trackElementVis")))
        self._shown: dict[str, Xml] = {}
        self._track_views: dict[tuple[Xml, str], Xml] = {}

    def settle(self, junctions: Mapping[Xml, Port], markers: Mapping[Xml, Marker]) -> None:
        self._keep_courses(junctions)
        for element, marker in markers.items():
            if (stale := self._tree.child(element, "geoCoord")) is not None:
                detach(stale)
                self._locate(element, self._tracks.yard.tracks[marker.track], marker.position)
        self._sort_views()
        if self._drawing.source:
            self._redraw(junctions, markers)

    # Coordinates

    def _keep_courses(self, junctions: Mapping[Xml, Port]) -> None:
        tracks, tree = self._tracks, self._tree
        for element, (key, end) in junctions.items():
            track = tracks.yard.tracks[key]
            if tree.child(element, "geoCoord") is None and tracks.layout.line_of[key].id not in tracks.intact:
                self._locate(element, track, track.length * (end == "end"))
        taken = {(tracks.layout.line_of[port.track].id, tracks.layout.at(port)) for port in junctions.values()}
        for source, marks in self._courses.items():
            for position, element, coordinate in marks:
                if element not in junctions and local_name(element) != "geoMapping":
                    for key, at, _ in tracks.atlas.places(source, position)[:1]:
                        if (key, round(at, 6)) not in taken and at < tracks.layout.at(tracks.lines[key].port("end")):
                            taken.add((key, round(at, 6)))
                            self._mapping(tracks.elements[key], at + tracks.start(key)).append(tree.copy(coordinate))

    def _locate(self, element: Xml, track: Track, position: float) -> None:
        """Between the nearest coordinates that the file has on either side."""
        for origin in track.origins:
            marks = [(at, _numbers(xml)) for at, _, xml in self._courses.get(origin.track, ())]
            is_here = origin.low - TOLERANCE <= position <= origin.high + TOLERANCE
            if is_here and (values := between(marks, origin.there(position))):
                coordinate = self._tree.insert(element, self._tree.copy(self._courses[origin.track][0][2]))
                put(coordinate, coord=" ".join(map(decimal, values)), extraHeight=None)
                return

    def _mapping(self, track: Xml, position: float) -> Xml:
        key = self._tree.ids.fresh(f"{word(track, 'id')}_bend")
        mapping = self._tree.new("geoMapping", id=key, pos=round(position, 6))
        return self._tree.insert(self._tree.within(track, "trackElements", "geoMappings"), mapping)

    # The drawing

    def _sort_views(self) -> None:
        """An element is shown under the track that it is on."""
        tracks = self._tracks
        owners = {word(each, "id"): track for track in tracks.elements.values() for each in track.iter()}
        for view in self._views[::-1]:
            self._track_views |= {(view, word(each, "ref")): each for each in self._tree.below(view, "trackVis")}
            entries = list(self._tree.below(view, "trackElementVis"))
            self._shown = {word(entry, "ref"): entry for entry in entries}
            for entry in entries:
                owner = owners.get(word(entry, "ref"))
                if owner is not None and word(owner, "id") != word(parent_of(entry), "ref"):
                    self._track_view(view, owner).append(entry)

    def _track_view(self, view: Xml, track: Xml) -> Xml:
        if (key := (view, word(track, "id"))) not in self._track_views:
            self._track_views[key] = self._tree.new("trackVis", ref=key[1])
            list(self._tree.below(view, "trackVis"))[-1].addnext(self._track_views[key])
        return self._track_views[key]

    def _redraw(self, junctions: Mapping[Xml, Port], markers: Mapping[Xml, Marker]) -> None:
        tracks, yard = self._tracks, self._tracks.yard
        redrawn = {key for key, track in yard.tracks.items() if is_redrawn(tracks.comparison, track)}
        for element, port in junctions.items():
            node = yard.node_at(port)
            old = tracks.comparison.old_node(node)
            is_stirred = not redrawn.isdisjoint(each.track for each in yard.ports(node.id))
            if is_stirred and (old is None or old.at != node.at or self._point(element) is None):
                self._draw(element, port.track, node.at)
        marked = set(junctions.values())
        for key in sorted(redrawn):
            self._bend(yard.tracks[key], marked)
        for element, marker in markers.items():
            self._draw(element, marker.track, yard.locate(marker.track, marker.position)[0])

    def _bend(self, track: Track, marked: set[Port]) -> None:
        tracks, line = self._tracks, self._tracks.yard.line(track.id)
        runs = list(accumulate((dist(*pair) for pair in pairwise(line)), initial=0.0))
        wanted = {self._drawing.in_the_file(point): (point, run) for point, run in zip(line, runs, strict=True)}
        for node_id, tip in ((track.begin, line[0]), (track.end, line[-1])):
            if not marked.isdisjoint(tracks.yard.ports(node_id)):
                wanted.pop(self._drawing.in_the_file(tip), None)
        course = [self._drawing.in_the_file(point) for point in line]
        for element, _ in tracks.placed_on(track):
            if local_name(element) == "geoMapping" and (point := self._point(element)):
                wanted = {key: value for key, value in wanted.items() if dist(key, point) > _NEAR}
                if all(dist(a, point) + dist(point, b) - dist(a, b) > _NEAR for a, b in pairwise(course)):
                    detach(self._shown.pop(word(element, "id")) if self._is_a_view() else element)
        for point, run in wanted.values():
            position = tracks.position(track.id, track.length * run / (runs[-1] or 1.0))
            self._draw(self._mapping(tracks.element_under(track.id), position), track.id, point)

    def _is_a_view(self) -> bool:
        return self._drawing.source == "visualization"

    def _entries(self, element: Xml) -> list[Xml]:
        """A track's end may be shown by way of its buffer stop or its connection."""
        return [self._shown[key] for each in (element, *element) if (key := word(each, "id")) in self._shown]

    def _point(self, element: Xml) -> Point | None:
        if self._is_a_view():
            found = [each for entry in self._entries(element) for each in self._tree.children(entry, "position")]
            values = [value_of(each, axis) or 0.0 for each in found[:1] for axis in "xy"]
        else:
            values = [value for each in self._tree.children(element, "geoCoord") for value in _numbers(each)]
        return Point(*values[:2]) if len(values) > 1 else None

    def _draw(self, element: Xml, track_id: str, point: Point) -> None:
        x, y = self._drawing.in_the_file(point)
        if not self._is_a_view():
            coordinate = self._tree.within(element, "geoCoord")
            put(coordinate, coord=" ".join([decimal(x), decimal(y), *word(coordinate, "coord").split()[2:]]))
            return
        if not self._entries(element):
            entry = self._shown[word(element, "id")] = self._tree.new("trackElementVis", ref=word(element, "id"))
            self._track_view(self._views[0], self._tracks.element_under(track_id)).append(entry)
        for entry in self._entries(element):
            put(self._tree.within(entry, "position"), x=x, y=y)


def _numbers(coordinate: Xml) -> list[float]:
    return [to_number(text) or 0.0 for text in word(coordinate, "coord").split()]
