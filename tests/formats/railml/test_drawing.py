"""Other programs' coordinates, of both generations."""

import pytest

from tests.formats.railml.support import finding, findings
from tests.formats.railml.v2 import files as two
from tests.formats.railml.v3 import files as three
from yardedit.model import LonLat, Point

SCHEMATIC = "the drawing, which is an automatic schematic"
ELEMENTS = [three.element("a", 200), three.element("b", 600), three.element("c", 600)]
SWITCH = "a> b<, a> c<"
LINES = {"a": [(1000, 500), (1500, 500)], "b": [(1500, 500), (3000, 500)], "c": [(1500, 500), (1600, 600), (3000, 600)]}
OURS = {"a": ((0, 0), (100, 0)), "b": ((100, 0), (400, 0)), "c": ((100, 0), (120, 20), (400, 20))}


def lines(yard):
    return {key: yard.line(key) for key in yard.tracks}


def switch_with(left, right):
    branches = f'<leftBranch netRelationRef="a{left}"/><rightBranch netRelationRef="a{right}"/>'
    return f'<switchesIS><switchIS id="w">{branches}</switchIS></switchesIS>'


def geo(x, y, system=""):
    return f'<geoCoord coord="{x} {y} 12" epsgCode="{system}"/>'


def test_a_schematic_gets_our_proportions_and_a_fitting_scale():
    yard = three.read(ELEMENTS, SWITCH, drawing=three.visualization(**LINES)).yard
    assert lines(yard) == OURS
    assert yard.properties.scale == 2


def test_a_line_drawn_from_its_tracks_end_is_turned_round():
    drawing = three.visualization(**{**LINES, "c": LINES["c"][::-1]})
    assert lines(three.read(ELEMENTS, SWITCH, drawing=drawing).yard) == OURS


def test_the_switches_tell_that_y_points_up():
    yard = three.read(ELEMENTS, SWITCH, switch_with("c", "b"), drawing=three.visualization(**LINES)).yard
    assert yard.line("c") == ((100, 20), (120, 0), (400, 0))


def test_net_elements_share_the_line_of_their_track():
    equipment = f'<tracks><track id="t">{three.along("a", "b")}</track></tracks>'
    drawing = three.visualization(t=[(1000, 500), (3000, 500)], c=LINES["c"])
    assert lines(three.read(ELEMENTS, SWITCH, equipment, drawing=drawing).yard) == OURS


@pytest.mark.parametrize(
    ("drawn", "why"),
    [
        ({"a": LINES["a"]}, "only some of the tracks"),
        ({**LINES, "c": [(2000, 900), (3000, 900)]}, "jump or double back"),
        ({**LINES, "c": [(1500, 500), (1000, 600)]}, "jump or double back"),
        (dict.fromkeys("abc", ((0, 0), (0, 0))), "jump or double back"),
    ],
)
def test_a_partial_or_misleading_drawing_gives_way_to_the_schematic(drawn, why):
    opened = three.read(ELEMENTS, SWITCH, drawing=three.visualization(**drawn))
    assert finding(opened.report, "left out", why)
    assert SCHEMATIC in findings(opened.report, "guessed")
    assert len({node.at for node in opened.yard.nodes.values()}) == 4


@pytest.mark.parametrize(("left", "right"), ["bc", "cb"])
def test_the_schematic_puts_branches_on_the_sides_that_the_file_names(left, right):
    yard = three.read(ELEMENTS, SWITCH, switch_with(left, right)).yard
    assert yard.line("a")[0].x < yard.line("a")[-1].x
    assert yard.line(left)[-1].y < yard.line(right)[-1].y


def passing_loop(leaving="left", joining="left", **more):
    switches = (
        two.switch("w", 200, two.outgoing("a", course=leaving)),
        two.switch("v", 700, two.incoming("b", course=joining)),
    )
    return two.read(
        two.track("m", 1000, *switches), two.track("loop", 510, begin=two.link("A"), end=two.link("B")), **more
    )


@pytest.mark.parametrize(
    ("leaving", "joining"), [("left", "left"), ("left", "right"), ("right", "left"), ("right", "right")]
)
def test_a_loop_lies_on_one_side_whichever_way_the_file_looks_at_its_switches(leaving, joining):
    yard = passing_loop(leaving, joining).yard
    loop, main = (yard.locate(key, 250)[0].y for key in ("loop", "m.2"))
    assert loop - main == (-20 if leaving == "left" else 20)


def test_switches_that_are_not_drawn_lie_in_proportion_and_a_loop_is_bowed_out():
    shown = "".join(
        f'<trackElementVis ref="{key}"><position x="{x}" y="7"/></trackElementVis>'
        for key, x in (("m_b", 0), ("m_e", 50))
    )
    opened = passing_loop(
        after=f'<infrastructureVisualizations><visualization><lineVis><trackVis ref="m">{shown}</trackVis></lineVis>'
        "</visualization></infrastructureVisualizations>"
    )
    assert opened.yard.line("m.2") == (Point(50, 0), Point(175, 0))
    assert opened.yard.line("loop") == ((50, 0), (70, -20), (155, -20), (175, 0))
    assert finding(opened.report, "guessed", "on top of another").places == ["loop"]


def test_local_coordinates_are_drawn_north_up():
    bend = f'<trackElements><geoMappings><geoMapping pos="60">{geo(60, 0)}</geoMapping></geoMappings></trackElements>'
    yard = two.read(two.track("m", 100, begin=geo(0, 0), end=geo(60, 40), inside=bend)).yard
    assert (yard.line("m"), yard.tracks["m"].geo) == (((0, 40), (60, 40), (60, 0)), ())


@pytest.mark.parametrize(
    ("begin", "end"),
    [
        (geo(50, 7, "urn:ogc:def:crs:EPSG::4326"), geo(50, 7.01, "urn:ogc:def:crs:EPSG::4326")),
        (geo(7, 50, "4326"), geo(7.01, 50, "4326")),
        (geo(50, 7), geo(50, 7.01)),
        (geo(356670.876, 5540547.370, "EPSG:25832"), geo(357387.449, 5540528.247, "EPSG:25832")),
        (geo(5540547.370, 356670.876, "EPSG:25832"), geo(5540528.247, 357387.449, "EPSG:25832")),
    ],
)
def test_places_on_earth_in_any_system_and_order(begin, end):
    yard = two.read(two.track("m", 717, begin=begin, end=end)).yard
    assert [LonLat(round(lon, 5), round(lat, 5)) for lon, lat in yard.tracks["m"].geo] == [(7, 50), (7.01, 50)]
    assert yard.line("m")[1].x - yard.line("m")[0].x == pytest.approx(717, abs=1)


def test_surveyed_ends_with_no_curves_between_them_only_guide_the_schematic():
    courses = {"a": [(0, 0), (200, 0)], "b": [(200, 0), (800, 0)], "c": [(200, 0), (800, 5)]}
    opened = three.read([three.element(key, course=course) for key, course in courses.items()], SWITCH)
    assert SCHEMATIC in findings(opened.report, "guessed")
    assert opened.yard.line("c")[-1].y - opened.yard.line("b")[-1].y == -20


def test_a_coordinate_that_is_no_number_does_not_cost_the_file():
    opened = three.read(ELEMENTS, SWITCH, drawing=three.visualization(**{**LINES, "a": [("NaN", 0), (1500, 500)]}))
    assert len(opened.yard.tracks) == 3
    assert finding(opened.report, "warning", "not numbers").count == 1
