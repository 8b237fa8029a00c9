"""What the window costs: frames, edits, playback and memory. Run: python -m tests.benchmarks.window

Frames: a yard of about 5,000 tracks in a canvas, beside a QGraphicsScene with one antialiased path item for each of
the same polylines, at the same size, zoom and pen. "pan" is the mean of 100 frames of 20 pixels each; "zoom" is a frame
while the wheel turns; "whole" paints everything again, labels laid out anew, as happens once when the view rests.
Edits: the whole gesture by mouse and key events, previews and repaints included, at the same zoom on both yards.
A full frame lays out all labels and paints everything in a view that has not moved; a new view costs more.
Playback: one frame of a moving train against a full frame, on Gremberg.
Moves: each tool on Gremberg as it opens. The pointer sweeps the view, and drags from tracks, a node, a
train and empty ground to the view's edges; the select tool also drags the whole yard. The figure is the dearest move,
each being the median of three runs, against a full frame. It includes showing a preview that another thread worked
out, but not that work.
Saving: 10,000 tracks by Ctrl+S while a timer ticks in the window; the processor time of all threads between ticks.
`python -m tests.benchmarks.window PART` runs one of frames, edits, playback, moves and saving.
Every other figure is a median of processor time on the window's thread. Memory is the peak of a fresh process.
"""

import math
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import cycle, pairwise
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["YARDEDIT_HOME"] = tempfile.mkdtemp()

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QApplication, QGraphicsScene, QGraphicsView

from tests.gui.driver import LEFT, Driver
from tests.shared import SHARED
from yardedit import load
from yardedit.gui.app import SWITCH_INTERVAL
from yardedit.gui.state.route_finish import Spot
from yardedit.gui.state.worker import Worker
from yardedit.gui.window import Window
from yardedit.layout.clipboard import paste
from yardedit.layout.snapping import pick_track
from yardedit.model import Point
from yardedit.model.edits import place_vehicle
from yardedit.pictures.picture import TRACK_WIDTH
from yardedit.pictures.strokes import polygon
from yardedit.shipped import SAMPLES


