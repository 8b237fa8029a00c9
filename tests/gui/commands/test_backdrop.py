from pathlib import Path

import pytest

from yardedit import formats
from yardedit.pictures import images
from yardedit.pictures.backdrop import backdrop_box

FAULTS = Path(__file__).parents[1] / "faults"


def test_a_photograph_stands_as_its_camera_says_also_when_reopened(ui, dialogs, tmp_path):
    dialogs.will(FAULTS / "phone-photo.jpg")
    ui.menu("Add Background Picture…")
    formats.save(ui.yard, tmp_path / "traced.railml")
    for yard in (ui.yard, formats.load(tmp_path / "traced.railml")):
        (picture,) = yard.backdrops.values()
        box = backdrop_box(picture)
        assert (box.width, box.height) == pytest.approx((40 * picture.units_per_pixel, 80 * picture.units_per_pixel))


def test_an_a1_scan_opens_and_is_painted_from_a_small_copy(ui, dialogs):
    dialogs.will(FAULTS / "a1-300dpi.png")
    ui.menu("Add Background Picture…")
    (picture,) = ui.yard.backdrops.values()
    assert images.decode(picture.image).width() > 7000
    assert 1000 <= images.at_least(picture.image, 1000).width() < 2000


def test_a_picture_of_too_many_pixels_is_refused_with_the_cause(ui, dialogs, monkeypatch):
    monkeypatch.setattr(images, "MOST_PIXELS", 3000)
    dialogs.will(FAULTS / "phone-photo.jpg", "OK")
    ui.menu("Add Background Picture…")
    assert "too large" in dialogs.seen[-1]
    assert not ui.yard.backdrops
