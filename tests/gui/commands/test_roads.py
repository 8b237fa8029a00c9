import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton, QTreeWidget

from tests.gui.driver import LEFT, RIGHT, select, tick
from yardedit.model import edits


@pytest.fixture
def station(line):
    """The line of 400 m, cut into three by two sidings."""
    line.drag((100, 0), (160, 60))
    line.drag((300, 0), (360, -60))
    return line


@pytest.fixture
def named(station):
    select(station, (200, 0))
    station.keys("F2")
    station.type("Main")
    station.keys("Return")
    return station


def roads(ui):
    return {road.name: len(road.tracks) for road in ui.yard.roads.values()}


def push(ui, words):
    ui.push(next(each for each in ui.window.inspector.item_form.findChildren(QPushButton) if each.text() == words))


def test_naming_a_piece_names_the_line_unless_told_not_to(named):
    assert roads(named) == {"Main": 3}
    assert named.field("Name").text() == "Main"
    tick(named, "only this piece")
    named.fill(named.field("Name"), "Platform")
    assert roads(named) == {"Main": 3}
    assert named.document.selected_items()[0].name == "Platform"


def test_the_table_of_tracks_names_the_line_and_shows_the_road(station):
    select(station, (200, 0))
    (middle,) = station.document.selection
    station.keys("Ctrl+5")
    table = station.window.tracks
    row = table.tracks.ids.index(middle)
    table.setCurrentIndex(table.tracks.index(row, 0))
    table.setFocus()
    station.type("M")
    station.type("ain")
    station.keys("Return")
    assert roads(station) == {"Main": 3}
    assert table.tracks.index(row, 2).data() == "Main"


def test_a_road_is_made_of_its_first_and_last_track_and_named_at_once(station):
    select(station, (50, 0), (330, -30))
    station.click((50, 0), button=RIGHT)
    station.pick("Make Road")
    station.type("Up")
    station.keys("Return")
    assert roads(station) == {"Up": 3}
    assert station.document.selection == set(station.yard.roads)


def test_a_roads_form_edits_all_its_tracks(named):
    push(named, "Show the Road")
    (key,) = named.yard.roads
    named.fill(named.field("Whole length"), "800")
    named.fill(named.field("Speed limit"), "40")
    tick(named, "Locked")
    tracks = [named.yard.tracks[part.track] for part in named.yard.course(key)]
    assert [(track.length, track.speed_limit, track.locked) for track in tracks] == [
        (length, 40, True) for length in (200, 400, 200)
    ]
    push(named, "Reverse")
    assert named.yard.course(key)[0].track == tracks[-1].id
    listing = named.window.inspector.item_form.findChild(QTreeWidget)
    QTest.mouseClick(listing.viewport(), LEFT, pos=listing.visualItemRect(listing.topLevelItem(0)).center())
    named.settle()
    assert named.document.selection == {tracks[-1].id}
    push(named, "Take Out")
    assert roads(named) == {"Main": 2}
    named.document.select([key])
    named.settle()
    push(named, "Dissolve")
    assert (roads(named), len(named.yard.tracks)) == ({}, 5)


def test_a_track_is_reversed(line):
    select(line, (200, 0))
    (before,) = line.yard.tracks.values()
    line.menu("Reverse Track")
    assert line.yard.tracks[before.id].begin == before.end


def test_a_long_vehicle_is_described_turned_and_cut_out_with_its_road(named):
    (middle,) = named.document.selection
    named.document.edit_and_select("Place", lambda yard: edits.place_vehicle(yard, middle, 100, 300))
    named.settle()
    form = named.window.inspector.item_form
    assert "Position" not in [each.property("accessibleName") for each in form.children()]

    def words():
        return " ".join(each.property("text") or "" for each in named.window.inspector.item_form.children())

    assert "On Main, across 2 switches. Its head is its right end, 50 m before the buffer stop" in words()
    named.keys("H")
    assert "its left end" in words()
    named.document.select(named.yard.roads)
    named.keys("Ctrl+X")
    assert (len(named.yard.tracks), len(named.yard.vehicles)) == (2, 0)
    named.hover((200, 150))
    named.keys("Ctrl+V")
    assert roads(named) == {"Main": 3}
    assert [len(vehicle.body) for vehicle in named.yard.vehicles.values()] == [3]
    named.keys("Ctrl+A", "Del")
    assert [*named.yard.tracks, *named.yard.roads, *named.yard.vehicles] == []
