"""Standing the units of a wagon list in a yard."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, chain, count

from yardedit.formats.wagon_lists.making_up import made_up, usual_head
from yardedit.formats.wagon_lists.places import Places
from yardedit.formats.wagon_lists.rows import Row, RowFault, WagonListError
from yardedit.model import TOLERANCE, Change, EditError, Element, Plan, Stretch, Unit, Vehicle, Yard
from yardedit.model.body import Path, backwards, length_of
from yardedit.model.elements import far_end
from yardedit.model.rules import check_unit_count
from yardedit.model.text import composed, metres


@dataclass
class _Train:
    """Rows that are coupled, from the begin of their track or road."""

    place: str
    first: Row
    lines: list[int] = field(default_factory=list)
    units: list[Unit] = field(default_factory=list)

    @property
    def has_spot(self) -> bool:
        return self.first.position is not None or bool(self.first.body)


def place_rows(yard: Yard, rows: Sequence[Row], *, replace: bool = False) -> Change:
    """Add the rows' vehicles to the plan's starting positions, or raise a `WagonListError` for all the wrong rows.

    `replace` takes the yard's vehicles out first, and with them the plan, unless each of their ids is there again.
    """
    gone = tuple(yard.vehicles.values()) if replace else ()
    scratch = yard.snapshot()
    scratch.apply(Change(removed=gone))
    placer = _Placer(scratch)
    added: tuple[Element, ...] = placer.place(rows)
    if yard.plan.steps and any(vehicle.id not in scratch.vehicles for vehicle in gone):
        return Change((*gone, yard.plan), (*added, Plan()))
    return Change(gone, added)


class _Placer:
    def __init__(self, yard: Yard) -> None:
        self._yard, self._places = yard, Places(yard)
        self._causes: dict[int, str] = {}
        self._numbers = {
            composed(unit.number): "in the yard" for vehicle in yard.vehicles.values() for unit in vehicle.units
        }
        self._ids = {part.id for vehicle in yard.vehicles.values() for part in vehicle.parts}

    def place(self, rows: Sequence[Row]) -> tuple[Vehicle, ...]:
        trains, placed = self._trains(rows), []
        # A wrong row may have begun a vehicle, and then where the next rows stand is unknown.
        if not self._causes:
            for train in sorted(trains, key=lambda train: not train.has_spot):
                try:
                    placed += self._stand(train)
                except (RowFault, EditError) as fault:
                    self._causes[train.lines[0]] = str(fault)
        if self._causes:
            raise WagonListError(self._causes)
        return tuple(placed)

    def _trains(self, rows: Sequence[Row]) -> list[_Train]:
        trains, latest = [], dict[str, _Train]()
        for serial, row in enumerate(rows, 1):
            line = row.line or serial
            try:
                place, unit = self._places.find(row.track), self._unit(row, line)
            except RowFault as fault:
                self._causes[line] = str(fault)
                continue
            if row.position is not None or row.body or place not in latest:
                latest[place] = _Train(place, row)
                trains.append(latest[place])
            latest[place].lines.append(line)
            latest[place].units.append(unit)
        return trains

    def _unit(self, row: Row, line: int) -> Unit:
        if (number := composed(row.wagon)) in self._numbers:
            raise RowFault(f"{row.wagon} is already {self._numbers[number]}")
        self._numbers[number] = f"in row {line}"
        if not row.length > TOLERANCE:
            raise RowFault(f"the length must be more than 0, not {row.length:g}")
        if row.position is not None and row.position < 0:
            raise RowFault(f"the position cannot be negative ({row.position:g})")
        goal = row.goal and self._places.find(row.goal, " for the goal")
        if goal and self._only_connects(self._yard.course(goal)):
            raise RowFault(f"the goal {row.goal} is a connecting track, where no train may stand")
        return Unit(row.wagon, row.kind, row.length, goal, row.order, row.remarks)

    def _id_for(self, number: str) -> str:
        others = (key for serial in count(2) if (key := f"{number}-{serial}") not in self._numbers)
        key = next(key for key in chain([number], others) if key not in self._ids and self._yard.get(key) is None)
        self._ids.add(key)
        return key

    def _only_connects(self, run: Sequence[Stretch]) -> bool:
        return all(self._yard.tracks[stretch.track].role == "connecting" for stretch in run)

    def _stand(self, train: _Train) -> list[Vehicle]:
        """Gives nothing where a later row than its first is at fault."""
        check_unit_count(f"the train on {train.first.track}", len(train.units))
        path = self._path_of(train)
        start = 0.0 if train.first.body else train.first.position
        reaches = list(accumulate((unit.length for unit in train.units), initial=start or 0.0))[1:]
        for line, unit, reach in zip(train.lines, train.units, reaches, strict=True):
            if reach > path.length + TOLERANCE:
                self._causes[line] = (
                    f"{unit.number} does not fit on {train.first.track}, which is {metres(path.length)} long: "
                    f"it would stand {metres(reach - path.length, 6)} beyond the end"
                )
                return []
        forward = (train.first.head or usual_head(train.units)) == "end"
        vehicle = made_up(train.units[::-1] if forward else train.units, self._id_for)
        for spot in self._free_spots(path, vehicle.length) if start is None else [start]:
            run = [Stretch(key, round(a, 9), round(b, 9)) for key, a, b in path.between(spot, spot + vehicle.length)]
            if train.first.body or not self._only_connects(run):
                vehicle = vehicle.laid_on(run if forward else backwards(run))
                self._yard.apply(Change(added=(vehicle,)))
                return [vehicle]
        if start is not None:
            raise RowFault(f"{vehicle.label} would be wholly on a connecting track, where no train may stand")
        raise RowFault(f"{train.first.track} has no free stretch of {metres(vehicle.length)} for {vehicle.label}")

    def _path_of(self, train: _Train) -> Path:
        if not (body := train.first.body):
            if self._only_connects(course := self._yard.course(train.place)):
                raise RowFault(f"{train.first.track} is a connecting track, where no train may stand")
            return Path(course)
        if unknown := [stretch.track for stretch in body if stretch.track not in self._yard.tracks]:
            raise RowFault(f"the body lies on {unknown[0]!r}, but there is no such track")
        if not abs(length_of(body) - sum(unit.length for unit in train.units)) <= TOLERANCE:
            raise RowFault(f"the body is {metres(length_of(body), 6)} long, which its units are not; give a position")
        return Path(body)

    def _free_spots(self, path: Path, length: float) -> list[float]:
        """Where a train without a position may begin: as near as it can to the buffer stop, or else to the middle."""
        yard = self._yard
        entries = yard.entries(path.stretches)
        stops = [yard.kind(yard.node_at(port).id) == "buffer_stop" for port in (entries[0], far_end(entries[-1]))]
        wish = 0.0 if stops[0] else (path.length - length) / (1 if stops[1] else 2)
        # The middles of the tracks serve where the wish lies on a connecting one.
        wishes = [wish, *((low + high - length) / 2 for low, high in zip(path.reached, path.reached[1:], strict=False))]
        spots, low = [], 0.0
        for high, beyond in [*sorted(self._obstacles(path)), (path.length, path.length)]:
            if high - low >= length - TOLERANCE:
                spots += [max(low, min(each, high - length)) for each in wishes]
            low = max(low, beyond)
        return sorted(spots, key=lambda spot: abs(spot - wish))

    def _obstacles(self, path: Path) -> Iterator[tuple[float, float]]:
        """What vehicles cover of the path, and the nodes on it that they stand across."""
        yard = self._yard
        closed = {node for vehicle in yard.vehicles.values() for node in yard.nodes_under(vehicle.body)}
        for node, reached in zip(yard.nodes_under(path.stretches), path.reached[1:], strict=False):
            if node in closed:
                yield reached, reached
        for stretch, reached in zip(path.stretches, path.reached, strict=False):
            for covered, _ in yard.occupants(stretch.track):
                one, other = (reached + abs(position - stretch.start) for position in covered[1:])
                yield min(one, other), max(one, other)
