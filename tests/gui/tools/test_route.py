import threading

import pytest

from tests.gui.driver import SHIFT, forbid_overhang
from yardedit.gui.state.route_finish import Spot
from yardedit.gui.state.route_searches import RouteSearches
from yardedit.model import Cancelled, Point


@pytest.fixture
def example(demo):
    """The paper's Example 1, asked for by clicks."""
    demo.click(demo.on("e5", 0.95))
    demo.click(demo.on("e4"))
    return demo


def test_an_empty_spot_starts_a_mover_of_the_panels_length(example):
    assert example.route.origin == ("e5", 139, 120, "end")
    assert example.route.distance == 314
    assert "Pull 160 m onto e9 until clear of switch v13; reverse" in example.steps_in_words()
    assert "Set back 154 m into e4" in example.steps_in_words()


def test_ends_stop_and_arrival_are_set_in_the_panel(example):
    panel = example.window.route_panel
    example.choose(panel.stop, "As far")
    assert example.route.distance == 314 + 160
    example.choose(panel.stop, "Just inside")
    example.choose(panel.entry, "Right")
    example.choose(panel.arrive, "Head")
    assert (example.route.distance, example.route.reversals) == (1413, 0)


def test_ends_and_stop_are_set_on_the_canvas(example):
    example.click(example.yard.nodes["v9"].at)
    assert example.route.legs[-1][-1] == ("e4", 0, 120)
    assert example.window.route_panel.entry.currentText() == "Left end (v9)"
    example.drag(example.on("e4", 0.3), example.on("e4", 0.5))
    assert example.route.destination.position == pytest.approx(80, abs=2)
    example.click(example.on("e5", 1).plus(Point(12, 0)))
    assert example.window.routing.options["exit"] == "end"


def test_shift_click_starts_somewhere_else(example):
    example.click(example.on("e6"), SHIFT)
    assert (example.window.routing.mover.track, example.route) == ("e6", None)


def test_reach_shades_and_hovering_previews(demo):
    demo.click(demo.at("train"))
    assert "e3" in demo.canvas.scene.reach
    forbid_overhang(demo)
    reach = demo.canvas.scene.reach
    assert reach["e9"] == 562
    assert "e3" not in reach
    demo.hover(demo.on("e9"))
    demo.settle()
    assert demo.window.routing.preview.route.distance == 562
    assert demo.route is None


def test_no_route_says_why_and_points_at_the_cause(demo):
    forbid_overhang(demo)
    demo.click(demo.at("train"))
    demo.click(demo.on("e3"))
    assert demo.window.route_panel.headline.text() == "No route"
    assert "20 m" in demo.steps_in_words()
    assert "e3" in demo.canvas.scene.culprits


def test_a_mover_too_long_for_its_start_is_explained(demo):
    demo.fill(demo.window.route_panel.length, "5000")
    demo.click(demo.on("e3"))
    assert demo.window.route_panel.headline.text() == "Not possible"
    demo.fill(demo.window.route_panel.length, "0")
    demo.click(demo.on("e4"))
    assert demo.route.origin.length == 0


def test_alternatives_are_stepped_through(example):
    best = example.route
    example.push(example.window.route_panel.next)
    assert example.route.distance > best.distance
    example.keys("Shift+A")
    assert example.route is best


def test_the_marks_show_as_a_table_and_on_the_canvas(example):
    example.keys("Ctrl+7")
    table = example.window.marks.list
    rows = {(item := table.topLevelItem(row)).text(0): item.text(1) for row in range(table.topLevelItemCount())}
    assert (rows["v12"], rows["v13"]) == ("0", "40")
    assert any(words.startswith("D 40") for words in example.labels())
    example.keys("Ctrl+7")
    assert not example.canvas.scene.node_notes


def test_the_route_survives_a_split_and_a_deleted_finish(example):
    example.keys("J")
    example.click(example.on("e4", 0.2))
    assert example.route.distance == 314
    example.keys("S")
    example.click(example.on("e4", 0.2))
    example.keys("Del")
    assert example.route is None


@pytest.fixture
def endless_search(monkeypatch):
    """The first search runs until it is cancelled."""
    began, ended, real = threading.Event(), threading.Event(), RouteSearches.route

    def route(self, yard, request, cancelled):
        if began.is_set():
            return real(self, yard, request, cancelled)
        assert threading.current_thread() is not threading.main_thread()
        began.set()
        while not cancelled():
            ended.wait(0.001)
        ended.set()
        raise Cancelled

    monkeypatch.setattr(RouteSearches, "route", route)
    return began, ended


@pytest.mark.parametrize("interruption", ["request", "edit", "close"])
def test_a_running_search_gives_way(demo, endless_search, interruption):
    began, ended = endless_search
    demo.click(demo.at("train"))
    demo.window.routing.choose_finish(Spot("e9", 0))
    demo.wait_until(began.is_set)
    demo.wait_until(lambda: demo.window.route_panel.headline.text() == "Searching…")
    if interruption == "close":
        assert demo.window.close()
    elif interruption == "edit":
        demo.document.select(["e6"])
        demo.keys("Ctrl+L")
        assert demo.route.distance == 562
    else:
        demo.click(demo.on("e4"))
        assert demo.route.distance == 515
    assert ended.is_set()


def test_the_track_under_the_mover_is_not_said_to_be_away(demo):
    demo.click(demo.at("train"))
    away = {label.text.name for label in demo.canvas.picture().labels if label.text.detail.endswith("away")}
    assert "e6" in away
    assert demo.yard.vehicles["train"].track in set(demo.labels()) - away
