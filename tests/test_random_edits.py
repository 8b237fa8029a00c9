import random

import pytest

from tests.random_edits import EDITS, named_random_edit, random_edit
from tests.sketch import do, sketch
from yardedit.layout.checks import check
from yardedit.model import Change, Move, Plan, Yard
from yardedit.model.body import backwards, length_of
from yardedit.model.edits import name_line, place_vehicle, successor
from yardedit.model.geometry import drawn_length
from yardedit.model.switches import trunk_of

KEEP_THE_METRES = {"split", "merge", "cycle_crossing", "set_kind", "reverse"}
MOVE_NOTHING = {*KEEP_THE_METRES, "lay_track", "ladder", "crossover", "make_road", "change_road"}


def total(items):
    return sum(item.length for item in items.values())


def drawn(yard, run):
    return [*yard.locate(run[0].track, run[0].start)[0], *yard.locate(run[-1].track, run[-1].stop)[0]]


def finish(yard, move):
    """From the end that the move enters by."""
    run = move.finish_span or yard.course(move.finish)
    return run if move.entry == "begin" else backwards(run)


def assert_nothing_dangles(yard):
    goals = {unit.goal for vehicle in yard.vehicles.values() for unit in vehicle.units}
    assert goals <= {"", *yard.tracks, *yard.roads}
    for vehicle in yard.vehicles.values():
        assert any(yard.tracks[part.track].role == "destination" for part in vehicle.body)
    for move in yard.plan.steps:
        for run in filter(None, (move.finish_span, *move.former_tracks)):
            yard.entries(run)
            assert all(0 <= at <= yard.tracks[part.track].length + 1e-6 for part in run for at in part[1:])


def assert_switches_state_what_they_can(yard):
    for key, node in yard.nodes.items():
        assert node.side is None or yard.kind(key) == "switch"
        assert node.through is None or node.through in yard.onward(trunk_of(node.turns))


def stated_rules(yard):
    """Totals that no cutting, joining or turning round of tracks may change."""
    tracks, nodes = yard.tracks.values(), yard.nodes.values()
    chords = [(track.one_way, yard.line(track.id)) for track in tracks if track.one_way]
    return [
        *(sum((line[-1][i] - line[0][i]) * (1 if way == "end" else -1) for way, line in chords) for i in (0, 1)),
        sum(track.length * sum(track.gauges) for track in tracks),
        sum(yard.heading(one).cross(yard.heading(other)) for node in nodes for one, other in node.barred),
        sum(len(node.barred) + bool(node.side) for node in nodes),
        sum(yard.heading(node.through).x for node in nodes if node.through),
    ]


def assert_nothing_moved(before, yard):
    for key, vehicle in before.vehicles.items():
        assert length_of(yard.vehicles[key].body) == pytest.approx(vehicle.length)
        # A merge of tracks that are not drawn to one scale shifts the picture, though not the metres.
        if not any(track.pinned for track in (*before.tracks.values(), *yard.tracks.values())):
            assert drawn(yard, yard.vehicles[key].body) == pytest.approx(drawn(before, vehicle.body), abs=0.1)


def run_edits(seed, count):
    rng = random.Random(seed)
    yard = sketch("-300,0 300,0", "-100,0 -80,20 200,20")
    do(yard, place_vehicle, "t1", 10, 450)
    do(yard, name_line, "t1", "Main")
    moves = tuple(Move("veh1", place, exit="end", entry="begin") for place in ("t3", "r1", "t2", "t1"))
    yard.apply(Change((yard.plan,), (Plan(moves),)))
    first, changes, names = yard.snapshot(), [], set()
    for _ in range(count):
        name, change = named_random_edit(yard, rng)
        before = yard.snapshot()
        yard.apply(change)
        changes.append(change)
        names.add(name)
        assert Yard(yard.elements()) == yard, name
        for track in yard.tracks.values():
            drawn = drawn_length(yard.line(track.id)) * yard.properties.scale
            assert track.pinned or track.length == pytest.approx(drawn, abs=1e-4), name
        assert_nothing_dangles(yard)
        assert_switches_state_what_they_can(yard)
        if name in MOVE_NOTHING:
            assert_nothing_moved(before, yard)
        if name in ("split", "merge", "reverse"):
            assert stated_rules(yard) == pytest.approx(stated_rules(before), abs=1e-4), name
            for old, new in zip(before.plan.steps, yard.plan.steps, strict=True):
                if old.finish in before.tracks or old.finish in before.roads:
                    assert length_of(finish(yard, new)) == pytest.approx(length_of(finish(before, old))), name
        if name in KEEP_THE_METRES:
            assert total(yard.tracks) == pytest.approx(total(before.tracks)), name
        if name not in ("delete", "change_units"):
            assert yard.vehicles.keys() >= before.vehicles.keys(), name
            for track in before.tracks.values():
                heir = successor(before, change, track.id, track.length / 3)
                assert 0 <= heir.position <= yard.tracks[heir.track].length + 1e-6, name
    assert check(yard) == check(Yard(yard.elements()))
    for change in reversed(changes):
        yard.apply(change.inverse())
    assert yard == first
    return names


def test_any_edits_keep_the_yard_valid_and_undoing_them_gives_the_first_yard_back():
    made = set().union(*(run_edits(seed, 50) for seed in range(16)))
    assert made == {edit.__name__ for edit in EDITS}


def test_an_edit_does_not_depend_on_the_order_in_which_the_yard_was_built():
    yard, rng = Yard(), random.Random(1)
    for seed in range(60):
        rebuilt = Yard(list(yard.elements())[::-1])
        assert random_edit(rebuilt, random.Random(seed)) == random_edit(yard, random.Random(seed))
        yard.apply(random_edit(yard, rng))
