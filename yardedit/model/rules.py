"""What a yard cannot be. Each check raises an `EditError` that says why."""

import math
import re
from itertools import pairwise
from typing import TYPE_CHECKING, Any, get_args

from yardedit.model.body import length_of
from yardedit.model.change import Change
from yardedit.model.elements import (
    Backdrop,
    Element,
    Item,
    Marker,
    MarkerKind,
    Node,
    Note,
    Part,
    Properties,
    Road,
    Role,
    Track,
    Unit,
    UnitKind,
    Vehicle,
    VehicleKind,
    far_end,
    tracks_under,
    turn,
)
from yardedit.model.errors import EditError
from yardedit.model.geometry import Point
from yardedit.model.kinds import KIND_NAMES
from yardedit.model.labels import label_of, looks_made_up
from yardedit.model.terms import ENDS, TOLERANCE
from yardedit.model.text import counted, metres

if TYPE_CHECKING:
    from yardedit.model.yard import Yard

UNSAVEABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
"""Characters that XML cannot hold."""

MAX_METRES = 100_000_000
"""Of any length. Beyond it, sums of lengths could not be compared to a micrometre."""
MAX_UNITS = 2_000
"""In one vehicle. The longest train that ever ran had about 700."""

_ROLES, _VEHICLE_KINDS, _MARKER_KINDS = get_args(Role), get_args(VehicleKind), get_args(MarkerKind)


def check_values(element: Element) -> None:
    """Check what can be told from the element alone."""
    if isinstance(element, Item):
        if not element.id:
            raise EditError("an id cannot be empty")
        _text(element.id)
    match element:
        case Node():
            _check_node(element)
        case Track():
            _check_track(element)
        case Vehicle():
            _check_vehicle(element)
        case Road():
            _text(element.name)
            if not element.name.strip():
                raise EditError("a road needs a name")
            if not element.tracks or len(tracks_under(element)) < len(element.tracks):
                raise EditError(f"road {element.label} must have one track at least, and none twice")
        case Marker():
            _text(element.name + element.code + element.signal_type)
            _one_of(f"the kind of {element.label}", element.kind, _MARKER_KINDS)
            _one_of(f"the direction of {element.label}", element.direction, (*ENDS, None))
            _one_of(f"the side of {element.label}", element.side, ("left", "right"))
            _amount(f"the position of {element.label}", element.position, -TOLERANCE)
            _amount(f"the length of {element.label}", element.length)
        case Note():
            _text(element.text)
            _drawn("a note", element.at)
            _drawn("a note", element.other_at or element.at)
        case Backdrop():
            _drawn("the background picture", element.at)
            _positive("the scale of the background picture", element.units_per_pixel)
            _amount("the opacity of the background picture", element.opacity)
        case Properties():
            _text(element.name + element.credit)
            _positive("the drawing scale", element.scale)
            _amount("the yard's coupling time", element.coupling_time)
            _amount("the default clearance", element.default_clearance)
            check_metres("the default clearance", element.default_clearance)
            for key, check in (("speed", _positive), ("acceleration", _positive), ("reversal_time", _amount)):
                if (value := getattr(element, key)) is not None:
                    check(f"the yard's {key.replace('_', ' ')}", value)


def _check_node(node: Node) -> None:
    what = f"node {node.label}"
    _text(node.name + node.code)
    _drawn(what, node.at)
    if node.other_at:
        _drawn(what, node.other_at)
    _one_of(f"the side of {what}", node.side, ("left", "right", None))
    if node.table_length is not None:
        _positive(f"the length of turntable {node.label}", node.table_length)
        check_metres(f"the length of turntable {node.label}", node.table_length)
    if node.branch_speed is not None:
        _positive(f"the branch speed of {what}", node.branch_speed)
    for one, other in node.barred:
        if turn(one, other) not in node.turns:
            raise EditError(f"{what} bars the way from {one[0]} to {other[0]}, but has no such turn")
        if (other, one) in node.barred:
            raise EditError(f"{what} bars the turn between {one[0]} and {other[0]} both ways: take it away instead")


def _check_track(track: Track) -> None:
    what = _track_called(track)
    _text(track.name + track.usage + track.code)
    _amount(f"the length of {what}", track.length)
    check_metres(f"the length of {what}", track.length)
    _one_of(f"the role of {what}", track.role, _ROLES)
    _drawn(what, *track.bends)
    if track.speed_limit is not None:
        _positive(f"the speed limit of {what}", track.speed_limit)
    for end in ENDS:
        _amount(f"the clearance of {what}", track.clearance(end))
        check_metres(f"the clearance of {what}", track.clearance(end))
    _one_of(f"the one-way direction of {what}", track.one_way, (*ENDS, None))
    for gauge in track.gauges:
        _positive(f"the gauge of {what}", gauge)
        if not isinstance(gauge, int):
            raise EditError(f"the gauge of {what} must be whole millimetres, not {gauge:g}")
    if len(track.gauges) > 1 and any(one >= other for one, other in pairwise(track.gauges)):
        raise EditError(f"the gauges of {what} must be in ascending order, each once")
    if track.mileage:
        _check_mileage(track)


