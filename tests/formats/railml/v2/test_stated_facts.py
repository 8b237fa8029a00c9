import pytest
from pyproj import Transformer

from tests.formats.railml.v2.files import incoming, link, outgoing, read, switch, track

SIDING = track("s", 50, begin=link("A"))


def geo(*values, system=""):
    return f'<geoCoord coord="{" ".join(map(str, values))}"' + (f' epsgCode="{system}"/>' if system else "/>")


def in_axis_order(code, lon, lat):
    return Transformer.from_crs(4326, code).transform(lat, lon)


@pytest.mark.parametrize(
    ("code", "lon", "lat", "step"),
    [
        (2180, 20.93, 52.215, 1),
        (2177, 17.0, 51.1, -1),
        (3006, 18.0, 59.3, 1),
        (3006, 18.0, 59.3, -1),
        (31467, 8.7, 50.1, 1),
        (31467, 8.7, 50.1, -1),
        (3035, 10.0, 50.0, 1),
        (25832, 14.0, 52.5, 1),
        (5972, 10.7, 59.9, 1),
        (4258, 10.7, 59.9, 1),
        (4258, 10.7, 59.9, -1),
    ],
)
def test_the_order_of_axes(code, lon, lat, step):
    begin, end = (geo(*in_axis_order(code, east, lat)[::step], system=f"EPSG:{code}") for east in (lon, lon + 0.01))
    course = read(track("m", 600, begin=begin, end=end)).yard.tracks["m"].geo
    assert course[0] == pytest.approx((lon, lat), abs=1e-5)


def test_each_point_is_in_its_own_system():
    ends = {"begin": geo(50, 10, system="4326"), "end": geo(*in_axis_order(25832, 10.01, 50), system="25832")}
    assert read(track("m", 717, **ends)).yard.tracks["m"].geo[1] == pytest.approx((10.01, 50))


@pytest.mark.parametrize("system", ["", "4326"])
@pytest.mark.parametrize("nowhere", [(0, 0), (0, 0, 210.5)])
def test_zeros_are_no_place(system, nowhere):
    mapping = (
        f'<trackElements><geoMappings><geoMapping pos="9">{geo(*nowhere)}</geoMapping></geoMappings></trackElements>'
    )
    ends = {"begin": geo(50, 10, system=system), "end": geo(50, 10.01, system=system)}
    assert read(track("m", 717, **ends, inside=mapping)).yard.tracks["m"].geo == ((10, 50), (10.01, 50))


def test_a_change_of_gauge_cuts_a_track():
    changes = '<gaugeChange pos="0" value="1435"/><gaugeChange pos="60" value="1000"/>'
    yard = read(track("m", 100, inside=f"<trackElements><gaugeChanges>{changes}</gaugeChanges></trackElements>")).yard
    assert [(each.length, each.gauges) for each in yard.tracks.values()] == [(60, (1435,)), (40, (1000,))]


def test_mileage_with_a_jump_places_a_marker_that_has_no_other_position():
    text = track("m", 100, inside='<ocsElements><signals><signal id="g" absPos="2010"/></signals></ocsElements>')
    jump = '<mileageChanges><mileageChange pos="40" absPosIn="1040" absPos="2000"/></mileageChanges>'
    yard = read(
        text.replace('_b" pos="0"', '_b" pos="0" absPos="1000"').replace("<connections>", jump + "<connections>")
    ).yard
    assert yard.tracks["m"].mileage == ((0, 1000), (40, 1040), (40, 2000), (100, 2060))
    assert yard.markers["g"].position == 50


@pytest.mark.parametrize("joining", ["left", "right"], ids=["towards the end", "from the tip"])
def test_the_layout_tells_how_a_file_looks_at_its_branches(joining):
    """The loop is two tracks, so only the whole circuit shows that it stays on one side."""
    line = track(
        "m", 900, switch("w1", 100, outgoing("a", course="left")), switch("w2", 800, incoming("c", course=joining))
    )
    loop = track("p", 300, begin=link("A"), end=link("b")), track("q", 400, begin=link("B"), end=link("C"))
    nodes = read(line, *loop).yard.nodes
    assert (nodes["w1"].side, nodes["w2"].side) == ("left", "right")
