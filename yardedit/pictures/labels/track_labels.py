"""The names and lengths of tracks, roads and fans. Each stands beside its line, and never on it."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise

from yardedit.layout.fans import Fan, Siding
from yardedit.layout.levelling import is_map
from yardedit.model import Box, Node, Point, Road, Track
from yardedit.model.body import length_of
from yardedit.model.geometry import drawn_length, locate, nearest
from yardedit.model.labels import label_of, place_label_of
from yardedit.model.text import counted, gauge_label, metres, number
from yardedit.pictures.labels.label_memory import LabelMemory, straights
from yardedit.pictures.labels.label_placement import LabelPlacer, beside, segments_in
from yardedit.pictures.lettering import Style, Text, measure, shortened
from yardedit.pictures.restrictions import has_other_gauge
from yardedit.pictures.scene import Scene
from yardedit.pictures.shape_cache import Shapes, TrackShape
from yardedit.pictures.vehicles import pixel_line

SPACING_FOR_NAMES = 9.0
"""With fewer pixels between tracks no name fits there, and a fan is labelled as a whole."""
_SPACING_FOR_MEDIUM, SPACING_FOR_FULL_SIZE = 14.0, 17.0
_SPACING_FOR_PIECES = 60.0
"""From this many pixels between tracks, the pieces of a road are labelled too."""
_SHORTEST = 14.0
_ALONG = (0.5, 0.25, 0.75, 0.12, 0.88)
_NUMBERED = re.compile(r"(.*?)([0-9]{1,9})")
_NAMESAKES_APART = 220.0
"""A map gives a line's number to each of its many tracks."""

_Ends = tuple[Point, Point]


def shown_label(scene: Scene, item: Track | Node | Road) -> str:
    return shortened(item.label if "ids" in scene.labelled else label_of(scene.yard, item))


