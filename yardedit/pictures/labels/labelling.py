"""Decides which labels a view shows and where: the important ones choose first, the rest give way."""

import math
from collections.abc import Callable, Sequence
from itertools import chain, islice

from yardedit.layout.levelling import is_map
from yardedit.model import Box, Note, Point, Vehicle
from yardedit.model.geometry import drawn_length, locate
from yardedit.model.text import metres, number
from yardedit.pictures.labels.label_memory import LabelMemory
from yardedit.pictures.labels.label_placement import LabelPlacer, alongside, around, beside, segments_in
from yardedit.pictures.labels.track_labels import SPACING_FOR_FULL_SIZE, SPACING_FOR_NAMES, TrackLabeller, shown_label
from yardedit.pictures.labels.vehicle_labels import VehicleLabeller
from yardedit.pictures.lettering import Label, Style, Text, label_at, measure, shortened
from yardedit.pictures.north_arrow import NORTH_RADIUS, north_centre, north_labels
from yardedit.pictures.route import BAND, RouteShape
from yardedit.pictures.scene import Scene
from yardedit.pictures.shape_cache import Shapes, TrackShape, track_spacing
from yardedit.pictures.symbols import LINESIDE_SPACING, PIT_RADIUS, marker_axes, marker_line
from yardedit.pictures.vehicles import VehicleShape, bar_height
from yardedit.pictures.viewport import Viewport
from yardedit.routing import Route

_PIXELS_PER_TRACK = 1500
"""With less of the view than this for each track, it is an overview, in which only the route is labelled."""
_MAPPED, _DRAWN = 1000, 200
"""So many tracks are labelled in a view of any size. Most of a map's are scraps of its throats."""
_ALONG = (0.5, 0.25, 0.75)
_MARKS_APART = 24.0
Shaper = Callable[[Vehicle], VehicleShape]


def lay_out_labels(
    scene: Scene, shapes: Shapes, memory: LabelMemory, route: RouteShape | None, shaper: Shaper
) -> list[Label]:
    return _Labeller(scene, shapes, memory).run(route, shaper)


def note_labels(note: Note, view: Viewport, ink: str) -> list[Label]:
    x, y = view.pixel(note.at)
    texts = [Text(line, Style.NOTE, ink) for line in note.text.splitlines() or [""]]
    return [label_at(text, round(x), round(y) + 20 * row - 9) for row, text in enumerate(texts)]


