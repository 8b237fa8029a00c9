from pathlib import Path

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QWidget

from tests.gui.driver import select
from yardedit.gui.widgets.fold import Fold
from yardedit.model import Port, edits

MARK = "\N{LEFT-TO-RIGHT MARK}"


def fold(ui):
    return ui.window.inspector.item_form.findChild(Fold)


@pytest.fixture
def fork(line):
    line.drag((100, 0), (160, 60))
    return line


def test_tracks_are_made_one_way_as_they_are_drawn_whichever_end_they_begin_at(line):
    line.drag((400, 40), (0, 40))
    select(line, (200, 0), (200, 40))
    line.choose(line.field("Trains run"), "Only rightwards")
    assert [track.one_way for track in line.yard.tracks.values()] == ["end", "begin"]
    line.keys("Ctrl+Z")
    assert line.field("Trains run").currentText() == "Both ways"


def test_gauge_code_and_mileage_are_folded_away_and_summed_up(line):
    select(line, (200, 0))
    assert not line.field("Gauge").isVisible()
    line.push(fold(line).button)
    for caption, typed in {"Gauge": "1435, 1000", "Code": "K7", "Right mileage": "12+700"}.items():
        line.fill(line.field(caption), typed)
    track = line.yard.tracks["t1"]
    assert (track.gauges, track.code, track.mileage) == ((1000, 1435), "K7", ((0, 12300), (400, 12700)))
    for caption, typed, cause in (("Gauge", "1.435", "whole millimetres"), ("Left mileage", "far", "not a mileage")):
        line.fill(line.field(caption), typed)
        assert cause in line.status
    assert (line.yard.tracks["t1"], line.field("Gauge").text()) == (track, "1000 + 1435 mm")
    line.push(fold(line).button)
    assert fold(line).summary.text() == "1000 + 1435 mm · K7 · km 12.300 to km 12.700"


def test_a_switch_states_its_legs_its_speed_and_a_one_way_turn(fork):
    select(fork, (100, 0))
    fork.push(fold(fork).button)
    fork.fill(fork.field("Branch speed"), "15")
    assert (fork.yard.nodes["n3"].through, fork.yard.nodes["n3"].branch_speed) == (Port("t1", "begin"), 15)
    fork.choose(fork.field("Through leg"), "t3")
    fork.choose(fork.field("Branches to"), "The left")
    fork.choose(fork.field("t2 – t3"), "Only t2")
    node = fork.yard.nodes["n3"]
    assert (node.through, node.side, node.barred) == (("t3", "begin"), "left", {(("t3", "begin"), ("t2", "end"))})


def test_a_signal_has_a_type_and_a_code(line):
    line.keys("M")
    line.click((100, 5))
    line.choose(line.field("Type"), "Shunting")
    line.fill(line.field("Code"), "Ls 4")
    assert [(each.signal_type, each.code) for each in line.yard.markers.values()] == [("shunting", "Ls 4")]


@pytest.mark.parametrize(("at", "legs"), [((400, 0), 1), ((200, 0), 2), ((200, -100), 1)])
def test_a_turntable_is_placed_and_given_legs(line, at, legs):
    line.keys("T")
    line.click(at)
    (table,) = line.document.selection
    line.click((at[0] + 20, at[1] - 70))
    line.click((at[0] - 20, at[1] + 70))
    assert (line.yard.kind(table), len(line.yard.ports(table))) == ("turntable", legs + 2)
    assert len(line.yard.nodes[table].turns) == legs
    line.fill(line.field("Length"), "27")
    assert line.yard.nodes[table].table_length == 27
    line.keys("Esc")
    line.click((0, 0))
    assert line.kinds()["turntable"] == 2


def test_no_form_is_wider_than_its_panel_with_long_names_and_large_letters(planned):
    ui = planned
    ui.document.edit("Name", lambda yard: edits.alter(yard, [*yard.tracks, *yard.vehicles], name="Long_name " * 13))
    ui.keys("S", "Ctrl+2")
    inspector = ui.window.inspector
    inspector.setStyleSheet("font-size: 17px")
    switch = next(key for key in ui.yard.nodes if ui.yard.kind(key) == "switch")
    for ids in ([], [min(ui.yard.tracks)], [switch], [min(ui.yard.vehicles)]):
        ui.document.select(ids)
        ui.settle()
        if fold(ui):
            ui.push(fold(ui).button)
        ui.settle()
        shown = [each for each in inspector.findChildren(QWidget) if each.isVisible()]
        assert max(each.mapTo(inspector, QPoint(each.width(), 0)).x() for each in shown) <= inspector.parent().width()


def test_right_to_left_names_are_set_apart_in_the_plan_and_the_route(ui):
    ui.open(Path(__file__).parents[1] / "faults" / "hebrew-names.railml")
    name = {key: f"{MARK}{track.name}{MARK}" for key, track in ui.yard.tracks.items()}
    assert f"to {name['t3']}" in ui.window.plan_panel.steps.item(1).text()
    ui.keys("Ctrl+1")
    ui.click(ui.at("loco"))
    ui.click(ui.on("t2"))
    assert name["t2"] in ui.steps_in_words()
