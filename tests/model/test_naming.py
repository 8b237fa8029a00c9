import re

import pytest

from tests.shared import shared
from yardedit import Router, load, save
from yardedit.layout.drawing import lay_track
from yardedit.model import Node, Point, Track, Yard, edits
from yardedit.model.labels import label_of
from yardedit.model.naming import called, showing_ids
from yardedit.routing import describe, places_along
from yardedit.shipped import SAMPLES

MADE_UP = re.compile(r"\b(w\d{5,}|n\d+)")


def fan(*names):
    """Sidings from the top, with the ids of a map."""
    items = []
    for row, name in enumerate(names):
        ends = Node(f"n{2 * row}", Point(0, 20 * row)), Node(f"n{2 * row + 1}", Point(300, 20 * row), buffer_stop=True)
        items += [*ends, Track(f"w1000{row}", ends[0].id, ends[1].id, 300 + row, name=name, usage="sidingTrack")]
    return Yard(items)


def labels(yard):
    return {key: label_of(yard, item) for table in (yard.tracks, yard.nodes) for key, item in table.items()}


@pytest.mark.parametrize(
    ("names", "key", "words"),
    [
        (("214", ""), "w10001", "the siding next to 214"),
        (("", "214", ""), "w10002", "the 302 m siding next to 214"),
        (("214", "", "", ""), "w10003", "the 303 m siding 3 tracks from 214"),
        (("", "", "", ""), "w10002", "the 302 m siding (2nd from the bottom)"),
        (("",), "w10000", "the 300 m siding"),
        (("12", ""), "n1", "the buffer stop at the right end of 12"),
        (("",), "n0", "the open end at the left end of the 300 m siding"),
    ],
)
def test_what_has_no_name_is_told_by_its_neighbours(names, key, words):
    yard = fan(*names)
    assert called(yard, key) == words
    with showing_ids():
        assert called(yard, key) == f"{words} [{key}]"


def test_drawn_tracks_go_by_their_ids_and_switches_by_those():
    yard = Yard()
    yard.apply(lay_track(yard, [Point(0, 0), Point(400, 0)]))
    yard.apply(lay_track(yard, [Point(100, 0), Point(120, 20), Point(300, 20)]))
    assert set(labels(yard).values()) == {"", "t1", "t2", "t3"}
    assert called(yard, "n3") == "the switch at the left end of t1"
    yard.apply(edits.name_line(yard, "t1", "Main"))
    assert (called(yard, "t2"), called(yard, "n3")) == ("the 100 m piece of Main", "the switch at the left end of t3")


def test_the_papers_ids_serve():
    yard = load(SAMPLES / "demo.railml")
    assert all(key == label for key, label in labels(yard).items())
    assert called(yard, "v13", noun=True) == "switch v13"


def test_an_authors_id_serves_though_it_looks_made_up(tmp_path):
    text = shared("real/weert.railml").read_bytes().replace(b'"node3"', b'"n900"')
    (tmp_path / "weert.railml").write_bytes(text)
    yard = load(tmp_path / "weert.railml")
    assert [key for key, label in labels(yard).items() if MADE_UP.fullmatch(label)] == ["n900"]
    save(yard, tmp_path / "saved.railml")
    assert labels(load(tmp_path / "saved.railml")) == labels(yard)


def test_a_maps_ids_stay_out_of_words_after_edits_and_saving(tmp_path):
    yard = load(shared("real/helsinki.osm"))
    unnamed = max((track for track in yard.tracks.values() if not track.name), key=lambda track: track.length)
    yard.apply(edits.split_track(yard, unnamed.id, 30))
    save(yard, tmp_path / "saved.railml")
    yard = load(tmp_path / "saved.railml")
    assert labels(yard) == {key: yard.get(key).name for key in labels(yard)}
    router = Router(yard)
    route, none = (router.route(start="008", finish="006", length=length) for length in (50, 400))
    assert route.reversals
    assert not none.found
    words = [*describe(yard, route), *places_along(yard, route.legs[0]), none.reason]
    assert [each for each in (*words, *(called(yard, key) for key in labels(yard))) if MADE_UP.search(each)] == []
