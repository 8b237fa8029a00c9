import json
from collections import Counter

import pytest

from tests.formats.osm.mapping import finding, overpass, two_yards
from tests.shared import shared
from yardedit import Router, load
from yardedit.cli import main
from yardedit.formats import one_yard, open_file, osm
from yardedit.formats.osm import pbf_source
from yardedit.model import FileError
from yardedit.shipped import SAMPLES

OUTLINE = {901: (-100, -100), 902: (800, -100), 903: (800, 100), 904: (-100, 100)}


def names(opened):
    return [each.name for each in opened.yards]


@pytest.mark.parametrize(
    ("tags", "at", "expected"),
    [
        ({"railway": "yard"}, (300, 30), ["Near Süd", "Süd"]),
        ({"railway": "station"}, (300, -80), ["Near Süd", "Süd"]),
        ({"railway": "signal_box", "name": "Süd Sf"}, (300, -80), ["Near Süd", "Süd"]),
        ({"railway": "halt"}, (2000, 500), ["Near Süd, east", "Near Süd, west"]),
        ({"railway": "station", "station": "subway"}, (2000, 500), ["Near Süd, east", "Near Süd, west"]),
        ({"railway": "switch"}, (300, 30), ["Unnamed yard", "Unnamed yard (2)"]),
    ],
)
def test_fans_go_by_the_names_on_the_map(tags, at, expected):
    assert names(two_yards({900: (*at, {"name": "Süd"} | tags)}).open()) == expected


@pytest.mark.parametrize("tags", [{"landuse": "railway"}, {"railway": "yard"}], ids=str)
def test_named_grounds_are_one_yard_with_their_point_in_every_format(tags, tmp_path, monkeypatch):
    drawn = two_yards(OUTLINE | {900: (300, 30, {"railway": "yard", "name": "Süd"})})
    drawn.ways[900] = ([*OUTLINE, 901], tags | {"name": "Süd"})
    monkeypatch.setattr(pbf_source, "_SMALL", 0)
    yards = drawn.open().yards
    assert osm.read_pbf(drawn.pbf(tmp_path)).yards == osm.read_overpass_json(overpass(drawn.elements())).yards == yards
    del drawn.nodes[900]
    assert names(drawn.open()) == [each.name for each in yards] == ["Near Süd", "Süd"]


def test_one_yard_has_its_sidings_its_approach_and_an_open_end():
    whole = two_yards().open()
    part = one_yard(whole, "sud")
    yard = part.yard
    assert Counter(map(yard.kind, yard.nodes)) == {"switch": 6, "buffer_stop": 6, "open_end": 2}
    request = {"start": "w101", "finish": "w106", "length": 200}
    assert Router(yard).route(**request).distance == Router(whole.yard).route(**request).distance
    assert (yard.properties.name, "w201" in yard.tracks, "w201" in whole.yard.tracks) == ("Süd", False, True)
    assert "m of track" in finding(part, "left out", "outside Süd").text


@pytest.mark.parametrize(
    ("name", "words"), [("d", 'any of "Nord", "Süd"'), ("Nort", 'did you mean "Nord"'), ("", 'the yards are "Nord"')]
)
def test_a_name_that_fits_none_or_several(name, words):
    with pytest.raises(FileError, match=words):
        one_yard(two_yards().open(), name)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("simple-example-2.4.xml", ["Bf Arnau", "Bf Cstadt"]),
        ("simple-example-3.1.xml", ["Bf Arnau", "Bf Cstadt"]),
        ("railoscope-2.4.xml", ["Arnau", "Cstadt"]),
    ],
)
def test_operational_points_are_yards(file, expected):
    path = shared(f"real/{file}")
    assert names(open_file(path)) == expected
    arnau = load(path, yard="Arnau")
    kinds = Counter(map(arnau.kind, arnau.nodes))
    assert (kinds["switch"], sum(track.length for track in arnau.tracks.values()) < 2000) == (1, True)


def test_a_real_station_is_found_without_its_open_line():
    opened = open_file(shared("real/erfurt.osm"))
    (yard,) = opened.yards
    assert "Erfurt Hbf" in yard.name
    assert 45_000 < yard.length < 55_000


def test_the_commands_list_choose_and_crop(tmp_path, capsys):
    path, out = tmp_path / "town.osm", tmp_path / "out.railml"
    path.write_bytes(two_yards().xml())
    assert main(["yards", str(path), "--json"]) == 0
    listed = json.loads(capsys.readouterr().out)["yards"]
    assert [(each["name"], each["tracks"]) for each in listed] == [("Nord", 13), ("Süd", 13)]
    assert main(["convert", str(path), str(out), "--yard", "Nord"]) == 0
    assert (len(load(out).tracks), len(load(path).tracks)) == (13, 25)
    assert main(["crop", str(path), str(out), "--keep", "w101"]) == 0
    assert (list(load(out).tracks), "cropped away: " in capsys.readouterr().err) == (["w101"], True)
    assert main(["crop", str(path), str(out), "--box", "0,-500,-9000,500"]) == 0
    assert {"w101", "w201"} & load(out).tracks.keys() == {"w101"}
    assert main(["crop", str(out), str(out), "--keep", "w101"]) == 2
    assert (
        main(["crop", str(path), str(out), "--keep", "w7"]) == main(["crop", str(path), str(out), "--box", "nan"]) == 2
    )
    assert main(["info", str(SAMPLES / "demo.railml"), "--yard", "Nord"]) == 2
