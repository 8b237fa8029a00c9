"""The one CSV writer. A spreadsheet that opens its output never takes a name for a formula."""

import csv
import io
from collections.abc import Iterable

from yardedit.model.text import number

Cell = str | int | float | None

_FORMULA_STARTS = ("=", "+", "-", "@")


def csv_text(rows: Iterable[Iterable[Cell]], *, newline: str = "\r\n") -> str:
    r"""Pass numbers as numbers and names as strings; None is an empty cell.

    Write the text to a file as bytes ("utf-8-sig" lets Excel read every name). For a text stream such as
    standard output, which translates line ends itself, ask for `newline="\n"`.

    >>> csv_text([["=1+1", -2.5, None, "a,b", 314.0]])
    '\'=1+1,-2.5,,"a,b",314\r\n'
    """
    return "".join(_line(row) + newline for row in rows)


def _line(row: Iterable[Cell]) -> str:
    # The writer quotes only those line breaks that are in its own terminator, so that has to hold both.
    text = io.StringIO()
    csv.writer(text, lineterminator="\r\n").writerow(map(_cell, row))
    return text.getvalue().removesuffix("\r\n")


def _cell(value: Cell) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        return number(value, 6)
    risky = value.startswith(("\t", "\r", "\n")) or value.lstrip().startswith(_FORMULA_STARTS)
    return "'" + value if risky else value
