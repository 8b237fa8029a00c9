import pytest

from tests.formats.railml.support import finding, findings, turns
from tests.formats.railml.v3.files import along, at, document, element, read, visualization
from yardedit.formats import from_bytes
from yardedit.model import FileError, Marker

THREE, FOUR = ([element(key, 100) for key in keys] for keys in ("abc", "abcd"))
SWITCH = "a> b<, a> c<, b< c< None"


def lengths(yard):
    return {key: track.length for key, track in yard.tracks.items()}


def tracks(*written):
    return f"<tracks>{''.join(written)}</tracks>"


def track(length, *members, name=""):
    return f'<track type="sidingTrack"><name name="{name}"/>{along(*members)}<length value="{length}"/></track>'


@pytest.mark.parametrize("version", ["3.1", "3.2", "3.3"])
def test_bare_topology(version):
    opened = read(THREE, SWITCH, version=version)
    assert (opened.format, opened.native) == (f"railML {version}", False)
    assert turns(opened.yard) == {"a> b<", "a> c<"}
    assert opened.yard.kind(opened.yard.tracks["a"].end) == "switch"
    assert len({node.at for node in opened.yard.nodes.values()}) == 4


def test_only_the_micro_level_is_track():
    meso = element(
        "station", 300, inside='<elementCollectionUnordered><elementPart ref="a"/></elementCollectionUnordered>'
    )
    levels = '<level descriptionLevel="Macro"><networkResource ref="region"/></level>'
    opened = read([*THREE, meso, element("region", 9000)], SWITCH + ", station> region<", levels=levels)
    assert set(opened.yard.tracks) == set("abc")
    assert finding(opened.report, "left out", "meso and macro").count == 2
    assert not opened.report.about("warning")


def test_a_file_with_no_micro_level_says_so():
    with pytest.raises(FileError, match="only a meso or macro level"):
        read([element("a", 9)], levels='<level descriptionLevel="Meso"><networkResource ref="a"/></level>')


def test_a_one_way_relation_bars_the_other_way():
    opened = read(THREE, "a> b< AB, b> c< AB, c< b> AB")
    assert turns(opened.yard) == {"a> b<", "b> c<"}
    assert [node.barred for node in opened.yard.nodes.values() if node.barred] == [{(("b", "begin"), ("a", "end"))}]


def test_a_broken_reference_costs_that_relation_and_a_warning():
    opened = read(THREE, "a> b<, b> gone<")
    assert turns(opened.yard) == {"a> b<"}
    assert finding(opened.report, "warning", "relations").places == ["b"]


@pytest.mark.parametrize(
    "switches",
    [
        f'<switchIS id="x" type="doubleSwitchCrossing"><name name="7"/>{at("a>")}</switchIS>',
        f"""<switchIS id="x1" belongsToParent="x"><name name="7a"/>{at("a>")}</switchIS>
        <switchIS id="x2" belongsToParent="x"><leftBranch netRelationRef="cb"/></switchIS>
        <switchIS id="x" type="doubleSwitchCrossing"><name name="7"/></switchIS>""",
    ],
)
def test_a_slip_as_one_switch_or_as_a_parent_with_children(switches):
    opened = read(FOUR, "a> b<, c> d<, a> d<, c> b<", f"<switchesIS>{switches}</switchesIS>")
    assert (opened.yard.kind("x"), opened.yard.nodes["x"].name) == ("double_slip", "7")
    assert not opened.report.about("warning")


ENDS_AT_X = "".join(f'<track>{along(key)}<trackEnd ref="x"/></track>' for key in "ac")
CROSSED = visualization(a=[(0, 0), (50, 0)], b=[(50, 0), (99, 0)], c=[(30, -20), (50, 0)], d=[(50, 0), (70, 20)])


@pytest.mark.parametrize(
    ("inside", "more", "drawing"),
    [
        (at("a>") + at("d<"), "", ""),
        ('<straightBranch netRelationRef="ab"/><straightBranch netRelationRef="cd"/>', "", ""),
        (at("a>"), tracks(ENDS_AT_X), ""),
        (at("a>"), "", CROSSED),
    ],
)
def test_a_diamond_whose_lines_share_no_relation(inside, more, drawing):
    equipment = f'<crossings><crossing id="x">{inside}</crossing></crossings>{more}'
    yard = read(FOUR, "a> b<, c> d<", equipment, drawing=drawing).yard
    assert (yard.kind("x"), turns(yard)) == ("crossing", {"a> b<", "c> d<"})


