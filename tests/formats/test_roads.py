"""Roads as they are imported, and as GeoJSON and GraphML carry them."""

import json

import networkx as nx
import pytest

from tests.formats.osm.mapping import Map, finding, lon_lat
from tests.shared import shared
from tests.yards import port, yard_of
from yardedit.formats import Report, from_bytes, geojson, graphml, open_file, to_bytes
from yardedit.formats.roads import add_roads
from yardedit.model import Change, Road, Stretch, Vehicle
from yardedit.model.body import length_of


def station():
    """Number 2 runs east through two switches, forks at the first, and recurs far away."""
    nodes = {1: (0, 0), 2: (100, 0), 3: (200, 0), 4: (300, 0), 5: (300, 40), 6: (300, -20)}
    nodes |= {7: (0, 900), 8: (100, 900), 9: (200, 900), 10: (200, 920)}
    two = {"railway:track_ref": "2"}
    ways = {1: ([1, 2], two), 2: ([2, 5], two), 3: ([3, 2], two), 4: ([3, 4], two), 5: ([3, 6], {"ref": "2"})}
    return Map(nodes, ways | {6: ([7, 8, 9], two), 7: [8, 10]}).open()


def test_a_track_number_runs_straight_on_and_makes_a_road_wherever_it_recurs():
    opened = station()
    assert list(opened.yard.roads.values()) == [
        Road("road_w1", "2", (port("w1<"), port("w3>"), port("w4<"))),
        Road("road_w6", "2", (port("w6<"), port("w6_2<"))),
    ]
    assert finding(opened, "read", "roads").count == 2


def test_tracks_in_disorder_are_strung_together_under_an_id_that_is_free():
    yard = yard_of({"a": ("p", "q", 1), "b": ("r", "q", 1), "c": ("r", "s", 1), "d": ("x", "y", 1)}, "a> b>, b< c<")
    add_roads(yard, [Road("a", "Main", tuple(map(port, ["c<", "d<", "a<", "b<"])))])
    assert list(yard.roads.values()) == [Road("a_2", "Main", (port("a<"), port("b>"), port("c<")))]


@pytest.mark.parametrize(
    ("file", "roads", "name", "tracks", "length"),
    [
        ("weert.railml", 9, "Track 2", 11, 2000),
        ("asker.railml", 7, "t1", 6, 2780),
        ("simple-example-3.1.xml", 1, "trc03", 3, 4000),
        ("erfurt.osm", 6, "11", 4, 546),
    ],
)
def test_real_files(file, roads, name, tracks, length):
    opened = open_file(shared("real/" + file), drawing=False)
    yard = opened.yard
    (road,) = (road for road in yard.roads.values() if road.name == name)
    assert (len(road.tracks), round(length_of(yard.course(road.id)))) == (tracks, length)
    assert finding(opened, "read", "roads").count == roads
    assert from_bytes(to_bytes(yard)).yard.roads == yard.roads


def test_geojson_and_graphml_follow_bodies_and_carry_roads():
    yard = station().yard
    first, second = (yard.tracks[key].length for key in ("w1", "w3"))
    body = [Stretch("w1", first - 30, first), Stretch("w3", second, second - 20)]
    yard.apply(Change(added=(Vehicle("train", "w1", 0, 50).laid_on(body),)))
    features = {each["id"]: each for each in json.loads(geojson.write(yard, Report()))["features"]}
    for key, eastings in (("train", (70, 100, 120)), ("road_w1", (0, 100, 200, 300))):
        assert features[key]["geometry"]["coordinates"] == [pytest.approx(lon_lat(e, 0), abs=3e-7) for e in eastings]
    assert [features[key]["properties"]["road"] for key in ("w3", "w2")] == ["road_w1", None]
    graph = nx.parse_graphml(graphml.write(yard, Report()).decode())
    assert json.loads(graph.graph["roads"])["road_w6"] == {"name": "2", "tracks": [["w6", "begin"], ["w6_2", "begin"]]}
    assert [track for track, *_ in json.loads(graph.graph["bodies"])["train"]] == ["w1", "w3"]
    assert sum(facts.get("road") == "road_w1" for *_, facts in graph.edges(data=True)) == 3
