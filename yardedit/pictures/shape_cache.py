"""The drawing of a yard made ready to paint, remembered from frame to frame."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF

from yardedit.layout.crossings import flyovers
from yardedit.layout.fans import Fan, Fans
from yardedit.layout.levelling import MAPPED_SPACING, is_map, whole_frame
from yardedit.model import GRID, Box, Draft, Node, Point, Stretch, Track, Vehicle, Yard
from yardedit.model.fouling import has_foul_end, usable_stretch
from yardedit.model.lens import PLAIN, Lens
from yardedit.pictures.restrictions import usual_gauge
from yardedit.pictures.symbols import Symbol, pattern_of, symbol_of

_shared_symbol = lru_cache(maxsize=512)(symbol_of)


class TrackShape(NamedTuple):
    track: Track
    line: tuple[Point, ...]
    segments: list[QLineF]
    """These, the box and the size are as seen through the lens."""
    box: Box
    size: float


class NodeShape(NamedTuple):
    symbol: Symbol
    room: float
    """How large the symbol can be, in drawing units, without swallowing its tracks."""


class Shapes:
    def __init__(self, yard: Yard, lens: Lens = PLAIN) -> None:
        self.yard, self.lens = yard, lens
        self._tracks: dict[str, TrackShape] = {}
        self._nodes: dict[str, NodeShape] = {}
        self._flyovers: dict[str, list[Point]] = {}
        self._ends: dict[str, tuple[Node, Node]] = {}
        self._neighbours_stale = False
        self._bodies: dict[str, dict[Stretch, list[QLineF]]] = {}
        self._usable: dict[str, Stretch] = {}
        self._fans: Fans | None = None
        self._any_clearance = any(map(_has_clearance, yard.tracks.values()))
        self._any_gauge = any(track.gauges for track in yard.tracks.values())
        self.usual_gauge = usual_gauge(yard.tracks.values() if self._any_gauge else ())

    def follow(self, yard: Yard, touched: Iterable[str]) -> list[Box]:
        """Move on to a yard that differs in these tracks. Returns the boxes in which the picture changes."""
        self.yard, boxes = yard, []
        for track_id in touched:
            self._bodies.pop(track_id, None)
            old, ends = self._tracks.pop(track_id, None), self._ends.pop(track_id, None)
            new = self.track(track_id) if track_id in yard.tracks else None
            for shape in filter(None, (old, new)):
                boxes.append(shape.box)
                self._nodes.pop(shape.track.begin, None)
                self._nodes.pop(shape.track.end, None)
            self._any_clearance |= new is not None and _has_clearance(new.track)
            self._any_gauge |= new is not None and bool(new.track.gauges)
            if not (old and new and old.track == new.track and ends == self._ends[track_id]):
                self._flyovers.pop(track_id, None)
                self._usable.pop(track_id, None)
                self._neighbours_stale = True
        # These depend on the neighbours too, but finding them all again is too dear for each step of a preview.
        if self._neighbours_stale and not isinstance(yard, Draft):
            self._flyovers, self._usable, self._neighbours_stale = {}, {}, False
        if boxes and self._any_gauge and (usual := usual_gauge(yard.tracks.values())) != self.usual_gauge:
            self.usual_gauge = usual
            boxes += filter(None, [whole_frame(yard, self.lens)])
        return boxes

    def track(self, track_id: str) -> TrackShape:
        if (shape := self._tracks.get(track_id)) is None:
            line = self.yard.line(track_id)
            box = Box.around(seen := self.lens.line(line))
            segments = [QLineF(*a, *b) for a, b in pairwise(seen)]
            shape = TrackShape(self.yard.tracks[track_id], line, segments, box, box.width + box.height)
            self._tracks[track_id] = shape
            self._ends[track_id] = self.yard.nodes[shape.track.begin], self.yard.nodes[shape.track.end]
        return shape

    def tracks_in(self, frame: Box) -> list[TrackShape]:
        """The frame is as seen through the lens."""
        return sorted(self.each_in(frame), key=lambda shape: shape.track.id)

    def each_in(self, frame: Box) -> Iterator[TrackShape]:
        known = self._tracks.get
        shapes = (known(key) or self.track(key) for key in self.yard.tracks_near(self.lens.covering(frame)))
        return shapes if self.lens.is_plain else (shape for shape in shapes if shape.box.touches(frame))

    def fans_among(self, track_ids: Iterable[str]) -> list[Fan]:
        """While an edit is only previewed they stay as they were, since it takes long to find them."""
        yard = self.yard
        if self._fans is None:
            self._fans = Fans(yard.snapshot() if isinstance(yard, Draft) else yard)
        self._fans = self._fans.follow(None if isinstance(yard, Draft) else yard)
        fans = self._fans.among(track_ids)
        return [fan for fan in fans if all(siding.tracks[0].track in self.yard.tracks for siding in fan)]

    def node(self, node_id: str) -> NodeShape:
        if (shape := self._nodes.get(node_id)) is None:
            sizes = sorted(self.track(port.track).size for port in self.yard.ports(node_id))
            symbol = _shared_symbol(pattern_of(self.yard, node_id, self.lens))
            shape = self._nodes[node_id] = NodeShape(symbol, sizes[-2:][0])
        return shape

    def segments(self, stretch: Stretch) -> list[QLineF]:
        known = self._bodies.setdefault(stretch.track, {})
        if (segments := known.get(stretch)) is None:
            seen = self.lens.line(self.yard.trace(stretch))
            segments = known[stretch] = [QLineF(*a, *b) for a, b in pairwise(seen)]
        return segments

    def flyovers(self, track_id: str) -> list[Point]:
        if (points := self._flyovers.get(track_id)) is None:
            points = self._flyovers[track_id] = list(flyovers(self.yard, track_id))
        return points

    def usable(self, track_id: str) -> Stretch | None:
        """The part between the clearance marks; None for a track with no mark."""
        if not self._any_clearance:
            return None
        if (usable := self._usable.get(track_id)) is None:
            usable = self._usable[track_id] = usable_stretch(self.yard, track_id)
        return usable if usable.length < self.yard.tracks[track_id].length else None

    def fouls(self, vehicle: Vehicle) -> bool:
        """Whether an end of it stands beyond a mark. That it closes the nodes under it needs no pointing out."""
        return has_foul_end(vehicle, self.usable)


def _has_clearance(track: Track) -> bool:
    return bool(track.begin_clearance or track.end_clearance)


def track_spacing(yard: Yard) -> float:
    """About how far apart parallel tracks are drawn."""
    return MAPPED_SPACING / yard.properties.scale if is_map(yard) else 2 * GRID
