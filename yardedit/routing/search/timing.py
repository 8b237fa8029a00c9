"""Time as a search's cost, where it is not simply distance: under speed limits, or with an acceleration."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from yardedit.routing.search.network import Network
from yardedit.routing.search.request import Request
from yardedit.routing.search.running import Limits, Profile, phases, side_by_side, slowed

Slowing = tuple[tuple[float, float], ...]
"""Within the room for a reversal: the metres from its node at which each lower limit begins, and that limit."""


class Leg(NamedTuple):
    """The leg that a label is on."""

    cost: float
    distance: float
    """Both as they were when it began."""
    limits: Limits


class Timing:
    """Costs are metres at full speed, so that a bound on distance is a bound on time too.

    The cost at a node is that of braking to a stop there. Each metre more adds at least one to it.
    """

    def __init__(self, network: Network, request: Request) -> None:
        self._network, self._length, self._acceleration = network, request.length, request.acceleration
        self.speed = request.speed / 3.6
        self._free: Limits = ((inf, self.speed),)
        self._memory = self.speed**2 / self._acceleration if self._acceleration else 0.0
        """The metres to reach full speed and stop again. It is also what a stop costs, and no older limit matters."""

    def entering(self, limits: Limits, leaving: int, ports: Iterable[int], run: float) -> Limits:
        """With the limits of these tracks, the first of which the leading end enters after `run` metres of the leg."""
        metres, speeds, turns = self._network.metres, self._network.limit, self._network.turn_limit
        for port in ports:
            if turns and (leaving, port) in turns:
                limits = slowed(limits, run, run + self._length, turns[leaving, port])
            if speeds[port] < self.speed:
                limits = slowed(limits, run, run + metres[port] + self._length, speeds[port])
            run, leaving = run + metres[port], port ^ 1
        return limits

    def on(self, ports: Sequence[int], first_node: float) -> Limits:
        """Of a leg over these tracks, whose first node lies so far ahead of the trailing end."""
        return self.entering(self._free, -1, ports, first_node - self._length)

    def profile(self, limits: Limits, run: float) -> Profile:
        return Profile(phases(limits, run, self._acceleration))

    def cost(self, leg: Leg, distance: float) -> float:
        parts = phases(leg.limits, distance - leg.distance, self._acceleration)
        return leg.cost + self.speed * sum([phase.seconds for phase in parts])

    @property
    def least_stop(self) -> float:
        """What starting and braking add to any leg that is at least as long as the mover."""
        return max(0.0, self.cost(Leg(0.0, 0.0, self._free), self._length) - self._length)

    def slows_in(self, room: Sequence[int]) -> bool:
        """Whether another room from the same port could be quicker."""
        limit, turns = self._network.limit, self._network.turn_limit
        lowest = min(min(limit[port], turns.get((before ^ 1, port), inf)) for before, port in pairwise(room))
        return lowest < min(self.speed, limit[room[0]])

    def through(self, leg: Leg, leaving: int, ports: Iterable[int], distance: float) -> Leg:
        return Leg(leg.cost, leg.distance, self.entering(leg.limits, leaving, ports, distance - leg.distance))

    def reversing(self, leg: Leg, turn: tuple[int, int], slowing: Slowing, distance: float, penalty: float) -> Leg:
        """The next leg, for a mover whose leading end passes the reversal's node by this turn, at this distance."""
        inwards, outwards = leg.limits, self._free
        if branch_speed := self._network.turn_limit.get(turn):
            inwards = slowed(inwards, distance - leg.distance, inf, branch_speed)
        for out, speed in slowing:
            inwards = slowed(inwards, distance - leg.distance + out, inf, speed)
            outwards = slowed(outwards, 0.0, self._length - out, speed)
        distance += self._length
        return Leg(self.cost(leg._replace(limits=inwards), distance) + penalty, distance, outwards)

    def is_worth(self, lead: float, one: Leg, distance: float, other: Leg, other_distance: float) -> bool:
        """Whether a label that is cheaper by `lead` stays no dearer than the other, whichever way both go on.

        It may yet lose time to limits that its tail is still in. With an acceleration it may lose a stop's worth
        more, unless it has been free to run at least as fast for as long as that matters.
        """
        if lead < -1e-9:
            return False
        run, other_run = distance - one.distance, other_distance - other.distance
        lag = 0.0
        for metres, limit, other_limit in side_by_side(one.limits, run, other.limits, other_run, 0.0):
            if limit < other_limit:
                lag += metres * (self.speed / limit - self.speed / other_limit)
        if lag + self._memory <= lead + 1e-9:
            return True
        back = min(self._memory, other_run)
        if lag or run < back - 1e-9:
            return False
        pairs = side_by_side(one.limits, run, other.limits, other_run, -back)
        return all(limit >= other_limit for _, limit, other_limit in pairs)
