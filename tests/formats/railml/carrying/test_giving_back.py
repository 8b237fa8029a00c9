"""An imported file goes out again with all that it came with."""

import difflib
import re
from dataclasses import replace

import pytest

from tests.formats.railml.carrying.facts import facts, format_of, root_of, round_trips, share_kept
from tests.formats.railml.random_yards import random_yard
from tests.formats.railml.support import figures, finding, schema_errors
from tests.shared import shared
from yardedit.formats import from_bytes, load, open_file, save, to_bytes, xml_input
from yardedit.formats.railml import extension
from yardedit.formats.railml.carrying.contents import carried_by
from yardedit.formats.railml.output import Lines
from yardedit.formats.report import Report
from yardedit.layout.arranging import move
from yardedit.model import Point, Yard, edits
from yardedit.model.lens import Views
from yardedit.model.switches import hand_of

REAL = "asker.railml weert.railml twotrack.railml railoscope-2.4.xml simple-example-2.4.xml simple-example-3.1.xml"
FILE = """<railml xmlns="https://www.railml.org/schemas/2018" xmlns:x="urn:x" version="2.4"><infrastructure id="i">
<tracks><track id="a" name="Main" mainDir="up" x:owner="Port"><trackTopology>
  <trackBegin id="a0" pos="0" absPos="1000"><geoCoord coord="0 0"/><openEnd id="west"/></trackBegin>
  <trackEnd id="a1" pos="600" absPos="1600"><geoCoord coord="600 0"/><bufferStop id="east"/></trackEnd>
  </trackTopology><trackElements>
  <gradientChanges><gradientChange id="up" pos="0" slope="5"/><gradientChange id="down" pos="400" slope="-2"/>
  </gradientChanges><tunnels><tunnel id="t1" pos="100" length="300"/></tunnels>
  </trackElements><ocsElements>
  <signals><signal id="s" pos="50" dir="up" sight="200.000000000000000000001"/></signals>
  <trainDetectionElements><trainDetector id="d" pos="500" dir="up"/></trainDetectionElements>
</ocsElements></track></tracks>
<trackGroups><line id="l"><trackRef ref="a" sequence="1"/></line>
<x:route id="r" entryRef="s"/></trackGroups></infrastructure></railml>"""
FILE_3 = """<railML xmlns="https://www.railml.org/schemas/3.1" version="3.1"><infrastructure id="t1"><topology>
<netElements><netElement id="a" length="600"><associatedPositioningSystem id="p">
<intrinsicCoordinate id="p0" intrinsicCoord="0"/></associatedPositioningSystem></netElement></netElements>
<networks><network id="n"><level id="l" descriptionLevel="Micro"><networkResource ref="a"/></level></network></networks>
</topology><functionalInfrastructure><speeds>{}</speeds></functionalInfrastructure></infrastructure></railML>"""
SECTION = """<speedSection id="v{0}" maxSpeed="{2}"><linearLocation id="at{0}">
<associatedNetElement netElementRef="a" keepsOrientation="true" posBegin="{0}" posEnd="{1}"/>
</linearLocation></speedSection>"""


def small():
    return from_bytes(FILE.encode()).yard


def exported(yard, path, *changes):
    for change in changes:
        yard.apply(change(yard))
    report = save(yard, path / "out.xml", format_of(yard), plain=True)
    assert schema_errors(path / "out.xml", plain=True, skip_foreign=True) == []
    return root_of(path / "out.xml"), report


def values(root, tag, *names):
    return [tuple(each.get(name) for name in names) for each in root.iter("{*}" + tag)]


@pytest.mark.parametrize("name", [*REAL.split(), "rail-aid-3.1.railml"])
def test_a_real_file_comes_back(name, tmp_path):
    source = shared("real/" + name)
    for export, _ in round_trips(source, tmp_path):
        assert share_kept(source, export) >= 0.98
    assert figures(load(export, drawing=False)) == figures(load(source, drawing=False))


def test_nothing_is_lost_in_silence(tmp_path):
    source = shared("cases/faults/silent-loss.xml")
    for export, plain in round_trips(source, tmp_path):
        assert facts(source) <= facts(export)
        assert values(root_of(export), "track", "id") == [("a",), ("b",)]
        assert schema_errors(export, plain=plain) == []


@pytest.mark.parametrize("format", ["railml2", "railml3"])
def test_a_stated_through_leg_is_not_guessed_from_the_drawing(format, tmp_path):
    save(load(shared("cases/faults/through-leg.xml")), tmp_path / "out.xml", format, plain=True)
    hand = hand_of(load(tmp_path / "out.xml"), "w")
    assert (hand.through.track, hand.branch.track, hand.side) == ("m.2", "s", "left")


