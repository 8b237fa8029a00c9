import pytest

from tests.formats.railml.support import finding, findings, turns
from tests.formats.railml.v2.files import crossing, document, incoming, link, outgoing, read, switch, track
from yardedit.formats import from_bytes
from yardedit.model import FileError, Marker

SIDING = track("s", 50, begin=link("A"))


def lengths(yard):
    return {key: track.length for key, track in yard.tracks.items()}


def test_a_track_is_cut_at_its_switches_in_order_of_position():
    main = track("m", 900, switch("w2", 700, incoming("b")), switch("w1", 200, outgoing("a")), attributes='name="Main"')
    yard = read(main, track("loop", 510, begin=link("A"), end=link("B"))).yard
    assert lengths(yard) == {"m.1": 200, "m.2": 500, "m.3": 200, "loop": 510}
    assert turns(yard) == {"m.1> m.2<", "loop< m.1>", "m.2> m.3<", "loop> m.3<"}
    assert (yard.tracks["m.2"].name, yard.tracks["m.2"].begin, yard.tracks["m.2"].end) == ("Main.2", "w1", "w2")
    assert all(each.pinned for each in yard.tracks.values())


def test_a_track_need_not_begin_at_0():
    signal = '<ocsElements><signals><signal id="g" pos="1250.3" dir="down" code="N1"/></signals></ocsElements>'
    yard = read(track("m", 300, switch("w", 1100.1, outgoing("a")), start=1000, inside=signal), SIDING).yard
    assert lengths(yard) == {"m.1": 100.1, "m.2": 199.9, "s": 50}
    assert yard.markers["g"] == Marker("g", "m.2", 150.2, "signal", "N1", "begin", side="left", code="N1")


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ([switch("w", 100, outgoing("a"))], [], "p> s<"),
        ([], [switch("w", 0, outgoing("a"))], "p> s<"),
        ([switch("w", 100, incoming("a"))], [], "q< s<"),
        ([], [switch("w", 0, incoming("a"))], "q< s<"),
    ],
)
def test_a_switch_at_the_very_end_of_a_track(first, second, expected):
    yard = read(track("p", 100, *first, end=link("j")), track("q", 80, *second, begin=link("J")), SIDING).yard
    assert lengths(yard) == {"p": 100, "q": 80, "s": 50}
    assert turns(yard) == {"p> q<", expected}
    assert yard.kind("w") == "switch"


@pytest.mark.parametrize(
    "junctions",
    [
        [switch("w", 40, outgoing("a"), outgoing("b"))],
        [switch("w", 40, outgoing("a")), switch("w2", 40, outgoing("b"))],
    ],
)
def test_a_three_way_switch(junctions):
    yard = read(track("m", 100, *junctions), SIDING, track("t", 60, begin=link("B"))).yard
    assert yard.kind("w") == "three_way"
    assert turns(yard) == {"m.1> m.2<", "m.1> s<", "m.1> t<"}


@pytest.mark.parametrize(
    ("kind", "out", "into", "expected", "curves"),
    [
        ("simpleCrossing", "true", "true", "crossing", set()),
        ("doubleSwitchCrossing", "true", "true", "double_slip", {"m.1> s<", "m.2< t>"}),
        ("simpleSwitchCrossing", "true", "false", "single_slip", {"m.1> s<"}),
        ("simpleSwitchCrossing", "0", "1", "single_slip", {"m.2< t>"}),
    ],
)
def test_crossings_and_slips(kind, out, into, expected, curves):
    junction = crossing("x", 40, kind, outgoing("a", passable=out), incoming("b", passable=into))
    opened = read(track("m", 100, junction), SIDING, track("t", 60, end=link("B")))
    assert opened.yard.kind("x") == expected
    assert turns(opened.yard) == {"m.1> m.2<", "s< t>"} | curves
    assert list(findings(opened.report, "guessed")) == ["the drawing, which is an automatic schematic"]


def test_a_single_slip_that_does_not_say_which_curve_it_has_is_flagged():
    junction = crossing("x", 40, "simpleSwitchCrossing", outgoing("a"), incoming("b"))
    opened = read(track("m", 100, junction), SIDING, track("t", 60, end=link("B")))
    assert opened.yard.kind("x") == "single_slip"
    assert finding(opened.report, "guessed", "single slips").places == ["x"]


