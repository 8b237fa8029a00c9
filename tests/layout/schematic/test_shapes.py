"""The usual figures of a track plan come out as people draw them."""

import pytest

from tests.layout.schematic.made_up import railway
from tests.layout.schematic.measures import bends, crossings, drawn, faults, hands, is_diagonal, is_level, level_length
from tests.sketch import sketch, track_at
from tests.yards import yard_of
from yardedit.model import GRID, Box, Node, Note, Point, Track, Vehicle, Yard

DOUBLE_LINE = {"a": ("1", "2", 300), "b": ("2", "3", 300), "c": ("4", "5", 300), "d": ("5", "6", 300)}
CROSSOVER = DOUBLE_LINE | {"x": ("2", "5", 60)}, "a> b<, a> x<, c> d<, x> d<"


def row(yard, key):
    return yard.locate(key, yard.tracks[key].length / 2)[0].y


def test_a_crossover_is_one_diagonal_between_level_lines():
    yard = drawn(yard_of(*CROSSOVER))
    assert is_level(yard, "a", "b")
    assert is_level(yard, "c", "d")
    assert is_diagonal(yard, "x")
    assert row(yard, "c") - row(yard, "a") == 2 * GRID


def test_a_track_with_a_vehicle_gets_a_level_stretch_however_short():
    yard = drawn(yard_of(*CROSSOVER, Vehicle("loco", "x", 0, 20)))
    assert level_length(yard, "x") >= 4 * GRID


def test_scissors_are_two_diagonals_that_cross():
    before = sketch("0,0 400,0", "0,40 400,40", "180,0 220,40", "180,40 220,0")
    yard = drawn(before)
    assert "crossing" in map(yard.kind, yard.nodes)
    assert (bends(yard), crossings(yard), faults(yard)) == (0, 0, [])


@pytest.mark.parametrize("slips", ["", ", a> d<", ", a> d<, c> b<"], ids=["diamond", "single slip", "double slip"])
def test_diamonds_and_slips_are_an_x(slips):
    legs = {"a": ("1", "x", 300), "b": ("x", "2", 300), "c": ("3", "x", 100), "d": ("x", "4", 100)}
    yard = drawn(yard_of(legs, "a> b<, c> d<" + slips))
    assert (faults(yard), bends(yard)) == ([], 2)


def test_ladders_are_straight_and_lead_away_from_level_main_lines():
    yard = drawn(railway(6))
    leads = [key for key, track in yard.tracks.items() if track.role == "connecting"]
    assert all(is_diagonal(yard, key) for key in leads)
    assert {row(yard, key) for key, track in yard.tracks.items() if track.length in (150, 700)} == {
        row(yard, "t1"),
        row(yard, "t3"),
    }
    # Only the outermost track of each of the twelve groups bends, once for each ladder.
    outermost = [track for track in yard.tracks.values() if track.length == 400]
    assert len(outermost) == 12
    assert bends(yard) == sum(len(track.bends) for track in outermost) <= 24
    assert abs(row(yard, "t1") - row(yard, "t3")) == 2 * GRID
    assert (crossings(yard), faults(yard)) == (0, [])


def test_buffer_stops_of_a_group_of_sidings_are_lined_up():
    lengths = {"line": ("1", "2", 200), "a": ("2", "3", 400), "lead": ("2", "4", 30), "b": ("4", "5", 340)}
    yard = drawn(yard_of(lengths | {"c": ("4", "6", 250)}, "line> a<, line> lead<, lead> b<, lead> c<"))
    assert len({yard.nodes[key].at.x for key in "356"}) == 1
    assert is_diagonal(yard, "lead")


def test_longer_tracks_are_drawn_longer():
    lengths = [0, 50, 200, 800, 5000]
    tracks = {f"t{at}": (f"n{at}", f"n{at + 1}", length) for at, length in enumerate(lengths)}
    yard = drawn(yard_of(tracks, "t0> t1<, t1> t2<, t2> t3<, t3> t4<"))
    widths = [level_length(yard, key) for key in tracks]
    assert widths == sorted(set(widths))
    assert is_level(yard, *tracks)
    assert yard.nodes["n0"].at.x < yard.nodes["n5"].at.x


