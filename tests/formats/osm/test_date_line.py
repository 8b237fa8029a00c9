import json

import pytest

from tests.formats.osm.mapping import fault
from yardedit.formats import geojson, osm
from yardedit.formats.railml.output import course_fractions
from yardedit.formats.report import Report
from yardedit.model.edits.splitting import split_track

DATA = fault("date-line")


@pytest.mark.parametrize(("position", "lon"), [(150, 179.9993), (270, -179.9996)])
def test_a_split_puts_its_joint_on_the_track(position, lon):
    yard = osm.read_xml(DATA).yard
    yard.apply(split_track(yard, "w2", position))
    (joint,) = (node for node in yard.nodes if yard.kind(node) == "joint")
    places = [yard.tracks[track].geo[0 if end == "begin" else -1] for track, end in yard.ports(joint)]
    assert places == [pytest.approx((lon, -17), abs=5e-5)] * 2


def test_the_drawing_and_the_shares_of_a_course_go_the_short_way():
    yard = osm.read_xml(DATA).yard
    assert yard.nodes["n3"].at.x - yard.nodes["n2"].at.x == pytest.approx(300, abs=0.2)
    assert course_fractions(yard.tracks["w3"].geo) == pytest.approx([0, 0.21, 0.79, 1], abs=0.01)


@pytest.mark.parametrize(
    ("west", "east", "metres"), [(179.999, -179.9995, 159.7), (179.999, 180, 106.5), (-180, -179.9995, 53.2)]
)
def test_a_bounding_box_across_the_line_or_up_to_it(west, east, metres):
    track = osm.read_xml(DATA, bbox=(west, -17.1, east, -16.9)).yard.tracks["w2"]
    assert track.length == pytest.approx(metres, abs=0.1)


def test_geojson_cuts_a_line_there():
    features = json.loads(geojson.write(osm.read_xml(DATA).yard, Report()))["features"]
    shapes = {feature["id"]: feature["geometry"] for feature in features}
    assert shapes["w1"]["type"] == "LineString"
    assert shapes["w2"] == {
        "type": "MultiLineString",
        "coordinates": [[[179.9978787, -17], [180, -17]], [[-180, -17], [-179.9993032, -17]]],
    }
