"""Which vehicles, occupied stretches and locks are to blame for there being no route."""

from collections.abc import Collection
from dataclasses import replace
from typing import Literal, NamedTuple

from yardedit.model import Vehicle
from yardedit.routing.route import Diagnosis
from yardedit.routing.search.finder import Finder
from yardedit.routing.search.query import Query
from yardedit.routing.search.standing import NOTHING
from yardedit.routing.search.walk import Walk, grounds_of


class Obstacle(NamedTuple):
    begin: int
    what: Vehicle | Literal["occupied", "locked"]


def without_any(query: Query) -> Query:
    return query.but(NOTHING, left_free={}, occupied_at_start=(), closed=frozenset())


def without(obstacles: Collection[Obstacle], query: Query) -> Query:
    request = query.request
    cleared = {begin for begin, what in obstacles if what == "occupied"}
    unlocked = {begin for begin, what in obstacles if what == "locked"}
    standing = query.standing.changed(query.network, [what for _, what in obstacles if isinstance(what, Vehicle)])
    return query.but(
        replace(standing, locked=standing.locked - unlocked),
        left_free={port: free for port, free in request.left_free.items() if port & ~1 not in cleared},
        occupied_at_start=tuple(item for item in request.occupied_at_start if item[0] not in cleared),
        closed=request.closed - unlocked,
    )


def in_the_way(finder: Finder, query: Query, walk: Walk) -> list[Obstacle]:
    """Of the obstacles along a walk over the cleared yard, a set whose removal gives a route and has none to spare."""
    cleared = without_any(query)
    found = (obstacle for begin in _tracks_near(cleared, walk) for obstacle in _on_track(query, begin))
    # A vehicle across tracks is one obstacle, named by the first of them on the way.
    once: dict[object, Obstacle] = {}
    for obstacle in (*found, *_across(query, cleared, walk)):
        once.setdefault(obstacle.what.id if isinstance(obstacle.what, Vehicle) else obstacle, obstacle)
    culprits = list(once.values())
    for obstacle in reversed(culprits):
        others = [other for other in culprits if other != obstacle]
        if others and finder.find(without(others, query)).walk:
            culprits = others
    return culprits


def _ports_of(query: Query, walk: Walk) -> list[int]:
    return [port for ground in grounds_of(walk, query) for port in ground.ports]


def _across(query: Query, cleared: Query, walk: Walk) -> list[Obstacle]:
    """The vehicles that close a node of the walk, perhaps from other tracks."""
    network, mover = query.network, query.request.vehicle
    found = (query.standing.across.get(network.node[port]) for port in _ports_of(cleared, walk))
    return [Obstacle(network.begin[vehicle.track], vehicle) for vehicle in found if vehicle and vehicle != mover]


def _tracks_near(query: Query, walk: Walk) -> list[int]:
    network, ports = query.network, _ports_of(query, walk)
    if query.request.clearance:
        nodes = {network.node[end] for port in ports for end in (port, port ^ 1)}
        ports += [port for port, legs in network.fouling.items() if any(network.node[leg] in nodes for leg in legs)]
    return list(dict.fromkeys(port & ~1 for port in ports))


def _on_track(query: Query, begin: int) -> list[Obstacle]:
    mover = query.request.vehicle
    found = [Obstacle(begin, vehicle) for vehicle in query.standing.on_track.get(begin, ()) if vehicle != mover]
    if begin in query.request.left_free:
        found.append(Obstacle(begin, "occupied"))
    if query.is_locked(begin):
        found.append(Obstacle(begin, "locked"))
    return found


def blame(query: Query, culprits: list[Obstacle]) -> Diagnosis:
    track, label = query.network.track, query.network.place_label
    vehicles = [what for _, what in culprits if isinstance(what, Vehicle)]
    occupied, locked = (
        list(dict.fromkeys(label(begin) for begin, what in culprits if what == kind)) for kind in ("occupied", "locked")
    )
    names = [f"{_called(vehicle)} on {label(begin)}" for begin, vehicle in culprits if isinstance(vehicle, Vehicle)]
    if occupied:
        names.append(f"the occupied stretch{'es' if len(occupied) > 1 else ''} on {listing(occupied)}")
    several = len(vehicles) + len(occupied) > 1 or any(vehicle.kind == "wagons" for vehicle in vehicles)
    clauses = [f"{listing(names)} {'are' if several else 'is'} in the way"] if names else []
    if locked:
        clauses.append(f"{listing(locked)} {'are' if len(locked) > 1 else 'is'} locked")
    tracks = tuple(track[begin].id for begin, _ in culprits)
    return Diagnosis(", and ".join(clauses), tracks, tuple(vehicle.id for vehicle in vehicles))


def _called(vehicle: Vehicle) -> str:
    unsaid = vehicle.kind == "wagons" and "wagon" not in vehicle.label.lower()
    return f"wagons {vehicle.label}" if unsaid else vehicle.label


def listing(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
