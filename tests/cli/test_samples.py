"""The shunting samples."""

import json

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
