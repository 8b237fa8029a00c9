"""Trains longer than any one track, on a main line of 750 m with a loop, drawn by hand."""

import pytest
from PySide6.QtWidgets import QLineEdit

from tests.gui.driver import LEFT, RIGHT, SHIFT, click_step, forbid_overhang
from yardedit.gui.canvas.targets import box_of
from yardedit.model import Point, Uncouple
from yardedit.model.edits import make_road, reverse_track, split_track
from yardedit.pictures.drawn_run import DrawnRun


@pytest.fixture
def main(ui):
    ui.look_at(-40, -200, 1.1)
    ui.drag((0, 0), (750, 0))
    ui.keys("O")
    ui.drag((250, 0), (500, 40))
    return ui


@pytest.fixture
def road(main):
    pieces = [key for key in main.yard.tracks if all(point.y == 0 for point in main.yard.line(key))]
    main.document.edit("Make Road", lambda yard: make_road(yard, pieces, "Main"))
    return main


def place(ui, preset, at, length=None, wagons=None):
    ui.keys("V")
    tool, before = ui.window.toolbox.active, set(ui.yard.vehicles)
    ui.choose(tool.preset, preset)
    for field, value in ((tool.count, wagons), (tool.length, length)):
        if value:
            ui.fill(field, str(value))
    ui.click(at)
    (key,) = ui.yard.vehicles.keys() - before
    return key


def ends(ui, body):
    """Where its tail and its head are drawn."""
    line = DrawnRun(ui.yard, body).line
    return pytest.approx((*line[0], *line[-1]), abs=2)


def details(ui, name):
    return [label.text.detail for label in ui.canvas.picture().labels if label.text.name == name]


def test_a_long_train_is_placed_by_one_click_and_picked_on_any_piece(main):
    train = place(main, "Train", (375, 0), 400)
    assert ends(main, main.yard.vehicles[train].body) == (175, 0, 575, 0)
    main.keys("Esc", "S")
    for x in (200, 250, 560):
        main.click((x, 0))
        assert main.document.selection == {train}
        main.keys("Esc")
    assert box_of(main.canvas.scene, [train]) == pytest.approx((175, 0, 575, 0), abs=2)


def test_a_vehicle_follows_the_pointer_through_a_switch(main):
    wagons = place(main, "Wagons", (100, 0), wagons=10)
    assert [unit.number for unit in main.yard.vehicles[wagons].units] == [f"W{n}" for n in range(1, 11)]
    main.press((170, 0))
    for step in ((240, 0), (270, 20), (300, 40)):
        main.hover(step, held=LEFT)
    main.release((320, 40))
    assert ends(main, main.yard.vehicles[wagons].body) == (192, 0, 325, 40)
    main.keys("Ctrl+Z")
    assert ends(main, main.yard.vehicles[wagons].body) == (25, 0, 175, 0)


def test_an_unsteady_drag_stays_on_its_rails_where_tracks_lie_close(main):
    wagons = place(main, "Wagons", (100, 0), wagons=10)
    main.look_at(-400, -2000, 0.08)
    main.press((170, 0))
    for step in ((300, 0), (400, 0), (420, 28)):
        main.hover(step, held=LEFT)
    main.release((430, 28))
    assert {point.y for point in DrawnRun(main.yard, main.yard.vehicles[wagons].body).line} == {0}
    assert main.at(wagons, 1).x == pytest.approx(430, abs=15)


def test_a_road_is_labelled_once_and_a_train_stops_where_it_is_clicked(road):
    road.keys("R")
    road.fill(road.window.route_panel.length, "400")
    road.click((100, 0))
    assert ends(road, road.window.routing.mover.body) == (0, 0, 400, 0)
    assert details(road, "Main") == ["750 m"]
    road.click((600, 0))
    assert (road.route.distance, road.route.reversals) == (pytest.approx(200, abs=2), 0)
    assert "along Main" in road.steps_in_words()
    road.fill(road.window.route_panel.length, "100")
    road.click((375, 40), SHIFT)
    road.click((650, 0))
    assert ends(road, road.route.body) == (600, 0, 700, 0)
    road.drag((640, 0), (745, 0))
    assert ends(road, road.route.body) == (650, 0, 750, 0)
    road.click((100, 0))
    assert (ends(road, road.route.body), road.route.reversals) == ((50, 0, 150, 0), 0)
    assert box_of(road.canvas.scene, list(road.yard.roads)) == (0, 0, 750, 0)


def test_a_short_finish_is_overhung_unless_that_is_forbidden(main):
    train = place(main, "Train", (100, 0), 400)
    main.keys("R")
    main.click(main.at(train))
    reach = set(main.canvas.scene.reach)
    main.click((700, 0))
    last = main.route.legs[-1][-1].track
    assert last in reach
    assert main.route.overhang.metres == pytest.approx(150)
    assert main.window.route_panel.blocks.text() == "It overhangs by 150 m, and then blocks 1 switch and track t1."
    assert "150 m overhang" in main.labels()
    main.keys("Return")
    assert ends(main, main.canvas.scene.vehicles[train].body) == (350, 0, 750, 0)
    main.keys("Ctrl+Z")
    forbid_overhang(main)
    assert last not in main.canvas.scene.reach
    main.click((700, 0))
    assert main.window.route_panel.headline.text() == "No route"


