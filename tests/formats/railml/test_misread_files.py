"""Small files that are easily misread, each with its right value."""

from functools import cache
from pathlib import Path

import pytest

from tests.formats.railml.support import finding, findings
from yardedit import Router
from yardedit.cli import main
from yardedit.formats import load, open_file, save
from yardedit.layout.crossings import flyovers
from yardedit.model import Port

FAULTS = Path(__file__).parent / "faults"
SCHEMATIC = "the drawing, which is an automatic schematic"


@cache
def opened(name):
    return open_file(FAULTS / name)


@pytest.mark.parametrize("via", [None, "railml3", "railml2"])
@pytest.mark.parametrize(
    ("name", "start", "finish", "length", "expected"),
    [
        ("r2-closed.railml", "east", "west", 50, 525),
        ("r3-closed.railml", "east", "west", 50, 525),
        ("dismantled-3.3.railml", "a", "c", 20, None),
        ("dismantled-3.3.railml", "a", "b", 20, 160),
        ("padlocked-switch-2.4.xml", "main.1", "main.2", 20, None),
        ("padlocked-switch-2.4.xml", "main.1", "side", 20, 110),
        ("buffer-stop-mid-3.1.xml", "A", "C", 180, None),
        ("buffer-stop-mid-3.1.xml", "A", "C", 120, 360),
        ("clearance-2.5.xml", "main.1", "side", 180, None),
        ("clearance-2.5.xml", "main.1", "side", 150, 225),
    ],
)
def test_routes_also_after_saving(name, start, finish, length, expected, via, tmp_path):
    yard = opened(name).yard
    if via:
        save(yard, tmp_path / "saved.xml", via)
        yard = load(tmp_path / "saved.xml")
    route = Router(yard).route(start=start, finish=finish, length=length, clearance="clearance" in name)
    assert (route.distance if route.found else None) == expected


def test_lengths_and_speeds():
    assert opened("r3-gap.railml").yard.tracks["b"].length == 200
    route = Router(opened("speed-carries-on-2.4.xml").yard).route(start="A", finish="C", length=20)
    assert round(route.seconds) == 511
    tracks = opened("r2-speed-end.railml").yard.tracks
    assert (tracks["a.1"].speed_limit, tracks["a.2"].speed_limit) == (10, 40)
    assert opened("branch-speed-2.4.xml").yard.nodes["W1"].branch_speed == 5


@pytest.mark.parametrize(
    ("name", "begin", "within"),
    [
        ("epsg2180-warsaw-2.4.xml", (20.93, 52.215), 1e-5),
        ("r2-epsg-default.railml", (10, 50), 0.02),
        ("r2-zero-coord.railml", (10, 50), 1e-9),
    ],
)
def test_places(name, begin, within):
    (track,) = opened(name).yard.tracks.values()
    assert track.geo[0] == pytest.approx(begin, abs=within)
    assert len(track.geo) == 2


def test_a_drawing_beside_the_infrastructure():
    yard, report = opened("drawing-3.2.xml").yard, opened("drawing-3.2.xml").report
    begin, end = yard.line("B")
    assert end.x - begin.x == pytest.approx(end.y - begin.y)
    assert not report.about("guessed") + report.about("left out")


def test_sides_and_platforms():
    assert [marker.side for marker in opened("lateral-side-3.1.xml").yard.markers.values()] == ["left", "left"]
    assert opened("platform-no-extent.railml").yard.markers["p"].length == 120
    platform = opened("platform-pos-is-mileage.railml").yard.markers["p"]
    assert (platform.position, platform.length) == (200, 200)


@pytest.mark.parametrize("name", ["wedges.xml", "invented-flyover.xml"])
@pytest.mark.parametrize("hands", ["stated", "unsaid"])
def test_surveyed_switches_give_a_flat_schematic(name, hands, tmp_path):
    text = (FAULTS / name).read_text(encoding="utf-8")
    (tmp_path / name).write_text(text if hands == "stated" else text.replace(" course=", " x="), encoding="utf-8")
    found = open_file(tmp_path / name)
    assert SCHEMATIC in findings(found.report, "guessed")
    assert not any(flyovers(found.yard, key) for key in found.yard.tracks)


def test_the_through_leg_and_side_are_those_stated():
    switch = opened("through-leg.xml").yard.nodes["w"]
    assert (switch.through, switch.side) == (Port("m.2", "begin"), "left")


def test_elements_outside_their_lists():
    assert opened("no-wrapper-3.3.railml").yard.tracks["a"].length == 100
    assert finding(opened("no-wrapper-3.3.railml").report, "warning", "<netElements>").count == 1


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("ampersand.xml", "line 6: the XML is broken: an & stands by itself; write it as &amp;"),
        ("huge-length.railml", "line 18: the length of netElement t1 is more than the limit of 100,000 km"),
    ],
)
def test_refusals(name, cause, capsys):
    assert main(["info", str(FAULTS / name)]) == 2
    assert capsys.readouterr().err == f"yardedit: {FAULTS / name}: {cause}\n"


@pytest.mark.parametrize("name", ["S\u00fcd", "Su\u0308d"], ids=["composed", "combining"])
def test_a_name_with_an_accent(name):
    assert Router(opened("nfd-name.railml").yard).route(start="A", finish=name, length=20, empty=True).found
