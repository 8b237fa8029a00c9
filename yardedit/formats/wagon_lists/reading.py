"""From a file or pasted text to rows."""

import json
import math
import os
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from yardedit.formats import limits
from yardedit.formats.files import FilePath, contents_of
from yardedit.formats.report import Report
from yardedit.formats.wagon_lists import delimited
from yardedit.formats.wagon_lists.amounts import METRES_PER, amount, decimal_mark
from yardedit.formats.wagon_lists.cells import Cell, Sheet, cell_at
from yardedit.formats.wagon_lists.decoding import decoded
from yardedit.formats.wagon_lists.headings import KINDS, REQUIRED, Columns, find_columns
from yardedit.formats.wagon_lists.rows import Row, RowFault, WagonListError
from yardedit.model import ENDS, Body, FileError, Stretch

_TOTAL_WORD = r"((grand |sub-?)?totals?|sum|summe|gesamt)"
_TOTAL = re.compile(rf"{_TOTAL_WORD}( length| wagons)?\W*", re.IGNORECASE)
_TOTAL_OF = re.compile(rf"\b{_TOTAL_WORD}\b", re.IGNORECASE)
_ROUNDED_OFF = re.compile(r"\d[.,]\d+E\+\d\d")
_NOTHING = ("", "-", "–", "—")


def read_wagon_list(path: FilePath, report: Report | None = None) -> list[Row]:
    """CSV or xlsx; the content tells which. `report` is told what was guessed or left out."""
    report = report or Report()
    try:
        return _rows_in(_readings(contents_of(Path(path), limits.check_wagon_list_size), report), report)
    except FileError as error:
        error.args = (f"{os.fspath(path)}: {error}",)
        raise


def rows_from_text(text: str, headings: Sequence[str] = (), report: Report | None = None) -> list[Row]:
    """CSV, or cells copied from a spreadsheet. `headings` are for copied cells that come without any."""
    readings = list(delimited.readings(text))
    if headings and all(find_columns(sheet).missing for _, sheet in readings):
        readings = [("\t", {0: list(map(Cell, headings))} | delimited.split(text, "\t"))]
    return _rows_in(readings, report or Report())


def _readings(data: bytes, report: Report) -> Iterable[tuple[str, Sheet]]:
    if data.startswith(b"PK\x03\x04"):
        from yardedit.formats.wagon_lists.workbooks import sheets_in  # openpyxl is slow to import

        return [("", sheet) for sheet in sheets_in(data)]
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError("this is an old Excel file (.xls), or one with a password; save it as plain xlsx or CSV")
    text = decoded(data, report)
    if not text.strip():
        raise FileError("the file is empty")
    if re.match(r"\s*<(\?xml|html|!doctype|railml)", text, re.IGNORECASE):
        raise FileError("this is XML or a web page, and a wagon list is CSV or xlsx")
    return delimited.readings(text)


def _rows_in(readings: Iterable[tuple[str, Sheet]], report: Report) -> list[Row]:
    """Of the first sheet, or the first way to split a text, that has the headings."""
    nearest = Columns(0, [], {}, {})
    for separator, sheet in readings:
        columns = find_columns(sheet)
        if not columns.missing:
            return _Reader(sheet, columns, separator).rows(report)
        nearest = min(nearest, columns, key=lambda each: len(each.missing))
    if len(nearest.missing) == 1:
        found = ", ".join(filter(None, nearest.headings))[:200]
        raise WagonListError({nearest.line: f"no column is headed {nearest.missing[0]}; the headings are {found}"})
    raise FileError("no row has the headings track, wagon and length")


def _mark_beside(separator: str, numbers: Sequence[Cell]) -> str:
    """Semicolons separate where the comma is taken for decimals. A point among them may still be either."""
    if separator == ";" and not any("." in cell.text for cell in numbers):
        return ","
    return "." if separator == "," else ""


