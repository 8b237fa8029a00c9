"""The one CSV writer. A spreadsheet that opens its output never takes a name for a formula."""

import csv
import io
import re
from collections.abc import Iterable

from yardedit.model.text import number

Cell = str | int | float | None

_RISKY = re.compile(r"'*([\t\r\n]|\s*[-=+@])")
"""Text that looks guarded is guarded once more, so that taking a guard off gives it back."""


def csv_text(rows: Iterable[Iterable[Cell]], *, newline: str = "\r\n", decimals: int = 6) -> str:
    r"""Pass numbers as numbers and names as strings; None is an empty cell.

    Write the text to a file as bytes ("utf-8-sig" lets Excel read every name). For a text stream such as
    standard output, which translates line ends itself, ask for `newline="\n"`.

    >>> csv_text([["=1+1", -2.5, None, "a,b", 314.0]])
    '\'=1+1,-2.5,,"a,b",314\r\n'
    """
    return "".join(_line(row, decimals) + newline for row in rows)


def unguarded(text: str) -> str:
    """Without the quote that `csv_text` puts before what looks like a formula."""
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text


def _line(row: Iterable[Cell], decimals: int) -> str:
    # The writer quotes only those line breaks that are in its own terminator, so that has to hold both.
    text = io.StringIO()
    csv.writer(text, lineterminator="\r\n").writerow(_cell(value, decimals) for value in row)
    return text.getvalue().removesuffix("\r\n")


def _cell(value: Cell, decimals: int) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        return number(value, decimals)
    return "'" + value if _RISKY.match(value) else value
