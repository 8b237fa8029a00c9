"""Checks the keys of a request, and puts it in the router's own terms."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Final

from yardedit.model import TOLERANCE, RequestError, Stretch, Vehicle
from yardedit.model.options import OPTIONS, Kind, Option
from yardedit.model.text import metres, number
from yardedit.routing import values
from yardedit.routing.search.network import Network
from yardedit.routing.search.request import Request
from yardedit.routing.search.standing import Standing, obstruct


def _stop(key: str, value: Any) -> Any:
    if not isinstance(value, str):
        return values.amount(key, value)
    if value not in ("entry", "far"):
        raise RequestError(f"stop must be entry, far or a number of metres, not {values.shown(value)}")
    return value


_Fields = dict[str, Any]
"""Those of a `Request`, while they are being read."""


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


_CHECKS: Final = {key: check for key, option in OPTIONS.items() if (check := _check_for(option))}
KEYS: Final = frozenset(("start", "finish", "length", "vehicle", *OPTIONS))


def check_keys(given: Mapping[str, Any]) -> None:
    if not KEYS.issuperset(given):
        unknown = next(key for key in given if key not in KEYS)
        raise RequestError(f"unknown key {values.shown(unknown)}{values.suggestion(unknown, sorted(KEYS))}")


def read_request(given: Mapping[str, Any], network: Network, standing: Standing, *, finish: bool = True) -> Request:
    """A key whose value is None counts as not given. Raises `RequestError`."""
    check_keys(given)
    fields = _mover(given, network, standing)
    if finish:
        fields["finish"] = destination("finish", given.get("finish"), network)
    elif given.get("finish") is not None:
        raise RequestError("this question is about every track, so it takes no finish")
    _read_options(fields, given, network)
    if vehicle := fields.get("vehicle"):
        _take_from_vehicle(fields, vehicle, given, network)
    return Request(**fields)


def read_options(length: Any, given: Mapping[str, Any], allowed: Sequence[str], network: Network) -> Request:
    """What is common to the requests of a table. Its start and finish are yet to be set."""
    check_keys(given)
    if unwanted := [key for key in given if key not in allowed and given[key] is not None]:
        raise RequestError(f"{unwanted[0]} makes no sense here; the options are {', '.join(allowed)}")
    fields: _Fields = {"start": -1, "length": values.amount("length", length)}
    _read_options(fields, given, network)
    return Request(**fields)


def _read_options(fields: _Fields, given: Mapping[str, Any], network: Network) -> None:
    for key, value in given.items():
        if key in _CHECKS and value is not None:
            fields[key] = _CHECKS[key](key, value)
    if isinstance(stop := fields.get("stop"), float) and stop < fields["length"] - TOLERANCE:
        raise RequestError(
            f"stop is {metres(stop, 6)}, but the mover must run in by its whole length, {metres(fields['length'], 6)}"
        )
    if (occupied := given.get("occupied")) is not None:
        _read_occupied(fields, occupied, network)
    if (locked := given.get("locked")) is not None:
        names = values.listed("locked", locked, '["e7"]')
        fields["closed"] = frozenset(values.track("locked", name, network) for name in names)


def _mover(given: Mapping[str, Any], network: Network, standing: Standing) -> _Fields:
    if given.get("vehicle") is not None:
        vehicle = values.vehicle("vehicle", given["vehicle"], standing.vehicles)
        return {"start": network.begin[vehicle.track], "length": float(vehicle.length), "vehicle": vehicle}
    start = destination("start", given.get("start"), network)
    if given.get("length") is None:
        raise RequestError("the request needs a length, or a vehicle")
    return {"start": start, "length": values.amount("length", given["length"])}


def destination(key: str, name: Any, network: Network) -> int:
    """A track that a train may start or finish on."""
    if name is None:
        raise RequestError(f"the request needs a {key}" + (", or a vehicle" if key == "start" else ""))
    begin = values.track(key, name, network)
    if network.track[begin].role == "connecting":
        raise RequestError(f"{key}: {network.track[begin].label} is a connecting track, where no train may stand")
    return begin


def _take_from_vehicle(fields: _Fields, vehicle: Vehicle, given: Mapping[str, Any], network: Network) -> None:
    """What a vehicle gives may be said again, but not contradicted."""
    start, length = given.get("start"), given.get("length")
    if start is not None and values.track("start", start, network) != fields["start"]:
        fact = f"start: {vehicle.label} stands on {network.track[fields['start']].label}"
    elif length is not None and abs(values.amount("length", length) - vehicle.length) > TOLERANCE:
        fact = f"length: {vehicle.label} is {metres(vehicle.length, 6)} long"
    elif abs(fields.get("position", vehicle.position) - vehicle.position) > TOLERANCE:
        fact = f"position: {vehicle.label} stands at {metres(vehicle.position, 6)}"
    elif fields.get("head", vehicle.head) != vehicle.head:
        fact = f"head: {vehicle.label} has its head to the {vehicle.head}"
    else:
        fields.update(position=max(0.0, float(vehicle.position)), head=vehicle.head)
        return
    raise RequestError(f"{fact}; leave this out when a vehicle is given")


def _read_occupied(fields: _Fields, occupied: Any, network: Network) -> None:
    """Simulators pass long lists, so the usual item is checked in line and only an odd one by `_obstacle`."""
    vacancy, begin_of, lengths, start = (
        fields.setdefault("left_free", {}),
        network.begin,
        network.metres,
        fields["start"],
    )
    for item in values.listed("occupied", occupied, '[["e7", 0, 20]]'):
        try:
            name, low, high = item
            begin = begin_of[name]
            if (
                (type(low) is float or type(low) is int)
                and (type(high) is float or type(high) is int)
                and 0.0 <= low <= high <= lengths[begin]
                and begin != start
                and begin not in vacancy
            ):
                vacancy[begin] = low
                vacancy[begin + 1] = lengths[begin] - high
                continue
        except (TypeError, ValueError, LookupError):
            pass
        begin, low, high = _obstacle(item, network)
        obstruct(vacancy, network, [Stretch(network.track[begin].id, low, high)])
        if begin == start:
            fields["occupied_at_start"] = (*fields.get("occupied_at_start", ()), (low, high))


def _obstacle(item: Any, network: Network) -> tuple[int, float, float]:
    parts = list(values.listed("each item of occupied", item, '["e7", 0, 20]'))
    if len(parts) != 3:
        raise RequestError(f"each item of occupied must be [track, from, to], not {values.shown(item)}")
    begin = values.track("occupied", parts[0], network)
    label, length = network.track[begin].label, network.metres[begin]
    low, high = (values.position(f"occupied: a position on {label}", part) for part in parts[1:])
    if low > high + TOLERANCE:
        fault = "has a negative length; give the lower position first"
    elif high > length + TOLERANCE:
        fault = f"overhangs the track, which is {metres(length, 6)} long"
    else:
        return begin, min(low, high, length), min(high, length)
    raise RequestError(f"occupied: {number(low, 6)} to {metres(high, 6)} on {label} {fault}")
