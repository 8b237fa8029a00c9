"""Reads numbers as they are written where the user lives, and asks about those that can be read in two ways."""

import math
import re
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from yardedit.gui.widgets.dialogs import Role, ask
from yardedit.model.errors import EditError
from yardedit.model.text import decimal_mark, number

_GAPS = re.compile(r"[\s'’٬]")


def _other_mark() -> str:
    return "." if decimal_mark() == "," else ","


def _digits(text: str, unit: str) -> str:
    return _GAPS.sub("", text.strip().removesuffix(unit)).replace("٫", decimal_mark())


def _readings(text: str, unit: str) -> tuple[str, str] | None:
    """With thousands and with decimals, where it can be either. The user's own decimal mark is never in doubt."""
    digits = _digits(text, unit)
    if not re.fullmatch(rf"-?[1-9]\d{{0,2}}[{_other_mark()}]\d{{3}}", digits):
        return None
    return digits.replace(_other_mark(), ""), number(float(digits.replace(",", ".")), 3)


def parse_number(text: str, unit: str = "") -> float:
    """Either mark may stand for decimals, but it refuses to guess.

    >>> parse_number("12,5 m", "m"), parse_number("1 200"), parse_number("0,125")
    (12.5, 1200.0, 0.125)
    >>> parse_number("1,200")
    Traceback (most recent call last):
    yardedit.model.errors.EditError: "1,200" can be read in two ways: type 1200 or 1.2
    """
    if readings := _readings(text, unit):
        raise EditError(f'"{text}" can be read in two ways: type {readings[0]} or {readings[1]}')
    digits = _digits(text, unit)
    if re.fullmatch(rf"[1-9]\d{{0,2}}([{_other_mark()}]\d{{3}})+([{decimal_mark()}]\d*)?", digits):
        digits = digits.replace(_other_mark(), "")
    try:
        value = float(digits.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise EditError(f'"{text}" is not a number')
    if value < 0:
        raise EditError(f'"{text}" cannot be negative')
    return value


def clarified(parent: QWidget, text: str, unit: str = "") -> str:
    """The reading that the user picks. Without an answer it is the text itself, which `parse_number` refuses."""
    return all_clarified(parent, [text], unit)[0]


def all_clarified(parent: QWidget, texts: Sequence[str], unit: str = "") -> list[str]:
    """One answer holds for all of them."""
    doubtful = {text: readings for text in texts if (readings := _readings(text, unit))}
    # A dialog in the middle of a click would take the button's release away from what was clicked.
    if not doubtful or QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton:
        return list(texts)
    first, readings = next(iter(doubtful.items()))
    answers = [f"{reading} {unit}".strip() for reading in readings]
    words = f"The {'point' if _other_mark() == '.' else 'comma'} may stand for thousands or for decimals."
    if len(doubtful) > 1:
        words += " Your answer holds for all such numbers here."
    roles = dict.fromkeys(answers, Role.AcceptRole) | {"Cancel": Role.RejectRole}
    answer = ask(parent.window(), f"What does “{first}” mean?", words, roles)
    if answer not in answers:
        return list(texts)
    return [doubtful[text][answers.index(answer)] if text in doubtful else text for text in texts]
