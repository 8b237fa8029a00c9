"""Giving numbers to the sidings that have no name."""

from collections.abc import Iterable
from itertools import count

from yardedit.layout.fans import Fan, Fans, Siding
from yardedit.layout.levelling import outlook
from yardedit.model import Change, Draft, EditError, Point, Yard
from yardedit.model.edits import alter, make_road
from yardedit.model.edits.lookup import find_any
from yardedit.model.lens import Lens
from yardedit.model.text import composed


def number_unnamed(yard: Yard, ids: Iterable[str] | None = None, *, first: int = 1, prefix: str = "") -> Change:
    """Number the unnamed sidings among `ids`, or of all the yard's fans: fan by fan, each from the top as it is shown.

    A siding that is cut into several tracks becomes a road. A number that is a name or an id already is passed over.
    """
    if not (sidings := unnamed_sidings(yard, ids)):
        where = "no fan of this yard has a track" if ids is None else "none of these is a siding"
        raise EditError(f"{where} without a name" + ("; choose the tracks to number" if ids is None else ""))
    places = (each for table in (yard.tracks, yard.roads) for each in table.values())
    taken = {composed(word) for each in places for word in (each.name, each.id)}
    names = (name for number in count(first) if composed(name := f"{prefix}{number}") not in taken)
    draft = Draft(yard)
    for siding, name in zip(sidings, names, strict=False):
        keys = [port.track for port in siding.tracks]
        draft.apply(make_road(draft, keys, name) if len(keys) > 1 else alter(draft, keys, name=name))
    return draft.change()


def unnamed_sidings(yard: Yard, ids: Iterable[str] | None = None) -> list[Siding]:
    """Those that `number_unnamed` numbers, in its order."""
    if ids is None:
        rows = Fans(yard).among(yard.tracks)
    else:
        keys = {key for key in ids if find_any(yard, key).id in yard.tracks and yard.tracks[key].role == "destination"}
        fans = Fans(yard, joining=keys)
        chosen = dict.fromkeys(map(fans.siding, sorted(keys)))
        rows = [tuple(filter(chosen.__contains__, row)) for row in dict.fromkeys(map(fans.row, chosen))]
    lens = outlook(yard).lens
    rows = sorted((_from_the_top(row, lens) for row in rows), key=lambda row: _rank(row[0], lens))
    return [siding for row in rows for siding in row if _is_unnamed(yard, siding)]


def _is_unnamed(yard: Yard, siding: Siding) -> bool:
    return not any(yard.tracks[port.track].name or yard.road_of(port.track) for port in siding.tracks)


def _from_the_top(row: Fan, lens: Lens) -> Fan:
    return row if _rank(row[0], lens) <= _rank(row[-1], lens) else row[::-1]


def _rank(siding: Siding, lens: Lens) -> Point:
    """Downwards, and among those at one height from the left."""
    x, y = lens.seen(siding.at)
    return Point(round(y, 3), x)
