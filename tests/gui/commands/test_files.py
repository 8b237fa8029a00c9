import os
import shutil
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit

from yardedit import formats, load, save
from yardedit.gui.app import report_fault, start
from yardedit.gui.state.preferences import home
from yardedit.shipped import SAMPLES


@pytest.fixture
def own(ui, tmp_path):
    """An open file of our own, with an unsaved edit."""
    ui.open(Path(shutil.copy(SAMPLES / "demo.railml", tmp_path / "own.railml")))
    ui.keys("D")
    ui.drag((400, 0), (460, -60))
    return ui


@pytest.mark.parametrize(
    ("answer", "closed", "tracks"), [("Cancel", False, 24), ("Don't Save", True, 24), ("Save", True, 26)]
)
def test_closing_asks_about_unsaved_work(own, dialogs, answer, closed, tracks):
    dialogs.will(answer)
    assert own.window.close() == closed
    assert len(load(own.document.path).tracks) == tracks


def test_saving_takes_what_is_still_being_typed(own):
    own.keys("S")
    own.click(own.on("e4"))
    own.keys("F2")
    own.type("Coal")
    own.keys("Ctrl+S")
    assert load(own.document.path).tracks["e4"].name == "Coal"


@pytest.mark.parametrize("content", [b"", b"<railML><infra", b"\x89PNG\r\n", b"<html/>"])
def test_a_bad_file_leaves_the_open_yard_alone(own, dialogs, tmp_path, content):
    (tmp_path / "bad.railml").write_bytes(content)
    dialogs.will("OK")
    own.open(tmp_path / "bad.railml")
    own.wait_until(lambda: dialogs.seen)
    assert dialogs.seen[0].startswith("bad.railml cannot be opened")
    assert len(own.yard.tracks) == 26
    assert own.document.modified


