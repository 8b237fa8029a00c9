"""Saving goes on beside the window."""

import re
import shutil
import threading
from pathlib import Path

import pytest
from PySide6.QtTest import QTest

from yardedit import formats, load
from yardedit.model import FileError, Point, edits
from yardedit.shipped import SAMPLES


class SlowDisk:
    """Holds a save of the yard's own file until it is let go."""

    def __init__(self, path):
        self.path, self.free, self.full, self._save = path, threading.Event(), False, formats.save

    def save(self, yard, path, *how):
        if path == self.path:
            assert self.free.wait(20)
            if self.full:
                raise FileError("no space left")
        return self._save(yard, path, *how)

    def notes(self):
        return len(load(self.path).notes)


def add_note(ui):
    ui.document.edit("Add Note", lambda yard: edits.add_note(yard, Point(0, 0), "Note"))


@pytest.fixture
def disk(ui, tmp_path, monkeypatch):
    """One note has been added, and is being saved."""
    ui.open(Path(shutil.copy(SAMPLES / "demo.railml", tmp_path / "own.railml")))
    slow = SlowDisk(ui.document.path)
    assert slow.notes() == 0
    monkeypatch.setattr(formats, "save", slow.save)
    add_note(ui)
    ui.window.menus.actions["Save"].trigger()
    QTest.qWait(10)
    assert ui.status.startswith("Saving")
    assert ui.document.modified
    return slow


@pytest.mark.parametrize("edit", [add_note, lambda ui: ui.document.history.undo()])
def test_an_edit_during_the_save_leaves_the_yard_modified(ui, disk, edit):
    edit(ui)
    disk.free.set()
    ui.settle()
    assert (disk.notes(), ui.window.isWindowModified()) == (1, True)
    assert ui.status.endswith("without the edits made meanwhile")


def test_a_second_save_follows_the_first(ui, disk):
    add_note(ui)
    ui.window.menus.actions["Save"].trigger()
    disk.free.set()
    ui.settle()
    assert (disk.notes(), ui.document.modified) == (2, False)


@pytest.mark.parametrize("command", ["Close Window", "Quit", "New"])
def test_leaving_waits_for_the_save(ui, disk, command):
    threading.Timer(0.02, disk.free.set).start()
    ui.window.menus.actions[command].trigger()
    assert disk.notes() == 1
    assert not (ui.window.isVisible() and ui.yard.tracks)


def test_closing_asks_about_edits_made_during_the_save(ui, disk, dialogs):
    add_note(ui)
    disk.free.set()
    dialogs.will("Save")
    assert ui.window.close()
    assert disk.notes() == 2


def test_a_save_that_fails_keeps_a_closing_window_open(ui, disk, dialogs):
    disk.full = True
    disk.free.set()
    dialogs.will("OK")
    assert not ui.window.close()
    ui.wait_until(lambda: dialogs.seen)
    assert "no space left" in dialogs.seen[0].lower()
    assert (disk.notes(), len(ui.yard.notes), ui.document.modified) == (0, 1, True)


def test_a_save_tells_once_that_the_imported_file_could_not_be_given_back(ui, dialogs, tmp_path):
    formats.save(load(SAMPLES / "demo.railml"), tmp_path / "theirs.xml", plain=True)
    saved = formats.to_bytes(load(tmp_path / "theirs.xml"))
    (tmp_path / "own.railml").write_bytes(re.sub(rb"(<ye:packed>.{20}).{8}", rb"\1", saved))
    ui.open(tmp_path / "own.railml")
    dialogs.will("OK")
    for _ in range(2):
        add_note(ui)
        ui.menu("Save")
        ui.settle()
    (told,) = dialogs.seen
    assert told.startswith("own.railml was saved, and holds your whole yard.\n\nThe imported file was not given back")
    assert len(load(tmp_path / "own.railml").notes) == 2
