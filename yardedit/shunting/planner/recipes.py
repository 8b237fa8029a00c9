"""Plans by rule: a greedy one, and the textbook ways of sorting. They work a fan of sidings from one side.

In the textbook ways each block has a code, whose bits are the sorting tracks that its wagons pass through.
Those are pulled one after another, and a wagon with no bit left goes to its train.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count, groupby, takewhile
from math import inf

from yardedit.model import TOLERANCE
from yardedit.shunting.planner.joints import Joints
from yardedit.shunting.planner.puzzle import ENGINE, Link, Puzzle, Shift, State


class _DoesNotApply(Exception):
    """The yard has too few tracks or too little room for this rule."""


class _Fan:
    """The berths that are open on one side. Rows are read from that side, without the locomotive."""

    def __init__(self, puzzle: Puzzle, side: int) -> None:
        self._puzzle, self._side, self.state, self._held = puzzle, side, puzzle.start, 0
        joints = Joints(puzzle, [1 - side] * len(puzzle.berths), turning=False)
        self._blocks = joints.blocks
        self.trains = {index: train if side else train[::-1] for index, train in joints.trains.items()}
        """The blocks of each goal's wagons, from the far end."""
        hub = next(iter(self.trains), puzzle.start.here)
        pushed = {link.berth for link in puzzle.links(hub, side, 0, (side,)) if link.pushes}
        self.sidings = [index for index, berth in enumerate(puzzle.berths) if index in {hub, *pushed} and berth.holds]
        self.spare = [index for index in self.sidings if not puzzle.berths[index].reserved]

    def _letters(self, index: int) -> str:
        return self.state.rows[index].replace(ENGINE, "")[:: -1 if self._side else 1]

    def row(self, index: int) -> str:
        """In blocks."""
        return self._letters(index).translate(self._blocks)

    def settled(self, index: int) -> int:
        pairs = zip(reversed(self.row(index)), self.trains.get(index, ""), strict=False)
        return len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))

    def loose(self, index: int) -> str:
        row = self.row(index)
        return row[: len(row) - self.settled(index)]

    def capacity(self, index: int) -> float:
        return self._puzzle.berths[index].capacity

    def room(self, index: int) -> float:
        return self.capacity(index) - self._puzzle.length_of(self._letters(index))

    def spread(self, source: int, wagons: int, places: Sequence[int]) -> list[int]:
        """Where the first so many wagons of a row find room: the roomiest place until it is full, and so on."""
        rooms, targets = {index: self.room(index) for index in places if index != source}, list[int]()
        for letter in self._letters(source)[:wagons]:
            length = self._puzzle.metres[letter]
            fits = targets and rooms[targets[-1]] >= length - TOLERANCE
            target = targets[-1] if fits else max(rooms, key=rooms.__getitem__, default=None)
            if target is None or rooms[target] < length - TOLERANCE:
                raise _DoesNotApply
            rooms[target] -= length
            targets.append(target)
        return targets

    def deal(self, source: int, targets: Sequence[int]) -> None:
        """Brings the first wagons of a row to these berths, a trainload at a time."""
        while any(target != source for target in targets):
            self._go(source)
            self._held = load = self._trainload(source, targets)
            if source in targets[:load] and load < len(targets):
                raise _DoesNotApply
            for target, run in groupby(reversed(targets[:load])):
                self._go(target)
                self._held -= len(list(run))
            targets = targets[load:]

    def _trainload(self, source: int, targets: Sequence[int]) -> int:
        puzzle, longest = self._puzzle, dict.fromkeys(targets, 0.0) | {source: inf}
        for link in puzzle.links(source, self._side, self.state.taken, (self._side,)):
            if link.pushes and link.berth in longest:
                longest[link.berth] = max(longest[link.berth], link.longest)
        most, letters = min(longest.values()), ENGINE + self._letters(source)[: len(targets)]
        if not (load := sum(puzzle.length_of(letters[: at + 1]) <= most for at in range(1, len(letters)))):
            raise _DoesNotApply
        return load

    def _go(self, index: int) -> None:
        if index != self.state.here or self.state.rows[index][-self._side] != ENGINE:
            self.state = min(self._arrivals(index, self._side), key=lambda state: state.cost, default=self.state)
            if self.state.here != index or self.state.rows[index][-self._side] != ENGINE:
                raise _DoesNotApply

    def _arrivals(self, index: int, entry: int) -> Iterator[State]:
        for side in (self._side,) if self._held else (0, 1):
            for pushes in (True,) if self._held else (True, False):
                shift = Shift(side, self._held + 1, Link(index, entry, pushes, 0.0, 0.0, 0.0, 0.0))
                if state := self._puzzle.follow(self.state, shift):
                    yield state

    def finish(self) -> State:
        """The locomotive goes where it may stay."""
        puzzle = self._puzzle
        ends = [state for at in range(len(puzzle.berths)) for side in (0, 1) for state in self._arrivals(at, side)]
        for state in sorted([self.state, *ends], key=lambda state: state.cost):
            if all(map(puzzle.is_final, count(), state.rows)) and puzzle.closing_cost(state) < inf:
                return state
        raise _DoesNotApply


