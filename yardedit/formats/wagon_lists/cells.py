"""The cells of a sheet, whichever kind of file it came from."""

from typing import NamedTuple

from yardedit.model.rules import UNSAVEABLE


class Cell(NamedTuple):
    text: str = ""
    number: float | None = None
    """Where the file holds it as a number."""
    doubt: str = ""
    """Why it can be no more than a remark; reads on from "the length"."""
    merged: bool = False
    """It only repeats the cell above, with which it is merged."""


Sheet = dict[int, list[Cell]]
"""The rows that hold anything, by their numbers."""


def tidy(text: str) -> str:
    return UNSAVEABLE.sub(" ", text).replace("\r\n", "\n").strip().strip("\ufeff\u200b")


def cell_at(cells: list[Cell], index: int | None) -> Cell:
    return cells[index] if index is not None and index < len(cells) else Cell()
