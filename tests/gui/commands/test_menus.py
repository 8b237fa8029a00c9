from tests.gui.driver import RIGHT
from tests.shared import ROOT


def test_numbering_and_the_schematic_are_undoable(demo, dialogs):
    first = demo.yard.snapshot()
    dialogs.will(lambda dialog: dialog.accept())
    demo.menu("Number in Order…")
    assert demo.yard.tracks["e1"].name == "1"
    demo.menu("Draw as Schematic")
    assert demo.yard.line("e11") != first.line("e11")
    demo.menu("Undo")
    demo.menu("Undo")
    assert demo.yard == first


def test_no_key_does_two_things_and_the_guide_lists_them_all(ui):
    actions = ui.window.menus.actions.values()
    keys = [key.toString() for action in actions for key in action.shortcuts()]
    assert len(keys) == len(set(keys))
    guide = (ROOT / "docs/guide.md").read_text(encoding="utf-8")
    firsts = [action.shortcut().toString() for action in actions if action.shortcuts()]
    assert [key for key in firsts if f"`{key}`" not in guide] == []


def test_the_key_of_every_disabled_command_says_why(ui):
    menus = ui.window.menus
    disabled = [action for action in menus.actions.values() if action.shortcuts() and not action.isEnabled()]
    assert len(disabled) > 25
    assert [action.text() for action in menus.conditions if action.shortcuts() and action not in menus.reasons] == []
    hint = ui.status
    for action in disabled:
        ui.window.status.back_to_hint()
        ui.keys(action.shortcut().toString())
        assert ui.status != hint, action.text()


def test_the_reason_follows_what_is_missing(ui):
    ui.sample("run-round")
    ui.click(ui.at("loco"))
    ui.keys("Return")
    assert ui.status == "There is no route yet: click the track to go to."
    ui.click(ui.at("wagons"), button=RIGHT)
    ui.pick("Run Round")
    ui.keys("U")
    assert ui.status.startswith("Click the vehicle to couple first")
    ui.keys("Ctrl+Z", "Ctrl+Z")
    assert ui.status == "There is nothing to undo."
    ui.document.select(["v7"])
    ui.keys("Ctrl+M")
    assert ui.status == "That leaves the selection just as it is."
