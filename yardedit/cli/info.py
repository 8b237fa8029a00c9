"""`yardedit info`: list the tracks, nodes, roads and vehicles."""

import argparse
import json
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from yardedit.cli.columns import table
from yardedit.cli.opening import add_file_arguments, open_yard
from yardedit.model import KIND_NAMES, Marker, Node, Road, Track, Unit, Vehicle, Yard
from yardedit.model.body import length_of
from yardedit.model.labels import label_of
from yardedit.model.naming import called
from yardedit.model.stated import stated_facts
from yardedit.model.text import counted, metres, natural_key, number
from yardedit.shunting import after_plan

_T = TypeVar("_T")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--json", action="store_true", help="write JSON, for programs")


def run(arguments: argparse.Namespace) -> int:
    yard = after_plan(open_yard(arguments, drawing=False))
    print(_json(yard) if arguments.json else "\n".join(_description(yard)))
    return 0


def _ordered(items: Mapping[str, _T]) -> list[_T]:
    return [items[key] for key in sorted(items, key=natural_key)]


# For programs


def _json(yard: Yard) -> str:
    """One item a line."""
    tables = {
        "tracks": {track.id: _track_facts(track) for track in _ordered(yard.tracks)},
        "nodes": {node.id: _node_facts(yard, node) for node in _ordered(yard.nodes)},
        "roads": {road.id: _road_facts(yard, road) for road in _ordered(yard.roads)},
        "vehicles": {vehicle.id: _vehicle_facts(vehicle) for vehicle in _ordered(yard.vehicles)},
    }
    if yard.markers:
        tables["markers"] = {marker.id: _marker_facts(marker) for marker in _ordered(yard.markers)}
    lines = ["{"]
    for name, items in tables.items():
        rows = ",\n".join(f"    {json.dumps(key)}: {json.dumps(facts)}" for key, facts in items.items())
        lines.append(f'  "{name}": {{\n{rows}\n  }},' if rows else f'  "{name}": {{}},')
    return "\n".join([*lines, f'  "locked": {json.dumps(yard.locked)}', "}"])


def _amount(value: float) -> float:
    return int(value) if value == int(value) else value


def _track_facts(track: Track) -> dict[str, Any]:
    facts = {"begin": track.begin, "end": track.end, "length": _amount(track.length), "role": track.role}
    amounts = {name: getattr(track, name) for name in ("speed_limit", "begin_clearance", "end_clearance")}
    return (
        facts | _name(track) | {name: _amount(value) for name, value in amounts.items() if value} | stated_facts(track)
    )


def _node_facts(yard: Yard, node: Node) -> dict[str, Any]:
    turns = [sorted(pair, key=lambda port: (natural_key(port.track), port.end)) for pair in node.turns]
    turns.sort(key=lambda pair: [(natural_key(port.track), port.end) for port in pair])
    return {"kind": yard.kind(node.id), "turns": turns} | _name(node) | stated_facts(node)


def _marker_facts(marker: Marker) -> dict[str, Any]:
    facts = {"kind": marker.kind, "track": marker.track, "position": _amount(marker.position), "side": marker.side}
    more = {name: getattr(marker, name) for name in ("direction", "length", "name", "code", "signal_type")}
    return facts | {name: value for name, value in more.items() if value}


def _vehicle_facts(vehicle: Vehicle) -> dict[str, Any]:
    position, length = _amount(vehicle.position), _amount(vehicle.length)
    facts = {"track": vehicle.track, "position": position, "length": length, "head": vehicle.head}
    body = [[track, _amount(start), _amount(stop)] for track, start, stop in vehicle.body]
    return facts | {"body": body, "units": list(map(_unit_facts, vehicle.units))} | _name(vehicle)


def _unit_facts(unit: Unit) -> dict[str, Any]:
    facts: dict[str, Any] = {"number": unit.number, "kind": unit.kind, "length": _amount(unit.length)}
    if unit.goal:
        facts["goal"] = unit.goal
    if unit.order is not None:
        facts["order"] = _amount(unit.order)
    return facts


def _road_facts(yard: Yard, road: Road) -> dict[str, Any]:
    return {"name": road.name, "length": _amount(round(length_of(yard.course(road.id)), 9)), "tracks": road.tracks}


def _name(item: Track | Node | Vehicle) -> dict[str, str]:
    return {"name": item.name} if item.name else {}


# For people


def _description(yard: Yard) -> Iterator[str]:
    yield from filter(None, (yard.properties.name, yard.properties.credit))
    total = metres(sum(track.length for track in yard.tracks.values()), 0)
    yield f"{counted(len(yard.tracks), 'track')}, {total} in all; {counted(len(yard.vehicles), 'vehicle')}"
    kinds = Counter(map(yard.kind, yard.nodes))
    if kinds:
        plurals = {name: name + "es" for name in KIND_NAMES.values() if name.endswith("ch")}
        yield ", ".join(counted(kinds[k], name, plurals.get(name, "")) for k, name in KIND_NAMES.items() if kinds[k])
    tracks = [_track_row(yard, track) for track in _ordered(yard.tracks)]
    yield from table(("Track", "Name", "Length", "From", "To", "Role", "Limit", "State"), tracks)
    yield from table(("Road", "Name", "Length", "Tracks"), [_road_row(yard, road) for road in _ordered(yard.roads)])
    vehicles = [_vehicle_row(yard, vehicle) for vehicle in _ordered(yard.vehicles)]
    yield from table(("Vehicle", "Name", "Length", "Track", "Stands at", "Head to", "Units"), vehicles)


def _track_row(yard: Yard, track: Track) -> tuple[str, ...]:
    ends = (
        f"{KIND_NAMES[yard.kind(key)]} {label_of(yard, yard.nodes[key])}".rstrip() for key in (track.begin, track.end)
    )
    limit = f"{number(track.speed_limit)} km/h" if track.speed_limit else ""
    name = track.name if label_of(yard, track) else f"({called(yard, track.id)})"
    return (track.id, name, metres(track.length), *ends, track.role, limit, "locked" if track.locked else "")


def _vehicle_row(yard: Yard, vehicle: Vehicle) -> tuple[str, ...]:
    """One across several tracks is told from its tail to its head."""
    tracks = ", ".join(yard.tracks[stretch.track].label for stretch in vehicle.body)
    start, stop = (vehicle.body[0].start, vehicle.body[-1].stop) if vehicle.trail else vehicle.stretches[0][1:]
    place, units = f"{number(start)} to {metres(stop)}", len(vehicle.units)
    return (
        vehicle.id,
        vehicle.name,
        metres(vehicle.length),
        tracks,
        place,
        vehicle.head,
        str(units) if units > 1 else "",
    )


def _road_row(yard: Yard, road: Road) -> tuple[str, ...]:
    return road.id, road.name, metres(length_of(yard.course(road.id))), ", ".join(port.track for port in road.tracks)
