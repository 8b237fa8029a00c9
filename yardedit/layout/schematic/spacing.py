"""Whole-number places on one axis, under rules of the form "b is at least this far beyond a"."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from heapq import heappop, heappush

_Gaps = defaultdict[Hashable, dict[Hashable, int]]

# How many things one wish may look at, tried in turn. The last bounds the work, so time grows linearly.
_EFFORTS = (16, 128, 640)


class Spacing:
    """Starts with everything as early as the rules allow, then grants wishes in the order that they are made.

    What a wish has gained becomes a rule, so a later wish never undoes an earlier one.

    >>> spacing = Spacing("abcd", [("a", "b", 9), ("b", "d", 1), ("c", "d", 2)])
    >>> spacing.pull("c", "d", 2), spacing.places["c"]
    (True, 8)
    >>> spacing.pull("a", "d", 5)
    False
    """

    def __init__(
        self, things: Iterable[Hashable], rules: Iterable[tuple[Hashable, Hashable, int]], roughly: bool = False
    ) -> None:
        """The rules must hold no cycle. `roughly` gives up sooner on a wish that would move much."""
        self._efforts = _EFFORTS[:-1] if roughly else _EFFORTS
        self.places = dict.fromkeys(things, 0)
        self._after: _Gaps = defaultdict(dict)
        self._before: _Gaps = defaultdict(dict)
        for rule in rules:
            self._keep(*rule)
        waiting = {thing: len(self._before[thing]) for thing in self.places}
        ready = [thing for thing, count in waiting.items() if not count]
        for thing in ready:
            for later, gap in self._after[thing].items():
                self.places[later] = max(self.places[later], self.places[thing] + gap)
                waiting[later] -= 1
                if not waiting[later]:
                    ready.append(later)
        assert len(ready) == len(self.places), "the rules hold a cycle"

    def pull(self, first: Hashable, second: Hashable, gap: int, *, or_nothing: bool = False) -> bool:
        """Bring `second` to at most `gap` beyond `first`, or as near as can be. Returns whether it got there."""
        excess = self.places[second] - self.places[first] - gap
        gain, moves = self._give(first, second, excess) if excess > 0 else (0, {})
        if or_nothing and gain < excess:
            return False
        for thing, move in moves.items():
            self.places[thing] += move
        self._keep(second, first, -gap - max(0, excess - gain))
        return gain >= excess

    def _keep(self, first: Hashable, second: Hashable, gap: int) -> None:
        if first != second and gap >= self._after[first].get(second, gap):
            self._after[first][second] = self._before[second][first] = gap

    def _give(self, first: Hashable, second: Hashable, wanted: int) -> tuple[int, dict[Hashable, int]]:
        """Move whichever of the two drags less along."""
        for effort in self._efforts:
            for mover, anchor, sign in ((first, second, 1), (second, first, -1)):
                if found := self._shove(mover, anchor, sign, wanted, effort):
                    return found
        return 0, {}

    def _shove(
        self, mover: Hashable, anchor: Hashable, sign: int, wanted: int, effort: int
    ) -> tuple[int, dict[Hashable, int]] | None:
        """How far `mover` goes before it pushes `anchor`, and what it pushes on the way: Dijkstra over the slack."""
        places, rules = self.places, self._after if sign > 0 else self._before
        slacks: dict[Hashable, int] = {}
        queue, serial = [(0, 0, mover)], 0
        while queue and queue[0][0] < wanted:
            slack, _, start = heappop(queue)
            if start in slacks:
                continue
            slacks[start] = slack
            touching = [start]  # Most rules have no slack, and these need no heap.
            for thing in touching:
                if len(slacks) > effort:
                    return None
                base = slack - sign * places[thing]
                for other, gap in rules[thing].items():
                    if other in slacks or (total := base + sign * places[other] - gap) >= wanted:
                        continue
                    if other == anchor:
                        wanted = total
                    elif total == slack:
                        slacks[other] = slack
                        touching.append(other)
                    else:
                        serial += 1
                        heappush(queue, (total, serial, other))
                if wanted == slack:
                    break
        return wanted, {thing: sign * (wanted - slack) for thing, slack in slacks.items() if slack < wanted}
