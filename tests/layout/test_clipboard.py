import pytest

from tests.sketch import do, kind_at, kinds, lengths, sketch, track_at
from yardedit.layout.arranging import set_scale
from yardedit.layout.clipboard import extract, paste
from yardedit.layout.yard_tools import ladder
from yardedit.model import Change, EditError, Part, Point, Vehicle, Yard
from yardedit.model.edits import place_vehicle, renumber


def test_a_pasted_ladder_has_fresh_ids_fresh_names_and_whole_connections():
    yard = Yard()
    do(yard, ladder, Point(0, 0), Point(400, 60), double_ended=True)
    do(yard, renumber)
    do(yard, place_vehicle, track_at(yard, 200, 20).id, 100, 50, name="Coal")
    fragment = extract(yard, yard.tracks)
    assert fragment == yard
    change = do(yard, paste, fragment, Point(0, 200))
    assert not change.removed
    assert kinds(yard) == kinds(fragment) + kinds(fragment)
    for table in (yard.tracks, yard.nodes, yard.vehicles):
        assert len({item.label for item in table.values()}) == len(table)
    assert yard.vehicles_on(track_at(yard, 200, 220).id)[0].name == "Coal (2)"


def test_a_fragment_ends_in_buffer_stops_where_it_was_cut_out():
    yard = sketch("0,0 400,0", "100,0 150,50")
    assert kinds(extract(yard, [track_at(yard, 120, 20).id])) == {"buffer_stop": 2}
    with pytest.raises(EditError, match="select some tracks"):
        extract(yard, ["n1"])


@pytest.mark.parametrize(
    ("line", "offset", "at", "kind"),
    [
        ("0,0 50,50", (100, 0), (100, 0), "switch"),
        ("0,0 50,50", (400, 0), (400, 0), "joint"),
        ("0,0 100,100", (350, -50), (400, 0), "switch"),
    ],
)
def test_ends_that_land_on_something_join_it(line, offset, at, kind):
    yard = sketch("0,0 400,0")
    do(yard, paste, sketch(line), Point(*offset))
    assert kind_at(yard, *at) == kind


@pytest.mark.parametrize("offset", [0, 30])
def test_a_copy_that_lies_along_a_track_does_not_join_it(offset):
    yard = sketch("0,0 400,0")
    do(yard, paste, yard.snapshot(), Point(offset, 0))
    assert kinds(yard) == {"buffer_stop": 4}


def test_metres_and_coupled_parts_survive_pasting_into_a_yard_of_another_scale():
    fragment, yard = sketch("0,0 400,0"), Yard()
    fragment.apply(Change(added=(Vehicle("a", "t1", 0, 30, parts=(Part("a", 10), Part("b", 20))),)))
    do(yard, set_scale, 0.01)
    do(yard, paste, fragment, Point(0, 0))
    do(yard, paste, fragment, Point(0, 20))
    assert lengths(yard) == [400, 400]
    assert len({part.id for vehicle in yard.vehicles.values() for part in vehicle.parts}) == 4
