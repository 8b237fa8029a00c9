"""From a file's coordinates to our drawing."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, pairwise
from statistics import median

from yardedit.formats.railml.survey import Survey
from yardedit.layout.projection import project
from yardedit.model import ENDS, GRID, Box, Node, Point, Port, Track, Yard
from yardedit.model.geometry import drawn_length

SPACING = 2 * GRID
_USUAL_TRACK = 10 * GRID
_SCANS = 60
_MOST_FAULTY = 0.05
"""The share of its nodes at which a drawing may be wrong and still be better than an automatic one."""
_FARTHEST = 1e9
_OPEN_LINE_METRES = 10_000.0
_SHARPEST_SWITCH = math.cos(math.radians(4))
_WIDEST_WEDGE = math.cos(math.radians(20))
_SHORTEST_WEDGE_METRES = 80.0
"""Sooner than this, a real branch has turned to run beside its neighbour."""

Line = list[Point]


@dataclass(frozen=True)
class Sketch:
    """One of a file's drawings, in its own units."""

    source: str
    """For people, as in "visualization"."""
    lines: Mapping[str, Sequence[Point]]
    """By track id. Some tracks may have none."""
    y_up: bool = False
    in_metres: bool = False
    on_earth: bool = False
    """Projected by us, so its size and its sides are right already."""


@dataclass
class Drawing:
    places: dict[str, Point]
    bends: dict[str, tuple[Point, ...]]
    only_a_guide: bool = False
    """Not fit to be shown, but it tells the automatic schematic what lies left and right."""
    source: str = ""
    """That of the sketch, where the file holds the drawing in units of its own."""
    frame: tuple[float, float, Point] = (1.0, 1.0, Point(0.0, 0.0))
    """How it was scaled from those."""

    def in_the_file(self, point: Point) -> Point:
        across, down, origin = self.frame
        return Point(round(point.x / across + origin.x, 3), round(point.y / down + origin.y, 3))

    def line(self, track: Track) -> Line:
        return [self.places[track.begin], *self.bends[track.id], self.places[track.end]]

    def heading(self, track: Track, port: Port) -> Point:
        line = self.line(track) if port.end == "begin" else self.line(track)[::-1]
        return line[0].towards(next((point for point in line if point != line[0]), line[0]))

    def scaled(self, across: float, down: float, origin: Point) -> "Drawing":
        def moved(point: Point) -> Point:
            return Point(round((point.x - origin.x) * across, 3) + 0.0, round((point.y - origin.y) * down, 3) + 0.0)

        return Drawing(
            {key: moved(point) for key, point in self.places.items()},
            {key: tuple(map(moved, bends)) for key, bends in self.bends.items()},
            frame=(across, down, origin),
        )


def earth_sketch(tracks: Mapping[str, Track]) -> Iterator[Sketch]:
    """Lazily, since projecting is slow and seldom needed."""
    if courses := {key: track.geo for key, track in tracks.items() if len(track.geo) > 1}:
        points = iter(project([spot for course in courses.values() for spot in course]))
        lines = {key: [next(points) for _ in course] for key, course in courses.items()}
        yield Sketch("coordinates", lines, on_earth=True)


def trace(sketch: Sketch, tracks: Mapping[str, Track]) -> Drawing | None:
    """The sketch as it is, with one place for each node. None where it leaves a node unplaced."""
    votes: defaultdict[str, Counter[Point]] = defaultdict(Counter)
    for key, line in sketch.lines.items():
        if not all(abs(x) < 1e12 and abs(y) < 1e12 for x, y in line):
            return None
        votes[tracks[key].begin][line[0]] += 1
        votes[tracks[key].end][line[-1]] += 1
    if any(track.node(end) not in votes for track in tracks.values() for end in ENDS):
        return None
    places = {key: max(counts, key=counts.__getitem__) for key, counts in votes.items()}
    return Drawing(places, {key: tuple(sketch.lines.get(key, ())[1:-1]) for key in tracks})


