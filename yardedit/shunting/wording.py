"""Steps in words, one line each."""

from collections.abc import Sequence

from yardedit.model import Couple, Move, Step, Uncouple, Vehicle, Yard
from yardedit.routing import Route
from yardedit.shunting.closing_up import AlongTrack
from yardedit.shunting.coupling import parts_of, touching


def describe_done(
    yard: Yard, step: Step, before: Sequence[Vehicle], after: Sequence[Vehicle], route: Route | None
) -> str:
    """`yard` is as the step leaves it."""
    first, track = before[0], yard.tracks[before[0].track].label
    if isinstance(step, Couple):
        return f"Couple {first.label} to {before[1].label} on {track}"
    if isinstance(step, Uncouple):
        piece, rest = sorted(after, key=lambda vehicle: vehicle.id == first.id)
        return f"Uncouple {piece.label} from {rest.label} on {track}"
    assert route is not None
    if isinstance(route, AlongTrack):
        text = f"Move {first.label} along {track}"
    elif step.finish == first.track:
        text = (
            f"Run {first.label} round on {track}" if first.head == after[0].head else f"Turn {first.label} on {track}"
        )
    else:
        text = f"Move {first.label} from {track} to {yard.tracks[step.finish].label}"
    towards_end = (route.leads[-1] == "head") == (after[0].head == "end")
    met = [other for other in touching(yard, first.id) if (other.position > after[0].position) == towards_end]
    return f"{text}, up to {met[0].label}" if met else text


def describe_asked(yard: Yard, step: Step) -> str:
    """For a step that has not been done, so that what it names may not exist."""
    labels = {part.id: part.label for vehicle in yard.vehicles.values() for part in parts_of(vehicle)}
    labels |= {vehicle.id: vehicle.label for vehicle in yard.vehicles.values()}
    vehicle = labels.get(step.vehicle, step.vehicle)
    if isinstance(step, Move):
        return f"Move {vehicle} to {yard.tracks[step.finish].label if step.finish in yard.tracks else step.finish}"
    if isinstance(step, Couple):
        return f"Couple {vehicle} to {labels.get(step.other, step.other)}"
    return f"Uncouple {vehicle} after unit {step.after}"