class _Labeller:
    def __init__(self, scene: Scene, shapes: Shapes, memory: LabelMemory) -> None:
        view, self.memory, self.is_map = memory.view, memory, is_map(scene.yard)
        self.scene, self.yard, self.theme, self.shapes, self.view = scene, scene.yard, scene.theme, shapes, view
        self.frame = Box(0, 0, view.width, view.height)
        self.spacing = track_spacing(self.yard) * view.across
        self.bar = bar_height(self.spacing)
        fine = SPACING_FOR_NAMES * 0.7 <= self.spacing < SPACING_FOR_FULL_SIZE
        self.placer = LabelPlacer(view.width, view.height, fine=fine)
        self.tracks = TrackLabeller(self.placer, scene, shapes, memory, self.spacing)

    def run(self, route: RouteShape | None, shaper: Shaper) -> list[Label]:
        most = max(int(self.view.width * self.view.height / _PIXELS_PER_TRACK), _MAPPED if self.is_map else _DRAWN)
        in_view = list(islice(self.shapes.each_in(self.view.frame(margin=20)), most + 1))
        tracks = sorted(in_view, key=lambda shape: shape.track.id) if len(in_view) <= most else []
        lines = self.memory.begin(tracks)
        movers = [*self.scene.vehicles_on(lines), *filter(None, [self.scene.spot])] if tracks else []
        bodies = [(each, shaper(each)) for each in movers]
        nodes = sorted({key for shape in tracks for key in (shape.track.begin, shape.track.end)})
        self._ink(tracks, lines, bodies, nodes, route)

        if self.scene.corner_notes:
            self._credit()
            self._north()
        if route and self.scene.route:
            self._reversals(self.scene.route, route)
        vehicles = VehicleLabeller(self.placer, self.frame, self.bar, self.theme)
        for vehicle, body in bodies if "vehicles" in self.scene.labelled else ():
            vehicles.label(vehicle, body, fouls=self.shapes.fouls(vehicle), to_blame=vehicle.id in self.scene.culprits)
        if route and self.scene.route:
            self._rooms(self.scene.route, route, Style.MINOR if tracks else Style.MARK)
            if not self.scene.node_notes and "marks" in self.scene.labelled:
                self._marks(self.scene.route)
        if tracks or not in_view:
            self._notes()
        self._node_notes(nodes)
        self.tracks.label(tracks)
        if self.spacing >= 16:
            self._switches(nodes)
            self._markers(tracks)
            self.tracks.label_minor(tracks, lines)
        return self.placer.labels

    def _ink(
        self,
        tracks: Sequence[TrackShape],
        lines: dict[str, list[Point]],
        bodies: Sequence[tuple[Vehicle, VehicleShape]],
        nodes: Sequence[str],
        route: RouteShape | None,
    ) -> None:
        ink = self.placer.ink_line
        self.placer.ink_tracks(self.memory.cells(lines, self.placer.grid, 0.6 if self.is_map else 1.0))
        for track, *_ in tracks if self.spacing >= 16 else ():
            if self.tracks.is_signed(track):
                ink(lines[track.id], 3.5)
        for _, body in bodies:
            ink(body.spine, self.bar / 2 - 1)
        if self.spacing >= 10:
            for node in map(self.yard.nodes.__getitem__, nodes):
                at = self.view.pixel(node.at)
                ink((at, at), PIT_RADIUS if node.table_length else 5.0)
        shows_markers = self.spacing >= LINESIDE_SPACING * self.view.lens.widening**0.5
        for shape in tracks if self.yard.markers and shows_markers else ():
            for marker in self.yard.markers_on(shape.track.id):
                ink(marker_line(self.yard, self.view, marker), 3.0)
        if route:
            for band in route.bands:
                ink(band, BAND / 2)
            for line, half_width in route.rooms:
                ink(line, half_width - 1)
            for line in (route.departure, route.arrival):
                ink(line, self.bar / 2)
            for line in route.blocked:
                ink(line, self.bar / 2 + 3)

    def _credit(self) -> None:
        if credit := " ".join(self.yard.properties.credit.split()):
            text = Text(credit, Style.CREDIT, self.theme.muted)
            right, bottom = self.view.width - measure(text)[0] - 8, self.view.height - 18
            corners = [(right, bottom), (8, bottom), (8, 3)] if right > 2 * NORTH_RADIUS + 120 else [(right, bottom)]
            self.placer.pin_clear(*(label_at(text, *corner) for corner in corners))

    def _north(self) -> None:
        if self.is_map:
            self.placer.ink_line([north_centre(self.view)] * 2, NORTH_RADIUS)
            letter, *words = north_labels(self.view, self.theme)
            self.placer.pin(letter)
            for beside_it in words:
                below = beside_it._replace(left=self.view.width - beside_it.width - 4, top=2 * NORTH_RADIUS + 12)
                self.placer.pin_clear(beside_it, below)

    def _reversals(self, route: Route, shape: RouteShape) -> None:
        for index, room in enumerate(shape.rooms):
            stop, ahead = locate(room.line, 1.0)
            badge = Text(str(index + 1), Style.BADGE, self.theme.ink)
            if not self.placer.insist(badge, [(*stop.plus(ahead, 14), 0, 0)], stop):
                self.placer.place(badge, around(stop, 14, 30), "anything")
        arrival = Text(metres(route.distance, 1), Style.TAG, self.theme.ink)
        self.placer.insist(
            arrival, alongside(shape.arrival, self.frame, self.bar / 2 + 3), locate(shape.arrival, 0.5)[0]
        )
        if route.overhang.metres:
            words = Text(f"{metres(route.overhang.metres, 1)} overhang", Style.TAG, self.theme.alert)
            lines = sorted(shape.blocked, key=drawn_length, reverse=True)
            spots = [spot for line in lines for spot in alongside(line, self.frame, self.bar / 2 + 8)]
            self.placer.insist(words, spots, locate(lines[0], 0.5)[0] if lines else None)

    def _rooms(self, route: Route, shape: RouteShape, style: Style) -> None:
        """In an overview the words may lie over tracks, so they need a style with a ground of its own."""
        for line, half_width in shape.rooms:
            if (seen := self._longest(line)) and math.dist(line[0], line[-1]) > 12:
                room_text = Text(f"{metres(route.origin.length, 1)} room", style, self.theme.ink)
                self.placer.place(room_text, chain(*(beside(*seen, half_width + gap, _ALONG) for gap in (3, 9))))

    def _marks(self, route: Route) -> None:
        leg_ends, total = [], 0.0
        for leg in route.legs:
            total += sum(stretch.length for stretch in leg)
            leg_ends.append(total + 1e-6)
        # Marks at reversals and switches say more than marks at joints, so they choose first.
        turning, marked = {each.node for each in route.turnarounds}, list[Point]()
        ranked = sorted(route.marks, key=lambda mark: (mark[0] not in turning, len(self.yard.ports(mark[0])) < 3))
        for node, run in ranked:
            at = self.view.pixel(self.yard.nodes[node].at)
            if self.frame.holds(at) and not any(0 < math.dist(at, other) < _MARKS_APART for other in marked):
                marked.append(at)
                ink = self.theme.legs[sum(run > end for end in leg_ends) % 2]
                # The steps in words name the switch of each reversal, so the picture does too.
                name = shown_label(self.scene, self.yard.nodes[node]) if node in turning and self.spacing >= 10 else ""
                self.placer.flag(Text(number(run, 0 if run >= 10 else 1), Style.MARK, ink, name), at, 12, 18, 26, 34)

    def _notes(self) -> None:
        for key in sorted(self.yard.notes):
            for label in note_labels(self.yard.notes[key], self.view, self.theme.ink):
                self.placer.pin(label)

    def _node_notes(self, nodes: Sequence[str]) -> None:
        for key in nodes if self.scene.node_notes else ():
            if words := self.scene.node_notes.get(key):
                at, full = (
                    self.view.pixel(self.yard.nodes[key].at),
                    Text(words[0], Style.MARK, self.theme.ink, words[1]),
                )
                if not (self.spacing >= 30 and self.placer.flag(full, at, 12, 22, 36)):
                    self.placer.flag(full._replace(detail=""), at, 12, 22, 36)

    def _switches(self, nodes: Sequence[str]) -> None:
        muted, route = self.theme.muted, self.scene.route
        named_by_marks = (
            {each.node for each in route.turnarounds} if route and "marks" in self.scene.labelled else set()
        )
        for key in nodes if "switches" in self.scene.labelled else ():
            node = self.yard.nodes[key]
            if key not in named_by_marks and (len(self.yard.ports(key)) > 2 or node.name or self.spacing >= 60):
                at = self.view.pixel(node.at)
                if self.frame.holds(at) and (name := shown_label(self.scene, node)):
                    text = Text(name, Style.MINOR, muted)
                    self.placer.place(text, around(at, PIT_RADIUS + 6 if node.table_length else 10))

    def _markers(self, tracks: Sequence[TrackShape]) -> None:
        shown = "signals" in self.scene.labelled and self.spacing >= 28 * self.view.lens.widening**0.5
        for track, *_ in tracks if shown and self.yard.markers else ():
            for marker in self.yard.markers_on(track.id):
                if marker.name:
                    at, direction = self.yard.locate(track.id, marker.position + marker.length / 2)
                    out = marker_axes(marker, self.view.lens.direction(direction))[1]
                    spot = (*self.view.pixel(at).plus(out, 15), *out)
                    self.placer.place(Text(shortened(marker.name), Style.MINOR, self.theme.muted), [spot])

    def _longest(self, line: Sequence[Point]) -> tuple[Point, Point] | None:
        return next(iter(segments_in(line, self.frame)), None)
