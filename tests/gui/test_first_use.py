"""The product's main job from end to end."""

import pytest

from tests.shared import shared
from yardedit import Router, load
from yardedit.gui.app import start
from yardedit.layout.snapping import pick_track
from yardedit.model import Point


def test_route_obstruct_draw_save_and_reopen(ui, dialogs, tmp_path):
    start(ui.window, None)
    ui.settle()
    assert {vehicle.kind for vehicle in ui.yard.vehicles.values()} == {"train", "locomotive"}
    assert ui.status.startswith("Click a vehicle")

    ui.click(ui.at("train"))
    ui.click(ui.on("e9"))
    assert (ui.route.distance, ui.route.reversals) == (562, 1)
    assert ui.window.route_panel.headline.text() == "562 m"
    assert "Pull 441 m onto e4 until clear of switch v14; reverse" in ui.steps_in_words()
    assert "Set back 121 m into e9" in ui.steps_in_words()
    assert {"1", "80 m room", "184", "361", "562 m"} <= set(ui.labels())

    ui.keys("V")
    ui.fill(ui.window.toolbox.active.length, "45")
    ui.click(ui.on("e8", 0.2))
    assert ui.route.distance == 151 + 33 + 80 + 60 + 523 + 36 + 80
    assert "e11" in {part.track for leg in ui.route.legs for part in leg}

    ui.keys("D")
    ui.drag((400, 0), (460, -60))
    assert len(ui.yard.tracks) == 26
    assert ui.kinds()["switch"] == 8
    assert ui.window.isWindowModified()

    dialogs.will(tmp_path / "mine")
    ui.keys("Ctrl+S")
    assert not ui.window.isWindowModified()
    assert ui.window.windowTitle().startswith("mine.railml")
    left = ui.yard.snapshot()
    ui.activate()
    ui.keys("Ctrl+N")
    assert not ui.yard.tracks
    dialogs.will(tmp_path / "mine.railml")
    ui.keys("Ctrl+O")
    assert ui.yard == left


def test_a_200_m_train_runs_through_asker(ui, dialogs):
    dialogs.will(shared("real/asker.railml"))
    ui.keys("Ctrl+O")
    ui.activate()
    assert ui.window.report.isVisible()
    assert ui.document.path is None
    ui.fill(ui.window.route_panel.length, "200")
    start, finish = ui.track("t1.1"), ui.track("t17x")
    ui.click(ui.on(start))
    ui.click(ui.on(finish))
    origin = ui.route.origin
    assert (origin.track, origin.length) == (start, 200)
    expected = Router(load(shared("real/asker.railml"))).route(
        start=start, finish=finish, length=200, position=origin.position
    )
    assert ui.route.distance == pytest.approx(expected.distance)
    assert ui.route.distance > 2000


def test_a_twelve_track_yard_takes_few_gestures(ui):
    ui.look_at(-20, -100, 0.9)
    ui.keys("D")
    ui.drag((0, 0), (960, 0))
    ui.keys("P")
    ui.drag((450, 0), (450, -20))
    ui.keys("X")
    ui.drag((830, 0), (810, -20))
    ui.keys("L")
    ui.drag((150, 0), (800, 220))
    assert ui.gestures <= 12
    middles = {y: ui.yard.tracks[pick_track(ui.yard, Point(475, y), 1).track] for y in range(0, 240, 20)}
    assert len(set(middles.values())) == 12
    assert {track.role for track in middles.values()} == {"destination"}
    assert ui.kinds()["switch"] == 2 * 11 + 2
    ui.wait_until(lambda: not ui.window.problems.checking)
    assert ui.window.problems.problems == []

    ui.keys("R")
    ui.click((475, 220))
    ui.click((475, 20))
    assert ui.route.reversals == 1
    ui.click((400, -20))
    assert ui.route.destination.track == pick_track(ui.yard, Point(400, -20), 1).track
