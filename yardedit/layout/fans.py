"""Sidings, and the fans in which they lie side by side."""

import math
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Final, NamedTuple

from yardedit.layout.levelling import MAPPED_SPACING, is_map
from yardedit.model import ENDS, GRID, Box, Point, Port, Stretch, Yard
from yardedit.model.abreast import abreast, widest_gap
from yardedit.model.body import Path
from yardedit.model.edits.road_upkeep import turned
from yardedit.model.edits.roads import straight_on
from yardedit.model.elements import far_end
from yardedit.model.geometry import nearest

FEWEST: Final = 3
"""Sidings that make a fan."""
_SHORTEST_MAPPED, _SHORTEST_DRAWN = 100.0, 30.0
"""Metres. On a map, the pieces of a throat lie side by side too."""
_FURTHEST: Final = 3.2
"""Between two neighbours of a fan, in usual spacings."""


class Siding(NamedTuple):
    tracks: tuple[Port, ...]
    length: float
    middle: Stretch
    """Its `stop` is halfway along the siding."""
    at: Point


Fan = tuple[Siding, ...]


class Fans:
    """Looks only at the tracks that it is asked about, and remembers them. After an edit, `follow` it."""

    def __init__(self, yard: Yard, *, joining: Container[str] = ()) -> None:
        """Tracks of `joining` that run straight on into each other are one siding, whatever lies between them."""
        self._yard, self._joining = yard, joining
        self._usual = _usual_sizes(yard)
        self._shortest, self._furthest = self._usual
        self._tracks, self._nodes, self._roads = dict(yard.tracks), dict(yard.nodes), dict(yard.roads)
        self._sidings: dict[str, Siding] = {}
        self._abreast: dict[Siding, dict[str, bool]] = {}
        """The next track on each side, and whether it is a siding close enough."""
        self._faced: dict[Siding, list[Siding]] = {}
        self._rows: dict[Siding, Fan] = {}

    def follow(self, yard: Yard | None = None) -> "Fans":
        """For its yard as that is by now, or for another. What was found away from the differences is kept."""
        yard = self._yard = self._yard if yard is None else yard
        if _usual_sizes(yard) != self._usual:
            return Fans(yard, joining=self._joining)
        if (self._tracks, self._nodes, self._roads) != (yard.tracks, yard.nodes, yard.roads):
            self._forget(self._changed_tracks())
            self._tracks, self._nodes, self._roads = dict(yard.tracks), dict(yard.nodes), dict(yard.roads)
        return self

    def _changed_tracks(self) -> set[str]:
        yard, changed = self._yard, _differing(self._tracks, self._yard.tracks)
        changed.update(port.track for key in _differing(self._nodes, yard.nodes) for port in yard.ports(key))
        roads = (table.get(key) for key in _differing(self._roads, yard.roads) for table in (self._roads, yard.roads))
        return changed.union(port.track for road in roads if road for port in road.tracks)

    def _forget(self, changed: set[str]) -> None:
        yard = self._yard
        tracks = filter(None, (table.get(key) for key in changed for table in (self._tracks, yard.tracks)))
        joined = changed.union(port.track for each in tracks for end in ENDS for port in yard.ports(each.node(end)))
        stale = {self._sidings[key] for key in joined & self._sidings.keys()}
        lines = [(Box.around(line), line) for line in map(yard.line, changed & yard.tracks.keys())]
        self._sidings = {key: siding for key, siding in self._sidings.items() if siding not in stale}
        self._abreast = {
            siding: beside
            for siding, beside in self._abreast.items()
            if siding not in stale and changed.isdisjoint(beside) and not self._passes(lines, siding)
        }
        self._faced, self._rows = {}, {}

    def _passes(self, lines: Iterable[tuple[Box, Sequence[Point]]], siding: Siding) -> bool:
        """Whether any of these lines comes near enough to its middle to be its neighbour."""
        gap = widest_gap(self._yard, siding.middle.track)
        near = Box.around([siding.at], gap)
        return any(box.touches(near) and nearest(line, siding.at).distance <= gap for box, line in lines)

    def among(self, track_ids: Iterable[str]) -> list[Fan]:
        """The fans that have any of these tracks, each from one side to the other."""
        tracks = (track for key in sorted(track_ids) if (track := self._yard.tracks.get(key)))
        long = (track.id for track in tracks if track.length >= self._shortest and track.role == "destination")
        return [row for row in dict.fromkeys(self.row(self.siding(key)) for key in long) if len(row) >= FEWEST]

    def siding(self, track_id: str) -> Siding:
        """The track's road, or else the track with the pieces that joints, diamonds and crossovers cut from it."""
        if track_id not in self._sidings:
            road = self._yard.road_of(track_id)
            ports = road.tracks if road else self._run_through(track_id)
            course = Path(tuple(map(self._yard.whole, ports)))
            middle = course.between(0.0, course.length / 2)[-1]
            siding = Siding(ports, course.length, middle, self._yard.locate(middle.track, middle.stop)[0])
            self._sidings.update({port.track: siding for port in ports})
        return self._sidings[track_id]

    def _run_through(self, track_id: str) -> tuple[Port, ...]:
        run, seen = [Port(track_id, "begin")], {track_id}
        for _ in ENDS:
            while (port := self._next_piece(far_end(run[-1]))) and port.track not in seen:
                seen.add(port.track)
                run.append(port)
            run = list(turned(run))
        return tuple(run)

    def _next_piece(self, leaving: Port) -> Port | None:
        yard = self._yard
        if not (port := straight_on(yard, leaving)) or straight_on(yard, port) != leaving:
            return None
        own, other = yard.tracks[leaving.track], yard.tracks[port.track]
        if own.role != other.role or own.name != other.name or yard.road_of(other.id):
            return None
        legs = {*yard.onward(leaving), *yard.onward(port)} - {leaving, port}
        if not legs or (own.id in self._joining and other.id in self._joining):
            return port
        # A long track on each side of a switch is one siding with a crossover; short ones are a throat.
        return port if min(own.length, other.length) >= _SHORTEST_MAPPED and self._lead_away(legs) else None

    def _lead_away(self, legs: Iterable[Port]) -> bool:
        """Whether they are crossovers, which trail into another line, and not sidings or ladders."""
        yard = self._yard
        return all(
            yard.tracks[leg.track].length < _SHORTEST_MAPPED
            and any(len(yard.onward(way)) > 1 for way in yard.onward(far_end(leg)))
            for leg in legs
        )

    def row(self, siding: Siding) -> Fan:
        """With all that lie beside it, from one side to the other."""
        if siding not in self._rows:
            row = [siding]
            for _ in ENDS:
                while other := next((each for each in self._neighbours(row[-1]) if each not in row), None):
                    row.append(other)
                row.reverse()
            self._rows.update(dict.fromkeys(row, tuple(row)))
        return self._rows[siding]

    def _neighbours(self, siding: Siding) -> list[Siding]:
        """Each faces the other at its middle, so a line that passes several fans does not make them one."""
        return [other for other in self._facing(siding) if siding in self._facing(other)]

    def _facing(self, siding: Siding) -> list[Siding]:
        if siding not in self._faced:
            close = (other for other, is_close in self._beside(siding).items() if is_close)
            self._faced[siding] = [each for each in map(self.siding, close) if each.length >= self._shortest]
        return self._faced[siding]

    def _beside(self, siding: Siding) -> dict[str, bool]:
        if siding not in self._abreast:
            yard, (key, _, position) = self._yard, siding.middle
            sides = abreast(yard, key, 1, position / (yard.tracks[key].length or 1.0))
            self._abreast[siding] = {other: self._is_close(siding, other) for side in sides for other in side}
        return self._abreast[siding]

    def _is_close(self, siding: Siding, track_id: str) -> bool:
        is_siding = self._yard.tracks[track_id].role == "destination"
        return is_siding and math.dist(nearest(self._yard.line(track_id), siding.at).at, siding.at) <= self._furthest


def _usual_sizes(yard: Yard) -> tuple[float, float]:
    """The shortest siding, and the furthest neighbour."""
    if is_map(yard):
        return _SHORTEST_MAPPED, _FURTHEST * MAPPED_SPACING / yard.properties.scale
    return _SHORTEST_DRAWN, _FURTHEST * 2 * GRID


def _differing(old: Mapping[str, object], new: Mapping[str, object]) -> set[str]:
    return {key for key, each in new.items() if old.get(key) is not each} | (old.keys() - new.keys())
