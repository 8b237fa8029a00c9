import json

import pytest

from tests.sketch import sketch
from yardedit.cli import main
from yardedit.formats import save


@pytest.mark.parametrize(
    ("lines", "status", "summary"),
    [
        (["0,0 400,0"], 0, "No faults and no doubts"),
        (["0,0 60000,0"], 0, "0 faults, 1 doubt"),
        (["0,0 400,0", "0,50 100,50"], 1, "1 fault, 0 doubts"),
    ],
)
def test_only_faults_fail(tmp_path, capsys, lines, status, summary):
    save(sketch(*lines), tmp_path / "yard.railml")
    assert main(["check", str(tmp_path / "yard.railml")]) == status
    assert capsys.readouterr().out.splitlines()[-1] == summary


def test_json(tmp_path, capsys):
    save(sketch("0,0 400,0", "402,0 500,0"), tmp_path / "yard.railml")
    assert main(["check", str(tmp_path / "yard.railml"), "--json"]) == 1
    answer = json.loads(capsys.readouterr().out)
    assert (answer["faults"], answer["doubts"]) == (2, 0)
    assert answer["problems"][0] == {
        "severity": "fault",
        "code": "near-miss",
        "text": "Track t1 ends just short of t2, but does not join it",
        "items": ["n2", "n3"],
        "box": [380, -20, 422, 20],
        "fix": "Join them",
    }
