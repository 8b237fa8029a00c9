import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox

from tests.gui.driver import LEFT, MIDDLE, RIGHT, SHIFT, Driver
from yardedit.model import Point
from yardedit.pictures.backdrop import backdrop_box


@pytest.fixture
def line(ui):
    """One track of 400 m."""
    ui.look_at(-50, -200, 1.5)
    ui.drag((0, 0), (400, 0))
    return ui


def lengths(ui):
    return sorted(round(track.length) for track in ui.yard.tracks.values())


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


def test_bends_are_added_moved_and_removed(line):
    line.keys("S")
    line.double_click((200, 0))
    line.drag((200, 0), (200, 150))
    assert lengths(line) == [500]
    line.double_click((200, 150))
    assert line.yard.tracks["t1"].bends == ()


def test_a_node_dragged_onto_a_track_joins_it(line):
    line.drag((300, 100), (240, 40))
    line.keys("S")
    line.drag((240, 40), (200, 0))
    assert line.kinds()["switch"] == 1


def test_select_by_band_then_move_mirror_rotate_and_delete(line):
    line.drag((100, 0), (160, 60))
    line.keys("S")
    line.drag((-30, -30), (430, 90))
    line.drag((300, 0), (320, 40))
    assert line.yard.bounds() == (20, 40, 420, 100)
    line.keys("Ctrl+M", "Up")
    assert Point(260, 90) in [node.at for node in line.yard.nodes.values()]
    line.keys("Ctrl+R")
    assert line.yard.bounds().height == 400
    line.keys("Del")
    assert not line.yard.nodes


def test_copy_between_windows_and_duplicate(line):
    line.keys("L")
    line.drag((40, 0), (360, 60))
    line.keys("Ctrl+A", "Ctrl+C")
    other = Driver(line.window.another())
    other.keys("Ctrl+V")
    assert other.kinds() == line.kinds()
    other.keys("Ctrl+D")
    assert other.kinds() == line.kinds() + line.kinds()


def test_vehicles_are_placed_resized_turned_and_dragged(line):
    line.drag((0, 60), (400, 60))
    line.keys("V")
    line.click((100, 0))
    line.type("100")
    line.keys("Return", "H")
    (vehicle,) = line.yard.vehicles.values()
    assert (vehicle.position, vehicle.length, vehicle.head) == (30, 100, "begin")
    line.drag((80, 0), (300, 60))
    assert line.yard.vehicles[vehicle.id].stretches == (("t2", 250, 350),)


def test_notes_and_markers(line):
    line.keys("N")
    line.click((100, -80))
    line.type("Sand & <b>coal")
    line.keys("Return", "M")
    assert "Sand & <b>coal" in line.labels()
    line.click((200, 5))
    (marker,) = line.yard.markers.values()
    assert (marker.kind, marker.position, marker.direction) == ("signal", 200, "end")


def test_a_picture_gets_its_scale_from_two_clicks(ui, dialogs, tmp_path):
    image = QImage(200, 100, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.green)
    image.save(str(tmp_path / "plan.png"))
    dialogs.will(tmp_path / "plan.png")
    ui.menu("Add Background Picture…")
    ui.activate()
    before = backdrop_box(*ui.yard.backdrops.values()).width
    ui.click((100, 200))
    ui.click((300, 200))
    ui.type("600")
    ui.keys("Return")
    assert backdrop_box(*ui.yard.backdrops.values()).width == pytest.approx(3 * before)
    assert ui.window.toolbox.active.name == "Draw"


def wheel(canvas, pixels, notches, phase):
    at, nothing = QPointF(300, 200), Qt.MouseButton.NoButton
    event = QWheelEvent(
        at, at, QPoint(*pixels), QPoint(*notches), nothing, Qt.KeyboardModifier.NoModifier, phase, False
    )
    QApplication.sendEvent(canvas, event)


def test_the_wheel_zooms_at_the_pointer_and_two_fingers_pan(line):
    view = line.canvas.view
    wheel(line.canvas, (0, 0), (0, 120), Qt.ScrollPhase.NoScrollPhase)
    zoomed = line.canvas.view
    assert zoomed.zoom == pytest.approx(view.zoom * 1.2)
    assert zoomed.point(300, 200) == pytest.approx(view.point(300, 200))
    wheel(line.canvas, (7, -9), (14, -18), Qt.ScrollPhase.ScrollUpdate)
    assert line.canvas.view == zoomed.panned(7, -9)


@pytest.mark.parametrize("button", [MIDDLE, LEFT])
def test_the_middle_button_or_space_pans_without_drawing(line, button):
    view = line.canvas.view
    if button == LEFT:
        QTest.keyPress(line.canvas, Qt.Key.Key_Space)
    line.press((100, 100), button=button)
    line.hover((120, 100), held=button)
    line.release((100, 100), button=button)
    assert line.canvas.view == view.panned(30, 0)
    assert len(line.yard.tracks) == 1
