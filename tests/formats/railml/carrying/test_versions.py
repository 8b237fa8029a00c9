"""Save and the exports write railML 3.1 and 2.4, whatever was imported. A later version goes back as `imported`."""

import pytest

from tests.formats.railml.carrying.facts import facts, root_of
from tests.formats.railml.support import figures, finding, schema_errors
from tests.formats.railml.v2.files import link, outgoing, read, track
from tests.shared import shared
from yardedit.formats import from_bytes, load, open_file, save
from yardedit.model import edits
from yardedit.shipped import SAMPLES

LATER = {"clearance-2.5.xml": "2.5", "drawing-3.2.xml": "3.2", "dismantled-3.3.railml": "3.3"}


@pytest.mark.parametrize("name", LATER)
@pytest.mark.parametrize(("format", "version"), [("railml2", "2.4"), ("railml3", "3.1")])
@pytest.mark.parametrize("plain", [False, True])
def test_a_later_version_goes_out_as_ours(name, format, version, plain, tmp_path):
    yard = load(shared("cases/faults/" + name))
    save(yard, path := tmp_path / "out.xml", format, plain=plain)
    assert (root_of(path).get("version"), schema_errors(path, plain=plain)) == (version, [])
    assert figures(load(path)) == figures(yard)


@pytest.mark.parametrize(("name", "version"), LATER.items())
def test_a_saved_yard_still_gives_it_back(name, version, tmp_path):
    yard = load(source := shared("cases/faults/" + name))
    save(yard, tmp_path / "yard.railml")
    saved = open_file(tmp_path / "yard.railml")
    assert (saved.yard, saved.native) == (yard, True)
    for plain in (True, False):
        report = save(saved.yard, path := tmp_path / "out.xml", "imported", plain=plain)
        assert facts(source) <= facts(path)
        assert (root_of(path).get("version"), report.about("warning")) == (version, [])
    assert (load(path), open_file(path).native) == (yard, False)


def test_an_edit_is_made_in_the_later_version(tmp_path):
    yard = load(shared("cases/faults/dismantled-3.3.railml"))
    yard.apply(edits.set_length(yard, "a", 123))
    save(yard, path := tmp_path / "out.xml", "imported", plain=True)
    assert (open_file(path).format, load(path).tracks["a"].length) == ("railML 3.3", 123)


def test_the_report_says_what_was_not_written_and_how_to_get_it(tmp_path):
    text = shared("cases/faults/clearance-2.5.xml").read_bytes()
    more = b'</trackTopology><trackElements><tunnels><tunnel id="x" pos="1"/></tunnels></trackElements>'
    report = save(from_bytes(text.replace(b"</trackTopology>", more, 1)).yard, tmp_path / "out.xml", "railml2")
    assert finding(report, "left out", "imported tunnels").count == 1
    assert 'the format "imported"' in finding(report, "left out", "imported railML 2.5 file").text


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b'version="3.1"', b""),
        (b"https://www.railml.org/schemas/3.1", b"http://www.railml.org/schemas/3.1"),
        (b"schemas/3.1", b"schemas/3.2"),
    ],
)
def test_a_file_that_misstates_its_version_is_saved_as_3_1(old, new, tmp_path):
    text = shared("real/simple-example-3.1.xml").read_bytes()
    assert old in text
    save(yard := from_bytes(text.replace(old, new)).yard, path := tmp_path / "yard.railml")
    assert (schema_errors(path), load(path), open_file(path).native) == ([], yard, True)


def test_a_yard_that_was_not_imported_goes_out_as_3_1(tmp_path):
    report = save(load(SAMPLES / "demo.railml"), tmp_path / "out.xml", "imported")
    assert finding(report, "warning", "written as railML 3.1")
    assert open_file(tmp_path / "out.xml").native


def test_an_earlier_version_loses_what_2_4_does_not_allow(tmp_path):
    switch = f'<switch id="w" pos="50" dir="up">{outgoing("a")}</switch>'
    yard = read(track("m", 100, switch), track("s", 50, begin=link("A"))).yard
    report = save(yard, path := tmp_path / "out.xml", "railml2", plain=True)
    assert (schema_errors(path, plain=True), figures(load(path))) == ([], figures(yard))
    assert finding(report, "left out", "directions of switches").count == 1
