import pytest

from tests.mapped import mapped_yard, siding
from tests.shared import shared
from yardedit import load
from yardedit.layout import arranging, clipboard, yard_tools
from yardedit.layout.levelling import find_level, outlook
from yardedit.layout.schematic import schematic
from yardedit.layout.snapping import pick_track
from yardedit.model import Box, Node, Point
from yardedit.model.lens import PLAIN, Lens
from yardedit.shipped import SAMPLES


@pytest.mark.parametrize("angle", [0, 40, -63.5, 89.5, 130])
def test_the_sidings_come_out_level_and_the_open_line_is_left_out(angle):
    yard = mapped_yard(angle)
    lens, frame = outlook(yard)
    assert (lens.angle - angle + 90) % 180 == pytest.approx(90, abs=0.05)
    assert lens.widening >= 3
    assert frame.width < 2000
    assert all(frame.holds(at) for number in range(1, 9) for at in lens.line(yard.line(siding(yard, number))))


def test_a_drawn_yard_is_shown_whole_and_as_it_is():
    yard = load(SAMPLES / "demo.railml")
    assert outlook(yard) == (PLAIN, yard.bounds())


def test_a_track_plan_with_places_on_earth_is_no_map():
    yard = mapped_yard()
    yard.apply(schematic(yard))
    yard.apply(arranging.move(yard, yard.tracks, Point(3.3, 0)))
    assert outlook(yard) == (PLAIN, yard.bounds())


def test_a_region_stays_north_up_but_each_of_its_yards_can_be_levelled():
    region = mapped_yard(40)
    region.apply(clipboard.paste(region, mapped_yard(-20), Point(30_000, 0)))
    assert outlook(region) == (PLAIN, region.bounds())
    assert find_level(region, PLAIN, Box(28_000, -2000, 32_000, 2000)).lens.angle == pytest.approx(-20, abs=0.05)


def test_a_pointer_finds_the_track_and_the_metre_that_look_nearest():
    yard, lens = mapped_yard(), Lens(40, 10)
    track = siding(yard, 3)
    spot = lens.seen(yard.locate(track, 100)[0])
    hit = pick_track(yard, lens.drawn(spot.plus(Point(0, 8))), 11, lens=lens)
    assert (hit.track, hit.position) == (track, pytest.approx(100))
    assert pick_track(yard, lens.drawn(spot.plus(Point(0, 22))), 11, lens=lens) is None


def test_formations_on_a_map_keep_to_its_track_spacing():
    yard, lens = mapped_yard(), Lens(40)
    start, neighbour = (yard.locate(siding(yard, number), 300)[0] for number in (8, 7))

    def furthest(change):
        places = (item.at for item in change.added if isinstance(item, Node))
        return max(lens.seen(at).y for at in places) - lens.seen(start).y

    end = start.plus(lens.drawn(Point(300, 6)))
    assert furthest(yard_tools.passing_loop(yard, start, end)) == pytest.approx(5, abs=0.01)
    assert furthest(yard_tools.parallel_track(yard, start, end)) == pytest.approx(5, abs=0.01)
    assert furthest(yard_tools.ladder(yard, start, end, count=3)) == pytest.approx(15, abs=0.01)
    before = len(yard.tracks)
    yard.apply(yard_tools.crossover(yard, start, neighbour))
    assert len(yard.tracks) == before + 3


def test_erfurt_is_framed_on_its_yard():
    yard = load(shared("real/erfurt.osm"))
    lens, frame = outlook(yard)
    assert frame.width < yard.bounds().width / 2
    assert lens.widening >= 5