def test_a_diamond_that_both_its_tracks_describe():
    first = track("m", 100, crossing("x", 40, "simpleCrossing", outgoing("a"), incoming("b")))
    second = track("n", 100, crossing("y", 70, "simpleCrossing", incoming("A"), outgoing("B")))
    yard = read(first, second).yard
    assert yard.kind("x") == "crossing"
    assert turns(yard) == {"m.1> m.2<", "n.1> n.2<"}


def test_two_switches_connected_with_no_track_between_them():
    yard = read(track("m", 100, switch("w", 40, outgoing("a"))), track("n", 100, switch("v", 70, incoming("A")))).yard
    assert turns(yard) == {"m.1> m.2<", "n.1> n.2<", "m.1> n.2<"}


def test_a_balloon_loop_on_one_track():
    yard = read(track("m", 500, switch("w", 100, outgoing("a")), end=link("A"))).yard
    assert turns(yard) == {"m.1> m.2<", "m.1> m.2>"}


def test_a_branch_with_no_orientation_is_guessed_from_its_track():
    opened = read(track("m", 100, switch("w", 40, link("a"))), track("s", 50, end=link("A")))
    assert turns(opened.yard) == {"m.1> m.2<", "m.2< s>"}
    assert finding(opened.report, "guessed", "no orientation").places == ["w"]


def test_one_reference_of_the_two_is_enough():
    opened = read(track("p", 100, end=link("j")), track("q", 80, begin='<connection id="J" ref="typo"/>'))
    assert turns(opened.yard) == {"p> q<"}


def test_a_broken_reference_costs_that_connection_and_a_warning():
    opened = read(track("m", 100, switch("w", 40, outgoing("a")), end=link("z")), SIDING)
    assert turns(opened.yard) == {"m.1> m.2<", "m.1> s<"}
    assert finding(opened.report, "warning", "lead nowhere").places == ["m.2"]


def test_a_stray_reference_does_not_spoil_a_sound_connection():
    stray = track("r", 10, begin='<connection id="k" ref="j"/>')
    opened = read(track("p", 100, end=link("j")), track("q", 80, begin=link("J")), stray)
    assert turns(opened.yard) == {"p> q<"}
    assert finding(opened.report, "warning", "lead nowhere").places == ["r"]


def test_ids_that_are_missing_or_used_twice():
    opened = read(track("p", 100, begin="<bufferStop/>"), track("p", 80), track("", 60))
    assert lengths(opened.yard) == {"p": 100, "p_2": 80, "t1": 60}
    assert opened.yard.kind(opened.yard.tracks["p"].begin) == "buffer_stop"
    assert finding(opened.report, "warning", "used twice").places == ["p_2"]


def test_a_switch_beyond_its_track_is_moved_onto_it():
    opened = read(track("m", 100, switch("w", 140, outgoing("a"))), SIDING)
    assert (lengths(opened.yard), turns(opened.yard)) == ({"m": 100, "s": 50}, {"m> s<"})
    assert finding(opened.report, "warning", "beyond the end").places == ["m"]


def test_an_end_at_a_macroscopic_node_is_open_and_reported():
    opened = read(
        track("p", 100, end='<macroscopicNode ocpRef="o"/>'), track("q", 80, begin='<macroscopicNode ocpRef="o"/>')
    )
    assert not turns(opened.yard)
    assert finding(opened.report, "warning", "ends at stations").places == ["p", "q"]


@pytest.mark.parametrize("attribute", ["clearance", 'xmlns:nor="urn:nor" nor:clearance'])
def test_a_switch_gives_its_clearance_to_both_branches(attribute):
    marked = switch("w", 40, outgoing("a")).replace(" pos=", f' {attribute}="45" pos=')
    yard = read(track("m", 100, marked), SIDING).yard
    marks = {key: (each.begin_clearance, each.end_clearance) for key, each in yard.tracks.items()}
    assert marks == {"m.1": (0, 0), "m.2": (45, 0), "s": (45, 0)}