def test_the_line_that_keeps_its_name_stays_straight():
    tracks = {"1.1": ("a", "b", 300), "1.2": ("b", "c", 200), "1.3": ("c", "d", 300), "loop": ("b", "c", 400)}
    yard = drawn(yard_of(tracks, "1.1> 1.2<, 1.1> loop<, 1.2> 1.3<, loop> 1.3<"))
    assert is_level(yard, "1.1", "1.2", "1.3")


LOOPS = {
    "balloon": ({"a": ("1", "2", 200), "loop": ("2", "2", 600)}, "a> loop<, a> loop>", 5),
    "ring": ({"ring": ("1", "1", 600)}, "ring> ring<", 8),
    "ring of joints": ({"a": ("1", "2", 0), "b": ("2", "3", 0), "c": ("3", "1", 0)}, "a> b<, b> c<, c> a<", 8),
    "ring with a station": (
        {"r": ("2", "1", 900), "a": ("1", "2", 300), "b": ("1", "2", 300)},
        "r> a<, r> b<, a> r<, b> r<",
        10,
    ),
    "figure of eight": ({"a": ("1", "1", 400), "b": ("1", "1", 400)}, "a> b<, b> a<", 10),
    "wye": (
        {"a": ("1", "2", 300), "b": ("2", "3", 200), "c": ("3", "4", 300)}
        | {"d": ("2", "5", 200), "e": ("3", "5", 200), "f": ("5", "6", 100)},
        "a> b<, a> d<, b> c<, e< c<, d> f<, e> f<",
        7,
    ),
}


@pytest.mark.parametrize(("tracks", "turns", "most_bends"), LOOPS.values(), ids=LOOPS)
def test_loops_turn_round_without_crossing(tracks, turns, most_bends):
    yard = drawn(yard_of(tracks, turns))
    assert (faults(yard), crossings(yard)) == ([], 0)
    assert bends(yard) <= most_bends


def test_separate_parts_lie_below_one_another_with_small_ones_side_by_side():
    yard = drawn(yard_of({"a": ("1", "2", 40), "b": ("3", "4", 3000), "c": ("5", "6", 30)}))
    a, b, c = (Box.around(yard.line(key)) for key in "abc")
    assert a.left == b.left
    assert b.bottom < a.top == c.top
    assert a.right < c.left < c.right <= b.right


STATION = ["0,0 900,0", "100,0 160,-60 700,-60 760,0", "300,0 340,40 600,40", "500,200 800,200"]


@pytest.mark.parametrize("flip_x", [1, -1])
@pytest.mark.parametrize("flip_y", [1, -1])
def test_a_drawn_yard_keeps_its_left_and_right_and_its_top_and_bottom(flip_x, flip_y):
    pairs = [[map(int, pair.split(",")) for pair in line.split()] for line in STATION]
    before = sketch(*(" ".join(f"{x * flip_x},{y * flip_y}" for x, y in line) for line in pairs))
    downwards = [track_at(before, 550 * flip_x, y * flip_y).id for y in (-60, 0, 40, 200)][::flip_y]
    along = sorted((key for key, node in before.nodes.items() if node.at.y == 0), key=lambda key: before.nodes[key].at)
    yard = drawn(before, use_drawing=True)
    assert sorted(downwards, key=lambda key: row(yard, key)) == downwards
    assert sorted(along, key=lambda key: yard.nodes[key].at.x) == along
    assert len({yard.nodes[key].at.y for key in along}) == 1
    assert hands(yard) == hands(before)


def test_a_redrawn_yard_stays_near_its_notes():
    ends = [Node("a", Point(5003, -702)), Node("b", Point(5400, -650))]
    yard = drawn(Yard([*ends, Track("t", "a", "b", 400), Note("n", Point(5000, -730), "Coal")]), use_drawing=True)
    assert yard.nodes["a"].at == (5000, -700)
