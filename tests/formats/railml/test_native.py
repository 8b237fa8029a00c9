import difflib
import re
from dataclasses import replace
from pathlib import Path

import pytest
from lxml import etree

from tests.formats.railml.support import finding, findings, schema_errors, turns
from tests.yards import port
from yardedit.formats import from_bytes, load, open_file, save, to_bytes
from yardedit.model import (
    Backdrop,
    Couple,
    FileError,
    LonLat,
    Marker,
    Move,
    Node,
    Note,
    Part,
    Plan,
    Point,
    Properties,
    Road,
    Stretch,
    Track,
    Uncouple,
    Unit,
    Vehicle,
    Yard,
    turn,
)
from yardedit.shunting import replay

FROZEN = Path(__file__).parents[2] / "released" / "frozen"


def node(key, x, y, pairs="", **more):
    return Node(
        key, Point(x, y), frozenset(turn(*map(port, pair.split())) for pair in pairs.split(",") if pair), **more
    )


def station(plan=True):
    """The yard in the frozen files. Neither it nor they may ever change."""
    course = (LonLat(7.0, 50.0), LonLat(7.001, 50.0005), LonLat(7.002, 50.0))
    parts = (Part("loco", 20, "Shunter", "locomotive", reversed=True), Part("rake", 45, count=3))
    steps = (
        Move(
            "train",
            "b",
            "end",
            "begin",
            12.5,
            "head",
            (Stretch("c", 1, 2),),
            ("d",),
            900,
            2,
            50,
            True,
            "time",
            15,
            30,
            True,
        ),
        Uncouple("train", 1),
        Couple("train", "rake"),
        Move("train", "a", stop="far"),
    )
    return Yard(
        [
            Properties("Frozen <&> yard", "© nobody", 0.5),
            node("west", 0, 0, buffer_stop=True, name="West"),
            node("s1", 100, 0, "a> b<,a> c<", name="Switch 1"),
            node("s2", 200, 0, "b> d<,b> e<,b> f<"),
            node("x1", 200, 40, "c> g<,h> i<"),
            node("x2", 300, 0, "d> j<,g> k<,d> k<"),
            node("x3", 400, 0, "j> l<,k> m<,j> m<,k> l<"),
            node("2", 500, 0, "l> m>", name="Apex", buffer_stop=True),
            node("odd", 300, -40, "e> f>"),
            node("north", 160, 80),
            Track(
                "a",
                "west",
                "s1",
                150.25,
                name="Road 1",
                usage="mainTrack",
                speed_limit=40,
                end_clearance=30,
                geo=course,
            ),
            Track("b", "s1", "s2", 100, locked=True, pinned=False, begin_clearance=0.1 + 0.2),
            Track("c", "s1", "x1", 60, "connecting", bends=(Point(140, 40),), usage="sidingTrack"),
            Track("d", "s2", "x2", 50),
            Track("e", "s2", "odd", 51, bends=(Point(240, -40),)),
            Track("f", "s2", "odd", 52, layer=1),
            Track("g", "x1", "x2", 53),
            Track("h", "north", "x1", 54),
            Track("i", "x1", "odd", 55),
            Track("j", "x2", "x3", 56),
            Track("k", "x2", "x3", 57, bends=(Point(350, -20),)),
            Track("l", "x3", "2", 58),
            Track("m", "x3", "2", 59, bends=(Point(450, 30),)),
            Vehicle("train", "a", 10, 65, "begin", "Goods", parts=parts),
            Marker("sig", "a", 120, "signal", "N1", "end"),
            Marker("trap", "b", 5, "derailer", direction="begin", side="left"),
            Marker("quay", "a", 10.1, "platform", length=80.2, side="left"),
            Note("note", Point(5, -30), "Coal\n  stage"),
            Backdrop("picture", b"\x89PNG\x00\xff", Point(-10, -10), 2.5, 0.25),
            Plan(steps if plan else ()),
        ]
    )


def station_of_version_2():
    """Frozen likewise."""
    wagons = (Unit("007", "wagon", 14.5, "Main road", 2, (("Load", "Coal"),)), Unit("31 80 5", "wagon", 20.5, "k"))
    parts = (
        Part("V60", 15, kind="locomotive", roster=(Unit("V60", "locomotive", 15),)),
        Part("007", 35, count=2, roster=wagons),
    )
    run = (Stretch("j", 0, 56), Stretch("l", 0, 10))
    steps = (
        Move("V60", "Main road", speed=25, reversal_time=60, lead="tail", overhang=True, acceleration=0.2),
        Move("V60", "j", finish_span=run, former_tracks=(run, (Stretch("k", 57, 0),))),
    )
    return Yard(
        [
            *(each for each in station().elements() if not isinstance(each, Properties | Plan)),
            Properties("Frozen", "", 0.5, speed=16, acceleration=0.15, reversal_time=0, coupling_time=45),
            Road("Main road", "Main", (port("d>"), port("b>"), port("a>"))),
            Road("spur", "Spur", (port("h>"),)),
            Vehicle("V60", "j", 0, 50, parts=parts).laid_on([Stretch("j", 26, 56), Stretch("l", 0, 20)]),
            Vehicle("9", "k", 1, 10, kind="wagons", roster=(Unit("9", "wagon", 10),)),
            Plan(steps),
        ]
    )


