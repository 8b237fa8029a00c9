"""Carries an edit into the view that is not shown.

What is left of an old track keeps the course that it had there. What is new is placed from what it joins, or else from
the nearest track. What was only moved stays where it was.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from yardedit.model.change import Change
from yardedit.model.elements import GRID, Element, Node, Note, Track
from yardedit.model.geometry import Box, Point, cut, drawn_length, locate, nearest
from yardedit.model.lens import Views
from yardedit.model.yard import Yard

_TOUCH = 0.01
_NEIGHBOURHOOD = 6 * GRID


class _Remnant(NamedTuple):
    """A part of an old track that a track of the edited yard runs along."""

    start: float
    stop: float
    """Drawing units along the edited track."""
    other: list[Point]


def kept_up(yard: Yard, before: Yard, ids: Collection[str]) -> list[Element]:
    """What to put into an edited yard so that its other view is whole. `ids` are all that the edit touched."""
    if views := yard.properties.views:
        return list(_Upkeep(yard, before, ids, views).run())
    # What is pasted from a yard with two views leaves the second behind.
    placed = (item for key in ids if (item := yard.nodes.get(key) or yard.notes.get(key)) and item.other_at)
    bent = (track for key in ids if (track := yard.tracks.get(key)) and (track.other_bends or not track.other_pinned))
    return [
        *(replace(item, other_at=None) for item in placed),
        *(replace(track, other_bends=(), other_pinned=True) for track in bent),
    ]


def mending(yard: Yard) -> Change:
    """The change that gives a place in the other view to each node and note that lacks one."""
    unplaced = [key for table in (yard.nodes, yard.notes) for key, item in table.items() if item.other_at is None]
    mended = kept_up(yard, yard, {*unplaced, *(port.track for key in unplaced for port in yard.ports(key))})
    return Change(tuple(filter(None, map(yard.current, mended))), tuple(mended))


class _Upkeep:
    def __init__(self, yard: Yard, before: Yard, ids: Collection[str], views: Views) -> None:
        self.yard, self.before, self.views, self.ids = yard, before, views, sorted(ids)
        self.places: dict[str, Point] = {}
        self.new_nodes = [key for key in self.ids if key in yard.nodes and self._is_new(yard.nodes[key])]
        self.unplaced = set(self.new_nodes)
        relaid = [key for key in self.ids if key in yard.tracks and self._is_relaid(key)]
        self.spent = {key for key in self.ids if key in before.tracks and self._is_relaid(key)}
        self.remnants = {key: sorted(self._remnants(key)) for key in relaid}

    def _is_new(self, item: Node | Note) -> bool:
        return item.other_at is None or self.before.get(item.id) is None

    def _is_relaid(self, track_id: str) -> bool:
        old, new = self.before.tracks.get(track_id), self.yard.tracks.get(track_id)
        if old is None or new is None or (old.begin, old.end) != (new.begin, new.end):
            return True
        return not self.unplaced.isdisjoint((new.begin, new.end))

    def run(self) -> Iterator[Element]:
        yard = self.yard
        self._place_nodes()
        yield from (replace(yard.nodes[key], other_at=self.places[key]) for key in self.new_nodes)
        rescaled = yard.properties.scale != self.before.properties.scale
        for track in yard.tracks.values() if rescaled else filter(None, map(yard.tracks.get, self.ids)):
            if track.id in self.remnants:
                yield replace(track, other_bends=self._bends(track), other_pinned=True)
            elif rescaled or track.length != self.before.tracks[track.id].length:
                yield replace(track, other_pinned=True)
        for note in filter(None, map(yard.notes.get, self.ids)):
            if self._is_new(note):
                yield replace(note, other_at=self._beside_nearest_track(note.at))

    def _other_line(self, track_id: str) -> list[Point]:
        """Of the yard before the edit; nothing if that is not known."""
        track = self.before.tracks[track_id]
        begin, end = (self.before.nodes[key].other_at for key in (track.begin, track.end))
        return [begin, *track.other_bends, end] if begin and end else []

    # What is left of old tracks

    def _remnants(self, track_id: str) -> Iterator[_Remnant]:
        line = self.yard.line(track_id)
        for key in sorted(self.spent.intersection(self.before.tracks_near(Box.around(line, _TOUCH)))):
            old, other = self.before.line(key), self._other_line(key)
            total = drawn_length(old) or 1.0
            for start, stop, first, last in _overlaps(line, self._as_dragged(key, line), old) if other else ():
                yield _Remnant(start, stop, cut(other, first / total, last / total))

    def _as_dragged(self, old_id: str, line: Sequence[Point]) -> list[Point]:
        """The old track's line, with an end that was dragged onto something in the place that it has in `line`."""
        old, track = list(self.before.line(old_id)), self.before.tracks[old_id]
        for index, inner, node in ((0, 1, track.begin), (-1, -2, track.end)):
            segment = (old[inner], old[index])
            if node in self.yard.nodes or old[inner] not in line:
                continue
            if any(any(_overlaps(self.yard.line(key), segment, segment)) for key in self._tracks_now_at(segment)):
                continue
            at = line.index(old[inner])
            onward = [point for point in (*line[max(at - 1, 0) : at], *line[at + 1 : at + 2]) if point not in old]
            if onward:
                old[index] = min(onward, key=lambda point: math.dist(point, segment[1]))
        return old

    def _tracks_now_at(self, segment: Sequence[Point]) -> list[str]:
        area = Box.around(segment, _TOUCH)
        return [key for key in self.ids if key in self.yard.tracks and Box.around(self.yard.line(key)).touches(area)]

    # What is new

    def _place_nodes(self) -> None:
        for key, remnants in self.remnants.items():
            track, length = self.yard.tracks[key], drawn_length(self.yard.line(key))
            if remnants and track.begin in self.unplaced and remnants[0].start <= _TOUCH:
                self._put(track.begin, remnants[0].other[0])
            if remnants and track.end in self.unplaced and remnants[-1].stop >= length - _TOUCH:
                self._put(track.end, remnants[-1].other[-1])
        for key, remnants in self.remnants.items():
            if remnants:
                self._place_beyond(self.yard.tracks[key], remnants)
        self._spread([key for track in self.remnants for key in self._ends(track) if key not in self.unplaced])
        for key in self.new_nodes:
            if key in self.unplaced:
                self._put(key, self._on_free_spot(key, self._beside_nearest_track(self.yard.nodes[key].at)))
                self._spread([key])

    def _place_beyond(self, track: Track, remnants: Sequence[_Remnant]) -> None:
        """The new end of a track that was lengthened."""
        line, first, last = self.yard.line(track.id), remnants[0], remnants[-1]
        for key, run, other in ((track.begin, first.start, first.other[0]), (track.end, last.stop, last.other[-1])):
            if key in self.unplaced:
                old_end = locate(line, run / drawn_length(line))[0]
                self._put(key, self._on_free_spot(key, self._carried(self.yard.nodes[key].at, old_end, other)))

    def _spread(self, placed: list[str]) -> None:
        for key in placed:
            for far in (end for port in self.yard.ports(key) for end in self._ends(port.track)):
                if far in self.unplaced:
                    at = self._carried(self.yard.nodes[far].at, self.yard.nodes[key].at, self._place(key))
                    self._put(far, self._on_free_spot(far, at))
                    placed.append(far)

    def _ends(self, track_id: str) -> tuple[str, str]:
        return self.yard.tracks[track_id].begin, self.yard.tracks[track_id].end

    def _put(self, node_id: str, at: Point) -> None:
        self.places[node_id] = at
        self.unplaced.remove(node_id)

    def _place(self, node_id: str) -> Point:
        node = self.yard.nodes[node_id]
        return self.places.get(node_id) or node.other_at or node.at

    def _carried(self, point: Point, anchor: Point, other_anchor: Point) -> Point:
        """Where a point lies in the other view, going by another whose place there is known."""
        lens, offset = self.views.lens, point.plus(anchor, -1)
        return other_anchor.plus(lens.drawn(offset) if self.views.schematic_shown else lens.seen(offset))

    def _beside_nearest_track(self, point: Point) -> Point:
        for reach in (_NEIGHBOURHOOD * 4**step for step in range(12)):
            near = (key for key in self.before.tracks_near(Box.around([point], reach)) if self._other_line(key))
            feet = [(nearest(self.before.line(key), point), key) for key in sorted(near)]
            if feet and (found := min(feet, key=lambda pair: pair[0].distance))[0].distance <= reach:
                foot, key = found
                return self._carried(point, foot.at, locate(self._other_line(key), foot.fraction)[0])
        return self._carried(point, Point(0, 0), Point(0, 0))

    def _on_free_spot(self, node_id: str, at: Point) -> Point:
        """In the schematic: on the grid, and on nothing that is there already."""
        if self.views.schematic_shown:
            return at
        near = self.before.tracks_near(Box.around([self.yard.nodes[node_id].at], _NEIGHBOURHOOD))
        lines = [line for key in near if (line := self._other_line(key))]
        x, y = (round(value / GRID) * GRID for value in at)
        side = math.copysign(GRID, at.y - y)
        spots = (Point(x, y + side * rows) for step in range(40) for rows in (step, -step))
        free = (spot for spot in spots if spot not in self.places.values())
        return next((spot for spot in free if all(nearest(line, spot).distance > GRID / 2 for line in lines)), at)

    def _bends(self, track: Track) -> tuple[Point, ...]:
        line, course, run = self.yard.line(track.id), [self._place(track.begin)], 0.0
        total = drawn_length(line) or 1.0
        for start, stop, other in [*self.remnants[track.id], _Remnant(total, total, [self._place(track.end)])]:
            if start - run > _TOUCH:
                course += self._new_bends(track, cut(line, run / total, start / total), course[-1], other[0])
            course += other
            run = stop
        return tuple(_corners(course))

    def _new_bends(self, track: Track, part: Sequence[Point], start: Point, stop: Point) -> list[Point]:
        across, down = stop.plus(start, -1)
        if not self.views.schematic_shown and abs(across) >= abs(down) and across:
            # At 45° out of the busier end, and level from there.
            slant = Point(math.copysign(down, across), down)
            from_begin = len(self.yard.ports(track.begin)) >= len(self.yard.ports(track.end))
            return [start.plus(slant) if from_begin else stop.plus(slant, -1)]
        miss, total = stop.plus(self._carried(part[-1], part[0], start), -1), drawn_length(part)
        shares = (drawn_length(part[: index + 1]) / total for index in range(1, len(part) - 1))
        return [self._carried(at, part[0], start).plus(miss, by) for at, by in zip(part[1:-1], shares, strict=True)]


