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
from yardedit.routing.search.request import Request
from yardedit.routing.search.standing import CLOSED, Standing, obstruct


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


def check_keys(given: Mapping[str, Any]) -> None:
    if not KEYS.issuperset(given):
        unknown = next(key for key in given if key not in KEYS)
        raise RequestError(f"unknown key {values.shown(unknown)}{values.suggestion(unknown, sorted(KEYS))}")


def read_request(given: Mapping[str, Any], network: Network, standing: Standing, *, finish: bool = True) -> Request:
    """A key whose value is None counts as not given. Raises `RequestError`."""
    check_keys(given)
    fields = _read_options(given, network)
    read_mover(fields, given, network, standing)
    if finish:
        _read_finish(fields, given, network)
    elif given.get("finish") is not None or given.get("finish_span"):
        raise RequestError("this question is about every track, so it takes no finish")
    if "span" in fields or given.get("former_tracks") is not None:
        regard_runs(fields, given.get("former_tracks"), network)
    return _completed(fields, given, network)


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
    fields = _read_options(given, network) | {"start": -1, "length": values.amount("length", length)}
    return _completed(fields, given, network)


def _read_options(given: Mapping[str, Any], network: Network) -> Fields:
    fields = network.defaults.copy()
    for key, value in given.items():
        if key in _CHECKS and value is not None and type(value) is not Fallback:
            fields[key] = _CHECKS[key](key, value)
    return fields


def _completed(fields: Fields, given: Mapping[str, Any], network: Network) -> Request:
    """With what can be read only once the mover is known."""
    stop = fields.get("stop")
    if isinstance(stop, float) and stop < fields["length"] - TOLERANCE and not fields.get("overhang"):
        raise RequestError(
            f"stop is {metres(stop, 6)}, but the mover must run in by its whole length, {metres(fields['length'], 6)}"
        )
    if (occupied := given.get("occupied")) is not None:
        _read_occupied(fields, occupied, network)
    if (locked := given.get("locked")) is not None:
        names = values.listed("locked", locked, '["e7"]')
        fields["closed"] = frozenset(begin for name in names for begin in values.tracks("locked", name, network))
    return Request.of(fields)


def _read_occupied(fields: Fields, occupied: Any, network: Network) -> None:
    """Simulators pass long lists, so the usual item is checked in line and only an odd one by `_obstacle`."""
    vacancy, begin_of, lengths = fields.setdefault("left_free", {}), network.begin, network.metres
    start = {port & ~1 for port in fields["stand"].ports} if "stand" in fields else (fields["start"],)
    for item in values.listed("occupied", occupied, _ITEMS):
        try:
            name, low, high = item
            begin = begin_of[name]
            whole = lengths[begin]
            if (
                (type(low) is float or type(low) is int)
                and (type(high) is float or type(high) is int)
                and 0.0 <= low <= high <= whole
                and begin not in start
                and begin not in vacancy
            ):
                vacancy[begin] = low
                vacancy[begin + 1] = whole - high
                continue
        except (TypeError, ValueError, LookupError):
            pass
        covered = _obstacle(item, network)
        for stretch in map(ascending, covered.stretches):
            obstruct(vacancy, network, [stretch])
            if (begin := begin_of[stretch.track]) in start:
                fields["occupied_at_start"] = (*fields.get("occupied_at_start", ()), (begin, *stretch[1:]))
        # An obstacle along a road lies across nodes, as a vehicle would.
        for node in covered.nodes:
            for port in network.ports_at[node]:
                if port not in covered.ports and port ^ 1 not in covered.ports:
                    vacancy[port] = CLOSED
                    vacancy.setdefault(port ^ 1, lengths[port])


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
