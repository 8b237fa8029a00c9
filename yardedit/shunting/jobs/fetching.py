"""Fetching wagons to another track, and setting aside those that stand in front of them."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from math import inf
from typing import Any, NamedTuple

from yardedit.model import ENDS, Move, Step, Track, Uncouple, Vehicle, Yard
from yardedit.model.body import length_of
from yardedit.model.naming import called
from yardedit.model.options import Lead
from yardedit.model.phrases import EndOf, phrase, phrase_of
from yardedit.routing.search.query import Poll
from yardedit.shunting.coupling import units_in
from yardedit.shunting.errors import ShuntingError, find_place, find_vehicle
from yardedit.shunting.jobs.clearing import planned_fetch
from yardedit.shunting.jobs.crew import Crew, Options
from yardedit.shunting.neighbours import LEADS, Neighbour, end_on, other_end, way_out
from yardedit.shunting.places import main_place
from yardedit.shunting.requests import in_front

_MOST_SIDINGS_TRIED = 60
"""For each side of the wagons. The best shunting of a whole yard is NP-hard to find."""
_SIDINGS_COMPARED = 3


def fetch(
    yard: Yard, locomotive_id: str, wagons_id: str, finish: str, options: Options = None, cancelled: Poll = None
) -> list[Step]:
    """Bring the wagons to the track or road `finish`, from whichever side is cheaper. The locomotive stays coupled.

    The options `entry`, `stop`, `arrive` and `overhang` hold for the last move.
    """
    locomotive, wagons = find_vehicle(yard, locomotive_id), find_vehicle(yard, wagons_id)
    place = find_place(yard, finish)
    if locomotive is wagons:
        raise ShuntingError(f"{wagons.label} cannot fetch itself", vehicles=[wagons.id])
    own = [stretch.track for stretch in yard.course(place.id)]
    if all(stretch.track in own for stretch in wagons.body):
        raise ShuntingError(f"{wagons.label} is on {called(yard, place.id)} already", own, [wagons.id])
    if isinstance(place, Track) and place.role == "connecting":
        raise ShuntingError(f"{called(yard, place.id)} is a connecting track, where no train may stand", own)
    arrival = {key: value for key, value in (options or {}).items() if key in ("entry", "stop", "arrive", "overhang")}
    search = _Search(Crew(yard, locomotive, options, cancelled), wagons, {"finish": place.id, **arrival})
    sides = [end_on(wagons, side) for side in ENDS]
    # The side with less in the way comes first, so that its cost cuts the other's search short.
    for side in sorted(sides, key=lambda side: len(in_front(yard, locomotive, wagons, side))):
        search.try_side(locomotive, side)
    if search.best.steps:
        return search.best.steps
    if steps := search.with_the_planner(locomotive):
        return steps
    errors = [search.why_not(locomotive, side) for side in sides]
    if str(errors[0]) == str(errors[1]):
        reason = phrase_of(errors[0])
    else:
        (one, _), (other, _) = (way_out(wagons, side) for side in sides)
        ends = [EndOf(yard.course(port.track), port.end) for port in (one, other)]
        first = phrase("the {} of {}", ends[0], called(yard, one.track))
        second = phrase("the {} of {}", ends[1], called(yard, other.track))
        second = phrase("its {}", ends[1]) if one.track == other.track else second
        reason = phrase("from {}, {}. From {}, {}", first, phrase_of(errors[0]), second, phrase_of(errors[1]))
    tracks = dict.fromkeys(key for error in errors for key in error.tracks)
    vehicles = dict.fromkeys(key for error in errors for key in error.vehicles)
    raise ShuntingError(phrase("{} cannot be fetched: {}", wagons.label, reason), tracks, vehicles)


class _Way(NamedTuple):
    cost: float
    steps: list[Step]


class _Search:
    """Depth first over the places where the wagons in front can be left."""

    def __init__(self, crew: Crew, wagons: Vehicle, arrival: dict[str, Any]) -> None:
        self._crew, self._wagons, self._arrival = crew, wagons, arrival
        self.best = _Way(inf, [])
        self._tries_left = self._ways_found = 0

    def try_side(self, locomotive: Vehicle, side: Lead) -> None:
        crew = self._crew
        crew.explains = False
        self._tries_left, self._ways_found = _MOST_SIDINGS_TRIED, 0
        self._go_on(locomotive, side, in_front(crew.yard, locomotive, self._wagons, side))

    def _go_on(self, locomotive: Vehicle, side: Lead, blockers: Sequence[Neighbour]) -> None:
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
                    train, engine_end = crew.pick_up(train, blocker.vehicle, other_end(blocker.near))
                self._set_aside(train, (units_in(locomotive), engine_end), side, blockers[count:])
            if self._ways_found > found_before:
                return

    def _deliver(self, locomotive: Vehicle, side: Lead) -> None:
        self._crew.move(self._crew.pick_up(locomotive, self._wagons, side)[0], **self._arrival)

    def _set_aside(
        self, train: Vehicle, engine: tuple[int, Lead], side: Lead, blockers_left: Sequence[Neighbour]
    ) -> None:
        """`engine` is how many units that is, and at which end."""
        crew = self._crew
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
                    self._go_on(crew.detach(parked, *engine)[0], side, blockers_left)

    def _sidings(self, train: Vehicle) -> list[tuple[str, float]]:
        """The tracks and roads to try, with their distances: the nearest first, but main lines last."""
        crew, yard = self._crew, self._crew.yard
        reach = partial(crew.router.reach, cancelled=crew.cancelled, vehicle=train.id, **crew.options)
        reached = reach()
        for track, distance in reach(overhang=True).items() if yard.roads else ():
            road = yard.road_of(track)
            if road and length_of(yard.course(road.id)) >= train.length:
                reached[road.id] = min(distance, reached.get(road.id, inf))
        barred = {part.track for part in (*self._wagons.body, *yard.course(self._arrival["finish"]))}
        barred.add(main_place(yard, train.body).id)
        tracks = {key: [yard.tracks[part.track] for part in yard.course(key)] for key in reached}
        barred.update(key for key, track in yard.tracks.items() if track.keep_clear)
        spare = [key for key in reached if barred.isdisjoint((key, *(track.id for track in tracks[key])))]
        spare.sort(key=lambda key: (any(track.usage == "mainTrack" for track in tracks[key]), reached[key]))
        return [(key, reached[key]) for key in spare]

    def with_the_planner(self, locomotive: Vehicle) -> list[Step]:
        """Follows its plan until the way is clear. Where it never is, as before a run-round, the plan has to do."""
        crew = self._crew
        steps = planned_fetch(crew, locomotive, self._wagons, self._arrival["finish"])
        with crew.trial():
            for step in steps:
                crew.do(step)
                engine, wagons = (crew.yard.vehicles.get(each.id) for each in (locomotive, self._wagons))
                if (
                    isinstance(step, Uncouple)
                    and engine
                    and engine.units == locomotive.units
                    and wagons == self._wagons
                ):
                    for side in LEADS:
                        self._go_on(engine, side, ())
                    if self.best.steps:
                        return self.best.steps
        return steps if self._arrival.keys() == {"finish"} else self._arriving_as_asked(steps)

    def _arriving_as_asked(self, steps: list[Step]) -> list[Step]:
        crew = self._crew
        with suppress(ShuntingError), crew.trial():
            for step in steps[:-1]:
                crew.do(step)
            if steps and isinstance(steps[-1], Move):
                crew.move(crew.yard.vehicles[steps[-1].vehicle], **self._arrival)
                return crew.steps
        return []

    def why_not(self, locomotive: Vehicle, side: Lead) -> ShuntingError:
        """The first thing that fails on this side, with the router's full reason."""
        crew = self._crew
        crew.explains = True
        row = in_front(crew.yard, locomotive, self._wagons, side)
        blockers = [each.vehicle for each in row]
        try:
            with crew.trial():
                if blockers:
                    crew.go_up_to(locomotive, blockers[0], other_end(row[0].near))
            with crew.trial(blockers):
                self._deliver(locomotive, side)
        except ShuntingError as error:
            return error
        names = " and ".join(blocker.label for blocker in blockers)
        reason = f"no track was found to set {names} aside on that leaves the way clear"
        return ShuntingError(reason, vehicles=[blocker.id for blocker in blockers])
