"""The planner in the window: goals by dragging, the Solver panel, and accepting a plan."""

import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from tests.gui.driver import LEFT, SHIFT
from yardedit import shunting
from yardedit.model import Change, Move
from yardedit.model.edits import alter, alter_units
from yardedit.pictures.drawn_run import DrawnRun


@pytest.fixture
def puzzle(ui):
    ui.sample("inglenook")
    ui.window.solving.time_limit = 1.0
    return ui


def units(ui):
    return {unit.number: unit for vehicle in ui.yard.vehicles.values() for unit in vehicle.units}


def wagon(ui, number):
    for vehicle in ui.canvas.scene.vehicles.values():
        front = vehicle.length
        for unit in vehicle.units:
            if unit.number == number:
                return DrawnRun(ui.yard, vehicle.body).at(front - unit.length / 2)
            front -= unit.length
    raise KeyError(number)


def goal_of(ui, number):
    unit = units(ui)[number]
    return unit.goal and ui.yard.tracks[unit.goal].label, unit.order


def test_a_wagon_that_is_dragged_onto_a_track_gets_that_goal(puzzle):
    lower = puzzle.on(puzzle.track("Lower siding"))
    puzzle.keys("E")
    puzzle.drag(wagon(puzzle, "Van"), lower)
    assert goal_of(puzzle, "Van") == ("Lower siding", None)
    assert goal_of(puzzle, "Cattle") == ("", None)
    puzzle.keys("Ctrl+Z")
    assert goal_of(puzzle, "Van") == ("", None)


def test_picked_wagons_go_as_the_next_block_and_delete_takes_a_goal_away(puzzle):
    lower = puzzle.on(puzzle.track("Lower siding"))
    puzzle.keys("E")
    puzzle.choose(puzzle.window.toolbox.active.in_order, "As the next block")
    puzzle.drag(wagon(puzzle, "Salt"), lower)
    puzzle.click(wagon(puzzle, "Van"))
    puzzle.click(wagon(puzzle, "Cattle"), Qt.KeyboardModifier.ControlModifier)
    puzzle.drag(wagon(puzzle, "Van"), lower)
    assert [goal_of(puzzle, number)[1] for number in ("Salt", "Van", "Cattle")] == [1, 2, 2]
    puzzle.click(wagon(puzzle, "Van"))
    puzzle.click(wagon(puzzle, "Timber"), SHIFT)
    puzzle.keys("Delete")
    assert [bool(units(puzzle)[number].goal) for number in ("Coal", "Van", "Tank", "Timber", "Cattle")] == [
        1,
        0,
        0,
        0,
        1,
    ]


def test_a_drag_says_that_the_goal_is_too_short_and_ends_in_nothing_off_the_tracks(puzzle):
    puzzle.keys("E")
    before = puzzle.yard.snapshot().vehicles
    puzzle.press(wagon(puzzle, "Salt"))
    puzzle.hover(puzzle.on(puzzle.track("Long siding")), held=LEFT)
    assert puzzle.window.toolbox.active.preview() == ("Salt to Long siding, which is 8 m too short", False)
    puzzle.release(puzzle.canvas.view.point(20, 20))
    assert puzzle.yard.vehicles == before


def test_wagons_show_their_goal_by_colour_and_symbol(puzzle):
    picture = puzzle.canvas.picture()
    bars = {bar.number: bar for each in puzzle.yard.vehicles.values() for bar in picture.vehicle_shape(each).bars}
    assert [bars[number].mark and bars[number].mark.block for number in ("Tank", "Van", "Timber")] == [1, None, 5]
    image = puzzle.canvas.grab().toImage()
    x, y = puzzle.canvas.view.pixel(wagon(puzzle, "Tank"))
    assert image.pixelColor(round(x) - 20, round(y) - 5).name() == picture.scene.theme.goals[0]


def test_solving_is_one_undo_step_and_brings_the_wagons_to_their_goals(puzzle):
    panel = puzzle.window.solve_panel
    assert panel.isVisible()
    puzzle.choose(panel.job.objective, "The fewest moves")
    puzzle.fill(panel.job.limit, "20")
    puzzle.push(panel.job.solve)
    moves = puzzle.window.solving.best.moves
    assert panel.result.headline.text() == f"{moves} moves"
    assert "none has fewer moves" in panel.result.verdict.text()
    assert panel.result.chart.values[-1][1] == moves
    listed = panel.result.steps.count()
    puzzle.push(panel.result.accept)
    assert puzzle.window.plan_panel.isVisible()
    assert len(puzzle.yard.plan.steps) == listed
    end = shunting.replay(puzzle.yard).yard_after()
    (train,) = (each for each in end.vehicles.values() if each.track == puzzle.track("Long siding"))
    assert [unit.order for unit in train.units][:: 1 if train.head == "begin" else -1] == [1, 2, 3, 4, 5]
    puzzle.keys("Ctrl+Z")
    assert not puzzle.yard.plan.steps
    assert not puzzle.document.modified


@pytest.fixture
def searching(ui, monkeypatch):
    """Has found one plan, and goes on until it is stopped."""
    solve = shunting.solve

    def slowly(yard, *, on_plan, cancelled, **options):
        on_plan(plan := solve(yard, **options | {"time_limit": None, "effort": 300}))
        while not cancelled():
            threading.Event().wait(0.002)
        return plan

    monkeypatch.setattr(shunting, "solve", slowly)
    ui.sample("inglenook")
    ui.window.menus.actions["Solve"].trigger()
    ui.wait_until(lambda: ui.window.solving.best)
    return ui


def test_the_search_can_be_stopped_and_its_plan_kept(searching):
    result = searching.window.solve_panel.result
    assert result.steps.count() > 0
    searching.push(result.stop)
    assert not searching.yard.plan.steps
    searching.keys("Ctrl+Return")
    assert len(searching.yard.plan.steps) == result.steps.count()


