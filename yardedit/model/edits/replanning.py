"""Steps that keep the shunting plan the same while its tracks and roads change.

Before tracks are split, merged or reversed, `record` writes them into the moves that finish on them or may set off
from them, as `finish_span` and `former_tracks`. These runs are carried through each later edit, and `tidy` drops one
that is a whole track again.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

from yardedit.model import TOLERANCE, Body, Draft, Move, Plan, Stretch, Track, Yard, opposite
from yardedit.model.body import ascending, length_of, shared, towards, trimmed
from yardedit.model.edits.recutting import Recut, longest_sound_part
from yardedit.model.edits.whereabouts import Start, finish_of, place_named, starts


def record(draft: Draft, track_ids: Collection[str], *, reversing: bool = False) -> None:
    """Call it while the tracks are still as they were, and `carry` afterwards."""

    def recorded(move: Move, start: Start) -> Move:
        if not move.finish_span and place_named(draft, move.finish) in track_ids:
            if length_of(span := finish_of(draft, move)) > TOLERANCE:
                move = replace(move, finish_span=span)
            elif reversing and move.entry:  # A run of no length shows no direction.
                move = replace(move, entry=opposite(move.entry))
        gaps = [gap for key in track_ids for gap in _unrecorded(draft.tracks[key], move.former_tracks)]
        former = (*move.former_tracks, *((gap,) for gap in gaps if _touches(start.within, [gap])))
        locked = tuple(place if (place := place_named(draft, key) or key) in track_ids else key for key in move.locked)
        move = replace(move, former_tracks=former, locked=locked)
        mover = start.vehicle
        # The exit of a mover across tracks goes by the track under its head, which is about to turn round.
        turning = reversing and mover and mover.track in track_ids
        if turning and mover and move.exit and not any(_holds(run, mover.body) for run in former):
            move = replace(move, exit=None, lead=move.lead or ("head" if move.exit == mover.head else "tail"))
        return move

    _rewrite_by_start(draft, recorded)


def record_road(draft: Draft, road_id: str) -> None:
    """Let the moves that finish on a road keep it as it is, though it is about to go or to grow."""

    def recorded(move: Move) -> Move:
        if move.finish_span or place_named(draft, move.finish) != road_id:
            return move
        return replace(move, finish_span=draft.course(road_id))

    _rewrite(draft, recorded)


def carry(draft: Draft, recut: Recut) -> None:
    def carried(move: Move) -> Move:
        locked, occupied = _locks(move, recut)
        return replace(
            move,
            finish_span=recut.run(move.finish_span),
            former_tracks=tuple(map(recut.run, move.former_tracks)),
            locked=locked,
            occupied=_obstacles(occupied, recut),
        )

    _rewrite(draft, carried)
    tidy(draft)


def _locks(move: Move, recut: Recut) -> tuple[tuple[str, ...], Body]:
    """A lock on one of two merged tracks becomes an obstacle, so that it closes no more than it did."""
    partly = [key for key in recut.heirs if key in move.locked]
    if len(partly) < len(recut.heirs):
        closed = (Stretch(key, 0.0, length_of(recut.heirs[key])) for key in partly)
        return tuple(key for key in move.locked if key not in partly), (*move.occupied, *closed)
    heirs = ([piece.track for piece in recut.heirs[key]] if key in partly else [key] for key in move.locked)
    return tuple(dict.fromkeys(key for keys in heirs for key in keys)), move.occupied


def _obstacles(occupied: Body, recut: Recut) -> Body:
    found: list[Stretch] = []
    before = None
    for old in occupied:
        pieces = [ascending(piece) for piece in recut.run([ascending(old)])] if old.track in recut.heirs else [old]
        if before not in (None, old.track) and found[-1].track == pieces[0].track:
            low, high = sorted((found[-1], pieces[0]))
            if abs(low.stop - high.start) <= TOLERANCE:  # The two halves that a split made.
                found.pop()
                pieces[0] = low._replace(stop=high.stop)
        found += pieces
        before = old.track
    return tuple(found)


def after_lengthening(draft: Draft, track_id: str, old_length: float, shift: float) -> None:
    """The track has another length. Its ends stay its ends, and what lies between has moved by `shift`."""
    length = draft.tracks[track_id].length

    def moved(position: float) -> float:
        if position <= TOLERANCE:
            return 0.0
        return length if position >= old_length - TOLERANCE else max(0.0, min(position + shift, length))

    def stretched(run: Body) -> Body:
        return tuple(Stretch(track_id, *map(moved, part[1:])) if part.track == track_id else part for part in run)

    _rewrite(draft, lambda move: replace(_with_runs(move, stretched), occupied=stretched(move.occupied)))
    tidy(draft)


def after_loss(draft: Draft, gone: Collection[str] = ()) -> None:
    """Tracks or turns are gone. A run keeps its longest part, and a move that has lost all its finish is broken."""

    def mended(move: Move) -> Move:
        return replace(
            _with_runs(move, lambda run: longest_sound_part(draft, run)),
            occupied=tuple(stretch for stretch in move.occupied if stretch.track not in gone),
            locked=tuple(key for key in move.locked if key not in gone),
        )

    _rewrite(draft, mended)
    tidy(draft)


def after_road_reversal(draft: Draft, road_id: str) -> None:
    def turned(move: Move) -> Move:
        if move.entry and not move.finish_span and place_named(draft, move.finish) == road_id:
            return replace(move, entry=opposite(move.entry))
        return move

    _rewrite(draft, turned)


def name_by_id(draft: Draft, place_id: str) -> None:
    """Call it before a track or a road loses the name that moves may call it by."""
    _rewrite(
        draft, lambda move: replace(move, finish=place_id) if place_named(draft, move.finish) == place_id else move
    )


def tidy(draft: Draft) -> None:
    """Drop the runs that say nothing that today's tracks do not, and let each `finish` name a track of its run."""
    _rewrite(draft, lambda move: _with_plain_finish(draft, move))
    _rewrite_by_start(draft, lambda move, start: _with_plain_start(draft, move, start))


