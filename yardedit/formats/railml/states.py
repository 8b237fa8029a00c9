"""Whether a thing is in use, by the states that a file gives it."""

import re
from collections.abc import Iterable
from datetime import date
from typing import Final, NamedTuple

from yardedit.formats.railml.document import word
from yardedit.formats.railml.survey import Survey
from yardedit.formats.report import Report
from yardedit.formats.xml_input import Xml

IN_THE_MAKING: Final = ("conceptual", "planned")
NOT_THERE: Final = (*IN_THE_MAKING, "withdrawn", "dismantled")
OUT_OF_USE: Final = (*NOT_THERE, "disabled", "closed")

_DAY = re.compile(r"\d{4}-\d\d-\d\d")


class Period(NamedTuple):
    """Its first and last days as the file writes them; empty for no bound."""

    first: str
    last: str
    recurs: bool = False
    """It holds only at some hours, or on some of its days."""


def value_of(xml: Xml, attribute: str) -> str:
    """Before a value had its place in the schema, files wrote it as another."""
    return word(xml, attribute).lower().removeprefix("other:")


def holds(periods: Iterable[Period], report: Report) -> bool:
    """A yard has no calendar, so today decides. What recurs holds throughout, so that no route relies on a gap."""
    if not (bounded := list(periods)) or Period("", "") in bounded:
        return True
    today = date.today().isoformat()
    current = [each for each in bounded if _day(each.first, today) <= today <= _day(each.last, today)]
    if current and all(each.recurs for each in current):
        report.add("guessed", "states for some days or hours, taken to hold throughout")
    else:
        report.add("guessed", "states for a limited time, taken as they are today")
    return bool(current)


def _day(text: str, otherwise: str) -> str:
    return found[0] if (found := _DAY.match(text)) else otherwise


def general_state(values: Iterable[str], report: Report) -> tuple[str, frozenset[str]]:
    """From the states of the whole infrastructure: that of a track with none, and those that put one out of use.

    A file that is a plan as a whole is there to be tried out, so being planned locks nothing in it.
    """
    stated = list(values)
    if not stated or any(value not in OUT_OF_USE for value in stated):
        return "", frozenset(OUT_OF_USE)
    if stated[0] not in IN_THE_MAKING:
        return stated[0], frozenset(OUT_OF_USE)
    report.add("guessed", f"that the infrastructure may be run on, though all of it is only {stated[0]}", count=0)
    return "", frozenset(OUT_OF_USE).difference(stated)


def lock(survey: Survey, track_id: str, *, in_part: bool = False) -> None:
    if not survey.tracks[track_id].locked:
        survey.alter(track_id, locked=True)
        if in_part:
            survey.report.add("guessed", "tracks that are out of use in part, locked as a whole", track_id)
