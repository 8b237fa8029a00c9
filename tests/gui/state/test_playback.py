import pytest

from tests.gui.driver import RIGHT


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


def test_a_click_during_playback_means_what_is_shown(planned):
    planned.keys(".")
    planned.click(planned.at("flats"), button=RIGHT)
    assert planned.document.selection == {"flats"}
    planned.pick("Fetch with")
    assert planned.window.planning.cursor == 2


def test_a_plan_stays_at_its_moment_through_a_change_of_view_but_not_through_an_edit(planned):
    playback = planned.window.playback
    planned.keys("Shift+K", "K", ".", ".")
    seconds = playback.seconds
    assert seconds > 0
    planned.keys("G", "G")
    assert (playback.active, playback.playing, playback.seconds) == (True, False, seconds)
    planned.keys("K", "G")
    assert playback.playing
    planned.menu("Clear the Plan")
    planned.keys("Ctrl+Z")
    assert not playback.active


def test_a_move_stays_at_its_moment_through_a_change_of_view(ready):
    ready.keys(".")
    seconds = ready.window.playback.seconds
    ready.keys("G", "G")
    assert ready.window.playback.active
    assert ready.window.playback.seconds == seconds
