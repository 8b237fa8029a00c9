import math
import random
from dataclasses import replace

import pytest

from tests.formats.railml.support import schema_errors
from tests.mapped import mapped_yard, siding
from tests.random_edits import named_random_edit
from yardedit import load, save
from yardedit.layout import arranging, clipboard, drawing
from yardedit.layout.levelling import is_map
from yardedit.layout.views import add_schematic, as_schematic, switch_view
from yardedit.model import GRID, Cancelled, Change, EditError, Node, Point, Track, Yard, edits
from yardedit.model.geometry import drawn_length, nearest
from yardedit.model.lens import Lens, Look
from yardedit.model.views import in_other_view


def other(yard):
    copy = yard.snapshot()
    copy.apply(switch_view(yard))
    return copy


def lines(yard):
    return {key: yard.line(key) for key in yard.tracks}


@pytest.fixture(scope="module")
def both_views():
    return as_schematic(mapped_yard())


@pytest.fixture(params=["schematic", "map"])
def yard(request, both_views):
    return both_views.snapshot() if request.param == "schematic" else other(both_views)


def test_the_map_is_kept_and_no_fact_changes(both_views, tmp_path):
    first = mapped_yard()
    assert not is_map(both_views)
    assert is_map(other(both_views))
    assert lines(other(both_views)) == lines(first)
    save(first, tmp_path / "map.geojson")
    save(both_views, tmp_path / "plan.geojson")
    assert (tmp_path / "map.geojson").read_bytes() == (tmp_path / "plan.geojson").read_bytes()


@pytest.mark.parametrize("angle", [40, 100, -80])
def test_left_and_top_are_the_same_in_both_views(angle):
    plan = as_schematic(mapped_yard(angle))
    seen, (one, last) = plan.properties.views.lens.seen, (siding(plan, 1), siding(plan, 8))
    in_map = [seen(at) for at in (*other(plan).line(one)[:1], other(plan).line(one)[-1])]
    assert (plan.line(one)[0].x < plan.line(one)[-1].x) == (in_map[0].x < in_map[1].x)
    heights = [(plan.locate(key, 400)[0].y, seen(other(plan).locate(key, 400)[0]).y) for key in (one, last)]
    assert (heights[0][0] < heights[1][0]) == (heights[0][1] < heights[1][1])


def test_a_note_follows_its_track():
    yard = mapped_yard()
    yard.apply(edits.add_note(yard, yard.locate(siding(yard, 5), 300)[0].plus(Point(0.3, 0.3)), "Coal"))
    plan = as_schematic(yard)
    (note,) = plan.notes.values()
    assert math.dist(note.at, plan.locate(siding(plan, 5), 300)[0]) < 3


def test_drawing_it_can_be_cancelled_and_there_is_no_other_view_before():
    def cancel(fraction, doing):
        raise Cancelled

    with pytest.raises(Cancelled):
        add_schematic(mapped_yard(), progress=cancel)
    with pytest.raises(EditError, match="no schematic"):
        switch_view(mapped_yard())


def test_a_split_and_a_merge_keep_the_other_course(yard):
    key = max(yard.tracks, key=lambda key: yard.tracks[key].length)
    before, position = other(yard), yard.tracks[key].length - 100
    yard.apply(edits.split_track(yard, key, position))
    (joint,) = yard.nodes.keys() - before.nodes.keys()
    after = other(yard)
    assert after.nodes[joint].at == pytest.approx(before.locate(key, position)[0])
    pieces = [drawn_length(after.line(port.track)) for port in after.ports(joint)]
    assert sum(pieces) == pytest.approx(drawn_length(before.line(key)))
    yard.apply(edits.merge_tracks(yard, [joint]))
    assert lines(other(yard)) == lines(before)


def test_what_is_moved_stays_put_in_the_other_view(yard):
    before = lines(other(yard))
    yard.apply(arranging.move(yard, [siding(yard, 8)], Point(0, 30)))
    assert lines(other(yard)) == before


