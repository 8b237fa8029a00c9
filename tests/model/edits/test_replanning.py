"""What splits, merges and reversals write into the plan."""

from dataclasses import replace

from tests.sketch import do
from tests.yards import yard_of
from yardedit.layout.drawing import lay_track
from yardedit.model import Change, Couple, Move, Plan, Stretch, Uncouple, Vehicle, edits

THERE = Move("loco", "c", exit="end", entry="begin", stop=150, occupied=(Stretch("c", 180, 220),))
BACK = Move("loco", "a", exit="begin", locked=("b",))


def line(*steps):
    tracks = {"a": ("w", "x", 300), "b": ("x", "y", 100), "c": ("y", "z", 300)}
    return yard_of(tracks, "a> b<, b> c<", Vehicle("loco", "a", 10, 20), Plan(steps))


def test_a_split_is_recorded_where_it_matters_and_merging_back_gives_the_first_plan():
    yard = line(THERE, BACK)
    do(yard, edits.split_track, "c", 200)
    was_c = (Stretch("c", 0, 200), Stretch("t4", 0, 100))
    occupied = (Stretch("c", 180, 200), Stretch("t4", 0, 20))
    assert yard.plan.steps == (
        replace(THERE, finish_span=was_c, occupied=occupied),
        replace(BACK, former_tracks=(was_c,)),
    )
    do(yard, edits.split_track, "b", 70)
    assert yard.plan.steps[1] == replace(BACK, former_tracks=(was_c,), locked=("b", "t5"))
    do(yard, edits.reverse_track, "t4")
    do(yard, edits.merge_tracks, ["c", "t4"])
    do(yard, edits.merge_tracks, ["b", "t5"])
    assert yard.plan.steps == (THERE, BACK)


def test_a_reversal_swaps_the_ends_and_records_nothing():
    yard = line(THERE, BACK)
    do(yard, edits.reverse_track, "c")
    assert yard.plan.steps == (
        replace(THERE, entry="end", occupied=(Stretch("c", 80, 120),)),
        replace(BACK, exit="end"),
    )


def test_a_merged_finish_follows_later_lengths_and_deletions():
    yard = line(Move("loco", "b", stop="far"))
    do(yard, edits.merge_tracks, ["y"])
    assert yard.plan.steps == (Move("loco", "c", stop="far", finish_span=(Stretch("c", 0, 100),)),)
    do(yard, edits.set_length, "c", 200)
    do(yard, edits.split_track, "c", 60)
    assert yard.plan.steps[0].finish_span == (Stretch("t3", 0, 60), Stretch("c", 0, 40))
    do(yard, edits.delete, ["c"])
    assert yard.plan.steps == (Move("loco", "t3", stop="far"),)


def test_a_finish_that_is_drawn_longer_is_still_the_whole_track():
    yard = line(move := Move("loco", "c", stop="far"))
    do(yard, edits.alter, ["c"], pinned=False)
    end = yard.nodes["z"].at
    do(yard, lay_track, [end, end.plus(yard.locate("c", 0)[1], 50)])
    assert (len(yard.tracks), yard.plan.steps) == (3, (move,))


def test_a_road_as_a_finish_survives_its_reversal_and_its_end():
    yard = line(Move("loco", "Far", entry="begin"))
    do(yard, edits.make_road, ["b", "c"], "Far")
    do(yard, edits.reverse_road, "r1")
    do(yard, edits.alter, ["r1"], name="Yonder")
    assert yard.plan.steps == (Move("loco", "r1", entry="end"),)
    do(yard, edits.delete, ["r1"])
    assert yard.plan.steps == (
        Move("loco", "c", entry="end", finish_span=(Stretch("c", 300, 0), Stretch("b", 100, 0))),
    )


def test_a_wagon_that_was_left_behind_sets_off_from_where_its_train_was():
    yard = line(Couple("loco", "wagon"), Move("loco", "c"), Uncouple("loco", 1), Move("loco", "a"), Move("wagon", "b"))
    yard.apply(Change(added=(Vehicle("wagon", "a", 30, 20),)))
    do(yard, edits.split_track, "c", 200)
    assert [bool(yard.plan.steps[index].former_tracks) for index in (1, 3, 4)] == [False, True, True]


def test_the_end_that_leads_stays_when_the_track_under_the_head_is_reversed():
    yard = line(Move("loco", "c", exit="end"))
    do(yard, edits.resize_vehicle, "loco", 350)
    do(yard, edits.reverse_track, "b")
    assert (yard.plan.steps[0].lead, yard.plan.steps[0].exit) == ("head", None)
