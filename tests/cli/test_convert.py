import shutil

import pytest

from tests.formats.railml.v2.files import document, track
from yardedit import load
from yardedit.cli import main
from yardedit.formats import open_file
from yardedit.layout.views import switch_view
from yardedit.shipped import SAMPLES

DEMO = SAMPLES / "demo.railml"


def convert(*words):
    return main(["convert", *map(str, words)])


def test_a_native_file_is_copied_byte_for_byte_even_onto_itself(tmp_path, capsys):
    assert convert(DEMO, tmp_path / "copy.xml") == convert(tmp_path / "copy.xml", tmp_path / "copy.xml") == 0
    assert (tmp_path / "copy.xml").read_bytes() == DEMO.read_bytes()
    assert capsys.readouterr() == ("", "")


def test_a_plain_export_tells_what_it_lost(tmp_path, capsys):
    assert convert(DEMO, tmp_path / "out.xml", "--format", "railml2", "--plain") == 0
    assert open_file(tmp_path / "out.xml").format == "railML 2.4"
    assert "in railML 2.4, left out: vehicles: 2" in capsys.readouterr().err


def test_an_imported_file_is_written_over_only_by_force(tmp_path, capsys):
    source, text = tmp_path / "theirs.xml", document(track("a", 100))
    source.write_text(text)
    assert convert(source, tmp_path / ".." / tmp_path.name / "theirs.xml") == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert line.endswith("was imported, so writing over it could lose something; choose another name, or add --force")
    assert source.read_text() == text
    assert convert(source, source, "--force") == 0
    assert open_file(source).native


@pytest.mark.parametrize("flags", [["--plain"], ["--format", "graphml"]])
def test_a_native_file_is_not_replaced_by_less(flags, tmp_path):
    own = shutil.copy(DEMO, tmp_path / "own.railml")
    assert convert(own, own, *flags) == 2
    assert own.read_bytes() == DEMO.read_bytes()


@pytest.mark.parametrize(
    ("out", "cause"),
    [("a.dxf", "names no format"), ("no/a.xml", "folder does not exist"), ("a.geojson", "no place on earth")],
)
def test_what_cannot_be_written_is_one_line(out, cause, tmp_path, capsys):
    assert convert(DEMO, tmp_path / out) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not list(tmp_path.iterdir())


def test_schematic_keeps_the_first_drawing_too(tmp_path):
    assert convert(DEMO, tmp_path / "plan.railml", "--schematic") == 0
    plan, first = load(tmp_path / "plan.railml"), load(DEMO)
    assert plan.line("e11") != first.line("e11")
    plan.apply(switch_view(plan))
    assert plan.line("e11") == first.line("e11")
