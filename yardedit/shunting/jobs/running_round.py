"""Taking a locomotive to the other end of its wagons."""

from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple

from yardedit.model import TOLERANCE, Step, Vehicle, Yard
from yardedit.model.body import Path, length_of
from yardedit.model.fouling import usable_stretch
from yardedit.model.naming import called
from yardedit.model.options import Lead
from yardedit.routing.search.query import Poll
from yardedit.shunting.coupling import units_in
from yardedit.shunting.errors import ShuntingError, find_vehicle
from yardedit.shunting.jobs.crew import Crew, Options
from yardedit.shunting.neighbours import (
    LEADS,
    Neighbour,
    contacts,
    end_on,
    facing,
    line_ahead,
    other_end,
    row_ahead,
    same_way,
)
from yardedit.shunting.places import main_place
from yardedit.shunting.requests import drawing_up
from yardedit.shunting.switch_list import entries

_MOST_SHIFTS = 16


class _Job(NamedTuple):
    mover: Vehicle
    wagons: Vehicle
    """The mover too, where its own locomotive runs round."""
    front: Lead
    """The end of the wagons, or of the train, that the locomotive is at."""
    engine_units: int
    engine_length: float


def run_round(
    yard: Yard, locomotive_id: str, wagons_id: str | None = None, options: Options = None, cancelled: Poll = None
) -> list[Step]:
    """Take the locomotive to the far side of the wagons, first moving them where they leave it no room or no way.

    With no wagons named, a train's locomotive runs round the rest and couples on again, and a light engine runs
    round its nearest neighbour.
    """
    mover = find_vehicle(yard, locomotive_id)
    crew = Crew(yard, mover, options, cancelled)
    job = (wagons_id in (None, locomotive_id) and _round_own_train(mover)) or _round_others(yard, mover, wagons_id)
    crew.explains = False
    for shift in _shifts(crew, job):
        with suppress(ShuntingError), crew.trial():
            return _carry_out(crew, job, shift)
    crew.explains = True
    return _carry_out(crew, job, 0.0)


def _round_own_train(train: Vehicle) -> _Job | None:
    """For a train that has locomotives at one end, and more than those."""
    listed = list(zip(entries(train), train.units, strict=True))
    for end, row in zip(LEADS, (listed, listed[::-1]), strict=True):
        engine = [unit for _, unit in takewhile(lambda pair: pair[0].noun == "locomotive", row)]
        if 0 < len(engine) < len(row):
            return _Job(train, train, end, len(engine), sum(unit.length for unit in engine))
    return None


def _round_others(yard: Yard, mover: Vehicle, wagons_id: str | None) -> _Job:
    ends = end_on(mover, "begin"), end_on(mover, "end")
    beside = [each for end in ends for each in row_ahead(yard, mover, end, along_road=True)]
    beside += [Neighbour(each.other, each.near, 0.0) for each in contacts(yard, mover)]
    if wagons_id is not None and wagons_id != mover.id:
        wagons = find_vehicle(yard, wagons_id)
        if not (beside := [each for each in beside if each.vehicle is wagons]):
            reason = f"{mover.label} is not on the track of {wagons.label}; go up to the side that you want instead"
            raise ShuntingError(reason, vehicles=[mover.id, wagons.id])
    elif not beside:
        place = called(yard, main_place(yard, mover.body).id)
        raise ShuntingError(f"{mover.label} has nothing to run round on {place}", [mover.track])
    nearest = min(beside, key=lambda each: each.gap)
    return _Job(mover, nearest.vehicle, nearest.near, units_in(mover), mover.length)


def _carry_out(crew: Crew, job: _Job, shift: float) -> list[Step]:
    """The wagons are first drawn forward by `shift`, or propelled where that is negative."""
    train, front, coupled = job.wagons, job.front, job.mover is job.wagons
    if not coupled and not shift:
        crew.go_up_to(job.mover, job.wagons, other_end(front))
        return crew.steps
    if not coupled:
        train, front = crew.pick_up(job.mover, job.wagons, front)
    if shift:
        train = crew.move(train, **drawing_up(crew.yard, train, front if shift > 0 else other_end(front), abs(shift)))
    locomotive, wagons = crew.detach(train, job.engine_units, front)
    (crew.pick_up if coupled else crew.go_up_to)(
        locomotive, wagons, other_end(front) if same_way(train, wagons) else front
    )
    return crew.steps


def _shifts(crew: Crew, job: _Job) -> list[float]:
    """What to try: making room behind the wagons, leaving them, and then clearing a switch that they stand across."""
    yard, clearance = crew.yard, crew.options.get("clearance")
    behind = line_ahead(yard, job.wagons, other_end(job.front))
    room = length_of(behind)
    if clearance:
        (track, start, stop), (_, low, high) = behind[-1], usable_stretch(yard, behind[-1].track)
        room -= low if stop < start or stop == 0 else yard.tracks[track].length - high
    first = [missing, 0.0] if (missing := job.engine_length - room) > TOLERANCE else [0.0]
    body = facing(job.wagons, job.front)
    length = job.wagons.length - (job.engine_length if job.mover is job.wagons else 0.0)
    others = []
    for entry, at in zip(yard.entries(body)[1:], Path(body).reached[1:], strict=False):
        if len(ports := yard.ports(yard.node_at(entry).id)) > 2:
            mark = max(yard.tracks[port.track].clearance(port.end) for port in ports) if clearance else 0.0
            others += [at + mark, min(0.0, at - mark - length)]
    return [*first, *sorted(filter(None, others), key=abs)[:_MOST_SHIFTS]]
