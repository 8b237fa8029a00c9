import pytest
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QColor, QImage

from tests.gui.driver import select
from tests.mapped import mapped_yard, siding
from yardedit import load, save
from yardedit.model import Backdrop, Change, Point
from yardedit.pictures.pages.framing import framed


@pytest.fixture
def mapped(ui, tmp_path):
    save(mapped_yard(), tmp_path / "map.railml")
    ui.open(tmp_path / "map.railml")
    ui.canvas.setFocus()
    return ui


def on(ui, number, fraction=0.5):
    return ui.on(siding(ui.yard, number), fraction)


def beside(ui, place, right, down):
    return ui.canvas.view.point(*ui.canvas.view.pixel(place).plus(Point(right, down)))


def gap(ui):
    return ui.canvas.view.pixel(on(ui, 4)).y - ui.canvas.view.pixel(on(ui, 3)).y


def test_a_map_opens_level_with_each_track_apart_and_clickable(mapped):
    left, right = mapped.canvas.view.pixels(mapped.yard.line(siding(mapped.yard, 4)))
    assert right.y == pytest.approx(left.y, abs=0.5)
    assert right.x - left.x > mapped.canvas.width() / 3
    assert gap(mapped) >= 8
    assert "N" in mapped.labels()
    for number in range(1, 9):
        select(mapped, beside(mapped, on(mapped, number), 0, 3))
        assert mapped.document.selection == {siding(mapped.yard, number)}
    assert framed(mapped.canvas.scene, "yard").lens == mapped.canvas.view.lens


def test_the_look_is_no_edit_but_is_saved(mapped):
    first, narrow = mapped.yard.snapshot(), gap(mapped)
    mapped.keys("W")
    wide = mapped.canvas.view.lens
    assert gap(mapped) > narrow
    mapped.push(mapped.window.view_choice.true_map)
    assert mapped.canvas.view.lens.is_plain
    mapped.keys("Shift+G")
    assert mapped.canvas.view.lens == wide
    assert mapped.yard == first
    assert not mapped.document.modified
    mapped.keys("Ctrl+S")
    mapped.wait_until(lambda: load(mapped.document.path).properties.look.lens == wide)


def test_a_box_selects_and_a_track_is_drawn_as_they_are_seen(mapped):
    mapped.keys("S")
    mapped.drag(beside(mapped, on(mapped, 8), -20, 30), beside(mapped, on(mapped, 7), 20, -3))
    assert mapped.document.selection == {siding(mapped.yard, 7), siding(mapped.yard, 8)}
    old, start = set(mapped.yard.tracks), beside(mapped, on(mapped, 8), 0, 80)
    mapped.keys("D")
    mapped.drag(start, beside(mapped, start, 200, 6))
    (new,) = mapped.yard.tracks.keys() - old
    left, right = mapped.canvas.view.pixels(mapped.yard.line(new))
    assert left.y == pytest.approx(right.y)
    assert mapped.yard.tracks[new].length == pytest.approx(200 / mapped.canvas.view.zoom, abs=10)


def test_a_background_picture_turns_with_the_map_and_stays_out_of_the_schematic(mapped):
    image, file = QImage(10, 10, QImage.Format.Format_RGB32), QBuffer()
    image.fill(QColor("red"))
    image.save(file, "png")
    corner = beside(mapped, on(mapped, 8), 0, 150)
    mapped.document.edit("Add", lambda _: Change(added=(Backdrop("b", bytes(file.data().data()), corner, 4.0, 1.0),)))

    def is_red(offset):
        pixel = mapped.canvas.view.pixel(corner.plus(Point(*offset)))
        return mapped.canvas.grab().toImage().pixelColor(*map(round, pixel)) == QColor("red")

    assert [is_red(offset) for offset in ((5, 5), (35, 35), (35, 5), (-5, 20), (45, 20))] == [True] * 3 + [False] * 2
    mapped.keys("G")
    assert mapped.yard.shown_backdrops == []
    mapped.keys("G")
    assert len(mapped.yard.shown_backdrops) == 1


def test_selection_and_route_carry_over_and_undo_passes_over_the_switch(mapped):
    first = mapped.yard.snapshot()
    mapped.click(on(mapped, 2))
    mapped.click(on(mapped, 6))
    legs = mapped.route.legs
    mapped.document.select([siding(first, 3)])
    mapped.keys("G")
    assert mapped.window.view_choice.schematic.isChecked()
    assert (mapped.route.legs, mapped.document.selection) == (legs, {siding(first, 3)})
    mapped.keys("J")
    mapped.click(on(mapped, 4))
    mapped.keys("G", "Ctrl+Z")
    assert not mapped.yard.properties.shows_schematic
    assert mapped.yard.tracks.keys() == first.tracks.keys()
    assert mapped.route.legs == legs
    mapped.keys("Right", "G", "Ctrl+Z")
    assert not mapped.yard.properties.shows_schematic
    mapped.keys("G", "Ctrl+Z")
    assert mapped.yard == first
    mapped.keys("Ctrl+Y")
    assert mapped.yard.properties.shows_schematic


def test_the_place_is_kept_when_the_view_changes(mapped):
    mapped.keys("G", "G")
    mapped.window.navigator.go_to([key := siding(mapped.yard, 5)])
    mapped.canvas.zoom(4)
    pixel = mapped.canvas.view.pixel(mapped.on(key))
    mapped.keys("G")
    assert mapped.canvas.view.pixel(mapped.on(key)) == pytest.approx(pixel, abs=5)


def test_a_drawn_yard_has_no_map_controls_and_says_so(line):
    assert not line.window.view_choice.isVisible()
    line.keys("W")
    assert "drawn, not mapped" in line.status
    assert line.canvas.view.lens.is_plain
