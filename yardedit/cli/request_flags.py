"""The keys of a routing request as command-line flags."""

import argparse
import json
from collections.abc import Collection
from typing import Any

from yardedit.model import RequestError
from yardedit.model.options import DEFAULTS, OPTIONS, Kind, Option
from yardedit.model.text import number


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


def _stop(text: str) -> str | float:
    try:
        return float(text)
    except ValueError:
        return text


_STRETCHES = {"action": "append", "nargs": "+", "metavar": "TRACK:FROM:TO"}
_PLACEHOLDERS = {"m": "METRES", "s": "SECONDS", "km/h": "KM/H", "m/s²": "M/S2", "": "N"}


def _flag_for(option: Option, default: Any) -> dict[str, Any]:
    """The arguments of `add_argument`."""
    shown = number(default) if isinstance(default, float) else default
    flag = {"help": f"{option.purpose} (default: {shown})" if default else option.purpose}
    by_kind: dict[Kind, dict[str, Any]] = {
        "choice": {"choices": tuple(option.choices)},
        "flag": {"action": argparse.BooleanOptionalAction},
        "stop": {"type": _stop},
        "stretches": _STRETCHES,
        "tracks": {"action": "append", "nargs": "+", "metavar": "TRACK"},
    }
    return flag | by_kind.get(option.kind, {"type": _number, "metavar": _PLACEHOLDERS[option.unit]})


_FLAGS: dict[str, dict[str, Any]] = {
    "start": {"help": "the track or road that the mover stands on, by id or name", "metavar": "TRACK"},
    "finish": {"help": "the track or road to go to", "metavar": "TRACK"},
    "length": {"help": "the mover's length", "type": _number, "metavar": "METRES"},
    "vehicle": {
        "help": "a vehicle's id or name, or a unit's number, in place of --start, --length, --position, --head"
    },
    "body": {"help": "likewise, the mover's stretches from its tail to its head, or a JSON list of them", **_STRETCHES},
    **{key: _flag_for(option, DEFAULTS[key]) for key, option in OPTIONS.items() if option.purpose},
}


def add_request_flags(parser: argparse.ArgumentParser, *, without: Collection[str] = ()) -> None:
    """`without` names request keys that make no sense for the command."""
    group = parser.add_argument_group("request")
    for key, flag in _FLAGS.items():
        if key not in without:
            group.add_argument("--" + key.replace("_", "-"), **flag)


def request_from(arguments: argparse.Namespace) -> dict[str, Any]:
    """The request, with only the keys whose flags were given."""
    request = {key: value for key in _FLAGS if (value := getattr(arguments, key, None)) is not None}
    for key in request:
        if _FLAGS[key].get("action") == "append":
            read = _stretches if _FLAGS[key]["metavar"] == _STRETCHES["metavar"] else _tracks
            request[key] = [item for words in request[key] for item in read(key, words)]
    return request


def _json_list(text: str) -> list[Any] | None:
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return None
    return value if isinstance(value, list) else None


def _tracks(_key: str, words: list[str]) -> list[Any]:
    tracks: list[Any] = []
    for word in words:
        tracks += [word] if (found := _json_list(word)) is None else found
    return tracks


def _stretches(key: str, words: list[str]) -> list[Any]:
    if len(words) == 3 and (stretch := _stretch(words)):
        return [stretch]
    stretches: list[Any] = []
    for word in words:
        if (found := _json_list(word)) is not None:
            stretches += [found] if found and isinstance(found[0], str) else found
        elif stretch := _stretch(word.rsplit(":", 2)) or _stretch(word.rsplit(",", 2)):
            stretches.append(stretch)
        else:
            raise RequestError(f"--{key} takes TRACK:FROM:TO, like e7:0:20, not {word!r}")
    return stretches


def _stretch(parts: list[str]) -> list[Any] | None:
    try:
        track, start, stop = parts
        return [track, float(start), float(stop)]
    except ValueError:
        return None
