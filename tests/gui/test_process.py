"""The program as a process of its own: on a real X server, killed, and with no display."""

import os
import shutil
import subprocess
import sys
import time

import pytest

from tests.shared import ROOT
from yardedit import YardError, load
from yardedit.gui.app import start
from yardedit.gui.state.preferences import home
from yardedit.gui.state.recovery import abandoned_copies
from yardedit.pictures import qt_libraries
from yardedit.shipped import SAMPLES

YARDEDIT = [sys.executable, "-m", "yardedit"]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a display")


def without_display(**more):
    return {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")} | more


def eventually(question):
    deadline = time.monotonic() + 60
    while not (answer := question()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.1)
    return answer


@pytest.fixture
def display():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("needs Xvfb and xdotool")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        yield without_display(DISPLAY=f":{server.stdout.readline().strip()}")
        server.terminate()


def test_drawing_in_a_real_window(display, tmp_path):
    def xdotool(words):
        return subprocess.run(["xdotool", *words.split()], env=display, capture_output=True, text=True).stdout.strip()

    with subprocess.Popen([*YARDEDIT, "drawn.railml"], cwd=tmp_path, env=display) as program:
        try:
            window = eventually(lambda: xdotool("search --onlyvisible --name drawn.railml"))
            xdotool(f"windowfocus --sync {window} sleep 0.5 key d")
            for path in (("300 300", "500 300", "700 300"), ("450 300", "500 350", "570 420")):
                first, middle, last = (f"mousemove --window {window} {at} sleep 0.1" for at in path)
                xdotool(f"{first} mousedown 1 {middle} {last} mouseup 1 sleep 0.5")
            xdotool("key ctrl+s")
            eventually((tmp_path / "drawn.railml").exists)
            xdotool("key ctrl+q")
            assert program.wait(60) == 0
        finally:
            program.kill()
    yard = load(tmp_path / "drawn.railml")
    assert len(yard.tracks) == 3
    assert [yard.kind(node) for node in yard.nodes].count("switch") == 1


DRAW_AND_WAIT = """
from PySide6.QtWidgets import QApplication
from tests.gui.driver import Driver
from yardedit.gui.window import Window
application = QApplication([])
ui = Driver(Window())
ui.sample("demo")
ui.keys("D")
ui.drag((400, 0), (460, -60))
application.exec()
"""


def test_work_is_offered_back_after_a_kill(ui, dialogs):
    with subprocess.Popen([sys.executable, "-c", DRAW_AND_WAIT], cwd=ROOT) as program:
        try:
            eventually(lambda: list((home() / "recovery").glob("*.railml")))
            assert list(abandoned_copies()) == []
        finally:
            program.kill()
    dialogs.will("Ask Next Time", "Recover")
    start(ui.window, None)
    ui.settle()
    assert len(ui.yard.tracks) == 24
    start(ui.window, None)
    assert "demo.railml" in dialogs.seen[-1]
    assert len(ui.yard.tracks) == 26
    assert ui.document.modified


@on_linux
def test_no_display_is_one_line_and_no_abort():
    result = subprocess.run(YARDEDIT, env=without_display(), capture_output=True, text=True)
    assert result.returncode == 2
    assert result.stderr.count("\n") == 1
    assert "xvfb-run" in result.stderr


def test_a_platform_that_cannot_start_is_one_line_and_no_abort():
    result = subprocess.run(YARDEDIT, env=without_display(QT_QPA_PLATFORM="none"), capture_output=True, text=True)
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)


@on_linux
def test_missing_libraries_are_named_with_their_packages(monkeypatch):
    def unloadable(file):
        raise OSError("libxcb-icccm.so.4: cannot open shared object file")

    listing = "\tlibxcb-icccm.so.4 => not found\n\tlibxcb-keysyms.so.1 => not found\n\tlibc.so.6 => /lib/libc.so.6\n"
    monkeypatch.setattr(qt_libraries.ctypes, "CDLL", unloadable)
    monkeypatch.setattr(qt_libraries.subprocess, "run", lambda *_, **__: subprocess.CompletedProcess([], 0, listing))
    with pytest.raises(YardError, match=r"apt install libxcb-icccm4 libxcb-keysyms1$"):
        qt_libraries.require_libraries()


def test_render_needs_no_display(tmp_path):
    subprocess.run(
        [*YARDEDIT, "render", SAMPLES / "demo.railml", tmp_path / "a.png"], env=without_display(), check=True
    )
    assert (tmp_path / "a.png").stat().st_size > 20_000


def test_the_library_and_the_commands_load_no_qt():
    program = "import sys, yardedit.cli; yardedit.cli.main(sys.argv[1:]); sys.exit('PySide6' in sys.modules)"
    result = subprocess.run([sys.executable, "-c", program, "info", SAMPLES / "demo.railml"], capture_output=True)
    assert (result.returncode, result.stderr) == (0, b"")


OPEN_AS_MACOS_DOES = """
import sys
from PySide6.QtGui import QFileOpenEvent
from yardedit.gui.app import Application
from yardedit.gui.window import Window

def send(file):
    application.sendEvent(application, QFileOpenEvent(file))

application = Application(None)
send(sys.argv[1])
first = Window()
first.show()
application.begin(first)
for file in [*sys.argv[2:], None]:
    application.processEvents()
    windows = [each for each in application.topLevelWidgets() if isinstance(each, Window)]
    while any(window.busy for window in windows):
        application.processEvents()
    if file:
        send(file)
print(*sorted(window.document.title for window in windows))
for window in windows:
    window.close()
"""


def test_files_that_macos_names_in_events_open_each_in_one_window():
    files = [SAMPLES / name for name in ("run-round.railml", "demo.railml", "demo.railml")]
    result = subprocess.run([sys.executable, "-c", OPEN_AS_MACOS_DOES, *files], capture_output=True, text=True)
    assert result.stdout.split() == ["demo.railml", "run-round.railml"], result.stderr


FAIL_TO_START = """
import sys
from PySide6.QtCore import QTimer
from yardedit.gui import app

def broken():
    QTimer.singleShot(200, lambda: [box.accept() for box in app.QApplication.topLevelWidgets() if box.isVisible()])
    raise RuntimeError("no window today")

app.Window = type("Window", (), {"__init__": lambda self: broken()})
sys.stdout = sys.stderr = None
sys.exit(app.run(None))
"""


def test_a_fault_before_there_is_a_window_or_a_console_is_shown_and_logged():
    assert subprocess.run([sys.executable, "-c", FAIL_TO_START], timeout=60, check=False).returncode == 2
    assert "RuntimeError: no window today" in (home() / "errors.log").read_text(encoding="utf-8")
