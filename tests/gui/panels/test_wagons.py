import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.driver import LEFT, PLAIN, RIGHT, SHIFT, click_step
from yardedit import load
from yardedit.formats.wagon_lists import read_wagon_list
from yardedit.model import Node, Point, Port, Road, Track, Uncouple, Yard, turn
from yardedit.shipped import SAMPLES
from yardedit.shunting import replay

LIST = "Track;Wagon;Length (m);Cargo\nMain;007;14,5;coal\nMain;W2;15,5;\nMain;W10;20;ore\nSpur;W4;10;\n"


@pytest.fixture
def bare(ui):
    """The road Main of two tracks, 100 m each, and Spur of 40 m with a buffer stop at its end."""
    joint = frozenset({turn(Port("t1", "end"), Port("t2", "begin"))})
    nodes = [Node("a", Point(0, 0)), Node("b", Point(100, 0), joint), Node("c", Point(200, 0))]
    nodes += [Node("d", Point(0, 40)), Node("e", Point(40, 40), buffer_stop=True)]
    tracks = [Track("t1", "a", "b", 100), Track("t2", "b", "c", 100), Track("t3", "d", "e", 40, name="Spur")]
    ui.document.replace(Yard([*nodes, *tracks, Road("r1", "Main", (Port("t1", "begin"), Port("t2", "begin")))]))
    ui.keys("Ctrl+8")
    return ui


@pytest.fixture
def listed(bare):
    paste(bare, LIST)
    return bare


def paste(ui, text):
    QGuiApplication.clipboard().setText(text)
    ui.keys("Ctrl+V")


def shown(ui, title):
    model = ui.window.wagons.table.wagons
    column = next(each for each in model.columns if each.title.startswith(title))
    return [column.text(row) for row in model.rows]


def click_cell(ui, number, title, modifier=PLAIN, button=LEFT):
    table = ui.window.wagons.table
    column = next(at for at, each in enumerate(table.wagons.columns) if each.title.startswith(title))
    table.scrollTo(cell := table.wagons.index(shown(ui, "Wagon").index(number), column))
    QTest.mouseClick(table.viewport(), button, modifier, table.visualRect(cell).center())
    ui.settle()


def enter(ui, text):
    ui.type(text[0])
    ui.type(text[1:])
    ui.keys("Return")


def units(ui):
    return {unit.number: unit for vehicle in ui.yard.vehicles.values() for unit in vehicle.units}


def test_an_empty_table_says_how_to_fill_it_and_takes_a_pasted_list(bare):
    assert bare.window.wagons.advice.isVisible()
    paste(bare, LIST)
    assert not bare.window.wagons.advice.isVisible()
    assert shown(bare, "Wagon") == ["007", "W2", "W10", "W4"]
    assert shown(bare, "Track") == ["Main", "Main", "Main", "Spur"]
    assert shown(bare, "Position") == ["75", "89.5", "105", "30"]
    assert shown(bare, "Cargo") == ["coal", "", "ore", ""]
    bare.keys("Ctrl+Z")
    assert shown(bare, "Wagon") == []


def test_a_click_on_a_heading_sorts_and_one_on_a_row_finds_the_wagon(listed):
    header = listed.window.wagons.table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPointF(header.sectionViewportPosition(1) + 20, 8).toPoint())
    assert shown(listed, "Wagon") == ["007", "W2", "W4", "W10"]
    click_cell(listed, "W10", "Wagon")
    assert listed.canvas.view.area().centre == pytest.approx((115, 0), abs=1)
    listed.window.wagons.table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    assert listed.window.wagons.table.selected_cells() == [["W10"]]


def test_typing_sets_all_selected_rows_in_one_step_and_chooses_no_tool(listed):
    tool = listed.window.toolbox.active
    click_cell(listed, "007", "Goal")
    click_cell(listed, "W10", "Goal", SHIFT)
    listed.keys("S")
    listed.type("pur")
    listed.keys("Return")
    assert [unit.goal for unit in units(listed).values()].count("t3") == 3
    assert listed.window.toolbox.active is tool
    assert listed.document.history.count() == 2
    listed.keys("Del")
    assert shown(listed, "Goal") == [""] * 4


