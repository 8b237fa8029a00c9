"""Splitting, merging and deleting, and what survives them."""

import pytest

from tests.sketch import do, drawn_at, kind_at, kinds, lengths, node_at, points, sketch, track_at, trunk_at
from tests.yards import port, yard_of
from yardedit.layout.arranging import join_nodes, move
from yardedit.layout.drawing import lay_track
from yardedit.model import EditError, LonLat, Marker, Move, Plan, Point, Stretch, Vehicle, Yard
from yardedit.model.edits import (
    alter,
    delete,
    merge_tracks,
    place_marker,
    place_vehicle,
    reverse_track,
    set_length,
    split_track,
    successor,
)

MAIN = "0,0 400,0"


def test_a_split_divides_every_fact_and_a_merge_restores_them():
    yard = sketch("0,0 20,0 20,100 100,100")
    course = (LonLat(7.0, 50.0), LonLat(7.0, 50.002), LonLat(7.0, 50.004))
    facts = {"locked": True, "speed_limit": 40, "begin_clearance": 120, "end_clearance": 15, "geo": course}
    do(yard, alter, ["t1"], length=400, name="Up", **facts)
    do(yard, place_vehicle, "t1", 250, 20)
    do(yard, place_marker, "t1", 110, "platform", name="1")
    whole = yard.snapshot()
    do(yard, split_track, "t1", 100)
    first, second = yard.tracks["t2"], yard.tracks["t1"]
    assert (first.length, second.length, first.name, second.name) == (100, 300, "", "")
    assert yard.place_label("t1") == yard.place_label("t2") == "Up"
    assert (first.bends, yard.nodes[first.end].at, second.bends) == (((20, 0),), (20, 30), ((20, 100),))
    assert first.geo[-1] == second.geo[0] == pytest.approx((7, 50.001))
    assert [(t.begin_clearance, t.end_clearance) for t in (first, second)] == [(120, 0), (0, 15)]
    assert all(track.locked and track.speed_limit == 40 for track in (first, second))
    assert [(m.track, m.position, m.length) for m in yard.markers.values()] == [("t2", 60, 40), ("t1", 0, 60)]
    assert drawn_at(yard, "veh1") == drawn_at(whole, "veh1")
    do(yard, merge_tracks, ["t1", "t2"])
    assert len(yard.tracks["t1"].geo) == 4
    do(yard, alter, ["t1"], geo=course)
    assert yard == whole


def test_a_split_under_a_vehicle_moves_nothing():
    yard = sketch(MAIN)
    do(yard, place_vehicle, "t1", 90, 40, head="begin")
    do(yard, place_vehicle, "t1", 55, 20)
    before = yard.snapshot()
    do(yard, split_track, "t1", 100)
    assert yard.vehicles["veh1"].body == (("t1", 10, 0), ("t2", 100, 70))
    assert yard.vehicles["veh2"].body == (("t2", 45, 65),)
    do(yard, merge_tracks, ["t1", "t2"])
    assert yard == before


def test_a_split_is_refused_at_an_end():
    yard = sketch(MAIN)
    with pytest.raises(EditError, match="between its ends"):
        split_track(yard, "t1", 400)


def head_to_head(*more):
    return yard_of({"a": ("x", "y", 300), "b": ("z", "y", 100), "c": ("z", "w", 50)}, "a> b>, b< c<", *more)


def test_merging_reverses_a_track_with_all_that_refers_to_it():
    steps = (Move("loco", "c", exit="begin"), Move("loco", "b", exit="begin", entry="begin", locked=("b",)))
    yard = head_to_head(
        Vehicle("loco", "b", 10, 20, "end"), Marker("s", "b", 5, direction="begin", side="left"), Plan(steps)
    )
    do(yard, merge_tracks, ["y"])
    assert yard.vehicles["loco"] == Vehicle("loco", "a", 370, 20, "begin")
    assert yard.markers["s"] == Marker("s", "a", 395, direction="end", side="right")
    assert yard.onward(port("c<")) == [port("a>")]
    was_b = (Stretch("a", 300, 400),)
    assert yard.plan.steps == (
        Move("loco", "c", exit="end", former_tracks=(was_b,)),
        Move("loco", "a", "begin", "end", occupied=was_b, finish_span=was_b),
    )


