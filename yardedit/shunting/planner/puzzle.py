"""The job in cuts: which cars stand in which order in which berth.

A row is a string with a letter for each car, from the left. Cars that could stand in for each other share a letter,
and a gap between two vehicles has one too. A *shift* takes the cars at one end of the locomotive's row, the
locomotive among them, to an end of another row. So it makes one cut and one joint.
"""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Final, NamedTuple

from yardedit.model import TOLERANCE
from yardedit.routing.search.network import Network
from yardedit.shunting.planner.berths import Berth
from yardedit.shunting.planner.job import Job, in_order
from yardedit.shunting.planner.tariff import Tariff
from yardedit.shunting.planner.ways import FILLED, FOULING, UNTOUCHED, Ways, bits

ENGINE: Final = "@"
WORTH_DRAWING: Final = 50.0
"""Metres. Wagons that stand deeper are drawn up to the mouth of their berth by a locomotive that leaves that way."""
_MOST_WAYS = 6
"""For trains of different lengths, between the same two ends."""


Passage = tuple[int, int, int, int, bool]
"""The berth and the side that a shift leaves by, and its link's berth, side and `pushes`."""


class Link(NamedTuple):
    """A way to one end of a berth, for trains longer than `shortest` and up to `longest`."""

    berth: int
    side: int
    pushes: bool
    """The end that left last arrives first."""
    cost: float
    per_metre: float
    """Of the train's length."""
    shortest: float
    longest: float


class Shift(NamedTuple):
    side: int
    """The side that it leaves by. With no link, the locomotive closes the gap on that side."""
    cars: int
    link: Link | None


class State:
    __slots__ = ("came", "cost", "edges", "here", "parent", "rows", "shift", "stood", "taken")

    rows: tuple[str, ...]
    edges: tuple[float | None, ...]
    """Each row's left edge. None where it is put down with hindsight, to leave room for what is added later."""
    taken: int
    """The bits of what is in the way."""
    here: int
    """The locomotive's berth."""
    came: int
    """The side that it came in by; -1 at the start."""
    stood: int
    """How many letters of its row were there before."""
    cost: float
    parent: "State | None"
    shift: Shift

    def shifts(self) -> list[Shift]:
        found, state = [], self
        while state.parent is not None:
            found.append(state.shift)
            state = state.parent
        return found[::-1]


