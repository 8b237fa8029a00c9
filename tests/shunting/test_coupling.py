from dataclasses import replace
from itertools import product

import pytest

from tests.shunting.yards import loco, place, rake, station
from yardedit.model import ENDS, Change, Note, Point
from yardedit.shunting import ShuntingError, couple, cuts, split_body, touching, uncouple


def do(yard, edit, *arguments):
    yard.apply(change := edit(yard, *arguments))
    return change.added


def test_only_neighbours_without_a_gap_touch():
    yard = station(rake("a", "main", 0), loco("main", 60), rake("b", "main", 80.01), rake("c", "loop", 80))
    assert [vehicle.id for vehicle in touching(yard, "loco")] == ["a"]


@pytest.mark.parametrize(
    ("other", "cause"),
    [("b", "0.01 m apart"), ("c", "on main and c on loop"), ("loco", "itself"), ("gone", "no vehicle gone")],
)
def test_what_cannot_be_coupled(other, cause):
    with pytest.raises(ShuntingError, match=cause):
        couple(station(loco("main", 60), rake("b", "main", 80.01), rake("c", "loop", 80)), "loco", other)


def test_a_train_keeps_the_order_names_and_facing_of_its_parts():
    yard = station(rake("a", "main", 0, name="Coal"), loco("main", 60, "begin"))
    (train,) = do(yard, couple, "loco", "a")
    assert (place(yard, "loco"), train.length, train.label) == (("main", 0, "begin"), 80, "Coal + loco")
    assert [(part.label, part.reversed) for part in train.parts] == [("Coal", True), ("loco", False)]
    assert [(part.id, body) for part, body in split_body(train)] == [
        ("a", [("main", 0, 60)]),
        ("loco", [("main", 80, 60)]),
    ]


@pytest.mark.parametrize(("first", "second", "third"), list(product(ENDS, repeat=3)))
@pytest.mark.parametrize("order", [("a", "loco", "b"), ("loco", "b", "a")])
def test_uncoupling_gives_back_what_was_coupled(first, second, third, order):
    yard = station(rake("a", "main", 0, 1, first, "Van"), loco("main", 15, second), rake("b", "main", 35, 1, third))
    before = yard.snapshot()
    do(yard, couple, order[0], order[1])
    do(yard, couple, order[0], order[2])
    while trains := [vehicle for vehicle in yard.vehicles.values() if vehicle.parts]:
        do(yard, uncouple, trains[0].id, 1)
    assert yard == before


@pytest.mark.parametrize(("head", "kept_at", "rest_at"), [("end", 145, 100), ("begin", 100, 115)])
def test_a_rake_splits_after_any_wagon(head, kept_at, rest_at):
    yard = station(rake("a", "main", 100, 4, head, "Coal"))
    front, rear = do(yard, uncouple, "a", 1)
    assert front == rake("a", "main", kept_at, 1, head, "Coal")
    assert rear == rake("a_2", "main", rest_at, 3, head, "Coal/2")


def test_the_same_wagons_get_the_same_id_whichever_way_the_rake_is_coupled():
    yard = station(rake("a", "main", 0, 4, "begin"), loco("main", 60))
    do(yard, couple, "loco", "a")
    train, left = do(yard, uncouple, "loco", 2)
    assert ([part.id for part in train.parts], left) == (["loco", "a_4"], rake("a", "main", 0, 3, "begin"))


def test_new_ids_never_collide():
    yard = station(rake("a", "main", 0), rake("a_3", "loop", 0), loco("loop", 60), Note("a_3-2", Point(0, 0), "x"))
    do(yard, couple, "loco", "a_3")
    assert do(yard, uncouple, "a", 2)[1].id == "a_3-3"
    yard.apply(Change(added=(Note("a_3", Point(0, 0), "takes the id of a coupled part"),)))
    assert [piece.id for piece in do(yard, uncouple, "loco", 1)] == ["loco", "a_3-4"]


def test_a_name_given_to_the_train_stays_with_it():
    yard = station(rake("a", "main", 0), loco("main", 60))
    (train,) = couple(yard, "loco", "a").added
    yard = station(replace(train, name="Freight 12"), rake("b", "main", 80))
    assert do(yard, couple, "loco", "b")[0].name == "Freight 12"
    assert [piece.label for piece in do(yard, uncouple, "loco", 4)] == ["b", "Freight 12"]


def test_the_places_to_split_are_listed_in_words():
    yard = station(rake("a", "main", 0, 2), loco("main", 30))
    assert cuts(yard.vehicles["loco"]) == []
    (train,) = do(yard, couple, "loco", "a")
    assert cuts(train) == [(1, 30, "between loco and a"), (2, 15, "after wagon 1 of 2 in a")]


@pytest.mark.parametrize("after", [-1, 0, 4])
def test_a_split_must_leave_something_on_both_sides(after):
    with pytest.raises(ShuntingError, match="4 units long"):
        uncouple(station(rake("a", "main", 0)), "a", after)