def test_only_a_joint_merges():
    yard = sketch(MAIN, "100,0 150,50")
    with pytest.raises(EditError, match="plain joint"):
        merge_tracks(yard, yard.tracks)


def test_deleting_a_branch_heals_the_line_as_it_was():
    yard = sketch(MAIN)
    do(yard, alter, ["t1"], name="Main")
    do(yard, place_vehicle, "t1", 50, 20)
    before = yard.snapshot()
    do(yard, lay_track, points("100,0 150,50"))
    branch = track_at(yard, 120, 20).id
    do(yard, place_vehicle, branch, 30, 20)
    do(yard, place_marker, branch, 10)
    do(yard, delete, [branch])
    assert yard == before


def test_a_joint_is_left_where_healing_would_lose_something():
    yard = sketch(MAIN, "100,0 150,50")
    do(yard, alter, [track_at(yard, 50, 0).id], speed_limit=10)
    do(yard, delete, [track_at(yard, 120, 20).id])
    assert kind_at(yard, 100, 0) == "joint"
    do(yard, delete, [node_at(yard, 100, 0)])
    assert [(track.length, track.speed_limit) for track in yard.tracks.values()] == [(400, 10)]


def test_the_legs_of_a_switch_do_not_join_when_the_trunk_goes():
    yard = sketch(MAIN, "100,0 150,50")
    do(yard, delete, [trunk_at(yard, 100, 0)])
    assert (len(yard.tracks), kinds(yard)) == (2, {"buffer_stop": 3})


def test_a_diamond_that_loses_a_leg_is_a_switch():
    yard = sketch(MAIN, "50,-50 150,50")
    do(yard, delete, [track_at(yard, 80, -20).id])
    assert (kind_at(yard, 100, 0), trunk_at(yard, 100, 0)) == ("switch", track_at(yard, 50, 0).id)


def test_deleting_a_switch_keeps_the_straight_line_and_deleting_all_leaves_nothing():
    yard = sketch(MAIN, "100,0 150,50")
    everything = delete(yard, [*yard.tracks, *yard.nodes])
    change = do(yard, delete, [node_at(yard, 100, 0)])
    assert lengths(yard) == [400]
    yard.apply(change.inverse())
    yard.apply(everything)
    assert yard == Yard()


def test_a_spot_is_followed_through_a_split_and_back():
    yard = sketch(MAIN)
    do(yard, set_length, "t1", 800)
    change = lay_track(yard, points("100,0 150,50"))
    assert successor(yard, change, "t1", 50) == ("t2", 50, False)
    assert successor(yard, change, "t1", 500) == ("t1", 300, False)
    yard.apply(change)
    assert successor(yard, change.inverse(), "t1", 300) == ("t1", 500, False)
    assert successor(yard, change.inverse(), track_at(yard, 120, 20).id, 30) is None


def test_a_spot_is_followed_in_metres_through_a_merge_that_reverses_it():
    yard = head_to_head()
    heir = successor(yard, merge_tracks(yard, ["y"]), "b", 10)
    assert (heir, heir.end("begin")) == (("a", 390, True), "end")


def test_a_spot_is_followed_when_a_balloon_loop_is_reversed():
    yard = sketch("0,0 100,0 200,50 200,-50 100,0")
    loop = track_at(yard, 200, 0)
    assert successor(yard, reverse_track(yard, loop.id), loop.id, 30) == (loop.id, loop.length - 30, True)


def test_a_spot_is_followed_through_extending_moving_and_shortening():
    yard = sketch(MAIN)
    assert successor(yard, lay_track(yard, points("0,0 -100,0")), "t1", 50) == ("t1", 150, False)
    assert successor(yard, move(yard, ["t1"], Point(30, 0)), "t1", 50) == ("t1", 50, False)
    assert successor(yard, set_length(yard, "t1", 40), "t1", 50) == ("t1", 40, False)


def test_a_spot_is_followed_when_its_track_is_dragged_and_merged_at_once():
    yard = sketch(MAIN, "600,0 500,80")
    assert successor(yard, join_nodes(yard, "n4", "n2"), "t2", 50) == ("t1", 550, True)
