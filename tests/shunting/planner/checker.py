"""Drives every unit through a plan, and fails where one jumps, collides or ends in the wrong place.

It knows the yard's layout and each move's legs, and nothing of the planner or of how the replay places vehicles.
"""

from dataclasses import dataclass
from itertools import pairwise

from yardedit.model import Couple, Move, Port
from yardedit.shunting import replay

CLOSE = 1e-5


@dataclass(eq=False)
class Train:
    units: list
    """From the head."""
    body: list
    """From the tail to the head."""
    moved: bool = False

    def turn(self):
        self.units, self.body = self.units[::-1], [(track, b, a) for track, a, b in self.body[::-1]]


def check(yard, *, locomotive=None, clearance=False, barred=(), goals=True):
    """Of the yard's plan. Gives the tracks on which wagons were left after being moved."""
    replayed = replay(yard)
    assert replayed.failure is None, replayed.failure
    trains = [Train(list(each.units), [tuple(part) for part in each.body]) for each in yard.vehicles.values()]
    engine = locomotive or next(unit.number for each in trains for unit in each.units if unit.kind == "locomotive")
    used = set()
    for done in replayed.outcomes:
        train = _named(trains, done.before[0])
        if isinstance(done.step, Move):
            assert engine in _numbers(train), "wagons move without the locomotive"
            _drive(yard, train, done.route, [other for other in trains if other is not train])
            for other in trains:
                if other.moved and other is not train:
                    _check_left(yard, other, clearance, barred)
                    used |= {track for track, _, _ in other.body}
        elif isinstance(done.step, Couple):
            trains.remove(other := _named(trains, done.before[1]))
            _couple(yard, train, other)
        else:
            rest = sum(unit.length for unit in train.units[done.step.after :])
            trains.append(Train(train.units[done.step.after :], _part(train.body, 0, rest), train.moved))
            train.units, train.body = train.units[: done.step.after], _part(train.body, rest, _length(train.body))
    for goal in {unit.goal for each in trains for unit in each.units if unit.goal and goals}:
        _check_goal(yard, goal, trains)
    return used


def _numbers(train):
    return [unit.number for unit in train.units]


def _named(trains, vehicle):
    """Facing as the vehicle does."""
    numbers = _numbers(vehicle)
    train = next(each for each in trains if numbers[0] in _numbers(each))
    track, a, b = train.body[-1]
    front = vehicle.body[-1]
    if not (track == front.track and abs(b - front.stop) < CLOSE and (a < b) == (front.start < front.stop)):
        train.turn()
    assert _numbers(train) == numbers
    assert train.body[-1][0] == front.track
    assert abs(train.body[-1][2] - front.stop) < CLOSE
    return train


def _length(body):
    return sum(abs(b - a) for _, a, b in body)


def _part(body, low, high):
    found, at = [], 0
    for track, a, b in body:
        first, last, sign = max(low - at, 0), min(high - at, abs(b - a)), 1 if a < b else -1
        if last - first > CLOSE:
            found.append((track, a + sign * first, a + sign * last))
        at += abs(b - a)
    return found


def _passage(yard, one, other):
    """The two track ends between stretches that follow on over a node; None on one track; else False."""
    if one[0] == other[0] and abs(one[2] - other[1]) < CLOSE and (one[1] < one[2]) == (other[1] < other[2]):
        return None
    out, into = (
        Port(one[0], "end" if one[1] < one[2] else "begin"),
        Port(other[0], "begin" if other[1] < other[2] else "end"),
    )
    at_ends = abs(one[2] - yard.whole(out).start) < CLOSE and abs(other[1] - yard.whole(into).start) < CLOSE
    swings = yard.node_at(out).table_length and yard.node_at(out) is yard.node_at(into)
    return at_ends and bool(swings or into in yard.onward(out)) and (out, into)


def _nodes(yard, body):
    return {yard.node_at(ends[0]).id for pair in pairwise(body) if (ends := _passage(yard, *pair))}


def _drive(yard, train, route, others):
    length, closed = _length(train.body), {node for other in others for node in _nodes(yard, other.body)}
    if route.leads[0] == "tail":
        train.turn()
    for number, leg in enumerate(route.legs):
        if number:
            train.turn()
        ground = train.body + [tuple(part) for part in leg if part.length > CLOSE]
        for pair in pairwise(ground):
            assert (ends := _passage(yard, *pair)) is not False, f"it jumps from {pair[0]} to {pair[1]}"
            assert not ends or ends not in yard.node_at(ends[0]).barred
        assert not _nodes(yard, ground) & closed, "it passes a node that another stands across"
        for track, a, b in ground:
            assert not yard.tracks[track].locked
            assert yard.tracks[track].one_way in (None, "end" if a < b else "begin")
            for own, c, d in (part for other in others for part in other.body):
                assert own != track or min(max(a, b), max(c, d)) - max(min(a, b), min(c, d)) < CLOSE, "it collides"
        train.body = _part(ground, _length(ground) - length, _length(ground))
    train.moved = True


def _couple(yard, train, other):
    for _ in range(2):
        for _ in range(2):
            if _passage(yard, train.body[-1], other.body[0]) is not False:
                train.units, train.body = other.units + train.units, train.body + other.body
                train.moved = train.moved or other.moved
                return
            other.turn()
        train.turn()
    raise AssertionError("they do not touch")


def _check_left(yard, train, clearance, barred):
    for track, a, b in train.body:
        own = yard.tracks[track]
        assert track not in barred or _stood_there(yard, train, track), f"wagons are left on {track}"
        if clearance and not _stood_there(yard, train, track):
            assert min(a, b) > own.begin_clearance - CLOSE
            assert max(a, b) < own.length - own.end_clearance + CLOSE


def _stood_there(yard, train, track):
    return set(_numbers(train)) <= {unit.number for each in yard.vehicles_on(track) for unit in each.units}


def _check_goal(yard, goal, trains):
    course = {part.track: part for part in yard.course(goal)}
    there = [train for train in trains if any(track in course for track, _, _ in train.body)]
    assert len(there) == 1, f"{goal} holds {[_numbers(each) for each in there]}"
    (train,) = there
    assert all(track in course for track, _, _ in train.body), f"the train sticks out of {goal}"
    assert all(unit.goal == goal for unit in train.units)
    assert len(train.units) == sum(unit.goal == goal for each in trains for unit in each.units)
    track, a, b = train.body[0]
    if (a < b) == (course[track].start < course[track].stop):
        train.turn()
    orders = [unit.order for unit in train.units if unit.order is not None]
    assert orders == sorted(orders)
