"""What a yard cannot be. Each check raises an `EditError` that says why."""

import math
import re
from itertools import pairwise
from typing import TYPE_CHECKING, Any, get_args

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
    Role,
    Track,
    Vehicle,
    VehicleKind,
)
from yardedit.model.errors import EditError
from yardedit.model.geometry import Point
from yardedit.model.terms import ENDS, TOLERANCE
from yardedit.model.text import metres

if TYPE_CHECKING:
    from yardedit.model.yard import Yard

UNSAVEABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
"""Characters that XML cannot hold."""

_ROLES, _VEHICLE_KINDS, _MARKER_KINDS = get_args(Role), get_args(VehicleKind), get_args(MarkerKind)


def check_values(element: Element) -> None:
    """Check what can be told from the element alone."""
    if isinstance(element, Item):
        if not element.id:
            raise EditError("an id cannot be empty")
        _text(element.id)
    match element:
        case Node():
            _text(element.name)
            _drawn(f"node {element.label}", element.at)
        case Track():
            _check_track(element)
        case Vehicle():
            _check_vehicle(element)
        case Marker():
            _text(element.name)
            _one_of(f"the kind of {element.label}", element.kind, _MARKER_KINDS)
            _one_of(f"the direction of {element.label}", element.direction, (*ENDS, None))
            _one_of(f"the side of {element.label}", element.side, ("left", "right"))
            _amount(f"the position of {element.label}", element.position, -TOLERANCE)
            _amount(f"the length of {element.label}", element.length)
        case Note():
            _text(element.text)
            _drawn("a note", element.at)
        case Backdrop():
            _drawn("the background picture", element.at)
            _positive("the scale of the background picture", element.units_per_pixel)
            _amount("the opacity of the background picture", element.opacity)
        case Properties():
            _text(element.name + element.credit)
            _positive("the drawing scale", element.scale)


def _check_track(track: Track) -> None:
    what = f"track {track.label}"
    _text(track.name + track.usage)
    _amount(f"the length of {what}", track.length)
    _one_of(f"the role of {what}", track.role, _ROLES)
    _drawn(what, *track.bends)
    if track.speed_limit is not None:
        _positive(f"the speed limit of {what}", track.speed_limit)
    for end in ENDS:
        _amount(f"the clearance of {what}", track.clearance(end))


def _check_vehicle(vehicle: Vehicle) -> None:
    units: tuple[Vehicle | Part, ...] = (vehicle, *vehicle.parts)
    for unit in units:
        _text(unit.id + unit.name)
        _positive(f"the length of {unit.label}", unit.length)
        _positive(f"the number of wagons in {unit.label}", unit.count)
        _one_of(f"the kind of {unit.label}", unit.kind, _VEHICLE_KINDS)
    _amount(f"the position of {vehicle.label}", vehicle.position, -TOLERANCE)
    _one_of(f"the head of {vehicle.label}", vehicle.head, ENDS)
    total = sum(part.length for part in vehicle.parts)
    if vehicle.parts and abs(total - vehicle.length) > TOLERANCE:
        raise EditError(f"{vehicle.label} is as long as its coupled parts, {metres(total)}: uncouple it to change that")


def check_fit(yard: "Yard", change: Change) -> None:
    """Check how the elements fit together around a change that `yard` already holds."""
    nodes: dict[str, None] = {}
    tracks: dict[str, None] = {}
    for element in (*change.added, *change.removed):
        if isinstance(element, Node):
            nodes[element.id] = None
        elif isinstance(element, Track):
            nodes[element.begin] = nodes[element.end] = tracks[element.id] = None
        elif isinstance(element, Vehicle | Marker):
            tracks[element.track] = None
    for node_id in nodes:
        _check_node_fit(yard, node_id)
    for track_id in tracks:
        _check_track_fit(yard, track_id)


def _check_node_fit(yard: "Yard", node_id: str) -> None:
    node, ports = yard.nodes.get(node_id), yard.ports(node_id)
    if node is None:
        if ports:
            raise EditError(f"track {yard.tracks[ports[0].track].label} ends at {node_id}, but there is no such node")
        return
    if not ports:
        raise EditError(f"node {node.label} has no track")
    for one, other in node.turns:
        for port in (one, other):
            if port not in ports:
                raise EditError(f"node {node.label} has a turn to the {port[1]} of {port[0]}, which is not there")
        if one >= other:
            raise EditError(f"a turn at node {node.label} must join two different track ends, in sorted order")


def _check_track_fit(yard: "Yard", track_id: str) -> None:
    vehicles = yard.vehicles_on(track_id)
    riders: list[Vehicle | Marker] = [*vehicles, *yard.markers_on(track_id)]
    track = yard.tracks.get(track_id)
    if track is None:
        if riders:
            raise EditError(f"{riders[0].label} stands on {track_id}, but there is no such track")
        return
    for rider in riders:
        if (overhang := rider.position + rider.length - track.length) > TOLERANCE:
            raise EditError(
                f"{rider.label} would overhang track {track.label} by {metres(overhang, 6)}: "
                f"it is {metres(rider.length)} long and the track {metres(track.length)}"
            )
    if vehicles and track.role == "connecting":
        raise EditError(f"{vehicles[0].label} cannot stand on {track.label}, which is a connecting track")
    for first, second in pairwise(vehicles):
        if (overlap := min(first.position + first.length - second.position, second.length)) > TOLERANCE:
            raise EditError(f"{second.label} would overlap {first.label} by {metres(overlap, 6)} on {track.label}")


def _amount(what: str, value: Any, least: float = 0.0) -> None:
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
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
    if not all(abs(x) < 1e12 and abs(y) < 1e12 for x, y in points):
        raise EditError(f"{what} has coordinates that cannot be drawn")


def _text(text: str) -> None:
    if found := UNSAVEABLE.search(text):
        raise EditError(f"{text!r} holds the control character U+{ord(found[0]):04X}, which cannot be saved")
