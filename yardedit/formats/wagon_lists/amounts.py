"""Numbers as people write them: with either decimal mark, grouped thousands and a unit."""

import math
import re
from collections.abc import Iterable
from typing import Final

from yardedit.formats.wagon_lists.cells import Cell
from yardedit.formats.wagon_lists.rows import RowFault

METRES_PER: Final = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters"), 1.0),
    **dict.fromkeys(("ft", "feet", "foot"), 0.3048),
    **dict.fromkeys(("yd", "yds", "yards"), 0.9144),
    **dict.fromkeys(("in", "inches"), 0.0254),
    "mm": 0.001,
    "cm": 0.01,
    "dm": 0.1,
    "km": 1000.0,
}
_WITH_UNIT = re.compile(r"(.*?)([a-z]*)\.?", re.DOTALL)
_GAP = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_FORMS = {
    mark: re.compile(rf"[-+]?(\d*|[1-9]\d{{0,2}}([{group}]\d{{3}})+)([{mark}]\d*)?(e[-+]?\d+)?")
    for mark, group in (".,", ",.")
}
_LONGEST_UNIT = 1000.0
"""Metres that no wagon reaches, so that a length of 14,040 has decimals."""


def _parts(text: str) -> tuple[str, str]:
    found = _WITH_UNIT.fullmatch(text[:100].lower().replace("−", "-").removeprefix("'"))
    assert found  # It matches any text.
    return _GAP.sub("", found[1].strip()), found[2]


def _readings(digits: str) -> dict[str, float]:
    """The value by each decimal mark that it can have."""
    return {
        mark: float(digits.replace("," if mark == "." else ".", "").replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(digits) and re.match(r"[-+]?[.,]?\d", digits)
    }


def decimal_mark(cells: Iterable[Cell]) -> str:
    """The one that the list's unmistakable numbers agree on, if any."""
    readings = (_readings(_parts(cell.text)[0]) for cell in cells if cell.number is None)
    marks = {mark for found in readings if len(found) == 1 for mark in found}
    return marks.pop() if len(marks) == 1 else ""


def amount(what: str, cell: Cell, mark: str, unit: str = "m") -> float:
    """In metres. `unit` is the heading's, and gives way to the cell's own."""
    digits, own_unit = ("", "") if cell.number is not None else _parts(cell.text)
    readings = {mark: cell.number} if cell.number is not None else _readings(digits)
    factor = METRES_PER.get(own_unit or unit)
    if factor is None or not readings or not all(map(math.isfinite, readings.values())):
        raise RowFault(f"the {what} must be a number, not {cell.text[:40]!r}")
    values = {key: round(value * factor, 9) for key, value in readings.items()}
    if what == "length":
        values = {key: value for key, value in values.items() if 1 <= value < _LONGEST_UNIT} or values
    if len(set(values.values())) == 1:
        return next(iter(values.values()))
    if mark:
        return values[mark]
    whole = re.sub("[.,]", "", digits)
    raise RowFault(f"the {what} {digits} may have decimals or thousands; write {digits}0 or {whole}")
