"""`yardedit info`: list the tracks, nodes and vehicles."""

import argparse
import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

from yardedit.cli.opening import add_file_arguments, open_yard
from yardedit.model import KIND_NAMES, Node, Track, Vehicle, Yard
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
        "vehicles": {vehicle.id: _vehicle_facts(vehicle) for vehicle in _ordered(yard.vehicles)},
    }
    lines = ["{"]
    for name, table in tables.items():
        rows = ",\n".join(f"    {json.dumps(key)}: {json.dumps(facts)}" for key, facts in table.items())
        lines.append(f'  "{name}": {{\n{rows}\n  }},' if rows else f'  "{name}": {{}},')
    return "\n".join([*lines, f'  "locked": {json.dumps(yard.locked)}', "}"])


def _amount(value: float) -> float:
    return int(value) if value == int(value) else value


def _track_facts(track: Track) -> dict[str, Any]:
    facts = {"begin": track.begin, "end": track.end, "length": _amount(track.length), "role": track.role}
    amounts = {name: getattr(track, name) for name in ("speed_limit", "begin_clearance", "end_clearance")}
    return facts | _name(track) | {name: _amount(value) for name, value in amounts.items() if value}


def _node_facts(yard: Yard, node: Node) -> dict[str, Any]:
    turns = [sorted(pair, key=lambda port: (natural_key(port.track), port.end)) for pair in node.turns]
    turns.sort(key=lambda pair: [(natural_key(port.track), port.end) for port in pair])
    return {"kind": yard.kind(node.id), "turns": turns} | _name(node)


def _vehicle_facts(vehicle: Vehicle) -> dict[str, Any]:
    position, length = _amount(vehicle.position), _amount(vehicle.length)
    return {"track": vehicle.track, "position": position, "length": length, "head": vehicle.head} | _name(vehicle)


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
    yield from _table(("Track", "Name", "Length", "From", "To", "Role", "Limit", "State"), tracks)
    vehicles = [_vehicle_row(yard, vehicle) for vehicle in _ordered(yard.vehicles)]
    yield from _table(("Vehicle", "Name", "Length", "Track", "Stands at", "Head to"), vehicles)


def _track_row(yard: Yard, track: Track) -> tuple[str, ...]:
    ends = (f"{KIND_NAMES[yard.kind(key)]} {yard.nodes[key].label}" for key in (track.begin, track.end))
    limit = f"{number(track.speed_limit)} km/h" if track.speed_limit else ""
    return (track.id, track.name, metres(track.length), *ends, track.role, limit, "locked" if track.locked else "")


def _vehicle_row(yard: Yard, vehicle: Vehicle) -> tuple[str, ...]:
    place = f"{number(vehicle.position)} to {metres(vehicle.position + vehicle.length)}"
    return vehicle.id, vehicle.name, metres(vehicle.length), yard.tracks[vehicle.track].label, place, vehicle.head


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Without the columns that are empty."""
    columns = []
    for heading, *cells in zip(headings, *rows, strict=True):
        if any(cells):
            texts = [heading, *(" ".join(cell.split()) for cell in cells)]
            width = max(map(len, texts))
            columns.append([text.rjust(width) if heading == "Length" else text.ljust(width) for text in texts])
    if columns:
        yield ""
        yield from ("  ".join(row).rstrip() for row in zip(*columns, strict=True))
