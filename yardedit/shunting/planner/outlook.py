"""How many shifts a state seems to be from the goal."""

import re
from collections import Counter
from math import inf, sqrt
from typing import NamedTuple

from yardedit.shunting.planner.joints import OTHER, Joints
from yardedit.shunting.planner.puzzle import ENGINE, Puzzle

_MOST_ROWS_KEPT = 60_000


class Weights(NamedTuple):
    """What counts beside the missing joints, in shifts."""

    cut: float = 0.0
    """For each joint that has to be cut."""
    haul: float = 0.0
    """For each trainload that is not in its last place."""
    burial: float = 0.0
    """For each trainload that stands in front of wagons that are wanted sooner."""


class Outlook:
    def __init__(self, puzzle: Puzzle, side: int, weights: Weights) -> None:
        """A berth that is open at both ends is taken to be worked from `side`."""
        self._puzzle, self._weights = puzzle, weights
        self._floors = [1 - side if berth.open[side] else side for berth in puzzle.berths]
        here = puzzle.start.here
        links = [(end, link) for end in (0, 1) for link in puzzle.links(here, end, 0)]
        turning = any(link.pushes != (end == link.side) for end, link in links)
        self.joints = joints = Joints(puzzle, self._floors, turning=turning)
        self._load = self._trainload()
        self._targets = {at: train[::-1] if self._floors[at] else train for at, train in joints.trains.items()}
        """From the floor."""
        self._urgency = {
            letter: 1 - at / len(train) for train in self._targets.values() for at, letter in enumerate(train)
        }
        self._splits = self._split_blocks()
        self._known: list[dict[str, tuple[int, float, bool]]] = [{} for _ in puzzle.berths]

    def _trainload(self) -> float:
        """In wagons."""
        puzzle = self._puzzle
        goals = [index for index in self.joints.trains if any(puzzle.berths[index].open)]
        links = [link for index in goals for link in puzzle.links(index, 1 - self._floors[index], 0) if link.pushes]
        longest = max((link.longest for link in links), default=inf)
        wagons = "".join(puzzle.start.rows).replace(ENGINE, "")
        if not wagons:
            return 1.0
        return max(1.0, min(1.0, (longest - puzzle.metres[ENGINE]) / puzzle.length_of(wagons)) * len(wagons))

    def _split_blocks(self) -> re.Pattern[str] | None:
        """Finds a part of a block with the right neighbours on both sides. The rest has to go in between."""
        patterns = []
        for index, train in self.joints.trains.items():
            counts, floor = Counter(train), self.joints.floor_letters[index]
            letters = [*counts, floor] if self._floors[index] else [floor, *counts]
            for before, letter, after in zip(letters, letters[1:], letters[2:], strict=False):
                if counts[letter] > 1:
                    patterns.append(f"{before}(?={letter}{{1,{counts[letter] - 1}}}{after})")
        return re.compile("|".join(patterns)) if patterns else None

    def of_row(self, index: int, row: str) -> tuple[int, float, bool]:
        """Its tally of joints, the shifts that it adds to the missing ones, and whether it may stay as it is."""
        known = self._known[index]
        if (found := known.get(row)) is None:
            if len(known) > _MOST_ROWS_KEPT:
                known.clear()
            found = known[row] = self._weigh(index, row)
        return found

    def _weigh(self, index: int, row: str) -> tuple[int, float, bool]:
        joints, weights, load = self.joints, self._weights, self._load
        if row == ENGINE:  # Its next shift makes no joint.
            return 0, 1.0, self._puzzle.is_final(index, row)
        spelt = joints.spelt(index, row)
        tally = joints.tally(spelt)
        extra = float(len(self._splits.findall(spelt))) if self._splits else 0.0
        blocks = row.replace(ENGINE, "").translate(joints.blocks)
        if self._floors[index]:
            blocks = blocks[::-1]
        settled = 0
        for letter, wanted in zip(blocks, self._targets.get(index, ""), strict=False):
            if letter != wanted:
                break
            settled += 1
        reserved = self._puzzle.berths[index].reserved
        loose = blocks[settled:] if reserved else blocks.lstrip(OTHER)
        if not loose:
            return tally, extra, self._puzzle.is_final(index, row)
        strays = loose.count(OTHER)
        hauls = 2 * len(loose) - strays if reserved else len(loose)
        extra += weights.haul * hauls / load
        if strays:
            extra += 0.5 + (0.5 if reserved else 0.0)
        if weights.cut:
            extra += weights.cut * (len(loose) - joints.missing(0) + joints.missing(tally) + settled - 1)
        if weights.burial:
            most = buried = 0.0
            for letter in loose:
                urgency = self._urgency.get(letter, 0.0)
                if urgency > most:
                    most = urgency
                else:
                    buried += sqrt(most - urgency)
            extra += weights.burial * buried / load
        return tally, extra, self._puzzle.is_final(index, row)
