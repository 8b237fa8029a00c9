"""Laying a vehicle along the rails: through nodes by their turns, and clear of the other vehicles."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from yardedit.model import TOLERANCE, Body, EditError, Port, Stretch, Vehicle, Yard
from yardedit.model.body import Path, backwards, length_of
from yardedit.model.edits.turns import onward_by_choice
from yardedit.model.elements import far_end
from yardedit.model.naming import called, place_called
from yardedit.model.text import metres

_MOST_TRIES = 2000
"""Tracks to try in search of room, so that a maze of short ways cannot take long."""
_FURTHEST_ROLL = 1000.0


@dataclass(frozen=True, slots=True)
class Lie:
    """A run with the end that it enters each track by, so that it has a direction even where it has no length."""

    entries: tuple[Port, ...]
    stretches: Body

    @classmethod
    def of(cls, yard: Yard, body: Sequence[Stretch]) -> "Lie":
        return cls(tuple(yard.entries(body)), tuple(body))

    @classmethod
    def at(cls, entry: Port, position: float) -> "Lie":
        return cls((entry,), (Stretch(entry.track, position, position),))

    @property
    def length(self) -> float:
        return length_of(self.stretches)

    def turned(self) -> "Lie":
        return Lie(tuple(map(far_end, reversed(self.entries))), tuple(backwards(self.stretches)))

    def first(self, length: float) -> "Lie":
        """Its first metres."""
        path = Path(self.stretches)
        count = len(path.between(0.0, length)) if length > TOLERANCE else 1
        *whole, last = self.stretches[:count]
        (rest,) = Path([last]).between(0.0, length - path.reached[count - 1])
        return Lie(self.entries[:count], (*whole, rest))

    def last(self, length: float) -> Body:
        return tuple(Path(self.stretches).between(self.length - length, self.length))


Ways = Callable[[Lie], Sequence[Port]]
"""The tracks that a lie may go on into from its front, the best first."""


class Rails:
    """The yard as one vehicle finds it."""

    def __init__(self, yard: Yard, vehicle_id: str) -> None:
        self._yard, self._own = yard, vehicle_id

    def any_way(self, lie: Lie) -> list[Port]:
        return onward_by_choice(self._yard, far_end(lie.entries[-1]))

    def straight_on(self, lie: Lie) -> list[Port]:
        return self.any_way(lie)[:1]

    def on_its_road(self, lie: Lie) -> list[Port]:
        road = self._yard.road_of(lie.entries[-1].track)
        return [port for port in self.straight_on(lie) if road and self._yard.road_of(port.track) is road]

    def grown(self, lie: Lie, length: float, behind: float) -> Lie:
        """The lie made `length` long, or as long as there is room. It gains `behind` metres at its rear if it can."""
        tries = []
        for ways in (self.on_its_road, self.straight_on, self.any_way):
            found = self.drawn_out(lie.turned(), lie.length + behind, ways).turned()
            found = self.drawn_out(found, length, ways)
            tries.append(self.drawn_out(found.turned(), length, ways).turned())
            if tries[-1].length >= length - TOLERANCE / 2:
                break
        return max(tries, key=lambda found: found.length)

    def drawn_out(self, lie: Lie, length: float, ways: Ways) -> Lie:
        """The lie drawn on at its front until it is `length` long, by the first way with room, or else the longest."""
        best, stack = lie, [lie]
        for _ in range(_MOST_TRIES):
            if not stack or best.length >= length - TOLERANCE / 2:
                break
            lie = self._along_its_track(stack.pop(), length)
            if lie.length > best.length:
                best = lie
            if self._may_pass_node(lie):
                for port in reversed(ways(lie)):
                    start = self._yard.whole(port).start
                    stack.append(Lie((*lie.entries, port), (*lie.stretches, Stretch(port.track, start, start))))
        return best

    def _along_its_track(self, lie: Lie, length: float) -> Lie:
        *rest, front = lie.stretches
        sign = 1.0 if lie.entries[-1].end == "begin" else -1.0
        taken = [part for part, vehicle in self._yard.occupants(front.track) if vehicle.id != self._own]
        taken += [part for part in rest if part.track == front.track]
        stops = [self._yard.whole(lie.entries[-1]).stop * sign, front.stop * sign + length - lie.length]
        for part in taken:
            near, far = sorted((part.start * sign, part.stop * sign))
            if far > front.stop * sign + TOLERANCE:
                stops.append(near)
        return Lie(lie.entries, (*rest, front._replace(stop=abs(max(front.stop * sign, min(stops))))))

    def _may_pass_node(self, lie: Lie) -> bool:
        yard = self._yard
        if abs(lie.stretches[-1].stop - yard.whole(lie.entries[-1]).stop) > TOLERANCE:
            return False
        node_id = yard.node_at(far_end(lie.entries[-1])).id
        if any(yard.node_at(port).id == node_id for port in lie.entries[1:]):
            return False
        return not any(other.id != self._own for other in standing_across(yard, node_id))


def standing_across(yard: Yard, node_id: str) -> list[Vehicle]:
    """The vehicles that have this node under them. Their bodies need not be sound, as in the midst of an edit."""
    found = {}
    for port in yard.ports(node_id):
        at = yard.whole(port).start
        for vehicle in yard.vehicles_on(port.track):
            if any(part.track == port.track and abs(part.stop - at) <= TOLERANCE for part in vehicle.trail):
                found[vehicle.id] = vehicle
    return list(found.values())


def refitted(yard: Yard, vehicle: Vehicle, body: Sequence[Stretch], *, keep_head: bool = True) -> Vehicle:
    """The vehicle on a body that is too long or too short for it. One end stays put as far as there is room."""
    lie = Lie.of(yard, body)
    lie = lie if keep_head else lie.turned()
    if lie.length < vehicle.length:
        lie = Rails(yard, vehicle.id).grown(lie, vehicle.length, vehicle.length - lie.length)
    if lie.length < vehicle.length - TOLERANCE / 2:
        raise EditError(
            f"{vehicle.label} would have only {metres(lie.length)} of room on and beyond "
            f"{place_called(yard, body[-1].track)}; {metres(vehicle.length)} are needed"
        )
    found = lie.last(vehicle.length)
    return settled(yard, vehicle.laid_on(found if keep_head else backwards(found)))


def only_on_connecting(yard: Yard, body: Sequence[Stretch]) -> bool:
    return all(yard.tracks[part.track].role == "connecting" for part in body)


def settled(yard: Yard, vehicle: Vehicle) -> Vehicle:
    """Where it lies on connecting tracks alone, it rolls on to the nearest track that it may stand on."""
    if not only_on_connecting(yard, vehicle.body):
        return vehicle
    rails, lie, choices = Rails(yard, vehicle.id), Lie.of(yard, vehicle.body), []
    for forwards in (True, False):
        way = rails.drawn_out(lie if forwards else lie.turned(), vehicle.length + _FURTHEST_ROLL, rails.straight_on)
        for part, before in zip(way.stretches, Path(way.stretches).reached, strict=False):
            if part.length > TOLERANCE and not only_on_connecting(yard, [part]):
                body = way.first(before + min(part.length, vehicle.length)).last(vehicle.length)
                choices.append((before, body if forwards else tuple(backwards(body))))
                break
    if not choices:
        raise EditError(f"{vehicle.label} cannot stand on {called(yard, vehicle.track)}, a connecting track")
    return vehicle.laid_on(min(choices)[1])
