"""Rules 9 and 10: the turns that are open to a mover, by one-way track, by its gauge and by the turntables."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import Literal

from yardedit.model import ENDS, TOLERANCE, Track

Ports = tuple[int, ...]
Turn = tuple[int, int]
"""The port left and the port entered."""
Waiver = Literal["one_way", "gauge"]
"""A part of rule 9 that is set aside, to learn whether it is why there is no route."""


class Links:
    """The network as one kind of mover may use it. Each list is indexed by port."""

    def __init__(self, metres: list[float], onward: list[Ports], shut: frozenset[int] = frozenset()) -> None:
        self.metres = metres
        self.onward = onward
        """The ports that may be entered after leaving by this one."""
        self.shut = shut
        """The ports whose track may not be run in from them."""
        self.better_rooms: dict[tuple[Ports, int, float, float], list[Ports]] = {}
        """A place for `room_choice` to remember in."""

    def allow(self, ports: Sequence[int]) -> bool:
        """Whether a mover that lies on these tracks may run on."""
        return ports[0] not in self.shut and all(port in self.onward[before ^ 1] for before, port in pairwise(ports))

    @cached_property
    def mirror(self) -> "Links":
        """With every turn the other way round. Where nothing is one-way, that is the same."""
        before: list[list[int]] = [[] for _ in self.onward]
        for leaving, entries in enumerate(self.onward):
            for entry in entries:
                before[entry].append(leaving)
        onward = list(map(tuple, before))
        return self if onward == self.onward else Links(self.metres, onward)

    @cached_property
    def both_ways(self) -> list[Ports]:
        """The turns that room for a reversal may take, as the mover comes back over them."""
        if self.mirror is self:
            return self.onward
        pairs = zip(self.onward, self.mirror.onward, strict=True)
        return [out if out == back else tuple(port for port in out if port in back) for out, back in pairs]

    @cached_property
    def headroom(self) -> list[float]:
        """The most room that the empty yard has in from this port; infinite before a loop."""
        onward, headroom = self.both_ways, [inf] * len(self.metres)
        waiting = [len(onward[port ^ 1]) for port in range(len(onward))]
        ready = [port for port, count in enumerate(waiting) if not count]
        for port in ready:
            headroom[port] = self.metres[port] + max([0.0, *map(headroom.__getitem__, onward[port ^ 1])])
            for before in onward[port]:
                waiting[before ^ 1] -= 1
                if not waiting[before ^ 1]:
                    ready.append(before ^ 1)
        return headroom


class Restrictions:
    """What the yard forbids, and the links that this leaves each kind of mover."""

    def __init__(self, track: list[Track], onward: list[Ports], swings: dict[Turn, float], barred: set[Turn]) -> None:
        self._metres, self._onward, self._track = [float(each.length) for each in track], onward, track
        self.swings = swings
        """The turns that only a turntable gives, each with the length of that table."""
        self._tables = sorted(set(swings.values()))
        self.wrong_way = frozenset(port for port, each in enumerate(track) if each.one_way == ENDS[port & 1])
        """The ports that one-way tracks may not be entered by."""
        self.barred = barred
        self.gauges = _rival_gauges({each.gauges for each in track if each.gauges})
        """Those that a route has to choose among; none where one gauge serves all the yard."""
        self._links: dict[tuple[int | None, int, bool], Links] = {}
        self.sole = None if self.gauges or swings else self.links(None, 0.0)
        """The links of every mover, where they are the same for all."""

    def gauges_of(self, ports: Iterable[int]) -> list[int]:
        """The rival gauges that suit all these tracks."""
        stated = [gauges for port in ports if (gauges := self._track[port].gauges)]
        return [gauge for gauge in self.gauges if all(gauge in gauges for gauges in stated)]

    def links(self, gauge: int | None, length: float, *, one_way: bool = True) -> Links:
        """A gauge of None suits all track."""
        key = gauge, bisect_left(self._tables, length - TOLERANCE), one_way and bool(self.wrong_way or self.barred)
        if key not in self._links:
            shut, barred = (set(self.wrong_way), set(self.barred)) if one_way else (set(), set())
            if gauge is not None:
                shut.update(port for port, track in enumerate(self._track) if gauge not in (track.gauges or (gauge,)))
            barred.update(turn for turn, table in self.swings.items() if table < length - TOLERANCE)
            self._links[key] = Links(self._metres, self._without(shut, barred), frozenset(shut))
        return self._links[key]

    def _without(self, shut: set[int], barred: set[Turn]) -> list[Ports]:
        if not shut and not barred:
            return self._onward
        return [
            tuple(port for port in ports if port not in shut and (leaving, port) not in barred)
            if leaving ^ 1 not in shut
            else ()
            for leaving, ports in enumerate(self._onward)
        ]


def _rival_gauges(stated: set[tuple[int, ...]]) -> list[int]:
    """A gauge that goes nowhere without some other one adds no route."""
    kinds = {gauge: frozenset(each for each in stated if gauge in each) for gauge in sorted(set().union(*stated))}
    widest = {reach: gauge for gauge, reach in kinds.items() if not any(reach < other for other in kinds.values())}
    return sorted(widest.values()) if len(widest) > 1 else []
