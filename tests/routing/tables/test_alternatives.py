from tests.routing.layouts import A_TO_B
from tests.yards import yard_of
from yardedit.routing import Router


def test_alternatives_take_each_parallel_track_and_no_more():
    tracks = {"a": ("a0", "s", 100), "b": ("t", "b0", 100)}
    tracks |= {"one": ("s", "t", 300), "two": ("s", "t", 310), "three": ("s", "t", 320)}
    yard = yard_of(tracks, "a> one<, a> two<, a> three<, one> b<, two> b<, three> b<")
    routes = Router(yard).alternatives(9, **A_TO_B, length=20)
    assert [[part.track for leg in route.legs for part in leg] for route in routes] == [
        ["a", via, "b"] for via in ("one", "two", "three")
    ]
    assert Router(yard).alternatives(0, **A_TO_B, length=20) == []


def test_a_small_variation_is_no_alternative():
    tracks = {"a": ("a0", "s", 100), "one": ("s", "t", 30), "two": ("s", "t", 31)}
    tracks |= {"line": ("t", "j", 2000), "b": ("j", "b0", 100)}
    yard = yard_of(tracks, "a> one<, a> two<, one> line<, two> line<, line> b<")
    assert len(Router(yard).alternatives(3, **A_TO_B, length=20)) == 1
