import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from tests.gui.driver import Driver, lengths
from yardedit.model import Point
from yardedit.pictures.backdrop import backdrop_box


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