def adapt(sketch: Sketch, nodes: Mapping[str, Node], survey: Survey) -> Drawing | None:
    """Another program's sketch in our proportions. None, with a finding, where it would mislead."""
    tracks, tick = survey.tracks, partial(survey.progress, 0.6, "Fitting the drawing")
    sketch = replace(sketch, lines=_turned_the_right_way(sketch.lines, tracks))
    tick()
    if (drawing := trace(sketch, tracks)) is None:
        survey.report.add("left out", f"the file's {sketch.source}, for showing only some of the tracks", count=0)
        return None
    zoom = 1.0 if sketch.on_earth else _zoom([drawing.line(track) for track in tracks.values()])
    tick()
    faulty = _jumps(sketch, drawing, tracks, SPACING / zoom) | _hairpins(drawing, nodes, tracks)
    box = Box.around(point for track in tracks.values() for point in drawing.line(track))
    if len(faulty) > _MOST_FAULTY * len(nodes) or not 0 < max(box.width, box.height) * zoom < _FARTHEST:
        text = f"the file's {sketch.source}, in which tracks jump or double back"
        survey.report.add("left out", text, *sorted(faulty), count=0)
        return None
    tick()
    if not sketch.on_earth:
        upside_down = _is_mirrored(drawing, survey, otherwise=sketch.y_up)
        drawing = drawing.scaled(
            zoom, -zoom if upside_down else zoom, Point(box.left, box.bottom if upside_down else box.top)
        )
    drawing.bends = {key: _corners(drawing.line(track)) for key, track in tracks.items()}
    tick()
    has_curves = any(drawing.bends.values())
    bowed = _part_overlaps(drawing, survey, SPACING / 4 if sketch.on_earth else SPACING)
    drawing.only_a_guide = (sketch.in_metres or sketch.on_earth) and _has_wedges(drawing, nodes, tracks, has_curves)
    if bowed and not drawing.only_a_guide:
        survey.report.add("guessed", "tracks drawn on top of another, moved aside", *bowed, count=len(bowed))
    return drawing


def metres_per_unit(yard: Yard) -> float:
    """What is usual in this drawing, to two digits, so that a new track gets a length like its neighbours'."""
    tracks = [track for track in yard.tracks.values() if 0 < track.length < _OPEN_LINE_METRES]
    scales = [track.length / drawn for track in tracks if (drawn := drawn_length(yard.line(track.id)))]
    usual = float(f"{median(scales):.2g}") if scales else 1.0
    return usual if 0 < usual < math.inf else 1.0


def _turned_the_right_way(lines: Mapping[str, Sequence[Point]], tracks: Mapping[str, Track]) -> dict[str, Line]:
    """Nothing says that a line is drawn from its track's begin, so its neighbours decide."""
    tips: defaultdict[str, list[tuple[str, Point]]] = defaultdict(list)
    for key, line in lines.items():
        for end in ENDS:
            tips[tracks[key].node(end)] += [(key, line[0]), (key, line[-1])]

    def gap(key: str, first: Point, last: Point) -> float:
        ends = ((tracks[key].begin, first), (tracks[key].end, last))
        return sum(
            min((math.dist(at, tip) for other, tip in tips[node][:16] if other != key), default=0.0)
            for node, at in ends
        )

    return {
        key: list(line[::-1] if 2 * gap(key, line[-1], line[0]) < gap(key, line[0], line[-1]) else line)
        for key, line in lines.items()
    }


