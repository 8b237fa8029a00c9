"""The text of a CSV file, which does not say how it is encoded."""

import codecs
import locale
import re
import sys
from contextlib import suppress

from yardedit.formats.report import Report
from yardedit.model import FileError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "mac-roman", "cp1250", "cp850", "cp1251")
"""What Excel's kinds of CSV are in Europe and the Americas, in the order that decides a tie."""
_LETTER, _LATIN, _CYRILLIC = r"[^\W\d_¹²³¼-¾ªºƒˆˇ]", "[A-Za-zÀ-ž]", "[\u0400-\u04ff]"
_CAPITAL = "[À-ÖØ-ÞŠŽŸŒŹ]"
_ODDITIES = re.compile(
    rf"(?!{_LETTER}|[\xa0–—‘’“”…°²³€£×])[^\0-\x7f]"
    rf"|(?<=[a-z]){_CAPITAL}|(?<=[A-Z]){_CAPITAL}(?=[a-z])|[À-ž]{{3}}|{_LATIN}{_CYRILLIC}|{_CYRILLIC}{_LATIN}"
    rf"|(?<={_LETTER})[“”…‘³](?={_LETTER})"
)


def decoded(data: bytes, report: Report) -> str:
    wide = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None) or _unmarked(data[:400])
    with suppress(UnicodeDecodeError):
        return data.decode(wide or "utf-8-sig")
    if wide or b"\0" in data:
        raise FileError("this is neither CSV nor an xlsx workbook, or it is cut off")
    readings = {}
    for name in (locale.getencoding(), *_CODE_PAGES) if sys.platform == "win32" else _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            readings[name] = data.removeprefix(codecs.BOM_UTF8).decode(name)
    name = min(readings, key=lambda name: len(_ODDITIES.findall(readings[name])))
    report.add("guessed", f"the encoding, {name}; if letters are wrong, save the list as CSV UTF-8 or xlsx", count=0)
    return readings[name]


def _unmarked(start: bytes) -> str | None:
    """UTF-16 has a zero beside each separator, digit and Latin letter."""
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if 3 * high_bytes.count(0) > len(high_bytes):
            return name
    return None
