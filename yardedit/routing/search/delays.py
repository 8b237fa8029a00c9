"""What speed limits cost a mover that changes speed at once, as the metres that it would have run at full speed."""

from collections.abc import Iterable
from heapq import heappop, heappush
from math import inf
from typing import Final, NamedTuple

from yardedit.routing.search.links import Links, Ports
from yardedit.routing.search.network import Network

_MOST_LENGTHS: Final = 16
"""For how many mover lengths the quickest rooms are remembered."""

Drag = tuple[tuple[float, float], ...]
"""The limits that the mover is still in, lowest first: for how many more metres, and what each of those loses."""


class SlowRoom(NamedTuple):
    ports: Ports
    lost: float
    """On the way in, by a mover that comes with no drag."""
    drag: Drag
    """As it sets back."""


class Delays:
    def __init__(self, network: Network, speed: float) -> None:
        """`speed` is in m/s."""
        self._network = network
        self.loss = [speed / limit - 1 if limit < speed else 0.0 for limit in network.limit]
        """For each metre run with any of the mover on the track of this port."""
        self._turns = {turn: speed / limit - 1 for turn, limit in network.turn_limit.items() if limit < speed}
        self.branches = frozenset(entry for _, entry in self._turns)
        """The ports that a turn with a limit leads to."""
        self.slow = self.branches.union(port for port, loss in enumerate(self.loss) if loss)
        """The ports that a limit may begin at."""
        self._rooms: dict[tuple[Links, float], dict[int, list[SlowRoom]]] = {}
        self.steady = self._steady()
        """For how far in from a port no other limit begins, whichever way is taken. Bounds count a tail's loss only
        so far, so that they count no metre twice."""

    def along(
        self, drag: Drag, leaving: int, ports: Iterable[int], length: float, metres: float = inf
    ) -> tuple[float, Drag]:
        """The loss and the new drag, when the leading end runs over these tracks for at most so many metres."""
        lost = 0.0
        for port in ports:
            if port in self.branches:
                drag = self.turning(drag, leaving, port, length)
            run = whole if (whole := self._network.metres[port]) < metres else metres
            if drag or self.loss[port]:
                more, drag = run_over(drag, self.loss[port], run, length)
                lost += more
            metres, leaving = metres - run, port ^ 1
        return lost, drag

    def turning(self, drag: Drag, leaving: int, entry: int, length: float) -> Drag:
        return run_over(drag, loss, 0.0, length)[1] if (loss := self._turns.get((leaving, entry))) else drag

    def rooms_of(self, links: Links, length: float) -> dict[int, list[SlowRoom]]:
        """A place for the caller to remember the quickest rooms on the empty yard in, by trunk."""
        if (links, length) not in self._rooms and len(self._rooms) >= _MOST_LENGTHS:
            self._rooms = {}
        return self._rooms.setdefault((links, length), {})

    def in_room(self, room: Ports, length: float) -> SlowRoom:
        if self.slow.isdisjoint(room):
            return SlowRoom(room, 0.0, ())
        outwards = [port ^ 1 for port in reversed(room)]
        return SlowRoom(room, self.along((), -1, room, length, length)[0], self.along((), -1, outwards, length)[1])

    def at_turn(self, leaving: int, entry: int) -> float:
        """The loss a metre while the mover is on the track that it leaves, and on this turn."""
        return max(self.loss[leaving], self._turns.get((leaving, entry), 0.0))

    def least_after(self, leaving: int, entry: int, length: float) -> float:
        """What those two surely lose on top of the tracks that follow, if the mover runs on its length."""
        return max(0.0, self.at_turn(leaving, entry) - self.loss[entry]) * min(length, self.steady[entry])

    def _steady(self) -> list[float]:
        metres, steady = self._network.metres, [inf] * len(self.loss)
        todo = [(0.0, port) for port, loss in enumerate(self.loss) if loss]
        todo += [(metres[leaving], leaving ^ 1) for leaving, _ in self._turns]
        todo.sort()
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
    if not drag or drag[0][1] <= loss:
        return loss * metres, ((length, loss),) if loss and length else ()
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
