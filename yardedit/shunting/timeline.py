"""Where the mover is at any time. All is worked out beforehand, so that a frame costs a few bisections."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from yardedit.model import Stretch, Turn, Vehicle, Yard
from yardedit.model.body import backwards
from yardedit.routing import Profile, Route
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
    """True while it stands to change direction, between two legs or before a move."""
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
    begins: float
    profile: Profile

    @property
    def ends(self) -> float:
        return self.begins + self.profile.seconds


class Timeline:
    """Make one with `of_route` or `of_replay`."""

    def __init__(
        self, yard: Yard, moves: Iterable[tuple[int, Vehicle | None, Route]], pauses: Sequence[float] = ()
    ) -> None:
        """`pauses` has each step's seconds at rest, as `Outcome.pause`."""
        self.duration = 0.0
        self.distance = 0.0
        self.leg_starts: list[float] = []
        """The time at which each leg of each move begins."""
        self._legs: list[_Leg] = []
        self._shown_from: list[float] = []
        """Likewise, but with the change of direction before a move."""
        self._step_starts: dict[int, float] = {}
        self._lies: dict[int, tuple[list[float], list[Mapping[str, Turn]]]] = {}
        by_step = {step: (vehicle, route) for step, vehicle, route in moves}
        for step in sorted({*by_step, *range(len(pauses))}):
            first, self._step_starts[step] = len(self._legs), self.duration
            self.duration += pauses[step] if step < len(pauses) else 0.0
            if step in by_step:
                self._add_legs(yard, step, *by_step[step])
                self._lies[step] = _lies(self._legs[first:])

    @classmethod
    def of_route(cls, yard: Yard, route: Route, vehicle: Vehicle | None = None) -> "Timeline":
        return cls(yard, [(0, vehicle, route)])

    @classmethod
    def of_replay(cls, replayed: Replay) -> "Timeline":
        """The steps that work, one after another. During a coupling, the move before it stays at its last moment."""
        moves = [(step, done.before[0], done.route) for step, done in enumerate(replayed.outcomes) if done.route]
        return cls(replayed.start, moves, [done.pause for done in replayed.outcomes])

    def _add_legs(self, yard: Yard, step: int, vehicle: Vehicle | None, route: Route) -> None:
        pause = max(0.0, route.seconds - sum(route.leg_seconds)) / route.reversals if route.reversals else 0.0
        for number, (course, profile) in enumerate(zip(leg_paths(yard, route), route.profiles, strict=True)):
            head_leads, reverses = route.leads[number] == "head", number < route.reversals
            facts = route.origin.length, head_leads, reverses, self.distance, self.duration, profile
            self._legs.append(_Leg(step, number, vehicle, course, *facts))
            self.leg_starts.append(self.duration)
            self._shown_from.append(self.duration if number else self._step_starts[step])
            self.duration += profile.seconds + pause * reverses
            self.distance += profile.metres

    def start_of(self, step: int) -> float:
        """The time at which so many steps are done."""
        return next((time for index, time in self._step_starts.items() if index >= step), self.duration)

    def at(self, seconds: float) -> Moment:
        """Times outside the timeline give its first or last moment. With no move at all, the body is empty."""
        if not self._legs:
            return Moment(0, 0, None, [], 0.0, False, {})
        seconds = max(seconds, 0.0)
        index = max(bisect_right(self._shown_from, seconds) - 1, 0)
        leg = self._legs[index]
        run = leg.profile.metres_at(seconds - leg.begins)
        body = leg.course.path.between(run, run + leg.length)
        times, lies = self._lies[leg.step]
        return Moment(
            leg.step,
            leg.number,
            leg.vehicle,
            body if leg.head_leads else backwards(body),
            leg.metres_before + run,
            (leg.reverses and seconds >= leg.ends) or self._shown_from[index] <= seconds < leg.begins,
            lies[bisect_right(times, seconds)],
        )


def _lies(legs: Sequence[_Leg]) -> tuple[list[float], list[Mapping[str, Turn]]]:
    """The times at which switches are thrown, and how all lie before, between and after those.

    The move starts with each switch set for its first use. One that is needed the other way is thrown halfway
    through the stop before that leg, or else as soon as the mover has cleared it.
    """
    first = {node: lie for leg in legs[:1] for node, lie, _ in leg.course.under}
    latest = first.copy()
    throws: list[tuple[float, str, Turn]] = []
    stopped = 0.0
    for leg in legs:
        cleared = {node: at for node, _, at in leg.course.under}
        for node, wanted, at in leg.course.ahead:
            if latest.get(node, wanted) != wanted:
                halfway = (stopped + leg.begins) / 2
                time = leg.begins + leg.profile.seconds_at(cleared[node]) if node in cleared else halfway
                throws.append((time, node, wanted))
            first.setdefault(node, wanted)
            latest[node], cleared[node] = wanted, at
        stopped = leg.ends
    throws.sort(key=lambda throw: throw[0])
    lies: list[Mapping[str, Turn]] = [first]
    for _, node, wanted in throws:
        lies.append({**lies[-1], node: wanted})
    return [time for time, _, _ in throws], lies
