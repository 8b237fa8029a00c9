import random

import pytest

import yardedit
from tests.random_edits import random_edit
from tests.sketch import do, node_at, points, sketch, track_at
from yardedit.layout import clipboard, junctions, yard_tools
from yardedit.layout.drawing import lay_track
from yardedit.model import ENDS, EditError, Point, Port, edits
from yardedit.model.edits.clearances import lacks_marks, legs_of
from yardedit.model.fouling import usable_stretch
from yardedit.shipped import SAMPLES

MAIN, BRANCH, BESIDE = "0,0 600,0", "200,0 240,40 600,40", "0,-20 600,-20"


def marks(yard):
    ports = (Port(key, end) for key in yard.tracks for end in ENDS)
    return {port: metres for port in ports if (metres := yard.tracks[port.track].clearance(port.end))}


def assert_just_the_legs_are_marked(yard, metres=25):
    assert marks(yard) == {leg: metres for key in yard.nodes for leg in legs_of(yard, key)}


def test_a_drawn_switch_has_marks_on_its_legs_and_none_on_its_trunk():
    yard = sketch(MAIN, BRANCH)
    assert marks(yard) == {(track_at(yard, 400, y).id, "begin"): 25 for y in (0, 40)}
    move = {"start": track_at(yard, 100, 0).id, "finish": track_at(yard, 400, 40).id, "length": 60, "exit": "end"}
    assert [yardedit.Router(yard).route(**move, clearance=on).distance for on in (False, True)] == [60, 85]


@pytest.mark.parametrize(
    ("edit", "gesture", "options", "legs"),
    [
        (yard_tools.ladder, "100,0 500,60", {}, 6),
        (yard_tools.passing_loop, "100,0 500,20", {}, 4),
        (yard_tools.crossover, "100,0 160,-20", {"scissors": True}, 12),
    ],
)
def test_every_tool_marks_what_it_makes(edit, gesture, options, legs):
    yard = sketch(MAIN, BESIDE)
    do(yard, edit, *points(gesture), **options)
    assert len(marks(yard)) == legs
    assert_just_the_legs_are_marked(yard)


def test_marks_follow_a_crossing_through_its_kinds_and_a_switch_to_another_trunk():
    yard = sketch(MAIN, "50,-50 150,50", BRANCH)
    for count in (6, 6, 6, 2, 6):
        do(yard, junctions.cycle_crossing, Point(100, 0))
        assert len(marks(yard)) == count
    do(yard, junctions.set_kind, node_at(yard, 200, 0), "switch", 1)
    assert_just_the_legs_are_marked(yard)


def test_a_mark_stays_put_beyond_a_short_track():
    yard = sketch(MAIN, BRANCH)
    do(yard, edits.split_track, track_at(yard, 400, 0).id, 10)
    short, long = track_at(yard, 205, 0).id, track_at(yard, 400, 0).id
    assert usable_stretch(yard, long).start == 15
    do(yard, edits.set_length, short, 4)
    assert usable_stretch(yard, long).start == 21
    do(yard, edits.merge_tracks, [short, long])
    assert_just_the_legs_are_marked(yard)


def test_a_copy_without_the_branch_has_no_marks():
    yard = sketch(MAIN, BRANCH)
    assert not marks(clipboard.extract(yard, [track_at(yard, x, 0).id for x in (100, 400)]))


@pytest.mark.parametrize("seed", range(4))
def test_no_edit_leaves_a_switch_unmarked(seed):
    yard, chance = sketch(MAIN, BRANCH, BESIDE), random.Random(seed)
    for _ in range(60):
        yard.apply(random_edit(yard, chance))
        assert {leg for key in yard.nodes for leg in legs_of(yard, key)} <= marks(yard).keys()


def test_the_default_is_saved_and_takes_its_marks_along_but_not_typed_ones(tmp_path):
    yard = sketch(MAIN, BRANCH)
    do(yard, edits.alter, [track_at(yard, 400, 0).id], begin_clearance=33)
    do(yard, edits.set_default_clearance, 40)
    yardedit.save(yard, tmp_path / "yard.railml")
    yard = yardedit.load(tmp_path / "yard.railml")
    do(yard, lay_track, points("400,0 440,-40"))
    assert sorted(marks(yard).values()) == [33, 40, 40, 40]
    do(yard, edits.set_default_clearance, 0)
    assert list(marks(yard).values()) == [33]
    with pytest.raises(EditError, match="default clearance"):
        edits.set_default_clearance(yard, -1)


def test_a_yard_without_marks_gets_them_only_when_asked():
    yard = yardedit.load(SAMPLES / "demo.railml")
    do(yard, edits.split_track, "e9", 20)
    do(yard, edits.reverse_track, "e19")
    assert lacks_marks(yard)
    do(yard, edits.add_default_clearances)
    assert_just_the_legs_are_marked(yard)
    assert not lacks_marks(yard)
    assert not edits.add_default_clearances(yard)