@pytest.mark.parametrize(
    ("title", "typed", "cause"),
    [
        ("Wagon", "W2", "another wagon"),
        ("Length", "long", "not a number"),
        ("Length", "50", "40 m"),
        ("Kind", "boat", "locomotive or wagon"),
        ("Goal", "Mian", "did you mean 'Main'"),
    ],
)
def test_a_bad_value_is_refused_with_its_cause(listed, title, typed, cause):
    click_cell(listed, "W4", title)
    enter(listed, typed)
    assert cause in listed.status
    assert listed.document.history.count() == 1


def test_another_track_moves_one_wagon_or_a_whole_vehicle(listed):
    click_cell(listed, "W10", "Track")
    enter(listed, "Spur")
    assert shown(listed, "Wagon")[2:] == ["W10", "W4"]
    assert shown(listed, "Position")[2:] == ["10", "30"]
    assert units(listed)["W10"].remarks == (("Cargo", "ore"),)
    click_cell(listed, "W2", "Track")
    enter(listed, "Spur")
    assert "no free stretch" in listed.status
    before = set(listed.yard.vehicles)
    click_cell(listed, "W4", "Track")
    enter(listed, "Main")
    assert set(listed.yard.vehicles) == before
    assert shown(listed, "Track").count("Main") == 3


def test_cells_and_rows_without_headings_are_pasted(listed):
    click_cell(listed, "007", "Goal")
    paste(listed, "Spur\t2\r\nMain\t1,5\r\n")
    assert [(units(listed)[key].goal, units(listed)[key].order) for key in ("007", "W2")] == [("t3", 2), ("r1", 1.5)]
    click_cell(listed, "W4", "Goal")
    paste(listed, "Spur\nMain\n")
    assert "do not fit" in listed.status
    click_cell(listed, "007", "Track")
    paste(listed, "Spur\tL1\t12\tlocomotive\n")
    assert len(units(listed)) == 5
    assert units(listed)["L1"].kind == "locomotive"


def test_the_edit_menu_acts_on_the_table_while_it_has_the_keyboard(listed):
    before = units(listed)
    click_cell(listed, "W2", "Length")
    listed.menu("Copy")
    assert QGuiApplication.clipboard().text() == "15.5\n"
    bar, delete = listed.window.menuBar(), listed.window.menus.actions["Delete"]
    QTest.mouseClick(bar, LEFT, pos=bar.actionGeometry(bar.actions()[1]).center())
    menu = QApplication.activePopupWidget()
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(delete).center())
    listed.activate()
    assert set(units(listed)) == {"007", "W10", "W4"}
    listed.keys("Ctrl+Z", "Ctrl+A", "Ctrl+X")
    assert (len(listed.yard.vehicles), len(listed.yard.tracks)) == (0, 3)
    listed.keys("Ctrl+V")
    assert units(listed) == before
    assert len(listed.yard.vehicles) == 2


def test_a_wagon_is_added_behind_another(listed):
    click_cell(listed, "W4", "Wagon", button=RIGHT)
    table = listed.window.wagons.table
    at = table.visualRect(table.currentIndex()).center()
    QApplication.sendEvent(table.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, at))
    listed.pick("Add a Wagon")
    assert shown(listed, "Track").count("Spur") == 2


def test_find_goes_to_a_wagon_and_to_a_road(listed):
    listed.keys("Ctrl+8", "Ctrl+F")
    listed.type("w10")
    QTest.keyClick(listed.window.find_field, Qt.Key.Key_Return)
    assert [row.unit.number for row in listed.window.wagons.table.selected_rows()] == ["W10"]
    listed.activate()
    listed.keys("Ctrl+F")
    listed.type("main")
    QTest.keyClick(listed.window.find_field, Qt.Key.Key_Return)
    assert listed.document.selection == {"r1"}


def test_with_a_plan_rows_follow_the_step_and_edits_go_to_the_start(planned):
    planned.keys("Ctrl+8")
    at_the_end = dict(zip(shown(planned, "Wagon"), shown(planned, "Track"), strict=True))
    number = shown(planned, "Wagon")[1]
    click_cell(planned, number, "Order")
    enter(planned, "3")
    assert units(planned)[number].order == 3
    assert not planned.window.planning.trouble
    assert dict(zip(shown(planned, "Wagon"), shown(planned, "Track"), strict=True)) == at_the_end
    planned.keys("Ctrl+3")
    click_step(planned, 0)
    assert dict(zip(shown(planned, "Wagon"), shown(planned, "Track"), strict=True)) != at_the_end


