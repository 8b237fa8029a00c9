import pytest

from tests.formats.railml.support import finding, turns
from tests.formats.railml.v3.files import along, at, document, element, read
from yardedit.formats import from_bytes

ELEMENTS = [element(key, 100) for key in "abc"]
SWITCH = "a> b<,a> c<,b< c< None"
LEGS = '<leftBranch netRelationRef="ab"/><rightBranch netRelationRef="ac"/>'


def tracks(inside=""):
    return f'<tracks><track id="T">{along("b")}{inside}</track></tracks>'


def group(value, *members):
    state = f'<infrastructureState value="{value}">{"".join(members)}</infrastructureState>'
    return f"<infrastructureStates>{state}</infrastructureStates>"


def member(key, value="", inside=""):
    return f'<elementState refersToElement="{key}" value="{value}">{inside}</elementState>'


def until(day):
    return f'<validityTime><period from="2001-01-01T00:00:00" to="{day}T00:00:00"/></validityTime>'


@pytest.mark.parametrize(
    ("listed", "locked"),
    [
        (group("operational", member("T", "disabled")), "b"),
        (group("operational", member("c", "closed")), "c"),
        (group("operational", member("L", "closed")), "ac"),
        (group("operational", member("L", "closed"), member("c", "operational")), "a"),
        (group("planned", member("T")), "b"),
        (group("closed", member("T", "closed")), "b"),
        (group("closed", member("T", "operational")), "ac"),
        (group("planned"), ""),
        (group("operational", member("T", "closed", until("2002-01-01"))), ""),
        (group("operational", member("T", "closed", until("2999-01-01"))), "b"),
    ],
    ids=range(10),
)
def test_listed_states(listed, locked):
    line = f'<lines><line id="L">{along("coarse")}</line></lines>'
    coarse = element(
        "coarse",
        inside='<elementCollectionUnordered><elementPart ref="a"/><elementPart ref="c"/></elementCollectionUnordered>',
    )
    assert sorted(read([*ELEMENTS, coarse], SWITCH, tracks() + line, drawing=listed).yard.locked) == list(locked)


@pytest.mark.parametrize(
    ("general", "own", "locked"),
    [
        ("operational", '<elementState value="withdrawn"/>', "b"),
        ("operational", '<elementState value="closed"><validity from="2999-01-01"/></elementState>', ""),
        ("closed", '<elementState value="operational"/>', "ac"),
    ],
)
def test_states_of_version_3_3(general, own, locked):
    text = document(ELEMENTS, SWITCH, tracks(own), version="3.3")
    text = text.replace("</common>", f'<states><state value="{general}"/></states></common>')
    assert sorted(from_bytes(text.encode()).yard.locked) == list(locked)


@pytest.mark.parametrize(
    ("state", "attributes", "expected"),
    [
        ("disabled", 'defaultCourse="right"', {"a> c<"}),
        ("disabled", "", set()),
        ("dismantled", 'continueCourse="left"', {"a> b<"}),
        ("operational", "", {"a> b<", "a> c<"}),
    ],
)
def test_a_switch_that_is_out_of_use(state, attributes, expected):
    switch = f'<switchesIS><switchIS id="w" {attributes}>{LEGS}</switchIS></switchesIS>'
    assert turns(read(ELEMENTS, SWITCH, switch, drawing=group("operational", member("w", state))).yard) == expected


def stops(*places):
    written = (
        f'<bufferStop id="x{n}"><spotLocation netElementRef="b" {place}/></bufferStop>'
        for n, place in enumerate(places)
    )
    return f"<bufferStops>{''.join(written)}</bufferStops>"


@pytest.mark.parametrize(
    ("relations", "places", "length", "ends"),
    [
        ("a> b<", ['pos="30"'], 30, {"end": "x0"}),
        ("a> b>", ['intrinsicCoord="0.7"'], 30, {"begin": "x0"}),
        ("a> b<", ['pos="99.5"'], 100, {"end": "x0"}),
        ("a> b<,b> c<", ['pos="30" applicationDirection="normal"'], 30, {"end": "x0"}),
        ("", ['pos="10"', 'pos="95"'], 85, {"begin": "x0", "end": "x1"}),
    ],
)
def test_a_buffer_stop_short_of_the_end(relations, places, length, ends):
    yard = read(ELEMENTS, relations, stops(*places) + tracks('<name name="Spur"/>')).yard
    assert (yard.tracks["b"].length, yard.tracks["b"].name) == (length, "Spur")
    assert sum(track.length for track in yard.tracks.values()) == 300
    for end, key in ends.items():
        assert (yard.tracks["b"].node(end), yard.kind(key)) == (key, "buffer_stop")