def _zoom(lines: Sequence[Line]) -> float:
    """The factor that sets parallel tracks our usual distance apart."""
    segments = [segment for line in lines for segment in pairwise(line) if segment[0] != segment[1]]
    if not segments:
        return 1.0
    if sum(abs(b.y - a.y) - abs(b.x - a.x) for a, b in segments) > 0:
        segments = [(Point(a.y, a.x), Point(b.y, b.x)) for a, b in segments]
    if gaps := sorted(_gaps_between_parallels(segments)):
        return SPACING / gaps[len(gaps) // 3]
    return _USUAL_TRACK / median(filter(None, map(drawn_length, lines)))


def _gaps_between_parallels(segments: Sequence[tuple[Point, Point]]) -> Iterator[float]:
    """Measured on cuts across the drawing, which are closest together where it has most segments."""
    middles = sorted((a.x + b.x) / 2 for a, b in segments)
    for x in middles[:: len(middles) // _SCANS + 1]:
        cut = sorted(
            (a.y + (x - a.x) * (slope := (b.y - a.y) / (b.x - a.x)), slope)
            for a, b in segments
            if a.x < x < b.x or b.x < x < a.x
        )
        for (y, slope), (next_y, next_slope) in pairwise(cut):
            if abs(slope - next_slope) < 0.01 and next_y - y > 1e-6 * (middles[-1] - middles[0]):
                yield (next_y - y) / math.hypot(1.0, slope)


def _jumps(sketch: Sketch, drawing: Drawing, tracks: Mapping[str, Track], slack: float) -> set[str]:
    return {
        tracks[key].node(end)
        for key, line in sketch.lines.items()
        for end, tip in zip(ENDS, (line[0], line[-1]), strict=True)
        if math.dist(tip, drawing.places[tracks[key].node(end)]) > slack
    }


def _hairpins(drawing: Drawing, nodes: Mapping[str, Node], tracks: Mapping[str, Track]) -> set[str]:
    """The nodes at which a train would be drawn turning by more than a right angle."""
    return {
        key
        for key, node in nodes.items()
        for one, other in node.turns
        if drawing.heading(tracks[one.track], one).dot(drawing.heading(tracks[other.track], other)) > 0.01
        and tracks[one.track].length
        and tracks[other.track].length
    }


def _is_mirrored(drawing: Drawing, survey: Survey, otherwise: bool) -> bool:
    """Files do not say which way y points, but their switches say which branch is the left one."""
    score = 0
    for _, left, right in survey.hands:
        sine = drawing.heading(survey.tracks[left.track], left).cross(
            drawing.heading(survey.tracks[right.track], right)
        )
        score += (sine < 0) - (sine > 0)
    return score > 0 if score else otherwise


def _corners(line: Line) -> tuple[Point, ...]:
    """The inner points at which the line really bends."""
    kept = [line[0]]
    for point, following in pairwise(line[1:]):
        if point not in (kept[-1], following) and kept[-1].towards(point).dot(point.towards(following)) < 1 - 1e-9:
            kept.append(point)
    return tuple(kept[1:])


def _has_wedges(drawing: Drawing, nodes: Mapping[str, Node], tracks: Mapping[str, Track], has_curves: bool) -> bool:
    """Surveyed switches and ends joined by straight lines give long, thin wedges in place of parallel tracks."""
    wedges = switches = 0
    for node in nodes.values():
        if len(node.turns) == 2 and len(legs := set.symmetric_difference(*map(set, node.turns))) == 2:
            switches += 1
            one, other = (drawing.heading(tracks[leg.track], leg) for leg in legs)
            long = not has_curves or all(tracks[leg.track].length >= _SHORTEST_WEDGE_METRES for leg in legs)
            sharp = one.dot(other) > (_WIDEST_WEDGE if long else _SHARPEST_SWITCH)
            wedges += sharp and not any(drawing.bends[leg.track] for leg in legs)
    return wedges > switches / 5


def _part_overlaps(drawing: Drawing, survey: Survey, spacing: float) -> list[str]:
    """A loop whose file gives only its two switches would lie on the main track. Bow it out, and name it."""
    tracks, bowed = survey.tracks, []
    sides = {port: side for _, left, right in survey.hands for port, side in ((left, -1), (right, 1))}
    for junction in survey.junctions():
        taken: Counter[int] = Counter()
        for pair in combinations(sorted(junction)[:8], 2):
            one, other = (drawing.heading(tracks[port.track], port) for port in pair)
            straight = [port for port in pair if not drawing.bends[port.track] and tracks[port.track].length]
            if straight and one.dot(other) > 1 - 1e-7:
                loop = max(straight, key=lambda port: _claim_to_be_the_loop(drawing, tracks[port.track]))
                side = sides.get(loop, 1)
                taken[side] += 1
                _bow(drawing, tracks[loop.track], loop, side * spacing * taken[side])
                bowed.append(loop.track)
    return bowed


def _claim_to_be_the_loop(drawing: Drawing, track: Track) -> tuple[float, bool, float]:
    return round(drawn_length(drawing.line(track)), 3), track.usage != "mainTrack", track.length


def _bow(drawing: Drawing, track: Track, port: Port, offset: float) -> None:
    """`offset` is to the right, seen from the port."""
    begin, end = drawing.line(track)
    along = begin.towards(end)
    aside, ramp = along.right(), min(abs(offset), math.dist(begin, end) / 3)
    offset = offset if port.end == "begin" else -offset
    drawing.bends[track.id] = (begin.plus(along, ramp).plus(aside, offset), end.plus(along, -ramp).plus(aside, offset))
