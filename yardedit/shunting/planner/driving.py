"""Turns shifts into ordinary steps, by carrying them out. So a plan that comes from here has been replayed."""

from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from math import inf
from typing import Any

from yardedit.model import TOLERANCE, Port, Stretch, Vehicle, opposite
from yardedit.model.body import Path, shared, towards
from yardedit.shunting.errors import ShuntingError
from yardedit.shunting.planner.berths import Berth
from yardedit.shunting.planner.couplings import Couplings
from yardedit.shunting.planner.puzzle import WORTH_DRAWING, Link, Passage, Puzzle, Shift
from yardedit.shunting.planner.tariff import Tariff
from yardedit.shunting.requests import along_track, move_from_request, on_one_track, onto
from yardedit.shunting.shunter import Shunter


class Driver:
    """Decides the metres: how deep each cut is set down, and when wagons are pushed back or drawn up."""

    def __init__(self, shunter: Shunter, puzzle: Puzzle, tariff: Tariff, options: dict[str, Any]) -> None:
        """`options` go into every move."""
        self._shunter, self._job, self._berths = shunter, puzzle.job, puzzle.berths
        self._tariff, self._options = tariff, options
        self._rows = [[car for car, _ in berth.row] for berth in self._berths]
        self._edges = {car: at for berth in self._berths for car, at in berth.row}
        self._lengths = [car.length for car in self._job.cars]
        self._couplings = Couplings(shunter, self._job)
        self._here = puzzle.start.here
        self._brought: set[int] = set()
        """The cars that the last shift brought."""
        self.done = 0
        """How many shifts have worked."""

    def drive(self, shifts: Sequence[Shift], tucked: Container[Passage] = ()) -> None:
        """Raises `ShuntingError` at the first that cannot be done.

        A train may stand out of its berth while it sets down or picks up, but not before the passages `tucked`.
        """
        self._shifts, self._tucked = shifts, tucked
        self._sources = [self._here]
        self._trains = list(self._foresee())
        for side, _, link in shifts:
            if link is None:
                self._close_up(side)
            else:
                self._shift(side, link)
            self.done += 1
        self._come_to_rest()
        if not self._job.is_done(self._shunter.yard, self._couplings.consists):
            raise ShuntingError("the goals are not met")

    def passage(self, at: int) -> Passage | None:
        """Of the shift with this index."""
        if at >= len(self._shifts) or (link := self._shifts[at].link) is None:
            return None
        return self._sources[at], self._shifts[at].side, link.berth, link.side, link.pushes

    def length_of_train(self, at: int) -> float:
        return self._length(self._trains[at])

    def _foresee(self) -> Iterator[list[int]]:
        """The cars of each shift, from the side that it leaves by."""
        rows = [list(row) for row in self._rows]
        for side, count, link in self._shifts:
            row = rows[self._sources[-1]][:: -1 if side else 1]
            train, rows[self._sources[-1]] = row[:count], row[count:][:: -1 if side else 1]
            yield train
            if link is not None:
                rows[link.berth] = _added(rows[link.berth], train, link)
            self._sources.append(link.berth if link else self._sources[-1])

    # One shift

    def _shift(self, side: int, link: Link) -> None:
        train, row = self._trains[self.done], self._rows[self._here]
        rest = row[: -len(train)] if side else row[len(train) :]
        if self.passage(self.done) in self._tucked and self._depth(row, side) < -TOLERANCE:
            self._roll_to(self._best_depth(self.done, side), side)
        if rest:
            self._set_down(rest, side)
        self._rows[self._here] = rest
        self._couplings.make_up(train)
        berth, standing = self._berths[link.berth], self._rows[link.berth]
        self._rows[link.berth], self._here = _added(standing, train, link), link.berth
        length, self._brought = self._length(train), set(train)
        stop = self._depth(standing, link.side) if standing else self._best_depth(self.done + 1, link.side) + length
        self._run(train if link.pushes else train[::-1], berth, link.side, stop, meets=bool(standing))
        edge = berth.length - stop if link.side else stop - length
        for car in _added([], train, link):
            self._edges[car], edge = edge, edge + self._lengths[car]
        if standing and self._lasts(joint := (standing[-link.side], train[-1 if link.pushes else 0])):
            self._couplings.couple(*joint)

    def _lasts(self, joint: tuple[int, int]) -> bool:
        """Whether two cars that have just met will move together, or stay together in a train."""
        for train in self._trains[self.done + 1 :]:
            if moving := sum(car in train for car in joint):
                return moving == 2
        return bool(self._berths[self._here].goal)

    def _set_down(self, rest: list[int], side: int) -> None:
        """Moves the whole row, where what is to be left is not where it should be."""
        berth, row, tariff = self._berths[self._here], self._rows[self._here], self._tariff
        if not berth.holds and not self._brought.isdisjoint(rest):
            raise ShuntingError(f"no wagon may be left on {berth.label}")
        revisit = next((link for _, _, link in self._shifts[self.done :] if link and link.berth == self._here), None)
        settled = self._brought.isdisjoint(rest) and (revisit is not None or not berth.goal)
        for end in (side, 1 - side):
            if self._depth(rest, end) < (0.0 if settled else self._least_depth(rest, end)) - TOLERANCE:
                self._roll_to(self._best_depth(self.done, end), end)
                return
        gain = self._depth(row, side) - berth.margins[side]
        worth = gain > WORTH_DRAWING and 2 * gain * tariff.metre > tariff.stop and not tariff.counts_moves
        if worth and berth.holds and revisit and revisit.side == side and self._touching() == row:
            self._roll(side, gain)

    def _least_depth(self, cars: list[int], side: int) -> float:
        """A car that has stood beyond a clearance mark from the start may stay there."""
        berth = self._berths[self._here]
        stood = dict(berth.row).get(cars[-side]) == self._edges[cars[-side]]
        tracks = {part.track for part in self._couplings.vehicle(cars[-side]).body}
        on_goal = not berth.goal or tracks <= {part.track for part in self._job.yard.course(berth.goal)}
        return 0.0 if stood and on_goal else berth.limits[side]

    def _best_depth(self, first: int, side: int) -> float:
        """For the row as it is before that shift: how far in from this side it should begin.

        It goes so much deeper than it must as saves pushing it back later, where that pays.
        """
        berth, tariff = self._berths[self._here], self._tariff
        whole = self._length(self._rows[self._here])
        least, most, visits = -inf, berth.length - berth.limits[1 - side] - whole, 0
        for near, far in self._extents(first, side, whole):
            low, high = berth.limits[side] - near, berth.length - berth.limits[1 - side] - far
            dearer = 2 * visits * (low - least) * tariff.metre > tariff.stop and not tariff.counts_moves
            if visits and (dearer or max(least, low) > min(most, high) + TOLERANCE):
                break
            least, most, visits = max(least, low), min(most, high), visits + 1
        return min(most, (least if visits else berth.limits[side]) + berth.margins[side] - berth.limits[side])

    def _extents(self, first: int, side: int, far: float) -> Iterator[tuple[float, float]]:
        """What stands in this berth each time that the locomotive has left it, until it is empty."""
        ends, sign = [0.0, far], (1, -1)
        for at in range(first, len(self._shifts)):
            exit_side, _, link = self._shifts[at]
            length = self._length(self._trains[at])
            if link and self._sources[at] == self._here:
                tucked = self.passage(at) in self._tucked
                if tucked:
                    yield ends[0], ends[1]
                ends[exit_side != side] += sign[exit_side != side] * length
                if ends[1] - ends[0] <= TOLERANCE:
                    return
                if not tucked:
                    yield ends[0], ends[1]
            if link and link.berth == self._here:
                ends[link.side != side] -= sign[link.side != side] * length
        if self._sources[-1] == self._here:
            yield ends[0], ends[1]

    def _come_to_rest(self) -> None:
        row = self._rows[self._here]
        for side in (0, 1):
            if self._depth(row, side) < self._least_depth(row, side) - TOLERANCE and (
                self._shifts or self._berths[self._here].goal
            ):
                self._roll_to(self._best_depth(self.done, side), side)
        for berth, row in zip(self._berths, self._rows, strict=True):
            for joint in pairwise(row) if berth.goal else ():
                self._couplings.couple(*joint)

    # Within a berth

    def _length(self, cars: Sequence[int]) -> float:
        return sum(self._lengths[car] for car in cars)

    def _depth(self, cars: Sequence[int], side: int) -> float:
        """The metres between them and that end of the locomotive's berth."""
        if side:
            return self._berths[self._here].length - self._edges[cars[-1]] - self._lengths[cars[-1]]
        return self._edges[cars[0]]

    def _gap(self, left: int, right: int) -> float:
        return self._edges[right] - self._edges[left] - self._lengths[left]

    def _touching(self) -> list[int]:
        row = self._rows[self._here]
        gaps = [0, *(at for at, pair in enumerate(pairwise(row), 1) if self._gap(*pair) > TOLERANCE), len(row)]
        return next(row[low:high] for low, high in pairwise(gaps) if self._job.engine in row[low:high])

    def _free(self, side: int) -> float:
        """From the cars that touch the locomotive to the next on that side."""
        row, group = self._rows[self._here], self._touching()
        if group[-side] == row[-side]:
            return inf
        at = row.index(group[-side])
        return self._gap(row[at], row[at + 1]) if side else self._gap(row[at - 1], row[at])

    def _close_up(self, side: int) -> None:
        if (gap := self._free(side)) < inf:
            self._roll(side, gap)

    def _roll_to(self, depth: float, side: int) -> None:
        """Pushes the row away from this side, closing its gaps as far as needed."""
        while (short := depth - self._depth(self._rows[self._here], side)) > TOLERANCE:
            if self._touching()[-side] != self._rows[self._here][-side]:
                self._close_up(side)
            else:
                self._roll(1 - side, min(short, self._free(1 - side)))

    def _roll(self, side: int, metres: float) -> None:
        """The locomotive, and what it touches, goes so far towards this side."""
        group, berth = self._touching(), self._berths[self._here]
        meets = metres >= self._free(side) - TOLERANCE
        vehicle = self._couplings.make_up(group)
        entry, stop = self._place(berth, 1 - side, berth.length - self._depth(group, side) + metres)
        if on_one_track(self._shunter.yard, vehicle) and vehicle.track == entry.track:
            request = along_track(vehicle, opposite(entry.end))
        else:
            onward = {"lead": self._couplings.end_with(group[-side]), "max_reversals": 0, "overhang": True}
            request = onto(self._shunter.yard, vehicle, entry) | onward
            if len(group) == 1:
                del request["lead"]
        self._move(request | {"stop": "far" if meets and stop > TOLERANCE else stop})
        for car in group:
            self._edges[car] += metres if side else -metres

    # Steps

    def _place(self, berth: Berth, side: int, depth: float) -> tuple[Port, float]:
        """A spot so far in from that side: its track's end on that side, and the metres from there."""
        last = Path(berth.way_in(side)).between(0.0, depth)[-1]
        whole = next(part for part in berth.way_in(side) if part.track == last.track)
        return Port(last.track, opposite(towards(whole))), round(last.length, 9)

    def _run(self, train: list[int], berth: Berth, side: int, depth: float, *, meets: bool) -> None:
        """The train's last car goes in first, and so deep."""
        yard, vehicle = self._shunter.yard, self._couplings.vehicle(train[0])
        entry, stop = self._place(berth, side, depth)
        inside = Path(berth.way_in(side)).between(max(0.0, depth - vehicle.length), depth)
        if len(train) == 1 and _covers(vehicle, inside) and depth >= vehicle.length - TOLERANCE:
            return
        whole = abs(stop - yard.tracks[entry.track].length) <= TOLERANCE
        request = onto(yard, vehicle, entry) | {"stop": "far" if meets and not whole else stop}
        if len(train) > 1:
            request["arrive"] = self._couplings.end_with(train[-1])
        past_marks = meets or depth - vehicle.length < berth.limits[side] or len(berth.ports) > 1
        if stop < vehicle.length - TOLERANCE or (self._job.clearance and past_marks):
            request["overhang"] = True
        joins = {port.track for key in yard.nodes_under(berth.course) for port in yard.ports(key)}
        sideways = sorted(joins - {part.track for part in berth.course} - {part.track for part in vehicle.body})
        tries: list[dict[str, Any]] = [{}, {"reuse_tracks": True}, {"locked": sideways}]
        for more in tries if sideways else tries[:2]:
            with suppress(ShuntingError):
                self._move(request | more, inside)
                return
        raise ShuntingError(f"there is no route to {berth.label}")

    def _move(self, request: dict[str, Any], inside: Sequence[Stretch] = ()) -> None:
        """It has to end up on the stretches `inside`."""
        shunter = self._shunter
        step = move_from_request(self._options | request)
        if not _covers(shunter.do(step, explain=False).after[0], inside):
            shunter.take_back()
            raise ShuntingError("it would come in from the side")


def _added(row: list[int], train: list[int], link: Link) -> list[int]:
    """The row, from the left, once the train has come. That is given from the side that it left by."""
    from_outside = train if link.pushes else train[::-1]
    return row + from_outside[::-1] if link.side else from_outside + row


def _covers(vehicle: Vehicle, stretches: Sequence[Stretch]) -> bool:
    return all(sum(shared(part, own) for own in vehicle.body) >= part.length - 2 * TOLERANCE for part in stretches)
