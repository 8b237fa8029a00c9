"""The rows of the Wagons table: each unit of the plan's start, and where it stands at the step shown."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from yardedit.model import Body, Unit, Vehicle, Yard
from yardedit.model.body import Path, length_of
from yardedit.model.edits.units import UnitKey
from yardedit.model.labels import label_of
from yardedit.model.naming import briefly
from yardedit.model.text import number


class Spot(NamedTuple):
    vehicle: str
    place: str
    """The id of the road or track under the unit's middle."""
    position: float
    """Of its edge nearest that place's begin."""
    body: Body


class UnitRow(NamedTuple):
    key: UnitKey
    unit: Unit
    spot: Spot
    track: str
    goal: str
    """These two as they are typed."""
    unnamed: Mapping[str, str]
    """Words to show in place of those that are made-up ids."""


class Column(NamedTuple):
    title: str
    field: str = ""
    """Its heading in a wagon list; nothing for a column of remarks."""

    def value(self, row: UnitRow) -> str | float | None:
        match self.field:
            case "":
                return dict(row.unit.remarks).get(self.title, "")
            case "track" | "goal":
                source: object = row
            case "position":
                source = row.spot
            case _:
                source = row.unit
        value: str | float | None = getattr(source, "number" if self.field == "wagon" else self.field)
        return value

    def text(self, row: UnitRow) -> str:
        value = self.value(row)
        return value if isinstance(value, str) else "" if value is None else number(value)

    @property
    def numeric(self) -> bool:
        return self.field in ("length", "position", "order")

    @property
    def may_be_blank(self) -> bool:
        return self.field in ("goal", "order", "")


USUAL_COLUMNS = (
    Column("Track", "track"),
    Column("Wagon", "wagon"),
    Column("Length, m", "length"),
    Column("Kind", "kind"),
    Column("Position, m", "position"),
    Column("Goal", "goal"),
    Column("Order", "order"),
)
"""In the order of an exported list, so that its rows can be pasted without their headings."""


def columns_of(rows: Sequence[UnitRow]) -> list[Column]:
    headings = dict.fromkeys(heading for row in rows for heading, _ in row.unit.remarks)
    return [*USUAL_COLUMNS, *map(Column, headings)]


def unit_rows(start: Yard, shown: Yard) -> list[UnitRow]:
    """A unit keeps its number through a plan. One that `shown` does not know yet is where it starts."""
    own = {key: list(_spots(start, vehicle)) for key, vehicle in start.vehicles.items()}
    moved: dict[str, list[Spot]] = defaultdict(list)
    unmoved = {key for key, vehicle in start.vehicles.items() if shown.vehicles.get(key) == vehicle}
    for key in sorted(shown.vehicles.keys() - unmoved):
        for unit, spot in _spots(shown, shown.vehicles[key]):
            moved[unit.number].append(spot)
    rows = []
    for key in sorted(own):
        for index, (unit, spot) in enumerate(own[key]):
            now = moved[unit.number].pop(0) if key not in unmoved and moved[unit.number] else spot
            places = _label(start, now.place), _label(start, unit.goal)
            rows.append(UnitRow((key, index), unit, now, *places, _unnamed(start, (now.place, unit.goal))))
    return rows


def _unnamed(yard: Yard, ids: Iterable[str]) -> dict[str, str]:
    return {key: briefly(yard, key) for key in ids if key in yard.tracks and not label_of(yard, yard.tracks[key])}


def _label(yard: Yard, place_id: str) -> str:
    place = yard.roads.get(place_id) or yard.tracks.get(place_id)
    return place.label if place else place_id


def _spots(yard: Yard, vehicle: Vehicle) -> Iterator[tuple[Unit, Spot]]:
    path, courses = Path(vehicle.body), dict[str, Path]()
    front = length_of(vehicle.body)
    for unit in vehicle.units:
        body = tuple(path.between(front - unit.length, front))
        track, _, middle = path.between(0.0, front - unit.length / 2)[-1]
        place = road.id if (road := yard.road_of(track)) else track
        if place not in courses:
            courses[place] = Path(yard.course(place))
        position = (courses[place].distance_to(track, middle) or 0.0) - unit.length / 2
        yield unit, Spot(vehicle.id, place, position, body)
        front -= unit.length
