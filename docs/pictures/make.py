"""Takes the pictures of the README and the guide from the real window. Needs ImageMagick for the animation.

Run from the project's root: python -m docs.pictures.make
"""

import os
import subprocess
import tempfile
from pathlib import Path

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["YARDEDIT_HOME"] = tempfile.mkdtemp()

from PySide6.QtCore import QSize
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from tests.gui.driver import LEFT, Driver
from yardedit.gui.window import Window

HERE = Path(__file__).parent


def animation(ui):
    frames = []

    def frame(hundredths):
        ui.settle()
        path = Path(os.environ["YARDEDIT_HOME"]) / f"{len(frames)}.png"
        ui.window.grab().save(str(path))
        frames.extend(["-delay", str(hundredths), str(path)])

    ui.sample("run-round")
    ui.look_at(130, -95, 1.75)
    ui.click(ui.at("loco"))
    ui.click(ui.at("wagons", 0.1))
    ui.canvas.handler.leave()
    frame(250)
    playback = ui.window.playback
    for tick in range(71):
        playback.seek(playback.timeline.duration * tick / 70)
        if not (playback.moment.reversing and tick % 4):
            frame(12)
    ui.keys("Return", "U")
    frame(100)
    ui.keys("F")
    ui.hover(ui.on("e4"))
    frame(150)
    ui.click(ui.on("e11", 0.1))
    ui.canvas.handler.leave()
    frame(250)
    subprocess.run(["convert", *frames, "+dither", "-layers", "Optimize", HERE / "run-round.gif"], check=True)


def stills(ui):
    def shoot(name):
        ui.settle()
        ui.window.grab().save(str(HERE / f"{name}.png"))
        ui.document.history.setClean()

    ui.document.history.setClean()
    ui.keys("Ctrl+N")
    ui.look_at(-40, -120, 1.02)
    ui.drag((0, 0), (680, 0))
    ui.keys("O")
    ui.drag((160, 0), (520, -40))
    ui.keys("L")
    ui.press((100, 0))
    ui.hover((600, 120), held=LEFT)
    shoot("ladder")
    ui.keys("Esc")
    ui.window.appearance.choose("dark")
    ui.sample("making-up-a-train")
    ui.look_at(60, -150, 1.3)
    ui.window.plan_panel.steps.setCurrentRow(5)
    shoot("plan")


if __name__ == "__main__":
    application = QApplication([])
    application.setStyle("Fusion")
    application.setFont(QFont("Inter", 9))
    window = Window()
    driver = Driver(window, QSize(1200, 660))
    animation(driver)
    stills(driver)
    window.close()