class TrackLabeller:
    def __init__(self, placer: LabelPlacer, scene: Scene, shapes: Shapes, memory: LabelMemory, spacing: float) -> None:
        view, self._memory, self._is_map = memory.view, memory, is_map(scene.yard)
        self._placer, self._scene, self._shapes, self._view, self._spacing = placer, scene, shapes, view, spacing
        self._yard, self._theme, self._frame = scene.yard, scene.theme, Box(0, 0, view.width, view.height)
        self._names, self._lengths = "names" in scene.labelled, "lengths" in scene.labelled
        self._said: dict[str, list[Point]] = defaultdict(list)

    def is_signed(self, track: Track) -> bool:
        """Whether arrows or ties widen its line."""
        return bool(track.one_way) or has_other_gauge(track, self._shapes.usual_gauge)

    def label(self, tracks: Sequence[TrackShape]) -> None:
        """Fans first, then roads, then what is to blame, what has a name, and the longest."""
        yard, culprits = self._yard, self._scene.culprits
        whole = self._fans(tracks) if tracks and self._spacing < SPACING_FOR_NAMES else set()
        tracks = sorted(tracks, key=lambda shape: (shape.track.id not in culprits, not shape.track.name, -shape.size))
        roads = {shape.track.id: road for shape in tracks if (road := yard.road_of(shape.track.id))}
        for key in dict.fromkeys(road.id for piece, road in roads.items() if piece not in whole):
            pieces = (port.track for port in yard.roads[key].tracks)
            self._memory.label(self._placer, key, pieces, partial(self._road, yard.roads[key]))
        for shape in tracks:
            track = shape.track
            alone = track.role == "destination" and track.id not in roads and track.id not in whole
            if (alone or track.locked) and shape.size * self._view.zoom >= _SHORTEST:
                self._memory.label(self._placer, track.id, (track.id,), partial(self._track, shape))

    def label_minor(self, tracks: Sequence[TrackShape], lines: dict[str, list[Point]]) -> None:
        """Connecting tracks and the pieces of roads, where room is left."""
        for track, *_, size in tracks:
            in_road = self._yard.road_of(track.id)
            minor = self._spacing >= _SPACING_FOR_PIECES if in_road else track.role == "connecting"
            if minor and not track.locked and size * self._view.zoom > 110:
                parts = self._name_of(track), metres(track.length, 0) * self._lengths
                if words := " · ".join(filter(None, parts)):
                    for seen in segments_in(lines[track.id], self._frame)[:1]:
                        self._placer.place(Text(words, Style.MINOR, self._theme.muted), beside(*seen, 5))

    def _name_of(self, item: Track | Road) -> str:
        return shown_label(self._scene, item) if self._names else ""

    # Fans

    def _fans(self, tracks: Sequence[TrackShape]) -> set[str]:
        """Returns the tracks of those that got a label."""
        fans = self._shapes.fans_among(shape.track.id for shape in tracks) if self._names or self._lengths else []
        labelled: set[str] = set()
        for fan in sorted((fan for fan in fans if len(fan) > 4), key=len, reverse=True):
            keys = [port.track for siding in fan for port in siding.tracks]
            if self._memory.label(self._placer, f"fan of {keys[0]}", keys, partial(self._fan, fan)):
                labelled.update(keys)
        return labelled

    def _fan(self, fan: Fan) -> bool:
        """Beyond one of its outer tracks, with a stem to that."""
        lengths = sorted(siding.length for siding in fan)
        span = dict.fromkeys(number(length, 0) for length in (lengths[0], lengths[-1]))
        detail = f"{'–'.join(span)} m" * self._lengths
        text = Text(self._fan_name(fan) * self._names, Style.TRACK, self._theme.ink, detail)
        outer = [*self._outside(fan[0], fan[1]), *self._outside(fan[-1], fan[-2])]
        texts = [each for each in (text, text._replace(detail="")) if each.name or each.detail]
        for distances in ((5, 9), (14, 20, 28, 40)):
            for each in texts:
                if any(self._placer.point_out(each, at, out, distances) for at, out in outer):
                    return True
        return False

    def _outside(self, siding: Siding, neighbour: Siding) -> Iterator[tuple[Point, Point]]:
        """Pixels along an outer siding, each with the direction that leads away from the fan."""
        if all(port.track in self._yard.tracks for port in siding.tracks):
            line = pixel_line(self._yard, self._view, tuple(map(self._yard.whole, siding.tracks)))
            middle, along = locate(line, 0.5)
            inwards = nearest(self._view.pixels(self._yard.line(neighbour.tracks[0].track)), middle).at.plus(middle, -1)
            side = -1 if inwards.dot(along.right()) > 0 else 1
            for at, along in (locate(line, fraction) for fraction in (0.5, 0.35, 0.65)):
                if self._frame.holds(at):
                    yield at, Point(0.0, 0.0).plus(along.right(), side)

    def _fan_name(self, fan: Fan) -> str:
        labels = [place_label_of(self._yard, siding.tracks[0].track) for siding in fan]
        return shortened(_range_of(labels)) or counted(len(fan), "track")

    # Tracks and roads

    def _road(self, road: Road) -> None:
        course = self._yard.course(road.id)
        line = pixel_line(self._yard, self._view, course)
        to_blame = not self._scene.culprits.isdisjoint((road.id, *(part.track for part in course)))
        text = Text(self._name_of(road), Style.TRACK, self._theme.alert if to_blame else self._theme.ink)
        signed = any(self.is_signed(self._yard.tracks[part.track]) for part in course)
        texts = [text._replace(detail=metres(length_of(course), 0) * self._lengths), text]
        self._place(texts, partial(straights, line, self._view), drawn_length(line), signed=signed)

    def _track(self, shape: TrackShape) -> None:
        track, reach, size = shape.track, self._scene.reach, shape.size * self._view.zoom
        name = self._name_of(track)
        if not name and not track.locked and self._spacing < SPACING_FOR_NAMES:
            return
        ink = self._theme.alert if track.locked or track.id in self._scene.culprits else self._theme.ink
        length = metres(track.length, 0 if track.length >= 20 else 1) * self._lengths
        details = [length]
        if track.locked:
            details = ["locked"]
        elif reach and reach.get(track.id):
            details = [f"{metres(reach[track.id], 0)} away"]
        elif length and self._spacing >= SPACING_FOR_FULL_SIZE and (usable := self._shapes.usable(track.id)):
            details.insert(0, f"{length}, {number(usable.length, 0)} usable")
        if details[0] and has_other_gauge(track, self._shapes.usual_gauge):
            details.insert(0, f"{details[0]} · {gauge_label(track.gauges)}")
        texts = [Text(name, Style.TRACK, ink, detail) for detail in (*details, "")]
        if not name:
            size = (size - 16) / 1.6  # A bare length on each scrap of a throat would bury the names.
        self._place(texts, partial(self._memory.straights, track.id), size, signed=self.is_signed(track))

    def _place(self, texts: Sequence[Text], along: Callable[[], list[_Ends]], size: float, *, signed: bool) -> None:
        """The first of the texts that has room."""
        if self._spacing < SPACING_FOR_FULL_SIZE:
            styles = (Style.MEDIUM, Style.SMALL) if self._spacing >= _SPACING_FOR_MEDIUM else (Style.SMALL,)
            texts = [text._replace(style=style) for text in texts for style in styles]
        texts = [each for each in dict.fromkeys(texts) if (each.name or each.detail) and measure(each)[0] <= size + 16]
        if not texts:
            return
        said = self._said[texts[0].name] if texts[0].name and self._is_map else []
        seen = [ends for ends in along() if all(math.dist(ends[0], other) > _NAMESAKES_APART for other in said)]
        for text in texts:
            for ends in seen:
                if self._beside(text, ends, signed=signed):
                    said.append(ends[0])
                    return

    def _beside(self, text: Text, ends: _Ends, *, signed: bool) -> bool:
        """In a fan of sidings each name is just above its own track; anywhere else it must be clear whose it is."""
        (x0, y0), (x1, y1) = ends
        placer, close = self._placer, self._spacing < SPACING_FOR_FULL_SIZE
        crowded = self._spacing < SPACING_FOR_NAMES
        gap = 2.0 if close else 7 if self._scene.reach or signed else 4.5
        if abs(y1 - y0) <= (0.02 if close else 0.1) * abs(x1 - x0):
            # Close tracks leave little room, and the more of it is under the text, the better for its descenders.
            spots = [
                spot for each in ((3.0, gap, 1.2) if close else (gap, 13.0)) for spot in beside(*ends, each, _ALONG)
            ]
            above = [spot for spot in (spots if close else spots[: len(_ALONG)]) if spot[3] < 0]
            others = [spot for spot in spots if spot not in above]
            if placer.place(text, above, alone=crowded) or placer.place(text, others, alone=True):
                return True
        if abs(y1 - y0) < 1 or measure(text)[0] > math.dist(*ends):
            return False
        return placer.place_beside(text, *ends, gap + close / 2, _ALONG[:3], alone=crowded)


def _range_of(labels: Sequence[str]) -> str:
    """The first and the last number, if most of them run on.

    >>> _range_of(["A3", "A1", "A2", "A4", "2621"]), _range_of(["1", "2", "296", "297"])
    ('A1–4', '')
    """
    numbered = sorted((found[1], int(found[2]), found[2]) for found in map(_NUMBERED.fullmatch, set(labels)) if found)
    runs = [numbered[:1]]
    for before, each in pairwise(numbered):
        if each[0] != before[0] or each[1] > before[1] + 3:
            runs.append([])
        runs[-1].append(each)
    run = max(runs, key=len)
    return f"{run[0][0]}{run[0][2]}–{run[-1][2]}" if len(run) >= 0.75 * len(labels) else ""
