"""xlsx workbooks, read as their cells show and written so that text stays text."""

import io
import re
import warnings
import zipfile
from collections.abc import Sequence
from datetime import date, time, timedelta
from typing import Any, Final

import openpyxl
from lxml import etree
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter, range_boundaries

from yardedit.formats import csv_text, limits
from yardedit.formats.wagon_lists.cells import Cell, Sheet, cell_at, tidy
from yardedit.model import FileError

_MOST_CELLS: Final = 2_000_000
_DIGIT_MASK = re.compile(r"[0#][0# -]*")
_RESAVE = "save it as xlsx or CSV"


def sheets_in(data: bytes) -> list[Sheet]:
    """Those that are shown come before hidden ones."""
    try:
        _check_archive(zipfile.ZipFile(io.BytesIO(data)))
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that openpyxl would not save
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            return [_sheet(each) for each in sorted(book.worksheets, key=lambda each: each.sheet_state != "visible")]
    except FileError:
        raise
    except Exception:  # openpyxl lets through whatever its parsers raise
        raise FileError("the workbook is damaged or cut off") from None


def _check_archive(archive: zipfile.ZipFile) -> None:
    names = archive.namelist()
    if "content.xml" in names:
        raise FileError(f"this is an OpenDocument file (.ods); {_RESAVE}")
    if "xl/workbook.bin" in names:
        raise FileError(f"this is a binary workbook (.xlsb); {_RESAVE}")
    if not any(name.startswith("xl/") for name in names):
        raise FileError("this ZIP archive is no xlsx workbook")
    # zipfile unpacks no more of a member than the size that it declares.
    if sum(member.file_size for member in archive.infolist()) > limits.MAX_WAGON_LIST_BYTES:
        most = limits.MAX_WAGON_LIST_BYTES // limits.MEGABYTE
        raise FileError(f"the workbook unpacks to more than the limit of {most} MB; save the list's sheet alone")


def _sheet(worksheet: Any) -> Sheet:
    worksheet.reset_dimensions()  # Some programs state them wrongly.
    sheet, count = Sheet(), 0
    for line, cells in enumerate(worksheet.iter_rows(), 1):
        if (count := count + len(cells) + 1) > _MOST_CELLS:
            raise FileError(f"a sheet has more than the limit of {_MOST_CELLS:,} cells")
        if any(cell.value is not None for cell in cells):
            sheet[line] = list(map(_cell, cells))
    # openpyxl tells of merged cells only where it loads a whole workbook, and then makes an object for each of them.
    with worksheet._get_source() as source:
        root = etree.parse(source, etree.XMLParser(resolve_entities=False)).getroot()
    for formula in root.iter("{*}f"):
        if (cell := formula.getparent()) is not None and not cell.findtext("{*}v") and cell.get("t") != "str":
            column, line = _corners(cell.get("r", "A1"))[:2]
            doubt = "is a formula with no saved result; open the file in a spreadsheet and save it"
            _put(sheet.setdefault(line, []), column, Cell(f"={formula.text or ''}", doubt=doubt))
    for merged in root.iter("{*}mergeCell"):
        column, first, _, last = _corners(merged.get("ref", "A1"))
        repeat = cell_at(sheet.get(first, []), column - 1)._replace(merged=True)
        for line in filter(sheet.__contains__, range(first + 1, min(last, first + len(sheet) * 2) + 1)):
            _put(sheet[line], column, repeat)
    return sheet


def _corners(reference: str) -> list[int]:
    return [bound or 1 for bound in range_boundaries(reference)]


def _put(cells: list[Cell], column: int, cell: Cell) -> None:
    cells += [Cell()] * (column - len(cells))
    cells[column - 1] = cell


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return Cell()
    if isinstance(value, date | time | timedelta):
        text = str(value).removesuffix(" 00:00:00")
        return Cell(
            text, doubt=f"has been turned into a date or time, {text}; format the cell as text and type it again"
        )
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Cell(_shown(value, cell.number_format or ""), float(value))
    text = tidy(str(value).replace("_x000D_", ""))
    return Cell(text, doubt=f"is the spreadsheet's error {text}" if cell.data_type == "e" else "")


def _shown(value: float, number_format: str) -> str:
    """
    >>> _shown(7.0, "000"), _shown(318066500011, r"00\\ 00\\ 0000\\ 000\\-0"), _shown(3.18e11, "General")
    ('007', '31 80 6650 001-1', '318000000000')
    """
    if value != int(value):
        return f"{value:.15g}"
    digits, mask = str(int(value)), re.sub(r'[\\"]', "", number_format)
    if value < 0 or not _DIGIT_MASK.fullmatch(mask):
        return digits
    shown = ""
    for sign in reversed(mask):
        if sign in "0#":
            shown, digits = (digits[-1:] or sign.strip("#")) + shown, digits[:-1]
        else:
            shown = sign + shown
    return (digits + shown).strip(" -")


def workbook_of(table: Sequence[Sequence[csv_text.Cell]]) -> bytes:
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Wagons", "A2"
    for column, values in enumerate(zip(*table, strict=True), 1):
        sheet.column_dimensions[get_column_letter(column)].width = min(max(len(str(v or "")) for v in values) + 3, 50)
        for line, value in enumerate(values, 1):
            cell = sheet.cell(line, column, None if value == "" else value)
            if isinstance(value, str):
                cell.number_format = "@"
                if value:
                    cell.data_type = "s"  # or openpyxl would take "=1+1" for a formula
        sheet.cell(1, column).font = Font(bold=True)
    written = io.BytesIO()
    book.save(written)
    return written.getvalue()
