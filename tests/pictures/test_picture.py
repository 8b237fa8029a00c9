from itertools import combinations

import pytest

from yardedit import Router, load
from yardedit.model import Stretch, Yard
from yardedit.model.edits import place_vehicle
from yardedit.model.geometry import drawn_length
from yardedit.pictures.picture import Picture
from yardedit.pictures.route import lanes, runs
from yardedit.pictures.scene import Scene
from yardedit.pictures.vehicles import shape_vehicle
from yardedit.pictures.viewport import Viewport
from yardedit.shipped import SAMPLES

DEMO = str(SAMPLES / "demo.railml")


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.railml")), ids=lambda path: path.stem)
def test_labels_never_overlap_and_give_way_when_zooming_out(qapp, sample):
    yard = load(sample)
    router = Router(Yard(each for each in yard.elements() if each != yard.plan))
    vehicle = next(key for key in sorted(yard.vehicles) if router.reach(vehicle=key))
    reach = router.reach(vehicle=vehicle)
    scene = Scene(yard, route=router.route(vehicle=vehicle, finish=max(reach, key=reach.get)))
    counts = []
    for zoom in (0.1, 0.3, 0.6, 1, 2):
        labels = Picture(scene, Viewport(2600, 900).fitted(yard.bounds(), 0, zoom)).labels
        assert [pair for pair in combinations(labels, 2) if pair[0].rect.intersects(pair[1].rect)] == []
        counts.append(len(labels))
    assert counts[0] < counts[-1]


def test_legs_that_share_a_track_lie_side_by_side():
    out, back = [Stretch("a", 0, 50)], [Stretch("a", 50, 0)]
    assert lanes([out]) == [0]
    first, second, third = lanes([out, back, out])
    assert first == second > 0
    assert third > first + 7
    route = Router(load(DEMO)).route(start="e5", finish="e4", length=120, exit="end", entry="end")
    assert runs(route)[1][0] == ("e9", 39, 0)


def test_units_are_shaped_one_by_one_to_scale():
    yard = load(SAMPLES / "through-station.railml")
    main = next(road for road in yard.roads.values() if road.name == "Down main")
    train = place_vehicle(yard, main.tracks[1].track, 50, 600, kind="wagons", count=40).added[0]
    assert train.trail
    close, far = (shape_vehicle(yard, Viewport(900, 900, zoom, 0, 0), train) for zoom in (2, 0.05))
    drawn = [drawn_length(bar.line) * train.length / drawn_length(close.spine) for bar in close.bars]
    assert drawn == pytest.approx([unit.length for unit in train.units], rel=0.02)
    assert len(far.bars) <= 2
