import errno
import os

import pytest

from yardedit.atomic import write_atomically
from yardedit.model import FileError

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")


@pytest.fixture
def old(tmp_path):
    (tmp_path / "yard.railml").write_bytes(b"old")
    return tmp_path / "yard.railml"


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), FileError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failure_leaves_the_old_file_whole_and_no_litter(old, failure, raised, monkeypatch):
    def fail(_):
        raise failure

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_atomically(old, b"new")
    assert [(path, path.read_bytes()) for path in old.parent.iterdir()] == [(old, b"old")]


@posix
def test_permissions_stay_and_a_link_is_followed(old):
    old.chmod(0o640)
    link = old.with_name("link")
    link.symlink_to(old)
    write_atomically(str(link), b"new")
    assert (link.is_symlink(), old.read_bytes(), old.stat().st_mode & 0o777) == (True, b"new", 0o640)


def test_a_new_file_gets_the_usual_permissions(old):
    write_atomically(old.with_name("n" * 120), b"new")
    assert old.with_name("n" * 120).stat().st_mode == old.stat().st_mode


def test_what_cannot_be_written_is_named(old):
    old.chmod(0o444)
    for path, cause in (
        (old, "read-only"),
        (old.parent, "a folder"),
        (old.parent / "no/yard", "folder does not exist"),
    ):
        with pytest.raises(FileError, match=f"cannot write .*{cause}"):
            write_atomically(path, b"new")
    assert old.read_bytes() == b"old"


def test_what_a_killed_save_left_is_cleared_away_by_a_later_one(old):
    ages = {
        ".yard.railml.0123abcd.yardedit.tmp": 1,
        ".yard.railml.0123abcd.tmp": 1,
        ".long ago.xml.0123abcd.yardedit.tmp": 7200,
    }
    kept = {".being saved.xml.0123abcd.yardedit.tmp": 1, ".not ours.0123abcd.tmp": 7200, "yard.railml.tmp": 7200}
    for name, age in (ages | kept).items():
        old.with_name(name).write_bytes(b"half")
        os.utime(old.with_name(name), (old.stat().st_mtime - age,) * 2)
    write_atomically(old, b"new")
    assert {path.name for path in old.parent.iterdir()} == {old.name, *kept}


@posix
def test_a_save_survives_that_another_clears_its_draft_away(old, monkeypatch):
    def save_meanwhile(_):
        monkeypatch.undo()
        write_atomically(old, b"other")

    monkeypatch.setattr(os, "fsync", save_meanwhile)
    write_atomically(old, b"new")
    assert (old.read_bytes(), list(old.parent.iterdir())) == (b"new", [old])
