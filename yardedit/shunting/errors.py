"""What a step or a job raises when it cannot be done."""

from collections.abc import Iterable

from yardedit.model import Road, Track, Vehicle, Yard, YardError
from yardedit.model.edits.whereabouts import place_named


class ShuntingError(YardError):
    """Says why not, with the ids of the tracks and vehicles that are to blame."""

    def __init__(self, reason: str, tracks: Iterable[str] = (), vehicles: Iterable[str] = ()) -> None:
        super().__init__(reason)
        self.tracks, self.vehicles = tuple(tracks), tuple(vehicles)


def find_vehicle(yard: Yard, vehicle_id: str) -> Vehicle:
    if vehicle_id in yard.vehicles:
        return yard.vehicles[vehicle_id]
    for train in yard.vehicles.values():
        for part in train.parts:
            if part.id == vehicle_id:
                raise ShuntingError(f"{part.label} is coupled into {train.label}", vehicles=[train.id])
    raise ShuntingError(f"there is no vehicle {vehicle_id}")


def find_place(yard: Yard, key: str) -> Track | Road:
    """By its id or its name."""
    if (found := place_named(yard, key)) is None:
        raise ShuntingError(f"there is no track {key}")
    return yard.tracks.get(found) or yard.roads[found]