def test_a_siding_drawn_on_the_map_lies_level_and_clear_in_the_schematic(both_views):
    yard, lens = other(both_views), Lens(40)
    start = yard.locate(siding(yard, 8), 300)[0]
    course = [start.plus(lens.drawn(Point(*offset))) for offset in ((0, 0), (40, 4.5), (200, 4.5))]
    yard.apply(drawing.lay_track(yard, course))
    plan = other(yard)
    (end,) = (node for key, node in plan.nodes.items() if key not in both_views.nodes and len(plan.ports(key)) == 1)
    begin, bend, last = plan.line(plan.ports(end.id)[0].track)
    assert nearest(both_views.line(siding(both_views, 8)), begin).distance < 1e-6
    assert (bend.y, abs(bend.x - begin.x)) == (last.y, pytest.approx(abs(bend.y - begin.y)))
    assert all(nearest(line, last).distance >= GRID for line in lines(both_views).values())


def test_an_end_dragged_onto_another_keeps_both_courses():
    nodes = [Node(key, Point(x, 0)) for key, x in zip("abcd", (0, 100, 150, 250), strict=True)]
    yard = Yard([*nodes, Track("s", "a", "b", 100, pinned=False), Track("t", "c", "d", 100, pinned=False)])
    yard = other(as_schematic(yard))
    yard.apply(switch_view(yard))
    for key in "st":
        yard.apply(arranging.add_bend(yard, key, yard.locate(key, 50)[0]))
        yard.apply(arranging.move_bend(yard, key, 0, yard.line(key)[1].plus(Point(0, -20))))
    bends = {yard.line(key)[1] for key in "st"}
    yard.apply(switch_view(yard))
    yard.apply(arranging.join_nodes(yard, "b", "c"))
    (line,) = lines(other(yard)).values()
    assert bends <= set(line)


def test_a_length_follows_only_the_drawing_that_it_came_from():
    yard = Yard()
    yard.apply(drawing.lay_track(yard, [Point(0, 0), Point(400, 0)]))
    plan, ((key, track),) = as_schematic(yard), yard.tracks.items()
    plan.apply(arranging.move(plan, [track.end], Point(50, 0)))
    assert plan.tracks[key].length == 400
    assert not other(plan).tracks[key].pinned
    plan.apply(edits.alter(plan, [key], length=123))
    assert other(plan).tracks[key].pinned


def test_a_copy_leaves_the_other_view_behind(yard):
    plain = Yard()
    plain.apply(clipboard.paste(plain, clipboard.extract(yard, [siding(yard, 2)]), Point(0, 0)))
    assert [node.other_at for node in plain.nodes.values()] == [None, None]


def test_track_added_by_a_bare_change_gets_its_other_place(yard):
    at = yard.locate(siding(yard, 8), 300)[0].plus(Point(0, 12))
    yard.apply(Change(added=(Node("p", at), Node("q", at.plus(Point(50, 0))), Track("new", "p", "q", 50))))
    assert math.dist(other(yard).nodes["p"].at, other(yard).locate(siding(yard, 8), 300)[0]) < 80


@pytest.mark.parametrize("format", ["railml3", "railml2"])
def test_both_views_and_the_look_are_saved(yard, format, tmp_path):
    look = Look(Lens(40, 12), true_map=True)
    yard.apply(Change((yard.properties,), (replace(yard.properties, look=look),)))
    save(yard, tmp_path / "both.xml", format)
    opened = load(tmp_path / "both.xml")
    assert (opened.properties.look, opened.properties.views) == (look, yard.properties.views)
    for found, saved in ((opened, yard), (other(opened), other(yard))):
        for key, line in lines(saved).items():
            assert [v for at in found.line(key) for v in at] == pytest.approx([v for at in line for v in at])
    assert schema_errors(tmp_path / "both.xml") == []


@pytest.mark.parametrize("seed", range(3))
def test_any_edit_leaves_both_views_whole_and_is_undone_in_either(both_views, seed):
    yard, rng, history = both_views.snapshot(), random.Random(seed), []
    for _ in range(40):
        if rng.random() < 0.3:
            yard.apply(switch_view(yard))
        name, change = named_random_edit(yard, rng)
        yard.apply(change)
        history.append((change, yard.properties.shows_schematic))
        assert all(item.other_at for item in (*yard.nodes.values(), *yard.notes.values())), name
    if not yard.properties.shows_schematic:
        yard.apply(switch_view(yard))
    for change, in_schematic in reversed(history):
        yard.apply((change if in_schematic else in_other_view(change)).inverse())
    assert yard == both_views
