"""Where the mover is at any time. All is worked out beforehand, so that a frame costs a few bisections."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from yardedit.model import Stretch, Turn, Vehicle, Yard
from yardedit.model.body import backwards
from yardedit.routing import Route
from yardedit.shunting.paths import LegPath, leg_paths
from yardedit.shunting.replaying import Replay


class Moment(NamedTuple):
    step: int
    """The index of the move under way. Every other vehicle is as in `Replay.yard_after(step)`."""
    leg: int
    vehicle: Vehicle | None
    """The mover, as it stood before the move."""
    body: list[Stretch]
    """What it covers, from its tail to its head."""
    metres: float
    """Run since the timeline began."""
    reversing: bool
    """True while it stands at the end of a leg, before the next."""
    switches: Mapping[str, Turn]
    """How each switch of this move lies, by node. It is the same object for as long as nothing is thrown."""


class _Leg(NamedTuple):
    step: int
    number: int
    vehicle: Vehicle | None
    course: LegPath
    length: float
    head_leads: bool
    reverses: bool
    metres_before: float
    times: list[float]
    metres: list[float]
    """Its running, as metres against times; the speed is even between two of them."""


class Timeline:
    """Make one with `of_route` or `of_replay`."""

    def __init__(self, yard: Yard, moves: Iterable[tuple[int, Vehicle | None, Route]]) -> None:
        self.duration = 0.0
        self.distance = 0.0
        self.leg_starts: list[float] = []
        """The time at which each leg of each move begins."""
        self._legs: list[_Leg] = []
        self._lies: dict[int, tuple[list[float], list[Mapping[str, Turn]]]] = {}
        for step, vehicle, route in moves:
            first = len(self._legs)
            self._add_legs(yard, step, vehicle, route)
            self._lies[step] = _lies(self._legs[first:])

    @classmethod
    def of_route(cls, yard: Yard, route: Route, vehicle: Vehicle | None = None) -> "Timeline":
        return cls(yard, [(0, vehicle, route)])

    @classmethod
    def of_replay(cls, replayed: Replay) -> "Timeline":
        """The moves that work, one after another."""
        outcomes = enumerate(replayed.outcomes)
        return cls(replayed.start, [(step, done.before[0], done.route) for step, done in outcomes if done.route])

    def _add_legs(self, yard: Yard, step: int, vehicle: Vehicle | None, route: Route) -> None:
        pause = max(0.0, route.seconds - sum(route.leg_seconds)) / route.reversals if route.reversals else 0.0
        for number, course in enumerate(leg_paths(yard, route)):
            times = list(accumulate(route.stretch_seconds[number], initial=self.duration))
            metres = list(accumulate((stretch.length for stretch in route.legs[number]), initial=0.0))
            head_leads, reverses = route.leads[number] == "head", number < route.reversals
            facts = route.origin.length, head_leads, reverses, self.distance, times, metres
            self._legs.append(_Leg(step, number, vehicle, course, *facts))
            self.leg_starts.append(self.duration)
            self.duration = times[-1] + pause * reverses
            self.distance += metres[-1]

    def start_of(self, step: int) -> float:
        """The time at which so many steps are done."""
        return next((leg.times[0] for leg in self._legs if leg.step >= step), self.duration)

    def at(self, seconds: float) -> Moment:
        """Times outside the timeline give its first or last moment. With no move at all, the body is empty."""
        if not self._legs:
            return Moment(0, 0, None, [], 0.0, False, {})
        seconds = max(seconds, 0.0)
        leg = self._legs[bisect_right(self.leg_starts, seconds) - 1]
        run = _interpolated(leg.times, leg.metres, seconds)
        body = leg.course.path.between(run, run + leg.length)
        times, lies = self._lies[leg.step]
        return Moment(
            leg.step,
            leg.number,
            leg.vehicle,
            body if leg.head_leads else backwards(body),
            leg.metres_before + run,
            leg.reverses and seconds >= leg.times[-1],
            lies[bisect_right(times, seconds)],
        )


def _lies(legs: Sequence[_Leg]) -> tuple[list[float], list[Mapping[str, Turn]]]:
    """The times at which switches are thrown, and how all lie before, between and after those.

    The move starts with each switch set for its first use. One that is needed the other way is thrown halfway
    through the stop before that leg, or else as soon as the mover has cleared it.
    """
    first: dict[str, Turn] = {}
    latest: dict[str, Turn] = {}
    throws: list[tuple[float, str, Turn]] = []
    stopped = 0.0
    for leg in legs:
        cleared = {node: at for node, _, at in leg.course.under}
        for node, wanted, at in leg.course.ahead:
            if latest.get(node, wanted) != wanted:
                halfway = (stopped + leg.times[0]) / 2
                time = _interpolated(leg.metres, leg.times, cleared[node]) if node in cleared else halfway
                throws.append((time, node, wanted))
            first.setdefault(node, wanted)
            latest[node], cleared[node] = wanted, at
        stopped = leg.times[-1]
    throws.sort(key=lambda throw: throw[0])
    lies: list[Mapping[str, Turn]] = [first]
    for _, node, wanted in throws:
        lies.append({**lies[-1], node: wanted})
    return [time for time, _, _ in throws], lies


def _interpolated(known: Sequence[float], values: Sequence[float], at: float) -> float:
    index = bisect_right(known, at)
    if index == len(known):
        return values[-1]
    share = (at - known[index - 1]) / (known[index] - known[index - 1])
    return values[index - 1] + share * (values[index] - values[index - 1])
