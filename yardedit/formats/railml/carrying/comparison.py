"""A yard beside the one that its file gives: which track, node and marker has become which, and what was edited."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from yardedit.formats.railml.carrying.atlas import Atlas, Piece, flips
from yardedit.formats.railml.output import in_order
from yardedit.formats.railml.reading import Reading
from yardedit.formats.xml_input import Xml
from yardedit.model import ENDS, TOLERANCE, Element, Item, Marker, Node, Port, Track, Yard, turn
from yardedit.model.mileage import mileage_at
from yardedit.model.views import exchanged

_SAME = 1e-3
"""Metres by which a written value may have been rounded."""


class MarkerFate(NamedTuple):
    element: Xml
    old: Marker
    """The first, of a platform that was several."""
    now: list[Marker]
    moved: bool
    flipped: bool
    """Whether the first of them is on a track that runs against the file's."""


class Comparison:
    def __init__(self, reading: Reading, yard: Yard) -> None:
        # In a fixed order, so that equal yards give equal files.
        tables: list[Iterable[Item]] = [
            yard.nodes.values(),
            yard.tracks.values(),
            yard.markers.values(),
            yard.roads.values(),
        ]
        yard = Yard(_as_mapped(item, yard) for table in tables for item in in_order(table))
        self.base, self.yard, self.elements = reading.yard, yard, reading.survey.sources
        self._is_drawn = bool(reading.drawing.source)
        self.atlas = Atlas((key, track.origins) for key, track in yard.tracks.items())
        self.base_atlas = Atlas((key, track.origins) for key, track in self.base.tracks.items())
        self.sources: defaultdict[str, list[Track]] = defaultdict(list)
        """For each track of the file, those that it was read as, from its begin."""
        for track in sorted(self.base.tracks.values(), key=lambda track: [each.start for each in track.origins]):
            for origin in track.origins[:1]:
                self.sources[origin.track].append(track)
        old_ports = {place: port for port, place in _ends_in_the_file(self.base)}
        self.heirs = {old_ports[place]: port for port, place in _ends_in_the_file(yard) if place in old_ports}
        """For each track end that the file gave and that is still one."""
        self.ancestors = {port: old for old, port in self.heirs.items()}

    def is_unedited(self) -> bool:
        base, yard = self.base, self.yard
        olds = [*base.tracks, *base.nodes, *base.markers, *base.roads]
        same_count = len(olds) == sum(map(len, (yard.tracks, yard.nodes, yard.markers, yard.roads)))
        return same_count and all(map(self.is_same, olds)) and all(map(self.is_intact, yard.tracks.values()))

    def is_same(self, item_id: str) -> bool:
        """The drawing counts only if the file holds it."""
        item, old = self.yard.get(item_id), self.base.get(item_id)
        if not self._is_drawn and isinstance(item, Node) and isinstance(old, Node):
            return replace(item, at=old.at) == old
        if not self._is_drawn and isinstance(item, Track) and isinstance(old, Track):
            return replace(item, bends=old.bends) == old
        return item == old

    def is_as_imported(self, item_id: str, *facts: str) -> bool:
        """Then the file holds them in its own way, whatever our writer would have no place for."""
        item, old = self.yard.get(item_id), self.base.get(item_id)
        if isinstance(item, Track) and facts:
            return not self.is_edited(item, *facts)
        return old is not None and all(getattr(item, fact) == getattr(old, fact, None) for fact in facts)

    # Tracks

    def is_intact(self, track: Track) -> bool:
        """Neither split, merged, reversed nor of another length."""
        old = self.base.tracks.get(track.id)
        return old is not None and (old.origins, old.length) == (track.origins, track.length)

    def extent(self, source: str) -> tuple[float, float]:
        return self.sources[source][0].origins[0].start, self.sources[source][-1].origins[-1].stop

    def clamped(self, source: str, position: float) -> float:
        first, last = self.extent(source)
        return min(max(position, first), last)

    def forebears(self, track: Track) -> list[Track]:
        if self.is_intact(track):
            return [self.base.tracks[track.id]]
        real = [each for each in track.origins if each.start != each.stop] or track.origins
        pieces = (self.base_atlas.pieces(each.track, *sorted((each.start, each.stop))) for each in real)
        return [self.base.tracks[key] for key in dict.fromkeys(piece.track for run in pieces for piece in run)]

    def is_edited(self, track: Track, *facts: str) -> bool:
        """So is any fact of a new track."""
        forebears = self.forebears(track)
        return any(getattr(track, fact) not in [getattr(old, fact) for old in forebears] for fact in facts)

    def has_new_mileage(self, track: Track) -> bool:
        if self.is_intact(track):
            return track.mileage != self.base.tracks[track.id].mileage
        if not track.mileage or not track.origins:
            return bool(track.mileage) or all(old.mileage for old in self.forebears(track))
        first, last = track.origins[0], track.origins[-1]
        ends = ((first.track, first.start, track.mileage[0]), (last.track, last.stop, track.mileage[-1]))
        return not all(
            any(abs(old - post.mileage) < _SAME for old in self.old_mileages(source, position))
            for source, position, post in ends
        )

    def old_mileages(self, source: str, position: float) -> Iterator[float]:
        for key, at, _ in self.base_atlas.places(source, position):
            if posts := self.base.tracks[key].mileage:
                yield from (mileage_at(posts, at, "before"), mileage_at(posts, at))

    # Nodes

    def old_node(self, node: Node) -> Node | None:
        """The one that it is, if a track end of that is still at it."""
        olds = [self.base.node_at(self.ancestors[port]) for port in self.yard.ports(node.id) if port in self.ancestors]
        return next((old for old in olds if old.id == node.id), olds[0] if olds else None)

    def is_kept(self, node: Node) -> bool:
        """Whether it joins the same track ends in the same way."""
        old, ports, then = self.old_node(node), self.yard.ports(node.id), self.ancestors
        if old is None or {then.get(port) for port in ports} != set(self.base.ports(old.id)):
            return False

        def facts(each: Node) -> tuple[Any, ...]:
            return each.buffer_stop and not each.turns, each.side, each.branch_speed, each.table_length

        turns = frozenset(turn(then[one], then[other]) for one, other in node.turns)
        return (turns, node.through and then[node.through], facts(node)) == (old.turns, old.through, facts(old))

    # Markers

    def marker_fates(self) -> list[MarkerFate]:
        parts = defaultdict(list)
        for marker in self.base.markers.values():
            if marker.id in self.elements:
                parts[self.elements[marker.id]].append(marker)
        taken: set[str] = set()
        return [self._fate(element, olds, taken) for element, olds in parts.items()]

    def _fate(self, element: Xml, olds: list[Marker], taken: set[str]) -> MarkerFate:
        markers, first = self.yard.markers, olds[0]
        now = [markers[old.id] for old in olds if old.id in markers and markers[old.id].kind == old.kind]
        expected = [piece for old in olds for piece in self._expected(old)]
        if first.length:  # A split gives a platform's rest an id of its own.
            names = {first.name, *(each.name for each in now)}
            for piece in expected:
                for each in self.yard.markers_on(piece.track):
                    is_rest = each.id not in self.base.markers and (each.kind, each.name in names) == (first.kind, True)
                    if is_rest and each.id not in taken and _covers(each, piece):
                        taken.add(each.id)
                        now.append(each)
                        break
        found = [next((piece for piece in expected if _covers(each, piece)), None) for each in now]
        is_whole = not first.length or len(now) == len([piece for piece in expected if piece.high > piece.low])
        flipped = bool(now) and any(piece.flipped for piece in expected if piece.track == now[0].track)
        return MarkerFate(element, first, now, not (all(found) and is_whole), flipped)

    def _expected(self, marker: Marker) -> list[Piece]:
        if not (origins := self.base.tracks[marker.track].origins):
            return []
        source, start = origins[0].track, origins[0].there(marker.position)
        if marker.length:
            return self.atlas.pieces(source, start, origins[0].there(marker.position + marker.length))
        return [Piece(key, at, at, flipped, start, start) for key, at, flipped in self.atlas.places(source, start)]


def _as_mapped(item: Item, yard: Yard) -> Element:
    """Of a yard's two views, the file holds the map. Looking at the schematic moves nothing."""
    mapped = exchanged(item) if yard.properties.shows_schematic else item
    if isinstance(mapped, Node) and mapped.other_at:
        return replace(mapped, other_at=None)
    return replace(mapped, other_bends=(), other_pinned=True) if isinstance(mapped, Track) else mapped


def _covers(marker: Marker, piece: Piece) -> bool:
    misfit = abs(marker.position - piece.low) + abs(marker.position + marker.length - piece.high)
    return marker.track == piece.track and misfit <= 10 * TOLERANCE


def _ends_in_the_file(yard: Yard) -> Iterator[tuple[Port, tuple[str, float, bool]]]:
    """Each with the file's track, the position there, and whether the track lies on the higher side of that."""
    for key, track in yard.tracks.items():
        for index, end in enumerate(ENDS if track.origins else ()):
            origin, flipped = track.origins[-index], flips(track.origins)[-index]
            if abs(origin.high - track.length if index else origin.low) <= TOLERANCE:
                position = round(origin.stop if index else origin.start, 6)
                yield Port(key, end), (origin.track, position, flipped == bool(index))
