"""Text with separators as a sheet."""

import csv
import io
import re
from collections.abc import Iterator

from yardedit.formats.csv_text import unguarded
from yardedit.formats.wagon_lists.cells import Cell, Sheet, tidy
from yardedit.model import FileError

_SEPARATORS = "\t;,|: "
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*[\r\n]', re.IGNORECASE)
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
"""How programs keep Excel from dropping leading zeros."""
_LAST_LINE = "\0"
UNCLOSED = "a quotation mark is never closed"


def readings(text: str) -> Iterator[tuple[str, Sheet]]:
    """The sheet that each separator would give, the likeliest first."""
    text = text.removeprefix("\ufeff")
    declared = _DECLARED.match(text)
    for separator in dict.fromkeys((declared[1] if declared else "") + _SEPARATORS):
        if separator in text and separator not in '"\r':
            yield separator, split(text, separator)


def split(text: str, separator: str) -> Sheet:
    # A quotation mark that is never closed swallows the rest, and so the line added here.
    lines = io.StringIO(f"{text}\n{_LAST_LINE}", newline=None)
    try:
        *records, last = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    except csv.Error:
        raise FileError("this is no wagon list, or a quotation mark in it is never closed") from None
    sheet = {line: list(map(_cell, record)) for line, record in enumerate(records, 1) if any(map(tidy, record))}
    if last != [_LAST_LINE]:
        sheet[len(records) + 1] = [Cell(tidy(last[-1]), doubt=UNCLOSED)]
    return sheet


def _cell(text: str) -> Cell:
    formula = _TEXT_FORMULA.fullmatch(text)
    return Cell(tidy(formula[1] if formula else unguarded(text)))
