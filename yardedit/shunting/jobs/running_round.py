"""Taking a locomotive to the other end of its wagons."""

from itertools import takewhile

from yardedit.model import ENDS, TOLERANCE, End, Part, Step, Stretch, Vehicle, Yard, opposite
from yardedit.model.text import metres
from yardedit.routing.search.query import Poll
from yardedit.shunting.coupling import beyond, gap_between, parts_of, side_of, units_in
from yardedit.shunting.errors import ShuntingError, find_vehicle
from yardedit.shunting.fouling import usable_stretch
from yardedit.shunting.jobs.crew import Crew, Options
from yardedit.shunting.requests import along_track


def run_round(
    yard: Yard, locomotive_id: str, wagons_id: str | None = None, options: Options = None, cancelled: Poll = None
) -> list[Step]:
    """Take the locomotive to the far side of the wagons, first drawing them forward if it has no room there.

    With no wagons named, a train's locomotive runs round the rest and couples on again, and a light engine runs
    round its nearest neighbour.
    """
    mover = find_vehicle(yard, locomotive_id)
    crew = Crew(yard, mover, options, cancelled)
    if wagons_id in (None, locomotive_id) and (engine := _engine_of(mover)):
        parts, side = engine
        train = _make_room(crew, mover, side, sum(part.length for part in parts))
        locomotive, wagons = crew.detach(train, sum(part.count for part in parts), train.head == side)
        crew.pick_up(locomotive, wagons, opposite(side))
        return crew.steps
    wagons = _wagons_beside(yard, mover, wagons_id)
    side = side_of(wagons, mover)
    if _shortfall(crew, wagons, side, mover.length) > TOLERANCE:
        train = _make_room(crew, crew.pick_up(mover, wagons, side), side, mover.length)
        mover, wagons = crew.detach(train, units_in(mover), train.head == side)
    crew.go_up_to(mover, wagons, opposite(side))
    return crew.steps


def _engine_of(train: Vehicle) -> tuple[list[Part], End] | None:
    """The locomotives at one end of a train that has more than those, and the end of the track that they are at."""
    for parts, side in ((parts_of(train), train.head), (parts_of(train)[::-1], opposite(train.head))):
        if 0 < len(engine := list(takewhile(lambda part: part.kind == "locomotive", parts))) < len(parts):
            return engine, side
    return None


def _wagons_beside(yard: Yard, mover: Vehicle, wagons_id: str | None) -> Vehicle:
    track = yard.tracks[mover.track]
    if wagons_id is None or wagons_id == mover.id:
        if not (neighbours := [other for side in ENDS for other in beyond(yard, mover, side)[:1]]):
            raise ShuntingError(f"{mover.label} has nothing to run round on {track.label}", [track.id])
        return min(neighbours, key=lambda other: gap_between(mover, other))
    wagons = find_vehicle(yard, wagons_id)
    if wagons.track != track.id:
        reason = f"{mover.label} is not on the track of {wagons.label}; go up to the side that you want instead"
        raise ShuntingError(reason, vehicles=[mover.id, wagons.id])
    return wagons


def _shortfall(crew: Crew, wagons: Vehicle, side: End, length: float) -> float:
    """How many metres are missing for a locomotive to stand on the track at the side of the wagons opposite this."""
    whole = Stretch(wagons.track, 0.0, crew.yard.tracks[wagons.track].length)
    _, low, high = usable_stretch(crew.yard, wagons.track) if crew.options.get("clearance") else whole
    return length - (wagons.position - low if side == "end" else high - wagons.position - wagons.length)


def _make_room(crew: Crew, train: Vehicle, towards: End, length: float) -> Vehicle:
    """Draw the train forward until a locomotive of this length fits behind it."""
    if (missing := _shortfall(crew, train, towards, length)) <= TOLERANCE:
        return train
    track = crew.yard.tracks[train.track]
    front = train.position + train.length if towards == "end" else track.length - train.position
    try:
        return crew.move(train, **along_track(train, towards, front + missing))
    except ShuntingError as error:
        reason = f"the wagons must be drawn {metres(missing)} forward to leave room behind them, but {error}"
        raise ShuntingError(reason, error.tracks, error.vehicles) from None
