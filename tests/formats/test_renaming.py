import random

import pytest

from tests.random_edits import random_edit
from yardedit import load
from yardedit.formats import to_bytes
from yardedit.model.edits import alter
from yardedit.shipped import SAMPLES


@pytest.mark.parametrize("seed", range(8))
def test_after_any_edits_renaming_a_track_changes_only_its_name_in_the_file(seed):
    rng, yard = random.Random(seed), load(SAMPLES / "through-station.railml")
    for _ in range(20):
        yard.apply(random_edit(yard, rng))
    track, files = rng.choice(sorted(yard.tracks)), []
    for name in ("Aardvark", "Zebra"):
        yard.apply(alter(yard, [track], name=name))
        files.append(to_bytes(yard))
    assert files[0].count(b"Aardvark") == 1
    assert files[0].replace(b"Aardvark", b"Zebra") == files[1]
