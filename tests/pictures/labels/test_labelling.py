import math
from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest
from PySide6.QtGui import QImage, QPainter

from tests.shared import shared
from yardedit import load
from yardedit.cli import main
from yardedit.layout.drawing import lay_track
from yardedit.layout.levelling import outlook
from yardedit.layout.yard_tools import ladder
from yardedit.model import Box, Change, Point, Yard
from yardedit.pictures.label_choice import USUAL
from yardedit.pictures.lettering import Style
from yardedit.pictures.pages.paper import PAPERS
from yardedit.pictures.pages.sheet_pdf import sheet_pages
from yardedit.pictures.picture import Picture
from yardedit.pictures.scene import Scene
from yardedit.pictures.strokes import clip
from yardedit.pictures.viewport import Viewport
from yardedit.shipped import SAMPLES
from yardedit.shunting import replay

REAL = ["weert.railml", "gremberg.osm", "helsinki.osm"]
OWN_PLACE = (Style.ON_VEHICLE, Style.ON_UNIT, Style.NOTE, Style.CREDIT)
"""On a vehicle's bar, where the user put it, or in a corner of the view."""


@cache
def opened(name):
    if name == "ladder":
        yard = Yard()
        yard.apply(lay_track(yard, [Point(0, 0), Point(600, 0)]))
        yard.apply(ladder(yard, Point(100, 0), Point(500, 120), double_ended=True))
        yard.apply(lay_track(yard, [Point(20, 0), Point(80, -60)]))
    else:
        yard = load(shared(f"real/{name}") if name in REAL else SAMPLES / name)
    lens, frame = outlook(yard)
    return Scene(yard), Viewport(1000, 700, lens=lens).fitted(frame)


def crossed(label, lines):
    """Worked out in the label's own frame, and not on the placer's bitmaps."""
    cos, sin = math.cos(math.radians(label.angle)), math.sin(math.radians(label.angle))
    left, top = label.left + label.width / 2, label.top + label.height / 2
    box, reach = Box(-label.width / 2, -label.height / 2, label.width / 2, label.height / 2), label.width
    near = (line for line, around in lines if around.grown(reach).holds(Point(left, top)))
    turned = (
        [Point((x - left) * cos + (y - top) * sin, (y - top) * cos - (x - left) * sin) for x, y in line]
        for line in near
    )
    return any(clip(a, b, box) for line in turned for a, b in pairwise(line))


@pytest.mark.parametrize("name", [*REAL, "ladder", *sorted(path.name for path in SAMPLES.glob("*.railml"))])
def test_no_label_lies_on_a_line(qapp, name):
    (scene, fitted), checked = opened(name), 0
    for factor in (0.6, 1, 1.6, 3.3, 6):
        view = fitted.zoomed(factor, 500, 350)
        lines = [(line := view.pixels(scene.yard.line(key)), Box.around(line)) for key in scene.yard.tracks]
        labels = [
            each for each in Picture(scene, view).labels if each.text.style not in OWN_PLACE and each.text.name != "N"
        ]
        assert [each.text for each in labels if crossed(each, lines)] == [], factor
        checked += len(labels)
    assert checked > 10


def words(scene, view):
    return {word for label in Picture(scene, view).labels for word in (label.text.name, label.text.detail)}


def test_maps_open_with_labels_and_without_ids(qapp):
    assert {"001", "008", "019"} <= words(*opened("helsinki.osm"))
    scene, view = opened("gremberg.osm")
    assert {"13 tracks", "33 tracks"} <= words(scene, view)
    close, ids = view.zoomed(8, 500, 350), {*scene.yard.tracks, *scene.yard.nodes}
    assert words(scene, close).isdisjoint(ids)
    assert not words(replace(scene, labelled=USUAL | {"ids"}), close).isdisjoint(ids)


@pytest.mark.parametrize(("kind", "word"), [("names", "e5"), ("lengths", "259 m"), ("switches", "v13")])
def test_each_kind_of_label_can_be_left_out(qapp, kind, word):
    scene, view = opened("demo.railml")
    view = Viewport(3000, 900).fitted(scene.yard.bounds())
    assert word in words(scene, view)
    assert word not in words(replace(scene, labelled=USUAL - {kind}), view)


def test_render_takes_the_choice(qapp, tmp_path, capsys):
    command = ["render", str(SAMPLES / "demo.railml"), str(out := tmp_path / "out.svg"), "--labels"]
    assert main([*command, "names"]) == 0
    assert ">e5<" in out.read_text("utf-8")
    assert ">v13<" not in out.read_text("utf-8")
    assert main([*command, "colours"]) == 2
    assert "'colours' is not one of names" in capsys.readouterr().err


def test_the_credit_moves_to_a_corner_with_no_track(qapp):
    yard = Yard()
    yard.apply(Change((yard.properties,), (replace(yard.properties, credit="Surveyed in 2024"),)))
    view = Viewport(1000, 700, 1.0)
    assert [label.left > 800 for label in Picture(Scene(yard), view).labels] == [True]
    yard.apply(lay_track(yard, [Point(940, 500), Point(940, 800)]))
    assert [label.left for label in Picture(Scene(yard), view).labels if label.text.style is Style.CREDIT] == [8]


def test_the_sheet_takes_the_choice(qapp):
    def painted(**choice):
        image = QImage(800, 1100, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            sheet_pages(replayed, "Plan", PAPERS["A4"], **choice)[0].paint(painter, 0.7)
        return image.copy(0, 0, 500, 700)

    replayed = replay(load(SAMPLES / "making-up-a-train.railml"))
    assert painted() == painted(labelled=USUAL) != painted(labelled=frozenset())