def test_a_crossing_in_the_middle_of_net_elements_is_reported():
    spots = "".join(f'<spotLocation netElementRef="{key}" pos="50"/>' for key in "ac")
    opened = read(FOUR, "a> b<, c> d<", f'<crossings><crossing id="x">{spots}</crossing></crossings>')
    assert len(opened.yard.nodes) == 6
    assert finding(opened.report, "left out", "crossings").places == ["a", "c"]


def test_ends():
    equipment = f"""<borders><border id="out" isOpenEnd="true">{at("b>")}</border></borders><bufferStops>
      <bufferStop id="stop"><spotLocation netElementRef="a" pos="3"/></bufferStop>
      <bufferStop id="astray">{at("a>")}</bufferStop></bufferStops>"""
    opened = read(THREE, SWITCH, equipment)
    assert (opened.yard.tracks["a"].begin, opened.yard.kind("stop"), opened.yard.kind("out")) == (
        "stop",
        "buffer_stop",
        "open_end",
    )
    assert finding(opened.report, "warning", "buffer stops").places == ["a"]


@pytest.mark.parametrize(
    ("elements", "more", "expected", "source"),
    [
        ([element("a")], {"equipment": tracks(track(70, "a"))}, {"a": 70}, "from tracks"),
        (
            [element("a"), element("b", 30)],
            {"equipment": tracks(track(70, "a", "b"))},
            {"a": 40, "b": 30},
            "from tracks",
        ),
        (
            [element("a"), element("b")],
            {"equipment": tracks(track(70, 'a posBegin="0" posEnd="10"', 'b posBegin="60" posEnd="0"'))},
            {"a": 10, "b": 60},
            "from tracks",
        ),
        (
            [element("a")],
            {"equipment": tracks(track(70, 'a intrinsicCoordBegin="0.5" intrinsicCoordEnd="1"'))},
            {"a": 140},
            "from tracks",
        ),
        (
            [element("a", course=[(0, 0), (1, 0)]), element("b", course=[(1, 0), (4, 0)])],
            {"equipment": tracks(track(80, "a", "b"))},
            {"a": 20, "b": 60},
            "shared out",
        ),
        ([element("a", mileage=(500, 380))], {}, {"a": 120}, "mileage"),
        ([element("a", mileage=(1.2, 1.45))], {"units": "Km"}, {"a": 250}, "mileage"),
        ([element("a", course=[(0, 0), (30, 40), (30, 50)])], {}, {"a": 60}, "geometry"),
        ([element("a", course=[(0, 0), (0.001, 0)])], {"crs": "epsg:4326"}, {"a": 111.319491}, "geometry"),
        ([element("a")], {"drawing": visualization(a=[(0, 0), (75, 0)])}, {"a": 75}, "the drawing, at"),
    ],
)
def test_lengths_come_from_the_best_source_and_say_which(elements, more, expected, source):
    opened = read(elements, **more)
    assert lengths(opened.yard) == expected
    assert "a" in finding(opened.report, "guessed", source).places


def test_a_length_that_nothing_gives_is_a_warning_and_none_at_all_an_error():
    assert finding(read([element("a"), element("b", 5)]).report, "warning", "no length").places == ["a"]
    with pytest.raises(FileError, match=r"^line 6: no netElement has a length"):
        read([element("a")])


@pytest.mark.parametrize(
    ("length", "cause"),
    [
        (-5, "cannot be negative"),
        ("long", "must be a number, not 'long'"),
        ("", "must be a number"),
        ("INF", "must be"),
    ],
)
def test_a_bad_length_is_named_with_its_line(length, cause):
    with pytest.raises(FileError, match=f"^line 7: the length of netElement b {cause}"):
        read([element("a", 1), element("b", length)])


