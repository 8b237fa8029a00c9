"""An imported file that is edited and exported: the edits win, and the rest stays in its place."""

import re
from collections import Counter
from functools import cache
from random import Random

import pytest

from tests.formats.railml.carrying.facts import format_of, root_of
from tests.formats.railml.carrying.random_edits import PROBE, SHADOW, add_probes, add_shadows, edit, place_of
from tests.formats.railml.support import figures, schema_errors
from tests.shared import shared
from yardedit.formats import load, open_file, save
from yardedit.model import Yard
from yardedit.model.mileage import mileage_at
from yardedit.model.switches import hand_of

FILES = ["asker.railml", "railoscope-2.4.xml", "simple-example-2.4.xml", "simple-example-3.1.xml"]
CASES = [*((name, seed) for name in FILES for seed in (1, 2)), ("rail-aid-3.1.railml", 0), ("weert.railml", 0)]


@cache
def imported(name):
    return load(shared("real/" + name))


def faults(path, plain):
    found = schema_errors(path, plain=plain, skip_foreign=True)
    return {re.sub(r"^line \d+: ", "", fault) for fault in found}


@pytest.mark.parametrize(("name", "seed"), CASES)
def test_random_edits(name, seed, tmp_path):
    yard, path = Yard(imported(name).elements()), tmp_path / "export.xml"
    save(yard, path, format := format_of(yard), plain=True)
    untouched, known_faults = path.read_bytes(), faults(path, True)
    add_shadows(yard, root_of(path))
    changes = edit(yard, Random(seed), 4 + 6 * (seed % 3))
    edited = Yard(yard.elements())

    save(yard, path, format)
    assert faults(path, False) <= known_faults
    assert b" digest=" in path.read_bytes()
    again, whole = open_file(path), path.read_bytes()
    assert (again.yard, again.native) == (yard, format == "railml3")
    save(again.yard, path, format)
    assert path.read_bytes() == whole

    add_probes(edited)
    report = save(edited, path, format, plain=True)
    assert faults(path, True) <= known_faults
    assert [str(each) for each in report.about("warning") if "was not given back" in each.text] == []
    assert [str(each) for each in report.about("left out") if "override" in each.text] == []
    check_detectors(edited, root_of(path), root_of(shared("real/" + name)))
    check_edits(edited, load(path, drawing=False))

    for change in reversed(changes):
        yard.apply(change.inverse())
    save(Yard(each for each in yard.elements() if SHADOW not in getattr(each, "id", "")), path, format, plain=True)
    assert path.read_bytes() == untouched


def check_detectors(yard, export, source):
    found = {each.get("id"): each for each in export.iterfind(".//*[@id]")}
    lengths = {each.get("id"): float(each.get("length", 0)) for each in export.iter("{*}netElement")}
    for key in (key for key in yard.markers if key.startswith(SHADOW)):
        (track, at), (wanted, there) = place_of(found[key.removeprefix(SHADOW)]), place_of(found[key])
        length = lengths.get(track) or yard.tracks[yard.markers[key].track].length
        assert (track, at(length)) == (wanted, pytest.approx(there(length), abs=1e-3)), key


def check_edits(yard, again):
    assert figures(again) == pytest.approx(figures(yard), abs=0.01)
    kinds = [Counter(each.kind(node) for node in each.nodes for _ in each.ports(node)) for each in (again, yard)]
    del kinds[0]["joint"], kinds[1]["joint"]
    assert kinds[0] == kinds[1]
    for key, marker in yard.markers.items():
        if marker.kind != "platform":
            twin = again.markers[key]
            assert (twin.name or twin.code, twin.code) == (marker.name or marker.code, marker.code)
        if key.startswith(PROBE):
            track, twin = yard.tracks[marker.track], again.markers[key]
            read = again.tracks[twin.track]
            assert (read.locked, read.role, read.gauges) == (track.locked, track.role, track.gauges), track.id
            assert read.speed_limit == track.speed_limit, track.id
            if track.name.startswith("New"):
                assert read.name == track.name
            if track.code.startswith("New"):
                assert read.code == track.code
            if len(track.mileage) == 2:
                assert mileage_at(read.mileage, twin.position) == pytest.approx(
                    mileage_at(track.mileage, marker.position), abs=0.01
                ), track.id
    for key, node in yard.nodes.items():
        if node.name.startswith("New") and yard.kind(key) in ("switch", "buffer_stop"):
            assert (again.nodes[key].name, again.nodes[key].code) == (node.name, node.code)
        if yard.kind(key) == "switch" and node.through:
            assert again.nodes[key].branch_speed == node.branch_speed, key
            assert hand_of(again, key).side == hand_of(yard, key).side or not node.side, key
    platforms = [sum(marker.length for marker in each.markers.values()) for each in (again, yard)]
    assert platforms[0] == pytest.approx(platforms[1], abs=0.01)
