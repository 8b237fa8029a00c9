import json

import pytest

from tests.formats.osm.mapping import Map, lon_lat
from tests.yards import yard_of
from yardedit.formats import geojson
from yardedit.formats.report import Report
from yardedit.model import Draft, FileError, Node, Point, Track, Vehicle


def mapped():
    nodes = {1: (0, 0), 2: (100, 0), 3: (100, 50, {"railway": "signal"}), 4: (100, 100, {"railway": "buffer_stop"})}
    return Draft(Map(nodes, {1: ([1, 2, 3, 4], {"ref": 'Süd "1"'})}).open().yard)


def features(yard, report=None):
    return {feature["id"]: feature for feature in json.loads(geojson.write(yard, report or Report()))["features"]}


def place(east, north):
    return pytest.approx(list(lon_lat(east, north)), abs=2e-7)


def test_tracks_nodes_and_markers_lie_where_they_were_mapped_however_they_are_drawn():
    yard = mapped()
    yard.alter(yard.nodes["n4"], at=Point(999, 999))
    found = features(yard)
    assert found["w1"]["geometry"]["coordinates"] == [place(0, 0), place(100, 0), place(100, 50), place(100, 100)]
    assert found["w1"]["properties"]["name"] == 'Süd "1"'
    assert found["n4"]["geometry"] == {"type": "Point", "coordinates": place(100, 100)}
    assert found["n4"]["properties"]["kind"] == "buffer_stop"
    assert found["signal_n3"]["geometry"] == {"type": "Point", "coordinates": place(100, 50)}


def test_a_vehicle_follows_its_track_in_proportion_to_a_typed_length():
    yard = mapped()
    yard.alter(yard.tracks["w1"], length=400)
    yard.put(Vehicle("wagons", "w1", 160, 80))
    assert features(yard)["wagons"]["geometry"]["coordinates"] == [place(80, 0), place(100, 0), place(100, 20)]


def test_the_credit_is_kept():
    collection = json.loads(geojson.write(mapped(), Report()))
    assert collection["type"] == "FeatureCollection"
    assert "OpenStreetMap contributors" in collection["attribution"]


def test_a_drawn_track_is_left_out_and_reported():
    yard, report = mapped(), Report()
    yard.put(Node("far", Point(0, 500)))
    yard.put(Track("drawn", "n1", "far", 500))
    assert features(yard, report).keys() == {"w1", "n1", "n4", "signal_n3"}
    assert report.about("left out")[0].places == ["drawn"]


def test_a_yard_with_no_place_on_earth_is_refused():
    with pytest.raises(FileError, match="no place on earth"):
        geojson.write(yard_of({"a": ("p", "q", 100)}), Report())
