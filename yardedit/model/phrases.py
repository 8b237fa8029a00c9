"""Text that remembers which of its words are ends and lengths, so that they can be put differently for people."""

import math
from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple, Self

from yardedit.model.body import Body
from yardedit.model.terms import End
from yardedit.model.text import metres


class EndOf(NamedTuple):
    """One end of a track, a road or another run."""

    run: Body
    end: End

    def __str__(self) -> str:
        return self.end


class Length(NamedTuple):
    """Room is rounded down and need is rounded up, so that a near miss does not read as a fit."""

    metres: float
    rounding: Literal["down", "up"]
    decimals: int = 1
    """For people. Programs get it to the millimetre."""

    def __str__(self) -> str:
        return metres(self.metres, 3)

    def rounded(self) -> str:
        scale = 10 ** (self.decimals if self.metres >= 10 else 2)
        steps = round(self.metres * scale, 4)
        return metres((math.floor(steps) if self.rounding == "down" else math.ceil(steps)) / scale)


class Key(NamedTuple):
    """The key of a request that the words before it are about."""

    key: str

    def __str__(self) -> str:
        return f" ({self.key})"


class Shortfall(NamedTuple):
    """The whole metres that an open end is too short by."""

    node: str
    metres: int

    def __str__(self) -> str:
        return metres(self.metres)


Part = str | EndOf | Length | Key | Shortfall


class Phrase(str):
    """As a string it is in the words of a request."""

    __slots__ = ("parts",)
    parts: tuple[Part, ...]

    def __new__(cls, *parts: Part) -> Self:
        self = super().__new__(cls, "".join(map(str, parts)))
        self.parts = tuple(each for part in parts for each in parts_of(part))
        return self


def parts_of(text: Part) -> tuple[Part, ...]:
    return text.parts if isinstance(text, Phrase) else (text,)


def phrase(template: str, *parts: Part) -> Phrase:
    """Each `{}` of the template takes a part. Names go among the parts, as they may hold braces themselves.

    >>> words = phrase("{} has {} free", "e4", Length(119.996, "down"))
    >>> words, for_people(words)
    ('e4 has 119.996 m free', 'e4 has 119.9 m free')
    """
    return Phrase(*(each for pair in zip(template.split("{}"), (*parts, ""), strict=True) for each in pair))


def joined(between: str, parts: Iterable[Part]) -> Phrase:
    return Phrase(*[each for part in parts for each in (between, part)][1:])


def phrase_of(error: Exception) -> str:
    """As `str(error)`, but a phrase stays one."""
    return error.args[0] if error.args and isinstance(error.args[0], Phrase) else str(error)


def for_people(text: str, end_name: Callable[[EndOf], str] | None = None) -> str:
    """With lengths rounded. A reader who has other names for the ends is not told the keys of a request either."""

    def worded(part: Part) -> str:
        if isinstance(part, Length):
            return part.rounded()
        if end_name and isinstance(part, EndOf | Key):
            return end_name(part) if isinstance(part, EndOf) else ""
        return str(part)

    return "".join(map(worded, parts_of(text)))
