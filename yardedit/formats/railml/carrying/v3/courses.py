"""The coordinates along net elements, mileage among them, and the drawing."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from copy import deepcopy
from itertools import accumulate, pairwise
from math import dist

from yardedit.formats.railml.carrying.coordinates import between, is_redrawn
from yardedit.formats.railml.carrying.tree import detach, parent_of, put, value_of
from yardedit.formats.railml.carrying.v3.elements import Elements
from yardedit.formats.railml.document import local_name, word
from yardedit.formats.railml.drawing import Drawing
from yardedit.formats.railml.v3.mileage import metres_per, system_of
from yardedit.formats.xml_input import Xml
from yardedit.model import TOLERANCE, Marker, Point, Track
from yardedit.model.mileage import mileage_at

_VALUES = {"linearCoordinate": ("measure",), "geometricCoordinate": ("x", "y", "z")}
_Marks = list[tuple[float, Xml]]


class Courses:
    """To be made before anything is moved."""

    def __init__(self, elements: Elements, drawing: Drawing) -> None:
        self._elements, self._tree, self._drawing = elements, elements.tree, drawing
        self._comparison, tree = elements.comparison, elements.tree
        systems = tree.below(tree.root, "linearPositioningSystem")
        self._units = {word(each, "id"): metres_per(word(each, "units")) for each in systems}
        self._marks: defaultdict[str, defaultdict[str, _Marks]] = defaultdict(lambda: defaultdict(list))
        """By net element and positioning system, with positions in metres."""
        for source, element in elements.old.items():
            for coordinate in tree.below(element, *_VALUES):
                position = (value_of(parent_of(coordinate), "intrinsicCoord") or 0.0) * self._comparison.extent(source)[
                    1
                ]
                put(twin := deepcopy(coordinate), positioningSystemRef=system_of(coordinate))
                self._marks[source][system_of(coordinate)].append((position, twin))
            for marks in self._marks[source].values():
                marks.sort(key=lambda mark: mark[0])
        used = Counter(system for each in self._marks.values() for system in each)
        self._plane = next((key for key, _ in used.most_common() if key not in self._units), "")
        self._usual = next((key for key, _ in used.most_common() if key in self._units), next(iter(self._units), ""))
        self.edited = {key for key, track in elements.yard.tracks.items() if self._comparison.has_new_mileage(track)}
        """The tracks whose mileage is the user's."""

    def line_system(self, track: Track) -> str:
        """The one that the track's mileage was read from."""
        found = (self._marks[origin.track] for origin in track.origins)
        own = [(len(marks) > 1, key) for each in found for key, marks in each.items() if key in self._units]
        if not self._usual:
            writer, tree = self._elements.writer, self._tree
            self._usual, self._units[writer.mileage] = writer.mileage, 1.0
            if tree.child(tree.root, "common") is None:
                tree.insert(tree.root, tree.new("common", id=tree.ids.fresh("common")))
            systems = tree.within(tree.root, "common", "positioning", "linearPositioningSystems")
            systems.append(self._elements.written[writer.mileage])
        return max(own, key=lambda each: each[0], default=(False, self._usual))[1]

    def settle_measure(self, coordinate: Xml, track: Track, position: float) -> None:
        """For a `linearCoordinate` of something that stands elsewhere than it did, or on other mileage."""
        system = system_of(coordinate)
        if track.mileage and system in ("", self.line_system(track)):
            put(coordinate, measure=mileage_at(track.mileage, position) / self._units.get(system, 1.0))
        elif track.id not in self.edited and (marks := self._marks_along(track).get(system)):
            values = between([(at, _numbers(each)) for at, each in marks], position)
            put(coordinate, measure=values[0]) if values else detach(coordinate)
        else:
            detach(coordinate)

    def _marks_along(self, track: Track) -> dict[str, _Marks]:
        found: defaultdict[str, _Marks] = defaultdict(list)
        for origin in track.origins:
            for system, marks in self._marks[origin.track].items():
                low, high = sorted((origin.start, origin.stop))
                inner = [(origin.here(at), each) for at, each in marks if low + TOLERANCE < at < high - TOLERANCE]
                run = [*_at(marks, origin.start, origin.low), *inner[:: 1 if origin.start < origin.stop else -1]]
                for mark in (*run, *_at(marks, origin.stop, origin.high)):
                    last = found[system][-1] if found[system] else None
                    if not last or (last[0], _numbers(last[1])) != (mark[0], _numbers(mark[1])):
                        found[system].append(mark)
        return found

    def settle(self) -> None:
        yard, on_a_plane = self._elements.yard, self._drawing.source == "coordinates"
        stirred = {track.id for track in self._elements.stirred}
        for key, track in yard.tracks.items():
            is_moved = on_a_plane and is_redrawn(self._comparison, track)
            if key in stirred or key in self.edited or is_moved:
                marks = self._marks_along(track)
                if track.mileage or (key in self.edited and self._usual):
                    system = self.line_system(track)
                    unit = self._units[system]
                    marks[system] = [
                        (at, self._tree.new("linearCoordinate", positioningSystemRef=system, measure=value / unit))
                        for at, value in track.mileage
                    ]
                if is_moved:
                    marks[self._plane] = list(self._drawn_marks(track))
                self._rewrite(track, marks)

    def _drawn_marks(self, track: Track) -> Iterator[tuple[float, Xml]]:
        line = self._elements.yard.line(track.id)
        runs = list(accumulate((dist(*pair) for pair in pairwise(line)), initial=0.0))
        for (x, y), run in zip(map(self._drawing.in_the_file, line), runs, strict=True):
            coordinate = self._tree.new("geometricCoordinate", positioningSystemRef=self._plane, x=x, y=y)
            yield track.length * run / (runs[-1] or 1.0), coordinate

    def _rewrite(self, track: Track, marks: Mapping[str, _Marks]) -> None:
        """The element's own `intrinsicCoordinate`s are used again, in their order."""
        tree, element = self._tree, self._elements.of[track.id]
        holders = list(tree.children(element, "associatedPositioningSystem"))
        if not holders:
            key = tree.ids.fresh(f"{track.id}_course")
            holders = [tree.insert(element, tree.new("associatedPositioningSystem", id=key))]
        wanted: dict[Xml, defaultdict[tuple[float, int], list[Xml]]] = {each: defaultdict(list) for each in holders}
        for system, run in marks.items():
            holder = next((each for each in holders if system in map(system_of, each.iter())), holders[0])
            seen: Counter[float] = Counter()
            for index, (position, coordinate) in enumerate(run):
                fraction = round(min(position / track.length, 1.0), 9) if track.length else float(index > 0)
                wanted[holder][fraction, seen[fraction]].append(deepcopy(coordinate))
                seen[fraction] += 1
        for holder, places in wanted.items():
            olds = list(tree.children(holder, "intrinsicCoordinate"))
            detach(*olds)
            for fraction, serial in sorted({(0.0, 0), (1.0, 0), *places}):
                same = [each for each in olds if abs((value_of(each, "intrinsicCoord") or 0.0) - fraction) < 1e-6]
                place = same[0] if same else tree.new("intrinsicCoordinate", id=tree.ids.fresh(f"{track.id}_c"))
                olds = [each for each in olds if each is not place]
                put(place, intrinsicCoord=fraction)
                place[:] = sorted(places[fraction, serial], key=local_name, reverse=True)
                tree.insert(holder, place)

    # The drawing

    def redraw(self, markers: Mapping[Xml, Marker]) -> None:
        tree, elements, yard = self._tree, self._elements, self._elements.yard
        views = list(tree.below(tree.root, "visualization", "infrastructureVisualization"))
        chosen = max(views, key=lambda view: len(list(tree.children(view, "linearElementProjection"))), default=None)
        stirred = {word(element, "id") for source, element in elements.old.items() if source not in elements.intact}
        lines = tree.below(tree.root, "linearElementProjection")
        is_drawn = chosen is not None and self._drawing.source == "visualization"
        stale = [each for each in lines if word(each, "refersToElement") in stirred]
        if chosen is None or not is_drawn:
            detach(*stale)
            return
        shown = {(local_name(each), word(each, "refersToElement")): each for each in chosen}
        kept = set()
        for key, track in yard.tracks.items():
            if is_redrawn(self._comparison, track) or elements.id_of(key) in stirred:
                kept.add(self._draw(chosen, shown, "linearElementProjection", elements.id_of(key), *yard.line(key)))
        detach(*(each for each in stale if each not in kept))
        for node in yard.nodes.values():
            old = self._comparison.base.nodes.get(node.id)
            if old and old.at != node.at and ("spotElementProjection", tree.ids.of(node.id)) in shown:
                self._draw(chosen, shown, "spotElementProjection", tree.ids.of(node.id), node.at)
        for element, marker in markers.items():
            point = yard.locate(marker.track, marker.position)[0]
            self._draw(chosen, shown, "spotElementProjection", word(element, "id"), point)

    def _draw(self, view: Xml, shown: Mapping[tuple[str, str], Xml], tag: str, key: str, *points: Point) -> Xml:
        tree = self._tree
        if (projection := shown.get((tag, key))) is None:
            projection = tree.insert(view, tree.new(tag, id=tree.ids.fresh(f"{key}_drawn"), refersToElement=key))
        detach(*list(tree.children(projection, "coordinate")))
        projection.extend(tree.new("coordinate", x=x, y=y) for x, y in map(self._drawing.in_the_file, points))
        return projection


def _numbers(coordinate: Xml) -> list[float]:
    return [value for name in _VALUES[local_name(coordinate)] if (value := value_of(coordinate, name)) is not None]


def _at(marks: _Marks, there: float, here: float) -> Iterator[tuple[float, Xml]]:
    """The file's mark at a position, or one between its neighbours."""
    if exact := [each for at, each in marks if abs(at - there) <= TOLERANCE]:
        yield here, exact[0]
    elif values := between([(at, _numbers(each)) for at, each in marks], there):
        put(coordinate := deepcopy(marks[0][1]), **dict(zip(_VALUES[local_name(marks[0][1])], values, strict=False)))
        yield here, coordinate
