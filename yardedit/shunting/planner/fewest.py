"""How few moves can do: a bound that counts joints, and a search that tries everything."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from math import comb, factorial

from yardedit.model import TOLERANCE
from yardedit.shunting.planner.budget import Budget
from yardedit.shunting.planner.joints import Joints
from yardedit.shunting.planner.puzzle import ENGINE, Link, Puzzle, Shift
from yardedit.shunting.planner.ways import FILLED, FOULING, UNTOUCHED, bits

_MOST_STATES = 1_000_000
"""Some 400 MB."""

Rows = tuple[str, ...]


class TooLarge(Exception):
    """There are more states than memory is meant to hold."""


def lower_bound(puzzle: Puzzle) -> int:
    """A move makes one joint at most. These make none: the first, if the locomotive has no wagon with it; the first to
    bring a goal a wagon; and the last, if the locomotive has to end alone."""
    rows, berths = puzzle.start.rows, puzzle.berths
    joints = Joints(puzzle, [None] * len(rows), turning=True, strict=True)
    work = joints.missing(sum(joints.tally(joints.spelt(index, row)) for index, row in enumerate(rows)))
    under = [{part.track for vehicle in berth.vehicles for part in vehicle.body} for berth in berths]
    for index, train in joints.trains.items():
        tracks = {part.track for part in puzzle.job.yard.course(berths[index].goal)}
        there = "".join(row for row, covered in zip(rows, under, strict=True) if covered & tracks)
        work += set(train).isdisjoint(there.translate(joints.blocks))
    alone = ENGINE in "".join(" " if each in puzzle.gaps else each for each in rows[puzzle.start.here]).split()
    return work + alone + _ends_alone(puzzle) if work else 1


def _ends_alone(puzzle: Puzzle) -> bool:
    job = puzzle.job
    return job.goals.get(job.cars[job.engine].goal) == [job.engine]


def arrangements(puzzle: Puzzle) -> int:
    """Of the wagons in the berths, if those had no ends."""
    counts = Counter(letter for row in puzzle.start.rows for letter in row if letter not in puzzle.gaps + ENGINE)
    orders = factorial(counts.total())
    for count in counts.values():
        orders //= factorial(count)
    return orders * comb(counts.total() + len(puzzle.berths) - 1, counts.total())


def fewest_shifts(puzzle: Puzzle, to_beat: float, budget: Budget) -> list[Shift] | None:
    """Breadth first. None where no plan has fewer than `to_beat`. It does not count pushing wagons back."""
    berths, start = puzzle.berths, puzzle.start.rows
    puzzle.forget_refusals()
    floors = [berth.open.index(False) if berth.open.count(False) == 1 else None for berth in berths]
    ends = [(index, side) for index in range(len(berths)) for side in (0, 1)]
    turning = any(link.pushes != (side == link.side) for index, side in ends for link in puzzle.links(index, side, 0))
    joints, last = Joints(puzzle, floors, turning=turning, strict=True), _ends_alone(puzzle)
    facts = [_Facts(puzzle, joints, index) for index in range(len(berths))]
    parents: dict[Rows, tuple[Rows, int, int, Link | None] | None] = {start: None}
    level, depth = [(start, puzzle.start.here)], 0
    while level and depth + 1 < to_beat:
        following = []
        for count, (rows, here) in enumerate(level):
            if not count & 63:
                budget.spend(16)  # One state here is about a quarter of the work of one in a beam.
                if len(parents) > _MOST_STATES:
                    raise TooLarge
            tally = taken = wrong = 0
            for known, row in zip(facts, rows, strict=True):
                own = known[row]
                tally, taken, wrong = tally + own[0], taken | own[1], wrong + own[2]
            if depth + joints.missing(tally) + last >= to_beat:
                continue
            for child, there, side, cars, link, goes_on in _children(puzzle, facts[here], rows, here, taken):
                if child not in parents:
                    ending = wrong <= 2 and not any(known[row][2] for known, row in zip(facts, child, strict=True))
                    if goes_on or ending:
                        parents[child] = rows, side, cars, link
                        following.append((child, there))
                    if ending:
                        return _shifts_to(child, parents)
        level, depth = following, depth + 1
    return None


class _Facts(dict[str, tuple[int, int, bool]]):
    """For each row of one berth: its tally, its bits, and whether it may not stay."""

    def __init__(self, puzzle: Puzzle, joints: Joints, index: int) -> None:
        self._puzzle, self._joints, self._index = puzzle, joints, index
        self.cuts = lru_cache(maxsize=50_000)(self._cuts)

    def __missing__(self, row: str) -> tuple[int, int, bool]:
        puzzle, index = self._puzzle, self._index
        taken = bits(index, UNTOUCHED | FOULING if row == puzzle.start.rows[index] else FILLED) if row else 0
        self[row] = self._joints.tally(self._joints.spelt(index, row)), taken, not puzzle.is_final(index, row)
        return self[row]

    def _cuts(self, row: str) -> list[tuple[int, str, str, float]]:
        """The side, the train, the rest and the train's length."""
        puzzle = self._puzzle
        berth, engine, found = puzzle.berths[self._index], row.index(ENGINE), []
        for at in range(len(row) + 1):
            side, train, rest = (0, row[:at], row[at:]) if at > engine else (1, row[at:], row[:at])
            if berth.open[side] and not any(gap in train for gap in puzzle.gaps):
                rest = rest.strip(puzzle.gaps)
                fits = berth.holds and puzzle.length_of(rest.strip(puzzle.gaps)) <= berth.capacity + TOLERANCE
                if fits or rest in puzzle.start.rows[self._index]:
                    found.append((side, train, rest, puzzle.length_of(train)))
        return found


def _children(
    puzzle: Puzzle, facts: _Facts, rows: Rows, here: int, taken: int
) -> Iterator[tuple[Rows, int, int, int, Link | None, bool]]:
    row, taken = rows[here], taken & ~bits(here)
    filled = taken | bits(here, FILLED)
    for side, train, rest, length in facts.cuts(row):
        left = list(rows)
        left[here] = rest
        for link in puzzle.links(here, side, filled if rest else taken):
            there, end, pushes, _, _, shortest, longest = link
            if shortest < length <= longest:
                cars, standing = train if pushes == (side == end) else train[::-1], left[there]
                left[there] = standing + cars if end else cars + standing
                # A locomotive that leads into an empty stub can only come out again with all that it brought.
                idle = (
                    not standing
                    and cars[end - 1] == ENGINE
                    and (len(cars) == 1 or not puzzle.berths[there].open[1 - end])
                )
                if cars[-end] == ENGINE or not puzzle.is_stuck(there, end, left[there]):
                    yield tuple(left), there, side, len(train), link, not idle
                left[there] = standing
    if puzzle.gaps:
        for side, at in puzzle.gaps_beside(row):
            yield (*rows[:here], row[:at] + row[at + 1 :], *rows[here + 1 :]), here, side, 0, None, True


def _shifts_to(rows: Rows, parents: dict[Rows, tuple[Rows, int, int, Link | None] | None]) -> list[Shift]:
    shifts = []
    while (parent := parents[rows]) is not None:
        rows = parent[0]
        shifts.append(Shift(*parent[1:]))
    return shifts[::-1]
