from dataclasses import replace

import pytest
from lxml import etree
from PySide6.QtGui import QImage

from tests.pdfs import page_sizes
from yardedit import load, save
from yardedit.cli import main
from yardedit.model import Change
from yardedit.model.edits import alter
from yardedit.shipped import SAMPLES

DEMO = str(SAMPLES / "demo.railml")


EXAMPLE = ["--start", "e5", "--finish", "e4", "--length", "120", "--exit", "end", "--entry", "end"]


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


def test_render_takes_roads_and_labels_each_once(qapp, tmp_path):
    out, station = tmp_path / "out.svg", str(SAMPLES / "through-station.railml")
    request = ["--start", "Down main", "--length", "600", "--finish", "Branch", "--overhang", "--locked", "Up main"]
    assert main(["render", station, str(out), *request]) == 1
    assert svg_texts(out).count("Down main") == 1
    assert "locked" in svg_texts(out)


def test_render_on_paper_has_that_size_in_every_format(qapp, tmp_path):
    for suffix in ("pdf", "png", "svg"):
        flags = ["--paper", "a4", "--orientation", "portrait", "--schematic", "--frame", "route", *EXAMPLE]
        assert main(["render", DEMO, str(tmp_path / f"out.{suffix}"), *flags]) == 0
    assert page_sizes((tmp_path / "out.pdf").read_bytes()) == [(595, 842)]
    image, svg = QImage(str(tmp_path / "out.png")), etree.parse(tmp_path / "out.svg").getroot()
    assert image.width() / image.dotsPerMeterX() == pytest.approx(0.210, abs=0.001)
    assert float(svg.get("height").removesuffix("mm")) == pytest.approx(297, abs=0.5)
    assert "314 m" in svg_texts(tmp_path / "out.svg")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--frame", "route"], "no route to frame"),
        (["--pages", "2"], "needs a paper"),
        (["--paper", "A4", "--pages", "0"], "1 to 100 pages"),
    ],
)
def test_render_names_a_flag_that_makes_no_sense(qapp, tmp_path, capsys, flags, cause):
    assert main(["render", DEMO, str(tmp_path / "out.pdf"), *flags]) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out.pdf").exists()
