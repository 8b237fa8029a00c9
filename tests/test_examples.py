"""The programs in docs/examples."""

import runpy
from itertools import combinations

from tests.shared import ROOT


def test_simulated_trains_go_round_each_other_and_never_share_a_track(capsys):
    log = runpy.run_path(str(ROOT / "docs/examples/simulation.py"), run_name="__main__")["simulate"]()
    assert len(capsys.readouterr().out.splitlines()) == len(log)
    assert [(train, finish) for _, _, train, finish, _ in log] == [
        ("freight", "Track 2"),
        ("local", "Track 3"),
        ("parcels", "Track 2"),
        ("local", "west"),
        ("freight", "east"),
        ("parcels", "east"),
    ]
    at_once = [(one[-1], other[-1]) for one, other in combinations(log, 2) if other[0] < one[1]]
    assert at_once
    assert all(one.isdisjoint(other) for one, other in at_once)
