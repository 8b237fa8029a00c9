import csv

import pytest
from PySide6.QtTest import QTest

from tests.gui.driver import LEFT, RIGHT
from yardedit.model import Couple, Move


@pytest.fixture
def ready(ui):
    """The paper's Example 3, with the way up to the far end of the wagons found."""
    ui.sample("run-round")
    ui.click(ui.at("loco"))
    ui.click(ui.at("wagons", 0.1))
    return ui


@pytest.fixture
def planned(ui):
    ui.sample("making-up-a-train")
    return ui


def standing(ui, key):
    vehicle = ui.canvas.scene.vehicles[key]
    return ui.yard.tracks[vehicle.track].label, vehicle.position, vehicle.head


def click_step(ui, number):
    steps = ui.window.plan_panel.steps
    QTest.mouseClick(steps.viewport(), LEFT, pos=steps.visualItemRect(steps.item(number)).center())
    ui.settle()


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
    ready.keys("Return", "Shift+U")
    ready.pick("")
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


def test_playback_steps_by_leg_scrubs_and_repaints_little(ready):
    playback, playback_bar = ready.window.playback, ready.window.playback_bar
    ready.keys(".")
    assert playback.moment.leg == 1
    assert [tuple(part) for part in playback.moment.body] == [("e7", 0, 20)]
    assert "v13" in playback.moment.switches
    assert "loco" not in ready.canvas.scene.vehicles
    playback_bar.slider.setValue(playback_bar.slider.value() + 100)
    ready.settle()
    assert ready.canvas.damage.width() < ready.canvas.width() / 4
    playback_bar.slider.setValue(playback_bar.slider.maximum())
    assert playback.moment.body == [("e5", pytest.approx(19), pytest.approx(39))]
    ready.keys("Esc")
    assert "loco" in ready.canvas.scene.vehicles


def test_the_whole_plan_plays_to_its_end(planned):
    playback, steps = planned.window.playback, set()
    playback.speed = 1500
    playback.changed.connect(lambda: playback.moment and steps.add(playback.moment.step))
    planned.push(planned.window.plan_panel.play)
    planned.wait_until(lambda: not playback.active)
    assert {0, 8} <= steps


def test_a_click_on_a_step_shows_the_yard_then(planned):
    assert len(planned.canvas.scene.vehicles) == 1
    click_step(planned, 1)
    assert standing(planned, "loco")[0] == "A"
    assert planned.route.destination.track == planned.track("A")
    click_step(planned, 0)
    assert standing(planned, "loco")[0] == "Headshunt"


def test_shortening_the_headshunt_flags_the_first_step_that_breaks(planned):
    planned.keys("S")
    planned.click(planned.on(planned.track("Headshunt"), 0.8))
    planned.fill(planned.field("Length"), "100")
    assert planned.window.planning.replayed.failure.step == 6
    assert "Step 7 no longer works" in planned.status
    planned.keys("Ctrl+3")
    assert "Headshunt" in planned.window.plan_panel.trouble.text()
    assert planned.track("Headshunt") in planned.canvas.scene.culprits


def test_a_step_is_changed_and_deleted(planned):
    click_step(planned, 7)
    planned.push(planned.window.plan_panel.change)
    planned.click(planned.on(planned.track("Loop")))
    planned.keys("Return")
    assert planned.yard.plan.steps[6] == Move("loco", planned.track("Loop"))
    click_step(planned, 10)
    planned.keys("Del")
    assert len(planned.yard.plan.steps) == 9
    assert len(planned.yard.tracks) == 11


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


def test_a_click_during_playback_means_what_is_shown(planned):
    planned.keys(".")
    planned.click(planned.at("flats"), button=RIGHT)
    assert planned.document.selection == {"flats"}
    planned.pick("Fetch with")
    assert planned.window.planning.cursor == 2


def test_clearing_the_route_gives_up_changing_a_step(planned):
    steps = planned.yard.plan.steps
    click_step(planned, 1)
    planned.push(planned.window.plan_panel.change)
    planned.keys("Esc")
    planned.click(planned.at("tanks"))
    planned.click(planned.on(planned.track("Loop")))
    planned.keys("Return")
    assert planned.yard.plan.steps[0] == steps[0]
    assert len(planned.yard.plan.steps) == len(steps) + 1


def test_a_vehicle_draws_up_along_its_own_track(demo):
    demo.click(demo.at("loco"))
    demo.click(demo.on("e1", 0.7))
    assert (demo.route.distance, demo.route.reversals) == (pytest.approx(85, abs=2), 0)
    demo.click(demo.on("e6"))
    assert demo.window.routing.options.keys() == {"clearance", "speed", "reversal_time"}


def test_the_vehicle_tool_shows_the_plans_start_for_as_long_as_it_is_active(planned):
    planned.keys("V")
    assert standing(planned, "loco")[0] == "Headshunt"
    planned.keys("R")
    assert standing(planned, "loco")[0] == "Departure"