class _Reader:
    def __init__(self, sheet: Sheet, columns: Columns, separator: str) -> None:
        self._columns, self._separator = columns, separator
        self._body = {line: cells for line, cells in sheet.items() if line > columns.line}
        numbers = [columns.cell(cells, name) for cells in self._body.values() for name in ("length", "position")]
        self._mark = decimal_mark(numbers) or _mark_beside(separator, numbers)
        self._remarks = _remark_headings(columns, max(map(len, self._body.values()), default=0))

    def rows(self, report: Report) -> list[Row]:
        rows, causes = list[Row](), dict[int, str]()
        for line, cells in self._body.items():
            try:
                if cell_at(cells, 0).doubt == delimited.UNCLOSED:
                    raise RowFault(delimited.UNCLOSED)
                if self._take_units(cells) or self._repeats_headings(cells):
                    continue
                if self._is_total(cells, rows) or self._is_note(cells):
                    report.add("left out", f"row {line}, which is a total or a note", count=0)
                else:
                    rows.append(self._row(line, cells))
            except RowFault as fault:
                causes[line] = str(fault)
        if causes:
            raise WagonListError(causes)
        return rows

    # Rows that are no unit

    def _texts(self, cells: list[Cell]) -> list[str]:
        """Track, wagon and length."""
        return ["" if (cell := self._columns.cell(cells, name)).merged else cell.text for name in REQUIRED]

    def _take_units(self, cells: list[Cell]) -> bool:
        """A second row of headings may hold the units."""
        units = {name: self._columns.cell(cells, name).text.strip("()[]").lower() for name in ("length", "position")}
        if units["length"] not in METRES_PER or any(self._texts(cells)[:2]):
            return False
        self._columns.units.update({name: unit for name, unit in units.items() if unit in METRES_PER})
        return True

    def _repeats_headings(self, cells: list[Cell]) -> bool:
        headings = [self._columns.headings[self._columns.index[name]].split() for name in REQUIRED]
        return [text.split() for text in self._texts(cells)] == headings

    def _is_total(self, cells: list[Cell], above: list[Row]) -> bool:
        track, wagon, length = self._texts(cells)
        if _TOTAL.fullmatch(track) or _TOTAL.fullmatch(wagon):
            return True
        if track and wagon:
            return False
        if _TOTAL_OF.search(track + wagon or " ".join(cell.text for cell in cells)):
            return True
        if track or wagon or not length or not above:
            return False
        sums = (sum(row.length for row in above), sum(row.length for row in above if row.track == above[-1].track))
        stated = self._amount(cells, "length") or 0.0
        return any(math.isclose(stated, each, abs_tol=0.5) for each in sums)

    def _is_note(self, cells: list[Cell]) -> bool:
        """A wagon's number alone is no note, but a row with its track and length missing."""
        track, wagon, length = self._texts(cells)
        if not any(map(str.isalnum, track + wagon + length)):
            return True
        alone = sum(bool(cell.text) and not cell.merged for cell in cells) == 1
        return alone and (bool(track) or len(re.findall(r"[^\W\d]{2,}", wagon + length)) > 1)

    # Units

    def _row(self, line: int, cells: list[Cell]) -> Row:
        if self._separator == "," and any(cell.text for cell in cells[len(self._columns.headings) :]):
            raise RowFault("it has more cells than there are headings; a value with a comma needs quotation marks")
        track, wagon, length = self._name(cells, "track"), self._name(cells, "wagon"), self._amount(cells, "length")
        if not (track and wagon) or length is None:
            raise RowFault(f"the {'wagon number' if not wagon else 'length' if track else 'track'} is missing")
        if _ROUNDED_OFF.fullmatch(wagon):
            raise RowFault(f"a spreadsheet has rounded the wagon number to {wagon}; save the list as xlsx instead")
        kind, head = self._name(cells, "kind"), self._name(cells, "head").casefold()
        if kind and kind.casefold() not in KINDS:
            raise RowFault(f"the kind must be locomotive or wagon, not {kind[:40]!r}")
        return Row(
            track,
            wagon,
            length,
            KINDS.get(kind.casefold(), "wagon"),
            None if self._columns.cell(cells, "position").merged else self._amount(cells, "position"),
            self._name(cells, "goal"),
            self._amount(cells, "order"),
            tuple((heading, text) for index, heading in self._remarks.items() if (text := cell_at(cells, index).text)),
            next((end for end in ENDS if end == head), None),
            _body(self._name(cells, "body")),
            line,
        )

    def _name(self, cells: list[Cell], column: str) -> str:
        cell = self._columns.cell(cells, column)
        if cell.doubt:
            raise RowFault(f"the {column} {cell.doubt}")
        return "" if cell.text in _NOTHING else cell.text

    def _amount(self, cells: list[Cell], column: str) -> float | None:
        if not self._name(cells, column):
            return None
        return amount(column, self._columns.cell(cells, column), self._mark, self._columns.units[column])


def _remark_headings(columns: Columns, width: int) -> dict[int, str]:
    """No two are alike."""
    headings, uses = {}, Counter[str]()
    for index in range(width):
        if index not in columns.index.values():
            heading = "".join(columns.headings[index : index + 1]) or f"column {index + 1}"
            uses[heading] += 1
            headings[index] = heading if uses[heading] == 1 else f"{heading} ({uses[heading]})"
    return headings


def _body(text: str) -> Body:
    try:
        return tuple(Stretch(str(track), float(start), float(stop)) for track, start, stop in json.loads(text or "[]"))
    except (ValueError, TypeError, OverflowError, RecursionError):
        raise RowFault('the body must be a list like [["t1", 80, 100], ["t2", 0, 15]]') from None
