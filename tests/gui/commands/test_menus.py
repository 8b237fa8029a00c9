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
