"""Checks of names and lengths."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import networkx as nx

from yardedit.layout.checks.problem import Problem, around_items, listed
from yardedit.model import Node, Road, Track, Vehicle, Yard
from yardedit.model.labels import is_chosen, label_of
from yardedit.model.naming import as_subject, place_called
from yardedit.model.text import composed, metres, natural_key

_SHORTEST = 1.0
_LONGEST = {"destination": 50_000.0, "connecting": 2_000.0}


def duplicate_names(yard: Yard) -> Iterator[Problem]:
    tables: dict[str, Mapping[str, Track | Node | Vehicle]] = {
        "Tracks": yard.tracks,
        "Nodes": yard.nodes,
        "Vehicles": yard.vehicles,
    }
    for noun, table in tables.items():
        bearers: dict[str, list[str]] = defaultdict(list)
        for item in table.values():
            if not _named_by_a_map(yard, item) and not _named_after_its_road(yard, item):
                bearers[composed(item.label)].append(item.id)
        for name, ids in bearers.items():
            if len(ids) > 1 and not (table is yard.tracks and _one_line(yard, ids)):
                ids.sort(key=natural_key)
                chosen = table is yard.vehicles or all(
                    is_chosen(yard, yard.tracks.get(k) or yard.nodes[k]) for k in ids
                )
                text = f"{noun} {listed(ids)}" if chosen else f"{len(ids)} {noun.lower()}"
                text += f" have the same name, “{name}”"
                yield Problem("doubt", "duplicate-name", text, tuple(ids), around_items(yard, ids))


def duplicate_road_names(yard: Yard) -> Iterator[Problem]:
    """A track outside the road counts too: a request would take the name for that track's."""
    bearers: dict[str, list[Road | Track]] = defaultdict(list)
    for road in yard.roads.values():
        if not all(yard.tracks[port.track].geo for port in road.tracks):
            bearers[composed(road.name)].append(road)
    for track in yard.tracks.values():
        if composed(track.label) in bearers and not _named_after_its_road(yard, track):
            bearers[composed(track.label)].append(track)
    for name, items in bearers.items():
        if len(items) > 1:
            ids = sorted((item.id for item in items), key=natural_key)
            noun = "Roads" if all(isinstance(item, Road) for item in items) else "Roads and tracks"
            text = f"{noun} {listed(ids)} have the same name, “{name}”"
            yield Problem("doubt", "duplicate-name", text, tuple(ids), around_items(yard, ids))


def duplicate_numbers(yard: Yard) -> Iterator[Problem]:
    """Numbers that only follow from two vehicles' common name are left to `duplicate_names`."""
    bearers: dict[str, list[Vehicle]] = defaultdict(list)
    given: set[str] = set()
    for vehicle in yard.vehicles.values():
        for roster in (vehicle.roster, *(part.roster for part in vehicle.parts)):
            given.update(composed(unit.number) for unit in roster)
        for unit in vehicle.units:
            bearers[composed(unit.number)].append(vehicle)
    for number in sorted((number for number in given if len(bearers[number]) > 1), key=natural_key):
        ids = sorted({vehicle.id for vehicle in bearers[number]}, key=natural_key)
        places = listed(list(dict.fromkeys(place_called(yard, yard.vehicles[key].track) for key in ids)))
        text = f"{len(bearers[number])} units have the number “{number}”, on {places}"
        yield Problem("doubt", "duplicate-number", text, tuple(ids), around_items(yard, ids))


def _named_after_its_road(yard: Yard, item: Track | Node | Vehicle) -> bool:
    road = yard.road_of(item.id)
    return road is not None and road.name == item.label


def _named_by_a_map(yard: Yard, item: Track | Node | Vehicle) -> bool:
    """Every station on a map has its own track 1 and its own switch 1."""
    if isinstance(item, Node):
        return bool(item.name) and all(yard.tracks[port.track].geo for port in yard.ports(item.id))
    return isinstance(item, Track) and bool(item.geo)


def _one_line(yard: Yard, ids: list[str]) -> bool:
    """Whether the tracks follow one another, as the pieces of a through line do between its switches."""
    graph: nx.MultiGraph[str] = nx.MultiGraph((yard.tracks[key].begin, yard.tracks[key].end) for key in ids)
    if not nx.is_tree(graph):
        return False
    members = set(ids)
    meetings = ((key, [port for port in yard.ports(key) if port.track in members]) for key in graph)
    return all(len(ports) == 1 or tuple(ports) in yard.nodes[key].turns for key, ports in meetings)


def implausible_lengths(yard: Yard) -> Iterator[Problem]:
    for track in yard.tracks.values():
        if track.geo:
            continue  # It was measured.
        if track.length < _SHORTEST:
            text = f"{as_subject(yard, track.id)} is only {metres(track.length)} long"
        elif track.length > _LONGEST[track.role]:
            role = "Connecting track" if track.role == "connecting" else "Track"
            subject = f"{role} {track.label}" if label_of(yard, track) else as_subject(yard, track.id)
            text = f"{subject} is {metres(track.length)} long: is that in metres?"
        else:
            continue
        yield Problem("doubt", "implausible-length", text, (track.id,), around_items(yard, [track.id]))
