"""Why a job cannot be done, where that can be told without a search."""

from collections.abc import Iterable, Sequence

from yardedit.model import TOLERANCE, Track
from yardedit.model.body import length_of
from yardedit.model.text import metres
from yardedit.routing.search.network import Network
from yardedit.shunting.errors import ShuntingError
from yardedit.shunting.planner.berths import Berth
from yardedit.shunting.planner.job import Job, listed
from yardedit.shunting.planner.tariff import tariff_for
from yardedit.shunting.planner.ways import Ways


def check(job: Job, network: Network, berths: Sequence[Berth]) -> None:
    """Raises `ShuntingError` with the first reason."""
    unfinished = {goal: cars for goal, cars in job.goals.items() if not job.is_made_up(goal, job.yard, job.consists)}
    for goal, cars in unfinished.items():
        _check_goal(job, network, goal, cars)
    misplaced = list(_misplaced(job))
    for car in (job.engine, *misplaced):
        vehicle = job.vehicle_with(car)
        if locked := [part.track for part in vehicle.body if job.yard.tracks[part.track].locked]:
            reason = f"{job.cars[car].label} has to move, but stands on {job.label(locked[0])}, which is locked"
            raise ShuntingError(reason, locked, [vehicle.id])
    _check_spare_room(job)
    _check_reach(job, network, berths, misplaced)


def _tracks(job: Job, place: str) -> list[Track]:
    return [job.yard.tracks[part.track] for part in job.yard.course(place)]


def _misplaced(job: Job) -> Iterable[int]:
    """The cars of vehicles that stand clear of their goal, or wholly on that of others."""
    goal_on = {track.id: goal for goal in job.goals for track in _tracks(job, goal)}
    for key, cars in job.consists.items():
        under = {goal_on.get(part.track, "") for part in job.yard.vehicles[key].body}
        yield from (car for car in cars if job.cars[car].goal not in under)


def _check_goal(job: Job, network: Network, goal: str, cars: Sequence[int]) -> None:
    tracks, label = _tracks(job, goal), job.label(goal)
    ids = [track.id for track in tracks]
    for other in job.goals:
        if other != goal and other in ids:
            raise ShuntingError(f"{job.label(other)} is a part of {label}, so they cannot both be goals", [other])
    if all(track.role == "connecting" for track in tracks):
        raise ShuntingError(f"the goal {label} is a connecting track, where no train may stand", ids)
    if all(track.locked for track in tracks):
        raise ShuntingError(f"the goal {label} is locked", ids)
    if job.barred.issuperset(ids) and not all(job.cars[car].powered for car in cars):
        raise ShuntingError(f"the goal {label} is barred from holding wagons", ids)
    course, need = job.yard.course(goal), sum(job.cars[car].length for car in cars)
    ports = [network.number(port) for port in job.yard.entries(course)]
    marks = network.clearance(ports[0]) + network.clearance(ports[-1] ^ 1) if job.clearance else 0.0
    if need > (room := max(0.0, length_of(course) - marks)) + TOLERANCE:
        has = f"{metres(room)}{' between its clearance marks' if marks else ''}"
        reason = f"the goal {label} is {metres(need - room)} too short: it has {has}, and its units need {metres(need)}"
        raise ShuntingError(reason, ids)


def _check_spare_room(job: Job) -> None:
    goals = {track.id for goal in job.goals for track in _tracks(job, goal)}
    taken = {part.track for vehicle in job.yard.vehicles.values() for part in vehicle.body}
    others = [track for track in job.yard.tracks.values() if track.id not in goals]
    room = sum(each.length for each in others if each.id in taken or not (each.locked or each.id in job.barred))
    if (need := sum(car.length for car in job.cars if not car.goal and not car.powered)) > room + TOLERANCE:
        has = f"the tracks that are nobody's goal have {metres(room)}"
        raise ShuntingError(f"the wagons that have no goal need {metres(need)}, and {has}")


def _check_reach(job: Job, network: Network, berths: Sequence[Berth], misplaced: Sequence[int]) -> None:
    """With all other vehicles out of the way."""
    berth_of = {car: berth for berth in berths for car, _ in berth.row}
    own = {goal: {track.id for track in _tracks(job, goal)} for goal in job.goals}
    goals = {goal: [each for each in berths if any(p.track in ids for p in each.course)] for goal, ids in own.items()}
    involved = [*berth_of.values(), *(berth for some in goals.values() for berth in some)]
    ways = Ways(job, network, list(dict.fromkeys(involved)), tariff_for(job.yard, "distance"))
    wanted = frozenset(berth.port(side) for berth in involved for side in (0, 1) if berth.open[side])

    def leads(source: Berth, targets: Sequence[Berth], length: float) -> bool:
        tables = [ways.table(source.port(side), length, 0, wanted) for side in (0, 1) if source.open[side]]
        entries = [(berth.port(side), odd) for berth in targets for side in (0, 1) for odd in (0, 1)]
        return source in targets or any(entry in table for table in tables for entry in entries)

    engine, home = job.cars[job.engine], berth_of[job.engine]
    for index in misplaced:
        car, berth = job.cars[index], berth_of.get(index)
        if berth is None or (len(berth.ports) > 1 and any(each.trail for each in berth.vehicles)):
            continue
        vehicles, tracks = [job.vehicle_with(index).id], [part.track for part in berth.course]
        if not leads(home, [berth], engine.length):
            names = listed([job.cars[each].label for each in misplaced if berth_of.get(each) is berth], most=3)
            raise ShuntingError(f"no locomotive can reach {berth.label}, to move {names}", tracks, vehicles)
        if car.goal and not leads(home, goals[car.goal], engine.length):
            tracks = [track.id for track in _tracks(job, car.goal)]
            raise ShuntingError(f"no locomotive can reach the goal {job.label(car.goal)}", tracks, vehicles)
        if car.goal and index != job.engine and not leads(berth, goals[car.goal], engine.length + car.length):
            reason = (
                f"there is no route from {berth.label} to {job.label(car.goal)} for {engine.label} with {car.label}"
            )
            raise ShuntingError(f"{reason}, even in an empty yard", tracks, vehicles)
