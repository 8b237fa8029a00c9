import pytest
from PySide6.QtGui import QImage, QPainter

from tests.sketch import do, node_at, sketch
from yardedit.model import Port, edits
from yardedit.pictures.lettering import Style, Text, measure, wrapped
from yardedit.pictures.pages.figure import Figure
from yardedit.pictures.picture import Picture
from yardedit.pictures.scene import Scene
from yardedit.pictures.shape_cache import Shapes
from yardedit.pictures.viewport import Viewport


def fork():
    return sketch("0,0 400,0", "100,0 120,20 300,20")


def painted(yard):
    image = QImage(500, 100, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        Picture(Scene(yard), Viewport(500, 100, 1, 50, 40), labelled=False).paint(painter)
    return bytes(image.constBits())


def test_each_restriction_has_a_sign_of_its_own_and_a_key_in_the_legend(qapp):
    turn = node_at(fork(), 100, 0), Port("t2", "end"), Port("t3", "begin")
    cases = [
        ("one-way track", lambda yard: edits.alter(yard, ["t3"], one_way="end")),
        ("one-way track", lambda yard: edits.alter(yard, ["t3"], one_way="begin")),
        ("1000 mm", lambda yard: edits.alter(yard, ["t3"], gauges=(1000,))),
        ("1000 + 1435 mm", lambda yard: edits.alter(yard, ["t3"], gauges=(1000, 1435))),
        ("one-way turn", lambda yard: edits.set_one_way_turn(yard, *turn)),
        ("one-way turn", lambda yard: edits.set_one_way_turn(yard, turn[0], turn[2], turn[1])),
        ("turntable", lambda yard: edits.make_turntable(yard, node_at(yard, 400, 0))),
    ]
    pictures = {painted(fork())}
    for words, edit in cases:
        do(yard := fork(), edit)
        pictures.add(painted(yard))
        assert words in [label.text.name for label in Figure(Scene(yard), "").labels]
    assert len(pictures) == len(cases) + 1


@pytest.mark.parametrize("gauge", [1435, 1524])
def test_the_gauge_of_most_of_a_yard_goes_unmarked(qapp, gauge):
    shapes = Shapes(yard := fork())
    do(yard, edits.alter, ["t1", "t2"], gauges=(gauge,))
    shapes.follow(yard, ["t1", "t2"])
    assert shapes.usual_gauge == gauge
    assert painted(yard) == painted(fork())


def test_a_word_longer_than_a_row_is_broken(qapp):
    rows = wrapped(Text("W" * 129, Style.NOTE, ""), 200)
    assert "".join(row.name for row in rows) == "W" * 129
    assert max(measure(row)[0] for row in rows) <= 200
