from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit, QSpinBox

from tests.gui.driver import Driver
from yardedit.gui.window import Window


def test_the_choice_of_labels_is_remembered_and_exported(demo):
    assert "e5" in demo.labels()
    demo.menu("Track Names")
    assert "e5" not in demo.labels()
    again = Driver(Window())
    again.sample("demo")
    assert "e5" not in again.labels()
    again.menu("Copy Picture")
    svg = bytes(QGuiApplication.clipboard().mimeData().data("image/svg+xml").data())
    assert b">v13<" in svg
    assert b">e5<" not in svg


def test_a_fan_is_numbered_in_one_step(ui, dialogs):
    def answer(dialog):
        dialog.findChild(QSpinBox).setValue(11)
        dialog.findChildren(QLineEdit)[-1].setText("G")
        dialog.accept()

    ui.look_at(-50, -200, 1.5)
    for y in (40, 0, 20):
        ui.drag((0, y), (400, y))
    before = ui.yard.snapshot()
    dialogs.will(answer)
    ui.menu("Number Unnamed Tracks…")
    assert [ui.yard.tracks[key].name for key in ("t2", "t3", "t1")] == ["G11", "G12", "G13"]
    assert ui.status == "Numbered 3 sidings: G11 to G13."
    ui.menu("Number Unnamed Tracks…")
    assert ui.status.startswith("No fan of this yard")
    ui.document.history.undo()
    assert ui.yard == before
