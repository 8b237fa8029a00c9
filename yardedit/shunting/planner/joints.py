"""The joints that the finished trains have. A shift makes one at most, so those still missing measure the work left."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from operator import add
from typing import Final

from yardedit.shunting.planner.puzzle import ENGINE, Puzzle

OTHER: Final = "."
"""The block of whatever is in no train."""
FIELD: Final = (1 << 16) - 1
"""A tally is one number with a field of 16 bits for each kind of joint. This lowest is for joints within blocks."""


class Joints:
    """Each block of each train has a letter, and so has the floor of a goal: the end that its train is built from."""

    def __init__(self, puzzle: Puzzle, floors: Sequence[int | None], *, turning: bool, strict: bool = False) -> None:
        """With `turning`, a joint counts either way round. With `strict`, the count is never too high."""
        self._puzzle, self.floors, self._letters = puzzle, floors, 0
        self.blocks = dict.fromkeys(map(ord, puzzle.metres), OTHER)
        """For `str.translate`, from a car's letter to its block's."""
        self.trains: dict[int, str] = {}
        """For each goal's berth, the block of each wagon from the left."""
        self.floor_letters: dict[int, str] = {}
        self.units: dict[str, int] = {}
        """What two letters side by side add to a tally."""
        self._kinds = self._wanted = 0
        for index, berth in enumerate(puzzle.berths):
            if berth.goal and (train := self._train(index, strict)):
                self.trains[index] = train
                self._add_joints(index, train, turning)
        ones = sum(1 << 16 * kind for kind in range(1, self._kinds + 1))
        self._carry, self._tops = ones * (FIELD >> 1), ones << 15

    def _new_letter(self) -> str:
        self._letters += 1
        return chr(0xA0 + self._letters)

    def _train(self, index: int, strict: bool) -> str:
        puzzle, berth = self._puzzle, self._puzzle.berths[index]
        wagons = [each for row in puzzle.start.rows for each in row if each != ENGINE and each in puzzle.cars]
        own = [letter for letter in wagons if puzzle.cars[letter].goal == berth.goal]
        orders = [puzzle.cars[letter].order for letter in own]
        given = [(at, order) for at, order in enumerate(orders) if order is not None]
        if not given or (strict and len(given) < len(own)):
            given = [(0, 0.0)]
        # A wagon that may take any place stays with the nearest that has one.
        places = {letter: min(given, key=lambda each: abs(each[0] - at))[1] for at, letter in enumerate(own)}
        block = {order: self._new_letter() for order in sorted(set(places.values()), reverse=berth.backwards)}
        self.blocks |= {ord(letter): block[order] for letter, order in places.items()}
        return "".join(sorted(block[places[letter]] for letter in own))

    def _add_joints(self, index: int, train: str, turning: bool) -> None:
        counts = Counter(train)
        self.units |= {letter + letter: 1 for letter in counts}
        self._wanted += len(train) - len(counts)
        kinds = [(a + b, b + a) if turning else (a + b,) for a, b in pairwise(counts)]
        if (side := self.floors[index]) is not None:
            floor = self.floor_letters[index] = self._new_letter()
            kinds.append((train[-1] + floor,) if side else (floor + train[0],))
        for pairs in kinds:
            self._kinds, self._wanted = self._kinds + 1, self._wanted + 1
            self.units |= dict.fromkeys(pairs, 1 << 16 * self._kinds)

    def spelt(self, index: int, row: str) -> str:
        """The row in blocks, with the berth's floor."""
        if (floor := self.floor_letters.get(index)) is None:
            return row.translate(self.blocks)
        blocks = row.strip(ENGINE).translate(self.blocks)
        return blocks + floor if self.floors[index] else floor + blocks

    def tally(self, spelt: str) -> int:
        return sum(filter(None, map(self.units.get, map(add, spelt, spelt[1:]))))

    def missing(self, tally: int) -> int:
        """For the sum of all rows' tallies. A joint between two blocks is wanted once, however often it is there."""
        return self._wanted - (tally & FIELD) - ((tally + self._carry) & self._tops).bit_count()
