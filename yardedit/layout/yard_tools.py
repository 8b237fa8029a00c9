"""Whole formations from one gesture: `start` is where the pointer was pressed, and `end` where it is now.

`start` should be snapped. `end` need not be, and should not be held to 45°.
On a map, formations are as much narrower as its tracks are closer.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from yardedit.layout.contacts import TOUCH, contacts_along, minus, straightened
from yardedit.layout.courses import beside, direction_at, follow, leads_on, side_of, tidy, trimmed
from yardedit.layout.drawing import lay
from yardedit.layout.levelling import narrowing
from yardedit.layout.snapping import Hit, on_grid, pick, pick_track
from yardedit.model import GRID, Change, Draft, EditError, Point, Port, Role, Yard
from yardedit.model.edits.road_upkeep import turned
from yardedit.model.edits.roads import line_of
from yardedit.model.geometry import drawn_length

SPACING = 2 * GRID
MOST_TRACKS = 64
MOST_DRAGGED = 24
"""Sidings of a ladder whose count is not typed. On a map, an inch of the screen would be dozens."""
MOST_MET = 32
"""Places where one formation may join or cross the tracks that are there."""
_SHORTEST_SIDING = 6 * GRID
_HEADSHUNT = 12 * GRID
_REACH = GRID / 2


class _Frame(NamedTuple):
    origin: Point
    along: Point
    across: Point

    def at(self, along: float, across: float = 0.0) -> Point:
        return tidy(self.origin.plus(self.along, along).plus(self.across, across))


class _Formation(Draft):
    """Refuses to be laid across a whole yard, where each of its tracks would cut dozens of others."""

    def __init__(self, yard: Yard) -> None:
        super().__init__(yard)
        self._met: set[Point] = set()

    def lay(self, points: Sequence[Point], role: Role = "destination") -> None:
        for segment in pairwise(points):
            self._met.update(tidy(found.start) for _, found in contacts_along(self._base, segment))
            if len(self._met) > MOST_MET:
                raise EditError(f"this would cut the tracks in more than {MOST_MET} places: lay it on free ground")
        lay(self, points, role=role)


def ladder(
    yard: Yard, start: Point, end: Point, *, count: int | None = None, double_ended: bool = False, flipped: bool = False
) -> Change:
    """Press on a track or on empty ground, and drag to the far corner of the sidings.

    The sideways distance gives the side and the number of new tracks, unless `count` does; the distance along gives the
    direction and the length. Where no track leads on from `start`, the first new track does, and where none leads up
    to a ladder, it gets a headshunt. The sidings end level, or in a second ladder that leads back to the first track.
    `flipped` makes them all equally long instead: a second ladder then leads away to the outermost track.
    """
    narrow = narrowing(yard)
    hit = pick(yard, start, _REACH / narrow)
    origin = hit.at if hit else start
    lens = yard.properties.lens
    level = lens.drawn(Point(math.copysign(1.0, lens.seen(minus(end, start)).x), 0.0))
    along = direction_at(yard, hit, end) if hit else level
    sideways = along.cross(minus(end, origin)) * narrow
    frame = _Frame(origin, along, Point(0, 0).plus(along.right(), math.copysign(1 / narrow, sideways)))
    has_base = hit is not None and leads_on(yard, hit, along)
    sidings = _siding_count(sideways, count, has_base)
    depth = sidings * SPACING
    shortest = _SHORTEST_SIDING + (2 * depth if double_ended and not flipped else depth)
    length = max(shortest, round(along.dot(minus(end, origin)) / GRID) * GRID)

    def far_end(across: float) -> Point:
        if flipped:
            return frame.at(length - depth + across, across)
        return frame.at(length - across if double_ended else length, across)

    draft = _Formation(yard)
    draft.lay([origin, frame.at(depth, depth)], role="connecting")
    if not has_base:
        _fill_in(draft, origin, far_end(0.0))
    _give_trunk(draft, origin, frame.at(-_HEADSHUNT))
    if double_ended:
        foot = _far_foot(draft, origin, far_end(depth), far_end(0.0))
        draft.lay([foot, far_end(depth)], role="connecting")
    for across in (SPACING * number for number in range(1, sidings + 1)):
        draft.lay([frame.at(across, across), far_end(across)])
    if double_ended:
        way_out = far_end(depth) if flipped else foot
        _give_trunk(draft, way_out, way_out.plus(along, _HEADSHUNT))
    return draft.change()


def _siding_count(sideways: float, count: int | None, has_base: bool) -> int:
    if count is None:
        return min(MOST_DRAGGED, max(1, round(abs(sideways) / SPACING)))
    fewest = 1 if has_base else 2
    if not fewest <= count <= MOST_TRACKS:
        raise EditError(f"a ladder here can have {fewest} to {MOST_TRACKS} tracks")
    return count if has_base else count - 1


def _far_foot(draft: _Formation, origin: Point, corner: Point, planned: Point) -> Point:
    """Where the second ladder meets the first track, which may have curved a little, or need lengthening."""
    slope = corner.towards(planned)
    probe = planned.plus(slope, -SPACING), planned.plus(slope, SPACING)
    if met := [found.start for _, found in contacts_along(draft, probe) if not found.length]:
        return tidy(min(met, key=lambda point: math.dist(point, planned)))
    _fill_in(draft, origin, planned)
    return planned


def _fill_in(draft: _Formation, start: Point, stop: Point) -> None:
    """Lay track on those parts of a straight line that have none yet."""
    covered = [found for _, found in contacts_along(draft, (start, stop)) if found.length]
    reached = start
    for begin, end in [*sorted(covered, key=lambda found: math.dist(start, found.start)), (stop, stop)]:
        if math.dist(start, begin) > math.dist(start, reached) + GRID / 10:
            draft.lay([reached, begin])
        reached = max(reached, end, key=lambda point: math.dist(start, point))


def _give_trunk(draft: _Formation, at: Point, buffer_stop: Point) -> None:
    """Two legs that meet at the very end of a line need a headshunt to be a switch."""
    hit = pick(draft, at, 2 * TOUCH)
    if hit and hit.node and not draft.nodes[hit.node].turns and draft.kind(hit.node) != "turntable":
        draft.lay([at, tidy(buffer_stop)])


def parallel_track(yard: Yard, start: Point, end: Point) -> Change:
    """Press on a track and drag sideways for a track beside it, or mostly along it for one beside that part.

    Sideways copies the whole line, through its bends, joints and switches. Where that would run into other tracks,
    it copies the one track.
    """
    hit = _pressed(yard, start)
    part, narrow = follow(yard, hit, on_grid(end)), narrowing(yard)
    if drawn_length(part) >= 2 * SPACING and drawn_length(part) > 2 * narrow * abs(side_of(part, end)):
        copy = beside(part, _offset(yard, part, end))
    else:
        copy = _beside_line(yard, hit.track, end)
    draft = _Formation(yard)
    draft.lay(copy)
    return draft.change()


def _beside_line(yard: Yard, track_id: str, end: Point) -> list[Point]:
    own, line = straightened(yard.line(track_id)), line_of(yard, track_id)
    offset = _offset(yard, own, end)
    if len(line) > 1:
        ports = line if Port(track_id, "begin") in line else turned(line)
        points = [at for key, enters in ports for at in yard.line(key)[:: 1 if enters == "begin" else -1]]
        with suppress(EditError):
            whole = beside(straightened(points), offset)
            if not any(any(contacts_along(yard, segment)) for segment in pairwise(whole)):
                return whole
    return beside(own, offset)


def passing_loop(yard: Yard, start: Point, end: Point) -> Change:
    """Press on a track where the loop leaves it, and drag along and to one side, to where it comes back."""
    hit = _pressed(yard, start)
    along = direction_at(yard, hit, end)
    course = follow(yard, hit, on_grid(end))
    offset = _offset(yard, course if len(course) > 1 else [hit.at, hit.at.plus(along)], end)
    lead = abs(offset) * narrowing(yard)
    shortest = 2 * lead + _SHORTEST_SIDING
    if drawn_length(course) < shortest:
        course = follow(yard, hit, hit.at.plus(along, shortest))
    if len(course) < 2 or drawn_length(parallel := beside(course, offset)) < 2 * lead + GRID:
        raise EditError("the line is too short here for a passing loop")
    loop = trimmed(parallel, lead, lead)
    draft = _Formation(yard)
    draft.lay([course[0], loop[0]], role="connecting")
    draft.lay([loop[-1], course[-1]], role="connecting")
    draft.lay(loop)
    for at, inner in (course[:2], course[:-3:-1]):
        _give_trunk(draft, at, at.plus(inner.towards(at), _HEADSHUNT))
    return draft.change()


def crossover(yard: Yard, start: Point, end: Point, *, scissors: bool = False) -> Change:
    """Press on one track and drag to another, slanting the way the crossover should; it is never steeper than 45°."""
    near, narrow = _pressed(yard, start), narrowing(yard)
    far = pick(yard, end, TOUCH) or pick_track(yard, on_grid(end), GRID) or pick_track(yard, end, GRID)
    along = direction_at(yard, near, end)
    gap = math.dist(follow(yard, near, far.at)[-1], far.at) if far else 0.0
    if far is None or gap * narrow < _REACH or abs(across := along.cross(minus(far.at, near.at)) * narrow) < _REACH:
        raise EditError("drag to the track that the crossover should reach")
    if (missing := abs(across) - along.dot(minus(far.at, near.at))) > TOUCH:
        far = _pressed(yard, follow(yard, far, far.at.plus(along, missing))[-1])
    if along.dot(minus(far.at, near.at)) < _REACH:
        raise EditError("the other track ends too soon for a crossover here")
    legs = [(near.at, far.at)]
    if scissors:
        legs.append((follow(yard, far, near.at)[-1], follow(yard, near, far.at)[-1]))
    draft = _Formation(yard)
    for first, second in legs:
        draft.lay([tidy(first), tidy(second)], role="connecting")
        _give_trunk(draft, first, first.plus(along, -_HEADSHUNT))
        _give_trunk(draft, second, second.plus(along, _HEADSHUNT))
    return draft.change()


def _pressed(yard: Yard, start: Point) -> Hit:
    hit = pick(yard, start, TOUCH) or pick(yard, start, _REACH)
    if hit is None or drawn_length(yard.line(hit.track)) <= 2 * TOUCH:
        raise EditError("start on a track")
    return hit._replace(at=tidy(hit.at))


def _offset(yard: Yard, course: list[Point], end: Point) -> float:
    sideways, spacing = side_of(course, end), SPACING / narrowing(yard)
    return math.copysign(max(1, round(abs(sideways) / spacing)) * spacing, sideways)
