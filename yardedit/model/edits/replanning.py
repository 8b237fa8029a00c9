"""Steps that keep the shunting plan meaning the same when its tracks are split, merged or reversed."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from yardedit.model import Couple, Draft, Move, Plan, Step, Stretch, Track, Yard, opposite


def after_split(draft: Draft, whole: str, first: Track, second: Track) -> None:
    def divided(stretch: Stretch) -> Iterator[Stretch]:
        low, high = sorted((stretch.start, stretch.stop))
        if stretch.track != whole:
            yield stretch
            return
        if low < first.length:
            yield Stretch(first.id, low, min(high, first.length))
        if high > first.length:
            yield Stretch(second.id, max(0.0, low - first.length), high - first.length)

    def rewrite(move: Move, start: str | None) -> Move:
        if move.finish == whole and move.entry is not None:
            near, far = (first, second) if move.entry == "begin" else (second, first)
            if not isinstance(move.stop, str) and move.stop > near.length:
                move = replace(move, finish=far.id, stop=move.stop - near.length)
            elif not isinstance(move.stop, str) or (move.stop == "entry" and _fits(draft, move.vehicle, near)):
                move = replace(move, finish=near.id)
            elif _fits(draft, move.vehicle, far) and not draft.vehicles_on(near.id):
                move = replace(move, finish=far.id)
        return replace(
            move,
            occupied=tuple(piece for stretch in move.occupied for piece in divided(stretch)),
            locked=tuple(key for old in move.locked for key in ((first.id, second.id) if old == whole else (old,))),
        )

    _rewrite(draft, rewrite)


def after_merge(draft: Draft, first: Track, second: Track, whole: str) -> None:
    begins_at = {first.id: 0.0, second.id: first.length}
    nothing_couples = all(isinstance(step, Move) for step in draft.plan.steps)  # so each vehicle's length is known

    def shifted(stretch: Stretch) -> Stretch:
        shift = begins_at.get(stretch.track)
        return stretch if shift is None else Stretch(whole, stretch.start + shift, stretch.stop + shift)

    def rewrite(move: Move, start: str | None) -> Move:
        if move.finish in begins_at:
            passed = {(second.id, "begin"): first.length, (first.id, "end"): second.length}
            further = passed.get((move.finish, move.entry or ""), 0.0)
            stop = move.stop
            if further and stop == "entry" and nothing_couples and move.vehicle in draft.vehicles:
                stop = draft.vehicles[move.vehicle].length
            move = replace(move, finish=whole, stop=stop if isinstance(stop, str) else stop + further)
        locked = dict.fromkeys(whole if key in begins_at else key for key in move.locked)
        return replace(move, occupied=tuple(map(shifted, move.occupied)), locked=tuple(locked))

    _rewrite(draft, rewrite)


def after_reversal(draft: Draft, track: Track) -> None:
    def mirrored(stretch: Stretch) -> Stretch:
        if stretch.track != track.id:
            return stretch
        return Stretch(track.id, track.length - stretch.stop, track.length - stretch.start)

    def rewrite(move: Move, start: str | None) -> Move:
        return replace(
            move,
            exit=opposite(move.exit) if move.exit and start == track.id else move.exit,
            entry=opposite(move.entry) if move.entry and move.finish == track.id else move.entry,
            occupied=tuple(map(mirrored, move.occupied)),
        )

    _rewrite(draft, rewrite)


def _fits(yard: Yard, vehicle_id: str, track: Track) -> bool:
    vehicle = yard.vehicles.get(vehicle_id)
    return vehicle is None or vehicle.length <= track.length


def _rewrite(draft: Draft, rewrite: Callable[[Move, str | None], Move]) -> None:
    """Pass each move, and the track that it starts from, through `rewrite`."""
    steps: list[Step] = []
    stands_on: dict[str, str | None] = {}
    last_parted: str | None = None
    for step in draft.plan.steps:
        # A vehicle that is neither in the yard nor moved yet has come out of the latest uncoupling.
        vehicle = draft.vehicles.get(step.vehicle)
        start = stands_on.get(step.vehicle, vehicle.track if vehicle else None) or last_parted
        if isinstance(step, Move):
            stands_on[step.vehicle] = step.finish
        elif isinstance(step, Couple):
            stands_on[step.other] = None
        else:
            stands_on[step.vehicle] = last_parted = start
        steps.append(rewrite(step, start) if isinstance(step, Move) else step)
    if tuple(steps) != draft.plan.steps:
        draft.put(Plan(tuple(steps)))
