import pytest

from tests.sketch import do, sketch
from yardedit.layout.snapping import pick, pick_track, snap
from yardedit.model import Point
from yardedit.model.edits import set_length


@pytest.fixture
def yard():
    yard = sketch("0,0 100,0 100,100", "200,3 400,3", "200,200 300,300")
    do(yard, set_length, "t1", 400)
    return yard


def test_pick_prefers_a_node_then_a_bend_and_gives_metres(yard):
    assert pick(yard, Point(4, 1), 5) == (Point(0, 0), "t1", 0, "n1", None)
    assert pick(yard, Point(97, 1), 5) == (Point(100, 0), "t1", 200, None, 0)
    assert pick(yard, Point(50, 4), 5) == (Point(50, 0), "t1", 100, None, None)
    assert pick(yard, Point(50, 6), 5) is None
    assert pick(yard, Point(4, 1), 5, ignoring={"t1"}) is None
    assert pick_track(yard, Point(4, 1), 5).position == 8


@pytest.mark.parametrize(
    ("point", "options", "expected"),
    [
        ((43, 56), {}, (40, 60)),
        ((43, 56), {"free": True}, (43, 56)),
        ((202, 5), {}, (200, 3)),
        ((43, 2), {}, (40, 0)),
        ((43, 2), {"free": True}, (43, 0)),
        ((251, 1), {}, (250, 3)),
        ((243, 240), {}, (240, 240)),
        ((68, 83), {"origin": Point(20, 40)}, (70, 90)),
        ((68, 51), {"origin": Point(20, 43)}, (70, 43)),
        ((286, 4), {"origin": Point(250, 40)}, (287, 3)),
        ((342, 4), {"origin": Point(250, 40)}, (340, 3)),
    ],
)
def test_snap(yard, point, options, expected):
    assert snap(yard, Point(*point), 5, **options) == pytest.approx(expected)
