"""The paper's Example 3, carried out on the sample."""

import json

import yardedit
from yardedit.cli import main
from yardedit.shipped import SAMPLES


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
