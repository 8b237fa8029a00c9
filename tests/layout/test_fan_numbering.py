import json

import pytest

from tests.shared import shared
from yardedit import Router, load
from yardedit.cli import main
from yardedit.layout.drawing import lay_track
from yardedit.layout.fan_numbering import number_unnamed
from yardedit.layout.fans import Fans
from yardedit.layout.yard_tools import ladder
from yardedit.model import Box, EditError, Point, Yard, edits


@pytest.fixture
def yard():
    """A line with four sidings under it."""
    yard = Yard()
    yard.apply(lay_track(yard, [Point(0, 0), Point(600, 0)]))
    yard.apply(ladder(yard, Point(100, 0), Point(600, 80)))
    yard.apply(edits.alter(yard, yard.tracks, name=""))
    return yard


def at(yard, y):
    (key,) = yard.tracks_near(Box(550, y, 550, y))
    return key


def names(yard):
    return [yard.place_label(at(yard, y)) for y in range(0, 81, 20)]


def test_a_fan_is_numbered_from_the_top_and_a_cut_siding_is_one_road(yard):
    yard.apply(edits.split_track(yard, at(yard, 40), 60))
    yard.apply(number_unnamed(yard, first=201, prefix="G"))
    assert names(yard) == ["G201", "G202", "G203", "G204", "G205"]
    assert [(road.name, len(road.tracks)) for road in yard.roads.values()] == [("G203", 2)]
    assert Router(yard).route(start="G201", finish="G203", length=20).found
    with pytest.raises(EditError, match="no fan of this yard has a track without a name"):
        number_unnamed(yard)


def test_a_crossover_does_not_part_a_siding(yard):
    yard.apply(lay_track(yard, [Point(400, 60), Point(420, 80)]))
    yard.apply(number_unnamed(yard))
    assert names(yard) == ["1", "2", "3", "4", "5"]
    assert sorted((road.name, len(road.tracks)) for road in yard.roads.values()) == [("4", 2), ("5", 2)]


def test_names_stay_and_their_numbers_are_passed_over(yard):
    yard.apply(edits.alter(yard, [at(yard, 60)], name="2"))
    yard.apply(number_unnamed(yard))
    assert names(yard) == ["1", "3", "4", "2", "5"]


def test_only_the_chosen_are_numbered(yard):
    before = names(yard)
    yard.apply(number_unnamed(yard, [at(yard, 80), at(yard, 20), *yard.nodes], first=7))
    assert names(yard) == [before[0], "7", before[2], before[3], "8"]


def test_grembergs_bowl_is_numbered_straight_across(tmp_path, capsys):
    out = str(tmp_path / "numbered.railml")
    assert main(["number", str(shared("real/gremberg.osm")), out, "--first", "1001"]) == 0
    assert capsys.readouterr().out.startswith("Numbered 1")
    yard = load(out)
    bowls = [fan for fan in Fans(yard).among(yard.tracks) if len(fan) > 30]
    assert len(bowls) == 2
    bowl = min(bowls, key=lambda fan: max(siding.length for siding in fan))
    numbers = [int(yard.place_label(siding.tracks[0].track)) for siding in bowl]
    assert list(range(min(numbers), min(numbers) + len(bowl))) in (numbers, numbers[::-1])


def test_the_command_line_tells_an_unnamed_track_with_its_id(capsys):
    file = shared("real/helsinki.osm")
    yard = load(file)
    key = next(key for key in Router(yard).reach(start="008", length=5) if not yard.tracks[key].name)
    asked = ["route", str(file), "--start", "008", "--finish", key, "--length", "5"]
    main(asked)
    assert f" [{key}]" in capsys.readouterr().out
    main([*asked, "--json"])
    assert json.loads(capsys.readouterr().out)["legs"][-1][-1][0] == key
