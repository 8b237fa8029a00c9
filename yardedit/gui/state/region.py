"""How the user's computer writes numbers and CSV. It needs no display, so the command line asks it too."""

import sys

from PySide6.QtCore import QLocale

from yardedit.formats.csv_text import Dialect

_SEMICOLON_WITH_POINT = (QLocale.Country.Switzerland, QLocale.Country.Liechtenstein)


def local_decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def local_csv() -> Dialect:
    """What Excel expects here of a file that is opened by a double click."""
    mark, separator = local_decimal_mark(), _list_separator() if QLocale() == QLocale.system() else ""
    if len(separator) != 1 or separator in (mark, '"'):
        separator = ";" if mark == "," or QLocale().territory() in _SEMICOLON_WITH_POINT else ","
    return Dialect(separator, mark)


def _list_separator() -> str:
    """Only Windows has this setting, and Qt does not tell it."""
    if sys.platform == "win32":
        import winreg
        from contextlib import suppress

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key:
            return str(winreg.QueryValueEx(key, "sList")[0])
    return ""
