import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox, QLabel, QLineEdit

from tests.gui.driver import LEFT, SHIFT
from tests.shared import ROOT, shared
from yardedit.gui.widgets.forms import parse_number
from yardedit.gui.window import Window
from yardedit.model import EditError
from yardedit.pictures.theme import DARK


def select(ui, *places):
    ui.keys("S")
    for index, place in enumerate(places):
        ui.click(place, *([SHIFT] if index else []))


def tick(ui, words):
    ui.push(next(box for box in ui.window.inspector.item_form.findChildren(QCheckBox) if words in box.text()))


def click_row(ui, tree, words):
    item = tree.findItems(words, Qt.MatchFlag.MatchContains, tree.columnCount() - 1)[0]
    tree.scrollToItem(item)
    QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(item).center())
    ui.settle()


def test_the_inspector_edits_a_track(demo):
    select(demo, demo.on("e4"))
    demo.fill(demo.field("Name"), "Coal")
    demo.fill(demo.field("Length"), "312,5 m")
    demo.fill(demo.field("Speed limit"), "15")
    tick(demo, "Locked")
    track = demo.yard.tracks["e4"]
    assert (track.name, track.length, track.speed_limit, track.locked) == ("Coal", 312.5, 15, True)
    demo.choose(demo.field("Role"), "Connecting")
    assert demo.yard.tracks["e4"].role == "connecting"
    demo.keys(*["Ctrl+Z"] * 4)
    assert demo.field("Length").text() == "280 m"


def test_many_tracks_are_edited_at_once(demo):
    select(demo, demo.on("e4"), demo.on("e5"))
    assert demo.field("Length").placeholderText() == "various"
    demo.fill(demo.field("Length"), "300")
    assert demo.yard.tracks["e4"].length == demo.yard.tracks["e5"].length == 300
    assert demo.document.history.count() == 1


@pytest.mark.parametrize(("typed", "reason"), [("-5", "negative"), ("long", "not a number"), ("50", "train")])
def test_a_bad_length_is_refused_with_its_cause(demo, typed, reason):
    select(demo, demo.on("e10", 0.3))
    demo.fill(demo.field("Length"), typed)
    assert reason in demo.status
    assert demo.field("Length").text() == "236 m"
    assert not demo.document.modified


@pytest.mark.parametrize(("text", "value"), [("1,234.5", 1234.5), ("12.5m", 12.5), (" 7 ", 7), ("1\u00a0200", 1200)])
def test_numbers_are_read_as_people_type_them(text, value):
    assert parse_number(text, "m") == value


@pytest.mark.parametrize("text", ["nan", "inf", "1.234,5", "1,200", "", "1,2,3", "1,2.5"])
def test_doubtful_numbers_are_refused(text):
    with pytest.raises(EditError):
        parse_number(text)


def test_a_turn_is_switched_off_and_a_kind_set(demo):
    select(demo, demo.yard.nodes["v13"].at)
    tick(demo, "e19")
    assert demo.yard.kind("v13") == "other"
    demo.choose(demo.field("Kind"), "Switch")
    assert demo.yard.kind("v13") == "switch"


def test_names_stay_text_in_the_window(demo):
    name = "<b>&amp; <img src=x>"
    select(demo, demo.on("e4"))
    demo.fill(demo.field("Name"), name)
    assert name in demo.labels()
    demo.keys("R")
    demo.click(demo.at("train"))
    demo.click(demo.on("e4"))
    assert f"into {name}" in demo.steps_in_words()
    demo.hover(demo.on("e5"))
    demo.click(demo.on("e5"))
    demo.hover(demo.on("e4"))
    assert name in QTextDocumentFragment.fromHtml(demo.window.status.words.toolTip()).toPlainText()
    showing = [label for label in demo.window.findChildren(QLabel) if name in label.text()]
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}


def test_find_goes_to_the_thing(demo):
    demo.keys("Ctrl+F")
    demo.type("V20")
    QTest.keyClick(demo.window.find_field, Qt.Key.Key_Return)
    assert demo.document.selection == {"v20"}
    assert demo.canvas.view.area().centre == pytest.approx(demo.yard.nodes["v20"].at, abs=1)


def test_the_table_of_tracks_sorts_and_edits(demo):
    demo.keys("Ctrl+5")
    table = demo.window.tracks
    table.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    assert table.tracks.ids[:3] == ["e6", "e11", "e9"]
    assert table.tracks.index(table.tracks.ids.index("e10"), 4).data() == "151"
    table.setCurrentIndex(table.tracks.index(0, 2))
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


def test_numbering_and_the_schematic_are_undoable(demo, dialogs):
    first = demo.yard.snapshot()
    dialogs.will(lambda dialog: dialog.accept())
    demo.menu("Number in Order…")
    assert demo.yard.tracks["e1"].name == "1"
    demo.menu("Draw as Schematic")
    assert demo.yard.line("e11") != first.line("e11")
    demo.menu("Undo")
    demo.menu("Undo")
    assert demo.yard == first


def test_layout_and_preferences_outlive_the_window(demo):
    demo.menu("Dark")
    demo.fill(demo.window.route_panel.length, "75")
    demo.keys("Ctrl+4")
    demo.window.close()
    again = Window()
    again.show()
    assert (again.appearance.theme, again.routing.length) == (DARK, 75)
    assert again.problems.isVisible()


def test_no_key_does_two_things_and_the_guide_lists_them_all(ui):
    actions = ui.window.menus.actions.values()
    keys = [key.toString() for action in actions for key in action.shortcuts()]
    assert len(keys) == len(set(keys))
    guide = (ROOT / "docs/guide.md").read_text(encoding="utf-8")
    firsts = [action.shortcut().toString() for action in actions if action.shortcuts()]
    assert [key for key in firsts if f"`{key}`" not in guide] == []


def test_closing_a_list_gives_the_keyboard_back_to_the_canvas(demo):
    select(demo, demo.on("e4"))
    demo.keys("Ctrl+5")
    demo.window.tracks.setFocus()
    demo.keys("Ctrl+5")
    assert demo.canvas.hasFocus()


def test_the_window_fits_a_small_screen(demo):
    assert demo.window.minimumSizeHint().width() <= 960
    assert demo.window.minimumSizeHint().height() <= 540


def test_limits_do_not_outlive_the_yard_and_no_speed_is_refused(demo):
    panel = demo.window.route_panel
    demo.push(panel.more)
    fields = {field.placeholderText(): field for field in panel.findChildren(QLineEdit)}
    demo.fill(fields["25 km/h"], "0")
    demo.fill(fields["any"], "3")
    assert demo.window.routing.options["speed"] == 25
    assert panel.more.text() == "More options (1 set)"
    demo.sample("demo")
    assert panel.more.text() == "More options"
