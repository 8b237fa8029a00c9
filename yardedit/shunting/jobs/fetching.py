"""Fetching wagons to another track, and setting aside those that stand in front of them."""

from collections.abc import Sequence
from contextlib import suppress
from math import inf
from typing import NamedTuple

from yardedit.model import ENDS, End, Step, Vehicle, Yard
from yardedit.routing.search.query import Poll
from yardedit.shunting.coupling import units_in
from yardedit.shunting.errors import ShuntingError, find_track, find_vehicle
from yardedit.shunting.jobs.crew import Crew, Options
from yardedit.shunting.requests import in_front

_MOST_SIDINGS_TRIED = 60
"""For each side of the wagons. The best shunting of a whole yard is NP-hard to find."""
_SIDINGS_COMPARED = 3


def fetch(
    yard: Yard, locomotive_id: str, wagons_id: str, finish: str, options: Options = None, cancelled: Poll = None
) -> list[Step]:
    """Bring the wagons to the track `finish`, from whichever side is cheaper. The locomotive stays coupled.

    The options `entry`, `stop` and `arrive` hold for the last move.
    """
    locomotive, wagons = find_vehicle(yard, locomotive_id), find_vehicle(yard, wagons_id)
    track = find_track(yard, finish)
    if locomotive is wagons:
        raise ShuntingError(f"{wagons.label} cannot fetch itself", vehicles=[wagons.id])
    if wagons.track == finish:
        raise ShuntingError(f"{wagons.label} is on {track.label} already", [finish], [wagons.id])
    if track.role == "connecting":
        raise ShuntingError(f"{track.label} is a connecting track, where no train may stand", [finish])
    arrival = {key: value for key, value in (options or {}).items() if key in ("entry", "stop", "arrive")}
    search = _Search(Crew(yard, locomotive, options, cancelled), wagons, {"finish": finish, **arrival})
    # The side with less in the way comes first, so that its cost cuts the other's search short.
    for side in sorted(ENDS, key=lambda side: len(in_front(yard, locomotive, wagons, side))):
        search.try_side(locomotive, side)
    if search.best.steps:
        return search.best.steps
    errors = [search.why_not(locomotive, side) for side in ENDS]
    if str(errors[0]) == str(errors[1]):
        reason = str(errors[0])
    else:
        source = yard.tracks[wagons.track].label
        reason = f"from the begin of {source}, {errors[0]}. From its end, {errors[1]}"
    tracks = dict.fromkeys(key for error in errors for key in error.tracks)
    vehicles = dict.fromkeys(key for error in errors for key in error.vehicles)
    raise ShuntingError(f"{wagons.label} cannot be fetched: {reason}", tracks, vehicles)


class _Way(NamedTuple):
    cost: float
    steps: list[Step]


class _Search:
    """Depth first over the places where the wagons in front can be left."""

    def __init__(self, crew: Crew, wagons: Vehicle, arrival: dict[str, object]) -> None:
        self._crew, self._wagons, self._arrival = crew, wagons, arrival
        self.best = _Way(inf, [])
        self._tries_left = self._ways_found = 0

    def try_side(self, locomotive: Vehicle, side: End) -> None:
        crew = self._crew
        crew.explains = False
        self._tries_left, self._ways_found = _MOST_SIDINGS_TRIED, 0
        self._go_on(locomotive, side, in_front(crew.yard, locomotive, self._wagons, side))

    def _go_on(self, locomotive: Vehicle, side: End, blockers: Sequence[Vehicle]) -> None:
        crew = self._crew
        if not blockers:
            with suppress(ShuntingError), crew.trial():
                self._deliver(locomotive, side)
                self._ways_found += 1
                self.best = min(self.best, _Way(crew.cost, crew.steps), key=lambda way: way.cost)
        # As many as possible at once; fewer only where so long a train finds no place.
        for count in range(len(blockers), 0, -1):
            found_before = self._ways_found
            with suppress(ShuntingError), crew.trial():
                train = locomotive
                for blocker in blockers[:count]:
                    train = crew.pick_up(train, blocker, side)
                self._set_aside(train, units_in(locomotive), side, blockers[count:])
            if self._ways_found > found_before:
                return

    def _deliver(self, locomotive: Vehicle, side: End) -> None:
        self._crew.move(self._crew.pick_up(locomotive, self._wagons, side), **self._arrival)

    def _set_aside(self, train: Vehicle, engine_units: int, side: End, blockers_left: Sequence[Vehicle]) -> None:
        crew, engine_at_head = self._crew, train.head == side
        enough = self._ways_found + _SIDINGS_COMPARED
        for siding, distance in self._sidings(train)[: _MOST_SIDINGS_TRIED // 3]:
            if self._tries_left <= 0 or self._ways_found >= enough:
                return
            if crew.cost + distance >= self.best.cost:
                continue
            self._tries_left -= 1
            for arrive in ("head", "tail"):
                with suppress(ShuntingError), crew.trial():
                    parked = crew.move(train, finish=siding, arrive=arrive)
                    self._go_on(crew.detach(parked, engine_units, engine_at_head)[0], side, blockers_left)

    def _sidings(self, train: Vehicle) -> list[tuple[str, float]]:
        """The tracks to try, with their distances: the nearest first, but main lines last."""
        crew = self._crew
        reached = crew.router.reach(cancelled=crew.cancelled, vehicle=train.id, **crew.options)
        spare = [item for item in reached.items() if item[0] not in (train.track, self._arrival["finish"])]
        return sorted(spare, key=lambda item: (crew.yard.tracks[item[0]].usage == "mainTrack", item[1]))

    def why_not(self, locomotive: Vehicle, side: End) -> ShuntingError:
        """The first thing that fails on this side, with the router's full reason."""
        crew = self._crew
        crew.explains = True
        blockers = in_front(crew.yard, locomotive, self._wagons, side)
        try:
            with crew.trial():
                if blockers:
                    crew.go_up_to(locomotive, blockers[0], side)
            with crew.trial(blockers):
                self._deliver(locomotive, side)
        except ShuntingError as error:
            return error
        names = " and ".join(blocker.label for blocker in blockers)
        reason = f"no track was found to set {names} aside on that leaves the way clear"
        return ShuntingError(reason, vehicles=[blocker.id for blocker in blockers])
