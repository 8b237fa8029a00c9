"""Reads where the mover stands: on a track or a road, on a body, or as a vehicle of the yard."""

from collections.abc import Mapping
from typing import Any, Final

from yardedit.model import TOLERANCE, EditError, End, RequestError, Stretch, Vehicle, opposite
from yardedit.model.body import backwards
from yardedit.model.naming import called
from yardedit.model.text import metres
from yardedit.routing import values
from yardedit.routing.search.course import Course
from yardedit.routing.search.network import Network, end_of
from yardedit.routing.search.request import placed
from yardedit.routing.search.standing import Standing

Fields = dict[str, Any]
"""Those of a `Request`, while they are being read."""

_FORM: Final = '[["e5", 200, 259], ["e19", 0, 20]]'


def destination(key: str, name: Any, network: Network) -> int | Course:
    """A track or a road that a train may start or finish on."""
    if name is None:
        raise RequestError(f"the request needs a {key}" + (", or a vehicle" if key == "start" else ""))
    place = values.place(key, name, network)
    if isinstance(place, int) and network.track[place].role == "connecting":
        raise RequestError(f"{key}: {network.piece_label(place)} is a connecting track, where no train may stand")
    return place


def read_course(key: str, items: Any, network: Network) -> Course:
    stretches = [part for item in values.listed(key, items, _FORM) for part in _read_stretch(key, item, network)]
    if not stretches:
        raise RequestError(f"{key} needs at least one stretch, like {_FORM}")
    try:
        return Course.over(network, stretches)
    except EditError as error:
        raise RequestError(
            f"{key}: {error}; each stretch must begin where the one before it stops, by a turn"
        ) from None


def _read_stretch(key: str, item: Any, network: Network) -> list[Stretch]:
    """One on a road may be several."""
    parts = list(values.listed(f"each item of {key}", item, '["e7", 0, 20]'))
    if len(parts) != 3:
        raise RequestError(f"each item of {key} must be [track, from, to], not {values.shown(item)}")
    place = values.place(key, parts[0], network)
    label, length = (
        (place.name, place.length) if isinstance(place, Course) else (network.track[place].label, network.metres[place])
    )
    start, stop = (values.position(f"{key}: a position on {label}", part) for part in parts[1:])
    if (farthest := max(start, stop)) > length + TOLERANCE:
        raise RequestError(
            f"{key}: {metres(farthest, 6)} is past the end of {label}, which is {metres(length, 6)} long"
        )
    if isinstance(place, Course):
        return place.between(start, stop) if start <= stop else backwards(place.between(stop, start))
    return [Stretch(network.track[place].id, min(start, length), min(stop, length))]


def read_body(items: Any, network: Network) -> Course:
    """From tail to head, without the tracks that it only touches."""
    given = read_course("body", items, network)
    if network.restrictions.swings and (table := network.yard.outgrown_table(given.part(0.0, given.length).stretches)):
        raise RequestError(
            f"body: it is longer than {called(network.yard, table.id, noun=True)}, so it can only stand straight across"
        )
    touches = min(given.stretches[0].length, given.stretches[-1].length) <= TOLERANCE
    return given.part(0.0, given.length) if touches else given


def read_mover(fields: Fields, given: Mapping[str, Any], network: Network, standing: Standing) -> None:
    """`fields` already holds `position` and `head`, if they are given."""
    if given.get("vehicle") is not None:
        vehicle = fields["vehicle"] = values.vehicle("vehicle", given["vehicle"], standing.vehicles)
        _read_vehicle(fields, vehicle, given, network)
    elif given.get("body") is not None:
        body = read_body(given["body"], network)
        _read_lying(fields, body, body.length, given, "the body", "body")
    else:
        start = destination("start", given.get("start"), network)
        if given.get("length") is None:
            raise RequestError("the request needs a length, or a vehicle")
        fields["length"] = values.amount("length", given["length"])
        if isinstance(start, Course):
            fields.update(stand=start, confined=False)
            start = start.ports[0] & ~1
        fields["start"] = start


