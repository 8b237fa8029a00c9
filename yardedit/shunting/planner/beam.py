"""Beam search: of all states so many shifts from the start, only the most promising go on.

Shifts are first ranked by the joint that they cut and the one that they make, which needs no new state. Only the best
are carried out, and ranked again by the whole outlook.
"""

from collections import defaultdict
from math import inf
from operator import itemgetter
from random import Random
from typing import NamedTuple

from yardedit.shunting.planner.budget import Budget
from yardedit.shunting.planner.joints import FIELD, OTHER
from yardedit.shunting.planner.outlook import Outlook, Weights
from yardedit.shunting.planner.puzzle import ENGINE, Link, Puzzle, State

_CARRIED_OUT = 3
"""For each state that goes on."""
_NOISE = 0.05
"""In shifts. It settles ties, differently on each pass."""
_PATIENCE = 25
"""Shifts without coming nearer, after which a pass gives up."""
_first = itemgetter(0)


class Style(NamedTuple):
    """One way to search. Which is best depends on the yard and the job, so several compete."""

    side: int
    """The side from which a berth with two open ends is mostly worked."""
    both_sides: bool
    weights: Weights


class _Node(NamedTuple):
    rank: float
    state: State
    tally: int
    extra: float
    wrong: int
    """How many rows may not stay as they are."""


Cut = tuple[int, float, float, float]
Option = tuple[float, float, float, float, dict[str, int], Link]
"""A link's cost, cost a metre, shortest and longest train, the joints that each block would make there, and itself."""


