import random

import pytest

from tests.random_edits import EDITS, named_random_edit, random_edit
from tests.sketch import sketch
from yardedit.layout.checks import check
from yardedit.model import Yard
from yardedit.model.edits import successor
from yardedit.model.geometry import drawn_length

KEEP_THE_METRES = {"split", "merge", "cycle_crossing", "set_kind"}


def total(items):
    return sum(item.length for item in items.values())


def run_edits(seed, count):
    rng = random.Random(seed)
    yard = sketch("-300,0 300,0", "-100,0 -80,20 200,20")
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
        if name in KEEP_THE_METRES:
            assert total(yard.tracks) == pytest.approx(total(before.tracks)), name
        if name != "delete":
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
