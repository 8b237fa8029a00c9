import json

from tests.formats.railml.v3.files import document, element
from tests.shared import shared
from tests.sketch import do, sketch
from tests.yards import port, yard_of
from yardedit.cli import main
from yardedit.formats import save
from yardedit.model import Road, Stretch, Unit, Vehicle, edits
from yardedit.shipped import SAMPLES


def test_json_has_the_form_of_the_reference(capsys):
    reference = json.loads(shared("cases/demo-yard.json").read_text())
    assert main(["info", str(SAMPLES / "demo.railml"), "--json"]) == 0
    out, err = capsys.readouterr()
    told = json.loads(out)
    assert (told["tracks"], told["nodes"], told["locked"]) == (reference["tracks"], reference["nodes"], [])
    assert '"length": 157,' in out
    assert not err


def test_roads_bodies_and_units(tmp_path, capsys):
    roster = (Unit("007", "wagon", 20, "r", 0), Unit("8", "wagon", 30))
    rake = Vehicle("rake", "a", 0, 50, kind="wagons", count=2, roster=roster)
    more = Road("r", "Long", (port("a<"), port("b>"))), rake.laid_on([Stretch("a", 70, 100), Stretch("b", 80, 60)])
    save(yard_of({"a": ("w", "j", 100), "b": ("e", "j", 80)}, "a> b>", *more), tmp_path / "yard.railml")
    main(["info", str(tmp_path / "yard.railml"), "--json"])
    told = json.loads(capsys.readouterr().out)
    assert told["roads"] == {"r": {"name": "Long", "length": 180, "tracks": [["a", "begin"], ["b", "end"]]}}
    assert told["vehicles"]["rake"]["body"] == [["a", 70, 100], ["b", 80, 60]]
    assert told["vehicles"]["rake"]["units"] == [
        {"number": "007", "kind": "wagon", "length": 20, "goal": "r", "order": 0},
        {"number": "8", "kind": "wagon", "length": 30},
    ]
    main(["info", str(tmp_path / "yard.railml")])
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert {"r Long 180 m a, b", "rake 50 m a, b 70 to 60 m begin 2"} <= set(lines)


def test_json_and_the_table_for_people(tmp_path, capsys):
    yard = yard_of(
        {"a": ("w", "j", 100.5), "b": ("j", "e", 80, "destination", "Coal\nroad")},
        "a> b<",
        Vehicle("loco", "b", 10, 20),
    )
    save(yard, tmp_path / "yard.railml")
    main(["info", str(tmp_path / "yard.railml"), "--json"])
    told = json.loads(capsys.readouterr().out)
    place = {"track": "b", "position": 10, "length": 20, "head": "end", "body": [["b", 10, 30]]}
    assert told["vehicles"] == {"loco": place | {"units": [{"number": "loco", "kind": "locomotive", "length": 20}]}}
    assert told["tracks"]["b"] == {"begin": "j", "end": "e", "length": 80, "role": "destination", "name": "Coal\nroad"}
    main(["info", str(tmp_path / "yard.railml")])
    lines = capsys.readouterr().out.splitlines()
    assert lines[1:6] == [
        "2 open ends, 1 joint",
        "",
        "Track  Name        Length  From        To          Role",
        "a                 100.5 m  open end w  joint j     destination",
        "b      Coal road     80 m  joint j     open end e  destination",
    ]
    assert lines[-1] == "loco       20 m  Coal road  10 to 30 m  end"


def test_the_import_report_goes_to_standard_error(tmp_path, capsys):
    (tmp_path / "in").write_text(document([element("a", mileage=(0, 70))], "a> gone<"))
    assert main(["info", str(tmp_path / "in"), "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["tracks"]["a"]["length"] == 70
    assert err.splitlines()[:2] == ["imported: railML 3.1", "read: tracks: 1; open ends: 2"]
    assert "guessed: lengths taken from the mileage: 1" in err
    assert "warning: relations that do not name two track ends, left out: 1" in err


def test_bad_input_is_one_line_and_status_2(tmp_path, capsys):
    (tmp_path / "in").write_text(document([element("a", -1)]))
    assert main(["info", str(tmp_path / "in")]) == 2
    assert capsys.readouterr() == (
        "",
        f"yardedit: {tmp_path / 'in'}: line 6: the length of netElement a cannot be negative (-1)\n",
    )


def test_map_flags_also_west_of_greenwich(tmp_path, capsys):
    (tmp_path / "in").write_text(
        '<osm><node id="1" lon="-2" lat="0"/><node id="2" lon="-1.998" lat="0"/>'
        '<way id="3"><nd ref="1"/><nd ref="2"/><tag k="railway" v="tram"/></way></osm>'
    )
    assert main(["info", str(tmp_path / "in"), "--json", "--railways", "rail,tram", "--bbox", "-3,-1,-1.999,1"]) == 0
    assert [round(track["length"]) for track in json.loads(capsys.readouterr().out)["tracks"].values()] == [111]
    assert main(["info", str(tmp_path / "in"), "--bbox", "1,2,3"]) == 2
    assert "not four numbers" in capsys.readouterr().err


def test_json_has_what_is_stated_of_tracks_switches_and_signals(tmp_path, capsys):
    yard = sketch("0,0 400,0", "100,0 120,20 300,20")
    do(yard, edits.alter, ["t3", "n3"], one_way="end", gauges=(1000,), code="K", side="left", branch_speed=15)
    do(yard, edits.set_mileage, "t2", "begin", 500)
    do(yard, edits.place_marker, "t2", 40, "signal")
    do(yard, edits.alter, yard.markers, signal_type="distant", code="Va")
    save(yard, tmp_path / "yard.railml")
    assert main(["info", str(tmp_path / "yard.railml"), "--json"]) == 0
    told = json.loads(capsys.readouterr().out)
    assert told["tracks"]["t3"].items() >= {"one_way": "end", "gauges": [1000], "code": "K"}.items()
    assert told["tracks"]["t2"]["mileage"] == [[0, 500], [100, 600]]
    assert told["nodes"]["n3"].items() >= {"through": ["t1", "begin"], "side": "left", "branch_speed": 15}.items()
    assert [(each["signal_type"], each["code"]) for each in told["markers"].values()] == [("distant", "Va")]