def _with_plain_finish(yard: Yard, move: Move) -> Move:
    if not (span := move.finish_span):
        return move
    track = yard.tracks[span[0].track]
    # Both ways into a loop cost the same, so what was its begin still has to win.
    decides_a_tie = track.begin == track.end and towards(span[0]) == "begin" and not move.entry
    if _is_whole(yard, span) and track.role == "destination" and not decides_a_tie:
        entry = move.entry if towards(span[0]) == "end" else move.entry and opposite(move.entry)
        return replace(move, finish=span[0].track, finish_span=(), entry=entry)
    if any(part.track == move.finish for part in span):
        return move
    main = max(span, key=lambda part: (yard.tracks[part.track].role == "destination", part.length))
    return replace(move, finish=main.track)


def _with_plain_start(yard: Yard, move: Move, start: Start) -> Move:
    kept, leave_by = [], move.exit
    for run in move.former_tracks:
        if not _is_whole(yard, run):
            kept.append(run)
        elif leave_by and towards(run[0]) == "begin":
            if _holds(run, start.within):
                leave_by = opposite(leave_by)
            else:
                kept.append(run)  # Only the replay can tell whether the exit is this track's.
    return replace(move, former_tracks=tuple(kept), exit=leave_by)


def _with_runs(move: Move, rewrite: Callable[[Body], Body]) -> Move:
    def left_of(run: Body) -> Body:
        new = rewrite(run)
        return run if new == run else trimmed(new) if length_of(new) > TOLERANCE else ()

    former = tuple(filter(None, map(left_of, move.former_tracks)))
    return replace(move, finish_span=left_of(move.finish_span), former_tracks=former)


def _is_whole(yard: Yard, run: Body) -> bool:
    return len(run) == 1 and run[0].length >= yard.tracks[run[0].track].length - TOLERANCE


def _unrecorded(track: Track, runs: Sequence[Body]) -> Iterator[Stretch]:
    reached = 0.0
    covered = sorted(ascending(part) for run in runs for part in run if part.track == track.id)
    for _, start, stop in (*covered, Stretch(track.id, track.length, track.length)):
        if start > reached + TOLERANCE:
            yield Stretch(track.id, reached, start)
        reached = max(reached, stop)


def _touches(stretches: Sequence[Stretch], run: Sequence[Stretch]) -> bool:
    return any(shared(stretch, part) > TOLERANCE for stretch in stretches for part in run)


def _holds(run: Body, stretches: Body) -> bool:
    return all(sum(shared(stretch, part) for part in run) >= stretch.length - TOLERANCE for stretch in stretches)


def _rewrite(draft: Draft, rewrite: Callable[[Move], Move]) -> None:
    steps = tuple(rewrite(step) if isinstance(step, Move) else step for step in draft.plan.steps)
    if steps != draft.plan.steps:
        draft.put(Plan(steps))


def _rewrite_by_start(draft: Draft, rewrite: Callable[[Move, Start], Move]) -> None:
    steps = tuple(rewrite(step, start) if isinstance(step, Move) else step for step, start in starts(draft))
    if steps != draft.plan.steps:
        draft.put(Plan(steps))
