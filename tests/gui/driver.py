"""Works the window with mouse and key events, as a user would."""

import warnings
from collections import Counter

from PySide6.QtCore import QEvent, QMimeData, QPointF, QSize, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent, QKeySequence, QMouseEvent, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QWidget
from shiboken6 import isValid

from yardedit.model import Point
from yardedit.pictures.drawn_run import DrawnRun
from yardedit.pictures.viewport import Viewport
from yardedit.shipped import SAMPLES

LEFT, RIGHT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.MiddleButton
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier


class Driver:
    """Places are points of the drawing."""

    def __init__(self, window, size=None):
        self.window, self.canvas = window, window.canvas
        self.document = window.document
        self.gestures = 0
        window.resize(size or QSize(1360, 820))
        window.show()
        self.activate()

    def activate(self):
        self.window.activateWindow()
        assert QTest.qWaitForWindowActive(self.window)

    @property
    def yard(self):
        return self.document.yard

    @property
    def route(self):
        """The route on the canvas."""
        return self.canvas.scene.route

    @property
    def status(self):
        return self.window.status.words.text()

    def labels(self):
        return [label.text.name for label in self.canvas.picture().labels]

    def wait_until(self, condition):
        for _ in range(12_000):
            QApplication.processEvents()
            if condition():
                return
            QTest.qSleep(5)
        raise AssertionError("the window never got there")

    def settle(self):
        self.wait_until(lambda: not self.window.busy)
        QApplication.processEvents()

    def open(self, path):
        self.window.files.open(path)
        self.settle()

    def sample(self, name):
        self.window.files.open(SAMPLES / f"{name}.railml", sample=True)
        self.settle()

    def look_at(self, left, top, zoom):
        self.canvas.set_view(Viewport(self.canvas.width(), self.canvas.height(), zoom, -left * zoom, -top * zoom))

    def on(self, track, fraction=0.5):
        return self.yard.locate(track, self.yard.tracks[track].length * fraction)[0]

    def at(self, vehicle_id, fraction=0.5):
        """The fraction counts the way that the track under its head runs."""
        vehicle = self.canvas.scene.vehicles[vehicle_id]
        share = fraction if vehicle.head == "end" else 1 - fraction
        return DrawnRun(self.yard, vehicle.body).at(vehicle.length * share)

    def _pixel(self, place):
        pixel = QPointF(*self.canvas.view.pixel(Point(*place))).toPoint()
        assert self.canvas.rect().contains(pixel), f"{place} is out of view"
        return pixel

    def hover(self, place, modifier=PLAIN, held=Qt.MouseButton.NoButton):
        pixel = QPointF(self._pixel(place))
        far = self.canvas.mapToGlobal(pixel)
        QApplication.sendEvent(
            self.canvas, QMouseEvent(QEvent.Type.MouseMove, pixel, far, Qt.MouseButton.NoButton, held, modifier)
        )

    def press(self, place, modifier=PLAIN, button=LEFT):
        self.hover(place, modifier)
        QTest.mousePress(self.canvas, button, modifier, self._pixel(place))

    def release(self, place, modifier=PLAIN, button=LEFT):
        QTest.mouseRelease(self.canvas, button, modifier, self._pixel(place))
        self.gestures += 1
        self.settle()

    def click(self, place, modifier=PLAIN, button=LEFT):
        self.press(place, modifier, button)
        self.release(place, modifier, button)

    def double_click(self, place):
        self.click(place)
        QTest.mouseDClick(self.canvas, LEFT, PLAIN, self._pixel(place))
        self.release(place)

    def drag(self, start, end, modifier=PLAIN):
        self.press(start, modifier)
        for step in (0.3, 0.7, 1.0):
            self.hover(Point(*start).plus(Point(*end).plus(Point(*start), -1), step), modifier, LEFT)
        self.release(end, modifier)

    def drop(self, path, where, offered=Qt.DropAction.CopyAction):
        """A file, with Shift held. Returns the action that its source is told of, if any."""
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path))])
        at = where.mapTo(self.window, where.rect().center())
        for kind in (QDragEnterEvent, QDragMoveEvent, QDropEvent):
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # PySide6 6.8 has no other way.
                event = kind(at, offered, data, LEFT, SHIFT)
            QApplication.sendEvent(self.window.windowHandle(), event)
        self.settle()
        return event.dropAction() if event.isAccepted() else None

    def keys(self, *sequences):
        for sequence in sequences:
            key = QKeySequence(sequence)[0]
            QTest.keyClick(QApplication.focusWidget() or self.window, key.key(), key.keyboardModifiers())
            self.settle()

    def type(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)

    def fill(self, field, text):
        field.setFocus()
        field.selectAll()
        self.type(text)
        self.keys("Return")

    def push(self, button):
        assert button.isVisible()
        assert button.isEnabled()
        QTest.mouseClick(
            button,
            LEFT,
            pos=button.rect().center() if not button.isCheckable() else QPointF(8, button.height() / 2).toPoint(),
        )
        self.settle()

    def choose(self, box, text):
        index = next(index for index in range(box.count()) if box.itemText(index).startswith(text))
        for _ in range(abs(box.currentIndex() - index)):
            box.setFocus()
            self.keys("Down" if box.currentIndex() < index else "Up")
        assert (box if isValid(box) else QApplication.focusWidget()).currentText().startswith(text)
        self.canvas.setFocus()

    def menu(self, title):
        action = self.window.menus.actions[title]
        assert action.isEnabled()
        action.trigger()
        self.settle()

    def field(self, caption):
        """One of the inspector's."""
        fields = self.window.inspector.item_form.findChildren(QWidget)
        return next(each for each in fields if each.accessibleName() == caption)

    def track(self, name):
        return next(track.id for track in self.yard.tracks.values() if track.label == name)

    def kinds(self):
        return Counter(map(self.yard.kind, self.yard.nodes))

    def steps_in_words(self):
        return QTextDocumentFragment.fromHtml(self.window.route_panel.steps.text()).toPlainText()

    def pick(self, words):
        """From the menu that has popped up."""
        menu = QApplication.activePopupWidget()
        actions = [
            each for action in menu.actions() for each in (action.menu().actions() if action.menu() else [action])
        ]
        action = next(action for action in actions if action.text().startswith(words))
        action.trigger()
        menu.close()
        self.activate()
        self.settle()


def lengths(ui):
    return sorted(round(track.length) for track in ui.yard.tracks.values())


def select(ui, *places):
    ui.keys("S")
    for index, place in enumerate(places):
        ui.click(place, *([SHIFT] if index else []))


def tick(ui, words):
    ui.push(next(box for box in ui.window.inspector.item_form.findChildren(QCheckBox) if words in box.text()))


def click_row(ui, tree, words):
    item = tree.findItems(words, Qt.MatchFlag.MatchContains, tree.columnCount() - 1)[0]
    tree.scrollToItem(item)
    QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(item).center())
    ui.settle()


def standing(ui, key):
    vehicle = ui.canvas.scene.vehicles[key]
    return ui.yard.tracks[vehicle.track].label, vehicle.position, vehicle.head


def click_step(ui, number):
    steps = ui.window.plan_panel.steps
    QTest.mouseClick(steps.viewport(), LEFT, pos=steps.visualItemRect(steps.item(number)).center())
    ui.settle()


def forbid_overhang(ui):
    panel = ui.window.route_panel
    ui.push(panel.more)
    ui.push(panel.overhang)
    ui.canvas.setFocus()
