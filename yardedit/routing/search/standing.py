"""The yard's own vehicles and locks at one moment."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import inf
from typing import Final

from yardedit.model import Stretch, Vehicle, Yard
from yardedit.routing.search.network import Network

Vacancy = dict[int, float]
"""For both ports of each track that cannot be run through: the free metres in from that port."""

CLOSED: Final = -inf
"""The vacancy at a port that not even a mover of no length may enter."""


def obstruct(vacancy: Vacancy, network: Network, stretches: Iterable[Stretch]) -> None:
    for track, start, stop in stretches:
        begin = network.begin[track]
        vacancy[begin] = min(vacancy.get(begin, inf), max(0.0, start))
        vacancy[begin + 1] = min(vacancy.get(begin + 1, inf), max(0.0, network.metres[begin] - stop))


@dataclass(frozen=True, slots=True)
class Standing:
    """Never altered, so that an answer can still explain itself after the router has moved on."""

    vehicles: dict[str, Vehicle]
    on_track: dict[int, tuple[Vehicle, ...]]
    vacancy: Vacancy
    """What the vehicles leave free; locks are not in it."""
    locked: frozenset[int]

    @staticmethod
    def of(yard: Yard, network: Network) -> "Standing":
        locked = frozenset(network.begin[track.id] for track in yard.tracks.values() if track.locked)
        return replace(NOTHING, locked=locked).changed(network, added=yard.vehicles.values())

    def changed(self, network: Network, removed: Iterable[Vehicle] = (), added: Iterable[Vehicle] = ()) -> "Standing":
        vehicles, on_track, vacancy = self.vehicles.copy(), self.on_track.copy(), self.vacancy.copy()
        for vehicle in removed:
            del vehicles[vehicle.id]
            begin = network.begin[vehicle.track]
            on_track[begin] = tuple(other for other in on_track[begin] if other.id != vehicle.id)
            del vacancy[begin], vacancy[begin + 1]
            obstruct(vacancy, network, (part for other in on_track[begin] for part in other.stretches))
        for vehicle in added:
            vehicles[vehicle.id] = vehicle
            begin = network.begin[vehicle.track]
            on_track[begin] = tuple(sorted((*on_track.get(begin, ()), vehicle), key=lambda other: other.position))
            obstruct(vacancy, network, vehicle.stretches)
        return Standing(vehicles, on_track, vacancy, self.locked)


NOTHING: Final = Standing({}, {}, {}, frozenset())
