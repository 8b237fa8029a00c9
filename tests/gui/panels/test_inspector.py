import pytest

from tests.gui.driver import select, tick


def test_the_inspector_edits_a_track(demo):
    select(demo, demo.on("e4"))
    demo.fill(demo.field("Name"), "Coal")
    demo.fill(demo.field("Length"), "312,5 m")
    demo.fill(demo.field("Speed limit"), "15")
    tick(demo, "Locked")
    track = demo.yard.tracks["e4"]
    assert (track.name, track.length, track.speed_limit, track.locked) == ("Coal", 312.5, 15, True)
    demo.choose(demo.field("Role"), "Connecting")
    assert demo.yard.tracks["e4"].role == "connecting"
    demo.keys(*["Ctrl+Z"] * 4)
    assert demo.field("Length").text() == "280 m"


def test_many_tracks_are_edited_at_once(demo):
    select(demo, demo.on("e4"), demo.on("e5"))
    assert demo.field("Length").placeholderText() == "various"
    demo.fill(demo.field("Length"), "300")
    assert demo.yard.tracks["e4"].length == demo.yard.tracks["e5"].length == 300
    assert demo.document.history.count() == 1


@pytest.mark.parametrize(("typed", "reason"), [("-5", "negative"), ("long", "not a number"), ("50", "train")])
def test_a_bad_length_is_refused_with_its_cause(demo, typed, reason):
    select(demo, demo.on("e10", 0.3))
    demo.fill(demo.field("Length"), typed)
    assert reason in demo.status
    assert demo.field("Length").text() == "236 m"
    assert not demo.document.modified


def test_a_turn_is_switched_off_and_a_kind_set(demo):
    select(demo, demo.yard.nodes["v13"].at)
    tick(demo, "e19")
    assert demo.yard.kind("v13") == "other"
    demo.choose(demo.field("Kind"), "Switch")
    assert demo.yard.kind("v13") == "switch"