def test_a_failed_save_keeps_the_file_and_the_work(own, dialogs, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    dialogs.will("OK")
    own.keys("Ctrl+S")
    own.wait_until(lambda: dialogs.seen)
    assert "no space left" in dialogs.seen[0]
    assert own.document.modified
    assert len(load(own.document.path).tracks) == 24


def test_a_change_on_disk_is_noticed(own, dialogs):
    theirs = (SAMPLES / "run-round.railml").read_bytes()
    own.document.path.write_bytes(theirs)
    dialogs.will("Cancel")
    own.menu("Save")
    assert own.document.path.read_bytes() == theirs
    dialogs.will("Write Over It")
    own.menu("Save")
    assert len(load(own.document.path).tracks) == 26


def test_an_import_is_never_written_over_unasked(ui, dialogs, tmp_path):
    theirs = tmp_path / "theirs.railml"
    save(load(SAMPLES / "demo.railml"), theirs, "railml2", plain=True)
    before = theirs.read_bytes()
    ui.open(theirs)
    assert ui.window.files.proposal(".railml").name == "theirs-edited.railml"
    dialogs.will(theirs, "Keep It")
    ui.menu("Save")
    assert theirs.read_bytes() == before


def test_a_new_name_opens_empty_and_saves_there(ui, tmp_path):
    start(ui.window, tmp_path / "drawn.railml")
    ui.drag((100, 100), (300, 100))
    ui.keys("Ctrl+S")
    assert len(load(tmp_path / "drawn.railml").tracks) == 1


def test_the_last_yard_comes_back_and_is_among_the_recent(own):
    path = own.document.path
    own.keys("Ctrl+S", "Ctrl+N")
    start(own.window, None)
    own.settle()
    assert own.document.path == path
    assert own.window.preferences.recent_files() == [path]


@pytest.mark.parametrize("onto", ["canvas", "find_field"])
def test_a_dropped_file_opens_and_is_never_taken_as_a_move(ui, onto):
    path, where = SAMPLES / "through-station.railml", getattr(ui.window, onto)
    assert ui.drop(path, where, Qt.DropAction.MoveAction) is None
    assert not ui.yard.tracks
    assert ui.drop(path, where, Qt.DropAction.MoveAction | Qt.DropAction.CopyAction) == Qt.DropAction.CopyAction
    assert ui.kinds()["double_slip"] == 1


def test_opening_shows_progress_and_can_be_cancelled(demo, monkeypatch):
    stopped = threading.Event()

    def endless(path, progress):
        try:
            while True:
                progress(0.5, "reading")
                stopped.wait(0.001)
        finally:
            stopped.set()

    monkeypatch.setattr(formats, "open_file", endless)
    demo.window.files.open(SAMPLES / "run-round.railml")
    demo.wait_until(demo.window.status.progress.isVisible)
    demo.push(demo.window.status.progress.cancel_button)
    demo.wait_until(stopped.is_set)
    assert "train" in demo.yard.vehicles


@pytest.mark.parametrize("title", ["Plain railML 3.1…", "Plain railML 2.4…"])
def test_an_export_says_what_it_leaves_out(demo, dialogs, tmp_path, title):
    dialogs.will(tmp_path / "out.xml", "OK")
    demo.menu(title)
    demo.wait_until(lambda: not dialogs.answers)
    assert "vehicles" in dialogs.seen[-1]
    assert sum(track.length for track in load(tmp_path / "out.xml").tracks.values()) == 3468


def test_the_kept_copy_goes_once_the_work_is_saved(own):
    def copies():
        return list((home() / "recovery").glob("*.railml"))

    own.wait_until(copies)
    assert load(copies()[0]) == own.yard
    own.keys("Ctrl+S")
    own.wait_until(lambda: not copies())


def test_an_unexpected_exception_is_logged_and_shown_once_and_the_work_is_kept(own, dialogs):
    dialogs.will("OK")
    for _ in range(3):
        report_fault(KeyError, KeyError("<b>odd ü"), None)
    own.wait_until(lambda: dialogs.seen)
    log = home() / "errors.log"
    assert "KeyError: '<b>odd ü'" in dialogs.seen[0]
    assert str(log) in dialogs.seen[0]
    assert log.read_text(encoding="utf-8").count("KeyError: '<b>odd ü'") == 1
    own.settle()
    assert [len(load(copy).tracks) for copy in (home() / "recovery").glob("*.railml")] == [26]


def test_an_export_never_replaces_the_open_file(own, dialogs):
    before = own.document.path.read_bytes()
    dialogs.will(own.document.path, "OK")
    own.menu("Plain railML 3.1…")
    own.wait_until(lambda: not dialogs.answers)
    assert own.document.path.read_bytes() == before


def test_a_dot_in_a_name_is_no_suffix(demo, dialogs, tmp_path):
    dialogs.will(tmp_path / "Yard v1.2")
    demo.menu("Save")
    assert demo.document.path.name == "Yard v1.2.railml"
    assert demo.window.files.proposal(".svg").name == "Yard v1.2.svg"


def test_a_map_is_imported_by_kind_and_box(ui, dialogs, tmp_path):
    nodes = "".join(f'<node id="{n}" lat="50" lon="7.0{n}"/>' for n in range(1, 5))
    ways = "".join(
        f'<way id="{n}"><nd ref="{n}"/><nd ref="{n + 1}"/><tag k="railway" v="{kind}"/></way>'
        for n, kind in ((1, "rail"), (3, "tram"))
    )
    (tmp_path / "town.osm").write_text(f'<osm version="0.6">{nodes}{ways}</osm>')

    def trams_in_a_box(dialog):
        for box in dialog.findChildren(QCheckBox):
            box.setChecked(box.text() == "Trams")
        for field, degrees in zip(dialog.findChildren(QLineEdit), ("-7", "49", "7,035", "51"), strict=True):
            field.setText(degrees)
        dialog.accept()

    dialogs.will(tmp_path / "town.osm", trams_in_a_box)
    ui.menu("Import Part of a Map…")
    (track,) = ui.yard.tracks.values()
    assert (track.id, track.length) == ("w3", pytest.approx(358, abs=1))


def test_an_imported_file_is_exported_in_its_own_version(ui, dialogs, tmp_path):
    title, theirs = "Plain railML as Imported…", tmp_path / "theirs.xml"
    assert not ui.window.menus.actions[title].isEnabled()
    formats.save(formats.load(SAMPLES / "demo.railml"), theirs, plain=True)
    theirs.write_bytes(theirs.read_bytes().replace(b'3.1"', b'3.2"'))
    ui.open(theirs)
    dialogs.will(tmp_path / "back.xml")
    ui.menu(title)
    assert formats.open_file(tmp_path / "back.xml").format == "railML 3.2"
