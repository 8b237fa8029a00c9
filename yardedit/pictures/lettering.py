"""Text in pictures: its styles, its size and how it is painted. It is always plain text."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QGuiApplication, QPainter

from yardedit.model import Point
from yardedit.model.text import in_reading_order
from yardedit.pictures.strokes import FLAT, colour, pen, stroke
from yardedit.pictures.theme import Theme

_LONGEST_NAME = 32


class Style(Enum):
    TRACK = auto()
    MINOR = auto()
    MEDIUM = auto()
    SMALL = auto()
    ON_VEHICLE = auto()
    ON_UNIT = auto()
    NOTE = auto()
    TAG = auto()
    MARK = auto()
    BADGE = auto()
    TITLE = auto()
    CAPTION = auto()
    CREDIT = auto()


class _Face(NamedTuple):
    size: int
    bold: bool
    height: float
    padding: float


_FACES = {
    Style.TRACK: _Face(12, True, 12, 0),
    Style.MINOR: _Face(10, False, 10, 0),
    Style.MEDIUM: _Face(11, True, 9, 0),
    Style.SMALL: _Face(9, True, 7, 0),
    Style.ON_VEHICLE: _Face(11, True, 11, 3),
    Style.ON_UNIT: _Face(9, True, 9, 0),
    Style.NOTE: _Face(13, False, 17, 0),
    Style.TAG: _Face(11, True, 17, 6),
    Style.MARK: _Face(10, True, 14, 4),
    Style.BADGE: _Face(12, True, 20, 5),
    Style.CAPTION: _Face(12, False, 14, 0),
    Style.CREDIT: _Face(10, False, 15, 5),
    Style.TITLE: _Face(18, True, 22, 0),
}
_OUTLINED = (Style.BADGE, Style.TAG, Style.MARK)
_GAP = 5.0


class Text(NamedTuple):
    """A name, and a lighter detail behind it."""

    name: str
    style: Style
    colour: str
    detail: str = ""


class Label(NamedTuple):
    text: Text
    left: float
    top: float
    width: float
    height: float
    stem: tuple[float, float] | None = None
    """What it points at, from its top left corner."""
    angle: float = 0.0
    """Degrees clockwise about its middle."""

    @property
    def rect(self) -> QRectF:
        return QRectF(self.left, self.top, self.width, self.height)

    @property
    def extent(self) -> QRectF:
        """All that painting it may touch."""
        taller = 5 + self.width / 2 * abs(math.sin(math.radians(self.angle)))
        rect = self.rect.adjusted(-3, -taller, 3, taller)
        return rect | QRectF(self.left + self.stem[0] - 4, self.top + self.stem[1] - 4, 8, 8) if self.stem else rect


def shortened(name: str) -> str:
    """A name as one line of a length fit for a drawing."""
    name = " ".join(name.split())
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


@lru_cache(maxsize=32)
def _font(size: int, bold: bool) -> QFont:
    font = QFont(QGuiApplication.font().family())
    font.setPixelSize(size)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    # Hinted text is narrower or wider on paper than on screen, and labels would then collide.
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return font


@lru_cache(maxsize=20_000)
def _advance(words: str, size: int, bold: bool) -> float:
    return QFontMetricsF(_font(size, bold)).horizontalAdvance(words)


def _detail_size(size: int) -> int:
    return max(size - 1, 9)


@lru_cache(maxsize=20_000)
def measure(text: Text) -> tuple[float, float]:
    size, bold, height, padding = _FACES[text.style]
    width = _advance(text.name, size, bold) + 2 * padding
    if text.detail:
        width += _GAP * bool(text.name) + _advance(text.detail, _detail_size(size), False)
    return (max(width, height) if text.style is Style.BADGE else width), height


def wrapped(text: Text, width: float) -> list[Text]:
    """Broken between words into rows that fit, and within a word that is longer than a row; no rows for no words."""
    rows: list[str] = []
    for word in (piece for whole in text.name.split() for piece in _pieces(text._replace(name=whole), width)):
        if rows and measure(text._replace(name=f"{rows[-1]} {word}"))[0] <= width:
            rows[-1] += f" {word}"
        else:
            rows.append(word)
    return [text._replace(name=row) for row in rows]


def _pieces(word: Text, width: float) -> Iterator[str]:
    def width_of(letters: str) -> float:
        return measure(word._replace(name=letters))[0]

    rest = word.name
    while len(rest) > 1 and width_of(rest) > width:
        fitting = max(1, bisect_right(range(1, len(rest)), width, key=lambda count: width_of(rest[:count])))
        yield rest[:fitting]
        rest = rest[fitting:]
    yield rest


def label_at(text: Text, left: float, top: float) -> Label:
    return Label(text, left, top, *measure(text))


def paint_labels(painter: QPainter, labels: Sequence[Label], theme: Theme) -> None:
    for text, left, top, width, height, stem, _ in labels:
        if stem:
            start, end = Point(left + stem[0], top + stem[1]), Point(left + width / 2, top + height / 2)
            if not _FACES[text.style].padding:  # no ground of its own hides the stem
                end = Point(min(max(start.x, left), left + width), min(max(start.y, top - 1), top + height + 1))
            line = [start, end]
            stroke(painter, line, pen(text.colour, 1.0, FLAT))
    for label in labels:
        if label.angle:
            painter.save()
            painter.translate(label.rect.center())
            painter.rotate(label.angle)
            paint_label(painter, label._replace(left=-label.width / 2, top=-label.height / 2), theme)
            painter.restore()
        else:
            paint_label(painter, label, theme)


def paint_label(painter: QPainter, label: Label, theme: Theme) -> None:
    name, style, ink, detail = label.text
    size, bold, height, padding = _FACES[style]
    detail_ink = theme.muted
    if padding:
        solid = style in (Style.BADGE, Style.TAG, Style.ON_VEHICLE)
        painter.setBrush(colour(ink if solid else theme.paper))
        painter.setPen(pen(theme.paper if solid else ink, 1.0) if style in _OUTLINED else Qt.PenStyle.NoPen)
        painter.drawRoundedRect(label.rect, height / 2, height / 2)
        if solid:
            ink = detail_ink = theme.on_accent
    advance = _advance(name, size, bold)
    left = label.left + (padding if detail else (label.width - advance) / 2)
    baseline = round(label.top + height / 2 + size * 0.36)
    painter.setFont(_font(size, bold))
    painter.setPen(colour(ink))
    painter.drawText(QPointF(left, baseline), in_reading_order(name))
    if detail:
        painter.setFont(_font(_detail_size(size), False))
        painter.setPen(colour(detail_ink))
        painter.drawText(QPointF(left + advance + _GAP * bool(name), baseline), in_reading_order(detail))
