import math

import pytest

from yardedit.layout.projection import geodesic_length, is_on_earth, project, step_lengths
from yardedit.model import LonLat


@pytest.mark.parametrize(("lon", "lat"), [(7, 51), (151, -34), (-70, 0), (17, 78)])
def test_north_is_up_east_is_right_and_a_unit_is_a_metre(lon, lat):
    places = [LonLat(lon, lat), LonLat(lon, lat + 0.01), LonLat(lon + 0.01, lat)]
    here, north, east = project(places)
    assert here.towards(north) == pytest.approx((0, -1), abs=1e-3)
    assert here.towards(east) == pytest.approx((1, 0), abs=1e-3)
    assert math.dist(north, east) == pytest.approx(geodesic_length(places[1:]), abs=0.003)


def test_a_yard_across_the_date_line_stays_in_one_piece():
    west, east = project([LonLat(179.999, -17), LonLat(-179.999, -17)])
    assert east.x - west.x == pytest.approx(212.97, abs=0.01)


def test_lengths_are_on_the_ellipsoid():
    assert step_lengths([LonLat(0, 0), LonLat(0, 1), LonLat(0, 90)]) == pytest.approx([110_574.4, 9_891_391.3], abs=0.1)


def test_too_few_places_are_no_error():
    assert project([]) == []
    assert project([LonLat(7, 51)]) == [(0, 0)]
    assert geodesic_length([LonLat(7, 51)]) == 0


@pytest.mark.parametrize(("lon", "lat"), [(181, 0), (0, -91), (math.nan, 0), (0, math.inf)])
def test_what_is_not_on_earth(lon, lat):
    assert not is_on_earth(lon, lat)
