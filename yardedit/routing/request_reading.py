"""Checks the keys of a request, and puts it in the router's own terms."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Final

from yardedit.model import TOLERANCE, RequestError
from yardedit.model.body import ascending
from yardedit.model.options import OPTIONS, Fallback, Kind, Option
from yardedit.model.text import metres, number
from yardedit.routing import values
from yardedit.routing.mover_reading import Fields, destination, read_course, read_mover, regard_runs
from yardedit.routing.search.course import Course
from yardedit.routing.search.network import Network
from yardedit.routing.search.request import BLANK, Request
from yardedit.routing.search.standing import CLOSED, Standing, Vacancy, obstruct


def _stop(key: str, value: Any) -> Any:
    if not isinstance(value, str):
        return values.amount(key, value)
    if value not in ("entry", "far"):
        raise RequestError(f"stop must be entry, far or a number of metres, not {values.shown(value)}")
    return value


def _check_for(option: Option) -> Callable[[str, Any], Any] | None:
    """None for a list of tracks or stretches, which takes the network to check."""
    checks: dict[Kind, Callable[[str, Any], Any]] = {
        "choice": lambda key, value: values.choice(key, value, *option.choices),
        "flag": values.flag,
        "amount": values.amount,
        "positive": values.positive,
        "count": values.count,
        "position": values.position,
        "stop": _stop,
    }
    return checks.get(option.kind)


_ITEMS: Final = '[["e7", 0, 20]]'
_CHECKS: Final = {key: check for key, option in OPTIONS.items() if (check := _check_for(option))}
KEYS: Final = frozenset(("start", "finish", "length", "vehicle", "body", *OPTIONS))
_USUAL_KEYS: Final = frozenset(("start", "finish", "length", "occupied", "locked", *_CHECKS))


def check_keys(given: Mapping[str, Any]) -> None:
    if not KEYS.issuperset(given):
        unknown = next(key for key in given if key not in KEYS)
        raise RequestError(f"unknown key {values.shown(unknown)}{values.suggestion(unknown, sorted(KEYS))}")


def read_request(given: Mapping[str, Any], network: Network, standing: Standing, *, finish: bool = True) -> Request:
    """A key whose value is None counts as not given. Raises `RequestError`."""
    if finish and (fields := _read_usual(given, network)):
        return _completed(fields, given, network)
    check_keys(given)
    fields = _read_options(given, network, {})
    read_mover(fields, given, network, standing)
    if finish:
        _read_finish(fields, given, network)
    elif given.get("finish") is not None or given.get("finish_span"):
        raise RequestError("this question is about every track, so it takes no finish")
    if "span" in fields or given.get("former_tracks") is not None:
        regard_runs(fields, given.get("former_tracks"), network)
    return _completed(BLANK | fields, given, network)


def _read_usual(given: Mapping[str, Any], network: Network) -> Fields | None:
    """A short way for a mover of a given length between two tracks that go by their ids."""
    try:
        start, finish = network.destinations[given["start"]], network.destinations[given["finish"]]
    except (KeyError, TypeError):
        return None
    if (length := given.get("length")) is None or not _USUAL_KEYS.issuperset(given):
        return None
    fields = _read_options(given, network, BLANK.copy())
    fields["start"], fields["finish"], fields["length"] = start, finish, values.amount("length", length)
    return fields


def _read_finish(fields: Fields, given: Mapping[str, Any], network: Network) -> None:
    finish: int | Course
    if (span := given.get("finish_span")) is not None and (items := list(values.listed("finish_span", span, _ITEMS))):
        finish = read_course("finish_span", items, network)
    else:
        finish = destination("finish", given.get("finish"), network)
    if isinstance(finish, Course):
        fields["span"], finish = finish, finish.ports[0] & ~1
    fields["finish"] = finish


def read_options(length: Any, given: Mapping[str, Any], allowed: Sequence[str], network: Network) -> Request:
    """What is common to the requests of a table. Its start and finish are yet to be set."""
    check_keys(given)
    if unwanted := [key for key in given if key not in allowed and given[key] is not None]:
        raise RequestError(f"{unwanted[0]} makes no sense here; the options are {', '.join(allowed)}")
    fields = _read_options(given, network, BLANK.copy()) | {"start": -1, "length": values.amount("length", length)}
    return _completed(fields, given, network)


def _read_options(given: Mapping[str, Any], network: Network, fields: Fields) -> Fields:
    if network.defaults:
        fields.update(network.defaults)
    for key, value in given.items():
        if key in _CHECKS and value is not None and type(value) is not Fallback:
            fields[key] = _CHECKS[key](key, value)
    return fields


def _completed(fields: Fields, given: Mapping[str, Any], network: Network) -> Request:
    """With what can be read only once the mover is known."""
    stop = fields["stop"]
    if type(stop) is float and stop < fields["length"] - TOLERANCE and not fields["overhang"]:
        raise RequestError(
            f"stop is {metres(stop, 6)}, but the mover must run in by its whole length, {metres(fields['length'], 6)}"
        )
    occupied = given.get("occupied")
    fields["left_free"] = {} if occupied is None else _read_occupied(fields, occupied, network)
    if (locked := given.get("locked")) is not None:
        names = values.listed("locked", locked, '["e7"]')
        fields["closed"] = frozenset(begin for name in names for begin in values.tracks("locked", name, network))
    return Request.of(fields)


def _read_occupied(fields: Fields, occupied: Any, network: Network) -> Vacancy:
    """Simulators pass long lists, so the usual item is checked in line and only an odd one by `_obstacle`."""
    vacancy: Vacancy = {}
    ends, stand = network.ends, fields["stand"]
    start = {port & ~1 for port in stand.ports} if stand else {fields["start"]}
    for item in occupied if type(occupied) is list else values.listed("occupied", occupied, _ITEMS):
        try:
            name, low, high = item
            begin, end, whole = ends[name]
        except (TypeError, ValueError, LookupError):
            pass
        else:
            if (
                (type(low) is float or type(low) is int)
                and (type(high) is float or type(high) is int)
                and low >= 0.0
                and low <= high
                and high <= whole
                and begin not in start
            ):
                if begin in vacancy:
                    vacancy[begin], vacancy[end] = min(vacancy[begin], low), min(vacancy[end], whole - high)
                else:
                    vacancy[begin] = low
                    vacancy[end] = whole - high
                continue
        covered = _obstacle(item, network)
        for stretch in map(ascending, covered.stretches):
            obstruct(vacancy, network, [stretch])
            if (begin := network.begin[stretch.track]) in start:
                fields["occupied_at_start"] += ((begin, *stretch[1:]),)
        # An obstacle along a road lies across nodes, as a vehicle would.
        for node in covered.nodes:
            for port in network.ports_at[node]:
                if port not in covered.ports and port ^ 1 not in covered.ports:
                    vacancy[port] = CLOSED
                    vacancy.setdefault(port ^ 1, network.metres[port])
    return vacancy


def _obstacle(item: Any, network: Network) -> Course:
    parts = list(values.listed("each item of occupied", item, '["e7", 0, 20]'))
    if len(parts) != 3:
        raise RequestError(f"each item of occupied must be [track, from, to], not {values.shown(item)}")
    place = values.place("occupied", parts[0], network)
    whole = place if isinstance(place, Course) else Course.through(network, [place], network.track[place].label)
    low, high = (values.position(f"occupied: a position on {whole.name}", part) for part in parts[1:])
    if low > high + TOLERANCE:
        fault = "has a negative length; give the lower position first"
    elif high > whole.length + TOLERANCE:
        fault = f"overhangs the {'road' if whole is place else 'track'}, which is {metres(whole.length, 6)} long"
    else:
        return whole.part(min(low, high), high)
    raise RequestError(f"occupied: {number(low, 6)} to {metres(high, 6)} on {whole.name} {fault}")