class Puzzle:
    def __init__(self, job: Job, network: Network, berths: Sequence[Berth], tariff: Tariff) -> None:
        self.job, self.berths, self.tariff = job, berths, tariff
        self.ways = Ways(job, network, berths, tariff)
        self.cars = {ENGINE: job.cars[job.engine]}
        """One of those that each letter stands for."""
        self.metres = {ENGINE: job.cars[job.engine].length}
        self.gaps = ""
        self._letters: dict[object, str] = {}
        self.start = self._start()
        self._counts = {goal: len(cars) for goal, cars in job.goals.items()}
        self._restless = sum(bits(index, UNTOUCHED) for index, berth in enumerate(berths) if self._sticks_out(berth))
        ends = [(index, side) for index, berth in enumerate(berths) for side in (0, 1) if berth.open[side]]
        choices: list[tuple[int, ...]] = [(0,), (1,), (0, 1)]
        self._ends = {sides: [end for end in ends if end[1] in sides] for sides in choices}
        self._links: dict[tuple[int, int, int, tuple[int, ...]], tuple[Link, ...]] = {}
        self._shared: dict[tuple[Link, ...], tuple[Link, ...]] = {}
        self._refused: dict[Passage, float] = {}

    def _start(self) -> State:
        state, rows = State(), []
        for berth in self.berths:
            row, edge = "", berth.row[0][1] if berth.row else 0.0
            for index, at in berth.row:
                if at - edge > TOLERANCE:
                    row += self._letter(len(self._letters), at - edge)
                    self.gaps += row[-1]
                car = self.job.cars[index]
                row += ENGINE if index == self.job.engine else self._letter(car[2:5], car.length)
                self.cars[row[-1]], edge = car, at + car.length
            rows.append(row)
        state.rows = tuple(rows)
        state.edges = tuple(berth.row[0][1] if berth.row else None for berth in self.berths)
        state.taken = sum(bits(index, UNTOUCHED | FOULING) for index, row in enumerate(rows) if row)
        state.here = next(index for index, row in enumerate(rows) if ENGINE in row)
        state.came, state.stood, state.cost, state.parent = -1, len(rows[state.here]), 0.0, None
        return state

    def _letter(self, key: object, length: float) -> str:
        letter = self._letters.setdefault(key, chr(ord(ENGINE) + 1 + len(self._letters)))
        self.metres[letter] = length
        return letter

    def _sticks_out(self, berth: Berth) -> bool:
        """Whether something stands partly on a goal and partly off it."""
        under = {part.track for vehicle in berth.vehicles for part in vehicle.body}
        goals = ({part.track for part in self.job.yard.course(goal)} for goal in self._counts)
        return any(under & tracks and under - tracks for tracks in goals)

    def length_of(self, row: str) -> float:
        return sum(map(self.metres.__getitem__, row))

    # The goal

    def is_final(self, index: int, row: str) -> bool:
        """Whether the berth may end up with this row."""
        berth = self.berths[index]
        if berth.goal:
            if len(row) != self._counts[berth.goal] or any(letter in self.gaps for letter in row):
                return False
            cars = [self.cars[letter] for letter in (row[::-1] if berth.backwards else row)]
            return all(car.goal == berth.goal for car in cars) and in_order([car.order for car in cars])
        if not row:
            return True
        if berth.reserved or any(letter in self.cars and self.cars[letter].goal for letter in row):
            return False
        if ENGINE not in row or row == self.start.rows[index]:
            return True
        wagons_stay = berth.holds or row.replace(ENGINE, "") in self.start.rows[index]
        return wagons_stay and self.length_of(row) <= berth.capacity + TOLERANCE

    def is_stuck(self, index: int, side: int, row: str) -> bool:
        """Whether a train that came in by this side trails wagons out of the berth, where they bar its other ways."""
        return row[-side] != ENGINE and self.length_of(row) > self.berths[index].length + TOLERANCE

    def closing_cost(self, state: State) -> float:
        """For a state whose rows are all final: what it costs to come to rest there; infinite where it cannot."""
        if state.taken & self._restless:
            return inf
        berth, edge = self.berths[state.here], state.edges[state.here]
        if state.came < 0 or edge is None:
            return 0.0
        depth = berth.length - edge - self.length_of(state.rows[state.here]) if state.came else edge
        short = berth.limits[state.came] - depth
        return short * self.tariff.metre + (self.tariff.stop if state.stood else 0.0) if short > TOLERANCE else 0.0

    # Ways

    def links(self, berth: int, side: int, taken: int, sides: tuple[int, ...] = (0, 1)) -> tuple[Link, ...]:
        """From one side of a berth to these sides of all. Equal answers are one object."""
        key = berth, side, taken, sides
        if (known := self._links.get(key)) is None:
            wanted = frozenset(self.berths[index].port(end) for index, end in self._ends[sides])
            ends = self._ends[sides] if self.berths[berth].open[side] else ()
            known = tuple(link for end in ends for odd in (0, 1) for link in self._to(key, *end, odd, wanted))
            if len(self._links) > 100_000:
                self._links.clear()
                self._shared.clear()
            known = self._links[key] = self._shared.setdefault(known, known)
        return known

    def _to(
        self, key: tuple[int, int, int, object], index: int, end: int, odd: int, wanted: frozenset[int]
    ) -> Iterator[Link]:
        source, side, taken, _ = key
        if (index, end, odd) == (source, side, 1):
            return
        tariff, berth = self.tariff, self.berths[index]
        leaving, taken = self.berths[source].port(side), taken & ~bits(index, FOULING)
        most = min(self.ways.longest + TOLERANCE, self._refused.get((source, side, index, end, bool(odd)), inf))
        shortest, length = 0.0, self.metres[ENGINE]
        for count in range(_MOST_WAYS):
            if length > most or not (way := self.ways.find(leaving, (berth.port(end), odd), length, taken, wanted)):
                return
            longest, cost = min(way.longest + TOLERANCE, most), way.cost + tariff.stop + tariff.handling
            yield Link(index, end, bool(odd), cost, way.reversals * tariff.metre, shortest, longest)
            shortest = longest
            length = longest + 0.001 if count < _MOST_WAYS - 2 else max(longest + 0.001, self.ways.longest)

    def refuse(self, passage: Passage, length: float) -> None:
        """The router found no such way, so it is not offered again for so long a train."""
        self._refused[passage] = length - 0.001
        self._links.clear()

    def forget_refusals(self) -> None:
        """A way that failed once may work with the wagons standing elsewhere, so a proof has to allow it."""
        self._refused.clear()
        self._links.clear()

    def taken_on_leaving(self, state: State, *, emptied: bool) -> int:
        return state.taken & ~bits(state.here) | (0 if emptied else bits(state.here, FILLED))

    # Shifts

    def cuts(self, state: State, side: int) -> Iterator[tuple[int, float, float, float]]:
        """Each train that can leave by this side: its cars, its length, the cost of getting it to the berth's node,
        and how deep that leaves the rest."""
        berth, tariff, metres, gaps = self.berths[state.here], self.tariff, self.metres, self.gaps
        row = state.rows[state.here][::-1] if side else state.rows[state.here]
        first, whole, edge = row.index(ENGINE), self.length_of(row), state.edges[state.here]
        if gaps and any(letter in gaps for letter in row[:first]):
            return
        near, far = berth.limits[side], berth.length - berth.limits[1 - side]
        depth = near if edge is None else berth.length - edge - whole if side else edge
        turn, stop = tariff.reversal if side == state.came else 0.0, tariff.stop if state.stood else 0.0
        standing = state.stood if side == state.came else 0
        if state.came < 0 and depth + whole <= berth.length + TOLERANCE:
            standing = len(row)
        length = self.length_of(row[:first])
        for count in range(first + 1, len(row) + 1):
            if row[count - 1] in gaps:
                return
            length += metres[row[count - 1]]
            rest = depth + length
            if count == len(row) or (len(row) - count <= standing and (state.came >= 0 or rest > -TOLERANCE)):
                yield count, length, turn + depth * tariff.metre, rest
            elif not berth.holds or whole - length > far - near + TOLERANCE:
                continue
            elif side != state.came and (edge is None or depth + whole > far + TOLERANCE):
                if whole <= far - near + TOLERANCE:
                    pull = 0.0 if edge is None else stop
                    yield count, length, pull + depth * tariff.metre, far - whole + length
            elif rest < near - TOLERANCE:
                yield count, length, turn + stop + (depth + 2 * (near - rest)) * tariff.metre, near
            else:
                yield count, length, turn + depth * tariff.metre, rest

    def after(self, state: State, side: int, cut: tuple[int, float, float, float], link: Link) -> State:
        count, length, cost, depth = cut
        tariff, here, rows, edges = self.tariff, state.here, list(state.rows), list(state.edges)
        row, berth = rows[here], self.berths[here]
        train, rest = (row[-count:], row[:-count]) if side else (row[:count], row[count:])
        if self.gaps and rest and rest[-side] in self.gaps:
            depth += self.metres[rest[-side]]
            rest = rest.strip(self.gaps)
        rows[here], near = rest, berth.limits[side]
        if not rest or (tariff.counts_moves and (edges[here] is None or cost >= tariff.stop)):
            edges[here] = None
        else:
            if not tariff.counts_moves and berth.holds and depth - length > near + WORTH_DRAWING:
                depth = near + length
            edges[here] = berth.length - depth - self.length_of(rest) if side else depth
        if link.pushes != (side == link.side):
            train = train[::-1]
        there, berth, edge = link.berth, self.berths[link.berth], edges[link.berth]
        standing = rows[there]
        rows[there] = standing + train if link.side else train + standing
        if edge is not None:
            cost += tariff.metre * (berth.length - edge - self.length_of(standing) if link.side else edge)
            edges[there] = edge if link.side else edge - length
        elif not tariff.counts_moves:
            cost += tariff.metre * berth.limits[link.side]
            edges[there] = berth.length - berth.limits[1] if link.side else berth.limits[0] - length
        child = State()
        child.rows, child.edges, child.here, child.came = tuple(rows), tuple(edges), there, link.side
        child.taken = self.taken_on_leaving(state, emptied=not rest) & ~bits(there) | bits(there, FILLED)
        child.cost = state.cost + cost + link.cost + link.per_metre * length
        child.stood, child.parent, child.shift = len(standing), state, Shift(side, count, link)
        return child

    def gaps_beside(self, row: str) -> list[tuple[int, int]]:
        """The nearest to the locomotive on each side: the side, and its place in the row."""
        gaps, engine = [at for at, letter in enumerate(row) if letter in self.gaps], row.index(ENGINE)
        return [(0, at) for at in gaps if at < engine][-1:] + [(1, at) for at in gaps if at > engine][:1]

    def closings_up(self, state: State) -> Iterator[State]:
        """The locomotive, and what it touches, goes up to the next vehicle in its own berth."""
        row = state.rows[state.here]
        for side, at in self.gaps_beside(row):
            child, here, gap, edge = State(), state.here, self.metres[row[at]], state.edges[state.here]
            child.rows = (*state.rows[:here], row[:at] + row[at + 1 :], *state.rows[here + 1 :])
            edge = edge + gap if edge is not None and side else edge
            child.edges = (*state.edges[:here], edge, *state.edges[here + 1 :])
            child.taken, child.here, child.came = self.taken_on_leaving(state, emptied=False), here, state.came
            child.stood, child.parent, child.shift = max(state.stood - 1, 1), state, Shift(side, 0, None)
            child.cost = state.cost + self.tariff.stop + gap * self.tariff.metre
            yield child

    def follow(self, state: State, shift: Shift) -> State | None:
        """Takes from the shift's link only where it goes. None where that cannot be done."""
        side, count, wanted = shift
        if wanted is None:
            return next((child for child in self.closings_up(state) if child.shift.side == side), None)
        taken = self.taken_on_leaving(state, emptied=count == len(state.rows[state.here]))
        for cut in self.cuts(state, side):
            for link in self.links(state.here, side, taken, (wanted.side,)) if cut[0] == count else ():
                if link[:3] == wanted[:3] and link.shortest < cut[1] <= link.longest:
                    return self.after(state, side, cut, link)
        return None
