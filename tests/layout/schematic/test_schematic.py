"""What holds for the schematic of any yard."""

import os
import random
import subprocess
import sys
from dataclasses import replace

import pytest

from tests.layout.schematic.made_up import railway, tangle
from tests.layout.schematic.measures import drawn, faults, hands
from tests.shared import ROOT
from tests.sketch import sketch
from tests.yards import yard_of
from yardedit.layout.schematic import schematic
from yardedit.model import KIND_NAMES, Cancelled, Marker, Node, Note, Point, Track, Vehicle, Yard

TANGLES = [(seed, 1 + seed % 14, seed % 5 == 0) for seed in range(70)]


def without_drawing(element):
    if isinstance(element, Node):
        return replace(element, at=Point(0, 0))
    return replace(element, bends=(), pinned=True) if isinstance(element, Track) else element


@pytest.mark.parametrize("use_drawing", [False, True])
def test_any_yard_is_drawn_without_faults_and_only_its_drawing_changes(use_drawing):
    kinds = set()
    for facts in TANGLES:
        before = tangle(*facts)
        after = drawn(before, use_drawing)
        assert faults(after) == [], facts
        assert list(map(without_drawing, after.elements())) == list(map(without_drawing, before.elements())), facts
        assert all(track.pinned for track in after.tracks.values()), facts
        kinds.update(map(before.kind, before.nodes))
    assert kinds == set(KIND_NAMES)


def looks_like_a_switch(yard, key):
    *branches, trunk = sorted(yard.ports(key), key=lambda port: len(yard.onward(port)))
    has_extent = all(len(set(yard.line(port.track))) > 1 for port in yard.ports(key))
    return has_extent and all(yard.heading(branch).dot(yard.heading(trunk)) < 0 for branch in branches)


def test_switches_keep_their_hand_even_in_a_senseless_drawing():
    compared = 0
    for seed in range(400):
        before = tangle(seed, 5)
        if plain := {key: hand for key, hand in hands(before).items() if looks_like_a_switch(before, key)}:
            assert plain.items() <= hands(drawn(before, use_drawing=True)).items(), seed
            compared += len(plain)
    assert compared > 10


def test_vehicles_markers_and_notes_stay_and_the_change_can_be_undone():
    riders = [Vehicle("loco", "a", 10, 20), Marker("signal", "b", 5), Note("note", Point(7, 3), "Coal")]
    yard = yard_of({"a": ("1", "2", 100), "b": ("2", "3", 50.5)}, "a> b<", *riders)
    before = yard.snapshot()
    change = schematic(yard)
    assert yard == before
    yard.apply(change)
    assert yard != before
    assert [yard.get(rider.id) for rider in riders] == riders
    yard.apply(change.inverse())
    assert yard == before


@pytest.mark.parametrize("use_drawing", [False, True])
def test_an_empty_yard_needs_no_change(use_drawing):
    assert not schematic(Yard(), use_drawing=use_drawing)


def test_a_drawing_that_is_one_point_is_as_good_as_none():
    yard = railway(2)
    assert drawn(yard, use_drawing=True) == drawn(yard)


def test_the_drawing_does_not_depend_on_the_order_of_the_elements():
    for seed in range(8):
        elements = list(tangle(seed, 14).elements())
        first = drawn(Yard(elements), seed % 2 == 0)
        random.Random(seed).shuffle(elements)
        assert drawn(Yard(elements), seed % 2 == 0) == first


def test_the_drawing_is_the_same_in_every_process():
    script = (
        "from tests.layout.schematic.made_up import tangle; from tests.layout.schematic.measures import drawn;"
        "yards = [drawn(tangle(seed, 20, True), seed % 2) for seed in range(6)];"
        "print([yard.line(key) for yard in yards for key in sorted(yard.tracks)])"
    )
    first, second = (
        subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert b"Point" in first
    assert first == second


def test_progress_is_told_often_and_rises_to_one():
    told = []
    schematic(railway(10), progress=lambda fraction, doing: told.append((fraction, doing)))
    fractions, doings = zip(*told, strict=True)
    assert len(told) > 20
    assert list(fractions) == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)
    assert all(doings)


def test_cancelling_stops_the_work_and_leaves_the_yard_alone():
    def cancel_half_way(fraction, doing):
        if fraction > 0.5:
            raise Cancelled

    yard = railway(3)
    with pytest.raises(Cancelled):
        schematic(yard, progress=cancel_half_way)
    assert yard == railway(3)


@pytest.mark.parametrize(
    ("bends", "fault"),
    [
        ([(45, 0)], "off the grid"),
        ([(30, 10)], "multiple of 45°"),
        ([(40, 40), (60, 40)], "on top of each other"),
        ([(40, 40), (50, 40), (90, 0)], "foreign track"),
        ([(30, 30), (70, 30)], "one grid step apart"),
        ([(10, -10), (20, 0)], "more than 45°"),
    ],
)
def test_the_measure_finds_faults(bends, fault):
    yard = sketch("0,40 40,40")
    other = [Node("p", Point(0, 0)), Node("q", Point(100, 0)), Node("r", Point(50, 40)), Node("s", Point(90, 40))]
    spoilt = Track("x", "p", "q", 1, bends=tuple(Point(*bend) for bend in bends))
    assert fault in " ".join(faults(Yard([*yard.elements(), *other, spoilt, Track("y", "r", "s", 1)])))
