"""The yard: its elements by id, and the questions that can be asked of them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from yardedit.model import rules
from yardedit.model.body import Body, length_of, towards
from yardedit.model.change import Change
from yardedit.model.elements import (
    Backdrop,
    Element,
    Item,
    Marker,
    Node,
    Note,
    Port,
    Properties,
    Road,
    Track,
    Vehicle,
    far_end,
    tracks_under,
)
from yardedit.model.errors import EditError
from yardedit.model.geometry import Box, Point, cut, locate
from yardedit.model.kinds import NodeKind, kind_of
from yardedit.model.plan import Plan
from yardedit.model.spatial import BoxIndex
from yardedit.model.terms import ENDS, TOLERANCE, Stretch, opposite
from yardedit.model.text import metres, natural_key

if TYPE_CHECKING:
    import networkx as nx


class Yard:
    """A valid yard. It changes only through `apply`, which refuses what cannot be.

    The mappings are in no particular order: sort by `natural_key` wherever order shows.

    >>> yard = Yard([Node("a", Point(0, 0)), Node("b", Point(90, 0)), Track("t", "a", "b", 90)])
    >>> yard.apply(Change(added=(Vehicle("loco", "t", 80, 20),)))
    Traceback (most recent call last):
    yardedit.model.errors.EditError: loco would overhang track t by 10 m: it is 20 m long and the track 90 m
    """

    def __init__(self, elements: Iterable[Element] = ()) -> None:
        self._tables: dict[type, dict[str, Any]] = {
            kind: {} for kind in (Node, Track, Road, Vehicle, Marker, Note, Backdrop)
        }
        self._ports: dict[str, tuple[Port, ...]] = {}
        self._riders: dict[str, tuple[str, ...]] = {}
        self._index: BoxIndex | None = None
        self.properties = Properties()
        self.plan = Plan()
        self._expose_tables()
        self.apply(Change(added=tuple(elements)))

    def _expose_tables(self) -> None:
        self.nodes: Mapping[str, Node] = self._tables[Node]
        self.tracks: Mapping[str, Track] = self._tables[Track]
        self.roads: Mapping[str, Road] = self._tables[Road]
        self.vehicles: Mapping[str, Vehicle] = self._tables[Vehicle]
        self.markers: Mapping[str, Marker] = self._tables[Marker]
        self.notes: Mapping[str, Note] = self._tables[Note]
        self.backdrops: Mapping[str, Backdrop] = self._tables[Backdrop]

    # Changing

    def apply(self, change: Change) -> None:
        """Make the change, or raise `EditError` and leave the yard as it was."""
        for element in change.added:
            rules.check_values(element)
        before = self.properties, self.plan
        taken: list[Element] = []
        given: list[Element] = []
        try:
            for element in change.removed:
                if self.current(element) != element:
                    raise EditError("the yard has changed since this edit was made")
                self._take(element)
                taken.append(element)
            for element in change.added:
                if isinstance(element, Item) and self.get(element.id) is not None:
                    raise EditError(f"the id {element.id} is used twice")
                self._give(element)
                given.append(element)
            rules.check_fit(self, change)
        except EditError:
            for element in given:
                self._take(element)
            for element in taken:
                self._give(element)
            self.properties, self.plan = before
            raise
        self._reindex(change)

    def snapshot(self) -> "Yard":
        """An independent copy, cheap because the elements are shared."""
        copy = Yard.__new__(Yard)
        copy._copy_from(self)
        return copy

    def _copy_from(self, other: "Yard") -> None:
        self._tables = {kind: table.copy() for kind, table in other._tables.items()}
        self._ports, self._riders, self._index = other._ports.copy(), other._riders.copy(), None
        self.properties, self.plan = other.properties, other.plan
        self._expose_tables()

    def current(self, element: Element) -> Element | None:
        """What the element would take the place of."""
        if isinstance(element, Properties):
            return self.properties
        return self.plan if isinstance(element, Plan) else self.get(element.id)

    def _give(self, element: Element) -> None:
        if isinstance(element, Properties):
            self.properties = element
        elif isinstance(element, Plan):
            self.plan = element
        else:
            self._tables[type(element)][element.id] = element
            if isinstance(element, Track):
                for end in ENDS:
                    _link(self._ports, element.node(end), Port(element.id, end))
            for track_id in tracks_under(element):
                _link(self._riders, track_id, element.id)

    def _take(self, element: Element) -> None:
        if isinstance(element, Properties):
            self.properties = Properties()
        elif isinstance(element, Plan):
            self.plan = Plan()
        else:
            del self._tables[type(element)][element.id]
            if isinstance(element, Track):
                for end in ENDS:
                    _unlink(self._ports, element.node(end), Port(element.id, end))
            for track_id in tracks_under(element):
                _unlink(self._riders, track_id, element.id)

    # Elements

    def get(self, item_id: str) -> Item | None:
        for table in self._tables.values():
            if item_id in table:
                item: Item = table[item_id]
                return item
        return None

    def elements(self) -> Iterator[Element]:
        """Everything, in a stable order; `Yard(yard.elements()) == yard`."""
        yield self.properties
        for table in self._tables.values():
            yield from (table[key] for key in sorted(table, key=natural_key))
        yield self.plan

    def fresh_id(self, prefix: str, kind: type) -> str:
        """An unused id for an item of this type, such as `t25` for the 25th track."""
        serial = len(self._tables[kind]) + 1
        if source := self.properties.source:
            serial = max(serial, dict(source.last_serials).get(prefix, 0) + 1)
        while self.get(f"{prefix}{serial}") is not None:
            serial += 1
        return f"{prefix}{serial}"

    @property
    def locked(self) -> list[str]:
        return sorted((track.id for track in self.tracks.values() if track.locked), key=natural_key)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Yard):
            return NotImplemented
        return (self._tables, self.properties, self.plan) == (other._tables, other.properties, other.plan)

    def __repr__(self) -> str:
        return f"<Yard: {len(self.tracks)} tracks, {len(self.nodes)} nodes, {len(self.vehicles)} vehicles>"

    # Topology

    def ports(self, node_id: str) -> tuple[Port, ...]:
        """The track ends at a node, sorted."""
        return self._ports.get(node_id, ())

    def node_at(self, port: Port) -> Node:
        return self.nodes[self.tracks[port.track].node(port.end)]

    def onward(self, port: Port) -> list[Port]:
        """The ports that a train leaving its track by `port` may enter, sorted."""
        return sorted(b if a == port else a for a, b in self.node_at(port).turns if port in (a, b))

    def kind(self, node_id: str) -> NodeKind:
        return kind_of(self.nodes[node_id], self.ports(node_id))

    def entries(self, stretches: Sequence[Stretch]) -> list[Port]:
        """For each stretch of a run, the track end behind it. Raises `EditError` unless they follow on by turns."""
        ways = [[port] for port in self._ends_behind(stretches[0])]
        for before, stretch in pairwise(stretches):
            ends = [port for port in self._ends_behind(stretch) if self._is_at(port, stretch.start)]
            ways = [way for way in ways if self._is_at(far_end(way[-1]), before.stop)]
            ways = [
                [*way, port] for port in ends for way in [w for w in ways if self._leads_to(far_end(w[-1]), port)][:1]
            ]
            if not ways:
                one, other = self.tracks[before.track].label, self.tracks[stretch.track].label
                raise EditError(f"{one} at {metres(before.stop)} does not lead to {other} at {metres(stretch.start)}")
        return ways[0]

    def _leads_to(self, leaving: Port, entry: Port) -> bool:
        """By a turn, or by swinging a turntable."""
        node = self.node_at(leaving)
        return entry in (self.onward(leaving) if node.table_length is None else set(self.ports(node.id)) - {leaving})

    def _ends_behind(self, stretch: Stretch) -> list[Port]:
        ends = (opposite(towards(stretch)),) if stretch.length > TOLERANCE else ENDS
        return [Port(stretch.track, end) for end in ends]

    def _is_at(self, port: Port, position: float) -> bool:
        return abs(position - (self.tracks[port.track].length if port.end == "end" else 0.0)) <= TOLERANCE

    def nodes_under(self, stretches: Sequence[Stretch]) -> list[str]:
        """The nodes between the stretches of a run, in order. One just at the end of a body is not under it."""
        return [self.node_at(port).id for port in self.entries(stretches)[1:]] if len(stretches) > 1 else []

    def outgrown_table(self, body: Sequence[Stretch]) -> Node | None:
        """A turntable that the body turns on, although it is longer (rule 10)."""
        for before, port in pairwise(self.entries(body)):
            node = self.node_at(port)
            if (
                node.table_length
                and port not in self.onward(far_end(before))
                and length_of(body) > node.table_length + TOLERANCE
            ):
                return node
        return None

    def whole(self, entry: Port) -> Stretch:
        """All of a track, for a train that enters by this end."""
        length = self.tracks[entry.track].length
        return Stretch(entry.track, 0.0, length) if entry.end == "begin" else Stretch(entry.track, length, 0.0)

    def to_networkx(self) -> "nx.MultiGraph[str]":
        """Nodes as vertices and tracks as edges keyed by id; each vertex lists its turns."""
        from yardedit.model.graph import to_networkx  # networkx is slow to import, and routing does without it

        return to_networkx(self)

    # Roads

    def road_of(self, track_id: str) -> Road | None:
        return next((self.roads[key] for key in self._riders.get(track_id, ()) if key in self.roads), None)

    def course(self, place_id: str) -> Body:
        """A road or a track, by its id, from its begin to its end."""
        ports = self.roads[place_id].tracks if place_id in self.roads else (Port(place_id, "begin"),)
        return tuple(map(self.whole, ports))

    def place_label(self, track_id: str) -> str:
        """What people call where this track is: its road, if it is in one."""
        return (self.road_of(track_id) or self.tracks[track_id]).label

    # What stands on a track

    def riders(self, track_id: str) -> tuple[str, ...]:
        """The ids of the vehicles, the markers and the road that lie on it."""
        return self._riders.get(track_id, ())

    def occupants(self, track_id: str) -> list[tuple[Stretch, Vehicle]]:
        """What vehicles cover of a track, each stretch from its lower position, from the track's begin to its end."""
        vehicles = (self.vehicles[key] for key in self._riders.get(track_id, ()) if key in self.vehicles)
        found = [(part, vehicle) for vehicle in vehicles for part in vehicle.stretches if part.track == track_id]
        return sorted(found, key=lambda pair: pair[0])

    def vehicles_on(self, track_id: str) -> list[Vehicle]:
        """Those that cover any of it, from the track's begin to its end."""
        return list({vehicle.id: vehicle for _, vehicle in self.occupants(track_id)}.values())

    def markers_on(self, track_id: str) -> list[Marker]:
        found = [self.markers[key] for key in self._riders.get(track_id, ()) if key in self.markers]
        return sorted(found, key=lambda marker: marker.position)

    def vacancies(self, track_id: str, ignoring: str | None = None) -> list[Stretch]:
        """The gaps before, between and behind the track's vehicles; a gap may have no length."""
        gaps, start = [], 0.0
        for covered, vehicle in self.occupants(track_id):
            if vehicle.id != ignoring:
                gaps.append(Stretch(track_id, start, max(start, covered.start)))
                start = covered.stop
        return [*gaps, Stretch(track_id, start, max(start, self.tracks[track_id].length))]

    # The drawing

    def line(self, track_id: str) -> tuple[Point, ...]:
        """The track as drawn, from begin to end."""
        track = self.tracks[track_id]
        return (self.nodes[track.begin].at, *track.bends, self.nodes[track.end].at)

    def heading(self, port: Port) -> Point:
        """The unit vector along which the track is drawn away from its node."""
        line = self.line(port.track) if port.end == "begin" else self.line(port.track)[::-1]
        return line[0].towards(next((point for point in line if point != line[0]), line[0]))

    def locate(self, track_id: str, position: float) -> tuple[Point, Point]:
        """Where a position in metres is drawn, and the unit vector there towards the track's end."""
        return locate(self.line(track_id), position / (self.tracks[track_id].length or 1.0))

    def trace(self, stretch: Stretch) -> list[Point]:
        """A stretch as drawn, from its start to its stop."""
        length = self.tracks[stretch.track].length or 1.0
        return cut(self.line(stretch.track), stretch.start / length, stretch.stop / length)

    def tracks_near(self, area: Box) -> Iterator[str]:
        """The tracks whose bounding boxes touch the area, in no particular order."""
        if self._index is None:
            index = BoxIndex()
            for track_id in self.tracks:
                index.put(track_id, Box.around(self.line(track_id)))
            self._index = index  # only when whole, as workers may share a snapshot
        return self._index.touching(area)

    @property
    def shown_backdrops(self) -> list[Backdrop]:
        return [self.backdrops[key] for key in sorted(self.backdrops) if not self.backdrops[key].in_other_view]

    def bounds(self) -> Box | None:
        """The box round tracks and notes; None for an empty drawing."""
        points = [point for track_id in self.tracks for point in self.line(track_id)]
        points += [note.at for note in self.notes.values()]
        return Box.around(points) if points else None

    def tracks_touched(self, change: Change) -> set[str]:
        """The tracks that the change alters, or alters a node, a road, a vehicle or a marker of. Some may be gone."""
        touched: set[str] = set()
        for element in (*change.removed, *change.added):
            if isinstance(element, Track):
                touched.add(element.id)
            elif isinstance(element, Node):
                touched.update(port.track for port in self.ports(element.id))
            else:
                touched.update(tracks_under(element))
        return touched

    def _reindex(self, change: Change) -> None:
        if self._index is not None:
            for track_id in self.tracks_touched(change):
                if track_id in self.tracks:
                    self._index.put(track_id, Box.around(self.line(track_id)))
                else:
                    self._index.discard(track_id)


# The links are tuples so that a snapshot can share them.
def _link(links: dict[str, tuple[Any, ...]], key: str, value: Any) -> None:
    links[key] = tuple(sorted((*links.get(key, ()), value)))


def _unlink(links: dict[str, tuple[Any, ...]], key: str, value: Any) -> None:
    links[key] = tuple(other for other in links[key] if other != value)
    if not links[key]:
        del links[key]
