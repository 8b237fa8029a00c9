"""A yard's vehicles as the rows that would place them again."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from yardedit.formats.csv_text import Cell
from yardedit.formats.wagon_lists.headings import USUAL
from yardedit.formats.wagon_lists.making_up import usual_head
from yardedit.formats.wagon_lists.places import Places
from yardedit.formats.wagon_lists.rows import Row
from yardedit.model import ENDS, TOLERANCE, Body, End, Stretch, Vehicle, Yard
from yardedit.model.body import Path, backwards
from yardedit.model.text import natural_key


class _Spot(NamedTuple):
    place: str
    position: float | None
    """None where the vehicle lies along no one track or road."""
    head: End


def rows_of(yard: Yard) -> list[Row]:
    """Track by track, each from its begin. A number that recurs, as after vehicles of one name, gets a "(2)"."""
    places, rows, uses = Places(yard), list[Row](), Counter[str]()
    spots = [(_spot_of(yard, vehicle), vehicle) for vehicle in yard.vehicles.values()]
    spots.sort(key=lambda pair: (natural_key(places.spelling(pair[0].place)), pair[0].position or 0.0, pair[1].id))
    for (place, position, head), vehicle in spots:
        units = vehicle.units[:: -1 if head == "end" else 1]
        for index, unit in enumerate(units):
            uses[unit.number] += 1
            number = unit.number if uses[unit.number] == 1 else f"{unit.number} ({uses[unit.number]})"
            goal = unit.goal and places.spelling(unit.goal)
            row = Row(
                places.spelling(place), number, round(unit.length, 9), unit.kind, None, goal, unit.order, unit.remarks
            )
            if index == 0:
                body = _rounded(vehicle.body) if position is None else ()
                row = replace(row, position=position, head=None if head == usual_head(units) else head, body=body)
            rows.append(row)
    return rows


def _spot_of(yard: Yard, vehicle: Vehicle) -> _Spot:
    body, road = vehicle.body, yard.road_of(vehicle.track)
    place = road.id if road else vehicle.track
    path = Path(yard.course(place))
    if any(yard.tracks[stretch.track].role == "destination" for stretch in body):
        for head, run in zip(ENDS, (backwards(body), body), strict=True):
            start = path.distance_to(run[0].track, run[0].start)
            if start is not None and _same(path.between(start, start + vehicle.length), run):
                return _Spot(place, round(start, 9), head)
    return _Spot(place, None, "end")


def _same(one: Sequence[Stretch], other: Sequence[Stretch]) -> bool:
    return len(one) == len(other) and all(
        a.track == b.track and max(abs(a.start - b.start), abs(a.stop - b.stop)) <= TOLERANCE
        for a, b in zip(one, other, strict=True)
    )


def _rounded(body: Body) -> Body:
    return tuple(Stretch(track, round(start, 9), round(stop, 9)) for track, start, stop in body)


def table_of(yard: Yard) -> list[list[Cell]]:
    """The headings, then `rows_of(yard)`. The columns `head` and `body` are there only where a vehicle needs them."""
    rows = rows_of(yard)
    extras: dict[str, list[Cell]] = {
        "head": [row.head for row in rows],
        "body": [json.dumps(row.body, ensure_ascii=False) if row.body else None for row in rows],
    }
    columns: list[list[Cell]] = [[name, *(getattr(row, name) for row in rows)] for name in USUAL]
    columns += [[name, *cells] for name, cells in extras.items() if any(cells)]
    columns += [[name, *(dict(row.remarks).get(name, "") for row in rows)] for name in _remark_headings(rows)]
    return [list(cells) for cells in zip(*columns, strict=True)]


def _remark_headings(rows: Sequence[Row]) -> list[str]:
    """In the order that they had in their list, though no one row need have them all."""
    after: dict[str, list[str]] = {}
    for row in rows:
        headings = [heading for heading, _ in row.remarks]
        for index, heading in enumerate(headings):
            after.setdefault(heading, []).extend(headings[:index][-1:])
    try:
        return list(TopologicalSorter(after).static_order())
    except CycleError:
        return list(after)
