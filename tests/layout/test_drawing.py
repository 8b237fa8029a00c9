import math

import pytest

from tests.sketch import do, drawn_at, kind_at, kinds, lengths, node_at, points, sketch, track_at, trunk_at
from yardedit.layout.arranging import set_scale
from yardedit.layout.drawing import lay_track
from yardedit.layout.junctions import toggle_end, toggle_turn
from yardedit.model import EditError, LonLat, Point, Yard
from yardedit.model.edits import alter, place_vehicle, set_length

MAIN = "0,0 400,0"


def test_a_line_is_one_track_between_buffer_stops():
    yard = Yard()
    do(yard, set_scale, 2.0)
    do(yard, lay_track, points("0,0 50,0 50,0 100,0 100,50"))
    track = yard.tracks["t1"]
    assert (track.length, track.pinned, track.bends) == (300, False, (Point(100, 0),))
    assert kinds(yard) == {"buffer_stop": 2}


@pytest.mark.parametrize("main", [MAIN, "400,0 0,0"])
@pytest.mark.parametrize(
    ("branch", "trunk_x"), [("100,0 150,50", 50), ("150,-50 100,0", 50), ("100,0 50,50", 200), ("0,10 100,0", 200)]
)
def test_the_trunk_of_a_switch_follows_from_the_angle(main, branch, trunk_x):
    yard = sketch(main, branch)
    assert kinds(yard) == {"buffer_stop": 3, "switch": 1}
    assert trunk_at(yard, 100, 0) == track_at(yard, trunk_x, 0).id
    assert (track_at(yard, 50, 0).length, track_at(yard, 200, 0).length) == (100, 300)


def test_a_right_angle_makes_a_switch_facing_the_way_the_track_was_drawn():
    yard = sketch(MAIN, "100,0 100,80")
    assert kind_at(yard, 100, 0) == "switch"
    assert trunk_at(yard, 100, 0) == track_at(yard, 50, 0).id


@pytest.mark.parametrize("branch", ["100,0 200,0", "100,0 60,80"])
def test_a_switch_at_a_bend(branch):
    yard = sketch("0,0 100,0 200,100", branch)
    assert kind_at(yard, 100, 0) == "switch"
    assert not any(track.bends for track in yard.tracks.values())


@pytest.mark.parametrize(("third", "kind"), [("100,0 150,-50", "three_way"), ("100,0 50,-50", "single_slip")])
def test_drawing_onto_a_switch(third, kind):
    assert kind_at(sketch(MAIN, "100,0 150,50", third), 100, 0) == kind


def test_crossing_tracks_makes_diamonds_and_a_typed_length_is_shared_out():
    yard = sketch(MAIN, "0,20 400,20")
    do(yard, lay_track, points("100,-20 100,60"), length=1000)
    assert kind_at(yard, 100, 0) == kind_at(yard, 100, 20) == "crossing"
    assert [(track_at(yard, 100, y).length, track_at(yard, 100, y).pinned) for y in (-10, 10, 40)] == [
        (250, True),
        (250, True),
        (500, True),
    ]


def test_a_line_over_free_ends_makes_a_ladder():
    yard = sketch("20,20 300,20", "40,40 300,40", "0,0 60,60")
    assert kinds(yard)["switch"] == 2
    assert trunk_at(yard, 40, 40) == track_at(yard, 30, 30).id


@pytest.mark.parametrize("more", ["400,0 500,0", "500,0 400,0", "0,0 -100,0", "-100,0 0,0"])
def test_extending_keeps_one_track_its_ends_and_its_vehicles(more):
    yard = sketch(MAIN)
    do(yard, alter, ["t1"], name="Coal", speed_limit=10)
    do(yard, toggle_end, "n2")
    do(yard, place_vehicle, "t1", 100, 40)
    do(yard, lay_track, points(more))
    (track,) = yard.tracks.values()
    assert (track.id, track.name, track.length, track.bends, track.speed_limit) == ("t1", "Coal", 500, (), 10)
    assert (yard.kind("n1"), yard.kind("n2")) == ("buffer_stop", "open_end")
    assert drawn_at(yard, "veh1") == [(80, 0), (120, 0)]


