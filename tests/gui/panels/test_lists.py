import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.gui.driver import SHIFT, click_row, select
from tests.shared import shared
from yardedit.model import edits


def test_find_goes_to_the_thing(demo):
    demo.keys("Ctrl+F")
    demo.type("V20")
    QTest.keyClick(demo.window.find_field, Qt.Key.Key_Return)
    assert demo.document.selection == {"v20"}
    assert demo.canvas.view.area().centre == pytest.approx(demo.yard.nodes["v20"].at, abs=1)


@pytest.mark.parametrize(
    ("stored", "typed"), [("S\u00fcd", "su\u0308d"), ("Su\u0308d", "s\u00fcd")], ids=["NFC", "NFD"]
)
def test_find_takes_accents_however_they_are_stored(demo, stored, typed):
    demo.document.edit("Rename", lambda yard: edits.alter(yard, ["e5"], name=stored))
    demo.keys("Ctrl+F")
    demo.window.find_field.insert(typed)
    QTest.keyClick(demo.window.find_field, Qt.Key.Key_Return)
    assert demo.document.selection == {"e5"}


def test_the_table_of_tracks_sorts_and_edits(demo):
    demo.keys("Ctrl+5")
    table = demo.window.tracks
    table.sortByColumn(3, Qt.SortOrder.DescendingOrder)
    assert table.tracks.ids[:3] == ["e6", "e11", "e9"]
    assert table.tracks.index(table.tracks.ids.index("e10"), 5).data() == "151"
    table.setCurrentIndex(table.tracks.index(0, 3))
    table.setFocus()
    demo.type("7")
    demo.type("00")
    demo.keys("Return")
    assert demo.yard.tracks["e6"].length == 700
    assert demo.document.selection == {"e6"}


def test_problems_follow_edits_and_offer_their_fix(ui):
    ui.look_at(-20, -50, 4)
    ui.drag((0, 0), (100, 0))
    ui.drag((104, 0), (200, 0), SHIFT)
    problems = ui.window.problems
    ui.wait_until(lambda: not problems.checking)
    ui.push(ui.window.status.problems)
    click_row(ui, problems.list, next(problem for problem in problems.problems if problem.fix).text[1:20])
    assert ui.canvas.view.area().centre.x == pytest.approx(102, abs=3)
    ui.push(problems.fix)
    ui.wait_until(lambda: not problems.checking)
    assert len(ui.yard.tracks) == 1
    assert ui.window.status.problems.text() == "Layout is sound"


def test_a_line_of_the_import_report_goes_to_its_place(ui):
    ui.open(shared("real/gremberg.osm"))
    click_row(ui, ui.window.report.list, "single slip")
    (node,) = ui.document.selection
    assert ui.yard.kind(node) == "single_slip"
    assert ui.canvas.view.area().centre == pytest.approx(ui.yard.nodes[node].at, abs=1)
    assert any("OpenStreetMap" in words for words in ui.labels())


def test_closing_a_list_gives_the_keyboard_back_to_the_canvas(demo):
    select(demo, demo.on("e4"))
    demo.keys("Ctrl+5")
    demo.window.tracks.setFocus()
    demo.keys("Ctrl+5")
    assert demo.canvas.hasFocus()