def _read_vehicle(fields: Fields, vehicle: Vehicle, given: Mapping[str, Any], network: Network) -> None:
    length = float(vehicle.length)
    if given.get("body") is not None:
        body = read_body(given["body"], network)
        if Course.over(network, vehicle.body).place_of(body) is None or abs(body.length - length) > TOLERANCE:
            raise RequestError(f"body: {vehicle.label} stands elsewhere; leave this out when a vehicle is given")
    elif not vehicle.trail:
        begin, start = network.begin[vehicle.track], given.get("start")
        if start is None or isinstance(values.place("start", start, network), int):
            place = begin, max(0.0, float(vehicle.position)), length, vehicle.head
            _agree(fields, given, network, place, vehicle.label, "vehicle")
            return
    _read_lying(fields, Course.over(network, vehicle.body), length, given, vehicle.label, "vehicle")


def _read_lying(fields: Fields, body: Course, length: float, given: Mapping[str, Any], who: str, key: str) -> None:
    """A mover by its body. Its `exit` is told by the stretch under its head, or by the road if `start` names it."""
    network, front, start = body.network, body.ports[-1], given.get("start")
    road = None if start is None else values.place("start", start, network)
    if isinstance(road, Course) and (place := _place_on(road, body)):
        _agree(fields, {**given, "start": None}, network, (front & ~1, place[0], length, place[1]), who, key)
        fields.update(stand=road, confined=False)
        return
    head = end_of(front ^ 1)
    _agree(fields, given, network, (front & ~1, min(body.stretches[-1][1:]), length, head), who, key)
    fields.update(stand=body if head == "end" else body.turned(), position=0.0, confined=False)


def _agree(
    fields: Fields, given: Mapping[str, Any], network: Network, place: tuple[int, float, float, End], who: str, key: str
) -> None:
    """What a vehicle or a body gives may be said again, but not contradicted."""
    begin, position, length, head = place
    if given.get("start") is not None and values.place("start", given["start"], network) != begin:
        fact = f"start: {who} stands on {called(network.yard, network.track[begin].id)}"
    elif given.get("length") is not None and abs(values.amount("length", given["length"]) - length) > TOLERANCE:
        fact = f"length: {who} is {metres(length, 6)} long"
    elif abs(fields.get("position", position) - position) > TOLERANCE:
        fact = f"position: {who} stands at {metres(position, 6)}"
    elif fields.get("head", head) != head:
        fact = f"head: {who} has its head to the {head}"
    else:
        fields.update(start=begin, position=position, length=length, head=head)
        return
    raise RequestError(f"{fact}; leave this out when a {key} is given")


def _place_on(run: Course, body: Course) -> tuple[float, End] | None:
    """The position and head of a body that lies wholly on the run."""
    if (position := run.place_of(body)) is not None:
        return position, "end"
    return None if (position := run.place_of(body.turned())) is None else (position, "begin")


def regard_runs(fields: Fields, former_tracks: Any, network: Network) -> None:
    """Former tracks, and a road as the finish, decide how a mover that stands on them sets off."""
    start, length = fields["start"], fields["length"]
    stand = fields.get("stand") or Course.through(network, [start], network.track[start].label)
    position = placed(length, fields.get("position"), fields.get("exit"), stand.length, stand.name)
    body = stand.part(position, position + length)
    body = body if fields.get("head", "end") == "end" else body.turned()
    listed = values.listed("former_tracks", () if former_tracks is None else former_tracks, f"[{_FORM}]")
    runs = [read_course("former_tracks", run, network) for run in listed]
    if homes := [(run, place) for run in runs if (place := _place_on(run, body))]:
        stand, (position, head) = homes[0]
        fields.update(stand=stand, position=position, head=head, confined=True)
    elif any(run.overlaps(body) for run in runs):
        fields.update(stand=stand, confined=False)
        # Its exit goes by what was the track under its head, which may have been reversed since.
        nose = body.part(max(0.0, length - 1000 * TOLERANCE), length)
        heads = [place[1] for run in runs if (place := _place_on(run, nose))]
        if "exit" in fields and heads and heads[0] != fields.get("head", "end"):
            fields["exit"] = opposite(fields["exit"])
    finish = fields.get("span")
    if (
        finish
        and (finish.name or finish.has_junction)
        and {port | 1 for port in finish.ports} & {port | 1 for port in body.ports}
    ):
        fields.update(stand=stand, confined=False)
