from dataclasses import replace
from itertools import product

import pytest

from tests.shunting.yards import altered, loco, numbered, numbers, place, rake, station
from yardedit.model import ENDS, Change, Note, Point
from yardedit.shunting import ShuntingError, couple, cut_places, cut_preview, cuts, split_body, touching, uncouple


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
    assert (numbers(front), numbers(rear)) == (["Coal/1"], ["Coal/2", "Coal/3", "Coal/4"])
    assert replace(front, roster=()) == rake("a", "main", kept_at, 1, head, "Coal")
    assert replace(rear, roster=()) == rake("a_2", "main", rest_at, 3, head, "Coal/2")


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


ACROSS = [("main", 280, 300), ("lead", 0, 40), ("east", 0, 10)]


@pytest.mark.parametrize("head", ENDS)
@pytest.mark.parametrize("holder", ["loco", "a"])
def test_wagons_across_tracks_are_coupled_and_come_back_as_they_were(head, holder):
    yard = station(numbered("a", ACROSS, 10, 25, 35), loco("east", 10, head))
    before = yard.snapshot()
    (train,) = do(yard, couple, holder, "a" if holder == "loco" else "loco")
    assert sorted(train.stretches) == [("east", 0, 30), ("lead", 0, 40), ("main", 280, 300)]
    assert numbers(train)[:: 1 if train.head == "end" and train.track == "east" else -1] == ["loco", "W1", "W2", "W3"]
    do(yard, uncouple, holder, 1 if numbers(train)[0] == "loco" else 3)
    assert yard == before


def test_vehicles_touch_across_a_node_only_by_a_turn():
    yard = station(loco("west", 180), rake("a", "main", 0), rake("b", "loop", 0))
    assert [[each.id for each in touching(yard, key)] for key in ("loco", "a")] == [["b", "a"], ["loco"]]
    assert do(yard, couple, "loco", "b")[0].body == (("west", 180, 200), ("loop", 0, 60))
    assert touching(yard, "a") == []


def test_vehicles_touch_over_a_track_of_no_length():
    yard = altered(station(loco("main", 280), rake("a", "east", 0)), "lead", length=0)
    assert do(yard, couple, "loco", "a")[0].body == (("main", 280, 300), ("lead", 0, 0), ("east", 0, 60))


def test_unequal_wagons_are_cut_where_they_meet():
    yard = station(wagons := numbered("a", ACROSS, 10, 25, 35))
    assert cut_places(wagons) == [(1, "east", 0), (2, "lead", 15)]
    assert cuts(wagons)[1] == (2, 15, "between W2 and W3")
    front, rear = do(yard, uncouple, "a", 2)
    assert (front.body, numbers(front)) == ((("lead", 15, 40), ("east", 0, 10)), ["W1", "W2"])
    assert (rear.id, rear.body, numbers(rear)) == ("a_3", (("main", 280, 300), ("lead", 0, 15)), ["W3"])


@pytest.mark.parametrize(
    ("after", "words"),
    [(4, "leave 1 wagon, keep 3"), (1, "leave 4 wagons, keep only the locomotive")],
)
@pytest.mark.parametrize("head", ENDS)
def test_the_preview_keeps_the_side_with_the_locomotive(after, words, head):
    (train,) = couple(station(rake("a", "main", 0), loco("main", 60, head)), "loco", "a").added
    assert cut_preview(train, after if head == "end" else 5 - after) == words
