import pytest

from tests.sketch import sketch
from yardedit.gui.state.preferences import home
from yardedit.gui.state.recovery import Copy, abandoned_copies


@pytest.mark.parametrize("lock", [b"", bytes(64), b"4242\npython\nanother-host\n\n\n"], ids=["empty", "zeroed", "host"])
def test_a_copy_is_offered_whatever_is_left_of_its_lock(qapp, lock):
    kept = Copy(home() / "recovery" / "kept.railml")
    kept.write(sketch("0,0 100,0"), None)
    assert list(abandoned_copies()) == []
    kept.release()
    kept.file.with_suffix(".lock").write_bytes(lock)
    assert [copy.file for copy in abandoned_copies()] == [kept.file]
