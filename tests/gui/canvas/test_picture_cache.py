import random
from dataclasses import replace

import pytest
from PySide6.QtGui import QImage, QPainter

from tests.random_edits import random_edit
from yardedit.formats import to_bytes
from yardedit.model import Change, Point, Yard
from yardedit.pictures.labels.track_labels import TrackLabeller
from yardedit.pictures.picture import Picture
from yardedit.shipped import SAMPLES


def painted_afresh(scene, view):
    image = QImage(int(view.width), int(view.height), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        Picture(scene, view).paint(painter)
    return image


def differing_pixels(one, other):
    """Clipping shifts Qt's antialiasing by a shade, which does not count."""
    difference = one.convertToFormat(QImage.Format.Format_RGB32)
    with QPainter(difference) as painter:
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Difference)
        painter.drawImage(0, 0, other)
    grey = difference.convertToFormat(QImage.Format.Format_Grayscale8)
    rows = (bytes(grey.constScanLine(row))[: grey.width()] for row in range(grey.height()))
    return sum(len(row.translate(None, bytes(range(64)))) for row in rows)


@pytest.mark.parametrize("seed", range(6))
def test_any_edits_keep_the_canvas_true_and_undo_to_the_first_file(ui, seed):
    name = ("demo", "through-station", "making-up-a-train")[seed % 3]
    ui.sample(name)
    rng = random.Random(seed)
    if seed < 2:
        ui.click(ui.at(("train", "freight")[seed]))
        ui.click(ui.on(ui.track(("e2", "Branch")[seed])))
    ui.keys("S")

    def assert_true_picture():
        ui.settle()
        ui.canvas.picture()
        fresh = replace(ui.canvas.scene, yard=Yard(ui.yard.elements()))
        assert differing_pixels(ui.canvas.cache.pixmap.toImage(), painted_afresh(fresh, ui.canvas.view)) == 0

    for _ in range(25):
        ui.window.scene_builder.preview(random_edit(ui.yard, rng))
        ui.canvas.picture()
        ui.document.edit("Random", lambda yard: random_edit(yard, rng))
        ui.window.scene_builder.preview(None)
        assert_true_picture()
    while ui.document.history.canUndo():
        ui.keys("Ctrl+Z")
    assert_true_picture()
    assert to_bytes(ui.yard) == (SAMPLES / f"{name}.railml").read_bytes()


def test_panning_paints_what_comes_into_view(demo):
    demo.look_at(900, -100, 3)
    demo.canvas.picture()
    for _ in range(8):
        demo.canvas.pan(100, 0)
        frame = demo.canvas.grab().toImage()
    assert frame.pixelColor(*map(round, demo.canvas.view.pixel(Point(740, 0)))).lightness() < 160


def test_a_preview_lays_out_only_the_labels_that_it_disturbs(demo, monkeypatch):
    laid_out, lay_out = [], TrackLabeller._track
    before = demo.canvas.picture().labels
    monkeypatch.setattr(TrackLabeller, "_track", lambda *args: (laid_out.append(args[1].track.id), lay_out(*args)))
    track = demo.yard.tracks["e5"]
    demo.window.scene_builder.preview(Change((track,), (replace(track, name="Coal"),)))
    changed = set(before) ^ set(demo.canvas.picture().labels)
    assert laid_out == ["e5"]
    assert {label.text.name for label in changed} == {"e5", "Coal"}
