"""Adding and removing wagons keeps the plan's cuts between the same ones."""

import pytest

from tests.shunting.yards import loco, numbered, numbers, planned, station
from yardedit.model import Couple, EditError, Move, Uncouple, edits
from yardedit.shunting import keeping_cuts, replay


def job(head):
    """The locomotive couples on at the rake's head or tail, leaves two wagons, and these are then moved."""
    body = [("main", 100, 160)] if head == "end" else [("main", 160, 100)]
    yard = station(loco("west", 0), numbered("a", body, 15, 15, 15, 15))
    going_up = Move("loco", "main", entry="begin", stop="far")
    left = "a" if head == "end" else "a_3"
    return planned(yard, going_up, Couple("loco", "a"), Uncouple("loco", 2), Move("loco", "west"), Move(left, "east"))


def left_after(yard, edit):
    yard.apply(keeping_cuts(yard, edit))
    replayed = replay(yard)
    assert replayed.failure is None
    return numbers(replayed.outcomes[-1].after[0])


@pytest.mark.parametrize(
    ("edit", "front", "rear"),
    [
        (lambda yard: edits.add_unit(yard, "a", 0), "W5 W1 W2", "W3 W4"),
        (lambda yard: edits.add_unit(yard, "a", 2), "W1 W2 W5", "W3 W4"),
        (lambda yard: edits.add_unit(yard, "a"), "W1 W2", "W3 W4 W5"),
        (lambda yard: edits.remove_units(yard, [("a", 0), ("a", 2)]), "W2", "W4"),
        (lambda yard: edits.alter(yard, ["a"], count=6), "W1 W2", "W3 W4 W5 W6"),
    ],
)
def test_a_cut_after_a_coupling_leaves_the_same_wagons(edit, front, rear):
    assert left_after(job("end"), edit) == front.split()
    assert left_after(job("begin"), edit) == rear.split()


def test_the_wagons_that_are_kept_may_all_go():
    assert left_after(job("begin"), lambda yard: edits.remove_units(yard, [("a", 0), ("a", 1)])) == ["W3", "W4"]


def test_the_last_wagon_that_a_cut_leaves_is_not_removed():
    with pytest.raises(EditError, match="step 3 of the plan would have nothing to uncouple"):
        keeping_cuts(job("end"), lambda yard: edits.remove_units(yard, [("a", 0), ("a", 1)]))


def test_a_broken_plan_is_not_guessed_at():
    yard = job("end")
    yard.apply(edits.alter(yard, ["main"], locked=True))
    with pytest.raises(EditError, match="step 3 of the plan counts"):
        keeping_cuts(yard, lambda yard: edits.add_unit(yard, "a"))