def _overlaps(
    line: Sequence[Point], other: Sequence[Point], measure: Sequence[Point]
) -> Iterator[tuple[float, float, float, float]]:
    """Where two lines run together: from and to along the first, and along `measure`, whose corners are the other's."""
    passed = 0.0
    for (c, d), corners in zip(pairwise(other), pairwise(measure), strict=True):
        run, step = 0.0, math.dist(*corners)
        for a, b in pairwise(line):
            along, length, to_c, to_d = a.towards(b), math.dist(a, b), c.plus(a, -1), d.plus(a, -1)
            first, last = along.dot(to_c), along.dot(to_d)
            low, high = max(min(first, last), 0.0), min(max(first, last), length)
            if high - low > _TOUCH:
                shares = [(value - first) / (last - first) for value in (low, high)]
                off_c, off_d = along.cross(to_c), along.cross(to_d)
                if all(abs(off_c + (off_d - off_c) * share) <= _TOUCH for share in shares):
                    yield run + low, run + high, passed + shares[0] * step, passed + shares[1] * step
            run += length
        passed += step


def _corners(course: Sequence[Point]) -> Iterator[Point]:
    """The points between its ends at which it changes direction."""
    last = course[0]
    for point, after in pairwise(course[1:]):
        if nearest((last, after), point).distance > 1e-6:
            yield (last := point)
