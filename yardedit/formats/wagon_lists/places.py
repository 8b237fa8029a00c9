"""The tracks and roads that a wagon list names."""

import re
from collections import defaultdict
from difflib import get_close_matches

from yardedit.formats.wagon_lists.rows import RowFault
from yardedit.model import Road, Track, Yard
from yardedit.model.text import composed, natural_key


class Places:
    """As in a request: a track's id, else a track's unique name, else a road's. Failing that, loosely spelt."""

    def __init__(self, yard: Yard) -> None:
        self._yard = yard
        tables = (yard.tracks.values(), yard.roads.values())
        spellings = [[(getattr(each, key), each.id) for each in table] for table in tables for key in ("id", "name")]
        self._exact: list[defaultdict[str, list[str]]] = [defaultdict(list) for _ in spellings]
        self._loose: list[defaultdict[str, list[str]]] = [defaultdict(list) for _ in spellings]
        for pairs, exact, loose in zip(spellings, self._exact, self._loose, strict=True):
            for text, key in pairs:
                if text:
                    exact[composed(text)].append(key)
                    loose[_loosely(text)].append(key)

    def _bearers(self, text: str) -> list[str]:
        for tables, spelling in ((self._exact, composed(text)), (self._loose, _loosely(text))):
            if found := [table[spelling] for table in tables if spelling in table]:
                return next((keys for keys in found if len(keys) == 1), found[-1])
        return []

    def find(self, text: str, purpose: str = "") -> str:
        """The id."""
        bearers = self._bearers(text)
        if not bearers:
            close = get_close_matches(text, [name for table in self._exact for name in table], 1)
            hint = f" (did you mean {close[0]!r}?)" if close else ""
            raise RowFault(f"there is no track or road {text[:60]!r}{purpose}{hint}")
        if len(bearers) > 1:
            some = ", ".join(sorted(bearers, key=natural_key)[:6]) + ", …" * (len(bearers) > 6)
            raise RowFault(f"{len(bearers)} tracks or roads are named {text!r}, so give an id: {some}")
        return bearers[0]

    def spelling(self, place_id: str) -> str:
        """Its name, where that finds it again."""
        place = self._yard.get(place_id)
        name = place.name.strip() if isinstance(place, Track | Road) else ""
        return name if self._bearers(name) == [place_id] else place_id


def _loosely(text: str) -> str:
    """A spreadsheet drops the zeros of track 007, and some programs add one to 7.

    >>> _loosely("007"), _loosely("7.0"), _loosely("Track  2")
    ('7', '7', 'track 2')
    """
    number = re.fullmatch(r"0*(\d+)([.,]0+)?", text)
    return number[1] if number else " ".join(composed(text.casefold()).split())
