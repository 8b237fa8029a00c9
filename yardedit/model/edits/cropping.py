"""Keeping just a part of the yard."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from yardedit.model import (
    TOLERANCE,
    Box,
    Change,
    Couple,
    Draft,
    EditError,
    Move,
    Plan,
    Point,
    Port,
    Step,
    Stretch,
    Uncouple,
    Yard,
    extents,
)
from yardedit.model.body import shared
from yardedit.model.edits import replanning, road_upkeep
from yardedit.model.edits.deleting import remove_tracks
from yardedit.model.edits.lookup import find_any
from yardedit.model.edits.splitting import split
from yardedit.model.edits.turns import without_tracks
from yardedit.model.edits.whereabouts import finish_of
from yardedit.model.elements import GRID, tracks_under
from yardedit.model.text import counted, metres, natural_key

_STUB = 20.0
_SLIVER = 0.5
"""No cut is made closer to a node than this many metres."""


def crop(yard: Yard, ids: Iterable[str]) -> Change:
    """Keep these tracks, and those of these roads, vehicles and markers. See `crop_to_stretches`."""
    items = [find_any(yard, key) for key in ids]
    tracks = {key for item in items for key in (item.id, *tracks_under(item)) if key in yard.tracks}
    if not tracks:
        raise EditError("select the tracks to keep first")
    return crop_to_stretches(yard, (yard.whole(Port(key, "begin")) for key in tracks), {item.id for item in items})


def crop_to_box(yard: Yard, box: Box | Sequence[Point]) -> Change:
    """Keep what is drawn in a box, or inside the corners of any polygon. See `crop_to_stretches`."""
    if isinstance(box, Box):
        left, top, right, bottom = box
        box = [Point(left, top), Point(right, top), Point(right, bottom), Point(left, bottom)]
    notes = [note.id for note in yard.notes.values() if extents.encloses(box, note.at)]
    return _cropped(yard, extents.within(yard, box), notes)


def crop_to_stretches(yard: Yard, stretches: Iterable[Stretch], notes: Iterable[str] = ()) -> Change:
    """Keep these stretches, with the notes among them and any more `notes`. Where a line is cut it has an open end.

    A cut track keeps its id and name. A vehicle that is partly inside stays whole, with the track under it, and
    tracks that meet only by way of one that goes keep a stub of that. The plan loses the steps that need what is gone.
    """
    kept = extents.united(stretches)
    area = Box.around((point for each in kept for point in yard.trace(each)), 4 * GRID) if kept else None
    return _cropped(yard, kept, [*notes, *(key for key, note in yard.notes.items() if area and area.holds(note.at))])


def _cropped(yard: Yard, stretches: Sequence[Stretch], notes: Iterable[str]) -> Change:
    if not (kept := _without_slivers(yard, stretches)):
        raise EditError("no track lies in that part")
    vehicles = {
        vehicle.id: vehicle
        for stretch in kept
        for covered, vehicle in yard.occupants(stretch.track)
        if shared(covered, stretch) > TOLERANCE
    }
    kept = extents.united([*kept, *(part for vehicle in vehicles.values() for part in vehicle.stretches)])
    kept = extents.united([*kept, *_stubs(yard, kept)], _SLIVER)
    draft = Draft(yard)
    staying = _cut(draft, kept)
    gone = draft.tracks.keys() - staying
    _shorten_plan(draft, draft.vehicles.keys() - vehicles.keys(), gone)
    for key in (*(draft.vehicles.keys() - vehicles.keys()), *(draft.notes.keys() - set(notes))):
        draft.remove(key)
    # Beforehand, or the lines that were cut would get buffer stops.
    for node_id in {draft.node_at(port).id for key in staying for port in (Port(key, "begin"), Port(key, "end"))}:
        node = draft.nodes[node_id]
        draft.put(replace(without_tracks(node, gone), buffer_stop=node.buffer_stop and not node.turns))
    remove_tracks(draft, gone)
    for road_id in sorted(draft.roads.keys() - yard.roads.keys(), key=natural_key):
        road_upkeep.shrink_to_track(draft, road_id)
    replanning.tidy(draft)
    return draft.change()


def _without_slivers(yard: Yard, stretches: Sequence[Stretch]) -> list[Stretch]:
    found = []
    for key, start, stop in stretches:
        length = yard.tracks[key].length
        if stop - start >= min(_SLIVER, length - TOLERANCE):
            start, stop = round(start, 3), round(stop, 3)
            found.append(Stretch(key, 0.0 if start < _SLIVER else start, length if stop > length - _SLIVER else stop))
    return found


def _stubs(yard: Yard, kept: Sequence[Stretch]) -> Iterator[Stretch]:
    """Without its trunk, a switch would be two tracks that end at one spot."""
    ports = {port for stretch in kept for port in extents.ports_of(yard, stretch)}
    for port in ports:
        node, onward = yard.node_at(port), yard.onward(port)
        if node.table_length is None and ports.isdisjoint(onward) and len(ports.intersection(yard.ports(node.id))) > 1:
            for other in onward:
                yield extents.from_port(yard, other, min(_STUB, round(yard.tracks[other.track].length / 2, 3)))


def _cut(draft: Draft, kept: Sequence[Stretch]) -> set[str]:
    """Split the tracks at the ends of the stretches, and give the ids of the pieces that stay."""
    staying: set[str] = set()
    by_track: dict[str, list[Stretch]] = {}
    for stretch in kept:
        by_track.setdefault(stretch.track, []).append(stretch)
    for key, parts in by_track.items():
        heir, length = max(parts, key=lambda part: part.length), draft.tracks[key].length
        cuts = sorted(at for part in parts for at in part[1:] if TOLERANCE < at < length - TOLERANCE)
        rest, start = key, 0.0
        for at in cuts:
            joint = split(draft, rest, (at - start) / (length - start), keep="begin" if at > heir.start else "end")
            sides = {port.end: port.track for port in draft.ports(joint)}
            if any(part.stop == at for part in parts):
                staying.add(sides["end"])
            rest, start = sides["begin"], at
        if parts[-1].stop >= length - TOLERANCE:
            staying.add(rest)
    return staying


def _shorten_plan(draft: Draft, vehicles: set[str], tracks: set[str]) -> None:
    """A step goes with its vehicle or its finish, and then so do the later steps of the vehicles that it concerns."""
    steps: list[Step] = []
    lost, standing, parts_lost = set(vehicles), set(draft.vehicles), False
    for step in draft.plan.steps:
        movers = {step.vehicle, step.other} if isinstance(step, Couple) else {step.vehicle}
        finish = finish_of(draft, step) if isinstance(step, Move) else ()
        # A vehicle that is not known to stand on its own has come out of an uncoupling.
        is_absent = bool(movers & lost) or (parts_lost and not movers <= standing)
        if is_absent or (finish and all(part.track in tracks for part in finish)):
            lost |= movers
            parts_lost |= isinstance(step, Uncouple)
        else:
            steps.append(step)
            standing = (standing - movers) | {step.vehicle}
    draft.put(Plan(tuple(steps)))


def crop_losses(before: Yard, after: Yard) -> str:
    """What a crop took away, as in "820 m of track, 1 vehicle (Loco) and 2 steps of the plan"."""

    def length(yard: Yard) -> float:
        return sum(track.length for track in yard.tracks.values())

    def goals(yard: Yard) -> int:
        return sum(bool(unit.goal) for key in after.vehicles for unit in yard.vehicles[key].units)

    gone = sorted((each.label for key, each in before.vehicles.items() if key not in after.vehicles), key=natural_key)
    names = ", ".join([*gone[:3], "…"] if len(gone) > 3 else gone)
    counts = {
        ("vehicle", f" ({names})"): len(gone),
        ("road", ""): len(before.roads.keys() - after.roads.keys()),
        ("marker", ""): max(0, len(before.markers) - len(after.markers)),
        ("note", ""): len(before.notes) - len(after.notes),
        ("goal", ""): goals(before) - goals(after),
        ("step", " of the plan"): len(before.plan.steps) - len(after.plan.steps),
    }
    lost = length(before) - length(after)
    parts = [f"{metres(lost, 0)} of track"] if lost > TOLERANCE else []
    parts += (counted(count, noun) + more for (noun, more), count in counts.items() if count)
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:]))) or "nothing"
