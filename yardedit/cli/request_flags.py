"""The keys of a routing request as command-line flags."""

import argparse
import json
from collections.abc import Callable, Collection
from typing import Any

from yardedit.model import ENDS, RequestError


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


_METRES: dict[str, Any] = {"type": _number, "metavar": "METRES"}
_SWITCH: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
_LIST: dict[str, Any] = {"action": "append", "nargs": "+"}

_FLAGS: dict[str, tuple[str, dict[str, Any]]] = {
    "start": ("the track that the mover stands on, by id or name", {"metavar": "TRACK"}),
    "finish": ("the track to go to", {"metavar": "TRACK"}),
    "length": ("the mover's length", _METRES),
    "position": ("of its edge nearest the track's begin (default: flush with --exit, else centred)", _METRES),
    "head": ("the end of the start track that its head points to (default: end)", {"choices": ENDS}),
    "vehicle": ("a vehicle of the yard, in place of --start, --length, --position and --head", {}),
    "exit": ("the end to leave the start by (default: either)", {"choices": ENDS}),
    "entry": ("the end to enter the finish by (default: either)", {"choices": ENDS}),
    "stop": ("entry (just inside; the default), far (as far as is free) or the metres to run in", {"type": _stop}),
    "arrive": ("the end of the mover that enters the finish first (default: either)", {"choices": ("head", "tail")}),
    "occupied": ("more obstacles, like e7:0:20, or as a JSON list", {**_LIST, "metavar": "TRACK:FROM:TO"}),
    "locked": ("more locked tracks, or a JSON list of them", {**_LIST, "metavar": "TRACK"}),
    "empty": ("ignore the yard's own vehicles and locks, the mover aside", _SWITCH),
    "max_distance": ("the longest admissible distance", _METRES),
    "max_reversals": ("the most reversals; 0 forbids them", {"type": _number, "metavar": "N"}),
    "reversal_penalty": ("added to the cost, not to the distance, for each reversal", _METRES),
    "reuse_tracks": ("allow running through the start and the finish", _SWITCH),
    "objective": ("what to make least (default: distance)", {"choices": ("distance", "time")}),
    "speed": ("the mover's speed (default: 25)", {"type": _number, "metavar": "KM/H"}),
    "reversal_time": ("the time that each reversal takes (default: 60)", {"type": _number, "metavar": "SECONDS"}),
    "clearance": ("respect clearance marks", _SWITCH),
    "seesaw": ("allow one reversal straight after another at the same node", _SWITCH),
}


def add_request_flags(parser: argparse.ArgumentParser, *, without: Collection[str] = ()) -> None:
    """`without` names request keys that make no sense for the command."""
    group = parser.add_argument_group("request")
    for key, (purpose, options) in _FLAGS.items():
        if key not in without:
            group.add_argument("--" + key.replace("_", "-"), help=purpose, **options)


def request_from(arguments: argparse.Namespace) -> dict[str, Any]:
    """The request, with only the keys whose flags were given."""
    request = {key: value for key in _FLAGS if (value := getattr(arguments, key, None)) is not None}
    for key, read in _LIST_READERS.items():
        if key in request:
            request[key] = [item for words in request[key] for item in read(words)]
    return request


def _json_list(text: str) -> list[Any] | None:
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return None
    return value if isinstance(value, list) else None


def _locked(words: list[str]) -> list[Any]:
    tracks: list[Any] = []
    for word in words:
        tracks += [word] if (found := _json_list(word)) is None else found
    return tracks


def _occupied(words: list[str]) -> list[Any]:
    if len(words) == 3 and (obstacle := _obstacle(words)):
        return [obstacle]
    obstacles: list[Any] = []
    for word in words:
        if (found := _json_list(word)) is not None:
            obstacles += [found] if found and isinstance(found[0], str) else found
        elif obstacle := _obstacle(word.rsplit(":", 2)) or _obstacle(word.rsplit(",", 2)):
            obstacles.append(obstacle)
        else:
            raise RequestError(f"--occupied takes TRACK:FROM:TO, like e7:0:20, not {word!r}")
    return obstacles


def _obstacle(parts: list[str]) -> list[Any] | None:
    try:
        track, start, stop = parts
        return [track, float(start), float(stop)]
    except ValueError:
        return None


_LIST_READERS: dict[str, Callable[[list[str]], list[Any]]] = {"occupied": _occupied, "locked": _locked}