def large_yard(tracks=5000):
    """The demonstration yard, with copies of the marshalling yard beside and below it."""
    yard, block = load(SAMPLES / "demo.railml"), load(SAMPLES / "marshalling-yard.railml")
    index = 1
    while len(yard.tracks) < tracks:
        yard.apply(paste(yard, block, Point(1300.0 * (index % 5), 300.0 * (index // 5))))
        index += 1
    return yard


def cost(act, times=21, summary=statistics.median):
    """Milliseconds for the act and for the painting that it causes."""
    spent = []
    for _ in range(times):
        QApplication.processEvents()
        began = time.thread_time()
        act()
        QApplication.processEvents()
        spent.append(time.thread_time() - began)
    return summary(spent) * 1000


def plain_view(yard, size):
    scene = QGraphicsScene()
    for key in yard.tracks:
        path = QPainterPath()
        path.addPolygon(polygon(yard.line(key)))
        scene.addPath(path)
    view = QGraphicsView(scene)
    scene.setParent(view)
    view.setRenderHint(QPainter.RenderHint.Antialiasing)
    view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    view.resize(size)
    view.show()
    return view


def frames(driver, yard):
    driver.document.replace(yard)
    driver.keys("R")
    canvas, peer, middle = driver.canvas, plain_view(yard, driver.canvas.size()), Point(3200, 1570)
    print(f"Frames, {len(yard.tracks)} tracks; times the plain scene's (at most 1.5)")

    for zoom in (0.13, 0.25, 0.5, 1, 2, 4, 10):
        driver.look_at(middle.x - canvas.width() / 2 / zoom, middle.y - canvas.height() / 2 / zoom, zoom)
        peer.setTransform(peer.transform().fromScale(zoom, zoom))
        width = TRACK_WIDTH * canvas.picture().weight
        stroke = QPen(Qt.GlobalColor.black, width)
        stroke.setCosmetic(True)
        for item in peer.items():
            item.setPen(stroke)
        peer.centerOn(*middle)
        plain, steps, notches = (
            cost(peer.viewport().update),
            cycle([20] * 25 + [-20] * 50 + [20] * 25),
            cycle((1.2, 1 / 1.2)),
        )
        sharp = fresh_frame(canvas)
        pan = cost(lambda steps=steps: canvas.pan(next(steps), 0), 100, statistics.mean)
        canvas.picture()
        wheel = cost(lambda notches=notches: canvas.zoom(next(notches)), 20)
        time.sleep(0.2)
        QApplication.processEvents()
        ratios = f"pan {pan / plain:.2f}, zoom {wheel / plain:.2f}, whole {sharp / plain:.2f}"
        print(f"  zoom {zoom:5}: {ratios}   (plain {plain:.1f} ms, whole {sharp:.1f} ms)")
    peer.close()
    driver.activate()


def edit_costs(driver, yard, fitted):
    driver.document.replace(yard)
    driver.look_at(-20, -300, 0.95)
    if fitted:
        driver.keys("F")
    driver.settle = QApplication.processEvents

    def gesture(start, end):
        driver.press(start)
        for step in (0.5, 1.0):
            driver.hover(start.plus(end.plus(start, -1), step), held=LEFT)
            QApplication.processEvents()
        driver.release(end)

    found = {"draw a track": [], "move a vehicle": [], "undo": []}
    for _ in range(15):
        driver.keys("D")
        found["draw a track"].append(cost(lambda: gesture(Point(400, 0), Point(600, -200)), 1))
        found["undo"].append(cost(lambda: driver.keys("Ctrl+Z"), 1))
        driver.keys("V")
        found["move a vehicle"].append(cost(lambda: gesture(driver.at("train"), driver.on("e6")), 1))
        assert driver.yard.vehicles["train"].track == "e6"
        driver.keys("Ctrl+Z")
    del driver.settle
    assert not driver.document.modified
    return {name: statistics.median(spent) for name, spent in found.items()}


def edits(driver, yard):
    small = edit_costs(driver, load(SAMPLES / "demo.railml"), fitted=False)
    print("Edits on the large yard; times their cost on the demonstration yard (at most 3)")
    for how, fitted in (("same zoom", False), ("whole yard in view", True)):
        large = edit_costs(driver, yard, fitted)
        print(f"  {how}: " + ", ".join(f"{name} {large[name] / ms:.2f} ({ms:.1f} ms)" for name, ms in small.items()))


def playback(driver):
    driver.open(SHARED / "real/gremberg.osm")
    canvas, routing, player = driver.canvas, driver.window.routing, driver.window.playback
    sidings = sorted(key for key, track in driver.yard.tracks.items() if track.length > 500)
    routing.choose_start(Spot(sidings[20], 200))
    routing.choose_finish(Spot(sidings[30], 100))
    driver.settle()
    print("A playback frame on Gremberg; times a full frame (at most 0.25)")
    for how in ("whole yard in view", "route in view"):
        if how == "route in view":
            driver.window.navigator.go_to(part.track for leg in driver.route.legs for part in leg)
            driver.document.select(())
        player.seek(0)
        full = full_frame(canvas)
        frame = cost(lambda: player.seek(player.seconds + player.timeline.duration / 200), 199)
        print(f"  {how}: {frame / full:.3f}   (full frame {full:.1f} ms)")
        player.stop()


def full_frame(canvas):
    return cost(lambda: (canvas.cache.follow(canvas.cache.scene, (), everywhere=True), canvas.update()))


def fresh_frame(canvas):
    def forget():
        canvas.cache.picture = None
        canvas.update()

    return cost(forget)


def gestures(driver):
    """Each is where to press, or None, and the pointer's way from there."""
    canvas, yard = driver.canvas, driver.yard

    def place(across, down):
        return canvas.view.point(across * canvas.width(), down * canvas.height())

    def way(start, end):
        return [start.plus(end.plus(start, -1), step / 6) for step in range(1, 7)]

    edges = [place(0.97, 0.97), place(0.03, 0.6), place(0.9, 0.03), place(0.5, 0.9)]
    spots = [pick_track(yard, place(across, 0.5), 1e4) for across in (0.2, 0.5, 0.8)]
    starts = [*(spot.at for spot in spots), yard.nodes[yard.tracks[spots[1].track].begin].at, place(0.03, 0.03)]
    starts += map(driver.at, yard.vehicles)
    starts = [start for start in starts if canvas.view.area().holds(start)]
    sweeps = [(None, way(place(0.03, down), place(0.97, 1 - down))) for down in (0.03, 0.4, 0.5)]
    return [*sweeps, (None, starts), *((start, [*way(start, edges[0])[:3:2], *edges]) for start in starts)]


def move_costs(driver, tool, start, way):
    def move(at):
        driver.hover(at, held=held)
        while any(worker.busy() for worker in workers):
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)

    workers = driver.window.findChildren(Worker)
    toolbox, held = driver.window.toolbox, LEFT if start else Qt.MouseButton.NoButton
    toolbox.choose(tool.removesuffix(" all"))
    if tool == "Select all":
        driver.menu("Select All")
    elif tool == "Select":
        driver.document.select(())
    if start:
        driver.press(start)
        driver.settle()
    spent = [cost(partial(move, at), 1) for at in way]
    toolbox.drop_gesture()
    driver.window.routing.clear()
    driver.document.history.setIndex(0)
    driver.release(start or way[-1])
    return spent


def dearest_move(driver, tool):
    """Only a gesture that may hold it is run again."""
    worst = 0.0
    for gesture in gestures(driver):
        if max(first := move_costs(driver, tool, *gesture)) > worst:
            again = (move_costs(driver, tool, *gesture) for _ in range(2))
            worst = max(worst, *map(statistics.median, zip(first, *again, strict=True)))
    return worst


def place_train(driver):
    """On the long siding nearest the middle of the view."""
    middle, sidings = driver.canvas.view.area().centre, [k for k, t in driver.yard.tracks.items() if t.length > 500]
    siding = min(sidings, key=lambda key: math.dist(driver.on(key), middle))
    driver.document.edit("Place", lambda yard: place_vehicle(yard, siding, 250, 400, kind="wagons", count=20))
    driver.document.history.clear()


def moves(driver):
    driver.open(SHARED / "real/gremberg.osm")
    place_train(driver)
    print("The dearest mouse move of each tool on Gremberg; times a full frame (at most 3)")
    print(f"  (a full frame of a new view: {fresh_frame(driver.canvas):.1f} ms)")
    for tool in ("Select all", *driver.window.toolbox.tools):
        dearest, full = dearest_move(driver, tool), full_frame(driver.canvas)
        print(f"  {tool}: {dearest / full:.1f}   (full frame {full:.1f} ms)", flush=True)


def saving(driver):
    driver.document.replace(large_yard(10_000), Path(os.environ["YARDEDIT_HOME"]) / "large.railml")
    driver.wait_until(lambda: not (driver.window.busy or driver.window.problems.checking))
    sys.setswitchinterval(SWITCH_INTERVAL)
    ticks, timer = [time.process_time()], QTimer(interval=5)
    timer.timeout.connect(lambda: ticks.append(time.process_time()))
    timer.start()
    driver.keys("Ctrl+S")
    ticks.append(time.process_time())
    longest, whole = max(later - earlier for earlier, later in pairwise(ticks)), ticks[-1] - ticks[0]
    print(f"Saving {len(driver.yard.tracks)} tracks: {whole:.1f} s; the longest wait is {longest / whole:.3f} of it")


def memory(driver, what):
    if what == "large":
        driver.document.replace(large_yard())
    else:
        driver.open(SHARED / "real/cologne.osm.pbf")
    driver.wait_until(lambda: not driver.window.problems.checking)
    for _ in range(8):
        driver.canvas.zoom(2)
        driver.canvas.picture()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1024 if sys.platform == "linux" else 1024**2)
    print(f"Peak memory, {what} yard on screen: {peak:.0f} MB (at most 500)")


def main():
    application = QApplication([])
    application.setStyle("Fusion")
    driver = Driver(Window())
    real = (SHARED / "real").is_dir()
    if sys.argv[1:] in (["frames"], ["edits"]):
        {"frames": frames, "edits": edits}[sys.argv[1]](driver, large_yard())
    elif sys.argv[1:] in (["playback"], ["moves"], ["saving"]):
        {"playback": playback, "moves": moves, "saving": saving}[sys.argv[1]](driver)
    elif len(sys.argv) > 1:
        memory(driver, sys.argv[1])
    else:
        yard = large_yard()
        frames(driver, yard)
        edits(driver, yard)
        if real:
            playback(driver)
            moves(driver)
        saving(driver)
        for what in ("large", "Cologne") if real else ("large",):
            subprocess.run([sys.executable, "-m", "tests.benchmarks.window", what], check=True)
    driver.window.shut_down()


if __name__ == "__main__":
    main()
