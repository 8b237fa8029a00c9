import pytest

from tests.shunting.yards import altered, loco, numbered, station
from yardedit.routing import Router
from yardedit.shunting import fouls_on, usable_stretch


@pytest.mark.parametrize(
    ("position", "fouls"), [(34, [("loco", "A", 1)]), (35, []), (240, []), (250, [("loco", "B", 10)])]
)
def test_a_vehicle_beyond_a_mark_fouls_and_closes_the_other_leg(position, fouls):
    yard = altered(station(loco("main", position)), "main", begin_clearance=35, end_clearance=40)
    assert fouls_on(yard, "main") == fouls
    assert Router(yard).route(start="west", finish="east", length=10, clearance=True).found == (not fouls)


def test_a_mark_reaches_through_a_short_track():
    yard = altered(station(loco("main", 275)), "lead", end_clearance=50)
    assert fouls_on(yard, "main") == [("loco", "C", 5)]
    assert usable_stretch(yard, "main") == ("main", 0, 290)
    assert usable_stretch(yard, "lead").length == 0
    assert not Router(yard).route(start="coal", finish="east", length=10, clearance=True).found


def test_a_vehicle_across_tracks_fouls_by_what_it_covers_of_each():
    yard = station(numbered("a", [("west", 100, 200), ("main", 0, 270)], 370))
    assert fouls_on(altered(yard, "main", end_clearance=40), "main") == [("a", "B", 10)]
    assert fouls_on(altered(yard, "west", begin_clearance=40), "west") == []
