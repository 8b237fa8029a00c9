import random
from dataclasses import replace
from itertools import combinations

import pytest
from lxml import etree
from PySide6.QtGui import QGuiApplication, QImage, QPainter
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QDialog

from tests.random_edits import random_edit
from yardedit import Router, load, save
from yardedit.cli import main
from yardedit.formats import to_bytes
from yardedit.model import Change, Point, Stretch, Yard
from yardedit.model.edits import alter
from yardedit.pictures.picture import Picture
from yardedit.pictures.route import lanes, runs
from yardedit.pictures.scene import Scene
from yardedit.pictures.viewport import Viewport
from yardedit.shipped import SAMPLES

DEMO = str(SAMPLES / "demo.railml")
EXAMPLE = ["--start", "e5", "--finish", "e4", "--length", "120", "--exit", "end", "--entry", "end"]


def painted_afresh(scene, view):
    image = QImage(int(view.width), int(view.height), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        Picture(scene, view).paint(painter)
    return image


def differing_pixels(one, other):
    """Clipping shifts Qt's antialiasing by a shade, which does not count."""
    difference = one.convertToFormat(QImage.Format.Format_RGB32)
    with QPainter(difference) as painter:
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Difference)
        painter.drawImage(0, 0, other)
    grey = difference.convertToFormat(QImage.Format.Format_Grayscale8)
    rows = (bytes(grey.constScanLine(row))[: grey.width()] for row in range(grey.height()))
    return sum(len(row.translate(None, bytes(range(64)))) for row in rows)


@pytest.mark.parametrize("seed", range(6))
def test_any_edits_keep_the_canvas_true_and_undo_to_the_first_file(ui, seed):
    name = ("demo", "through-station", "making-up-a-train")[seed % 3]
    ui.sample(name)
    rng = random.Random(seed)
    if seed < 2:
        ui.click(ui.at(("train", "freight")[seed]))
        ui.click(ui.on(ui.track(("e2", "Branch")[seed])))
    ui.keys("S")

    def assert_true_picture():
        ui.settle()
        ui.canvas.picture()
        fresh = replace(ui.canvas.scene, yard=Yard(ui.yard.elements()))
        assert differing_pixels(ui.canvas.cache.pixmap.toImage(), painted_afresh(fresh, ui.canvas.view)) == 0

    for _ in range(25):
        ui.window.scene_builder.preview(random_edit(ui.yard, rng))
        ui.canvas.picture()
        ui.document.edit("Random", lambda yard: random_edit(yard, rng))
        ui.window.scene_builder.preview(None)
        assert_true_picture()
    while ui.document.history.canUndo():
        ui.keys("Ctrl+Z")
    assert_true_picture()
    assert to_bytes(ui.yard) == (SAMPLES / f"{name}.railml").read_bytes()


def test_panning_paints_what_comes_into_view(demo):
    demo.look_at(900, -100, 3)
    demo.canvas.picture()
    for _ in range(8):
        demo.canvas.pan(100, 0)
        frame = demo.canvas.grab().toImage()
    assert frame.pixelColor(*map(round, demo.canvas.view.pixel(Point(740, 0)))).lightness() < 160


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.railml")), ids=lambda path: path.stem)
def test_labels_never_overlap_and_give_way_when_zooming_out(qapp, sample):
    yard = load(sample)
    router, vehicle = Router(Yard(each for each in yard.elements() if each != yard.plan)), min(yard.vehicles)
    reach = router.reach(vehicle=vehicle)
    scene = Scene(yard, route=router.route(vehicle=vehicle, finish=max(reach, key=reach.get)))
    counts = []
    for zoom in (0.1, 0.3, 0.6, 1, 2):
        labels = Picture(scene, Viewport(2600, 900).fitted(yard.bounds(), 0, zoom)).labels
        assert [pair for pair in combinations(labels, 2) if pair[0].rect.intersects(pair[1].rect)] == []
        counts.append(len(labels))
    assert counts[0] < counts[-1]


def test_legs_that_share_a_track_lie_side_by_side():
    out, back = [Stretch("a", 0, 50)], [Stretch("a", 50, 0)]
    assert lanes([out]) == [0]
    first, second, third = lanes([out, back, out])
    assert first == second > 0
    assert third > first + 7
    route = Router(load(DEMO)).route(start="e5", finish="e4", length=120, exit="end", entry="end")
    assert runs(route)[1][0] == ("e9", 39, 0)


def svg_texts(path):
    return [text.text for text in etree.parse(path).iter("{*}text")]


def test_render_draws_the_route_its_marks_and_a_legend(qapp, tmp_path):
    yard, name = load(DEMO), "<b>&\"'"
    yard.apply(alter(yard, ["e4"], name=name))
    yard.apply(Change((yard.properties,), (replace(yard.properties, name=name),)))
    save(yard, tmp_path / "in.railml")
    assert main(["render", str(tmp_path / "in.railml"), str(tmp_path / "out.svg"), *EXAMPLE]) == 0
    texts = svg_texts(tmp_path / "out.svg")
    assert {name, "314 m", "194", "stop and reverse", f"2. Set back 154 m into {name}"} <= set(texts)


@pytest.mark.parametrize(("suffix", "magic"), [("png", b"\x89PNG"), ("PDF", b"%PDF")])
def test_render_writes_png_and_pdf(qapp, tmp_path, suffix, magic):
    assert main(["render", DEMO, str(tmp_path / f"out.{suffix}")]) == 0
    assert (tmp_path / f"out.{suffix}").read_bytes().startswith(magic)


def test_render_without_a_route_says_why(qapp, tmp_path, capsys):
    out = tmp_path / "out.svg"
    assert main(["render", DEMO, str(out), "--vehicle", "train", "--finish", "e4", "--locked", "e8", "--empty"]) == 1
    assert "e8" in capsys.readouterr().err
    assert "locked" in svg_texts(out)
    assert "loco" not in svg_texts(out)
    assert main(["render", DEMO, str(tmp_path / "out.doc")]) == 2


def test_the_window_exports_copies_and_prints_the_picture(demo, dialogs, tmp_path):
    demo.click(demo.at("train"))
    demo.click(demo.on("e9"))
    demo.keys("Ctrl+Shift+C")
    assert QGuiApplication.clipboard().image().width() > 2000

    def print_to_file(dialog):
        dialog.printer().setOutputFormat(QPrinter.OutputFormat.PdfFormat)
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        QDialog.done(dialog, 1)

    dialogs.will(tmp_path / "picture", print_to_file)
    demo.menu("SVG…")
    demo.menu("Print…")
    assert "562 m" in svg_texts(tmp_path / "picture.svg")
    assert (tmp_path / "printed.pdf").stat().st_size > 5000