def _check_mileage(track: Track) -> None:
    what = f"the mileage of {_track_called(track)}"
    for value in (value for post in track.mileage for value in post):
        _amount(what, value, -math.inf)
    positions = [position for position, _ in track.mileage]
    at_both_ends = len(positions) > 1 and max(abs(positions[0]), abs(positions[-1] - track.length)) <= TOLERANCE
    if not at_both_ends or any(one > other + TOLERANCE for one, other in pairwise(positions)):
        raise EditError(f"{what} must run in order from its begin to its end")


def _check_vehicle(vehicle: Vehicle) -> None:
    rakes: tuple[Vehicle | Part, ...] = (vehicle, *vehicle.parts)
    for rake in rakes:
        _check_rake(rake)
    check_unit_count(vehicle.label, max(vehicle.count, sum(part.count for part in vehicle.parts)))
    if vehicle.parts and vehicle.roster:
        raise EditError(f"the units of {vehicle.label} belong to its coupled parts")
    for stretch in vehicle.trail:
        for position in stretch[1:]:
            _amount(f"a position in the body of {vehicle.label}", position, -TOLERANCE)
    if vehicle.trail and (length_of(vehicle.trail) >= vehicle.length or not vehicle.trail[0].length):
        raise EditError(f"the body of {vehicle.label} does not add up to its length, {metres(vehicle.length)}")
    _amount(f"the position of {vehicle.label}", vehicle.position, -TOLERANCE)
    _one_of(f"the head of {vehicle.label}", vehicle.head, ENDS)
    total = sum(part.length for part in vehicle.parts)
    if vehicle.parts and abs(total - vehicle.length) > TOLERANCE:
        raise EditError(f"{vehicle.label} is as long as its coupled parts, {metres(total)}: uncouple it to change that")


def _check_rake(rake: Vehicle | Part) -> None:
    for unit in rake.roster:
        check_unit(unit)
    _text(rake.id + rake.name)
    _positive(f"the length of {rake.label}", rake.length)
    _positive(f"the number of wagons in {rake.label}", rake.count)
    _one_of(f"the kind of {rake.label}", rake.kind, _VEHICLE_KINDS)
    total = sum(unit.length for unit in rake.roster)
    if rake.roster and (len(rake.roster) != rake.count or abs(total - rake.length) > TOLERANCE):
        raise EditError(f"{rake.label} has {counted(len(rake.roster), 'unit')} of {metres(total)} in all")


def check_unit_count(label: str, count: float) -> None:
    if count > MAX_UNITS:
        raise EditError(f"{label} would have more than the limit of {MAX_UNITS:,} units in one vehicle")


def check_metres(what: str, value: float) -> None:
    if abs(value) > MAX_METRES:
        raise EditError(f"{what} is more than the limit of {MAX_METRES // 1000:,} km")


def check_unit(unit: Unit) -> None:
    if not unit.number.strip():
        raise EditError("a wagon or locomotive needs a number")
    _text(unit.number + unit.goal + "".join(heading + text for heading, text in unit.remarks))
    _positive(f"the length of {unit.number}", unit.length)
    _one_of(f"the kind of {unit.number}", unit.kind, get_args(UnitKind))
    if unit.order is not None:
        _amount(f"the order of {unit.number}", unit.order, -math.inf)


def check_fit(yard: "Yard", change: Change) -> None:
    """Check how the elements fit together around a change that `yard` already holds."""
    nodes: dict[str, None] = {}
    tracks: dict[str, None] = {}
    for element in (*change.added, *change.removed):
        if isinstance(element, Node):
            nodes[element.id] = None
        elif isinstance(element, Track):
            nodes[element.begin] = nodes[element.end] = tracks[element.id] = None
        tracks.update(dict.fromkeys(tracks_under(element)))
    for node_id in nodes:
        _check_node_fit(yard, node_id)
    for track_id in tracks:
        _check_track_fit(yard, track_id)
    # A node's turns decide whether what lies across it still can.
    tracks.update((port.track, None) for node_id in nodes for port in yard.ports(node_id))
    for key in dict.fromkeys(key for track_id in tracks for key in yard.riders(track_id)):
        if road := yard.roads.get(key):
            _check_road_fit(yard, road)
        elif (vehicle := yard.vehicles.get(key)) and vehicle.trail:
            _check_body_fit(yard, vehicle)