def _greedy(fan: _Fan) -> None:
    """One train after another: dig out the nearest wagons that it needs next."""
    open_places = list(fan.sidings)
    for goal, train in fan.trains.items():
        open_places = [index for index in open_places if index != goal]
        fan.deal(goal, fan.spread(goal, len(fan.loose(goal)), open_places))
        while (settled := fan.settled(goal)) < len(train):
            rows = {index: fan.row(index) for index in range(len(fan.state.rows)) if index != goal}
            found = [(row.index(train[settled]), at) for at, row in rows.items() if train[settled] in row]
            if not found:
                raise _DoesNotApply
            depth, source = min(found)
            run = rows[source][depth:]
            fan.deal(source, fan.spread(source, depth, open_places) + [goal] * (len(run) - len(run.lstrip(run[0]))))


def _by_codes(fan: _Fan, most_bits: float) -> None:
    """With too few tracks for all codes, the later blocks wait on one of them for another round."""
    while any(fan.settled(goal) < len(train) or fan.loose(goal) for goal, train in fan.trains.items()):
        ranks = {
            block: (goal, rank)
            for goal, train in fan.trains.items()
            for rank, block in enumerate(dict.fromkeys(train[fan.settled(goal) :]))
        }
        tracks = sorted(fan.spare, key=lambda index: -fan.room(index))
        needed = 1 + max((rank for _, rank in ranks.values()), default=0)
        if any(block not in ranks for index in range(len(fan.state.rows)) for block in fan.loose(index)):
            tracks, aside = tracks[1:], tracks[:1]
        else:
            aside = []
        codes = _codes(len(tracks), most_bits, needed)
        if len(codes) < needed and not aside:
            tracks, aside = tracks[1:], tracks[:1]
            codes = _codes(len(tracks), most_bits, needed)
        tracks = tracks[: codes[-1].bit_length()]
        coded = {block: (goal, codes[rank]) for block, (goal, rank) in ranks.items() if rank < len(codes)}
        _sort_once(fan, coded, tracks, aside)


def _codes(tracks: int, most_bits: float, needed: int) -> list[int]:
    codes = [0]
    for bit in range(tracks):
        codes += [code | 1 << bit for code in codes if code.bit_count() < most_bits][: needed - len(codes)]
    return codes


def _sort_once(fan: _Fan, codes: dict[str, tuple[int, int]], tracks: Sequence[int], aside: Sequence[int]) -> None:
    """`codes` has the goal and the code of the blocks that are sorted this time. All others go `aside`."""

    def target(block: str, pulled: int) -> int:
        if block not in codes:
            if not aside:
                raise _DoesNotApply
            return aside[0]
        goal, code = codes[block]
        return next((track for bit, track in enumerate(tracks) if bit >= pulled and code >> bit & 1), goal)

    before = fan.state
    in_use = [index for index in (*fan.trains, *tracks, *aside) if fan.loose(index)]
    others = [
        index for index in range(len(fan.state.rows)) if index not in in_use and codes.keys() & {*fan.loose(index)}
    ]
    # Only the track that is pulled first can both give and take wagons.
    in_use.sort(key=lambda index: (-fan.capacity(index), -len(fan.loose(index))))
    for index in in_use[1:]:
        fan.deal(index, fan.spread(index, len(fan.loose(index)), [*others, in_use[0]]))
    for source in (*in_use[:1], *others):
        fan.deal(source, [target(block, 0) for block in fan.loose(source)])
    for pulled, source in enumerate(tracks, 1):
        fan.deal(source, [target(block, pulled) for block in fan.row(source)])
    # A track that is too long to pull at once comes out in the wrong order.
    if fan.state is before or any(map(fan.loose, fan.trains)):
        raise _DoesNotApply


RECIPES: dict[str, Callable[[_Fan], None]] = {
    "greedy": _greedy,
    "by block": partial(_by_codes, most_bits=1),
    "triangular": partial(_by_codes, most_bits=2),
    "geometric": partial(_by_codes, most_bits=inf),
}


def by_recipe(puzzle: Puzzle, name: str) -> State | None:
    """From the better side; None where it applies to neither."""
    ends = []
    for side in (0, 1):
        busy = [berth for berth in puzzle.berths if any(car != puzzle.job.engine for car, _ in berth.row)]
        if all(berth.open[side] for berth in busy) and not puzzle.gaps:
            try:
                RECIPES[name](fan := _Fan(puzzle, side))
                ends.append(fan.finish())
            except _DoesNotApply:
                continue
    return min(ends, key=lambda state: state.cost, default=None)
