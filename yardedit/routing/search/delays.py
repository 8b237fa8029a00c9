"""What speed limits cost a mover that changes speed at once, as the metres that it would have run at full speed."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from itertools import pairwise
from math import inf

from yardedit.routing.search.network import Network

Drag = tuple[tuple[float, float], ...]
"""The limits that the mover is still in, lowest first: for how many more metres, and what each of those loses."""


class Delays:
    def __init__(self, network: Network, speed: float) -> None:
        """`speed` is in m/s."""
        self._network = network
        self.loss = [speed / limit - 1 if limit < speed else 0.0 for limit in network.limit]
        """For each metre run with any of the mover on the track of this port."""
        self._turns = {turn: speed / limit - 1 for turn, limit in network.turn_limit.items() if limit < speed}
        self.slow = frozenset((*(port for port, loss in enumerate(self.loss) if loss), *(to for _, to in self._turns)))
        """The ports that a limit may begin at."""
        self.steady = self._steady()
        """For how far in from a port no other limit begins, whichever way is taken. Bounds count a tail's loss only
        so far, so that they count no metre twice."""

    def along(
        self, drag: Drag, leaving: int, ports: Iterable[int], length: float, metres: float = inf
    ) -> tuple[float, Drag]:
        """The loss and the new drag, when the leading end runs over these tracks for at most so many metres."""
        lost = 0.0
        for port in ports:
            if self._turns and (leaving, port) in self._turns:
                drag = run_over(drag, self._turns[leaving, port], 0.0, length)[1]
            run = min(metres, self._network.metres[port])
            if drag or self.loss[port]:
                more, drag = run_over(drag, self.loss[port], run, length)
                lost += more
            metres, leaving = metres - run, port ^ 1
        return lost, drag

    def slows_first(self, room: Sequence[int]) -> bool:
        """Whether nothing in it is slower than its first track, so that no other room from there is quicker."""
        loss = self.loss
        if self._turns and any((before ^ 1, port) in self._turns for before, port in pairwise(room)):
            return False
        return max([loss[port] for port in room]) <= loss[room[0]]

    def least_after(self, before: int, entry: int, length: float) -> float:
        """What the track of `before` surely loses on top of the tracks that follow, if the mover runs on its length."""
        return max(0.0, self.loss[before] - self.loss[entry]) * min(length, self.steady[entry])

    def _steady(self) -> list[float]:
        metres, steady = self._network.metres, [inf] * len(self.loss)
        todo = [(0.0, port) for port, loss in enumerate(self.loss) if loss]
        for _, port in todo:
            steady[port] = metres[port]
        while todo:
            ahead, port = heappop(todo)
            for leaving in self._network.onward[port]:
                if not self.loss[leaving] and (total := ahead + metres[leaving]) < steady[leaving ^ 1]:
                    steady[leaving ^ 1] = total
                    heappush(todo, (total, leaving ^ 1))
        return steady


def run_over(drag: Drag, loss: float, metres: float, length: float) -> tuple[float, Drag]:
    """As `Delays.along`, for one track with this loss."""
    lost, begin, left = loss * metres, 0.0, []
    for until, level in drag:
        if level <= loss:
            break
        if until > metres:
            left.append((until - metres, level))
            until = metres
        lost += (level - loss) * (until - begin)
        begin = until
    if loss and length:
        left.append((length, loss))
    return lost, tuple(left)


def lag(drag: Drag, other: Drag = ()) -> float:
    """The most that one drag can lose beyond another."""
    lost = begin = 0.0
    for until, level in drag:
        for other_until, other_level in other:
            if begin < (end := min(until, other_until)):
                lost += max(0.0, level - other_level) * (end - begin)
                begin = end
        lost += level * (until - begin)
        begin = until
    return lost
