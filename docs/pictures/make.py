"""Takes the pictures of the README and the guide from the real window.

Run from the project's root: python -m docs.pictures.make
It needs Pillow, the font Inter, and the map of Gremberg that the tests use.
"""

import os
import tempfile
import time
from pathlib import Path

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["YARDEDIT_HOME"] = tempfile.mkdtemp()

from PIL import Image
from PySide6.QtCore import QSize
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from tests.gui.driver import LEFT, Driver
from tests.shared import shared
from yardedit.gui.window import Window
from yardedit.model import Change
from yardedit.shipped import SAMPLES

HERE, SCRATCH = Path(__file__).parent, Path(os.environ["YARDEDIT_HOME"])


def shoot(ui, path, after=0.12):
    """The canvas is painted sharply once the view rests."""
    then = time.monotonic() + after
    ui.wait_until(lambda: time.monotonic() > then)
    ui.window.grab().save(str(path))
    return path


def animate(frames, path):
    """One palette for all frames, so that each need hold only what has changed."""
    pictures = [Image.open(file).convert("RGB") for file, _ in frames]
    samples = [pictures[index] for index in (1, len(pictures) // 2, -1)]
    sheet = Image.new("RGB", (samples[0].width, samples[0].height * len(samples)))
    for row, sample in enumerate(samples):
        sheet.paste(sample, (0, row * sample.height))
    palette = sheet.quantize(96, Image.Quantize.FASTOCTREE)
    first, *rest = (picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures)
    first.save(path, save_all=True, append_images=rest, duration=[10 * hundredths for _, hundredths in frames], loop=0)


def still(ui, name):
    ui.settle()
    shoot(ui, HERE / f"{name}.png")
    ui.document.history.setClean()


def solving(ui):
    frames = []

    def frame(hundredths, after=0.12):
        frames.append((shoot(ui, SCRATCH / f"{len(frames)}.png", after), hundredths))

    window = ui.window
    ui.sample("flat-yard")
    ui.document.edit("Clear", lambda yard: Change(tuple(yard.vehicles.values()), ()))
    ui.keys("Ctrl+8", "F")
    frame(150)
    ui.drop(SAMPLES / "flat-yard.csv", ui.canvas)
    ui.keys("Ctrl+9")
    frame(300)
    ui.keys("Ctrl+8", "F")
    ui.fill(window.solve_panel.job.limit, "10")
    window.solve_panel.job.solve.click()
    while window.solving.running:
        frame(25, after=1.0)
    frame(200)
    still(ui, "solver")
    ui.push(window.solve_panel.result.accept)
    ui.menu("Metres Along the Route")
    ui.keys("Shift+K", "K")
    playback, ticks = window.playback, 200
    for tick in range(ticks):
        playback.seek(playback.timeline.duration * tick / ticks)
        if not playback.moment.reversing:
            frame(14, after=0)
    playback.stop()
    window.planning.go_to(None)
    frame(400)
    ui.menu("Metres Along the Route")
    ui.document.history.setClean()
    animate(frames, HERE / "solving.gif")


def ladder(ui):
    ui.menu("New")
    ui.look_at(-40, -120, 1.02)
    ui.drag((0, 0), (680, 0))
    ui.keys("O")
    ui.drag((160, 0), (520, -40))
    ui.keys("L")
    ui.press((100, 0))
    ui.hover((600, 120), held=LEFT)
    still(ui, "ladder")
    ui.keys("Esc")


def mapped(ui):
    ui.window.resize(1200, 760)
    ui.open(shared("real/gremberg.osm"))
    ui.window.docks.hide_lists()
    ui.keys("F")
    sidings = [track for track in ui.yard.tracks.values() if track.usage != "mainTrack" and 700 < track.length < 1000]
    sidings.sort(key=lambda track: ui.canvas.view.pixel(ui.on(track.id)).y)
    ui.fill(ui.window.route_panel.length, "400")
    ui.click(ui.on(sidings[len(sidings) // 5].id))
    ui.click(ui.on(sidings[-12].id))
    ui.canvas.handler.leave()
    still(ui, "mapped")
    ui.window.resize(1200, 660)


def plan(ui):
    ui.window.appearance.choose("dark")
    ui.sample("making-up-a-train")
    ui.look_at(60, -150, 1.3)
    ui.window.plan_panel.steps.setCurrentRow(5)
    still(ui, "plan")


if __name__ == "__main__":
    application = QApplication([])
    application.setStyle("Fusion")
    application.setFont(QFont("Inter", 9))
    driver = Driver(Window(), QSize(1200, 660))
    for take in (solving, ladder, mapped, plan):
        take(driver)
    driver.window.close()