def test_names_and_types_come_from_tracks():
    equipment = tracks(
        track(200, 'b sequence="2"', 'a sequence="1"', name=" Main\n"), track(5, 'a posEnd="5"', name="Stub")
    )
    yard = read([*THREE[:2], element("c", 100, inside='<name name="Own"/>')], SWITCH, equipment).yard
    assert [(t.name, t.usage) for t in map(yard.tracks.get, "abc")] == [
        ("Main.1", "sidingTrack"),
        ("Main.2", "sidingTrack"),
        ("Own", ""),
    ]


def test_speed_limits():
    equipment = f"""<speeds><speedSection maxSpeed="80">{along("a", "b")}</speedSection>
      <speedSection maxSpeed="40">{along('b posBegin="50"', 'c posBegin="0" posEnd="0"')}</speedSection>
      <speedSection maxSpeed="5" isTemporary="true">{along("a")}</speedSection></speeds>"""
    opened = read(THREE, SWITCH, equipment)
    assert [track.speed_limit for track in map(opened.yard.tracks.get, "abc")] == [80, 40, None]
    assert finding(opened.report, "guessed", "several speed limits").places == ["b"]


def test_markers_by_metres_fraction_and_mileage():
    equipment = f"""<signalsIS><signalIS id="s"><name name="N1"/>
        <spotLocation netElementRef="a" intrinsicCoord="0.25" applicationDirection="reverse"/>
        <signalConstruction positionAtTrack="right"/></signalIS><signalIS id="lost">{at("gone<")}</signalIS></signalsIS>
      <derailersIS><derailerIS id="d"><spotLocation netElementRef="a">
        <linearCoordinate positioningSystemRef="line" measure="1150"/></spotLocation></derailerIS></derailersIS>
      <platforms><platform id="whole">{at("a<")}</platform></platforms><platformEdges>
        <platformEdge id="p" belongsToPlatform="whole">{along('a posBegin="250" posEnd="20"')}
        </platformEdge></platformEdges>"""
    opened = read([element("a", 200, mileage=(1200, 1000))], "", equipment, version="3.2")
    assert list(opened.yard.markers.values()) == [
        Marker("s", "a", 50, "signal", "N1", "begin", side="left"),
        Marker("d", "a", 50, "derailer"),
        Marker("p", "a", 20, "platform", length=180),
    ]
    assert finding(opened.report, "warning", "beyond the end").places == ["p"]
    assert finding(opened.report, "left out", "signals that are on no track").count == 1


def test_clearance_marks_belong_to_the_junction_that_they_guard():
    detectors = "".join(
        f'<trainDetectionElement id="d{key}" type="{kind}"><spotLocation netElementRef="{key}" pos="{position}"/>'
        "</trainDetectionElement>"
        for key, kind, position in (("a", "axleCounter", 90), ("b", "clearancePoint", 60), ("c", "axleCounter", 35))
    )
    text = document(THREE, SWITCH, f"<trainDetectionElements>{detectors}</trainDetectionElements>")
    interlocking = '<interlocking><switchIL><hasGaugeClearanceMarker ref="dc"/></switchIL></interlocking></railML>'
    opened = from_bytes(text.replace("</railML>", interlocking).encode())
    assert [(t.begin_clearance, t.end_clearance) for t in map(opened.yard.tracks.get, "abc")] == [
        (0, 0),
        (60, 0),
        (35, 0),
    ]
    assert {text: each.count for text, each in findings(opened.report, "left out").items()} == {
        "train detection elements": 1,
        "interlocking": 0,
    }


def test_a_name_that_most_switches_share_gives_way_to_their_ids():
    elements = [element(key, 10) for key in "abcdefg"]
    switches = "".join(f'<switchIS id="w{key}"><name name="V."/>{at(key + ">")}</switchIS>' for key in "abc")
    opened = read(elements, "a> b<, a> e<, b> c<, b> f<, c> d<, c> g<", f"<switchesIS>{switches}</switchesIS>")
    assert [opened.yard.nodes[key].label for key in ("wa", "wb", "wc")] == ["wa", "wb", "wc"]
    assert finding(opened.report, "guessed", '"V."').count == 3
