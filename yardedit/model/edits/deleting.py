"""Taking things out of the yard, and mending what they leave behind."""

from collections.abc import Iterable

from yardedit.model import Change, Draft, EditError, Node, Road, Track, Vehicle, Yard
from yardedit.model.edits import goals, replanning, road_upkeep
from yardedit.model.edits.clearances import keeping_marks
from yardedit.model.edits.laying import refitted
from yardedit.model.edits.lookup import find_any
from yardedit.model.edits.merging import can_merge, heal, merge
from yardedit.model.edits.recutting import longest_sound_part
from yardedit.model.edits.turns import connect, dead_ends, sharpness, without_tracks
from yardedit.model.edits.turntables import take_table
from yardedit.model.text import natural_key


def delete(yard: Yard, ids: Iterable[str]) -> Change:
    """Delete items of any kind. A track takes its vehicles and markers along; a road leaves its tracks.

    A vehicle that also stands on other tracks slides onto those, and a road that is cut keeps its parts.
    A switch that loses a branch heals into one track where that loses nothing, and a new end gets a buffer stop.
    Of a node chosen without any of its tracks, a joint is merged away, an end takes its track along,
    a switch or crossing loses all but its straightest line, and a turntable leaves its legs.
    """
    items = [find_any(yard, key) for key in sorted(set(ids), key=natural_key)]
    chosen = {item.id for item in items if isinstance(item, Track)}
    lone_nodes = [
        item.id
        for item in items
        if isinstance(item, Node) and not any(port.track in chosen for port in yard.ports(item.id))
    ]
    tables = [key for key in lone_nodes if yard.kind(key) == "turntable"]
    lone_nodes = [key for key in lone_nodes if key not in tables]
    joints = [key for key in lone_nodes if can_merge(yard, key)]
    tracks = chosen.union(*(_side_tracks(yard, key) for key in lone_nodes if not can_merge(yard, key)))
    draft = Draft(yard)
    for item in items:
        if isinstance(item, Road):
            if not all(port.track in tracks for port in item.tracks):
                road_upkeep.dissolve(draft, item.id)
        elif not isinstance(item, Node | Track):
            draft.remove(item.id)
    for node_id in tables:
        take_table(draft, node_id)
    remove_tracks(draft, tracks)
    for node_id in joints:
        if can_merge(draft, node_id):
            merge(draft, node_id)
    return draft.change()


def _side_tracks(yard: Yard, node_id: str) -> set[str]:
    through = [pair for pair in sorted(yard.nodes[node_id].turns) if pair[0].track != pair[1].track]
    straightest = min(through, key=lambda pair: sharpness(yard, pair), default=())
    return {port.track for port in yard.ports(node_id)} - {port.track for port in straightest}


def remove_tracks(draft: Draft, track_ids: set[str]) -> None:
    nodes = {node for key in track_ids for node in (draft.tracks[key].begin, draft.tracks[key].end)}
    roads = road_upkeep.roads_on(draft, track_ids)
    stranded = {vehicle.id: vehicle for key in track_ids for vehicle in draft.vehicles_on(key)}
    for key in sorted(track_ids, key=natural_key):
        for marker in draft.markers_on(key):
            draft.remove(marker.id)
        draft.remove(key)
    in_order = sorted(nodes, key=natural_key)
    for node_id in in_order:
        with keeping_marks(draft, node_id):
            _mend(draft, node_id, track_ids)
    road_upkeep.mend(draft, roads)
    for key in sorted(stranded, key=natural_key):
        _rescue(draft, draft.vehicles[key])
    goals.forget(draft, track_ids)
    replanning.after_loss(draft, track_ids)
    for node_id in in_order:
        heal(draft, node_id)


def _rescue(draft: Draft, vehicle: Vehicle) -> None:
    if not (left := longest_sound_part(draft, vehicle.body)):
        draft.remove(vehicle.id)
        return
    try:
        draft.put(refitted(draft, vehicle, left))
    except EditError:
        raise EditError(f"{vehicle.label} stands there and has no room to roll clear: move it first") from None


def _mend(draft: Draft, node_id: str, gone: set[str]) -> None:
    node, ports = draft.nodes[node_id], draft.ports(node_id)
    if not ports:
        draft.remove(node_id)
        return
    dead_before = dead_ends(draft, node_id)
    turns = draft.put(without_tracks(node, gone)).turns
    # What is left of a line that crossed here now ends on the other line, as if it had been drawn so.
    running = sorted({port for pair in turns for port in pair})
    for port in dead_ends(draft, node_id):
        if port not in dead_before:
            connect(draft, port, running)
    if len(ports) == 1 or (len(ports) == 2 and turns):
        for port in ports:
            draft.alter(draft.tracks[port.track], **{f"{port.end}_clearance": 0.0})
