"""Small layouts that the routing tests share."""

import functools
from dataclasses import replace

from tests.yards import yard_of
from yardedit import load
from yardedit.model import Change, Vehicle, Yard
from yardedit.shipped import SAMPLES

EXAMPLE_1 = {"start": "e5", "finish": "e4", "length": 120, "exit": "end", "entry": "end"}
EXAMPLE_2 = {
    "start": "e10",
    "finish": "e4",
    "length": 50,
    "exit": "begin",
    "entry": "begin",
    "occupied": [["e5", 0, 100], ["e4", 230, 280]],
}
A_TO_B = {"start": "a", "finish": "b"}


@functools.cache
def _demo_elements():
    return [element for element in load(SAMPLES / "demo.railml").elements() if not isinstance(element, Vehicle)]


def demo(*vehicles):
    """The paper's yard with only these vehicles."""
    return Yard([*_demo_elements(), *vehicles])


def headshunt(*lengths, more=()):
    """Sidings a and b, of 200 m, join at the switch s. Beyond it lie the tracks h0, h1, … in a row."""
    nodes = ["s", *(f"j{index}" for index in range(len(lengths)))]
    beyond = {f"h{index}": (nodes[index], nodes[index + 1], length) for index, length in enumerate(lengths)}
    joints = "".join(f", h{index}> h{index + 1}<" for index in range(len(lengths) - 1))
    return yard_of({"a": ("a0", "s", 200), "b": ("b0", "s", 200), **beyond}, "a> h0<, b> h0<" + joints, *more)


def balloon(loop):
    """The stub a, of 500 m, leads to a switch with both ends of the loop."""
    return yard_of({"a": ("a0", "s", 500), "loop": ("s", "s", loop)}, "a> loop<, a> loop>")


def altered(yard, track, **values):
    yard.apply(Change((yard.tracks[track],), (replace(yard.tracks[track], **values),)))
    return yard
