from dataclasses import MISSING, fields, replace
from typing import get_args

import pytest

from tests.formats.railml.random_yards import random_yard
from tests.formats.railml.support import figures, findings, schema_errors
from yardedit.formats import from_bytes, load, open_file, save, to_bytes
from yardedit.formats.railml.particulars import runs_through
from yardedit.formats.railml.screen import Screen
from yardedit.model import Element, Node, NodeKind, Part, Plan, Step, Track, Unit, Vehicle, Yard
from yardedit.shipped import SAMPLES

BOTH = pytest.mark.parametrize("format", ["railml3", "railml2"])


def test_the_random_yards_use_every_field_and_every_kind_of_node():
    """So a field that is added to the model fails here until the files hold it."""
    yards = [random_yard(seed) for seed in range(10)]
    things = [element for yard in yards for element in yard.elements()]
    things += [part for each in things if isinstance(each, Vehicle) for part in each.parts]
    things += [unit for each in things if isinstance(each, Vehicle | Part) for unit in each.roster]
    things += [step for each in things if isinstance(each, Plan) for step in each.steps]
    for kind in (*get_args(Element), *get_args(Step), Part, Unit):
        for field in (each for each in fields(kind) if each.compare):  # The others are carried, and tested so.
            values = [getattr(each, field.name) for each in things if isinstance(each, kind)]
            assert values, kind
            assert field.default is MISSING or any(value != field.default for value in values), (kind, field.name)
    assert {yard.kind(node) for yard in yards for node in yard.nodes} == set(get_args(NodeKind))


@pytest.mark.parametrize("seed", range(40))
def test_the_native_file_loses_nothing_and_saves_again_byte_for_byte(seed):
    yard = random_yard(seed)
    data = to_bytes(yard)
    opened = from_bytes(data)
    assert list(opened.yard.elements()) == list(yard.elements())
    assert opened.native
    assert to_bytes(opened.yard) == data
    assert to_bytes(Yard(reversed(list(yard.elements())))) == data


@pytest.mark.parametrize("seed", range(15))
def test_railml_2_with_the_extension_loses_nothing(seed, tmp_path):
    yard = random_yard(seed, awkward=False)
    save(yard, tmp_path / "yard.xml", "railml2")
    opened = open_file(tmp_path / "yard.xml")
    assert list(opened.yard.elements()) == list(yard.elements())
    assert not opened.native


@pytest.mark.parametrize("seed", range(15))
def test_railml_2_keeps_awkward_ids_and_exact_lengths(seed, tmp_path):
    yard = random_yard(seed)
    save(yard, tmp_path / "yard.xml", "railml2")
    again = load(tmp_path / "yard.xml")
    assert (again.tracks, again.nodes, again.vehicles) == (yard.tracks, yard.nodes, yard.vehicles)


def two_way(yard):
    free = {Track: {"one_way": None}, Node: {"barred": frozenset()}}
    return Yard(replace(each, **free.get(type(each), {})) for each in yard.elements())


@pytest.mark.parametrize("seed", range(5))
def test_plain_railml_3_tells_one_way_track_by_its_turns(seed, tmp_path):
    def passages(yard):
        pairs = (each for node in yard.nodes.values() for pair in node.turns for each in (pair, pair[::-1]))
        return {pair for pair in pairs if runs_through(yard, *pair)}

    save(yard := random_yard(seed, awkward=False), tmp_path / "yard.xml", plain=True)
    assert passages(load(tmp_path / "yard.xml")) == passages(yard) != passages(two_way(yard))


@BOTH
@pytest.mark.parametrize("seed", range(15))
def test_plain_railml_keeps_tracks_turns_and_the_drawing(seed, format, tmp_path):
    yard = two_way(random_yard(seed, awkward=False))
    save(yard, tmp_path / "yard.xml", format, plain=True)
    assert b"urn:yardedit" not in (tmp_path / "yard.xml").read_bytes()
    again = load(tmp_path / "yard.xml")

    def drawn(yard, key):
        return list(map(Screen.around(yard).written, yard.line(key)))

    def facts(yard):
        tracks = {
            t.id: (t.length, t.role, t.name, t.speed_limit, t.geo, drawn(yard, t.id)) for t in yard.tracks.values()
        }
        markers = {m.id: (m.track, m.position, m.kind, m.name, m.direction) for m in yard.markers.values()}
        return tracks, markers, {pair for node in yard.nodes.values() for pair in node.turns}, figures(yard)

    assert again.roads == {key: road for key, road in yard.roads.items() if format == "railml3" and road.tracks[1:]}
    assert facts(again) == facts(yard)
    for key, node in yard.nodes.items():
        if yard.kind(key) in ("switch", "three_way"):
            assert (again.nodes[key].name, again.nodes[key].turns) == (node.name, node.turns)


@BOTH
@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_what_is_written_is_valid(seed, plain, format, tmp_path):
    save(random_yard(seed) if seed else Yard(), tmp_path / "yard.xml", format, plain=plain)
    assert schema_errors(tmp_path / "yard.xml", plain=plain) == []


@BOTH
def test_every_sample_is_native_and_exports_validly(format, tmp_path):
    for sample in {SAMPLES / "demo.railml", *SAMPLES.glob("*.railml")}:
        opened = open_file(sample)
        assert opened.native, sample
        save(opened.yard, tmp_path / "yard.xml", format)
        assert schema_errors(tmp_path / "yard.xml") == []
        assert figures(load(tmp_path / "yard.xml")) == figures(opened.yard)


@BOTH
@pytest.mark.parametrize("plain", [False, True])
def test_an_empty_yard_comes_back(format, plain, tmp_path):
    save(Yard(), tmp_path / "yard.xml", format, plain=plain)
    assert load(tmp_path / "yard.xml") == Yard()


@BOTH
def test_a_plain_export_says_what_it_leaves_out(format, tmp_path):
    yard = random_yard(1)
    lost = findings(report := save(yard, tmp_path / "yard.xml", format, plain=True), "left out")
    assert set(lost["vehicles"].places) == set(yard.vehicles)
    assert lost["steps of the plan"].count == 4
    assert "the yard's own speed and times" in lost
    roads = [key for key, road in yard.roads.items() if format == "railml2" or len(road.tracks) == 1]
    assert lost["roads" if format == "railml2" else "roads of one track"].places == roads
    assert any(text.startswith("clearance marks") for text in findings(report, "warning")) == (format == "railml2")
    assert not save(yard, tmp_path / "yard.xml", format).about("left out")
