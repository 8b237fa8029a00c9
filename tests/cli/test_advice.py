import json

import pytest

import yardedit
from tests.routing.layouts import headshunt
from tests.sketch import do, sketch, track_at
from yardedit.cli import main
from yardedit.model import Change, Vehicle, edits
from yardedit.shipped import SAMPLES


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main([str(each) for each in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def fork(tmp_path):
    yard = sketch("0,0 600,0", "200,0 240,40 600,40")
    do(yard, edits.alter, [track_at(yard, 400, 40).id], name="Siding")
    trunk = track_at(yard, 100, 0).id
    loco, coal = Vehicle("loco", trunk, 10, 20, kind="locomotive"), Vehicle("coal", trunk, 90, 60, kind="wagons")
    yard.apply(Change(added=(loco, coal)))
    yardedit.save(yard, tmp_path / "fork.railml")
    return tmp_path / "fork.railml"


def test_wagons_alone_are_warned_of_and_found_fouling(run, fork):
    assert "coal has no locomotive" in run("move", fork, fork, "--vehicle", "coal", "--finish", "Siding")[2]
    assert "step 1 moves wagons with no locomotive" in run("plan", fork)[2]
    status, out, _ = run("check", fork, "--json")
    (problem,) = json.loads(out)["problems"]
    assert (status, problem["code"], problem["items"]) == (0, "fouling", ["coal"])


def test_a_fetch_and_how_an_edit_changes_it(run, fork, tmp_path):
    _, out, err = run("move", fork, fork, "--vehicle", "coal", "--finish", "Siding", "--fetch", "--clearance", "--json")
    assert (json.loads(out)["distance"], err) == (60 + 50 + 25 + 80, "")
    assert run("check", fork)[1] == "No faults and no doubts\n"
    run("convert", fork, tmp_path / "wider.railml", "--mark-clearances", 40)
    assert "   changed: +15 m, +2 s\n" in run("plan", tmp_path / "wider.railml", "--against", fork)[1]
    changed = json.loads(run("plan", tmp_path / "wider.railml", "--against", fork, "--json")[1])["changed"]
    assert changed == [{"step": 3, "distance": 15, "reversals": 0, "seconds": 2.2}]


def test_a_yard_without_marks_is_told_how_to_get_them(run, tmp_path):
    request = "--start", "e5", "--finish", "e4", "--length", 20, "--empty", "--clearance"
    assert "--mark-clearances" in run("route", SAMPLES / "demo.railml", *request)[2]
    run("convert", SAMPLES / "demo.railml", tmp_path / "marked.railml", "--mark-clearances")
    assert run("route", tmp_path / "marked.railml", *request)[2] == ""


def test_open_ends_are_lengthened_as_the_reason_says(run, tmp_path):
    yardedit.save(headshunt(70), path := tmp_path / "cut.railml")
    request = "--start", "a", "--finish", "b", "--length", 120
    assert "--lengthen-open-ends 50`" in run("route", path, *request)[1]
    run("convert", path, path, "--lengthen-open-ends", 50)
    assert run("route", path, *request)[0] == 0
