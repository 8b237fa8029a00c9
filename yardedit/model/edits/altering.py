"""Setting the plain facts of many items at once."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

from yardedit.model import Change, Draft, EditError, Item, Marker, Node, Road, Track, UnitKind, Vehicle, Yard
from yardedit.model.edits import replanning, roads
from yardedit.model.edits.laying import only_on_connecting
from yardedit.model.edits.lengths import follow_drawing, pin, seat_marker
from yardedit.model.edits.lookup import find, find_any, require_positive
from yardedit.model.edits.rosters import with_count, with_length, with_roster
from yardedit.model.edits.turntables import put_table, take_table
from yardedit.model.edits.vehicles import flipped, relaid
from yardedit.model.rules import check_values
from yardedit.model.switches import hand_of, other_side, trunk_of
from yardedit.model.text import natural_key

_STRUCTURAL = frozenset({"id", "begin", "end", "at", "bends", "turns", "tracks", "trail", "origins"})


def alter(yard: Yard, ids: Iterable[str], **values: Any) -> Change:
    """Set fields, as in `alter(yard, selection, locked=True)`, on those of the items that have them.

    A track's `length` pins it, and `pinned=False` gives it the length that it is drawn. A vehicle's `length` is set as
    `resize_vehicle` does, and a new `count` alone makes a rake longer or shorter by whole wagons.
    A road whose name is taken away is dissolved. A `table_length` makes a node a turntable, and None a plain node.
    Another `through` leg turns a stated `side` round, as the legs lie where they did.
    """
    items = [find_any(yard, key) for key in sorted(set(ids), key=natural_key)]
    settable = {type(item): {field.name for field in fields(item)} - _STRUCTURAL for item in items}
    if items and (unknown := set(values).difference(*settable.values())):
        raise EditError(f"{min(unknown)} cannot be set on what is selected")
    draft = Draft(yard)
    for item in items:
        own = {name: value for name, value in values.items() if name in settable[type(item)]}
        _alter(draft, find_any(draft, item.id), own)
    return draft.change()


def _alter(draft: Draft, old: Item, values: dict[str, Any]) -> None:
    if isinstance(old, Track):
        _alter_track(draft, old, values)
    elif isinstance(old, Vehicle):
        _alter_vehicle(draft, old, values)
    elif isinstance(old, Node):
        _alter_node(draft, old, values)
    elif isinstance(old, Road):
        roads.rename(draft, old.id, values.get("name", old.name))
    else:
        check_values(new := draft.alter(old, **values))
        if isinstance(new, Marker) and "length" in values:
            seat_marker(draft, find(draft, new.track, Track), new, 0.0)


def _alter_node(draft: Draft, old: Node, values: dict[str, Any]) -> None:
    if values.get("table_length") is not None:
        put_table(draft, old.id, values["table_length"])
    elif "table_length" in values:
        take_table(draft, old.id)
    before = hand_of(draft, old.id)
    check_values(new := draft.alter(draft.nodes[old.id], **values))
    trunk = trunk_of(new.turns)
    if values.get("through") and (trunk is None or new.through not in draft.onward(trunk)):
        raise EditError(f"the through leg of {old.label} must be one of the branches of a switch")
    after = hand_of(draft, old.id)
    if values.get("side") and after is None:
        raise EditError(f"{old.label} is not a plain switch, so it has no side")
    if values.get("side") and after:
        draft.alter(new, through=after.through)  # A side means nothing unless it is known which leg it is the side of.
    elif before and after and new.side and before.through != after.through:
        draft.alter(new, side=other_side(new.side))


def _alter_track(draft: Draft, old: Track, values: dict[str, Any]) -> None:
    if "gauges" in values:
        for gauge in values["gauges"]:
            require_positive(f"the gauge of track {old.label}", gauge)
        values = {**values, "gauges": tuple(sorted({int(g) if g == int(g) else g for g in values["gauges"]}))}
    if old.name and values.get("name", old.name) != old.name:
        replanning.name_by_id(draft, old.id)
    check_values(new := draft.alter(old, **{name: value for name, value in values.items() if name != "length"}))
    if new.role != old.role:
        for vehicle in draft.vehicles_on(new.id):
            if only_on_connecting(draft, vehicle.body):
                raise EditError(f"{vehicle.label} cannot stand on {new.label}, which is a connecting track")
    if "length" in values:
        pin(draft, new.id, values["length"])
    elif "pinned" in values:
        follow_drawing(draft, new.id)


def _alter_vehicle(draft: Draft, old: Vehicle, values: dict[str, Any]) -> None:
    plain = {name: value for name, value in values.items() if name not in ("length", "count", "roster")}
    stood = replace(old, **plain)
    check_values(stood)
    find(draft, stood.track, Track)
    if old.trail and (stood.track, stood.position) != (old.track, old.position):
        raise EditError(f"{old.label} stands across several tracks: drag it to move it")
    if old.trail and stood.head != old.head:
        stood = flipped(replace(stood, head=old.head))
    new = stood
    if "roster" in values:
        new = with_roster(new, values["roster"]) if values["roster"] else replace(new, roster=())
    elif old.roster and stood.kind not in (old.kind, "train"):
        kind: UnitKind = "wagon" if stood.kind == "wagons" else "locomotive"
        new = with_roster(new, [replace(unit, kind=kind) for unit in old.roster])
    if (count := values.get("count", new.count)) != new.count:
        require_positive(f"the number of wagons in {old.label}", count)
        if count != int(count):
            raise EditError(f"the number of wagons in {old.label} must be a whole number")
        new = with_count(draft, new, int(count))
    if "length" in values:
        require_positive(f"the length of {old.label}", values["length"])
        new = with_length(new, values["length"])
    draft.put(relaid(draft, stood, new))
