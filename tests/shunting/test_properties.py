"""Random plans on random tangled yards, played through. Every seed is the same on every run."""

import random
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise, product

import pytest

from tests.shunting.yards import carried_out, planned
from yardedit import shunting
from yardedit.model import ENDS, Couple, Move, Node, Point, Port, Track, Uncouple, Vehicle, Yard, turn
from yardedit.routing import Router
from yardedit.shunting import ShuntingError, Timeline, parts_of, replay, split_body

SEEDS = range(40)
SLACK = 1e-5


def random_yard(chance):
    """Track ends are dealt out to nodes of up to four legs, so that loops, wyes and slips all come about."""
    ports = [Port(f"t{index}", end) for index in range(12) for end in ENDS]
    chance.shuffle(ports)
    nodes, node_of = [], {}
    while ports:
        size = chance.choice([1, 2, 3, 3, 3, 3, 4])
        legs, ports = ports[:size], ports[size:]
        pairs = product(legs[: len(legs) // 2], legs[len(legs) // 2 :])
        nodes.append(Node(f"n{len(nodes)}", Point(len(nodes) * 50, 0), frozenset(turn(*pair) for pair in pairs)))
        node_of |= dict.fromkeys(legs, nodes[-1].id)
    tracks = []
    for key in sorted({port.track for port in node_of}):
        track = Track(key, node_of[key, "begin"], node_of[key, "end"], chance.choice([0, 20, 40.1, 150, 220.7, 300]))
        marks = {f"{end}_clearance": chance.choice([0, 0, 15, 45]) for end in ENDS}
        tracks.append(replace(track, speed_limit=chance.choice([None, 10]), **marks))
    long = sorted(tracks, key=lambda track: -track.length)
    vehicles = [Vehicle("loco", long[0].id, 0, 20, chance.choice(ENDS), kind="locomotive")]
    for index, (track, position) in enumerate([(long[0], 30), (long[1], 25), (long[1], 80)]):
        count = chance.randint(1, 3)
        if position + 13.7 * count <= track.length:
            vehicles.append(
                Vehicle(f"w{index}", track.id, position, 13.7 * count, chance.choice(ENDS), "", "wagons", count)
            )
    return Yard([*nodes, *tracks, *vehicles])


def random_steps(chance, yard):
    mover, other = (yard.vehicles[chance.choice(sorted(yard.vehicles))] for _ in range(2))
    finish, options = chance.choice(sorted(yard.tracks)), {"clearance": chance.random() < 0.3}
    match chance.choice(["move", "approach", "approach", "uncouple", "fetch", "run round", "turn"]):
        case "move":
            return [Move(mover.id, finish, stop=chance.choice(["entry", "far"]), **options)], False
        case "approach":
            request = shunting.approach(yard, mover.id, other.id, chance.choice(ENDS))
            return [shunting.move_from_request(request), Couple(mover.id, other.id)], False
        case "uncouple":
            return [Uncouple(mover.id, chance.randint(1, 3))], False
        case "fetch":
            return shunting.fetch(yard, mover.id, other.id, finish, options), True
        case "run round":
            return shunting.run_round(yard, mover.id, None, options), True
    return shunting.turn(yard, mover.id, options), True


@cache
def random_replay(seed):
    chance = random.Random(seed)
    start = yard = random_yard(chance)
    plan = []
    for _ in range(14):
        with suppress(ShuntingError):
            steps, is_job = random_steps(chance, yard)
            replayed = replay(planned(yard, *steps))
            assert not (is_job and replayed.failure), "a job gives only steps that work"
            plan += steps[: len(replayed.outcomes)]
            yard = replayed.yard_after()
    replayed = carried_out(start, plan)
    assert replayed.yard_after() == yard
    return replayed


def moments(replayed):
    played = Timeline.of_replay(replayed)
    times = [played.duration * index / 150 for index in range(151)]
    return [played.at(time) for time in sorted([*times, *played.leg_starts])] if played.leg_starts else []


def units(yard):
    """The length of each locomotive and wagon, by the vehicle that it was first in."""
    parts = [part for vehicle in yard.vehicles.values() for part in parts_of(vehicle)]
    return Counter(
        (part.id.split("_")[0], round(part.length / part.count, 6)) for part in parts for _ in range(part.count)
    )


def test_the_plans_have_every_kind_of_step():
    texts = Counter(text.split()[0] for seed in SEEDS for text in random_replay(seed).texts)
    assert min(texts[verb] for verb in ("Move", "Run", "Turn", "Couple", "Uncouple")) >= 5


@pytest.mark.parametrize("seed", SEEDS)
def test_no_wagon_is_lost_or_changes_length(seed):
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
        for one, other in combinations([*covered, *(vehicle.stretches[0] for vehicle in others)], 2):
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
            assert (played.duration, played.distance) == pytest.approx((outcome.seconds, outcome.distance))
            for time, (vehicle,) in ((0, outcome.before), (played.duration, outcome.after)):
                ((track, tail, head),) = played.at(time).body
                assert (track, ENDS[head > tail]) == (vehicle.track, vehicle.head)
                assert min(tail, head) == pytest.approx(vehicle.position, abs=SLACK)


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
