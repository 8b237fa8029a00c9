"""One yard out of a file that holds several."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

from yardedit.formats.report import NamedYard, Opened, Report, Topic
from yardedit.model import Change, FileError, Yard
from yardedit.model.edits import crop_losses, crop_to_stretches

_DOUBTS: tuple[Topic, ...] = ("guessed", "left out", "warning")
_MOST_LISTED = 8


def one_yard(whole: Opened, name: str) -> Opened:
    """The yard of that name among `whole.yards`, with open ends. A part of a name will do, if only one has it."""
    chosen, yard = _named(whole.yards, name), whole.yard.snapshot()
    yard.apply(crop_to_stretches(yard, chosen.stretches))
    yard.apply(Change((yard.properties,), (replace(yard.properties, name=chosen.name),)))
    report = _report_on(yard, whole.report)
    report.add("left out", f"what lies outside {chosen.name}: {crop_losses(whole.yard, yard)}", count=0)
    return Opened(yard, whole.format, native=False, report=report)


def _named(yards: Sequence[NamedYard], name: str) -> NamedYard:
    if not yards:
        raise FileError("no yard is found in this file: it has no named station with tracks, and no mapped fan")
    wanted = _plain(name)
    found = (
        [yard for yard in yards if yard.name == name]
        or [yard for yard in yards if _plain(yard.name) == wanted]
        or [yard for yard in yards if wanted and wanted in _plain(yard.name)]
    )
    if len(found) == 1:
        return found[0]
    if found:
        raise FileError(f'"{name}" could be any of {_listed(found)}')
    alike = get_close_matches(wanted, [_plain(yard.name) for yard in yards])
    if close := [yard for yard in yards if _plain(yard.name) in alike]:
        raise FileError(f'there is no yard "{name}"; did you mean {_listed(close)}?')
    raise FileError(f'there is no yard "{name}"; the yards are {_listed(yards)}')


def _listed(yards: Sequence[NamedYard]) -> str:
    more = f" and {len(yards) - _MOST_LISTED} more" if len(yards) > _MOST_LISTED else ""
    return ", ".join(f'"{yard.name}"' for yard in yards[:_MOST_LISTED]) + more


def _plain(name: str) -> str:
    """Without case, accents and punctuation, which are hard to type on another keyboard."""
    letters = (each for each in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(each))
    return " ".join("".join(each if each.isalnum() else " " for each in letters).split())


def _report_on(yard: Yard, whole: Report) -> Report:
    """The findings, less those whose places are all gone."""
    report = Report()
    report.add("read", "tracks", count=len(yard.tracks))
    for finding in (finding for topic in _DOUBTS for finding in whole.about(topic)):
        if places := [key for key in finding.places if yard.get(key)]:
            report.add(finding.topic, finding.text, *places, count=min(finding.count, len(places)))
        elif not finding.places:
            report.add(finding.topic, finding.text + " (in the whole file)" * bool(finding.count), count=finding.count)
    return report
