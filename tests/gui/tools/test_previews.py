"""In a large yard, previews are worked out beside the window."""

import pytest

from tests.gui.driver import LEFT
from yardedit.model import Node, Point, Track, Yard


@pytest.fixture
def large(ui):
    """210 level tracks, 10 units apart, from x = 0 to 300."""
    nodes = [Node(f"{side}{row}", Point(x, 10.0 * row)) for row in range(210) for side, x in (("a", 0.0), ("b", 300.0))]
    ui.document.replace(Yard([*nodes, *(Track(f"t{row}", f"a{row}", f"b{row}", 300) for row in range(210))]))
    ui.look_at(-100, -150, 1)
    return ui


def drag_to(ui, *places):
    for place in places:
        ui.hover(place, held=LEFT)
    ui.settle()
    return ui.window.toolbox.active.proposal


def test_a_small_change_is_shown_in_full_and_a_large_one_in_outline(large):
    large.press((100, -100))
    assert drag_to(large, (100, -50), (100, 200), (100, 0)).words == "switch"
    assert len(large.canvas.scene.yard.tracks) == 212
    outline = drag_to(large, (100, 200)).outline
    assert ({line.x1() for line in outline}, sum(line.length() for line in outline)) == ({100}, 300)
    assert large.canvas.scene.yard == large.yard
    large.release((100, 200))
    assert large.kinds()["crossing"] == 20


def test_a_preview_that_comes_after_escape_is_dropped(large):
    large.press((100, -100))
    large.hover((100, 0), held=LEFT)
    large.keys("Esc")
    assert len(large.canvas.scene.yard.tracks) == 210


def test_a_refusal_arrives_and_the_release_lays_nothing(large):
    large.keys("L")
    large.press((-40, -105))
    drag_to(large, (600, 300))
    assert large.status.startswith(("This would cut", "The new track would lie along"))
    large.release((600, 300))
    assert not large.document.modified


def test_the_whole_yard_is_dragged_as_an_outline(large):
    large.keys("S", "Ctrl+A")
    large.press((100, 0))
    assert {line.x1() for line in drag_to(large, (140, 0)).outline if line.y1() == 0} == {40}
    large.release((140, 0))
    assert large.yard.nodes["a209"].at == (40, 2090)
