"""The `gauge` tag, in millimetres."""

import re
from collections.abc import Iterable
from functools import lru_cache

from yardedit.formats.osm.extract import Tags, Way
from yardedit.formats.report import Report

_STANDARD = 1435
_NAMED = {"standard": _STANDARD, "normal": _STANDARD, "metre": 1000, "meter": 1000, "cape": 1067, "iberian": 1668}
_COMMONEST = {"narrow": 1000, "broad": 1520}
_SEPARATOR = re.compile(r"[;|+]|(?<=[0-9]{3})\s*[,/]|,\s+")
_METRIC = re.compile(r"([0-9]{1,4}(?:[.,][0-9]+)?)\s*(mm|cm|m)?")
_IMPERIAL = re.compile(r"(?:([0-9])\s*(?:'|ft))?\s*(?:([0-9]{1,2}(?:\.[0-9]+)?)\s*(?:([1-7])/([248]))?\s*(?:\"|in))?")


class Gauges:
    """`narrow` and `broad` name no width. They stand for those of their sort in the file, or else the commonest."""

    def __init__(self, ways: Iterable[Way], report: Report) -> None:
        self._report = report
        stated = {value for text in {_text(way.tags) for way in ways} for value in _values(text)}
        widths = [value for value in stated if isinstance(value, int)]
        self._has_words = len(widths) < len(stated)
        self._by_text: dict[str, tuple[int, ...]] = {}
        self._by_word = {
            "narrow": [width for width in widths if width < _STANDARD],
            "broad": [width for width in widths if width > _STANDARD],
        }

    def of(self, tags: Tags) -> tuple[int, ...]:
        if (text := _text(tags)) not in self._by_text:
            self._by_text[text] = self._widths(text)
        return self._by_text[text]

    def _widths(self, text: str) -> tuple[int, ...]:
        widths: set[int] = set()
        for value in _values(text):
            if isinstance(value, int):
                widths.add(value)
            elif value in _COMMONEST:
                widths.update(self._by_word[value] or [_COMMONEST[value]])
        return tuple(sorted(widths))

    def report_doubts(self, track_id: str, ways: Iterable[Way]) -> None:
        if not self._has_words:
            return
        for word in sorted({value for way in ways for value in _values(_text(way.tags)) if isinstance(value, str)}):
            if widths := self.of({"gauge": word}):
                text = f"tracks of {word} gauge, taken for {' or '.join(map(str, widths))} mm"
                self._report.add("guessed", text, track_id)
            else:
                self._report.add("left out", "gauges that cannot be read", track_id)


def _text(tags: Tags) -> str:
    return tags.get("gauge") or ("narrow" if tags.get("railway") == "narrow_gauge" else "")


@lru_cache(maxsize=256)
def _values(text: str) -> tuple[int | str, ...]:
    parts = (re.sub("[ _]?gauge$", "", part.strip()) for part in _SEPARATOR.split(text[:100].lower()))
    return tuple(_NAMED.get(part) or _millimetres(part) or part for part in parts if part)


def _millimetres(text: str) -> int | None:
    if found := _METRIC.fullmatch(text):
        number = float(found[1].replace(",", "."))
        width = number * (1000 if number < 4 else 10 if found[2] == "cm" else 1)
    elif found := _IMPERIAL.fullmatch(text):
        width = (int(found[1] or 0) * 12 + float(found[2] or 0) + int(found[3] or 0) / int(found[4] or 1)) * 25.4
    else:
        return None
    return round(width) if width >= 50 else None