def test_deleting_a_wagon_of_the_long_train_keeps_the_plans_cuts(ui):
    ui.document.replace(load(SAMPLES / "long-train.railml"))
    ui.keys("Ctrl+8")
    click_cell(ui, "W2", "Wagon")
    ui.keys("Del")
    replayed = replay(ui.yard)
    assert replayed.failure is None
    assert replayed.texts[0] == "Leave 26 wagons (W4 … W29) on Track 1, keep 2"
    assert replayed.texts[2] == "Leave 2 wagons (W1, W3) on Ramp"


def cuts(ui):
    replayed = replay(ui.yard)
    assert replayed.failure is None
    steps = zip(replayed.steps, replayed.outcomes, strict=True)
    return [
        [{unit.number for unit in piece.units} for piece in done.after]
        for step, done in steps
        if isinstance(step, Uncouple)
    ]


def test_pasting_another_track_keeps_the_plans_cuts_between_the_same_wagons(ui):
    ui.document.replace(load(SAMPLES / "long-train.railml"))
    ui.keys("Ctrl+8")
    ui.window.planning.go_to(0)
    before = cuts(ui)
    click_cell(ui, "W2", "Track")
    paste(ui, "Track 3")
    assert cuts(ui) == [[piece - {"W2"} for piece in cut] for cut in before] != before


@pytest.mark.parametrize(("wagons", "rest"), [("ABXCD", "CD"), ("ACXD", "CXD")])
def test_pasting_a_changed_list_keeps_the_plans_cuts(bare, dialogs, wagons, rest):
    def pasted(numbers):
        paste(bare, "track,wagon,length,head\n" + "".join(f"Main,{number},10,begin\n" for number in numbers))

    pasted("ABCD")
    bare.window.plan_editor.add("Uncouple", [Uncouple(next(iter(bare.yard.vehicles)), 2)])
    dialogs.will("Replace")
    pasted(wagons)
    assert cuts(bare) == [[set(wagons) - set(rest), set(rest)]]


def test_a_dropped_list_is_placed_and_a_second_asks(bare, dialogs, tmp_path):
    (path := tmp_path / "list.csv").write_text(LIST)
    bare.keys("Ctrl+8")
    bare.drop(path, bare.canvas)
    assert bare.window.wagons.isVisible()
    assert len(units(bare)) == 4
    path.write_text("track,wagon,length\nSpur,W9,10\n")
    for answer, count in (("Add", 5), ("Cancel", 5), ("Replace", 1)):
        dialogs.will(path, answer)
        bare.menu("Import Wagon List…")
        assert len(units(bare)) == count
    assert bare.document.history.count() == 3


def test_a_pasted_list_that_lacks_a_column_is_told_so(listed, dialogs):
    click_cell(listed, "007", "Track")
    dialogs.will("OK")
    paste(listed, "Track\tWagon\nSpur\tW7\n")
    listed.wait_until(lambda: not dialogs.answers)
    assert "no column is headed length" in dialogs.seen[-1]


def test_a_wrong_row_is_named_and_nothing_is_placed(bare, dialogs, tmp_path):
    (path := tmp_path / "list.csv").write_text(LIST + "Nowhere;W5;10;\n")
    dialogs.will(path, "OK")
    bare.menu("Import Wagon List…")
    bare.wait_until(lambda: not dialogs.answers)
    assert "Row 6: there is no track or road 'Nowhere'" in dialogs.seen[-1]
    assert not bare.document.modified


@pytest.mark.parametrize(("title", "suffix"), [("As CSV…", "csv"), ("As Excel Workbook…", "xlsx")])
def test_the_list_is_exported(listed, dialogs, tmp_path, title, suffix):
    dialogs.will(path := tmp_path / f"out.{suffix}")
    listed.menu(title)
    assert [row.wagon for row in read_wagon_list(path)] == ["007", "W2", "W10", "W4"]
