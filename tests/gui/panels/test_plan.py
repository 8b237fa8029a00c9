from tests.gui.driver import click_step, standing
from yardedit.model import Move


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
