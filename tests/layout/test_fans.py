import random

import pytest

from tests.random_edits import random_edit
from yardedit import load
from yardedit.layout.fans import Fans
from yardedit.shipped import SAMPLES


def members(fans, yard):
    return {
        frozenset(frozenset(port.track for port in siding.tracks) for siding in fan) for fan in fans.among(yard.tracks)
    }


@pytest.mark.parametrize("seed", range(3))
def test_fans_that_follow_edits_are_those_found_afresh(seed):
    yard, rng = load(SAMPLES / "marshalling-yard.railml"), random.Random(seed)
    fans, seen = Fans(yard), set()
    for _ in range(30):
        found = members(fans := fans.follow(), yard)
        assert found == members(Fans(yard), yard)
        seen |= found
        yard.apply(random_edit(yard, rng))
    assert len(seen) > 1
