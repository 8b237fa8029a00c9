from dataclasses import replace

import pytest

from yardedit import load
from yardedit.model import Change, EditError, Port, Road, Stretch, Unit, Vehicle
from yardedit.model.body import Path
from yardedit.model.edits import place_vehicle
from yardedit.shipped import SAMPLES

OUT_OF_E5 = [Stretch("e5", 229, 259), Stretch("e19", 0, 40), Stretch("e7", 0, 10)]


@pytest.fixture
def yard():
    yard = load(SAMPLES / "demo.railml")
    yard.apply(Change(tuple(yard.vehicles.values())))
    return yard


def train(body, key="train"):
    return Vehicle(key, "", 0, sum(stretch.length for stretch in body)).laid_on(body)


def test_a_vehicle_stands_on_every_track_under_it(yard):
    yard.apply(Change(added=(vehicle := train(OUT_OF_E5),)))
    assert list(vehicle.body) == OUT_OF_E5
    assert (vehicle.track, vehicle.position, vehicle.length, vehicle.head) == ("e7", 0, 80, "end")
    assert yard.vehicles_on("e5") == yard.vehicles_on("e19") == [vehicle]
    assert yard.vacancies("e7") == [Stretch("e7", 0, 0), Stretch("e7", 10, 40)]
    assert yard.nodes_under(vehicle.body) == ["v12", "v13"]


def test_a_body_must_follow_the_turns(yard):
    with pytest.raises(EditError, match="e19 at 40 m does not lead to e18 at 34 m"):
        yard.apply(Change(added=(train([Stretch("e19", 30, 40), Stretch("e18", 34, 20)]),)))


def test_a_turn_under_a_vehicle_cannot_be_taken_away(yard):
    yard.apply(Change(added=(train(OUT_OF_E5),)))
    with pytest.raises(EditError, match="train could not stand as it does"):
        yard.apply(Change((yard.nodes["v13"],), (replace(yard.nodes["v13"], turns=frozenset()),)))


def test_a_road_runs_on_by_turns_and_has_its_tracks_to_itself(yard):
    yard.apply(Change(added=(Road("r1", "Track 5", (Port("e19", "end"), Port("e5", "end"))),)))
    assert yard.course("r1") == (Stretch("e19", 40, 0), Stretch("e5", 259, 0))
    assert (yard.place_label("e19"), yard.place_label("e7")) == ("Track 5", "e7")
    assert Path(yard.course("r1")).distance_to("e5", 250) == 49
    with pytest.raises(EditError, match="e5 cannot be in two roads"):
        yard.apply(Change(added=(Road("r2", "Other", (Port("e5", "begin"),)),)))
    with pytest.raises(EditError, match="no turn leads from e4 to e7"):
        yard.apply(Change(added=(Road("r2", "Other", (Port("e4", "begin"), Port("e7", "begin"))),)))


def test_units_are_listed_or_numbered_after_their_rake():
    rake = Vehicle("w", "e4", 0, 30, name="Coal", kind="wagons", count=2)
    assert rake.units == (Unit("Coal/1", "wagon", 15), Unit("Coal/2", "wagon", 15))
    listed = replace(rake, name="", roster=(Unit("A", "wagon", 10), Unit("B", "wagon", 20)))
    assert (listed.units, listed.label) == (listed.roster, "A … B")


def test_a_move_may_leave_a_vehicle_on_a_connecting_track_but_no_edit_puts_one_there(yard):
    with pytest.raises(EditError, match="connecting track"):
        place_vehicle(yard, "e19", 20, 10)
    yard.apply(Change(added=(train([Stretch("e19", 0, 20)]),)))
    assert yard.vehicles["train"].track == "e19"
