"""One row of a wagon list, and what can be wrong with rows."""

from collections.abc import Mapping
from dataclasses import dataclass

from yardedit.model import Body, End, FileError, UnitKind

_MOST_NAMED = 5


@dataclass(frozen=True)
class Row:
    """`track` and `goal` are as people write them: ids or names, of tracks or roads."""

    track: str
    wagon: str
    length: float
    kind: UnitKind = "wagon"
    position: float | None = None
    goal: str = ""
    order: float | None = None
    remarks: tuple[tuple[str, str], ...] = ()
    head: End | None = None
    """Of the vehicle that this row begins."""
    body: Body = ()
    """In place of `position`, for a vehicle on no one track or road. It runs from this row's unit to the last."""
    line: int = 0
    """Its row number in the file."""


class RowFault(Exception):
    """Why the row in hand is wrong."""


class WagonListError(FileError):
    """A list with wrong rows. The message names the first few, and `causes` has all, by row number."""

    def __init__(self, causes: Mapping[int, str]) -> None:
        self.causes = dict(sorted(causes.items()))
        told = [f"row {line}: {cause}" for line, cause in self.causes.items()]
        more = [f"and {len(told) - _MOST_NAMED} more"] if len(told) > _MOST_NAMED else []
        super().__init__("; ".join(told[:_MOST_NAMED] + more))
