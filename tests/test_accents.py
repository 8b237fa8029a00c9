"""A name is found whether its accents are stored with their letters (NFC) or after them (NFD)."""

import json
import unicodedata

import pytest

from yardedit.cli import main
from yardedit.formats import load, save
from yardedit.model import Node, Point, Port, Road, Track, Unit, Vehicle, Yard, turn


@pytest.fixture(params=[("NFC", "NFD"), ("NFD", "NFC")], ids="-".join)
def run(request, tmp_path, capsys, monkeypatch):
    stored, typed = (lambda text, form=form: unicodedata.normalize(form, text) for form in request.param)
    joint = Node("j", Point(99, 0), frozenset({turn(Port("t", "end"), Port(stored("tö"), "begin"))}))
    yard = Yard(
        [
            *(Node("a", Point(0, 0)), joint, Node("b", Point(200, 0))),
            *(Track("t", "a", "j", 100), Track(stored("tö"), "j", "b", 100, name=stored("Süd"))),
            Road("r", stored("Öst"), (Port(stored("tö"), "begin"),)),
            Vehicle("v", "t", 0, 10, name=stored("Köf"), roster=(Unit(stored("Å1"), "locomotive", 10),)),
        ]
    )
    monkeypatch.chdir(tmp_path)
    save(yard, "yard.railml")

    def run(command, *words, rows=""):
        (tmp_path / "list.csv").write_text(typed("track,wagon,length,goal\n" + rows), encoding="utf-8")
        return main([command, "yard.railml", *map(typed, words)]), *capsys.readouterr()

    return run


@pytest.mark.parametrize(("vehicle", "finish"), [("Köf", "Süd"), ("Å1", "Öst"), ("v", "tö")])
def test_requests_and_plans(run, vehicle, finish):
    assert json.loads(run("route", "--vehicle", vehicle, "--finish", finish, "--json")[1])["distance"] == 100
    assert run("move", "out.railml", "--vehicle", vehicle, "--finish", finish)[0] == 0
    (move,) = (yard := load("out.railml")).plan.steps
    assert move.vehicle == "v"
    assert yard.get(move.finish)


def test_wagon_lists(run):
    assert run("place", "list.csv", "out.railml", rows="Süd,W1,10,Öst")[0] == 0
    assert "is already in the yard" in run("place", "list.csv", "out.railml", rows="Süd,Å1,10,")[2]
