import errno
import os
from types import SimpleNamespace

import pytest

from yardedit.atomic import is_same_file, write_atomically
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


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot clear away a draft that is open")
def test_a_save_survives_that_another_clears_its_draft_away(old, monkeypatch):
    def save_meanwhile(_):
        monkeypatch.undo()
        write_atomically(old, b"other")

    monkeypatch.setattr(os, "fsync", save_meanwhile)
    write_atomically(old, b"new")
    assert (old.read_bytes(), list(old.parent.iterdir())) == (b"new", [old])


@pytest.mark.skipif(os.name != "nt", reason="only Windows keeps an open file from being replaced")
def test_a_file_that_another_program_holds_open_stays_whole_and_the_cause_is_named(old):
    with old.open("rb"), pytest.raises(FileError, match="another program has it open"):
        write_atomically(old, b"new")
    assert [(path, path.read_bytes()) for path in old.parent.iterdir()] == [(old, b"old")]


def test_a_file_is_the_same_under_another_name(old):
    os.link(old, old.with_name("twin"))
    assert is_same_file(old, old.with_name("twin"))
    assert is_same_file(old, old.parent / ".." / old.parent.name / old.name)
    assert not is_same_file(old, old.with_name("missing"))


@pytest.mark.parametrize(("number", "content"), [(0, b"new"), (2**64 - 1, b"new"), (7, b"longer")])
def test_two_files_differ_on_a_drive_that_gives_them_one_number(old, monkeypatch, number, content):
    other = old.with_name("other")
    other.write_bytes(content)
    found = {
        path: SimpleNamespace(st_ino=number, st_dev=1, st_size=path.stat().st_size, st_mtime_ns=0)
        for path in (old, other)
    }
    with monkeypatch.context() as patch:
        patch.setattr(type(old), "stat", lambda path: found[path])
        answers = is_same_file(old, other), is_same_file(old, old)
    assert answers == (False, True)
