"""What stands ahead of each end of a vehicle. Ends are its head and its tail, since its tracks may point either way."""

from collections.abc import Iterator
from itertools import product
from typing import Final, NamedTuple

from yardedit.model import TOLERANCE, End, Port, Stretch, Vehicle, Yard, opposite
from yardedit.model.body import Path, backwards, shared, towards
from yardedit.model.elements import far_end
from yardedit.model.options import Lead

LEADS: Final[tuple[Lead, Lead]] = ("head", "tail")


class Neighbour(NamedTuple):
    vehicle: Vehicle
    near: Lead
    """Its end that faces the one who looks."""
    gap: float


class Contact(NamedTuple):
    own: Lead
    other: Vehicle
    near: Lead
    between: tuple[Stretch, ...] = ()
    """Tracks of no length that lie between the two."""


def other_end(end: Lead) -> Lead:
    return "tail" if end == "head" else "head"


def end_on(vehicle: Vehicle, side: End) -> Lead:
    """Sides go by the track under the head."""
    return "head" if side == vehicle.head else "tail"


def facing(vehicle: Vehicle, end: Lead) -> list[Stretch]:
    """Its body, with this end last."""
    return list(vehicle.body) if end == "head" else backwards(vehicle.body)


def way_out(vehicle: Vehicle, end: Lead) -> tuple[Port, float]:
    """The track end that this end of it points to, and where on that track it is."""
    front = facing(vehicle, end)[-1]
    return Port(front.track, towards(front)), front.stop


def line_ahead(yard: Yard, vehicle: Vehicle, end: Lead, *, along_road: bool = False) -> list[Stretch]:
    """From this end to the next junction or, `along_road`, on through the junctions of a road."""
    port, edge = way_out(vehicle, end)
    line, seen = [yard.whole(far_end(port))._replace(start=edge)], {port.track}
    while True:
        onward = yard.onward(port)
        if len(yard.ports(yard.node_at(port).id)) > 2:
            road = yard.road_of(port.track) if along_road else None
            onward = [entry for entry in onward if road and yard.road_of(entry.track) is road]
        if not onward or onward[0].track in seen:
            return line
        line.append(yard.whole(onward[0]))
        seen.add(onward[0].track)
        port = far_end(onward[0])


def row_ahead(yard: Yard, vehicle: Vehicle, end: Lead, *, along_road: bool = False) -> list[Neighbour]:
    """The other vehicles on `line_ahead`, the nearest first."""
    line, found = Path(line_ahead(yard, vehicle, end, along_road=along_road)), dict[str, Neighbour]()
    heading = way_out(vehicle, end)[0].end
    for index, (stretch, before) in enumerate(zip(line.stretches, line.reached, strict=False)):
        sign = 1 if (towards(stretch) if index else heading) == "end" else -1
        for _, other in yard.occupants(stretch.track)[::sign]:
            for part in other.body:
                gap = min((part.start - stretch.start) * sign, (part.stop - stretch.start) * sign)
                if part.track == stretch.track and other.id != vehicle.id and gap >= -TOLERANCE:
                    near: Lead = "tail" if (part.stop - part.start) * sign > 0 else "head"
                    found.setdefault(other.id, Neighbour(other, near, before + max(gap, 0.0)))
    return list(found.values())


def contacts(yard: Yard, vehicle: Vehicle) -> list[Contact]:
    """What it touches, on its track or across a node by a turn. The side towards the begin comes first."""
    ends = end_on(vehicle, "begin"), end_on(vehicle, "end")
    found = (contact for end in ends for contact in _contacts_at(yard, end, *way_out(vehicle, end)))
    return [contact for contact in found if contact.other.id != vehicle.id]


def _contacts_at(
    yard: Yard, own: Lead, port: Port, position: float, between: tuple[Stretch, ...] = ()
) -> Iterator[Contact]:
    for other in yard.vehicles_on(port.track):
        for near in LEADS:
            (track, end), edge = way_out(other, near)
            if (track, end) == (port.track, opposite(port.end)) and abs(edge - position) <= TOLERANCE:
                yield Contact(own, other, near, between[:-1])
    if abs(yard.whole(port).start - position) <= TOLERANCE:
        for entry in yard.onward(port):
            if (whole := yard.whole(entry)) not in between:
                yield from _contacts_at(yard, own, far_end(entry), whole.start, (*between, whole))


def same_way(one: Vehicle, other: Vehicle) -> bool:
    """Whether a train and a piece of it face the same way."""
    first, second = max(product(one.body, other.body), key=lambda pair: shared(*pair))
    return towards(first) == towards(second)
