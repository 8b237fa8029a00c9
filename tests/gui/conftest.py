import pytest
from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QLineEdit, QMessageBox

from tests.gui.driver import Driver
from yardedit.gui.state.worker import Worker
from yardedit.gui.window import Window


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    monkeypatch.setenv("YARDEDIT_HOME", str(tmp_path / "home"))


class Dialogs:
    """Answers the real dialogs as they open, and keeps their texts."""

    def __init__(self):
        self.answers, self.seen, self.unexpected = [], [], []
        self.timer = QTimer(interval=5)
        self.timer.timeout.connect(self._answer)
        self.timer.start()

    def will(self, *answers):
        """A button's text, a path, or a function of the dialog."""
        self.answers += answers

    def _answer(self):
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, QDialog):
            return
        self.seen.append(dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle())
        if not self.answers:
            self.unexpected.append(self.seen[-1])
            dialog.reject()
        elif callable(answer := self.answers.pop(0)):
            answer(dialog)
        elif isinstance(dialog, QFileDialog):
            dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
            dialog.accept()
        else:
            next(each for each in dialog.buttons() if each.text().replace("&", "") == answer).click()


@pytest.fixture
def dialogs(qapp):
    robot = Dialogs()
    yield robot
    robot.timer.stop()
    assert robot.unexpected == []
    assert robot.answers == []


@pytest.fixture
def ui(qtbot, dialogs):
    """A window on an empty yard. Afterwards no thread may run and no widget be left."""
    yield Driver(Window())
    QGuiApplication.clipboard().clear()
    for window in [each for each in QApplication.topLevelWidgets() if isinstance(each, Window)]:
        window.document.history.setClean()
        window.close()
        assert not any(worker.isRunning() for worker in window.findChildren(Worker))
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert [each for each in QApplication.topLevelWidgets() if each.isVisible()] == []


@pytest.fixture
def demo(ui):
    ui.sample("demo")
    return ui


@pytest.fixture
def line(ui):
    """One track of 400 m."""
    ui.look_at(-50, -200, 1.5)
    ui.drag((0, 0), (400, 0))
    return ui


@pytest.fixture
def ready(ui):
    """The paper's Example 3, with the way up to the far end of the wagons found."""
    ui.sample("run-round")
    ui.click(ui.at("loco"))
    ui.click(ui.at("wagons", 0.1))
    return ui


@pytest.fixture
def planned(ui):
    ui.sample("making-up-a-train")
    return ui
