"""Moving along one's own track. A mover on one track has to leave it, so this asks for it by its body instead."""

from collections.abc import Mapping, Sequence
from typing import Any

from yardedit.model import TOLERANCE, Move, Stretch, Vehicle, Yard, opposite
from yardedit.model.body import Body, Path, backwards, length_of, shared, towards
from yardedit.model.options import Lead
from yardedit.routing import Route, Router
from yardedit.routing.search.query import Poll
from yardedit.shunting.neighbours import LEADS, facing
from yardedit.shunting.requests import move_from_request


def find_route(yard: Yard, router: Router, request: Mapping[str, Any], cancelled: Poll = None) -> Route:
    """`router.route`, which must be of this yard, but a vehicle may also stay on its own track.

    It does so where the request has it run one way, with no reversal, to a place ahead of it on that track.
    """
    route = router.route(cancelled=cancelled, **request)
    if request.get("vehicle") is None or request.get("max_reversals") != 0 or request.get("empty"):
        return route
    move = move_from_request({"finish": ""} | {**request, "seesaw": None}, yard)
    vehicle = yard.vehicles[move.vehicle]
    if (lead := _lead_along(yard, vehicle, move)) is None:
        return route
    # With overhang it may set off from between a clearance mark and its node, and go up to what stands beyond one.
    leave_by = vehicle.head if lead == "head" else opposite(vehicle.head)
    by_body = {"body": vehicle.body, "exit": leave_by, "former_tracks": None, "overhang": True}
    return router.route(cancelled=cancelled, **{**request, **by_body})


def _lead_along(yard: Yard, vehicle: Vehicle, move: Move) -> Lead | None:
    """The end that leads, where the move is one along its own track, or along what was a track."""
    if move.exit is None or move.entry is None or move.stop == "entry" or (home := _home(yard, vehicle, move)) is None:
        return None
    finish = move.finish_span or (yard.course(move.finish) if move.finish in yard.tracks else ())
    way = home if move.exit == "end" else backwards(home)
    if not _same(way, finish if move.entry == "begin" else backwards(finish)):
        return None
    lead = next(end for end in LEADS if _lies_along(facing(vehicle, end), way))
    front = facing(vehicle, lead)[-1]
    run_in = Path(way).distance_to(front.track, front.stop) or 0.0
    return lead if isinstance(move.stop, str) or move.stop >= run_in - TOLERANCE else None


def _home(yard: Yard, vehicle: Vehicle, move: Move) -> Body | None:
    """The track that it is wholly on, as it was when the move was made."""
    runs = [run for run in move.former_tracks if _overlap(run, vehicle.body) > TOLERANCE] or [
        yard.course(vehicle.track)
    ]
    return next((run for run in runs if any(_lies_along(facing(vehicle, end), run) for end in LEADS)), None)


def _same(one: Sequence[Stretch], other: Sequence[Stretch]) -> bool:
    return abs(length_of(one) - length_of(other)) <= TOLERANCE and _lies_along(one, other)


def _lies_along(body: Sequence[Stretch], run: Sequence[Stretch]) -> bool:
    """Wholly on it, and the same way round."""
    alike = sum(_overlap([one], [other]) for one in body for other in run if towards(one) == towards(other))
    return alike >= length_of(body) - 2 * TOLERANCE


def _overlap(one: Sequence[Stretch], other: Sequence[Stretch]) -> float:
    return sum(shared(first, second) for first in one for second in other)
