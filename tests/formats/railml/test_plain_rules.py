"""A plain export opens with the rules of its yard, also those that railML has no words for."""

import pytest

from tests.formats.railml.support import finding, schema_errors, turns
from tests.formats.railml.v2.files import incoming, link, outgoing, read, switch, track
from tests.shared import shared
from yardedit import Router
from yardedit.formats import load, open_file, save
from yardedit.model import edits

both_generations = pytest.mark.parametrize("format", ["railml2", "railml3"])


def again(yard, path, format, *changes):
    for change in changes:
        yard.apply(change(yard))
    save(yard, path / "out.xml", format, plain=True)
    assert schema_errors(path / "out.xml", plain=True) == []
    return load(path / "out.xml")


def station(side="left"):
    """A loop on the left. Its second switch is "right" as seen from the tip."""
    ends = {"begin": '<openEnd id="west"/>', "end": '<openEnd id="east"/>'}
    switches = switch("w1", 100, outgoing("a", course="left")), switch("w2", 500, incoming("b", course=side))
    return read(track("m", 600, *switches, **ends), track("loop", 410, begin=link("A"), end=link("B"))).yard


@both_generations
def test_one_way_track(format, tmp_path):
    yard = again(load(shared("cases/faults/oneway.osm")), tmp_path, format)
    assert Router(yard).route(start="w4", finish="w1", length=50).distance == pytest.approx(439.9, abs=0.1)
    assert [yard.tracks[key].one_way for key in ("w1", "w2", "w3")] == [None, "end", "begin"]


@both_generations
def test_a_turntable(format, tmp_path):
    source = load(shared("cases/faults/turntable-area.osm"))
    (key,) = (key for key in source.nodes if source.kind(key) == "turntable")
    yard = again(source, tmp_path, format, lambda yard: edits.alter(yard, [key], name="Table"))
    assert (yard.nodes[key].name, turns(yard), yard.ports(key)) == ("Table", turns(source), source.ports(key))
    assert yard.nodes[key].table_length == pytest.approx(source.nodes[key].table_length)
    assert open_file(tmp_path / "out.xml").report.about("left out") == []
    assert again(yard, tmp_path, format, lambda y: edits.alter(y, [key], table_length=30)).nodes[key].table_length == 30
    yard = again(yard, tmp_path, format, lambda y: edits.alter(y, [key], table_length=None))
    assert "turntable" not in map(yard.kind, yard.nodes)


@both_generations
def test_clearance_marks(format, tmp_path):
    yard = again(load(shared("cases/faults/clearance-2.5.xml")), tmp_path, format)
    assert not Router(yard).route(start="main.1", finish="side", length=180, clearance=True).found
    assert [yard.tracks[key].begin_clearance for key in ("main.1", "main.2", "side")] == [0, 50, 50]


def test_rules_go_into_a_file_that_is_given_back_and_out_of_it_again(tmp_path):
    def rules(yard):
        return [(yard.tracks[key].one_way, yard.tracks[key].end_clearance) for key in ("m.1", "m.2", "loop")]

    yard = again(station(), tmp_path, "railml2", lambda y: edits.alter(y, ["m.2"], one_way="begin", end_clearance=30))
    assert rules(yard) == [(None, 0), ("begin", 30), (None, 0)]
    report = save(yard, tmp_path / "told.xml", "railml2", plain=True)
    assert report.about("left out") == []
    yard = again(yard, tmp_path, "railml2", lambda y: edits.alter(y, ["m.2"], one_way=None))
    assert rules(yard) == [(None, 0), (None, 30), (None, 0)]
    yard = again(yard, tmp_path, "railml2", lambda y: edits.alter(y, ["m.2"], end_clearance=0))
    assert rules(yard) == [(None, 0)] * 3


def test_a_one_way_rule_ends_where_a_switch_was(tmp_path):
    changes = (lambda y: edits.alter(y, ["m.2"], one_way="end")), (lambda y: edits.delete(y, ["loop"]))
    yard = again(station(), tmp_path, "railml2", *changes)
    assert {each.length: each.one_way for each in yard.tracks.values()} == {100: None, 400: "end"}


def test_the_export_says_that_other_programs_pass_over_them(tmp_path):
    report = save(load(shared("cases/faults/oneway.osm")), tmp_path / "out.xml", "railml2", plain=True)
    assert finding(report, "warning", "one-way tracks, which railML lacks").count == 2


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_side_outlasts_the_circuit_that_told_how_to_read_it(side, tmp_path):
    yard = station(side)
    assert yard.nodes["w2"].side == "right"
    yard.apply(edits.split_track(yard, "loop", 50))
    yard.apply(edits.delete(yard, [key for key, each in yard.tracks.items() if each.length == 50]))
    assert again(yard, tmp_path, "railml2").nodes["w2"].side == "right"
