"""Random plans on random tangled yards. Every seed is the same on every run."""

import random
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import product

from tests.shunting.yards import carried_out, planned
from yardedit import shunting
from yardedit.model import ENDS, Change, Couple, Move, Node, Point, Port, Road, Track, Uncouple, Vehicle, Yard, turn
from yardedit.model.elements import far_end
from yardedit.shunting import ShuntingError, replay
from yardedit.shunting.requests import along_track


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
        length = chance.choice([0, 20, 40.1, 150, 220.7, 300])
        length += chance.random() if length > 20 else 0  # Between ways of equal length, the ids decide.
        track = Track(key, node_of[key, "begin"], node_of[key, "end"], length)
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
    yard = Yard([*nodes, *tracks, *vehicles])
    run = [Port(chance.choice(tracks).id, chance.choice(ENDS))]
    for _ in range(3):
        onward = [port for port in yard.onward(far_end(run[-1])) if port.track not in dict(run)]
        run += chance.sample(onward, min(1, len(onward)))
    yard.apply(Change(added=(Road("road", "Road", tuple(run)),)))
    return yard


def random_steps(chance, yard):
    mover, other = (yard.vehicles[chance.choice(sorted(yard.vehicles))] for _ in range(2))
    finish, options = chance.choice([*sorted(yard.tracks), "road", "road"]), {"clearance": chance.random() < 0.3}
    match chance.choice(["move", "move", "along", "approach", "approach", "uncouple", "fetch", "run round", "turn"]):
        case "move":
            options |= {key: chance.choice([None, None, *ENDS]) for key in ("exit", "entry")}
            options |= {"overhang": chance.random() < 0.5, "lead": chance.choice([None, None, None, "head", "tail"])}
            return [Move(mover.id, finish, stop=chance.choice(["entry", "far", 30, 100]), **options)], False
        case "along":
            request = along_track(mover, chance.choice(ENDS), chance.choice(["far", 100]))
            return [shunting.move_from_request(request | options)], False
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
    for _ in range(20):
        with suppress(ShuntingError):
            steps, is_job = random_steps(chance, yard)
            replayed = replay(planned(yard, *steps))
            assert not (is_job and replayed.failure), "a job gives only steps that work"
            plan += steps[: len(replayed.outcomes)]
            yard = replayed.yard_after()
    replayed = carried_out(start, plan)
    assert replayed.yard_after() == yard
    return replayed