def test_a_train_across_tracks_draws_up_and_its_arrows_choose_the_lead(main):
    train = place(main, "Train", (100, 0), 200)
    main.drag((100, 0), (280, 0))
    main.keys("R")
    main.click(main.at(train))
    main.click((100, 0))
    assert (ends(main, main.route.body), main.route.leads) == ((100, 0, 300, 0), ["tail"])
    main.keys("Return", "Ctrl+Z")
    main.click(main.at(train, 1).plus(Point(11, 0)))
    assert main.window.route_panel.exit.currentText() == "Head first"
    main.click((375, 40))
    assert main.route.leads[0] == "head"


def test_a_locomotive_goes_up_to_wagons_that_fill_their_siding(main):
    wagons, engine = place(main, "Wagons", (100, 0), 250), place(main, "Main-line", (650, 0))
    main.keys("R")
    main.click(main.at(engine))
    main.click(main.at(wagons, 0.9))
    assert ends(main, main.route.body) == (250, 0, 270, 0)
    main.keys("Return", "U")
    assert [each.length for each in main.canvas.scene.vehicles.values()] == [270]


def test_alternatives_to_a_spot_on_a_road_are_carried_out_as_shown(road):
    engine = place(road, "Shunter", (375, 40))
    road.keys("R")
    road.click(road.at(engine))
    road.click((100, 0))
    road.keys("A")
    shown = road.route
    assert (shown.reversals, ends(road, shown.body)) == (1, (95, 0, 105, 0))
    road.keys("Return")
    assert road.window.planning.replayed.outcomes[0].route.legs == shown.legs


def test_a_changed_step_keeps_its_former_tracks_until_its_finish_changes(main):
    engine = place(main, "Shunter", (100, 0))
    main.keys("R")
    main.click(main.at(engine))
    main.click((700, 0))
    main.keys("Return")
    start, finish = main.yard.vehicles[engine].track, main.yard.plan.steps[0].finish
    distance = main.window.planning.replayed.distance
    main.document.edit("Split", lambda yard: split_track(yard, start, 200))
    main.settle()
    main.keys("Ctrl+3")
    click_step(main, 1)
    main.push(main.window.plan_panel.change)
    main.document.edit("Split", lambda yard: split_track(yard, finish, 4))
    main.document.edit("Reverse", lambda yard: reverse_track(yard, finish))
    main.settle()
    step = main.yard.plan.steps[0]
    assert step.finish_span
    assert step.former_tracks
    assert main.route.distance == distance
    main.keys("Return")
    assert main.yard.plan.steps == (step,)
    click_step(main, 1)
    main.push(main.window.plan_panel.change)
    main.click((375, 40))
    main.keys("Return")
    (step,) = main.yard.plan.steps
    assert (step.finish_span, step.former_tracks) == ((), ())


def test_a_cut_is_previewed_at_the_pointer_and_esc_cancels(main):
    wagons, engine = place(main, "Wagons", (100, 0)), place(main, "Main-line", (200, 0))
    main.keys("R")
    main.click(main.at(engine))
    main.click(main.at(wagons, 0.9))
    main.keys("Return", "U", "Shift+U")
    main.hover((87, 0))
    assert main.window.toolbox.active.preview() == "leave 1 wagon, keep 3"
    main.keys("Right")
    assert main.window.toolbox.active.preview() == "leave 2 wagons, keep 2"
    main.keys("Esc")
    assert (main.window.toolbox.active.name, len(main.yard.plan.steps)) == ("Route", 2)
    main.click((110, 0), button=RIGHT)
    main.pick("Uncouple")
    main.click((87, 0))
    assert main.yard.plan.steps[-1] == Uncouple(engine, 4)
    assert sorted(each.length for each in main.canvas.scene.vehicles.values()) == [15, 65]
    assert main.window.toolbox.active.name == "Route"


def test_the_yards_own_speed_is_the_default_until_another_is_typed(main):
    panel = main.window.route_panel
    main.keys("S", "Esc", "Ctrl+2")
    main.fill(main.field("Speed"), "18")
    main.canvas.setFocus()
    main.keys("R")
    main.click((100, 0))
    main.click((700, 0))
    assert main.route.seconds == pytest.approx(main.route.distance / 5)
    main.push(panel.more)
    fields = {field.placeholderText(): field for field in panel.findChildren(QLineEdit)}
    main.fill(fields["18 km/h, as the yard"], "36")
    assert main.route.seconds == pytest.approx(main.route.distance / 10)
