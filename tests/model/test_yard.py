import math
import random
from dataclasses import replace

import pytest

from tests.yards import port, yard_of
from yardedit.model import Box, Change, Draft, EditError, Marker, Node, Point, Track, Vehicle, Yard, turn
from yardedit.model.spatial import BoxIndex


@pytest.fixture
def yard():
    tracks = {"a": ("x", "y", 100), "b": ("y", "z", 30, "connecting")}
    return yard_of(tracks, "a> b<", Vehicle("wagons", "a", 20, 40))


@pytest.mark.parametrize(
    ("legs", "turns", "kind"),
    [
        ("a", "", "open_end"),
        ("ab", "a< b<", "joint"),
        ("ab", "", "other"),
        ("abc", "a< b<, a< c<", "switch"),
        ("abc", "a< b<, a< c<, b< c<", "other"),
        ("abcd", "a< b<, a< c<, a< d<", "three_way"),
        ("abcd", "a< b<, c< d<", "crossing"),
        ("abcd", "a< b<, c< d<, a< d<", "single_slip"),
        ("abcd", "a< b<, c< d<, a< d<, c< b<", "double_slip"),
    ],
)
def test_the_kind_follows_from_the_turns(legs, turns, kind):
    assert yard_of({leg: ("here", f"far {leg}", 10) for leg in legs}, turns).kind("here") == kind


def test_both_ends_of_a_track_may_be_at_one_node():
    yard = yard_of({"stem": ("x", "y", 10), "loop": ("y", "y", 300)}, "stem> loop<, stem> loop>")
    assert yard.kind("y") == "switch"
    assert yard.onward(port("stem>")) == [port("loop<"), port("loop>")]


@pytest.mark.parametrize(
    ("element", "cause"),
    [
        (Vehicle("loco", "a", 50, 20), "loco would overlap wagons by 10 m"),
        (Vehicle("loco", "a", 30, 5), "overlap wagons by 5 m"),
        (Vehicle("loco", "a", 80.1, 20), "overhang track a by 0.1 m"),
        (Vehicle("loco", "a", -1, 10), "cannot be negative"),
        (Vehicle("loco", "a", 0, 0), "more than 0"),
        (Vehicle("loco", "c", 0, 10), "no such track"),
        (Vehicle("a", "a", 0, 10), "used twice"),
        (Marker("m", "a", 101), "overhang"),
        (Track("c", "x", "y", math.nan), "must be a number"),
        (Track("c", "x", "y", 5, speed_limit=0), "speed limit"),
        (Track("c", "x", "y", 5, name="bell\a"), "U\\+0007"),
        (Track("c", "x", "nowhere", 5), "no such node"),
        (Node("n", Point(0, 0)), "has no track"),
    ],
)
def test_what_cannot_be_is_refused_and_changes_nothing(yard, element, cause):
    before = yard.snapshot()
    with pytest.raises(EditError, match=cause):
        yard.apply(Change(added=(element,)))
    assert yard == before
    assert (yard.ports("x"), yard.vehicles_on("a")) == (before.ports("x"), before.vehicles_on("a"))


def test_a_turn_needs_its_tracks(yard):
    node = yard.nodes["x"]
    with pytest.raises(EditError, match="not there"):
        yard.apply(Change((node,), (replace(node, turns=frozenset([turn(port("a<"), port("b<"))])),)))


def test_vehicles_may_touch_and_fit_exactly(yard):
    yard.apply(Change(added=(Vehicle("one", "a", 0, 20), Vehicle("two", "a", 60, 40 + 1e-7))))
    assert [gap.length for gap in yard.vacancies("a")] == [0, 0, 0, 0]
    assert yard.vacancies("a", ignoring="wagons")[1] == ("a", 20, 60)


def test_a_stale_change_is_refused(yard):
    change = Change(removed=(yard.vehicles["wagons"],))
    yard.apply(change)
    with pytest.raises(EditError, match="has changed"):
        yard.apply(change)


def test_snapshots_and_drafts_leave_the_yard_alone(yard):
    snapshot, draft = yard.snapshot(), Draft(yard)
    draft.remove("wagons")
    draft.alter(draft.nodes["z"], at=Point(5000, 5000))
    assert yard == snapshot == Yard(yard.elements())
    far = Box(4000, 4000, 4001, 4001)
    assert (list(draft.tracks_near(far)), list(yard.tracks_near(far))) == (["b"], [])
    yard.apply(change := draft.change())
    assert (list(yard.tracks_near(far)), len(yard.vehicles), len(snapshot.vehicles)) == (["b"], 0, 1)
    yard.apply(change.inverse())
    assert yard == snapshot


def test_the_index_finds_what_a_scan_finds():
    rng, index = random.Random(1), BoxIndex()

    def box():
        x, y, size = rng.uniform(-5000, 5000), rng.uniform(-5000, 5000), 10 ** rng.uniform(-1, 4)
        return Box(x, y, x + rng.random() * size, y + rng.random() * size)

    for _ in range(600):
        index.put(str(rng.randrange(400)), box())
        index.discard(str(rng.randrange(2000)))
    for area in (box() for _ in range(300)):
        scanned = [
            key
            for key, each in index.boxes.items()
            if each.left <= area.right
            and each.right >= area.left
            and each.top <= area.bottom
            and each.bottom >= area.top
        ]
        assert sorted(index.touching(area)) == sorted(scanned)
