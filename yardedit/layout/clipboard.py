"""Copying a part of a yard, and pasting it into the same yard or another."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from yardedit.layout.contacts import TOUCH, tracks_around
from yardedit.layout.joining import fuse, node_on, share_a_leg
from yardedit.layout.snapping import pick
from yardedit.model import (
    Backdrop,
    Change,
    Draft,
    EditError,
    Element,
    Marker,
    Node,
    Note,
    Point,
    Port,
    Road,
    Track,
    Unit,
    Vehicle,
    Yard,
)
from yardedit.model.edits import road_upkeep
from yardedit.model.edits.clearances import drop_former_marks, legs_of
from yardedit.model.edits.goals import with_units
from yardedit.model.edits.lookup import find_any, require_number
from yardedit.model.edits.turns import rename_ports, without_tracks
from yardedit.model.edits.vehicles import fresh_vehicle_id
from yardedit.model.text import natural_key


def extract(yard: Yard, ids: Iterable[str]) -> Yard:
    """The chosen tracks and roads with their nodes, vehicles and markers, and the chosen notes and pictures, as a yard.

    A vehicle comes along if all of it is on those tracks, and a road as far as it runs on them.
    """
    chosen = set(ids)
    chosen.update([port.track for key in chosen if key in yard.roads for port in yard.roads[key].tracks])
    items = [find_any(yard, key) for key in chosen]
    tracks = {item.id: item for item in items if isinstance(item, Track)}
    elements: list[Element] = [item for item in items if isinstance(item, Track | Note | Backdrop)]
    if not elements:
        raise EditError("select some tracks or notes to copy")
    for node_id in {node for track in tracks.values() for node in (track.begin, track.end)}:
        left_behind = {port.track for port in yard.ports(node_id)} - tracks.keys()
        elements.append(without_tracks(yard.nodes[node_id], left_behind))
    elements += [marker for track_id in tracks for marker in yard.markers_on(track_id)]
    draft = Draft(Yard([*elements, replace(yard.properties, source=None)]))
    for node_id in list(draft.nodes):
        drop_former_marks(draft, node_id, legs_of(yard, node_id))
    roads = [draft.put(road) for road in road_upkeep.roads_on(yard, tracks)]
    road_upkeep.mend(draft, roads)
    places = {key: key for key in (*tracks, *(road.id for road in roads))}
    for vehicle in {each.id: each for track_id in tracks for each in yard.vehicles_on(track_id)}.values():
        if all(part.track in tracks for part in vehicle.body):
            draft.put(with_units(vehicle, lambda unit: _bound_for(unit, places)))
    return Yard(draft.elements())


def _bound_for(unit: Unit, places: Mapping[str, str]) -> Unit:
    """A goal that was not copied is dropped, as its id may mean something else where the copy goes."""
    if not unit.goal:
        return unit
    return replace(unit, goal=places[unit.goal]) if unit.goal in places else replace(unit, goal="", order=None)


def paste(yard: Yard, fragment: Yard, offset: Point) -> Change:
    """Add a copy of the fragment, moved by `offset`, with fresh ids and with names that no other item has.

    Where a free end of the copy lands on a track or a node, or the copy on a free end, they join.
    """
    require_number("a coordinate", offset.x + offset.y)
    draft = Draft(yard)
    ids = _copy_tracks(draft, fragment, offset)
    _copy_the_rest(draft, fragment, offset, ids)
    _drop_second_identities(draft, yard)
    _join_up(draft, yard, [ids[key] for key in sorted(fragment.nodes, key=natural_key)])
    credit = fragment.properties.credit
    if credit not in yard.properties.credit:
        draft.alter(yard.properties, credit="; ".join(filter(None, (yard.properties.credit, credit))))
    return draft.change()


def _drop_second_identities(draft: Draft, yard: Yard) -> None:
    """A code and a mileage tell one thing from all others, so a copy has them only where the original is not."""
    tables: list[tuple[Mapping[str, Node | Track | Marker], Mapping[str, Node | Track | Marker]]]
    tables = [(draft.nodes, yard.nodes), (draft.tracks, yard.tracks), (draft.markers, yard.markers)]
    for now, before in tables:
        codes = {item.code for item in before.values()}
        for key in sorted(now.keys() - before.keys()):
            if now[key].code in codes:
                draft.alter(now[key], code="")
    mileages = {track.mileage for track in yard.tracks.values()}
    for key in sorted(draft.tracks.keys() - yard.tracks.keys()):
        if draft.tracks[key].mileage in mileages:
            draft.alter(draft.tracks[key], mileage=())


class _Names:
    """Gives out names that differ from some others. It looks at those only once a name is asked for."""

    def __init__(self, others: Callable[[], Iterable[str]]) -> None:
        self._others = others
        self._taken: set[str] | None = None

    def unique(self, name: str) -> str:
        if not name:
            return name
        if self._taken is None:
            self._taken = set(self._others())
        found, serial = name, 2
        while found in self._taken:
            found, serial = f"{name} ({serial})", serial + 1
        self._taken.add(found)
        return found


def _copy_tracks(draft: Draft, fragment: Yard, offset: Point) -> dict[str, str]:
    """Returns the new id for each id of a node, a track or a road."""
    ids: dict[str, str] = {}
    node_names = _Names(lambda: (node.label for node in draft.nodes.values()))
    track_names = _Names(lambda: (each.label for table in (draft.tracks, draft.roads) for each in table.values()))
    other_scale = fragment.properties.scale != draft.properties.scale
    for item in fragment.elements():
        if isinstance(item, Node):
            ids[item.id] = draft.fresh_id("n", Node)
            draft.put(replace(item, id=ids[item.id], at=item.at.plus(offset), name=node_names.unique(item.name)))
        elif isinstance(item, Track):
            ids[item.id] = draft.fresh_id("t", Track)
            road = fragment.road_of(item.id)
            draft.alter(
                item,
                id=ids[item.id],
                begin=ids[item.begin],
                end=ids[item.end],
                name="" if road and road.name == item.name else track_names.unique(item.name),
                bends=tuple(bend.plus(offset) for bend in item.bends),
                pinned=item.pinned or other_scale,
                geo=(),
                origins=(),
            )
        elif isinstance(item, Road):
            ids[item.id] = draft.fresh_id("r", Road)
            ports = tuple(Port(ids[port.track], port.end) for port in item.tracks)
            draft.put(Road(ids[item.id], track_names.unique(item.name), ports))
    for node in fragment.nodes.values():
        rename_ports(draft, ids[node.id], {port: Port(ids[port.track], port.end) for port in fragment.ports(node.id)})
    return ids


def _copy_the_rest(draft: Draft, fragment: Yard, offset: Point, ids: dict[str, str]) -> None:
    names = _Names(lambda: (each.label for vehicle in draft.vehicles.values() for each in (vehicle, *vehicle.parts)))
    numbers = _Names(lambda: (unit.number for vehicle in draft.vehicles.values() for unit in vehicle.units))

    def copied(unit: Unit) -> Unit:
        return replace(_bound_for(unit, ids), number=numbers.unique(unit.number))

    for item in fragment.elements():
        if isinstance(item, Vehicle):
            own = {item.id: fresh_vehicle_id(draft)}
            for part in item.parts:
                own.setdefault(part.id, fresh_vehicle_id(draft, taken=own.values()))
            # Units without a roster are numbered after their part, so its name has to differ too.
            parts = tuple(replace(part, id=own[part.id], name=names.unique(part.name)) for part in item.parts)
            draft.alter(
                with_units(replace(item, parts=parts), copied),
                id=own[item.id],
                track=ids[item.track],
                trail=tuple(part._replace(track=ids[part.track]) for part in item.trail),
                name=names.unique(item.name),
            )
        elif isinstance(item, Marker):
            draft.alter(item, id=draft.fresh_id("m", Marker), track=ids[item.track])
        elif isinstance(item, Note):
            draft.alter(item, id=draft.fresh_id("note", Note), at=item.at.plus(offset))
        elif isinstance(item, Backdrop):
            draft.alter(item, id=draft.fresh_id("picture", Backdrop), at=item.at.plus(offset))


def _join_up(draft: Draft, yard: Yard, pasted: list[str]) -> None:
    """Copied tracks keep their identity where they join: ends meet at a joint, and are not merged."""
    copies = {port.track for node_id in pasted for port in draft.ports(node_id)}
    near = {key for track_id in copies for key in tracks_around(yard, draft.line(track_id), TOUCH)}
    old_nodes = {node for key in near for node in (yard.tracks[key].begin, yard.tracks[key].end)}
    for node_id in pasted:
        if not draft.nodes[node_id].turns and pick(yard, draft.nodes[node_id].at, TOUCH):
            _land(draft, node_id, copies)
    for node_id in sorted(old_nodes, key=natural_key):
        if not draft.nodes[node_id].turns and copies.isdisjoint(port.track for port in draft.ports(node_id)):
            _land(draft, node_id, {port.track for port in draft.ports(node_id)} | near)


def _land(draft: Draft, node_id: str, ignoring: set[str]) -> None:
    """Join a free end to what lies under it, unless their tracks lie along one another."""
    node = draft.nodes[node_id]
    ignoring = ignoring | {node_id}
    hit = pick(draft, node.at, TOUCH, ignoring=ignoring)
    if hit is None or (hit.node and share_a_leg(draft, node_id, hit.node)):
        return
    _, direction = draft.locate(hit.track, hit.position)
    if not hit.node and any(abs(draft.heading(port).cross(direction)) < 1e-4 for port in draft.ports(node_id)):
        return
    if target := node_on(draft, node.at, ignoring):
        fuse(draft, node_id, target)
