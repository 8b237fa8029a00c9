"""Cuts and couplings as a switch list has them: which wagons are picked up or left, and how many."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

from yardedit.model import Vehicle
from yardedit.model.text import counted
from yardedit.shunting.coupling import check_cut, is_mixed, parts_of

Noun = Literal["locomotive", "unit", "wagon"]


class Entry(NamedTuple):
    """A locomotive or a wagon in a list."""

    number: str
    noun: Noun
    """A `unit` is one of a multiple unit, or a train that is given as a whole."""
    part: str


def entries(vehicle: Vehicle) -> list[Entry]:
    """From its head."""
    listed = []
    for part in parts_of(vehicle):
        engine: Noun = "locomotive" if part.kind in ("locomotive", "wagons") or is_mixed(part) else "unit"
        listed += [Entry(unit.number, "wagon" if unit.kind == "wagon" else engine, part.id) for unit in part.units]
    return listed


def power(listed: Sequence[Entry]) -> int:
    """2 with a locomotive, 1 where it can move by itself otherwise, and 0 for wagons alone."""
    nouns = {entry.noun for entry in listed}
    return 2 if "locomotive" in nouns else int("unit" in nouns)


def is_unpowered(vehicle: Vehicle) -> bool:
    """Whether it is wagons alone."""
    return not power(entries(vehicle))


def left_and_kept(vehicle: Vehicle, after: int) -> tuple[list[Entry], list[Entry]]:
    """Kept is the side with the locomotive; between equals, that which gave the train its id, else the head."""
    check_cut(vehicle, after)
    listed = entries(vehicle)
    front, rear = listed[:after], listed[after:]

    def claim(side: list[Entry]) -> tuple[int, bool]:
        return power(side), any(entry.part == vehicle.id for entry in side)

    return (front, rear) if claim(rear) > claim(front) else (rear, front)


def cut_preview(vehicle: Vehicle, after: int) -> str:
    """
    >>> cut_preview(Vehicle("rake", "a", 0, 60, kind="wagons", count=4), 1)
    'split into 1 wagon and 3 wagons'
    """
    left, kept = left_and_kept(vehicle, after)
    if not power(kept):
        return f"split into {counted(after, 'wagon')} and {counted(len(left) + len(kept) - after, 'wagon')}"
    return f"leave {how_many(left)}, keep {kept_words(left, kept)}"


def how_many(listed: Sequence[Entry]) -> str:
    counts = Counter(entry.noun for entry in listed)
    return " and ".join(counted(counts[noun], noun) for noun in sorted(counts))


def kept_words(left: Sequence[Entry], kept: Sequence[Entry]) -> str:
    """The locomotive goes without saying, and so does the noun where only wagons are left."""
    if not (wagons := sum(entry.noun == "wagon" for entry in kept)):
        return "only the locomotive" if [entry.noun for entry in kept] == ["locomotive"] else how_many(kept)
    return counted(wagons, "wagon") if power(left) else str(wagons)


def which(listed: Sequence[Entry]) -> str:
    """Like "2 wagons (W3, W4)" or "4 wagons (W1 … W4)"."""
    return f"{how_many(listed)} ({shortened([entry.number for entry in listed])})"


def shortened(names: Sequence[str]) -> str:
    return ", ".join(names) if len(names) <= 3 else f"{names[0]} … {names[-1]}"
