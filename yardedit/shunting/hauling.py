"""Wagons do not move by themselves. A plan may still say so, as for a hump or a winch, but is told what it lacks."""

import math

from yardedit.model import Step, Vehicle, Yard
from yardedit.routing import Poll
from yardedit.shunting.errors import ShuntingError, find_vehicle
from yardedit.shunting.jobs import fetch
from yardedit.shunting.jobs.crew import Options
from yardedit.shunting.switch_list import entries, power

_MOST_TRIED = 4


def locomotives_for(yard: Yard, wagons: Vehicle) -> list[Vehicle]:
    """The vehicles with a locomotive: light engines first, and the nearest in the drawing first among them."""
    here = yard.locate(wagons.track, wagons.position)[0]

    def rank(engine: Vehicle) -> tuple[bool, float, str]:
        hauls = any(entry.noun == "wagon" for entry in entries(engine))
        return hauls, math.dist(here, yard.locate(engine.track, engine.position)[0]), engine.id

    return sorted((each for each in yard.vehicles.values() if each != wagons and power(entries(each)) == 2), key=rank)


def send_for(yard: Yard, wagons_id: str, finish: str, options: Options = None, cancelled: Poll = None) -> list[Step]:
    """As `fetch`, with the first of the yard's locomotives that can do it."""
    wagons, errors = find_vehicle(yard, wagons_id), []
    for engine in locomotives_for(yard, wagons)[:_MOST_TRIED]:
        try:
            return fetch(yard, engine.id, wagons_id, finish, options, cancelled)
        except ShuntingError as error:
            errors.append(error)
    raise errors[0] if errors else ShuntingError(f"the yard has no locomotive to fetch {wagons.label}", (), [wagons_id])
