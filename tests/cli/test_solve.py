import json

import pytest

import yardedit
from tests.shunting.planner.checker import check
from yardedit.cli import main
from yardedit.shipped import SAMPLES

FLAT = SAMPLES / "flat-yard.railml"


def run(*words):
    return main(list(map(str, words)))


def test_the_inglenook_is_solved_saved_and_proven(tmp_path, capsys):
    out = tmp_path / "out.railml"
    assert run("solve", SAMPLES / "inglenook.railml", out, "--objective=moves") == 0
    figures, proof, _ = capsys.readouterr().out.splitlines()
    assert figures.startswith("13 moves")
    assert proof.endswith("none has fewer moves.")
    check(yardedit.load(out))


def test_the_answer_agrees_with_the_saved_plan(tmp_path, capsys):
    out = tmp_path / "out.railml"
    assert run("solve", FLAT, out, "--effort=200", "--clearance", "--barred", "Sorting 2", "--json") == 0
    answer = json.loads(capsys.readouterr().out)
    assert run("plan", out, "--json") == 0
    plan = json.loads(capsys.readouterr().out)
    assert (answer["moves"], answer["reversals"]) == (len(plan["moves"]), plan["reversals"])
    assert (answer["distance"], answer["seconds"]) == pytest.approx((plan["distance"], plan["seconds"]))
    check(yardedit.load(out), clearance=True, barred=["s2"])


def test_the_sample_list_gives_the_sample_yard(tmp_path):
    out = tmp_path / "out.railml"
    assert run("place", FLAT, SAMPLES / "flat-yard.csv", out, "--replace") == 0
    assert yardedit.load(out) == yardedit.load(FLAT)


def test_no_plan_is_status_1_and_writes_nothing(tmp_path, capsys):
    out = tmp_path / "out.railml"
    assert run("solve", FLAT, out, "--barred=North") == 1
    assert capsys.readouterr().out == "Impossible: the goal North is barred from holding wagons\n"
    assert run("solve", SAMPLES / "inglenook.railml", out, "--effort=1", "--barred", "s2", "s3") == 1
    assert capsys.readouterr().out.startswith("No plan: none was found")
    assert not out.exists()


@pytest.mark.parametrize(("out", "flag"), [("out.geojson", "--seed=1"), ("out.railml", "--time-limit=-1")])
def test_bad_input_is_status_2(tmp_path, capsys, out, flag):
    assert run("solve", FLAT, tmp_path / out, flag) == 2
    assert len(capsys.readouterr().err.splitlines()) == 1