def test_a_speed_limit_is_ended(tmp_path):
    yard = load(shared("cases/faults/speed-carries-on-2.4.xml"))
    first, *others = [key for key, track in yard.tracks.items() if track.speed_limit]
    exported(yard, tmp_path, lambda yard: edits.alter(yard, others, speed_limit=None))
    assert [key for key, track in load(tmp_path / "out.xml").tracks.items() if track.speed_limit] == [first]


def test_a_split_repeats_what_holds_across_it(tmp_path):
    root, _ = exported(small(), tmp_path, lambda yard: edits.split_track(yard, "a", 350))
    assert values(root, "track", "id", "name", "{urn:x}owner") == [("a", "Main", "Port"), ("t2", "Main", "Port")]
    assert values(root, "gradientChange", "pos", "slope") == [("0", "5"), ("0", "5"), ("50", "-2")]
    assert values(root, "tunnel", "pos", "length") == [("100", "250"), ("0", "50")]
    assert values(root, "trackRef", "ref", "sequence") == [("a", "1"), ("t2", "2")]
    assert values(root, "geoCoord", "coord") == [("0 0",), ("350 0",), ("350 0",), ("600 0",)]


def test_a_split_and_a_merge_leave_the_file_as_it_was(tmp_path):
    exported(yard := small(), tmp_path)
    before = (tmp_path / "out.xml").read_bytes()
    exported(yard, tmp_path, lambda y: edits.split_track(y, "a", 350), lambda y: edits.merge_tracks(y, y.tracks))
    assert (tmp_path / "out.xml").read_bytes() == before


def test_a_reversal_turns_slopes_and_directions_round(tmp_path):
    root, _ = exported(small(), tmp_path, lambda yard: edits.reverse_track(yard, "a"))
    assert values(root, "gradientChange", "id", "pos", "slope") == [("down", "0", "2"), ("up", "200", "-5")]
    assert values(root, "tunnel", "pos", "length") == [("200", "300")]
    assert values(root, "trainDetector", "pos", "dir") == [("100", "down")]
    assert values(root, "trackBegin", "id", "absPos") == [("a1", "1600")]
    assert values(root, "track", "mainDir") == [("down",)]


def test_what_names_something_deleted_goes_with_it_and_is_reported(tmp_path):
    root, report = exported(small(), tmp_path, lambda yard: edits.delete(yard, ["s"]))
    assert values(root, "route") == values(root, "signals") == []
    assert finding(report, "left out", "routes that went").count == 1


def test_only_what_was_moved_gets_new_coordinates(tmp_path):
    root, _ = exported(small(), tmp_path, lambda yard: move(yard, ["east"], Point(0, -40)))
    (west,), (east,) = values(root, "geoCoord", "coord")
    assert (west, east.split()[0], float(east.split()[1]) > 0) == ("0 0", "600", True)


def test_showing_the_schematic_changes_no_coordinates(tmp_path):
    mapped = small()
    nodes = [replace(node, at=Point(node.at.x / 2, 80), other_at=node.at) for node in mapped.nodes.values()]
    rest = [*mapped.tracks.values(), *mapped.markers.values()]
    yard = Yard([replace(mapped.properties, views=Views(schematic_shown=True)), *nodes, *rest])
    assert values(exported(yard, tmp_path)[0], "geoCoord", "coord") == [("0 0",), ("600 0",)]
    save(yard, tmp_path / "whole.xml", "railml2")
    assert load(tmp_path / "whole.xml") == yard


def test_a_number_of_too_many_digits_is_shortened(tmp_path):
    assert values(exported(small(), tmp_path)[0], "signal", "sight") == [("200",)]


def test_a_new_item_takes_no_id_of_the_file():
    assert small().fresh_id("t", type(small().tracks["a"])) == "t2"


@pytest.mark.parametrize(("format", "suffix"), [("railml3", "xml"), ("graphml", "graphml")])
def test_another_format_tells_what_it_has_no_place_for(format, suffix, tmp_path):
    report = save(small(), tmp_path / f"out.{suffix}", format, plain=True)
    assert finding(report, "left out", "imported gradient changes").count == 2
    assert finding(report, "left out", "further values of imported signals").count == 1
    assert finding(save(small(), tmp_path / "yard.railml"), "left out", "tunnels").text.endswith(
        "(only in our extension)"
    )


def test_what_an_item_carries():
    yard = small()
    yard.apply(edits.split_track(yard, "a", 350))
    own, *along, line = carried_by(yard, "t2")
    assert own.values == (("main dir", "up"), ("owner", "Port"))
    assert [(each.kind, each.position) for each in along] == [("gradient change", 50), ("train detector", 150)]
    assert (line.kind, line.label) == ("line", "l")
    assert [each.kind for each in carried_by(yard, "s")] == ["", "route"]