def edited(*changes):
    text = to_bytes(station()).decode()
    for old, new in changes:
        text, count = re.subn(old, new, text, flags=re.DOTALL)
        assert count, old
    return from_bytes(text.encode())


@pytest.mark.parametrize(("name", "plan"), [("version-1.railml", True), ("version-1-no-plan.railml", False)])
def test_files_of_version_1_open_unchanged(name, plan):
    opened = open_file(FROZEN / name)
    assert list(opened.yard.elements()) == list(station(plan).elements())
    assert opened.native
    assert from_bytes(to_bytes(opened.yard)).yard == opened.yard
    assert from_bytes(re.sub(rb">\s+<", b"><", (FROZEN / name).read_bytes())).native


def test_a_plan_of_version_1_runs_as_it_did():
    opened = open_file(FROZEN / "version-1-making-up-a-train.railml")
    assert opened.native
    distances = [outcome.route.distance for outcome in replay(opened.yard).outcomes if outcome.route]
    assert distances == pytest.approx([406.568542495, 524.068542495, 439.068542495, 719.705627485, 788.13708499])


def test_a_file_of_version_2_opens_unchanged():
    opened = open_file(FROZEN / "version-2.railml")
    assert list(opened.yard.elements()) == list(station_of_version_2().elements())
    assert opened.native
    assert to_bytes(opened.yard) == (FROZEN / "version-2.railml").read_bytes()


@pytest.mark.parametrize("name", ["many-fields", "imported"])
def test_nothing_of_a_frozen_file_of_version_2_is_lost(name):
    opened = open_file(FROZEN / f"version-2-{name}.railml")
    assert opened.native
    # What is worked out by trigonometry differs between systems in its last digit.
    saved, frozen = (
        re.sub(rb"\d+\.\d{10,}", lambda number: b"%.8g" % float(number[0]), text)
        for text in (to_bytes(opened.yard), (FROZEN / f"version-2-{name}.railml").read_bytes())
    )
    assert saved == frozen


def test_a_frozen_file_still_gives_back_what_it_imported(tmp_path):
    save(open_file(FROZEN / "version-2-imported.railml").yard, tmp_path / "back.xml", "railml2", plain=True)
    assert b' radius="190"' in (tmp_path / "back.xml").read_bytes()


@pytest.mark.parametrize("version", [1, 2])
def test_the_frozen_files_are_valid(version):
    assert schema_errors(FROZEN / f"version-{version}.railml") == []


def test_a_road_that_another_program_has_broken_costs_a_warning_and_not_the_file():
    text = re.sub(rb'(id="s1_r1"[^>]*)"Both"', rb'\1"None"', to_bytes(station_of_version_2()))
    opened = from_bytes(text)
    assert opened.yard.roads["Main road"].tracks == (port("d>"), port("b>"))
    assert finding(opened.report, "warning", "make no single road").places == ["Main road", "a"]


def test_a_newer_format_is_refused_by_name():
    with pytest.raises(
        FileError, match=r"line \d+: a newer yardedit .* format version 3; this one reads up to version 2"
    ):
        edited(('formatVersion="2"', 'formatVersion="3"'))


def test_each_element_has_a_line_of_its_own():
    assert all(len(re.findall(rb"<[^/]", line)) <= 1 for line in to_bytes(station()).splitlines())


def test_renaming_a_track_changes_one_line():
    before = station()
    after = Yard(replace(each, name="Road 9") if each == before.tracks["a"] else each for each in before.elements())
    changes = difflib.ndiff(*(to_bytes(yard).decode().splitlines() for yard in (before, after)))
    assert [line[0] + line[1:].strip() for line in changes if line[0] in "+-"] == [
        '-<name name="Road 1" language="und"/>',
        '+<name name="Road 9" language="und"/>',
    ]


def test_other_programs_find_the_yard_in_railmls_own_elements():
    root = etree.fromstring(to_bytes(station()))
    switches = {each.get("id"): each.get("type") for each in root.iter("{*}switchIS")}
    assert switches == dict.fromkeys(("s1", "s2", "s2_second"), "ordinarySwitch") | {
        "x2": "singleSwitchCrossing",
        "x3": "doubleSwitchCrossing",
    }
    assert [root.find(f".//{{*}}{tag}").get("id") for tag in ("crossing", "bufferStop", "border")] == [
        "x1",
        "west",
        "north",
    ]
    right = root.find(".//{*}switchIS[@id='s1']/{*}rightBranch").get("netRelationRef")
    assert [each.get("ref") for each in root.find(f".//{{*}}netRelation[@id='{right}']")] == ["a", "c"]


