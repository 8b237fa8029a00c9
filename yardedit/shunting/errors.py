"""What a step or a job raises when it cannot be done."""

from collections.abc import Iterable

from yardedit.model import Track, Vehicle, Yard, YardError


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


def find_track(yard: Yard, track_id: str) -> Track:
    if track_id not in yard.tracks:
        raise ShuntingError(f"there is no track {track_id}")
    return yard.tracks[track_id]
