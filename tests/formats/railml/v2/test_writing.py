"""What other programs see. Reading back is tested with both generations together."""

from dataclasses import replace

from lxml import etree

from tests.formats.railml.support import finding
from tests.yards import yard_of
from yardedit.formats import save
from yardedit.model import Change, Point, Yard


def written(yard, tmp_path):
    report = save(yard, tmp_path / "yard.xml", "railml2", plain=True)
    return etree.parse(tmp_path / "yard.xml").getroot(), report


def drawn(yard, **places):
    return Yard(
        replace(each, at=Point(*places[each.id])) if each in yard.nodes.values() else each for each in yard.elements()
    )


def branches(root, junction):
    owners = {each.get("id"): each.getparent().getparent().getparent().get("id") for each in root.iter("{*}connection")}
    return {
        owners[each.get("ref")]: (each.get("orientation"), each.get("course"), each.get("passable"))
        for each in junction
    }


def test_a_switch_lies_at_the_end_of_its_trunk_with_courses_seen_towards_the_tracks_end(tmp_path):
    tracks = {"a": ("w", "s", 10), "b": ("s", "t", 20), "c": ("s", "t", 30), "d": ("t", "e", 40)}
    yard = drawn(yard_of(tracks, "a> b<, a> c<, b> d<, c> d<"), w=(0, 0), s=(100, 0), t=(200, 0), e=(300, 0))
    yard.apply(Change((yard.tracks["c"],), (replace(yard.tracks["c"], bends=(Point(150, -20),)),)))
    root, _ = written(yard, tmp_path)
    first, second = root.iter("{*}switch")
    assert (first.get("pos"), branches(root, first)) == ("10", {"c": ("outgoing", "left", None)})
    assert (second.get("pos"), branches(root, second)) == ("0", {"c": ("incoming", "left", None)})


def test_a_single_slip_marks_the_branch_that_has_no_curve(tmp_path):
    tracks = {"a": ("w", "x", 10), "b": ("x", "e", 20), "c": ("n", "x", 30), "d": ("x", "s", 40)}
    yard = drawn(yard_of(tracks, "a> b<, c> d<, c> b<"), w=(0, 0), x=(50, 0), e=(99, 0), n=(30, -20), s=(70, 20))
    root, _ = written(yard, tmp_path)
    (slip,) = root.iter("{*}crossing")
    assert slip.get("type") == "simpleSwitchCrossing"
    assert branches(root, slip) == {"d": ("outgoing", "right", "false"), "c": ("incoming", "left", "true")}


def test_an_unusual_junction_is_written_turn_by_turn_and_reported(tmp_path):
    yard = yard_of({key: ("hub", key + "2", 10) for key in "abc"}, "a< b<, b< c<, a< c<")
    root, report = written(yard, tmp_path)
    assert len(root.findall(".//{*}track[@type='other:turn']")) == 3
    assert finding(report, "guessed", "unusual junctions").count == 3