@pytest.mark.parametrize("seed", range(6))
def test_the_extension_holds_a_whole_yard(seed):
    yard, lines = random_yard(seed), Lines()
    extension.write_whole(lines, yard, "00")
    assert extension.Extension(xml_input.parse(lines.to_bytes())).whole_yard(Report()) == yard


def test_renaming_a_signal_changes_three_lines_of_the_saved_file(tmp_path):
    yard, texts = load(shared("real/simple-example-3.1.xml")), []
    for name in ("A", "B"):
        yard.apply(edits.alter(yard, ["sig01"], name=name))
        save(yard, tmp_path / "yard.railml")
        texts.append((tmp_path / "yard.railml").read_text(encoding="utf-8").splitlines())
    assert sum(line.startswith("+ ") for line in difflib.unified_diff(*texts)) == 3


def test_another_programs_change_wins_over_the_extension(tmp_path):
    yard = small()
    yard.apply(edits.place_vehicle(yard, "a", 200, 20))
    save(yard, path := tmp_path / "out.xml", "railml2")
    path.write_bytes(path.read_bytes().replace(b'pos="600"', b'pos="700"'))
    opened = open_file(path)
    assert (opened.yard.tracks["a"].length, opened.yard.vehicles) == (700, yard.vehicles)
    assert finding(opened.report, "warning", "another program has changed")
    assert values(exported(opened.yard, tmp_path)[0], "tunnel", "id") == [("t1",)]


def test_a_damaged_copy_of_the_imported_file_costs_only_its_export(tmp_path):
    yard = from_bytes(re.sub(rb"(<ye:packed>.{20}).{8}", rb"\1", to_bytes(small()))).yard
    save(yard, tmp_path / "yard.railml")
    assert load(tmp_path / "yard.railml") == small()
    report = save(yard, tmp_path / "out.xml", "railml2")
    assert finding(report, "warning", "the copy of the imported file that the yard carries is damaged")
    assert load(tmp_path / "out.xml") == small()


@pytest.mark.parametrize("name", ["padlocked-switch-2.4.xml", "buffer-stop-mid-3.1.xml", "dismantled-3.3.railml"])
def test_a_lock_changes_nothing_else(name, tmp_path):
    yard = load(source := shared("cases/faults/" + name))
    yard.apply(edits.alter(yard, [min(yard.tracks)], locked=True))
    save(yard, path := tmp_path / "out.xml", format_of(yard), plain=True)
    assert {name for _, name, _ in facts(source) - facts(path)} <= {"pos"}
    assert (len(load(path).locked), figures(load(path))) == (len(yard.locked), figures(yard))


def test_in_railml_3_stretches_and_the_interlocking_follow_a_split_and_a_deletion(tmp_path):
    yard = load(shared("real/simple-example-3.1.xml"))
    split, delete = (lambda y: edits.split_track(y, "ne_a01", 300)), (lambda y: edits.delete(y, ["sig02"]))
    root, report = exported(yard, tmp_path, split, delete)
    (rest,) = (key for key in yard.tracks if key.startswith("t"))
    platform = values(root.find(".//*[@id='ple01']"), "associatedNetElement", "netElementRef", "posBegin", "posEnd")
    assert platform == [("ne_a01", "200.0", "300"), (rest, "0", "100")]
    assert values(root.find(".//*[@id='tde01']"), "spotLocation", "netElementRef", "pos") == [(rest, "175")]
    assert values(root.find(f".//*[@id='{rest}']"), "linearCoordinate", "measure") == [("300",), ("500",)]
    assert values(root, "route", "id") == [("rt_sig04_bus03",), ("rt_sig01_sig04",)]
    assert finding(report, "left out", "interlocking signals that went").count == 1


@pytest.mark.parametrize("format", ["railml2", "railml3"])
@pytest.mark.parametrize(("own", "wanted"), [(None, [40, 80, None]), (60, [60, 60, 60])])
def test_the_parts_of_a_split_track_have_the_limits_that_go_out(format, own, wanted, tmp_path):
    limits = [(0, 100, 40), (100, 400, 80)]
    if format == "railml2":
        changes = [
            f'<speedChange id="v{at}" pos="{at}" dir="up" vMax="{v}"/>' for at, _, v in [*limits, (400, 0, "end")]
        ]
        text = FILE.replace("<trackElements>", f"<trackElements><speedChanges>{''.join(changes)}</speedChanges>")
    else:
        text = FILE_3.format("".join(SECTION.format(*each) for each in limits))
    yard = from_bytes(to_bytes(from_bytes(text.encode()).yard)).yard
    yard.apply(edits.alter(yard, ["a"], speed_limit=own or 40))
    exported(yard, tmp_path, lambda y: edits.split_track(y, "a", 450), lambda y: edits.split_track(y, "a", 150))
    for each in (yard, load(tmp_path / "out.xml")):
        assert [each.tracks[key].speed_limit for key in ("t3", "a", "t2")] == wanted
