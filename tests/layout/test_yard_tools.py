import math

import pytest

from tests.sketch import do, kind_at, kinds, lengths, sketch, track_at, trunk_at
from yardedit.layout.checks import check
from yardedit.layout.yard_tools import crossover, ladder, parallel_track, passing_loop
from yardedit.model import EditError, Point, Yard
from yardedit.model.edits import make_road
from yardedit.routing import Router

MAIN = "0,0 1200,0"


def sidings(yard):
    return sorted(round(track.length, 3) for track in yard.tracks.values() if track.role == "destination")


def test_a_twelve_track_yard_takes_four_gestures_and_can_be_crossed():
    yard = sketch(MAIN)
    do(yard, ladder, Point(200, 0), Point(1000, 243), double_ended=True)
    do(yard, parallel_track, Point(100, 0), Point(102, -17))
    do(yard, crossover, Point(100, -20), Point(105, -2))
    assert [track_at(yard, 600, 20 * number).length for number in range(1, 13)] == list(range(760, 319, -40))
    assert kinds(yard) == {"switch": 26, "joint": 2, "buffer_stop": 4}
    assert check(yard) == []
    start, finish = track_at(yard, 50, -20).id, track_at(yard, 1100, 0).id
    locked = [track_at(yard, 600, 20 * number).id for number in range(12)]
    route = Router(yard).route(start=start, finish=finish, length=0, position=0, exit="end", locked=locked)
    assert (route.reversals, route.distance) == (0, pytest.approx(100 + 80 + 320 + 500 * math.sqrt(2)))


@pytest.mark.parametrize("degrees", [0, 17, 45, 90, 200])
@pytest.mark.parametrize("side", [1, -1])
def test_a_ladder_is_the_same_at_any_angle_and_on_either_side(degrees, side):
    along = Point(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
    yard = sketch(f"0,0 {along.x * 600},{along.y * 600}")
    start = Point(0, 0).plus(along, 100)
    do(yard, ladder, start, start.plus(along, 300).plus(along.right(), side * 58), double_ended=True)
    assert sidings(yard) == [100, 180, 200, 220, 260, 300]
    assert (kinds(yard)["switch"], check(yard)) == (6, [])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [120, 260, 280, 300]),
        ({"flipped": True}, [120, 260, 260, 260]),
        ({"double_ended": True}, [120, 120, 220, 260, 300]),
        ({"double_ended": True, "flipped": True}, [120, 120, 260, 260, 260]),
        ({"count": 4}, [120, 240, 260, 280, 300]),
    ],
)
def test_a_ladder_on_empty_ground_brings_its_headshunts(options, expected):
    yard = Yard()
    do(yard, ladder, Point(0, 0), Point(-300, 40), **options)
    assert (sidings(yard), check(yard)) == (expected, [])


def test_a_ladder_lengthens_a_short_line_and_a_short_drag():
    yard = sketch("0,0 150,0")
    do(yard, ladder, Point(100, 0), Point(110, 20), count=3, double_ended=True)
    assert (sidings(yard), check(yard)) == ([60, 100, 100, 120, 140, 180], [])


def test_a_ladder_can_be_carried_on_from_its_last_siding():
    yard = sketch(MAIN)
    do(yard, ladder, Point(100, 0), Point(400, 40))
    do(yard, ladder, Point(140, 40), Point(400, 80))
    at_once = sketch(MAIN)
    do(at_once, ladder, Point(100, 0), Point(400, 80))
    assert (lengths(yard), kinds(yard)) == (lengths(at_once), kinds(at_once))


def test_a_parallel_track_follows_bends_and_passes_switches():
    yard = sketch("0,0 200,0 200,200", "100,0 150,-50")
    change = do(yard, parallel_track, Point(50, 0), Point(183, 150))
    assert yard.line(change.added[-1].id) == ((50, 20), (180, 20), (180, 150))


@pytest.mark.parametrize("branches", [[], ["100,0 150,-50"], ["200,0 300,0"]])
@pytest.mark.parametrize(("start", "end"), [((50, 0), (50, 20)), ((50, 0), (90, 22)), ((230, 30), (230, 60))])
def test_a_sideways_drag_copies_the_whole_of_a_bent_line(branches, start, end):
    yard = sketch("0,0 200,0 260,60 500,60", *branches)
    if branches == ["200,0 300,0"]:
        do(yard, make_road, [track_at(yard, 50, 0).id, track_at(yard, 400, 60).id], "Main")
    line = yard.line(do(yard, parallel_track, Point(*start), Point(*end)).added[-1].id)
    assert (sorted((line[0], line[-1])), len(line)) == ([(0, 20), (500, 80)], 4)


def test_a_parallel_stops_short_of_a_branch_on_its_side():
    yard = sketch(MAIN, "600,0 700,100")
    assert yard.line(do(yard, parallel_track, Point(50, 0), Point(50, 20)).added[-1].id) == ((0, 20), (600, 20))


def test_a_dragged_ladder_is_bounded_and_a_typed_count_goes_further():
    yard = sketch(MAIN)
    for count, expected in ((None, 24), (40, 40)):
        added = ladder(yard, Point(100, 0), Point(1100, 9000), count=count).added
        assert sum(getattr(item, "role", "") == "destination" for item in added) == 2 + expected


def test_a_ladder_is_not_laid_across_a_yard():
    yard = sketch(MAIN, *(f"{x},-5 {x},-500" for x in range(600, 1000, 20)))
    do(yard.snapshot(), ladder, Point(100, 0), Point(1100, -20))
    with pytest.raises(EditError, match="more than 32 places"):
        ladder(yard, Point(100, 0), Point(1100, -200))


def test_a_passing_loop():
    yard = sketch(MAIN)
    do(yard, passing_loop, Point(500, 0), Point(198, -15))
    assert yard.line(track_at(yard, 300, -20).id) == ((480, -20), (220, -20))
    assert track_at(yard, 210, -10).role == track_at(yard, 490, -10).role == "connecting"
    assert (trunk_at(yard, 200, 0), check(yard)) == (track_at(yard, 50, 0).id, [])


def test_a_scissors_crossover():
    yard = sketch(MAIN, "0,20 1200,20")
    do(yard, crossover, Point(100, 0), Point(141, 18), scissors=True)
    assert (kind_at(yard, 120, 10), kinds(yard)["switch"], check(yard)) == ("crossing", 4, [])
    assert trunk_at(yard, 140, 20) == track_at(yard, 500, 20).id


@pytest.mark.parametrize(
    ("tool", "start", "end", "reason"),
    [
        (crossover, (100, 0), (300, 0), "drag to the track"),
        (crossover, (100, 0), (130, -60), "drag to the track"),
        (passing_loop, (100, 90), (300, 70), "start on a track"),
        (passing_loop, (1180, 0), (1300, -20), "too short"),
        (parallel_track, (100, 0), (100, 20), "lie along track t2"),
        (ladder, (100, 0), (400, 60), "lie along"),
    ],
)
def test_refusals(tool, start, end, reason):
    with pytest.raises(EditError, match=reason):
        tool(sketch(MAIN, "0,20 1200,20"), Point(*start), Point(*end))
