import csv

import pytest

from tests.gui.driver import RIGHT, standing
from yardedit.model import Couple


def test_a_move_is_carried_out_by_one_key_and_undone_in_one_step(ready):
    assert (ready.route.distance, ready.route.reversals) == (508, 2)
    ready.keys("Return")
    assert standing(ready, "loco") == ("e5", 19, "end")
    assert len(ready.yard.plan.steps) == 1
    ready.keys("Ctrl+Z")
    assert standing(ready, "loco") == ("e5", 239, "end")
    assert not ready.yard.plan.steps


def test_coupling_is_asked_for_and_the_train_moves_as_one(ready):
    ready.keys("Return")
    assert len(ready.canvas.scene.vehicles) == 2
    ready.keys("U")
    assert ready.yard.plan.steps[-1] == Couple("loco", "wagons")
    ready.click(ready.on("e6"))
    assert ready.route.origin.length == 220
    ready.keys("Return", "Shift+U", "Return")
    assert sorted(vehicle.length for vehicle in ready.canvas.scene.vehicles.values()) == [20, 200]


def test_an_alternative_is_carried_out_as_shown(demo):
    demo.click(demo.at("train"))
    demo.click(demo.on("e2"))
    for index in range(1, len(demo.window.routing.answers)):
        demo.keys(*["A"] * index)
        shown = demo.route
        demo.keys("Return")
        assert demo.window.planning.replayed.outcomes[0].route.legs == shown.legs
        demo.keys("Ctrl+Z")
        demo.click(demo.on("e2"))
    assert index >= 2


def test_a_vehicle_that_the_plan_moved_is_edited_at_the_start(planned):
    planned.keys("S")
    planned.drag(planned.at("loco"), planned.on(planned.track("Loop")))
    assert not planned.document.modified
    assert planned.window.planning.cursor == 0


def test_jobs_come_from_a_right_click(ui):
    ui.sample("run-round")
    ui.click(ui.at("wagons"), button=RIGHT)
    ui.pick("Run Round with loco")
    assert standing(ui, "loco") == ("e5", 19, "end")
    ui.click(ui.at("loco"), button=RIGHT)
    ui.pick("Turn on a Wye")
    assert standing(ui, "loco") == ("e5", 19, "begin")
    ui.click(ui.at("wagons"), button=RIGHT)
    ui.pick("Fetch with loco")
    ui.click(ui.on("e6"))
    (train,) = ui.canvas.scene.vehicles.values()
    assert (train.track, train.length) == ("e6", 220)


def test_a_job_that_cannot_be_done_says_why(ui, dialogs):
    ui.sample("through-station")
    ui.click(ui.at("shunter"))
    dialogs.will("OK")
    ui.menu("Turn on a Wye or Loop")
    ui.wait_until(lambda: dialogs.seen)
    assert "wye" in dialogs.seen[0]
    assert not ui.yard.plan.steps


def test_the_sheet_is_exported(planned, dialogs, tmp_path):
    dialogs.will(tmp_path / "sheet", tmp_path / "sheet")
    planned.menu("Shunting Sheet as CSV…")
    planned.menu("Shunting Sheet as PDF…")
    assert len(list(csv.reader((tmp_path / "sheet.csv").read_text(encoding="utf-8-sig").splitlines()))) == 12
    assert (tmp_path / "sheet.pdf").read_bytes().count(b"/Type /Page\n") >= 2


def test_clearance_is_on_and_a_fouling_vehicle_is_flagged(demo):
    demo.keys("S")
    demo.click(demo.on("e4"))
    demo.fill(demo.field("Right clearance"), "30")
    demo.keys("V")
    demo.click(demo.on("e4", 0.95))
    details = [label.text.detail for label in demo.canvas.picture().labels]
    assert "fouls" in details
    assert demo.window.routing.options["clearance"]


def test_a_vehicle_draws_up_along_its_own_track(demo):
    demo.click(demo.at("loco"))
    demo.click(demo.on("e1", 0.7))
    assert (demo.route.distance, demo.route.reversals) == (pytest.approx(85, abs=2), 0)
    demo.click(demo.on("e6"))
    assert demo.window.routing.options.keys() == {"clearance", "finish"}


def test_the_vehicle_tool_shows_the_plans_start_for_as_long_as_it_is_active(planned):
    planned.keys("V")
    assert standing(planned, "loco")[0] == "Headshunt"
    planned.keys("R")
    assert standing(planned, "loco")[0] == "Departure"