class Beam:
    def __init__(self, puzzle: Puzzle, style: Style, random: Random) -> None:
        self.puzzle, self.style, self._random = puzzle, style, random.random
        self._outlook = Outlook(puzzle, style.side, style.weights)
        self._joints = joints = self._outlook.joints
        self._fits: tuple[dict[str, dict[str, int]], ...] = (defaultdict(dict), defaultdict(dict))
        """For each side and each block that stands at that end of a row: the blocks that make a joint with it."""
        for pair, unit in joints.units.items():
            self._fits[0][pair[1]][pair[0]] = self._fits[1][pair[0]][pair[1]] = unit
        self.nearest = inf
        """The fewest shifts that any state has seemed to be from the goal."""
        self.exhausted = False
        """The last pass dropped nothing, so a wider one would find no more."""

    def run(self, width: int, price: float, to_beat: float, budget: Budget) -> State | None:
        """One pass. `price` is what a shift is expected to cost. Gives the cheapest end that beats `to_beat`."""
        self._price, self._room, self.exhausted = price, _CARRIED_OUT * width + 8, True
        start = self.puzzle.start
        tallies, extras, finals = zip(*map(self._outlook.of_row, range(len(start.rows)), start.rows), strict=True)
        level = [_Node(0.0, start, sum(tallies), sum(extras), finals.count(False))]
        self._seen, self._to_beat = {hash(start.rows): 0.0}, to_beat
        self._best: State | None = None
        nearest, waited = inf, 0
        while level and waited < _PATIENCE:
            self._shifts: list[tuple[float, _Node, int, Cut, Link]] = []
            self._limit = inf
            for node in level:
                budget.spend()
                self._rank_shifts(node)
            level = self._next_level(level, width, budget)
            left = min((self._joints.missing(node.tally) + node.extra for node in level), default=inf)
            nearest, waited = (left, 0) if left < nearest - 1e-9 else (nearest, waited + 1)
        self.nearest, self.exhausted = min(self.nearest, nearest), self.exhausted and not level
        return self._best

    def _next_level(self, level: list[_Node], width: int, budget: Budget) -> list[_Node]:
        puzzle, children = self.puzzle, list[_Node]()
        self._shifts.sort(key=_first)
        for count, (_, node, side, cut, link) in enumerate(self._shifts):
            if not count & 255:
                budget.spend(0)
            state = puzzle.after(node.state, side, cut, link)
            if not puzzle.is_stuck(state.here, state.came, state.rows[state.here]):
                self._admit(node, state, children)
            if len(children) >= self._room:
                break
        for node in level if puzzle.gaps else ():
            for state in puzzle.closings_up(node.state):
                self._admit(node, state, children)
        self.exhausted &= len(children) <= width and self._limit == inf
        children.sort(key=_first)
        for node in children[width:]:  # They may be the best there is a shift later.
            self._seen.pop(hash(node.state.rows), None)
        return children[:width]

    def _admit(self, parent: _Node, state: State, children: list[_Node]) -> None:
        key, cost, puzzle = hash(state.rows), state.cost, self.puzzle
        if self._seen.get(key, inf) <= cost + 0.1 * self._price:
            return
        _, before, tally, extra, wrong = parent
        for index in {before.here, state.here}:
            old = self._outlook.of_row(index, before.rows[index])
            new = self._outlook.of_row(index, state.rows[index])
            tally, extra, wrong = tally + new[0] - old[0], extra + new[1] - old[1], wrong + old[2] - new[2]
        if not wrong and (total := cost + puzzle.closing_cost(state)) < inf:
            if total < self._to_beat:
                state.cost = self._to_beat = total
                self._best = state
            return
        missing = self._joints.missing(tally)
        if cost + max(1, missing) * puzzle.tariff.stop < self._to_beat:
            self._seen[key] = cost
            rank = cost + self._price * (missing + extra + _NOISE * self._random())
            children.append(_Node(rank, state, tally, extra, wrong))

    def _rank_shifts(self, node: _Node) -> None:
        puzzle, joints, state, price, random = self.puzzle, self._joints, node.state, self._price, self._random
        missing, row, shifts = joints.missing(node.tally), state.rows[state.here], self._shifts
        ending = missing <= 1 and node.wrong <= 3
        free = self.style.both_sides or ending or not puzzle.berths[state.here].open[self.style.side]
        sides = (0, 1) if self.style.both_sides or ending else (self.style.side,)
        rank, noise = state.cost + price * (missing + node.extra), price * _NOISE
        for side in (0, 1) if free or state.came != self.style.side else sides:
            if not puzzle.berths[state.here].open[side]:
                continue
            blocks = (row[::-1] if side else row).translate(joints.blocks) + self._floor(state.here, side)
            links = puzzle.links(state.here, side, puzzle.taken_on_leaving(state, emptied=False), sides)
            options, cheapest, joining = self._options(node, side, links, ending)
            fits = self._fits[1 - side]
            for cut in puzzle.cuts(state, side):
                count, length, cost, _ = cut
                last, tally = blocks[count - 1], node.tally
                cost += rank
                if (unit := fits[last].get(blocks[count])) is not None:
                    tally -= unit
                    if unit == 1 or not tally & unit * FIELD:
                        cost += price
                if count == len(row):
                    emptied = puzzle.links(state.here, side, puzzle.taken_on_leaving(state, emptied=True), sides)
                    if emptied is not links:
                        options, cheapest, joining = self._options(node, side, emptied, ending)
                limit = self._limit
                for base, per_metre, shortest, longest, makes, link in (
                    options if cost + cheapest < limit else joining.get(last, ())
                ):
                    if shortest < length <= longest:
                        total = cost + base + per_metre * length
                        if (unit := makes.get(last)) is not None and (unit == 1 or not tally & unit * FIELD):
                            total -= price
                        if total < limit and (total := total + noise * random()) < limit:
                            shifts.append((total, node, side, cut, link))
        if len(shifts) > 3 * self._room:
            shifts.sort(key=_first)
            del shifts[2 * self._room :]
            self._limit = shifts[-1][0]

    def _floor(self, index: int, side: int) -> str:
        """What a train meets in this berth when it is empty, coming from this side."""
        return self._joints.floor_letters.get(index, OTHER) if self._joints.floors[index] != side else OTHER

    def _options(
        self, node: _Node, side: int, links: tuple[Link, ...], ending: bool
    ) -> tuple[list[Option], float, dict[str, list[Option]]]:
        """All that make sense, the least that one costs, and for each block those where it makes a joint."""
        puzzle, state, blocks = self.puzzle, node.state, self._joints.blocks
        front = state.rows[state.here][-side]
        options: list[Option] = []
        joining: dict[str, list[Option]] = {}
        cheapest = inf
        for link in links:
            index, end, pushes, cost, per_metre, shortest, longest = link
            row, berth, edge = state.rows[index], puzzle.berths[index], state.edges[index]
            if not row:
                if not ending and not (berth.holds and (pushes or front != ENGINE or berth.open[1 - end])):
                    continue
                if not ending and front == ENGINE:
                    shortest = max(shortest, puzzle.metres[ENGINE] + 0.001)
            elif edge is not None and not puzzle.tariff.counts_moves:
                cost += puzzle.tariff.metre * (berth.length - edge - puzzle.length_of(row) if end else edge)
            if not (pushes or ending or self.style.both_sides):
                longest = min(longest, puzzle.metres[ENGINE] + 0.001)
            elif not pushes and front == ENGINE:
                longest = min(longest, max(puzzle.metres[ENGINE], berth.length - puzzle.length_of(row)) + 0.001)
            makes = self._fits[end][blocks[ord(row[-end])] if row else self._floor(index, end)]
            if not pushes:
                unit, makes = makes.get(blocks[ord(front)]), {}
                if unit is not None and (unit == 1 or not node.tally & unit * FIELD):
                    cost -= self._price
            options.append(option := (cost, per_metre, shortest, longest, makes, link))
            if cost < cheapest:
                cheapest = cost
            for letter in makes:
                joining.setdefault(letter, []).append(option)
        return options, cheapest, joining
