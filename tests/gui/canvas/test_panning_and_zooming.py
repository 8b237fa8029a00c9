import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.driver import LEFT, MIDDLE


def wheel(canvas, pixels, notches, phase):
    at, nothing = QPointF(300, 200), Qt.MouseButton.NoButton
    event = QWheelEvent(
        at, at, QPoint(*pixels), QPoint(*notches), nothing, Qt.KeyboardModifier.NoModifier, phase, False
    )
    QApplication.sendEvent(canvas, event)


def test_the_wheel_zooms_at_the_pointer_and_two_fingers_pan(line):
    view = line.canvas.view
    wheel(line.canvas, (0, 0), (0, 120), Qt.ScrollPhase.NoScrollPhase)
    zoomed = line.canvas.view
    assert zoomed.zoom == pytest.approx(view.zoom * 1.2)
    assert zoomed.point(300, 200) == pytest.approx(view.point(300, 200))
    wheel(line.canvas, (7, -9), (14, -18), Qt.ScrollPhase.ScrollUpdate)
    assert line.canvas.view == zoomed.panned(7, -9)


@pytest.mark.parametrize("button", [MIDDLE, LEFT])
def test_the_middle_button_or_space_pans_without_drawing(line, button):
    view = line.canvas.view
    if button == LEFT:
        QTest.keyPress(line.canvas, Qt.Key.Key_Space)
    line.press((100, 100), button=button)
    line.hover((120, 100), held=button)
    line.release((100, 100), button=button)
    assert line.canvas.view == view.panned(30, 0)
    assert len(line.yard.tracks) == 1