def test_a_large_picture_is_kept_in_a_file_that_any_parser_takes(tmp_path):
    yard = Yard([Backdrop("picture", bytes(range(256)) * 40_000)])
    save(yard, tmp_path / "yard.railml")
    assert etree.parse(tmp_path / "yard.railml").getroot().get("version") == "3.1"
    assert load(tmp_path / "yard.railml") == yard


def test_extreme_numbers_come_back(tmp_path):
    ends = [Node("a", Point(1e-300, -0.0)), Node("b", Point(9.9e11, 5e-324))]
    track = Track("t", "a", "b", 1e8, geo=(LonLat(1e-7, 0.0),))
    yard = Yard([*ends, track, Marker("m", "t", -1e-7), Plan((Move("w", "t", max_distance=float("inf")),))])
    save(yard, tmp_path / "yard.railml")
    assert load(tmp_path / "yard.railml") == yard


def test_railmls_own_elements_are_the_truth():
    opened = edited(
        ('"150.25"', '"200"'),
        ('"Road 1"', '"Road 2"'),
        ('maxSpeed="40"', 'maxSpeed="25"'),
        ('id="b_track" type="secondaryTrack"', 'id="b_track" type="connectingTrack"'),
        ('id="c_track" type="connectingTrack"', 'id="c_track" type="mainTrack"'),
        ('x="140" y="1040"', 'x="150" y="1040"'),
    )
    a, b, c = map(opened.yard.tracks.get, "abc")
    assert (a.length, a.name, a.speed_limit, a.end_clearance) == (200, "Road 2", 25, 79.75)
    assert (b.role, c.role, c.usage, c.bends) == ("connecting", "destination", "mainTrack", (Point(150, 40),))


def test_a_turn_closed_in_another_program_is_closed():
    opened = edited((r'(id="s1_r2"[^>]*)"Both"', r'\1"None"'))
    assert turns(station()) - turns(opened.yard) == {"a> c<"}
    assert opened.yard.nodes["s1"].name == "Switch 1"


@pytest.mark.parametrize(
    "change",
    [
        ('"Road 1"', '"Road 2"'),
        ("\n", "\r\n"),
        (r">\s+<", "><"),
        ('"150.25"', '"150.2500"'),
        ("<railML ", '<railML xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="a b" '),
    ],
)
def test_a_file_stays_native_where_saving_would_lose_nothing(change):
    assert edited(change).native


@pytest.mark.parametrize(
    ("change", "lost"),
    [
        (("<borders>", '<balises><balise id="bal"/></balises><borders>'), "(balise)"),
        (("</infrastructure>", "</infrastructure><timetable/>"), "(timetable)"),
        (('<signalIS id="sig"', '<signalIS id="sig" isSwitchable="true"'), "(signalIS)"),
        (('(<name name="West")', r'\1 language="und"/><name name="Vest"'), "(name)"),
        (("<metadata>", "<metadata><dc:creator>Someone</dc:creator>"), "(creator)"),
        (("<topology>", "<topology><!-- ask about this -->"), "comments"),
        (('(refersToElement="s1">\\s*<coordinate) x="100"', r'\1 x="110"'), "(coordinate)"),
    ],
)
def test_a_file_that_another_program_has_added_to_is_an_import(change, lost):
    opened = edited(change)
    assert opened.yard == station()
    assert not opened.native
    assert finding(opened.report, "left out", lost).count == 1


def test_a_vehicle_that_no_longer_fits_costs_a_warning_and_not_the_file():
    opened = edited(('"150.25"', '"70"'))
    assert not opened.native
    assert not opened.yard.vehicles
    assert finding(opened.report, "warning", "Goods would overhang track Road 1").places == ["a"]


def test_two_lengths_that_differ_are_reported():
    opened = edited(('value="150.25"', 'value="170"'))
    assert (opened.yard.tracks["a"].length, opened.native) == (150.25, False)
    assert list(findings(opened.report, "warning")) == ["tracks whose netElement has another length, which counts"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (('length="65"', 'length="-65"'), "the length of vehicle train cannot be negative"),
        (('position="10"', 'position="ten"'), "the position of vehicle train must be a number, not 'ten'"),
        (('head="begin"', 'head="up"'), "the head of vehicle must be begin or end, not 'up'"),
        ((' finish="b"', ""), "this move is incomplete; it has no finish"),
        (("<ye:image>", "<ye:image>?"), "the background picture is damaged"),
        (('formatVersion="2"', 'formatVersion="one"'), "the formatVersion must be a whole number"),
    ],
)
def test_damage_to_the_extension_is_named_with_its_line(change, cause):
    with pytest.raises(FileError, match=rf"^line \d+: {cause}"):
        edited(change)
