import pytest

from tests.shared import ROOT, shared
from tests.sketch import do, node_at, points, sketch, track_at
from yardedit.formats import load
from yardedit.layout.arranging import move
from yardedit.layout.checks import check
from yardedit.layout.clipboard import paste
from yardedit.layout.drawing import lay_track
from yardedit.layout.junctions import possible_turns, set_kind, toggle_end, toggle_turn
from yardedit.model import Cancelled, Point, Stretch, Vehicle, Yard, edits
from yardedit.model.edits import alter, split_track

MAIN = "0,0 400,0"
BRANCH = "100,0 120,20 300,20"


def found(yard):
    return [(problem.severity, problem.code) for problem in check(yard)]


def test_good_yards_give_nothing():
    assert check(Yard()) == check(sketch(MAIN, BRANCH, "200,0 203,-3")) == []


@pytest.mark.parametrize("path", sorted((ROOT / "samples").glob("*.railml")), ids=lambda path: path.stem)
def test_the_samples_give_nothing_but_the_train_that_is_meant_to_overhang(path):
    meant = ["L1 + W1 … W29 fouls switch 1"] if path.stem == "long-train" else []
    assert [problem.text for problem in check(load(path))] == meant


def test_an_end_that_runs_close_beside_a_track_is_only_a_doubt():
    (problem,) = check(sketch(MAIN, "100,0 103,3 300,3", "200,0 220,-20"))
    assert (problem.severity, problem.code, problem.fix) == ("doubt", "near-miss", None)


def test_a_separate_part_is_a_fault_unless_trains_can_come_in_by_an_open_end():
    yard = sketch(MAIN, "0,100 100,100")
    (problem,) = check(yard)
    assert (problem.severity, problem.text, problem.items) == (
        "fault",
        "Track t2 is not connected to the rest",
        ("t2",),
    )
    assert problem.box.holds(Point(50, 100))
    assert not problem.box.holds(Point(50, 0))
    do(yard, toggle_end, "n3")
    assert found(yard) == [("doubt", "disconnected")]


def test_a_line_that_only_crosses_cannot_be_reached():
    assert found(sketch(MAIN, "50,-50 150,50")) == [("fault", "unreachable")]


@pytest.mark.parametrize(
    ("line", "severity"),
    [("402,1 500,1", "fault"), ("410,0 500,0", "doubt"), ("102,2 150,50", "fault"), ("110,10 150,50", "doubt")],
)
def test_ends_that_nearly_touch_are_found_once_and_can_be_joined(line, severity):
    yard = sketch(MAIN, line)
    (problem,) = (problem for problem in check(yard) if problem.code == "near-miss")
    assert problem.severity == severity
    do(yard, problem.fix.edit)
    assert check(yard) == []


def test_a_node_that_no_train_can_pass():
    yard = sketch(MAIN)
    do(yard, split_track, "t1", 100)
    node = node_at(yard, 100, 0)
    do(yard, toggle_turn, node, possible_turns(yard, node)[0])
    assert found(yard) == [("fault", "impassable"), ("fault", "unreachable")]
    do(yard, check(yard)[0].fix.edit)
    assert check(yard) == []
    do(yard, set_kind, node, "buffer_stop")
    assert found(yard) == [("fault", "unreachable")]
    assert "no trunk" in check(sketch(MAIN, "350,50 400,0"))[0].text


def test_a_dead_leg_and_a_switch_that_faces_the_wrong_way():
    yard = sketch(MAIN, "100,0 120,20 280,20 300,0")
    node = node_at(yard, 100, 0)
    change = do(yard, toggle_turn, node, possible_turns(yard, node)[0])
    assert found(yard) == [("doubt", "dead-leg")]
    yard.apply(change.inverse())
    do(yard, set_kind, node, "switch", 1)
    assert found(yard) == [("doubt", "sharp-turn")]


def test_tracks_that_lie_on_one_another():
    yard = sketch(MAIN)
    do(yard, paste, yard.snapshot(), Point(0, 0))
    (problem,) = (problem for problem in check(yard) if problem.code == "overlap")
    do(yard, problem.fix.edit)
    assert yard == sketch(MAIN)
    do(yard, lay_track, points(BRANCH))
    do(yard, lay_track, points("300,20 350,20"))
    do(yard, move, [node_at(yard, 350, 20)], Point(-250, -20))
    assert ("fault", "overlap") in found(yard)


def test_pieces_of_one_line_may_share_a_name_but_tracks_side_by_side_may_not():
    yard = sketch(MAIN, BRANCH)
    do(yard, alter, [track_at(yard, 50, 0).id, track_at(yard, 200, 0).id], name="Main")
    assert check(yard) == []
    do(yard, alter, [track_at(yard, 200, 20).id], name="Main")
    assert [problem.text for problem in check(yard)] == ["Tracks t1, t2 and t3 have the same name, “Main”"]


@pytest.mark.parametrize("length", [0, 0.4, 400_000])
def test_implausible_lengths(length):
    yard = sketch(MAIN)
    do(yard, alter, ["t1"], length=length)
    assert found(yard) == [("doubt", "implausible-length")]


def test_checking_can_be_cancelled():
    with pytest.raises(Cancelled):
        check(sketch(MAIN), cancelled=lambda: True)


@pytest.mark.parametrize("name", ["asker.railml", "simple-example-2.4.xml", "erfurt.osm", "helsinki.osm"])
def test_real_stations_have_no_faults_and_few_doubts(name):
    severities = [severity for severity, _ in found(load(shared(f"real/{name}")))]
    assert "fault" not in severities
    assert len(severities) <= 5


def test_a_one_way_dead_end_is_a_doubt_until_the_line_goes_on():
    yard = sketch(MAIN, BRANCH)
    do(yard, alter, [track_at(yard, 200, 20).id], one_way="end")
    assert [(each.severity, each.text) for each in check(yard)] == [
        ("doubt", "No train can leave one-way track t3 at its buffer stop")
    ]
    do(yard, toggle_end, node_at(yard, 300, 20))
    assert check(yard) == []
    do(yard, alter, [track_at(yard, 50, 0).id], one_way="begin")
    assert "No train can enter one-way track t3 at its switch" in [each.text for each in check(yard)]


def test_gauges_that_meet_are_a_doubt_unless_a_track_has_both():
    yard = sketch(MAIN, BRANCH)
    do(yard, alter, yard.tracks, gauges=(1435,))
    do(yard, alter, [track_at(yard, 200, 20).id], gauges=(1000,))
    assert found(yard) == [("doubt", "break-of-gauge")]
    do(yard, alter, [track_at(yard, 50, 0).id], gauges=(1000, 1435))
    assert check(yard) == []


def test_a_train_fouls_the_switch_that_it_stands_over_unless_it_is_clear_along_a_road():
    yard = sketch("0,0 600,0", "200,0 240,40 360,40 400,0")
    trunk, leg = track_at(yard, 100, 0).id, track_at(yard, 300, 0).id

    def fouls(reach):
        body = [Stretch(trunk, 150, 200), Stretch(leg, 0, reach)]
        train = Vehicle("train", leg, 0, 50 + reach).laid_on(body)
        return [problem.code for problem in check(Yard([*yard.elements(), train]))] == ["fouling"]

    assert fouls(30)
    yard.apply(edits.make_road(yard, [trunk, leg], "Main"))
    assert not fouls(175)
    assert fouls(176)