def test_a_buffer_stop_between_two_tracks_parts_them_unless_it_is_gone():
    parts = ELEMENTS, "a> b<", stops('pos="0"')
    assert not turns(read(*parts).yard)
    assert turns(read(*parts, drawing=group("operational", member("x0", "dismantled"))).yard) == {"a> b<"}


@pytest.mark.parametrize(
    ("members", "spot", "expected"),
    [
        (["a"], "", [(30, 40)]),
        (['a posBegin="10"'], "", [(10, 40)]),
        (['a posEnd="90"'], "", [(50, 40)]),
        (["a"], '<spotLocation netElementRef="a" pos="5"/>', [(5, 40)]),
        (["a", "b"], "", [(80, 20), (0, 20)]),
        (['a posBegin="10" posEnd="90"'], "", [(10, 80)]),
    ],
)
def test_a_platform_is_as_long_as_it_says_where_an_end_is_unsaid(members, spot, expected):
    platform = f'<platforms><platform id="p">{along(*members)}{spot}<length value="40"/></platform></platforms>'
    assert [(m.position, m.length) for m in read(ELEMENTS, SWITCH, platform).yard.markers.values()] == expected


def test_one_way_track_and_one_way_turns():
    yard = read(ELEMENTS, "a> b< AB,c< b> BA").yard
    assert (yard.tracks["b"].one_way, any(node.barred for node in yard.nodes.values())) == ("end", False)
    (barred,) = (pair for node in read(ELEMENTS, "a> b< AB").yard.nodes.values() for pair in node.barred)
    assert barred == (("b", "begin"), ("a", "end"))


def test_gauges():
    stated = ("1.435", "a", "b"), ("1000", "a", "c")
    gauges = "".join(f'<trackGauge value="{value}">{along(*keys)}</trackGauge>' for value, *keys in stated)
    yard = read(ELEMENTS, SWITCH, f"<trackGauges>{gauges}</trackGauges>").yard
    assert [track.gauges for track in yard.tracks.values()] == [(1000, 1435), (1435,), (1000,)]


def test_a_turntable():
    table = f'<turntables><turntable id="w" usableTrackLength="22">{at("a>")}</turntable></turntables>'
    yard = read(ELEMENTS, SWITCH, table).yard
    assert (yard.kind("w"), yard.nodes["w"].table_length, len(yard.ports("w"))) == ("turntable", 22, 3)


def test_a_branch_speed_and_the_through_leg():
    legs = LEGS.replace('"ac"', '"ac" branchingSpeed="40"')
    node = read(ELEMENTS, SWITCH, f'<switchesIS><switchIS id="w">{legs}</switchIS></switchesIS>').yard.nodes["w"]
    assert (node.through, node.side, node.branch_speed) == (("b", "begin"), "right", 40)


def test_a_profile_that_only_lowers_speeds_is_left_out():
    special = f'<speedSection maxSpeed="20">{along("a")}<validForSpeedProfile ref="heavy"/></speedSection>'
    sections = f'<speeds><speedSection maxSpeed="80">{along("a")}</speedSection>{special}</speeds>'
    profiles = '<speedProfiles><speedProfile id="heavy" influence="decreasing"/></speedProfiles></common>'
    opened = from_bytes(document(ELEMENTS, SWITCH, sections).replace("</common>", profiles).encode())
    assert (opened.yard.tracks["a"].speed_limit, finding(opened.report, "left out", "special").count) == (80, 1)


@pytest.mark.parametrize(
    ("code", "course", "begin"),
    [
        (2180, [(484970.23, 631814.1), (485492.86, 632666.09)], (20.93, 52.215)),
        (25832, [(356670.876, 5540547.37), (0, 0), (357387.449, 5540528.247)], (7, 50)),
    ],
)
def test_x_is_the_axis_that_the_system_calls_so(code, course, begin):
    geo = read([element("a", 1000, course=course)], crs=f"epsg:{code}").yard.tracks["a"].geo
    assert (geo[0], len(geo)) == (pytest.approx(begin, abs=1e-5), 2)
