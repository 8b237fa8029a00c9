import pytest
from PySide6.QtWidgets import QCheckBox

from tests.gui.driver import LEFT, RIGHT, SHIFT, lengths
from yardedit.model.edits import set_length


def test_a_drag_snaps_to_the_grid_and_to_45_degrees(ui):
    ui.drag((102, 98), (303, 108))
    assert ui.yard.line("t1") == ((100, 100), (300, 100))


def test_shift_frees_the_angle(ui):
    ui.drag((100, 100), (300, 136), SHIFT)
    assert ui.yard.line("t1")[1] == pytest.approx((300, 136))


def test_the_preview_shows_the_switch_but_stays_out_of_the_document(line):
    line.press((100, 0))
    line.hover((160, 60), held=LEFT)
    assert len(line.canvas.scene.yard.tracks) == 3
    assert line.window.toolbox.active.caption() == "85 m · switch"
    assert len(line.yard.tracks) == 1
    line.keys("Esc")
    line.release((160, 60))
    assert len(line.canvas.scene.yard.tracks) == len(line.yard.tracks) == 1


def test_crossing_makes_a_diamond_and_an_end_extends(line):
    line.drag((150, -50), (250, 50))
    line.drag((400, 0), (500, 0))
    assert line.kinds() == {"crossing": 1, "buffer_stop": 4}
    assert lengths(line) == [71, 71, 200, 300]


def test_a_polyline_by_clicks_is_one_undo_step(line):
    for place in ((100, 0), (140, 40), (260, 40), (300, 0)):
        line.click(place)
    assert line.kinds()["switch"] == 2
    line.keys("Ctrl+Z")
    assert lengths(line) == [400]
    line.keys("Ctrl+Y")
    assert line.kinds()["switch"] == 2


def test_a_double_click_or_a_right_click_ends_a_polyline(ui):
    ui.click((100, 100))
    ui.double_click((200, 100))
    ui.click((100, 200))
    ui.click((300, 200))
    ui.click((400, 300), button=RIGHT)
    assert lengths(ui) == [100, 200]
    assert not ui.window.toolbox.active.busy


def test_a_typed_number_pins_the_length(ui):
    ui.click((100, 100))
    ui.hover((200, 100))
    ui.type("7500")
    ui.keys("Backspace", "Return")
    assert (ui.yard.tracks["t1"].length, ui.yard.tracks["t1"].pinned) == (750, True)


def test_a_typed_number_sets_the_tracks_of_a_ladder(line):
    line.keys("L")
    line.press((40, 0))
    line.hover((360, 40), held=LEFT)
    line.type("5")
    line.release((360, 40))
    assert line.kinds()["switch"] == 10


def test_loop_and_scissors(line):
    line.keys("O")
    line.drag((40, 0), (360, 40))
    line.keys("X")
    line.push(line.window.toolbox.options.currentWidget().findChild(QCheckBox))
    line.drag((180, 0), (220, 40))
    assert line.kinds() == {"switch": 6, "crossing": 1, "buffer_stop": 2, "joint": 2}


def test_a_refusal_is_explained_and_changes_nothing(line):
    line.drag((100, 0), (300, 0))
    assert "t1" in line.status
    assert line.document.history.count() == 1


def test_a_crossing_goes_through_all_its_kinds(line):
    line.drag((150, -50), (250, 50))
    line.hover((200, 0))
    seen = []
    for _ in range(5):
        line.keys("C")
        seen += [kind for kind in line.kinds() if kind != "buffer_stop"] or ["flyover"]
    assert seen == ["single_slip", "single_slip", "double_slip", "flyover", "crossing"]


def test_the_junction_tool_splits_merges_and_opens_ends(line):
    line.keys("J")
    line.click((100, 0))
    assert lengths(line) == [100, 300]
    line.click((100, 0))
    line.click((400, 0))
    assert lengths(line) == [400]
    assert line.kinds() == {"buffer_stop": 1, "open_end": 1}


def test_drawing_on_from_a_typed_length_keeps_it_and_says_so(line):
    line.document.edit("Set Length", lambda yard: set_length(yard, "t1", 750))
    line.drag((400, 0), (500, 0))
    assert lengths(line) == [100, 750]
    assert line.status.startswith("t1 keeps its 750 m")
