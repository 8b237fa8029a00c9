"""Real stations, held to the figures of drawings that were looked at and found good."""

from functools import cache

import pytest

import yardedit
from tests.layout.schematic.measures import bends, crossings, drawn, faults, hands, is_diagonal, is_level, level_length
from tests.shared import shared
from yardedit.model.switches import hand_of
from yardedit.shipped import SAMPLES

# The most crossings and bends: from the file's drawing, and from topology alone.
LIMITS = {
    "weert.railml": [(0, 10), (0, 10)],
    "asker.railml": [(0, 9), (0, 8)],
    "twotrack.railml": [(0, 2), (0, 2)],
    "simple-example-2.4.xml": [(0, 1), (0, 1)],
    "simple-example-3.1.xml": [(0, 1), (0, 1)],
    "railoscope-2.4.xml": [(0, 2), (0, 2)],
    "rail-aid-3.1.railml": [(0, 12), (0, 24)],
    "helsinki.osm": [(0, 18), (0, 24)],
    "erfurt.osm": [(2, 45), (6, 50)],
    "gremberg.osm": [(9, 160), (12, 160)],
}


@cache
def real(name):
    return yardedit.load(shared(f"real/{name}"))


def left_leg(hand):
    return hand.branch if hand.side == "left" else hand.through


@pytest.mark.parametrize("use_drawing", [True, False])
@pytest.mark.parametrize("name", LIMITS)
def test_real_yards_have_no_faults_and_few_crossings_and_bends(name, use_drawing):
    yard = drawn(real(name), use_drawing)
    most_crossings, most_bends = LIMITS[name][not use_drawing]
    assert faults(yard) == []
    assert crossings(yard) <= most_crossings
    assert bends(yard) <= most_bends
    for key in (key for key, node in yard.nodes.items() if node.side):
        assert left_leg(hand_of(yard, key, as_drawn=True)) == left_leg(hand_of(yard, key)), key
    if use_drawing:
        assert hands(real(name)).items() <= hands(yard).items()


def test_weert_looks_like_its_station_plan():
    yard = drawn(real("weert.railml"))
    first, second = ([key for key in yard.tracks if key.startswith(line)] for line in ("tr1.", "tr8."))
    assert (len(first), len(second)) == (7, 11)
    assert is_level(yard, *first)
    assert is_level(yard, *second)
    assert yard.line("tr1.1")[0].y < yard.line("tr8.1")[0].y < yard.line("tr24.1")[0].y < yard.line("tr34")[0].y
    for crossover in ("tr12 tr2", "tr3 tr13", "tr9 tr6", "tr7 tr10", "tr14 tr26", "tr11 tr27", "tr19 tr17"):
        assert is_diagonal(yard, *crossover.split()), crossover
    assert is_diagonal(yard, "tr28.1", "tr28.2")
    assert all(level_length(yard, key) >= 120 for key, track in yard.tracks.items() if track.length >= 200)


def test_erfurts_lines_close_up_where_no_sidings_lie_between_them():
    yard = drawn(real("erfurt.osm"), use_drawing=True)
    edge = yard.bounds().right
    rows = sorted(node.at.y for node in yard.nodes.values() if node.at.x == edge)
    assert len(rows) == 4
    assert rows[-1] - rows[0] <= 100


@pytest.mark.parametrize("name", ["demo", "marshalling-yard", "through-station"])
def test_what_a_plan_has_level_stays_level(name):
    before = yardedit.load(SAMPLES / f"{name}.railml")
    level = [key for key in before.tracks if is_level(before, key)]
    yard = drawn(before, use_drawing=True)
    assert len(level) > 5
    assert [key for key in level if not is_level(yard, key)] == []


@pytest.mark.parametrize("use_drawing", [True, False])
def test_the_demonstration_yard(use_drawing):
    yard = drawn(yardedit.load(SAMPLES / "demo.railml"), use_drawing)
    assert (faults(yard), crossings(yard)) == ([], 0)
    assert bends(yard) <= 10
    assert is_diagonal(yard, "e13")
    assert is_level(yard, "e4")
    assert is_level(yard, "e5")
