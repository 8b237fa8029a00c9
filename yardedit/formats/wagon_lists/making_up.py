"""From the units of consecutive rows to one vehicle."""

from collections.abc import Callable, Sequence
from itertools import groupby

from yardedit.model import End, Part, Unit, Vehicle, VehicleKind
from yardedit.model.train_names import name_after


def usual_head(units: Sequence[Unit]) -> End:
    """For units listed from the track's begin: towards its end, unless the only locomotive comes first."""
    kinds = [unit.kind for unit in units]
    return "begin" if len(kinds) > 1 and kinds[0] == "locomotive" and kinds.count("locomotive") == 1 else "end"


def made_up(units: Sequence[Unit], id_for: Callable[[str], str]) -> Vehicle:
    """Of units from its head, and on no track yet. Wagons in a row are one rake, and each locomotive is a part."""
    parts = []
    for _, run in groupby(units, lambda unit: unit.kind == "locomotive" and unit.number):
        roster = tuple(run)
        kind: VehicleKind = "locomotive" if roster[0].kind == "locomotive" else "wagons"
        parts.append(Part(id_for(roster[0].number), _total(roster), "", kind, len(roster), roster=roster))
    leader = min(parts, key=lambda part: part.kind != "locomotive")
    if len(parts) == 1:
        return Vehicle(leader.id, "", 0.0, leader.length, kind=leader.kind, count=leader.count, roster=leader.roster)
    return Vehicle(leader.id, "", 0.0, _total(parts), name=name_after(parts), parts=tuple(parts))


def _total(things: Sequence[Unit | Part]) -> float:
    return round(sum(each.length for each in things), 9)
