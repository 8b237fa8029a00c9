"""The one CSV writer. A spreadsheet that opens its output never takes a name for a formula."""

import csv
import io
import re
from collections.abc import Iterable
from typing import NamedTuple

from yardedit.model.text import number

Cell = str | int | float | None

_RISKY = re.compile(r"'*([\t\r\n]|\s*[-=+@])")
"""Text that looks guarded is guarded once more, so that taking a guard off gives it back."""


class Dialect(NamedTuple):
    separator: str
    decimal_mark: str


PLAIN = Dialect(",", ".")


def csv_text(
    rows: Iterable[Iterable[Cell]], dialect: Dialect = PLAIN, *, newline: str = "\r\n", decimals: int = 6
) -> str:
    r"""Pass numbers as numbers and names as strings; None is an empty cell.

    For a text stream such as standard output, which translates line ends itself, ask for `newline="\n"`.

    >>> csv_text([["=1+1", -2.5, None, "a,b", 314.0]])
    '\'=1+1,-2.5,,"a,b",314\r\n'
    """
    return "".join(_line(row, dialect, decimals) + newline for row in rows)


def csv_bytes(rows: Iterable[Iterable[Cell]], dialect: Dialect = PLAIN, *, decimals: int = 6) -> bytes:
    """For a file. Its byte order mark lets Excel read every name."""
    return csv_text(rows, dialect, decimals=decimals).encode("utf-8-sig")


def unguarded(text: str) -> str:
    """Without the quote that `csv_text` puts before what looks like a formula."""
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text


def _line(row: Iterable[Cell], dialect: Dialect, decimals: int) -> str:
    # The writer quotes only those line breaks that are in its own terminator, so that has to hold both.
    text = io.StringIO()
    cells = (_cell(value, decimals, dialect.decimal_mark) for value in row)
    csv.writer(text, delimiter=dialect.separator, lineterminator="\r\n").writerow(cells)
    return text.getvalue().removesuffix("\r\n")


def _cell(value: Cell, decimals: int, mark: str) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        return number(value, decimals, mark)
    return "'" + value if _RISKY.match(value) else value
