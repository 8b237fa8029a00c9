"""Vehicles, markers, lengths and names."""

import pytest

from tests.sketch import do, drawn_at, node_at, sketch, track_at
from yardedit.model import Change, EditError, Part, Point, Vehicle
from yardedit.model.edits import (
    add_note,
    alter,
    flip_vehicle,
    move_marker,
    move_vehicle,
    place_marker,
    place_vehicle,
    renumber,
    resize_vehicle,
    set_length,
)


@pytest.fixture
def yard():
    """Two tracks drawn in opposite directions, with veh1 from 100 to 200 m on the first."""
    yard = sketch("0,0 400,0", "400,20 0,20")
    do(yard, place_vehicle, "t1", 150, 100)
    return yard


@pytest.mark.parametrize(
    ("middle", "length", "position"), [(300, 20, 290), (140, 20, 80), (160, 20, 200), (999, 20, 380), (10, 150, 200)]
)
def test_a_vehicle_slides_into_the_nearest_gap_that_fits(yard, middle, length, position):
    do(yard, place_vehicle, "t1", middle, length)
    assert yard.vehicles["veh2"].position == position


def test_a_moved_vehicle_is_no_obstacle_to_itself_and_keeps_facing_the_same_way(yard):
    do(yard, move_vehicle, "veh1", "t1", 160)
    assert drawn_at(yard, "veh1") == [(110, 0), (210, 0)]
    do(yard, move_vehicle, "veh1", "t2", 100)
    assert drawn_at(yard, "veh1") == [(250, 20), (350, 20)]
    do(yard, flip_vehicle, "veh1")
    assert drawn_at(yard, "veh1") == [(350, 20), (250, 20)]


def test_resizing_keeps_the_head_until_there_is_no_more_room_behind(yard):
    do(yard, resize_vehicle, "veh1", 150)
    assert drawn_at(yard, "veh1") == [(50, 0), (200, 0)]
    do(yard, alter, ["veh1"], length=300)
    assert drawn_at(yard, "veh1") == [(0, 0), (300, 0)]


def test_more_wagons_make_a_rake_longer(yard):
    do(yard, place_vehicle, "t2", 200, 60, kind="wagons", count=4)
    do(yard, alter, ["veh2"], count=6)
    assert yard.vehicles["veh2"].length == 90


def test_a_new_vehicle_does_not_take_the_id_of_a_coupled_one(yard):
    yard.apply(Change(added=(Vehicle("train", "t2", 0, 30, parts=(Part("train", 10), Part("veh3", 20))),)))
    assert place_vehicle(yard, "t1", 0, 10).added[0].id == "veh4"


def test_shortening_a_track_slides_what_is_on_it(yard):
    do(yard, place_vehicle, "t1", 390, 20)
    do(yard, place_marker, "t1", 350)
    do(yard, set_length, "t1", 150)
    assert [vehicle.position for vehicle in yard.vehicles_on("t1")] == [30, 130]
    assert (yard.markers["m1"].position, yard.tracks["t1"].pinned) == (150, True)


def test_a_platform_is_centred_and_stays_on_its_track(yard):
    do(yard, place_marker, "t1", 200, "platform")
    assert yard.markers["m1"].position == 150
    do(yard, move_marker, "m1", "t2", 399)
    assert (yard.markers["m1"].track, yard.markers["m1"].position) == ("t2", 300)


def test_altering_a_mixed_selection_sets_what_each_item_has(yard):
    do(yard, add_note, Point(0, 0), "Coal")
    do(yard, alter, ["t1", "t2", "n1", "veh1", "note1"], locked=True, text="Ore")
    assert (yard.locked, yard.notes["note1"].text) == (["t1", "t2"], "Ore")
    assert not alter(yard, ["t1"], locked=True)


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (lambda yard: place_vehicle(yard, "t1", 0, 201), "only 200 m free"),
        (lambda yard: place_vehicle(yard, "t1", 0, -5), "negative"),
        (lambda yard: place_vehicle(yard, "t1", float("nan"), 5), "must be a number"),
        (lambda yard: place_vehicle(yard, "t9", 0, 5), "no track t9"),
        (lambda yard: resize_vehicle(yard, "veh1", 401), "400 m of room"),
        (lambda yard: set_length(yard, "t1", 99), "too short for veh1"),
        (lambda yard: set_length(yard, "t1", "long"), "must be a number"),
        (lambda yard: alter(yard, ["t1"], role="connecting"), "veh1 cannot stand"),
        (lambda yard: alter(yard, ["t1"], colour="red"), "colour cannot be set"),
        (lambda yard: alter(yard, ["t1"], id="t7"), "id cannot be set"),
    ],
)
def test_refusals(yard, edit, reason):
    with pytest.raises(EditError, match=reason):
        edit(yard)


def test_numbering_goes_by_the_drawing_and_passes_over_names_in_use():
    yard = sketch("0,40 400,40", "200,40 220,60 400,60", "100,40 120,20 400,20", "0,100 400,100")
    other = track_at(yard, 0, 100).id
    do(yard, alter, [other], name="T12")
    do(yard, renumber, {*yard.tracks, *yard.nodes} - {other}, first=11, prefix="T", switch_prefix="W")
    spots = [(300, 20), (50, 40), (150, 40), (300, 40), (300, 60)]
    assert [track_at(yard, *spot).name for spot in spots] == ["T11", "T13", "T14", "T15", "T16"]
    assert [yard.nodes[node_at(yard, x, 40)].name for x in (0, 100, 200)] == ["", "W11", "W12"]
