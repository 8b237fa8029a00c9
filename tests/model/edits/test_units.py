from dataclasses import replace

import pytest

from tests.sketch import do, sketch
from yardedit.layout.checks import check
from yardedit.model import Change, Couple, EditError, Move, Part, Plan, Uncouple, Vehicle, edits


@pytest.fixture
def yard():
    yard = sketch("0,0 400,0")
    do(yard, edits.place_vehicle, "t1", 100, 60, kind="wagons", count=4, numbered=True)
    return yard


def listed(yard, key="veh1"):
    return [(unit.number, unit.length) for unit in yard.vehicles[key].units]


def plan(yard, *steps):
    yard.apply(Change((yard.plan,), (Plan(steps),)))


def test_new_units_get_the_next_free_numbers(yard):
    do(yard, edits.place_vehicle, "t1", 200, 15, kind="wagons", numbered=True)
    do(yard, edits.place_vehicle, "t1", 300, 20, kind="locomotive", numbered=True)
    assert listed(yard, "veh2") + listed(yard, "veh3") == [("W5", 15), ("L1", 20)]


def test_several_units_change_at_once_and_the_head_stays_put(yard):
    do(yard, edits.alter_units, {("veh1", 0): {"number": "W2", "length": 25}, ("veh1", 1): {"number": "W1"}})
    assert listed(yard) == [("W2", 25), ("W1", 15), ("W3", 15), ("W4", 15)]
    assert yard.vehicles["veh1"].body == (("t1", 60, 130),)


@pytest.mark.parametrize(
    ("index", "values", "cause"),
    [
        (0, {"number": " W3 "}, "has the number W3"),
        (0, {"number": ""}, "needs a number"),
        (0, {"length": 0}, "more than 0"),
        (0, {"length": 900}, "only 400 m of room"),
        (0, {"goal": "Nowhere"}, "Nowhere"),
        (0, {"colour": "red"}, "no colour"),
        (4, {"length": 5}, "no unit 5"),
    ],
)
def test_a_wrong_value_is_refused_with_its_cause(yard, index, values, cause):
    with pytest.raises(EditError, match=cause):
        edits.alter_units(yard, {("veh1", index): values})


def test_a_unit_inside_a_train_is_edited_and_its_rake_gets_a_roster(yard):
    parts = (Part("loco", 20, kind="locomotive"), Part("coal", 30, count=2, reversed=True))
    yard.apply(Change(added=(Vehicle("loco", "t1", 200, 50, parts=parts),)))
    do(yard, edits.alter_units, {("loco", 1): {"number": "X", "length": 10}})
    do(yard, edits.add_unit, "loco", 2)
    assert listed(yard, "loco") == [("loco", 20), ("X", 10), ("W5", 10), ("coal/1", 15)]
    assert yard.vehicles["loco"].parts[0] == parts[0]
    do(yard, edits.remove_units, [("loco", 1), ("loco", 3)])
    assert (listed(yard, "loco"), yard.vehicles["loco"].length) == ([("loco", 20), ("W5", 10)], 30)


def test_the_count_and_the_length_keep_the_roster_right(yard):
    do(yard, edits.alter, ["veh1"], count=2)
    do(yard, edits.resize_vehicle, "veh1", 40)
    do(yard, edits.alter, ["veh1"], count=3)
    assert listed(yard) == [("W1", 20), ("W2", 20), ("W3", 20)]
    do(yard, edits.remove_units, [("veh1", index) for index in range(3)])
    assert not yard.vehicles


def test_the_plan_goes_on_cutting_between_the_same_wagons(yard):
    plan(yard, Uncouple("veh1", 2), Uncouple("veh1_3", 1), Move("veh1_3_2", "t1"))
    do(yard, edits.add_unit, "veh1", 0)
    assert yard.plan.steps == (Uncouple("veh1", 3), Uncouple("veh1_4", 1), Move("veh1_4_2", "t1"))
    plan(yard, Couple("loco", "veh1"), Uncouple("loco", 2))
    with pytest.raises(EditError, match="step 2 of the plan counts"):
        edits.remove_units(yard, [("veh1", 0)])


def test_two_units_with_one_number_are_a_doubt(yard):
    yard.apply(Change(added=(replace(yard.vehicles["veh1"], id="copy", name="Copy", position=200),)))
    found = [(problem.severity, problem.code, problem.items) for problem in check(yard)]
    assert found == [("doubt", "duplicate-number", ("copy", "veh1"))] * 4
