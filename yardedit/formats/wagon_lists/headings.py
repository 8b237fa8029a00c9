"""Which column is which."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Final

from yardedit.formats.wagon_lists.amounts import METRES_PER
from yardedit.formats.wagon_lists.cells import Cell, Sheet, cell_at
from yardedit.formats.wagon_lists.rows import WagonListError
from yardedit.model import ENDS, UnitKind

REQUIRED: Final = ("track", "wagon", "length")
USUAL: Final = (*REQUIRED, "kind", "position", "goal", "order")
KINDS: Final[dict[str, UnitKind]] = {
    **dict.fromkeys(("locomotive", "loco", "engine", "shunter", "lok", "lokomotive"), "locomotive"),
    **dict.fromkeys(("wagon", "waggon", "wagons", "car", "coach", "carriage", "wagen"), "wagon"),
}

_NUMBERED = ("", "number", "no", "nr", "num", "id", "name")
_SPELLINGS: Final = {
    "track": [noun + tail for noun in ("track", "road", "siding", "starttrack", "gleis") for tail in _NUMBERED],
    "wagon": [
        *(noun + tail for noun in ("wagon", "waggon", "car", "vehicle", "unit", "wagen") for tail in _NUMBERED),
        *("wagennummer", "uicnumber", "evn", "number", "no", "nr"),
    ],
    "length": ["length", "lengthoverbuffers", "wagonlength", "len", "lob", "lange", "laenge", "lup"],
    "kind": ["kind", "type"],
    "position": ["position"],
    "goal": ["goal", "goaltrack", "goalroad", "targettrack", "destinationtrack", "zielgleis"],
    "order": ["order", "goalorder"],
    "head": ["head"],
    "body": ["body"],
}
"""The best first. Words such as "destination" and "pos" are not here, since in most lists they mean something else."""
_MEANINGS = {word: (name, rank) for name, words in _SPELLINGS.items() for rank, word in enumerate(words)}
_ONLY_IF_ALL: dict[str, Callable[[str], bool]] = {
    "type": lambda text: text.casefold() in KINDS,
    "head": lambda text: text.casefold() in ENDS,
    "body": lambda text: text.startswith("[["),
}
"""Columns that are remarks unless all their cells fit."""
_UNIT = "|".join(METRES_PER)


@dataclass
class Columns:
    line: int
    """The number of the row with the headings."""
    headings: list[str]
    index: dict[str, int]
    units: dict[str, str]

    def cell(self, cells: list[Cell], name: str) -> Cell:
        return cell_at(cells, self.index.get(name))

    @property
    def missing(self) -> list[str]:
        return [name for name in REQUIRED if name not in self.index]


def _word_and_unit(heading: str) -> tuple[str, str]:
    """
    >>> _word_and_unit("Länge [mm]"), _word_and_unit("length_ft"), _word_and_unit("Wagon No.")
    (('lange', 'mm'), ('length', 'ft'), ('wagonno', ''))
    """
    text = unicodedata.normalize("NFKD", heading[:100].casefold()).encode("ascii", "ignore").decode()
    words = " ".join(re.findall("[a-z0-9]+", text))
    for candidate in (words, " ".join(re.findall("[a-z0-9]+", re.sub(r"[(\[].*?[)\]]", "", text)))):
        word = re.sub(rf"( in)? ({_UNIT})$", "", candidate).replace(" ", "")
        if word in _MEANINGS:
            units = re.findall(rf"\b({_UNIT})\b", words)
            return word, units[-1] if units else ""
    return "", ""


def find_columns(sheet: Sheet) -> Columns:
    """By the first row that has the required headings, else by the one that has most of them."""
    best = Columns(0, [], {}, {})
    for line, cells in sheet.items():
        words = [_word_and_unit(cell.text) for cell in cells]
        if len({_MEANINGS[word][0] for word, _ in words if word}.intersection(REQUIRED)) > 3 - len(best.missing):
            best = _columns(sheet, line, words)
            if not best.missing:
                break
    return best


def _columns(sheet: Sheet, line: int, words: list[tuple[str, str]]) -> Columns:
    columns = Columns(line, [" ".join(cell.text.split()) for cell in sheet[line]], {}, {})
    for (name, _), index in sorted((_MEANINGS[word], index) for index, (word, _) in enumerate(words) if word):
        word, unit = words[index]
        if word in _ONLY_IF_ALL and not all(map(_ONLY_IF_ALL[word], _texts_below(sheet, line, index))):
            continue
        if name not in columns.index:
            columns.index[name], columns.units[name] = index, unit or "m"
        elif words[columns.index[name]] == words[index] and word not in _ONLY_IF_ALL:
            raise WagonListError({line: f"two columns are headed {columns.headings[index]!r}; rename one"})
    return columns


def _texts_below(sheet: Sheet, line: int, index: int) -> Iterable[str]:
    texts = {cell_at(cells, index).text for number, cells in sheet.items() if number > line}
    return texts - {"", sheet[line][index].text}
