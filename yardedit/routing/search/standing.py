"""The yard's own vehicles and locks at one moment."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from typing import Final

from yardedit.model import Stretch, Vehicle, Yard
from yardedit.model.elements import tracks_under
from yardedit.routing.search.network import Network

Vacancy = dict[int, float]
"""For each port from which a track cannot be run through: the free metres in from that port."""

CLOSED: Final = -inf
"""The vacancy at a port that not even a mover of no length may enter."""


def obstruct(vacancy: Vacancy, network: Network, stretches: Iterable[Stretch]) -> None:
    for track, start, stop in stretches:
        begin = network.begin[track]
        vacancy[begin] = min(vacancy.get(begin, inf), max(0.0, start))
        vacancy[begin + 1] = min(vacancy.get(begin + 1, inf), max(0.0, network.metres[begin] - stop))


def tighten(vacancy: Vacancy, other: Vacancy) -> None:
    for port, free in other.items():
        if free < vacancy.get(port, inf):
            vacancy[port] = free


@dataclass(frozen=True, slots=True)
class Standing:
    """Never altered, so that an answer can still explain itself after the router has moved on."""

    vehicles: dict[str, Vehicle]
    on_track: dict[int, tuple[Vehicle, ...]]
    vacancy: Vacancy
    """What the vehicles leave free; locks are not in it."""
    locked: frozenset[int]
    across: dict[str, Vehicle]
    """The nodes that lie under a vehicle (rule 8)."""

    @staticmethod
    def of(yard: Yard, network: Network) -> "Standing":
        locked = frozenset(network.begin[track.id] for track in yard.tracks.values() if track.locked)
        return replace(NOTHING, locked=locked).changed(network, added=yard.vehicles.values())

    def changed(self, network: Network, removed: Iterable[Vehicle] = (), added: Iterable[Vehicle] = ()) -> "Standing":
        vehicles, on_track, vacancy = self.vehicles.copy(), self.on_track.copy(), self.vacancy.copy()
        across = self.across
        for vehicle in removed:
            del vehicles[vehicle.id]
            _lift(vehicle, vacancy, on_track, network)
            for begin in _tracks_of(vehicle, network):
                on_track[begin] = tuple(other for other in on_track[begin] if other.id != vehicle.id)
            if vehicle.trail:
                across = {node: other for node, other in across.items() if other.id != vehicle.id}
        for vehicle in added:
            vehicles[vehicle.id] = vehicle
            for begin in _tracks_of(vehicle, network):
                row = (*on_track.get(begin, ()), vehicle)
                on_track[begin] = tuple(sorted(row, key=partial(_position_on, network.track[begin].id)))
            obstruct(vacancy, network, vehicle.stretches)
            if vehicle.trail:
                across = across | dict.fromkeys(network.yard.nodes_under(vehicle.body), vehicle)
        return Standing(vehicles, on_track, vacancy, self.locked, across)

    def vacancy_without(self, mover: Vehicle | None, network: Network) -> Vacancy:
        vacancy = self.vacancy.copy()
        if mover and mover.id in self.vehicles:
            _lift(mover, vacancy, self.on_track, network)
        return vacancy


def _tracks_of(vehicle: Vehicle, network: Network) -> list[int]:
    return [network.begin[track] for track in tracks_under(vehicle)]


def _position_on(track: str, vehicle: Vehicle) -> float:
    return min(part.start for part in vehicle.stretches if part.track == track)


def _lift(vehicle: Vehicle, vacancy: Vacancy, on_track: dict[int, tuple[Vehicle, ...]], network: Network) -> None:
    for begin in _tracks_of(vehicle, network):
        del vacancy[begin], vacancy[begin + 1]
        for other in on_track[begin]:
            if other.id != vehicle.id:
                track = network.track[begin].id
                obstruct(vacancy, network, (part for part in other.stretches if part.track == track))


NOTHING: Final = Standing({}, {}, {}, frozenset(), {})
