"""What dragging each kind of thing does."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from yardedit.gui.canvas.input import Pointer
from yardedit.gui.canvas.targets import Target
from yardedit.layout import arranging
from yardedit.layout.snapping import Hit, pick
from yardedit.model import Change, EditError, Marker, Node, Vehicle, Yard
from yardedit.model.body import Path
from yardedit.model.edits import dragged, drop_vehicle, move_marker
from yardedit.pictures.drawn_run import DrawnRun

_MOST_TRIED = 5


class Drag(NamedTuple):
    what: str
    edit: Callable[[Yard, Pointer], Change]
    redraws: bool = True
    """False where something only slides along the tracks."""


def drag_of(yard: Yard, target: Target, selection: Collection[str], start: Pointer) -> Drag:
    item, hit = target
    if isinstance(item, Vehicle):
        return _vehicle(yard, item, start)
    if isinstance(item, Marker):
        return _marker(item, hit.position - item.position - item.length / 2 if hit and hit.track == item.track else 0.0)
    if isinstance(item, Node) and len(selection) == 1:
        return Drag("Move Node", lambda yard, pointer: _drop_node(yard, item, pointer))
    if hit and hit.bend is not None and len(selection) == 1:
        track, index = hit.track, hit.bend
        return Drag("Move Bend", lambda yard, tip: arranging.move_bend(yard, track, index, tip.on_grid(tip.at)))

    def shift(yard: Yard, pointer: Pointer) -> Change:
        delta = pointer.at.plus(start.at, -1)
        ids = [key for key in selection if yard.get(key)]
        return arranging.move(yard, ids, pointer.on_grid(delta))

    return Drag("Move", shift)


def _spot_for(yard: Yard, rider: Vehicle | Marker, pointer: Pointer) -> Hit:
    if hit := pointer.pick_track(yard, 3):
        return hit
    raise EditError(f"{rider.label} must stand on a track")


def _vehicle(yard: Yard, vehicle: Vehicle, start: Pointer) -> Drag:
    """Each step goes on from the last, so the vehicle takes the way that the pointer took."""
    grip = round(DrawnRun(yard, vehicle.body).nearest(start.at, start.lens)[0])

    def edit(yard: Yard, pointer: Pointer) -> Change:
        nonlocal vehicle
        vehicle = _pulled(yard, vehicle, grip, pointer)
        return drop_vehicle(yard, vehicle)

    return Drag("Move Vehicle", edit, redraws=False)


def _pulled(yard: Yard, vehicle: Vehicle, grip: float, pointer: Pointer) -> Vehicle:
    """Where tracks lie a few pixels apart, an unsteady hand must not lift it from one to the next."""
    nearest = _spot_for(yard, vehicle, pointer)
    hits, within = [nearest], pointer.lens.distance(nearest.at, pointer.at) / pointer.radius + 1 / 3
    while len(hits) < _MOST_TRIED and (hit := pointer.pick_track(yard, within, ignoring=[h.track for h in hits])):
        hits.append(hit)
    lies, errors = [], []
    for hit in hits:
        try:
            lies.append(dragged(yard, vehicle, grip, hit.track, round(hit.position)))
        except EditError as error:
            errors.append(error)
    if not lies:
        raise errors[0]
    # A vehicle that has slid still covers the spot where one of its ends was.
    tail, head = vehicle.body[0], vehicle.body[-1]
    ends = ((tail.track, tail.start), (head.track, head.stop))
    return next((lie for lie in lies if any(Path(lie.body).distance_to(*end) is not None for end in ends)), lies[0])


def _marker(marker: Marker, grip: float) -> Drag:
    """`grip` is how far from its middle it was taken, so that it does not jump."""

    def edit(yard: Yard, pointer: Pointer) -> Change:
        hit = _spot_for(yard, marker, pointer)
        middle = hit.position - (grip if hit.track == marker.track else 0.0)
        return move_marker(yard, marker.id, hit.track, round(middle - marker.length / 2) + marker.length / 2)

    return Drag("Move Marker", edit, redraws=False)


def _drop_node(yard: Yard, node: Node, pointer: Pointer) -> Change:
    """On another node or a track it joins; anywhere else it only moves."""
    own = {node.id, *(port.track for port in yard.ports(node.id))}
    at = pointer.snap(yard, ignoring=own)
    if hit := pick(yard, at, 1e-6, ignoring=own):
        return arranging.join_nodes(yard, node.id, hit.node or hit.at)
    return arranging.move(yard, [node.id], at.plus(node.at, -1))
