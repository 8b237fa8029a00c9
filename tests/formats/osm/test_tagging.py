import pytest

from tests.formats.osm.mapping import Map, finding
from yardedit.model import FileError

LINE = {1: (0, 0), 2: (100, 0), 3: (400, 0)}


def joined(short, long):
    return Map(LINE, {1: ([1, 2], short), 2: ([2, 3], long)}).open()


@pytest.mark.parametrize(
    ("short", "long", "name"),
    [
        ({"railway:track_ref": "3a"}, {"ref": "2600"}, "3a"),
        ({"ref": "1"}, {"ref": "<b>&"}, "<b>&"),
        ({"name": "Valley line"}, {}, ""),
    ],
)
def test_names(short, long, name):
    assert joined(short, long).yard.tracks["w1"].name == name


@pytest.mark.parametrize(
    ("text", "limit"),
    [("40", 40), ("25 mph", 40.234), ("25mph", 40.234), ("60 km/h", 60), ("7,5", 7.5), ("80;60", 60), ("none", None)],
)
def test_speed_limits(text, limit):
    opened = joined({"maxspeed": text}, {})
    assert (opened.yard.tracks["w1"].speed_limit, opened.report.about("left out")) == (limit, [])


@pytest.mark.parametrize("text", ["walk", "0", "-5", "nan", "1e999"])
def test_a_speed_limit_that_cannot_be_read_is_reported(text):
    opened = joined({"maxspeed": text}, {})
    assert (opened.yard.tracks["w1"].speed_limit, finding(opened, "left out", "speed").places) == (None, ["w1"])


def test_the_lowest_limit_holds_for_the_whole_track():
    opened = joined({"maxspeed:forward": "30"}, {"maxspeed": "100"})
    assert (opened.yard.tracks["w1"].speed_limit, finding(opened, "guessed", "lowest").places) == (30, ["w1"])


@pytest.mark.parametrize(
    ("tags", "role", "usage"),
    [
        ({"service": "crossover"}, "connecting", "connectingTrack"),
        ({"service": "yard"}, "destination", "sidingTrack"),
        ({"service": "spur"}, "destination", "sidingTrack"),
        ({"service": "siding"}, "destination", "secondaryTrack"),
        ({"usage": "main"}, "destination", "mainTrack"),
        ({}, "destination", ""),
    ],
)
def test_role_and_usage_follow_the_most_metres(tags, role, usage):
    track = joined({"service": "crossover"}, tags).yard.tracks["w1"]
    assert (track.role, track.usage) == (role, usage)


@pytest.mark.parametrize(
    ("way", "facing", "direction", "side"),
    [
        ([2, 4, 3], "forward", "end", "left"),
        ([3, 4, 2], "forward", "begin", "right"),
        ([2, 4, 3], "both", None, "left"),
    ],
)
def test_a_signal_faces_as_its_own_way_is_drawn(way, facing, direction, side):
    tags = {"railway": "signal", "ref": "N2", "railway:signal:direction": facing, "railway:signal:position": "left"}
    (signal,) = Map(LINE | {4: (250, 0, tags)}, {1: [1, 2], 2: way}).open().yard.markers.values()
    assert (signal.kind, signal.name, signal.direction, signal.side) == ("signal", "N2", direction, side)
    assert signal.position == pytest.approx(250, abs=0.02)


def test_a_derailer_at_the_very_end_and_a_signal_off_the_track():
    nodes = LINE | {3: (400, 0, {"railway": "derail"}), 4: (9, 9, {"railway": "signal"})}
    yard = Map(nodes, {1: [1, 2, 3]}).open().yard
    assert [(marker.kind, marker.position) for marker in yard.markers.values()] == [
        ("derailer", yard.tracks["w1"].length)
    ]


def test_other_kinds_of_railway_are_an_option():
    mixed = Map(LINE, {1: [1, 2], 2: ([2, 3], {"railway": "tram"}), 3: ([1, 3], {"railway": "platform"})})
    assert finding(mixed.open(), "left out", "railway=tram").count == 1
    assert mixed.open(railways=("rail", "tram")).yard.tracks["w1"].length == pytest.approx(400, abs=0.02)
    with pytest.raises(FileError, match=r"no ways of railway=subway; .* rail, tram$"):
        mixed.open(railways=["subway"])


def test_the_yard_is_an_import_with_its_credit_and_north_up():
    opened = Map({1: (0, 0), 2: (0, 100)}, {1: [1, 2]}).open()
    assert not opened.native
    assert "OpenStreetMap contributors" in opened.yard.properties.credit
    assert opened.yard.nodes["n2"].at == pytest.approx((0, -50), abs=0.01)
