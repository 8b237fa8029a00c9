"""Random plans, played through."""

from collections import Counter
from functools import cache
from itertools import combinations, pairwise, product

import pytest

from tests.shunting.random_plans import random_replay
from yardedit import shunting
from yardedit.model import ENDS, Port, turn
from yardedit.routing import Router
from yardedit.shunting import Timeline, split_body

SEEDS = range(40)
SLACK = 1e-5


def moments(replayed):
    played = Timeline.of_replay(replayed)
    times = [played.duration * index / 150 for index in range(151)]
    return [played.at(time) for time in sorted([*times, *played.leg_starts])] if played.leg_starts else []


def units(yard):
    return sorted((unit.number, round(unit.length, 6)) for vehicle in yard.vehicles.values() for unit in vehicle.units)


def test_the_plans_have_every_kind_of_step():
    texts = Counter(text.split()[0] for seed in SEEDS for text in random_replay(seed).texts)
    assert min(texts[verb] for verb in ("Move", "Run", "Turn", "Pick", "Leave", "Couple", "Uncouple")) >= 5


@pytest.mark.parametrize("seed", SEEDS)
def test_no_wagon_is_lost_or_changes_its_number_or_length(seed):
    replayed = random_replay(seed)
    for count in range(len(replayed.steps) + 1):
        assert units(replayed.yard_after(count)) == units(replayed.start)


@pytest.mark.parametrize("seed", SEEDS)
def test_at_no_moment_do_two_vehicles_overlap(seed):
    replayed = random_replay(seed)
    yard_after = cache(replayed.yard_after)
    for moment in moments(replayed):
        others = [other for other in yard_after(moment.step).vehicles.values() if other.id != moment.vehicle.id]
        covered = [stretch for _, stretches in split_body(moment.vehicle, moment.body) for stretch in stretches]
        assert sum(stretch.length for stretch in covered) == pytest.approx(moment.vehicle.length, abs=SLACK)
        for one, other in combinations([*covered, *(part for vehicle in others for part in vehicle.body)], 2):
            if one.track == other.track:
                assert min(max(one[1:]), max(other[1:])) - max(min(one[1:]), min(other[1:])) < SLACK


@pytest.mark.parametrize("seed", SEEDS)
def test_the_body_is_whole_and_the_switches_under_it_lie_its_way(seed):
    yard = random_replay(seed).start
    for moment in moments(random_replay(seed)):
        for behind, ahead in pairwise(moment.body):
            if behind.length and ahead.length:
                out, into = (
                    Port(behind.track, ENDS[behind.stop > behind.start]),
                    Port(ahead.track, ENDS[ahead.stop < ahead.start]),
                )
                assert into in yard.onward(out)
                if yard.kind(node := yard.node_at(out).id) != "joint":
                    assert moment.switches[node] == turn(out, into)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_move_plays_from_where_the_vehicle_stood_to_where_it_is_left(seed):
    replayed = random_replay(seed)
    for outcome in replayed.outcomes:
        if outcome.route:
            played = Timeline.of_route(replayed.start, outcome.route)
            assert (played.duration, played.distance) == pytest.approx(
                (outcome.seconds - outcome.pause, outcome.distance)
            )
            for time, (vehicle,) in ((0, outcome.before), (played.duration, outcome.after)):
                shown = played.at(time).body
                assert [part.track for part in shown] == [part.track for part in vehicle.body]
                assert [part[1:] for part in shown] == [pytest.approx(part[1:], abs=SLACK) for part in vehicle.body]
    assert Timeline.of_replay(replayed).duration == pytest.approx(replayed.seconds)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_router_stops_exactly_where_nothing_is_fouled(seed):
    yard = random_replay(seed).start
    router = Router(yard)
    for finish, entry, stop in product(yard.tracks, ENDS, ("entry", "far")):
        request = {"vehicle": "loco", "finish": finish, "entry": entry, "stop": stop, "empty": True, "clearance": True}
        if place := router.route(**request).destination:
            _, low, high = shunting.usable_stretch(yard, finish)
            at_begin = (entry == "begin") == (stop == "entry")
            assert place.position == pytest.approx(low if at_begin else high - place.length)
