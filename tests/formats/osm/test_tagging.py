import pytest

from tests.formats.osm.mapping import Map, fault, finding, star
from yardedit import Router
from yardedit.formats import osm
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
        ({"name": "Coal Road", "service": "siding"}, {}, "Coal Road"),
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


def facts(yard, field):
    return {key: getattr(track, field) for key, track in yard.tracks.items()}


def test_yard_tracks_go_by_their_names():
    assert facts(osm.read_xml(fault("names")).yard, "name") == {
        "w1": "",
        "w2": "Coal Road",
        "w3": "Back Road",
        "w4": "",
    }


@pytest.mark.parametrize("name", ["disused", "history", "oneway"])
def test_no_route_leads_over_track_that_is_closed_gone_or_one_way(name):
    yard = osm.read_xml(fault(name)).yard
    if name == "disused":
        assert [key for key, locked in facts(yard, "locked").items() if locked] == ["w2"]
    assert Router(yard).route(start="w4", finish="w1", length=50).distance == pytest.approx(439.9, abs=0.05)


@pytest.mark.parametrize(
    ("tags", "locked"),
    [
        ({"disused": "yes"}, True),
        ({"abandoned": "yes"}, True),
        ({"construction": "yes"}, True),
        ({"disused:railway": "rail"}, True),
        ({"railway": "disused"}, True),
        ({"operational_status": "closed"}, True),
        ({"disused": "no"}, False),
        ({"construction": "minor", "proposed:railway": "rail"}, False),
        ({"abandoned:railway": "narrow_gauge"}, False),
    ],
    ids=str,
)
def test_only_the_closed_part_of_a_track_is_locked(tags, locked):
    yard = Map(LINE, {1: [1, 2], 2: ([2, 3], tags)}).open(railways=("rail", "disused")).yard
    assert facts(yard, "locked") == ({"w1": False, "w2": True} if locked else {"w1": False})


def test_a_cut_leaves_the_ids_of_other_tracks_alone():
    nodes = LINE | {4: (500, 0), 5: (500, 9)}
    yard = Map(nodes, {1: [1, 2], 2: ([2, 3, 4], {"oneway": "yes"}), 3: [3, 5]}).open().yard
    assert facts(yard, "begin") == {"w1": "n1", "w2": "n3", "w3": "n3", "w2_2": "n2"}


@pytest.mark.parametrize(
    ("tags", "towards"),
    [
        ({"oneway": "yes"}, "begin"),
        ({"oneway": "-1"}, "end"),
        ({"oneway": "no"}, None),
        ({"oneway": "reversible"}, None),
        ({"railway:preferred_direction": "forward"}, None),
    ],
    ids=str,
)
@pytest.mark.parametrize("twin", [{}, {2: [2, 3]}], ids=["alone", "on another way"])
def test_one_way_track_counts_from_its_own_way(tags, towards, twin):
    yard = Map(LINE, {1: [1, 2], 3: ([3, 2], tags)} | twin).open().yard
    assert [track.one_way for track in yard.tracks.values() if track.end == "n3"] == [towards]


def test_a_route_keeps_to_one_gauge():
    router = Router(osm.read_xml(fault("gauge-mixed")).yard)
    pairs = [("w2", "w3"), ("w1", "w2"), ("w1", "w3")]
    assert [router.route(start=one, finish=other, length=20).found for one, other in pairs] == [False, True, True]


def test_a_limit_holds_until_the_tail_has_left_it():
    route = Router(osm.read_xml(fault("speed-tail")).yard).route(start="w1", finish="w4", length=500, exit="end")
    assert route.seconds == pytest.approx(396, abs=0.5)


def test_the_samples_of_one_way_track_and_mixed_gauge():
    assert facts(osm.read_xml(fault("oneway")).yard, "one_way") == {"w1": None, "w2": "end", "w3": "begin", "w4": None}
    assert facts(osm.read_xml(fault("gauge-mixed")).yard, "gauges") == {
        "w1": (1435, 1668),
        "w2": (1435,),
        "w3": (1668,),
    }


@pytest.mark.parametrize(
    ("text", "gauges"),
    [
        *((text, (1435,)) for text in ("1435 mm", "standard", "1.435", "1,435", "4'8.5\"", "4 ft 8 1/2 in")),
        *((text, (1000, 1435)) for text in ("1435; 1000", "1000,1435", "1000/1435", "narrow;Standard")),
        ("broad", (1520,)),
        ("unknown", ()),
    ],
)
def test_gauges(text, gauges):
    assert facts(joined({}, {"gauge": text}).yard, "gauges") == {"w1": gauges}


def test_a_break_of_gauge_is_a_joint_and_a_word_takes_the_files_own_width():
    assert facts(joined({"gauge": "1435"}, {"gauge": "750"}).yard, "gauges") == {"w1": (1435,), "w2": (750,)}
    opened = joined({"gauge": "narrow"}, {"gauge": "750"})
    assert (facts(opened.yard, "gauges"), finding(opened, "guessed", "750 mm").places) == ({"w1": (750,)}, ["w1"])


@pytest.mark.parametrize(
    ("tags", "limit"), [({"oneway": "yes"}, 80), ({"oneway": "-1"}, 30), ({"maxspeed:backward": "60"}, 60), ({}, 30)]
)
def test_a_speed_for_one_direction_outweighs_the_general_one(tags, limit):
    tags = {"maxspeed": "30", "maxspeed:forward": "80"} | tags
    assert joined(tags, tags).yard.tracks["w1"].speed_limit == limit


@pytest.mark.parametrize(
    ("first", "second", "ends"),
    [("12.1", "12,3", [12000, 12400]), ("0.1", "-0.1", [200, -200]), ("12.1", "47.0", []), ("12.1", "", [])],
)
def test_mileage_runs_on_from_the_milestones(first, second, ends):
    posts = {
        key: (east, 0, {"railway": "milestone", "railway:position": text})
        for key, east, text in ((2, 100, first), (4, 300, second))
    }
    mileage = Map(LINE | posts, {1: [1, 2, 4, 3]}).open().yard.tracks["w1"].mileage
    assert [post.mileage for post in mileage[::3]] == pytest.approx(ends, abs=0.05)


@pytest.mark.parametrize("turned", [0, 90, 177])
@pytest.mark.parametrize(("side", "through"), [("left", "w2"), ("right", "w3")])
def test_a_switchs_stated_side_tells_its_through_leg(side, through, turned):
    tags = {"railway": "switch", "ref": "7", "railway:turnout_side": side, "railway:maxspeed:diverging": "25 mph"}
    node = star(tags, 180, 0, 6, turned=turned).open().yard.nodes["n9"]
    assert (node.side, node.through.track, node.branch_speed, node.code) == (side, through, 40.234, "7")


@pytest.mark.parametrize(
    ("words", "kind"),
    [
        ("main minor", "main"),
        ("main distant", "combined"),
        ("minor", "shunting"),
        ("main_repeated", "repeater"),
        ("whistle", ""),
    ],
)
def test_signal_types(words, kind):
    tags = {"railway": "signal", "ref": "N2"} | {f"railway:signal:{word}": "yes" for word in words.split()}
    (signal,) = Map(LINE | {2: (100, 0, tags)}, {1: [1, 2, 3]}).open().yard.markers.values()
    assert (signal.signal_type, signal.code) == (kind, "N2")
