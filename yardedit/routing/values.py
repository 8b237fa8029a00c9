"""Checks of the single values that callers pass in. Each returns the value in the router's own terms."""

import reprlib
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from itertools import chain
from numbers import Real
from typing import Any, Final

from yardedit.model import TOLERANCE, RequestError, Vehicle
from yardedit.model.text import composed, natural_key, spelt_alike
from yardedit.routing.search.course import Course
from yardedit.routing.search.network import Network

LARGEST: Final = 1e12
"""Keeps every sum and product of a request's numbers finite."""


def shown(value: Any) -> str:
    """Short enough for a message of one line."""
    if isinstance(value, int) and abs(value) > LARGEST:
        return "a huge number"
    return repr(value[:80]) if isinstance(value, str) else reprlib.repr(value)


def suggestion(word: str, known: Iterable[str]) -> str:
    close = get_close_matches(word[:80], known, n=1, cutoff=0.75)
    return f"; did you mean {close[0]!r}?" if close else ""


def amount(key: str, value: Any) -> float:
    if type(value) not in (float, int) and (isinstance(value, bool) or not isinstance(value, Real)):
        raise RequestError(f"{key} must be a number, not {shown(value)}")
    if 0 <= value <= LARGEST:
        return float(value)
    if value < 0:
        raise RequestError(f"{key} cannot be negative ({shown(value)})")
    raise RequestError(f"{key} must be a number from 0 to {LARGEST:g}, not {shown(value)}")


def position(key: str, value: Any) -> float:
    # Sums of metres come out a hair below zero, and the model lets a vehicle stand there.
    return 0.0 if isinstance(value, float) and -TOLERANCE <= value < 0 else amount(key, value)


def count(key: str, value: Any) -> int:
    if not amount(key, value).is_integer():
        raise RequestError(f"{key} must be a whole number, not {shown(value)}")
    return int(value)


def positive(key: str, value: Any) -> float:
    if amount(key, value) < 1 / LARGEST:
        raise RequestError(f"{key} must be more than 0")
    return float(value)


def flag(key: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise RequestError(f"{key} must be true or false, not {shown(value)}")
    return value


def choice(key: str, value: Any, *choices: str) -> Any:
    if not isinstance(value, str) or value not in choices:
        raise RequestError(f"{key} must be {' or '.join(choices)}, not {shown(value)}")
    return value


def listed(key: str, value: Any, form: str) -> Iterable[Any]:
    if type(value) is not list and (isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable)):
        raise RequestError(f"{key} must be a list like {form}, not {shown(value)}")
    return value


def place(key: str, value: Any, network: Network) -> int | Course:
    """The port at the begin of the track with this id, or else with this name, or else the road with either."""
    if not isinstance(value, str):
        raise RequestError(f"{key} must be a track's id or name, as text, not {shown(value)}")
    if value in network.begin or (value := spelt_alike(value, network.begin)) in network.begin:
        return network.begin[value]
    bearers, roads = network.named.get(name := composed(value), []), network.yard.roads
    if len(bearers) != 1:
        value = spelt_alike(value, roads)
        named = [value] if value in roads else [r.id for r in roads.values() if name and composed(r.name) == name]
        if len(named) == 1 or (named and not bearers):
            road = roads[_only(key, "road", value, named, (), ())]
            return Course.through(network, [network.number(port) for port in road.tracks], road.label)
    names = chain(network.named, (road.name for road in roads.values()))
    return network.begin[_only(key, "track", value, bearers, network.begin, names)]


def track(key: str, value: Any, network: Network) -> int:
    """As `place`, where a road will not do."""
    if isinstance(found := place(key, value, network), Course):
        raise RequestError(f"{found.name} is a road; this needs one of its tracks")
    return found


def tracks(key: str, value: Any, network: Network) -> list[int]:
    """The one track of this name, or all of the road's."""
    found = place(key, value, network)
    return [port & ~1 for port in found.ports] if isinstance(found, Course) else [found]


def vehicle(key: str, value: Any, vehicles: Mapping[str, Vehicle]) -> Vehicle:
    if not isinstance(value, str):
        raise RequestError(f"{key} must be a vehicle's id or name, as text, not {shown(value)}")
    if value in vehicles:
        return vehicles[value]
    bearers = vehicles_called(value, vehicles)
    return vehicles[_only(key, "vehicle", value, bearers, vehicles, (other.name for other in vehicles.values()))]


def vehicles_called(word: str, vehicles: Mapping[str, Vehicle]) -> list[str]:
    """The ids of those that have this id, or else this name, or else a unit with this number."""
    if (word := spelt_alike(word, vehicles)) in vehicles:
        return [word]
    word = composed(word)
    bearers = [other.id for other in vehicles.values() if word and composed(other.name) == word]
    return bearers or [key for key, other in vehicles.items() if any(composed(u.number) == word for u in other.units)]


def _only(key: str, noun: str, name: str, bearers: list[str], ids: Iterable[str], names: Iterable[str]) -> str:
    prefix = "" if key == noun else f"{key}: "
    if not bearers:
        raise RequestError(f"{prefix}there is no {noun} {shown(name)}{suggestion(name, [*ids, *names])}")
    if len(bearers) > 1:
        some = ", ".join(sorted(bearers, key=natural_key)[:6]) + (", …" if len(bearers) > 6 else "")
        raise RequestError(f"{prefix}{len(bearers)} {noun}s are named {shown(name)}; give an id instead: {some}")
    return bearers[0]