def _check_node_fit(yard: "Yard", node_id: str) -> None:
    node, ports = yard.nodes.get(node_id), yard.ports(node_id)
    if node is None:
        if ports:
            raise EditError(f"track {yard.tracks[ports[0].track].label} ends at {node_id}, but there is no such node")
        return
    if not ports:
        raise EditError(f"node {node.label} has no track")
    if node.through is not None and node.through not in ports:
        raise EditError(f"the through leg of {node.label} must be one of its tracks, not {node.through[0]}")
    for one, other in node.turns:
        for port in (one, other):
            if port not in ports:
                raise EditError(f"node {node.label} has a turn to the {port[1]} of {port[0]}, which is not there")
        if one >= other:
            raise EditError(f"a turn at node {node.label} must join two different track ends, in sorted order")


def _check_track_fit(yard: "Yard", track_id: str) -> None:
    if not (riders := yard.riders(track_id)):
        return
    track = yard.tracks.get(track_id)
    if track is None:
        raise EditError(f"{getattr(yard.get(riders[0]), 'label', '')} stands on {track_id}, but there is no such track")
    occupants = yard.occupants(track_id)
    reaches: list[tuple[float, Vehicle | Marker]] = [(covered.stop, vehicle) for covered, vehicle in occupants]
    for reach, rider in (*reaches, *((each.position + each.length, each) for each in yard.markers_on(track_id))):
        if (overhang := reach - track.length) > TOLERANCE:
            raise EditError(
                f"{rider.label} would overhang {_track_called(track)} by {metres(overhang, 6)}: "
                f"it is {metres(rider.length)} long and the track {metres(track.length)}"
            )
    for (before, first), (behind, second) in pairwise(occupants):
        if (overlap := min(before.stop - behind.start, behind.length)) > TOLERANCE:
            raise EditError(f"{second.label} would overlap {first.label} by {metres(overlap, 6)} on {_briefly(track)}")
    if len(roads := [yard.roads[key].label for key in riders if key in yard.roads]) > 1:
        raise EditError(f"{_track_called(track)} cannot be in two roads, {roads[0]} and {roads[1]}")


def _check_road_fit(yard: "Yard", road: Road) -> None:
    for before, port in pairwise(road.tracks):
        if port not in yard.onward(far_end(before)):
            one, other = _briefly(yard.tracks[before.track]), _briefly(yard.tracks[port.track])
            raise EditError(f"road {road.label} would be broken: no turn leads from {one} to {other}")


def _check_body_fit(yard: "Yard", vehicle: Vehicle) -> None:
    try:
        nodes = yard.nodes_under(vehicle.body)
    except EditError as error:
        raise EditError(f"{vehicle.label} could not stand as it does: {error}") from None
    if table := yard.outgrown_table(vehicle.body):
        name = label_of(yard, table) or "the turntable"
        raise EditError(f"{vehicle.label} could not stand as it does: it is too long to turn on {name}")
    for index, node_id in enumerate(nodes):
        others = {other.id: other for port in yard.ports(node_id) for other in yard.vehicles_on(port.track)}
        for other in others.values():
            if node_id in (nodes[:index] if other is vehicle else _nodes_passed(yard, other)):
                whom = "itself" if other is vehicle else other.label
                where = label_of(yard, yard.nodes[node_id]) or f"a {KIND_NAMES[yard.kind(node_id)]}"
                raise EditError(f"{vehicle.label} would stand across {whom} at {where}")


def _nodes_passed(yard: "Yard", vehicle: Vehicle) -> list[str]:
    """One whose own body is broken is refused for that, in its turn."""
    try:
        return yard.nodes_under(vehicle.body)
    except EditError:
        return []


def _briefly(track: Track) -> str:
    """Its neighbours cannot be asked, as the yard may be in any state."""
    return "an unnamed track" if track.geo and not track.name and looks_made_up(track.id) else track.label


def _track_called(track: Track) -> str:
    return f"track {words}" if (words := _briefly(track)) == track.label else words


def _amount(what: str, value: Any, least: float = 0.0) -> None:
    if isinstance(value, bool) or not isinstance(value, (int, float)) or not math.isfinite(value):
        raise EditError(f"{what} must be a number, not {value!r}")
    if value < least:
        raise EditError(f"{what} cannot be negative ({value:g})")


def _positive(what: str, value: Any) -> None:
    _amount(what, value)
    if value == 0:
        raise EditError(f"{what} must be more than 0")


def _one_of(what: str, value: Any, choices: tuple[Any, ...]) -> None:
    if value not in choices:
        raise EditError(f"{what} must be {' or '.join(map(str, choices))}, not {value!r}")


def _drawn(what: str, *points: Point) -> None:
    for x, y in points:
        if not (-1e12 < x < 1e12 and -1e12 < y < 1e12):
            raise EditError(f"{what} has coordinates that cannot be drawn")


def _text(text: str) -> None:
    if found := UNSAVEABLE.search(text):
        raise EditError(f"{text!r} holds the control character U+{ord(found[0]):04X}, which cannot be saved")
