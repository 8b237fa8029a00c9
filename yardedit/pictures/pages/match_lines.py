"""Puts the strips of a folded drawing on a page, with marks that say where each goes on."""

from collections.abc import Sequence
from string import ascii_uppercase

from yardedit.model import Point
from yardedit.pictures.lettering import Style, Text, label_at, measure
from yardedit.pictures.pages.page import Page
from yardedit.pictures.pages.strips import GUTTER, Strip
from yardedit.pictures.theme import LIGHT

_DASHES = (7.0, 4.0)


def mark_cuts(page: Page, strip: Strip, strips: Sequence[Strip], corner: Point, scale: float = 1.0) -> None:
    """A dashed line at each cut, with the same letter on both sides of it. `corner` is the strip's, on the page."""
    neighbours = {(each.column - strip.column, each.tier - strip.tier): each for each in strips}
    (left, top), (right, bottom) = corner, corner.plus(Point(strip.view.width, strip.view.height), scale)
    for side, x in ((-1, left), (1, right)):
        if other := neighbours.get((side, 0)):
            page.rule(Point(x, top), Point(x, bottom), LIGHT.muted, _DASHES)
            letter = Text(_letter(min(strip.column, other.column)), Style.MARK, LIGHT.ink)
            words = Text(_where(strip, other, onward=side > 0), Style.MINOR, LIGHT.muted)
            middle, length = x + side * (GUTTER * scale / 2 + 1), measure(words)[0]
            fits = length + 22 <= bottom - top
            first = (top + bottom - (length + 22 if fits else 14)) / 2
            _centre(page, letter, Point(middle, first + 7))
            if fits:
                _centre(page, words, Point(middle, first + 22 + length / 2), 90 * side)
    for side, y in ((-1, top), (1, bottom)):
        if other := neighbours.get((0, side)):
            page.rule(Point(left, y), Point(right, y), LIGHT.muted, _DASHES)
            words = Text(f"{'lower' if side > 0 else 'upper'} part on page {other.page + 1}", Style.MINOR, LIGHT.muted)
            _centre(page, words, Point(left + (right - left) * (0.5 + side / 4), y + side * 8))


def _where(strip: Strip, other: Strip, *, onward: bool) -> str:
    if other.page == strip.page:
        return "goes on below" if onward else "from above"
    return f"{'to' if onward else 'from'} page {other.page + 1}"


def _letter(index: int) -> str:
    """A to Z, then AA."""
    return (_letter(index // 26 - 1) if index >= 26 else "") + ascii_uppercase[index % 26]


def _centre(page: Page, text: Text, at: Point, angle: float = 0.0) -> None:
    width, height = measure(text)
    page.labels.append(label_at(text, at.x - width / 2, at.y - height / 2)._replace(angle=angle))
