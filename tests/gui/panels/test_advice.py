"""What the window points out, lest an answer mislead."""

import pytest

from tests.gui.driver import click_row
from tests.shared import shared
from yardedit.gui.state.route_finish import Spot
from yardedit.model import Change, Vehicle, edits


@pytest.fixture
def fork(line):
    """A locomotive and wagons on the trunk of a switch that was just drawn."""
    line.drag((200, 0), (240, 40))
    line.drag((240, 40), (400, 40))
    trunk = next(key for key in line.yard.tracks if line.yard.line(key)[-1] == (200, 0))
    loco = Vehicle("loco", trunk, 10, 20, name="V60", kind="locomotive")
    wagons = Vehicle("coal", trunk, 90, 60, name="Coal", kind="wagons", count=4)
    line.document.edit("Place", lambda _: Change(added=(loco, wagons)))
    line.keys("R")
    line.click(line.at("coal"))
    line.click((330, 40))
    return line


def steps(ui):
    ui.window.docks.show("Plan")
    ui.settle()
    listed = ui.window.plan_panel.steps
    return [listed.item(row).text() for row in range(1, listed.count())]


def test_wagons_stop_clear_of_a_drawn_switch_and_are_said_to_lack_a_locomotive(fork):
    panel = fork.window.route_panel
    assert (panel.headline.text(), panel.no_locomotive.words.text()) == ("135 m", "Coal has no locomotive.")
    assert not panel.no_marks.isVisible()
    fork.keys("Return")
    assert "no locomotive" in fork.status
    assert steps(fork)[0].endswith("No locomotive")
    assert fork.window.status.problems.text() == "Layout is sound"


def test_the_locomotive_fetches_them_in_one_click(fork):
    offer = fork.window.route_panel.no_locomotive.button
    assert offer.text() == "Fetch with V60"
    fork.push(offer)
    assert [text.split()[1] for text in steps(fork)] == ["Move", "Pick", "Move"]
    assert not any(outcome.unhauled for outcome in fork.window.planning.replayed.outcomes)


def test_wagons_that_the_plan_leaves_on_a_switch_are_a_problem_until_they_are_moved_clear(fork):
    fork.window.routing.set_options(clearance=False)
    fork.settle()
    fork.keys("Return")
    (problem,) = fork.window.problems.problems
    assert problem.text.startswith("After step 1, Coal fouls ")
    assert fork.window.status.problems.text() == "⚠ 1 problem"
    fork.window.plan_editor.start_afresh()
    fork.settle()
    fork.push(fork.window.status.problems)
    click_row(fork, fork.window.problems.list, "25 m beyond the clearance mark")
    fork.push(fork.window.problems.fix)
    assert (fork.yard.vehicles["coal"].position, fork.window.status.problems.text()) == (25, "Layout is sound")


def test_an_edit_marks_the_steps_that_it_reroutes_until_it_is_undone_or_accepted(fork):
    fork.push(fork.window.route_panel.no_locomotive.button)
    panel, before = fork.window.plan_panel, steps(fork)
    fork.document.edit("Split", lambda yard: edits.split_track(yard, yard.vehicles["coal"].track, 170))
    assert steps(fork) == before
    fork.keys("Ctrl+Z")
    fork.document.edit("Length", lambda yard: edits.set_length(yard, yard.vehicles["coal"].track, 250))
    assert steps(fork) == [*before[:2], f"{before[2]}\nChanged: +50 m, +7 s"]
    assert fork.status.startswith("Step 3 changed: +50 m, +7 s.")
    assert panel.rerouted.text() == "Step 3 changed:\n+50 m, +7 s."
    fork.keys("Ctrl+Z")
    assert steps(fork) == before
    fork.window.menus.actions["Redo"].trigger()
    fork.settle()
    fork.push(panel.accept)
    assert steps(fork) == before
    assert not panel.rerouted.isVisible()


def test_a_yard_without_marks_says_so_and_gets_them(demo):
    advice = demo.window.route_panel.no_marks
    assert not advice.isVisible()
    demo.click(demo.at("train"))
    assert "no clearance marks" in advice.words.text()
    demo.push(advice.button)
    assert not advice.isVisible()
    demo.menu("Add Default Clearance Marks")
    assert "already" in demo.status


def test_reasons_name_ends_as_the_panel_does(fork):
    fork.choose(fork.window.route_panel.entry, "Right end")
    words = fork.steps_in_words()
    assert words.startswith("No track leads to the right end of ")
    assert words.endswith("at its left end.")


def test_the_edge_of_helsinki_is_named_and_moved(ui):
    ui.open(shared("real/helsinki.osm"))
    routing, panel = ui.window.routing, ui.window.route_panel
    routing.set_mover(400, "end")
    routing.choose_start(Spot(ui.track("008"), 220))
    routing.choose_finish(Spot(ui.track("006"), 50))
    ui.settle()
    assert ui.steps_in_words().startswith("The map ends too soon")
    ui.push(panel.open_ends.button)
    assert ui.route.reversals == 1
    assert not panel.open_ends.isVisible()


def test_a_yard_that_opens_with_a_fouling_train_is_not_called_sound(ui):
    said = []
    ui.window.problems.found.connect(said.append)
    ui.sample("long-train")
    assert (said[0], said[-1]) == (None, 1)
    assert 0 not in said