def test_an_edit_drops_the_search_and_says_so(searching):
    searching.document.edit("Lock", lambda yard: alter(yard, [searching.track("Upper siding")], locked=True))
    searching.settle()
    assert searching.window.solving.best is None
    assert searching.window.solve_panel.job.isVisible()
    assert "Solve again" in searching.status


def test_it_goes_on_from_the_step_that_is_shown(puzzle):
    first = shunting.solve(puzzle.yard, effort=300)
    puzzle.document.edit("Solve", first.change)
    puzzle.settle()
    job = puzzle.window.solve_panel.job
    puzzle.choose(job.begin, "The starting positions")
    puzzle.choose(job.begin, "Step 2")
    assert f"replaces the {len(first.steps) - 2} steps" in job.replacing.text()
    puzzle.keys("F5")
    assert f"the {len(first.steps) - 2} steps after step 2" in puzzle.window.solve_panel.result.replacing.text()
    puzzle.keys("Ctrl+Return")
    assert puzzle.yard.plan.steps[:2] == first.steps[:2]
    assert puzzle.window.planning.chosen == 2
    assert shunting.solve(puzzle.yard).steps == ()


def test_an_impossible_job_says_why_and_points_at_the_cause(puzzle):
    keys = {
        (key, at): {"goal": "Lower siding"} for key, each in puzzle.yard.vehicles.items() for at in range(each.count)
    }
    puzzle.document.edit("Goals", lambda yard: alter_units(yard, keys))
    puzzle.keys("F5")
    result = puzzle.window.solve_panel.result
    assert result.headline.text() == "Impossible"
    assert "60 m too short" in result.verdict.text()
    assert puzzle.track("Lower siding") in puzzle.canvas.scene.culprits
    puzzle.push(result.discard)
    assert not puzzle.canvas.scene.culprits


def test_without_goals_the_command_says_how_to_give_them(demo):
    demo.keys("F5")
    assert demo.window.solve_panel.job.advice.isVisible()
    assert demo.window.solving.idle


def test_changing_the_view_keeps_the_plan_found(puzzle):
    puzzle.keys("F5")
    found = puzzle.window.solving.best
    puzzle.keys("G")
    puzzle.document.set_look(replace(puzzle.yard.properties.look, true_map=True))
    puzzle.keys("Ctrl+Return")
    assert puzzle.yard.properties.shows_schematic
    assert puzzle.yard.plan.steps == found.steps
    assert not puzzle.window.planning.trouble


@pytest.fixture
def drawn(ui):
    """A ladder with a locomotive, and four wagons of which W2 has a goal."""
    ui.window.solving.time_limit = 0.5
    ui.look_at(-50, -200, 1.0)
    ui.drag((0, 0), (750, 0))
    ui.keys("L")
    ui.drag((200, 0), (600, 60))
    ui.keys("V")
    ui.click((400, 20))
    ui.choose(ui.window.toolbox.active.preset, "Shunter")
    ui.click((80, 0))
    ui.keys("E")
    ui.drag(wagon(ui, "W2"), (400, 40))
    return ui


def test_a_plan_respects_clearance_marks_at_first(drawn):
    assert drawn.window.solve_panel.job.clearance.isChecked()
    drawn.keys("F5", "Ctrl+Return")
    moves = [step for step in drawn.yard.plan.steps if isinstance(step, Move)]
    assert {shunting.request_from_move(move).get("clearance") for move in moves} == {True}


def test_the_steps_of_a_new_plan_are_not_marked_as_changed(drawn):
    drawn.keys("F5", "Ctrl+Return")
    slower = Change((drawn.yard.properties,), (replace(drawn.yard.properties, speed=5.0),))
    drawn.document.edit("Speed", lambda _: slower)
    drawn.settle()
    assert drawn.window.planning.reroutings
    drawn.keys("F5", "Ctrl+Return")
    assert not drawn.window.planning.reroutings
    assert "in place of the whole plan" in drawn.status


def test_the_wagons_table_widens_for_a_new_goal(puzzle):
    def give(goal):
        keys = [(key, at) for key, each in puzzle.yard.vehicles.items() for at in range(each.count)]
        puzzle.document.edit("Goals", lambda yard: alter_units(yard, {key: {"goal": goal} for key in keys}))
        puzzle.settle()

    give("")
    puzzle.keys("Ctrl+8")
    give("Lower siding")
    table = puzzle.window.wagons.table
    index = [column.title for column in table.wagons.columns].index("Goal")
    assert table.columnWidth(index) >= table.sizeHintForColumn(index)


def test_the_keyboard_alone_cuts_the_only_train(drawn):
    drawn.keys("Esc", "Esc")
    drawn.document.select(())
    drawn.canvas.pointer = None
    drawn.keys("Shift+U", "Return")
    assert len(drawn.yard.plan.steps) == 1


def test_of_two_locomotives_one_is_asked_for(drawn):
    drawn.keys("V")
    drawn.click((680, 0))
    drawn.keys("F5")
    result = drawn.window.solve_panel.result
    assert result.headline.text() == "Which locomotive?"
    result.locomotive.setFocus()
    drawn.keys("Down")
    assert drawn.window.solving.best.words[0].startswith("Move loco 1 ")
    assert not result.locomotive.isVisible()


def test_a_goal_that_cannot_be_given_or_is_deleted_is_told_of(drawn):
    drawn.drag(wagon(drawn, "W1"), (210, 10))
    assert "connecting track" in drawn.status
    drawn.keys("S")
    drawn.click((400, 40))
    drawn.keys("Delete")
    assert drawn.status.startswith("That was the goal of 1 wagon.")
