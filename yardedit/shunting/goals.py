"""The goals of a yard's units, gathered by place."""

from collections import defaultdict
from typing import NamedTuple

from yardedit.model import Unit, Yard
from yardedit.model.text import natural_key


class Goal(NamedTuple):
    place: str
    """The id of a track or a road."""
    units: tuple[Unit, ...]

    @property
    def length(self) -> float:
        return sum(unit.length for unit in self.units)

    @property
    def has_wagons(self) -> bool:
        return any(unit.kind == "wagon" for unit in self.units)

    @property
    def orders(self) -> list[float]:
        """One for each block, from the place's begin."""
        return sorted({unit.order for unit in self.units if unit.order is not None})


def goals_of(yard: Yard) -> list[Goal]:
    """By the names of their places, but those for locomotives alone last."""
    bound: dict[str, list[Unit]] = defaultdict(list)
    for vehicle in yard.vehicles.values():
        for rake in (vehicle, *vehicle.parts):
            for unit in rake.roster:
                if unit.goal:
                    bound[unit.goal].append(unit)
    places = [place for key in bound if (place := yard.roads.get(key) or yard.tracks.get(key))]
    places.sort(key=lambda place: (natural_key(place.label), place.id))
    return sorted((Goal(place.id, tuple(bound[place.id])) for place in places), key=lambda goal: not goal.has_wagons)
