"""How few moves can do: a bound that counts joints, and a search that tries everything."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, partial
from math import comb, factorial, inf

from yardedit.model import TOLERANCE
from yardedit.shunting.planner.berths import Berth
from yardedit.shunting.planner.budget import Budget
from yardedit.shunting.planner.joints import Joints
from yardedit.shunting.planner.puzzle import ENGINE, Link, Puzzle, Shift
from yardedit.shunting.planner.ways import FILLED, FOULING, UNTOUCHED, bits

_APART = "/"
"""A state is its rows with this between them."""

Cut = tuple[int, str, str, float]
"""The side, the train, the rest and the train's length."""


class TooLarge(Exception):
    """There are more states than were allowed."""


def lower_bound(puzzle: Puzzle) -> int:
    """A move makes one joint at most. These make none: the first, if the locomotive has no wagon with it; one that
    brings a goal its first wagon, or a stub its last one; and the last, if the locomotive has to end alone."""
    rows, berths, yard = puzzle.start.rows, puzzle.berths, puzzle.job.yard
    goals = [{part.track for part in yard.course(berth.goal)} if berth.goal else set() for berth in berths]
    whole = [tracks == {part.track for part in berth.course} for berth, tracks in zip(berths, goals, strict=True)]
    floors = [_floor(berth) if is_whole else None for berth, is_whole in zip(berths, whole, strict=True)]
    joints = Joints(puzzle, floors, turning=True, strict=True)
    work = joints.missing(sum(joints.tally(joints.spelt(index, row)) for index, row in enumerate(rows)))
    under = [{part.track for vehicle in berth.vehicles for part in vehicle.body} for berth in berths]
    for index, train in joints.trains.items():
        there = "".join(row for row, covered in zip(rows, under, strict=True) if covered & goals[index])
        work += floors[index] is None and set(train).isdisjoint(there.translate(joints.blocks))
    alone = ENGINE in "".join(" " if each in puzzle.gaps else each for each in rows[puzzle.start.here]).split()
    return work + alone + _ends_alone(puzzle) if work else 1


def _floor(berth: Berth) -> int | None:
    """The closed side of a stub."""
    return berth.open.index(False) if berth.open.count(False) == 1 else None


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


def fewest_shifts(puzzle: Puzzle, to_beat: float, most_states: int, budget: Budget) -> list[Shift] | None:
    """Breadth first. None where no plan has fewer than `to_beat`. It does not count pushing wagons back."""
    puzzle.forget_refusals()
    states, start = _States(puzzle), _APART.join(puzzle.start.rows)
    parents, level, depth = {start: ""}, [start], 0
    while level and depth + 1 < to_beat:
        following = []
        for count, state in enumerate(level):
            if not count & 63:
                budget.spend(16)  # A state here is about a quarter of the work of one in a beam.
                if len(parents) > most_states:
                    raise TooLarge
            for child, _, _, _, is_goal in states.after(state, to_beat - depth):
                if child not in parents:
                    parents[child] = state
                    following.append(child)
                    if is_goal:
                        return states.shifts_to(child, parents)
        level, depth = following, depth + 1
    return None


class _States:
    def __init__(self, puzzle: Puzzle) -> None:
        floors = [_floor(berth) for berth in puzzle.berths]
        ends = [(index, side) for index in range(len(floors)) for side in (0, 1)]
        turning = any(link.pushes != (side == link.side) for at, side in ends for link in puzzle.links(at, side, 0))
        self._puzzle, self._last = puzzle, _ends_alone(puzzle)
        self._joints = Joints(puzzle, floors, turning=turning, strict=True)
        self._facts = [lru_cache(100_000)(partial(self._facts_of, index)) for index in range(len(floors))]
        self._cuts = lru_cache(50_000)(self._cuts_of)

    def _facts_of(self, index: int, row: str) -> tuple[int, int, bool]:
        """Its tally, its bits, and whether it may not stay."""
        puzzle, joints = self._puzzle, self._joints
        taken = bits(index, UNTOUCHED | FOULING if row == puzzle.start.rows[index] else FILLED) if row else 0
        return joints.tally(joints.spelt(index, row)), taken, not puzzle.is_final(index, row)

    def _cuts_of(self, index: int, row: str) -> list[Cut]:
        puzzle, berth, engine, found = self._puzzle, self._puzzle.berths[index], row.index(ENGINE), list[Cut]()
        whole = puzzle.length_of(row)
        for at in range(0 if berth.open[1] else engine + 1, len(row) + 1 if berth.open[0] else engine + 1):
            side, train, rest = (0, row[:at], row[at:]) if at > engine else (1, row[at:], row[:at])
            left = whole - (length := puzzle.length_of(train))
            if puzzle.gaps:
                if any(gap in train for gap in puzzle.gaps):
                    continue
                rest = rest.strip(puzzle.gaps)
                left = puzzle.length_of(rest)
            if (berth.holds and left <= berth.capacity + TOLERANCE) or rest in puzzle.start.rows[index]:
                found.append((side, train, rest, length))
        return found

    def after(self, state: str, to_beat: float) -> Iterator[tuple[str, int, int, Link | None, bool]]:
        """The states one shift on, each with that shift and whether it is the goal; none if they are of no use."""
        puzzle, rows = self._puzzle, state.split(_APART)
        tally = taken = wrong = 0
        for facts, row in zip(self._facts, rows, strict=True):
            own = facts(row)
            tally, taken, wrong = tally + own[0], taken | own[1], wrong + own[2]
        missing = self._joints.missing(tally)
        if missing + self._last >= to_beat:
            return
        here, ending = state.count(_APART, 0, state.index(ENGINE)), wrong <= 2 and missing <= 1
        row, taken = rows[here], taken & ~bits(here)
        filled = taken | bits(here, FILLED)
        for side, train, rest, length in self._cuts(here, row):
            rows[here] = rest
            for link in puzzle.links(here, side, filled if rest else taken):
                there, end, pushes, _, _, shortest, longest = link
                if shortest < length <= longest:
                    cars, standing = train if pushes == (side == end) else train[::-1], rows[there]
                    # A locomotive that leads into an empty stub can only come out again with all that it brought.
                    idle = not standing and cars[end - 1] == ENGINE
                    idle = idle and (len(cars) == 1 or not puzzle.berths[there].open[1 - end])
                    if idle and not ending:
                        continue
                    rows[there] = standing + cars if end else cars + standing
                    is_goal = ending and self._is_goal(rows)
                    if (is_goal or not idle) and (cars[-end] == ENGINE or not puzzle.is_stuck(there, end, rows[there])):
                        yield _APART.join(rows), side, len(train), link, is_goal
                    rows[there] = standing
        for side, at in puzzle.gaps_beside(row) if puzzle.gaps else ():
            rows[here] = row[:at] + row[at + 1 :]
            yield _APART.join(rows), side, 0, None, self._is_goal(rows)

    def _is_goal(self, rows: Sequence[str]) -> bool:
        return not any(facts(row)[2] for facts, row in zip(self._facts, rows, strict=True))

    def shifts_to(self, state: str, parents: Mapping[str, str]) -> list[Shift]:
        shifts = []
        while parent := parents[state]:
            shifts.append(next(Shift(*each[1:4]) for each in self.after(parent, inf) if each[0] == state))
            state = parent
        return shifts[::-1]
