"""Stations that other programs wrote, against the figures of an independent reader."""

import math
import re
from collections import Counter
from functools import cache
from itertools import combinations

import pytest

from tests.formats.railml.support import figures, finding, schema_errors
from tests.shared import shared
from yardedit.formats import load, open_file, save
from yardedit.model import Point
from yardedit.model.geometry import nearest
from yardedit.routing import Router

FIGURES = {
    "asker.railml": (21_121, 11, 14, 39_132),
    "weert.railml": (10_425, 13, 30, 37_425),
    "twotrack.railml": (1_500, 2, 1, 995),
    "simple-example-2.4.xml": (6_200, 5, 5, 20_650),
    "simple-example-3.1.xml": (6_200, 5, 5, 20_650),
    "railoscope-2.4.xml": (6_900, 6, 8, 31_500),
}
NAMES = [*FIGURES, "rail-aid-3.1.railml"]


@cache
def opened(name):
    return open_file(shared(f"real/{name}"))


def kinds(yard):
    return Counter(map(yard.kind, yard.nodes))


@pytest.mark.parametrize("name", FIGURES)
def test_reference_figures(name):
    assert figures(opened(name).yard) == FIGURES[name]
    assert not opened(name).native


def test_rail_aid_and_its_doubtful_lengths():
    yard, report = opened("rail-aid-3.1.railml").yard, opened("rail-aid-3.1.railml").report
    assert figures(yard)[1:3] == (14, 22)
    assert (kinds(yard)["switch"], kinds(yard)["double_slip"]) == (22, 1)
    doubted = finding(report, "warning", "a thousand times too large").places
    assert set(doubted) == {key for key, track in yard.tracks.items() if track.length > 10_000}


OWN_FAULTS = {
    ("asker.railml", "railml2"): r"^oe\d+$",
    ("weert.railml", "railml2"): "attribute 'dir' is not allowed",
    ("rail-aid-3.1.railml", "railml3"): r"e\+6'|hasDemarcatingBufferstop",
}
"""Those that come back with the file."""


@pytest.mark.parametrize("name", [*NAMES, "helsinki.osm"])
@pytest.mark.parametrize("format", ["railml3", "railml2"])
def test_exports_are_valid_and_give_the_same_distances(name, format, tmp_path):
    yard = opened(name).yard
    save(yard, tmp_path / "yard.xml", format)
    save(yard, tmp_path / "plain.xml", format, plain=True)
    faults = schema_errors(tmp_path / "yard.xml", skip_foreign=True)
    own = OWN_FAULTS.get((name, format), "^$")
    assert [fault for fault in faults if not re.search(own, fault)] == []
    assert figures(load(tmp_path / "yard.xml")) == figures(load(tmp_path / "plain.xml")) == figures(yard)


@pytest.mark.parametrize("name", NAMES)
def test_no_track_is_drawn_on_another_or_doubles_back(name):
    yard = opened(name).yard
    for one, other in combinations(yard.tracks, 2):
        for a, b in ((one, other), (other, one)):
            middle = yard.locate(a, yard.tracks[a].length / 2)[0]
            assert nearest(yard.line(b), middle).distance > 2, (a, b)
    for node in yard.nodes.values():
        assert all(yard.heading(one).dot(yard.heading(other)) < 0 for one, other in node.turns), node.id


def test_a_train_runs_through_asker_by_names_that_tell_things_apart():
    yard = opened("asker.railml").yard
    assert len({item.label for item in (*yard.tracks.values(), *yard.nodes.values())}) == 36 + 32
    route = Router(yard).route(start="t1.1", finish="t3.2", length=200, exit="end")
    assert (route.distance, route.reversals) == (14 + 2759 + 200, 0)
    assert finding(opened("asker.railml").report, "left out", "visualization, in which tracks jump")


@pytest.mark.parametrize("name", ["simple-example-2.4.xml", "simple-example-3.1.xml"])
def test_the_simple_example_has_its_branches_on_their_true_sides(name):
    yard = opened(name).yard
    at = {node.name: node.at for node in yard.nodes.values()}
    assert at["68W02"].x < at["69W03"].x < at["69W04"].x
    assert at["69W04"].y > at["69W03"].y
    assert Counter(marker.kind for marker in yard.markers.values()) == {"signal": 13, "platform": 4, "derailer": 1}


def test_railoscope_is_turned_the_right_way_up():
    yard = opened("railoscope-2.4.xml").yard
    assert yard.kind("sw32") == "double_slip"
    assert yard.nodes["sw32"].at == yard.nodes["sw25"].at.plus(Point(20, 20))
    assert {yard.tracks[port.track].clearance(port.end) for port in yard.ports("sw32")} == {45}
    assert math.isclose(yard.properties.scale, 5)
