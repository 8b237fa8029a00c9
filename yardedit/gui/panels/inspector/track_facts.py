"""The rows of a track's or a road's form that most yards leave empty: direction, gauge, code and mileage."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import pairwise

from yardedit.gui.panels.inspector.item_form import VARIOUS, ItemForm
from yardedit.gui.state.end_names import side_names
from yardedit.model import Change, Draft, EditError, End, Yard, edits, opposite
from yardedit.model.text import gauge_label, kilometres, metres

_GOING = {"Left": "leftwards", "Right": "rightwards", "Upper": "up", "Lower": "down", "First": "back", "Second": "on"}
_KILOMETRES = re.compile(r"-?(\d{1,6}[.,]?|\d{0,6}[.,]\d+)")
_KILOMETRES_PLUS_METRES = re.compile(r"(-?\d{1,6}(?:[.,]\d+)?)\+(\d{1,6}(?:[.,]\d+)?)")


def parse_gauges(text: str) -> tuple[int, ...]:
    """
    >>> parse_gauges("1000 + 1435 mm"), parse_gauges("760;1435"), parse_gauges("")
    ((1000, 1435), (760, 1435), ())
    """
    words = re.sub(r"mm|[+;/]|,(?= |\d{4})|(?<=\d{3}),", " ", text).split()
    if not all(re.fullmatch(r"[1-9]\d{1,3}", word) for word in words):
        raise EditError(f'"{text}" is not a gauge: type whole millimetres, such as 1435, or 1000 + 1435 for two')
    return tuple(map(int, words))


def parse_mileage(text: str) -> float | None:
    """In metres, from kilometres as railways write them.

    >>> [parse_mileage(text) for text in ("km 12.345", "12,345", "12+345", "12,3 + 45", "-0.2 km", "")]
    [12345.0, 12345.0, 12345.0, 12345.0, -200.0, None]
    """
    figures = "".join(text.casefold().replace("km", "").replace("\N{MINUS SIGN}", "-").split())
    if not text:
        return None
    if _KILOMETRES.fullmatch(figures):
        figures = f"{float(figures.replace(',', '.')):f}+0"
    if not (match := _KILOMETRES_PLUS_METRES.fullmatch(figures)):
        raise EditError(f'"{text}" is not a mileage: type kilometres, such as 12.345 or 12+345')
    whole, rest = (float(part.replace(",", ".")) for part in match.groups())
    return round(1000 * whole + (-rest if figures.startswith("-") else rest), 6)


def track_direction(form: ItemForm) -> None:
    """Several tracks are set by the way that they are drawn, whichever end each begins at."""

    def forwards() -> dict[str, End]:
        return {key: _ends_as_seen(form.yard, key)[1] for key in form.ids}

    def going(index: int) -> str:
        sides = {side_names(form.yard, key)[_ends_as_seen(form.yard, key)[index]] for key in form.ids}
        return " or ".join(words for side, words in _GOING.items() if side in sides)

    _direction(form, forwards, lambda: (f"Only {going(1)}", f"Only {going(0)}"))


def road_direction(form: ItemForm) -> None:
    def forwards() -> dict[str, End]:
        return {port.track: opposite(port.end) for key in form.ids for port in form.yard.roads[key].tracks}

    def words() -> tuple[str, str]:
        if len(form.ids) > 1:
            return "From begin only", "To begin only"
        first = form.yard.roads[form.ids[0]].tracks[0]
        side = side_names(form.yard, first.track)[first.end].lower()
        return f"From {side} end only", f"To {side} end only"

    _direction(form, forwards, words)


def _direction(form: ItemForm, forwards: Callable[[], Mapping[str, End]], words: Callable[[], tuple[str, str]]) -> None:
    def get() -> object:
        ways = {(way := form.yard.tracks[key].one_way) and way == end for key, end in forwards().items()}
        return ways.pop() if len(ways) == 1 else VARIOUS

    def change(onward: bool | None, yard: Yard) -> Change:
        draft = Draft(yard)
        for key, end in forwards().items():
            draft.apply(edits.alter(draft, [key], one_way=None if onward is None else end if onward else opposite(end)))
        return draft.change()

    form.options(
        "Trains run",
        lambda: {None: "Both ways", **dict(zip((True, False), words(), strict=True))},
        get,
        lambda onward: form.edit("Set Direction", partial(change, onward)),
    )


def gauge(form: ItemForm, tracks: Sequence[str]) -> None:
    form.text(
        "Gauge",
        lambda: gauges if (gauges := form.shared("gauges", tracks)) is VARIOUS else gauge_label(gauges),
        lambda text: form.edit("Set Gauge", lambda yard: edits.alter(yard, tracks, gauges=parse_gauges(text))),
        "suits all",
    )


def track_facts(form: ItemForm) -> None:
    key = form.ids[0]

    def summary() -> list[str]:
        track, gauges = form.yard.tracks[key], form.shared("gauges")
        words = ["various gauges" if gauges is VARIOUS else gauge_label(gauges)]
        if len(form.ids) > 1:
            return words
        ends = [_mileage(form.yard, key, end) for end in _ends_as_seen(form.yard, key)]
        return [*words, track.code, " to ".join(ends) if track.mileage else ""]

    def jumps() -> str:
        track = form.yard.tracks[key]
        return " ".join(
            f"It jumps from {kilometres(one.mileage)} to {kilometres(other.mileage)}, {metres(one.position, 1)} "
            f"from the {side_names(form.yard, key)['begin'].lower()} end."
            for one, other in pairwise(track.mileage)
            if one.position == other.position
        )

    def put(end: End, text: str) -> None:
        form.edit("Set Mileage", lambda yard: edits.set_mileage(yard, key, end, parse_mileage(text)))

    with form.folded("Gauge, code and mileage" if len(form.ids) == 1 else "Gauge", summary) as more:
        gauge(more, form.ids)
        if len(form.ids) == 1:
            more.code()
            for end in _ends_as_seen(form.yard, key):
                caption = f"{side_names(form.yard, key)[end]} mileage"
                more.text(caption, partial(lambda each: _mileage(form.yard, key, each), end), partial(put, end), "km")
            more.words(jumps)


def _mileage(yard: Yard, key: str, end: End) -> str:
    posts = yard.tracks[key].mileage
    return kilometres(posts[0 if end == "begin" else -1].mileage) if posts else ""


def _ends_as_seen(yard: Yard, key: str) -> tuple[End, End]:
    """The left or upper one first."""
    return ("end", "begin") if side_names(yard, key)["begin"] in ("Right", "Lower") else ("begin", "end")
