import pytest

from tests.sketch import do, drawn_at, kind_at, kinds, lengths, node_at, sketch, track_at, trunk_at
from yardedit.layout import arranging
from yardedit.layout.arranging import join_nodes, move
from yardedit.model import EditError, Point
from yardedit.model.edits import add_backdrop, add_note, place_marker, place_vehicle, set_length

MAIN = "0,0 400,0"


def test_moving_an_end_stretches_the_track_under_its_vehicles():
    yard = sketch(MAIN)
    do(yard, place_vehicle, "t1", 150, 100)
    do(yard, move, ["n1"], Point(-50, 0))
    assert (lengths(yard), drawn_at(yard, "veh1")) == ([450], [(100, 0), (200, 0)])
    do(yard, move, ["n1"], Point(250, 0))
    assert drawn_at(yard, "veh1") == [(200, 0), (300, 0)]
    with pytest.raises(EditError, match="too short for veh1"):
        move(yard, ["n1"], Point(150, 0))


def test_a_pinned_length_does_not_follow_until_it_is_unpinned():
    yard = sketch(MAIN)
    do(yard, set_length, "t1", 123)
    do(yard, move, ["n2"], Point(100, 0))
    do(yard, arranging.set_scale, 2)
    assert lengths(yard) == [123]
    do(yard, arranging.unpin, ["t1"])
    assert lengths(yard) == [1000]


def test_a_track_moves_with_its_bends_and_never_shrinks_to_nothing():
    yard = sketch("0,0 100,0 100,50", "0,100 50,100")
    do(yard, add_note, Point(0, 0), "Coal")
    do(yard, move, ["t1", "n1", "note1"], Point(10, 20))
    assert (yard.line("t1"), yard.notes["note1"].at) == (((10, 20), (110, 20), (110, 70)), (10, 20))
    with pytest.raises(EditError, match="shrink to nothing"):
        move(yard, ["n3"], Point(50, 0))


def test_mirroring_and_rotating():
    yard = sketch("0,0 100,0 100,40")
    do(yard, place_marker, "t1", 10, side="right")
    do(yard, arranging.mirror, ["t1"])
    assert (yard.line("t1"), yard.markers["m1"].side) == (((100, 0), (0, 0), (0, 40)), "left")
    do(yard, arranging.mirror, ["t1"], "vertical")
    assert yard.line("t1") == ((100, 40), (0, 40), (0, 0))
    do(yard, arranging.rotate, ["t1"], 90)
    assert (yard.line("t1"), lengths(yard)) == (((30, 70), (30, -30), (70, -30)), [140])


def test_bends_come_move_and_go():
    yard = sketch("0,0 80,0")
    do(yard, arranging.add_bend, "t1", Point(40, 0))
    do(yard, arranging.move_bend, "t1", 0, Point(40, 30))
    assert lengths(yard) == [100]
    do(yard, arranging.add_bend, "t1", Point(20, 15), Point(0, 30))
    do(yard, arranging.remove_bend, "t1", 1)
    assert yard.tracks["t1"].bends == ((0, 30),)


def test_an_end_dropped_on_an_end_makes_one_track():
    yard = sketch("0,0 100,0", "300,0 150,0")
    do(yard, join_nodes, "n2", "n4")
    assert (lengths(yard), kinds(yard)) == ([300], {"buffer_stop": 2})


def test_an_end_dropped_on_a_track_makes_a_switch():
    yard = sketch(MAIN, "120,20 200,100")
    do(yard, join_nodes, node_at(yard, 120, 20), Point(100, 0))
    assert (kind_at(yard, 100, 0), trunk_at(yard, 100, 0)) == ("switch", track_at(yard, 50, 0).id)


def test_an_end_dropped_on_its_own_track_makes_a_balloon_loop():
    yard = sketch("0,0 200,0 200,50 150,50")
    do(yard, join_nodes, "n2", Point(100, 0))
    assert (kinds(yard), trunk_at(yard, 100, 0)) == ({"buffer_stop": 1, "switch": 1}, track_at(yard, 50, 0).id)


@pytest.mark.parametrize(("target", "reason"), [("n2", "along one another"), (Point(9, 9), "nothing there")])
def test_joins_that_are_refused(target, reason):
    yard = sketch(MAIN, "300,0 300,50")
    with pytest.raises(EditError, match=reason):
        join_nodes(yard, "n1", target)


def test_calibrating_a_backdrop_keeps_the_first_point():
    yard = sketch()
    do(yard, arranging.set_scale, 2)
    do(yard, add_backdrop, b"picture", Point(0, 0))
    do(yard, arranging.calibrate_backdrop, "picture1", Point(10, 10), Point(60, 10), 300)
    assert (yard.backdrops["picture1"].at, yard.backdrops["picture1"].units_per_pixel) == ((-20, -20), 3)