@pytest.mark.parametrize(
    ("more", "others"), [("400,0 430,40", [50, 100]), ("400,0 500,0", [200]), ("500,0 400,0", [200])]
)
def test_a_pinned_length_stays_when_track_is_drawn_on_from_it(more, others):
    yard = sketch(MAIN, "500,0 600,0")
    do(yard, set_length, "t1", 1000)
    do(yard, lay_track, points(more))
    assert (lengths(yard), kind_at(yard, 400, 0)) == ([*others, 1000], "joint")


@pytest.mark.parametrize("facts", [{"role": "connecting"}, {"geo": (LonLat(7, 50), LonLat(7.01, 50))}])
def test_extending_leaves_a_joint_where_one_track_could_not_hold_the_facts(facts):
    yard = sketch(MAIN)
    do(yard, alter, ["t1"], **facts)
    do(yard, lay_track, points("400,0 500,0"))
    assert kind_at(yard, 400, 0) == "joint"


def test_joining_two_ends():
    assert lengths(sketch("0,0 100,0", "300,0 200,0", "100,0 200,0")) == [300]
    named = sketch("0,0 100,0", "300,0 200,0")
    do(named, alter, ["t1"], name="East")
    do(named, alter, ["t2"], name="West")
    do(named, lay_track, points("100,0 200,0"))
    assert {track.name for track in named.tracks.values()} == {"East", "West"}
    assert kinds(named)["joint"] == 1


def test_a_sharp_angle_at_an_end_gives_no_turn_until_there_is_a_trunk():
    yard = sketch(MAIN, "350,50 400,0")
    assert not yard.nodes[node_at(yard, 400, 0)].turns
    do(yard, lay_track, points("400,0 500,0"))
    assert kind_at(yard, 400, 0) == "switch"
    assert trunk_at(yard, 400, 0) == track_at(yard, 450, 0).id


@pytest.mark.parametrize(
    "lines",
    [
        ["0,0 200,0 200,50 150,50 100,0"],
        ["100,0 150,50 200,50 200,0 0,0"],
        ["0,0 100,0", "100,0 200,0 200,50 150,50 100,0"],
        ["0,0 200,0", "200,0 200,50 150,50 100,0"],
    ],
)
def test_a_balloon_loop(lines):
    yard = sketch(*lines)
    assert kinds(yard) == {"buffer_stop": 1, "switch": 1}
    assert trunk_at(yard, 100, 0) == track_at(yard, 50, 0).id
    assert lengths(yard) == [100, round(200 + 50 * math.sqrt(2), 3)]


@pytest.mark.parametrize("lines", [["0,0 100,0 100,100 0,100 0,0"], ["0,0 100,0 100,100", "100,100 0,100 0,0"]])
def test_a_closed_ring(lines):
    yard = sketch(*lines)
    assert (kinds(yard), lengths(yard)) == ({"joint": 1}, [400])


def test_a_line_that_crosses_itself():
    assert kinds(sketch("0,0 200,0 200,50 100,50 100,-50")) == {"buffer_stop": 2, "crossing": 1}


def test_a_turn_that_was_switched_off_stays_off():
    yard = sketch(MAIN, "100,0 150,50")
    node = node_at(yard, 100, 0)
    off = next(
        pair for pair in yard.nodes[node].turns if any(port.track == track_at(yard, 120, 20).id for port in pair)
    )
    do(yard, toggle_turn, node, off)
    do(yard, lay_track, points("100,0 150,-50"))
    assert len(yard.nodes[node].turns) == 2
    assert off not in yard.nodes[node].turns


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("300,0 500,0", "lie along track t1"),
        ("-50,0 500,0", "lie along track t1"),
        ("0,50 100,50 50,50", "back along itself"),
        ("0,50 0,50", "two different points"),
        ("", "two different points"),
        ("0,50 nan,50", "must be a number"),
    ],
)
def test_refusals(line, reason):
    with pytest.raises(EditError, match=reason):
        lay_track(sketch(MAIN), points(line))
