"""Which vehicles, occupied stretches and locks are to blame for there being no route."""

from collections.abc import Collection
from dataclasses import replace
from typing import Literal, NamedTuple

from yardedit.model import Vehicle
from yardedit.routing.route import Diagnosis
from yardedit.routing.search.finder import Finder
from yardedit.routing.search.query import Query
from yardedit.routing.search.standing import NOTHING
from yardedit.routing.search.walk import Walk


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
        occupied_at_start=() if request.start in cleared else request.occupied_at_start,
        closed=request.closed - unlocked,
    )


def in_the_way(finder: Finder, query: Query, walk: Walk) -> list[Obstacle]:
    """Of the obstacles along a walk over the cleared yard, a set whose removal gives a route and has none to spare."""
    culprits = [obstacle for begin in _tracks_near(query, walk) for obstacle in _on_track(query, begin)]
    for obstacle in reversed(culprits):
        others = [other for other in culprits if other != obstacle]
        if others and finder.find(without(others, query)).walk:
            culprits = others
    return culprits


def _tracks_near(query: Query, walk: Walk) -> list[int]:
    network = query.network
    ports = [walk.exit]
    for run, ahead in zip(walk.runs, (*walk.rooms, (walk.entry,)), strict=True):
        ports += [*run, *ahead]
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
    track = query.network.track
    vehicles = [what for _, what in culprits if isinstance(what, Vehicle)]
    occupied, locked = (
        [track[begin].label for begin, what in culprits if what == kind] for kind in ("occupied", "locked")
    )
    names = [f"{_called(vehicle)} on {track[query.network.begin[vehicle.track]].label}" for vehicle in vehicles]
    if occupied:
        names.append(f"the occupied stretch{'es' if len(occupied) > 1 else ''} on {_listing(occupied)}")
    several = len(vehicles) + len(occupied) > 1 or any(vehicle.kind == "wagons" for vehicle in vehicles)
    clauses = [f"{_listing(names)} {'are' if several else 'is'} in the way"] if names else []
    if locked:
        clauses.append(f"{_listing(locked)} {'are' if len(locked) > 1 else 'is'} locked")
    tracks = tuple(track[begin].id for begin, _ in culprits)
    return Diagnosis(", and ".join(clauses), tracks, tuple(vehicle.id for vehicle in vehicles))


def _called(vehicle: Vehicle) -> str:
    unsaid = vehicle.kind == "wagons" and "wagon" not in vehicle.label.lower()
    return f"wagons {vehicle.label}" if unsaid else vehicle.label


def _listing(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