def test_types_give_roles():
    yard = read(track("p", 9, attributes='type="connectingTrack"'), track("q", 9, attributes='type="sidingTrack"')).yard
    assert [(t.role, t.usage) for t in map(yard.tracks.get, "pq")] == [
        ("connecting", "connectingTrack"),
        ("destination", "sidingTrack"),
    ]


def speeds(*changes):
    written = "".join(
        f'<speedChange pos="{at}" dir="{way}" vMax="{limit}" {more}/>' for at, way, limit, more in changes
    )
    return f"<trackElements><speedChanges>{written}</speedChanges></trackElements>"


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ([(0, "up", 80, ""), (40, "up", 30, "")], [80, 30]),
        ([(0, "up", 80, ""), (40, "up", "end", "")], [80, None]),
        ([(40, "down", 60, "")], [60, None]),
        ([(0, "up", 80, ""), (100, "down", 70, ""), (60, "up", 50, "")], [70, 50]),
        ([(0, "up", 80, ""), (0, "up", 20, 'profileRef="works"')], [80, 80]),
    ],
)
def test_speed_limits(changes, expected):
    profiles = '<speedProfiles><speedProfile id="works" influence="decreasing"/></speedProfiles>'
    yard = read(track("m", 100, switch("w", 40, outgoing("a")), inside=speeds(*changes)), SIDING, before=profiles).yard
    assert [yard.tracks[key].speed_limit for key in ("m.1", "m.2")] == expected


def test_a_speed_limit_from_a_group_of_attributes():
    groups = """<infraAttrGroups><infraAttributes id="g"><speeds><speed vMax="25"/></speeds></infraAttributes>
      </infraAttrGroups>"""
    member = '<infraAttrGroupRefs><infraAttrGroupRef ref="g"/></infraAttrGroupRefs>'
    assert read(track("m", 100, inside=member), before=groups).yard.tracks["m"].speed_limit == 25


def test_markers_at_and_across_a_switch():
    inside = """<trackElements><platformEdges><platformEdge id="p" pos="30" length="50" side="left"/></platformEdges>
      </trackElements><ocsElements><derailers><derailer id="d" pos="90" derailSide="left"/></derailers>
      <signals><signal id="up" pos="40" dir="up"/><signal id="down" pos="40" dir="down"/></signals>
      <balises><balise pos="1"/><balise pos="2"/></balises></ocsElements>"""
    opened = read(track("m", 100, switch("w", 40, outgoing("a")), inside=inside), SIDING)
    assert {key: (m.kind, m.track, m.position, m.length) for key, m in opened.yard.markers.items()} == {
        "p.1": ("platform", "m.1", 30, 10),
        "p.2": ("platform", "m.2", 0, 40),
        "d": ("derailer", "m.2", 50, 0),
        "up": ("signal", "m.1", 40, 0),
        "down": ("signal", "m.2", 0, 0),
    }
    assert findings(opened.report, "left out")["balises"].count == 2


@pytest.mark.parametrize(
    ("year", "version"), [(2009, "2.0"), (2011, "2.1"), (2013, "2.2"), (2016, "2.3"), (2018, "2.4"), (2021, "2.5")]
)
def test_every_version(year, version):
    opened = from_bytes(document(track("m", 100)).replace("2013", str(year)).replace("2.2", version).encode())
    assert (opened.format, lengths(opened.yard)) == (f"railML {version}", {"m": 100})


def test_a_file_that_is_only_an_infrastructure_in_no_namespace():
    opened = from_bytes(f"<infrastructure><tracks>{track('m', 100)}</tracks></infrastructure>".encode())
    assert (opened.format, lengths(opened.yard)) == ("railML 2", {"m": 100})


@pytest.mark.parametrize(
    ("position", "cause"),
    [
        ('pos="-5"', "the length of track m cannot be negative"),
        ('pos="long"', "the pos of trackEnd m_e must be a number, not 'long'"),
        ('pos="NaN"', "the pos of trackEnd m_e must be a number"),
        ('pos="12,5"', "the pos .* write decimals with a point"),
        ("", "this trackEnd has no pos"),
    ],
)
def test_a_bad_length_is_named_with_its_line(position, cause):
    with pytest.raises(FileError, match=f"^line 6: {cause}"):
        from_bytes(document(track("m", 100)).replace('pos="100"', position).encode())
