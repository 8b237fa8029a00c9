"""`finish_span` and `former_tracks`: a request keeps its answer when the tracks under it are cut up, or joined."""

import random
from dataclasses import replace

import pytest

from tests.routing.layouts import headshunt
from tests.routing.scene import cost_of
from tests.routing.tangles import free_body, tangle
from yardedit.model import Node, Point, Port, Stretch, Yard, opposite, turn
from yardedit.model.body import Path, backwards
from yardedit.routing import Router


def cut_up(chance, yard):
    """The yard with every track cut in two and turned round, and the run that each has become."""
    tracks, joints, runs, ports = [], [], {}, {}
    for name, track in yard.tracks.items():
        at, joint = chance.randint(1, track.length - 1) if track.length else 0, f"j{name}"
        plain = replace(track, begin_clearance=0, end_clearance=0, one_way=track.one_way and opposite(track.one_way))
        first = replace(plain, id=f"{name}a", begin=joint, end=track.begin, length=at)
        second = replace(plain, id=f"{name}b", begin=track.end, end=joint, length=track.length - at)
        tracks += [
            replace(first, end_clearance=track.begin_clearance),
            replace(second, begin_clearance=track.end_clearance),
        ]
        joints.append(Node(joint, Point(0, 0), frozenset({turn(Port(first.id, "begin"), Port(second.id, "end"))})))
        runs[name] = [Stretch(first.id, at, 0), Stretch(second.id, second.length, 0)]
        ports |= {Port(name, "begin"): Port(first.id, "end"), Port(name, "end"): Port(second.id, "begin")}
    nodes = [
        replace(
            node,
            turns=frozenset(turn(ports[a], ports[b]) for a, b in node.turns),
            barred=frozenset((ports[a], ports[b]) for a, b in node.barred),
            through=ports.get(node.through),
        )
        for node in yard.nodes.values()
    ]
    return Yard([*nodes, *joints, *tracks]), runs


def on_runs(runs, stretch):
    track, start, stop = stretch
    part = Path(runs[track]).between(min(start, stop), max(start, stop))
    return part if start <= stop else backwards(part)


def test_cutting_every_track_changes_no_cost():
    found = 0
    for seed in range(120):
        chance = random.Random(seed)
        tangled = tangle(chance)
        yard = Yard([*tangled.nodes.values(), *(replace(t, length=t.length or 2) for t in tangled.tracks.values())])
        pieces, runs = cut_up(chance, yard)
        whole, cut = Router(yard), Router(pieces)
        for mover in filter(None, (free_body(chance, yard, 12) for _ in range(6))):
            options = {"overhang": True, "stop": "far", "entry": "end", "arrive": "tail", "lead": "head"}
            options |= {"objective": "time", "acceleration": 1, "clearance": True, "reuse_tracks": True}
            options = {key: value for key, value in options.items() if chance.random() < 0.25}
            finish = chance.choice([name for name, track in yard.tracks.items() if track.role == "destination"])
            whole.swap(added=[mover])
            before = whole.route(vehicle=mover.id, finish=finish, **options)
            whole.remove(mover.id)
            body = [part for stretch in mover.body for part in on_runs(runs, stretch)]
            former = [runs[stretch.track] for stretch in mover.body]
            after = cut.route(body=body, finish_span=runs[finish], former_tracks=former, **options)
            assert after.found == before.found, (seed, mover, finish, options)
            assert cost_of(options, after) == pytest.approx(cost_of(options, before)), (seed, mover, finish, options)
            found += after.found
    assert found >= 150


@pytest.mark.parametrize(
    ("start", "finish", "options"),
    [
        ("h0", "h2", {}),
        ("h0", "h1", {"stop": "far"}),
        ("h2", "h0", {"stop": 50}),
        ("h1", "h1", {}),
        ("h0", "h0", {"exit": "begin"}),
        ("h2", "a", {}),
        ("h2", "h1", {"entry": "begin"}),
        ("h0", "h1", {"overhang": True, "stop": 0}),
    ],
)
def test_joining_tracks_changes_no_distance(start, finish, options):
    runs = {name: [Stretch("h0", 60 * n, 60 * n + 60)] for n, name in enumerate(["h0", "h1", "h2"])}
    runs["a"] = [Stretch("a", 0, 200)]
    before = Router(headshunt(60, 60, 60)).route(start=start, position=10, length=30, finish=finish, **options)
    mover = {"start": "h0", "position": runs[start][0].start + 10, "length": 30}
    after = Router(headshunt(180)).route(**mover, finish_span=runs[finish], former_tracks=[runs[start]], **options)
    assert (after.found, after.distance) == (before.found, before.distance)
