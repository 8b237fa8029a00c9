import pytest

from tests.gui.driver import select, tick
from yardedit.model import edits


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


def test_the_yard_keeps_its_own_speed_and_times(demo):
    demo.keys("Ctrl+2")
    for caption, typed in {
        "Speed": "15",
        "Acceleration": "0,3",
        "Time to reverse": "0",
        "Time to couple": "90",
    }.items():
        demo.fill(demo.field(caption), typed)
    own = demo.yard.properties
    assert (own.speed, own.acceleration, own.reversal_time, own.coupling_time) == (15, 0.3, 0, 90)
    demo.fill(demo.field("Speed"), " ")
    assert demo.yard.properties.speed is None


def test_no_form_is_wider_than_the_panel(demo):
    demo.keys("Ctrl+2")
    demo.document.edit(
        "Name", lambda yard: edits.alter(yard, yard.tracks, name="The long siding behind the goods shed")
    )
    demo.document.edit(
        "Road", lambda yard: edits.make_road(yard, ["e4"], "The road to the goods shed and the old quay")
    )
    inspector = demo.window.inspector
    for chosen in ([], ["e4"], ["e4", "e5"], ["v13"], demo.yard.roads, list(demo.yard.vehicles)[:1]):
        demo.document.select(chosen)
        demo.settle()
        assert inspector.minimumSizeHint().width() <= inspector.parentWidget().width()


def test_the_inspector_shows_the_vehicle_that_is_being_routed(demo):
    demo.click(demo.at("train"))
    demo.keys("Ctrl+2")
    demo.fill(demo.field("Length"), "90")
    assert (demo.yard.vehicles["train"].length, demo.window.routing.mover.length) == (90, 90)
    demo.keys("S")
    assert demo.field("Credit").isVisible()
    assert not demo.field("Grid step").isVisible()
