import pytest

from tests.sketch import do, node_at, sketch
from yardedit.layout.schematic import schematic
from yardedit.model import edits
from yardedit.model.switches import hand_of


@pytest.mark.parametrize("lines", [("0,0 400,0", "100,0 120,20 300,20"), ("0,0 400,0", "100,0 80,-20 -50,-20")])
@pytest.mark.parametrize("use_drawing", [False, True])
@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("leg", ["through", "branch"])
def test_a_switch_is_drawn_as_it_is_stated(lines, use_drawing, side, leg):
    yard = sketch(*lines)
    switch = node_at(yard, 100, 0)
    through = getattr(hand_of(yard, switch), leg)
    do(yard, edits.alter, [switch], through=through, side=side)
    do(yard, schematic, use_drawing=use_drawing)
    drawn = hand_of(yard, switch, as_drawn=True)
    assert (drawn.through, drawn.side) == (through, side)
