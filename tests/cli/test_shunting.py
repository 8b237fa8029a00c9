"""The commands `move` and `plan`."""

import csv
import json
import shutil
from dataclasses import replace

import pytest

from tests.formats.osm.mapping import Map
from tests.shared import ROOT
from tests.shunting.yards import altered, loco, numbered, place, planned, rake, station
from yardedit.cli import main
from yardedit.formats import load, save
from yardedit.model import Couple, Move, Port, Road, Uncouple
from yardedit.shunting import after_plan

SAMPLE = ROOT / "samples/run-round.railml"
RUN_ROUND = ["--vehicle", "loco", "--finish", "e5", "--entry", "begin", "--stop", "far"]
STEPS = Move("loco", "coal", stop="far"), Couple("loco", "a"), Move("loco", "main"), Uncouple("loco", 4)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.railml"


@pytest.fixture
def yardedit(capsys):
    def run(*words, status=0):
        assert main([str(word) for word in words]) == status
        return capsys.readouterr()

    return run


def coal_yard(name="Coal"):
    return planned(station(loco("east", 0, "begin"), rake("a", "coal", 100, name=name)), *STEPS)


def test_the_papers_run_round(yardedit, out):
    assert yardedit("move", SAMPLE, out, *RUN_ROUND).out.startswith("508 m, 2 reversals")
    assert place(after_plan(load(out)), "loco") == ("e5", 19, "end")
    assert load(out).vehicles == load(SAMPLE).vehicles
    plan = json.loads(yardedit("plan", out, "--json").out)
    assert (plan["distance"], plan["reversals"], plan["seconds"], plan["broken"]) == (508, 2, 193.2, None)
    ((move,), (step,)) = plan["moves"], plan["steps"]
    assert (move["vehicle"], move["finish"], move["position"], move["distance"]) == ("loco", "e5", 19, 508)
    assert move["switches"][0] == [["v13", [["e19", "end"], ["e7", "begin"]]]]
    assert (step["action"], step["entry"], step["done"]) == ("move", "begin", True)


def test_a_second_move_starts_where_the_first_ends_and_may_be_saved_in_place(yardedit, out):
    shutil.copyfile(SAMPLE, out)
    yardedit("move", out, out, *RUN_ROUND)
    answer = json.loads(yardedit("move", out, out, "--vehicle", "loco", "--finish", "e3", "--json").out)
    assert (answer["distance"], len(load(out).plan.steps)) == (19 + 41 + 20, 2)


def test_names_are_stored_as_ids(yardedit, out):
    save(altered(station(replace(loco("main", 0), name="V60")), "west", name="Spur"), out)
    yardedit("move", out, out, "--vehicle", "V60", "--finish", "Spur", "--max-reversals", "0")
    assert load(out).plan.steps == (Move("loco", "west", max_reversals=0),)


def test_no_route_writes_nothing(yardedit, out):
    assert yardedit("move", SAMPLE, out, *RUN_ROUND, "--max-distance", "10", status=1).out.startswith("No route: ")
    assert not out.exists()


@pytest.mark.parametrize(
    ("name", "flags", "cause"),
    [
        ("out.railml", ["--start", "e5", "--finish", "e4", "--length", "20"], "needs a --vehicle"),
        ("out.railml", ["--vehicle", "lock", "--finish", "e4"], "no vehicle 'lock'"),
        ("out.railml", ["--vehicle", "loco"], "needs a finish"),
        ("out.railml", [*RUN_ROUND, "--empty"], "--empty"),
        ("out.graphml", RUN_ROUND, "cannot hold a plan"),
    ],
)
def test_a_bad_move(yardedit, tmp_path, name, flags, cause):
    (line,) = yardedit("move", SAMPLE, tmp_path / name, *flags, status=2).err.splitlines()
    assert cause in line
    assert not list(tmp_path.iterdir())


def test_an_imported_file_is_not_written_over(yardedit, tmp_path):
    source, data = tmp_path / "map.xml", Map({1: (0, 0), 2: (99, 0)}, {1: [1, 2]}).xml()
    source.write_bytes(data)
    assert "was imported" in yardedit("move", source, source, *RUN_ROUND, status=2).err
    assert source.read_bytes() == data


def test_a_broken_plan_is_reported_and_not_added_to(yardedit, out):
    save(altered(coal_yard(), "east", length=79), out)
    printed = yardedit("plan", out, status=1)
    assert "step 3 of the plan does not work" in printed.err
    assert printed.out.splitlines()[3].endswith("[not reached]")
    plan = json.loads(yardedit("plan", out, "--json", status=1).out)
    assert (plan["broken"]["step"], len(plan["moves"])) == (3, 1)
    assert [step["done"] for step in plan["steps"]] == [True, True, False, False]
    assert "step 3" in yardedit("move", out, out, "--vehicle", "loco", "--finish", "east", status=2).err
    assert load(out).plan.steps == STEPS


def test_a_yard_with_no_plan(yardedit):
    assert "no plan yet" in yardedit("plan", SAMPLE).out
    plan = json.loads(yardedit("plan", SAMPLE, "--json").out)
    assert plan == {"distance": 0, "reversals": 0, "seconds": 0, "moves": [], "steps": [], "broken": None}


@pytest.mark.parametrize("name", ["=1+1", "+Süd", "-a", '@"b",\nc'])
def test_names_stay_text_in_the_sheet(yardedit, out, tmp_path, name):
    save(coal_yard(name), out)
    yardedit("plan", out, "--sheet", tmp_path / "sheet.CSV")
    with (tmp_path / "sheet.CSV").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["step"] for row in rows] == ["1", "2", "3", "4", "total"]
    assert (rows[2]["vehicles"], rows[2]["metres"], rows[-1]["metres"]) == (f"'{name}; loco", "280", "380")


def test_the_sheet_as_pdf(yardedit, out, tmp_path, qapp):
    save(coal_yard(), out)
    yardedit("plan", out, "--sheet", tmp_path / "sheet.pdf")
    assert (tmp_path / "sheet.pdf").read_bytes().startswith(b"%PDF")


def test_a_sheet_of_another_kind_is_refused(yardedit, tmp_path):
    assert ".pdf or .csv" in yardedit("plan", SAMPLE, "--sheet", tmp_path / "sheet.txt", status=2).err


def test_a_wagons_number_moves_its_train_along_its_road_and_over_a_switch(yardedit, out):
    through = Road("through", "Track 1", (Port("west", "begin"), Port("main", "begin")))
    save(station(through, numbered("a", [("west", 100, 200), ("main", 0, 150)], 100, 150)), out)
    yardedit("move", out, out, "--vehicle=W2", "--finish=Track 1", "--lead=tail", "--stop=far")
    yardedit("move", out, out, "--vehicle=W1", "--finish=lead", "--overhang")
    plan = json.loads(yardedit("plan", out, "--json").out)
    assert [(step["vehicle"], step["finish"]) for step in plan["steps"]] == [("a", "through"), ("a", "lead")]
    assert [(move["distance"], move["pause"], move["units"], move["body"]) for move in plan["moves"]] == [
        (100, 0, ["W1", "W2"], [["west", 0, 200], ["main", 0, 50]]),
        (290, 60, ["W1", "W2"], [["main", 90, 300], ["lead", 0, 40]]),
    ]
