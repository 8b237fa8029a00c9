"""The shunting samples."""

import json

import pytest

import yardedit
from yardedit.cli import main
from yardedit.routing import describe
from yardedit.shipped import SAMPLES
from yardedit.shunting import replay


def test_every_reader_sees_the_loco_where_the_plan_leaves_it(tmp_path, capsys):
    def answer(*words):
        assert main([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    out = tmp_path / "out.railml"
    answer("move", SAMPLES / "run-round.railml", out, "--vehicle=loco", "--finish=e5", "--entry=begin", "--stop=far")
    loco = answer("info", out)["vehicles"]["loco"]
    assert (loco["track"], loco["position"], loco["head"]) == ("e5", 19, "end")
    plan = answer("plan", out)
    assert (plan["distance"], plan["reversals"], len(plan["moves"])) == (508, 2, 1)
    onwards = 19 + 41 + 20
    assert answer("route", out, "--vehicle=loco", "--finish=e3")["distance"] == onwards
    assert yardedit.Router(yardedit.load(out)).route(vehicle="loco", finish="e3").distance == onwards


def test_a_coupled_train_is_pulled_only_with_its_locomotive_in_front():
    replayed = replay(yardedit.load(SAMPLES / "making-up-a-train.railml"))
    steps = describe(replayed.yard_after(2), replayed.outcomes[2].route)
    assert [step.split()[0] for step in steps] == ["Pull", "Propel"]


def test_the_long_train_exchanges_wagons_and_its_times_add_up(capsys):
    train = yardedit.load(SAMPLES / "long-train.railml").vehicles["loco"]
    assert (train.length, [part.track for part in train.body]) == (600, ["west", "1a"])
    assert main(["plan", str(SAMPLES / "long-train.railml"), "--json"]) == 0
    plan = json.loads(capsys.readouterr().out)
    assert plan["steps"][0]["text"] == "Leave 26 wagons (W4 … W29) on Track 1, keep 3"
    assert plan["moves"][-1]["units"] == ["L1", *(f"W{n}" for n in (*range(30, 36), *range(4, 30)))]
    assert plan["moves"][-1]["body"] == [["east", pytest.approx(700 - (600 - 50.9 + 145.6)), 700]]
    assert sum(step["seconds"] for step in plan["steps"]) == pytest.approx(plan["seconds"], abs=0.4)
    moving = sum(move["seconds"] + move["pause"] for move in plan["moves"])
    assert moving + 4 * 90 == pytest.approx(plan["seconds"], abs=0.4)
