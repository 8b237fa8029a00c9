from dataclasses import replace

from tests.shunting.yards import carried_out, loco, numbered, planned, rake, station
from tests.sketch import sketch, track_at
from tests.yards import yard_of
from yardedit.model import Change, Couple, Move, Uncouple
from yardedit.shunting import replay, sheet_of


def test_the_sheet_lists_vehicles_switches_reversals_and_totals():
    yard = station(loco("east", 0, "begin"), rake("a", "coal", 100, name="Coal"))
    steps = [Move("loco", "coal", stop="far"), Couple("loco", "a"), Move("loco", "loop")]
    sheet = sheet_of(carried_out(yard, steps))
    row = sheet.rows[2]
    assert (row.number, row.vehicles, row.start, row.finish) == (3, ("Coal", "loco"), "coal", "loop")
    assert [[setting.text.split(" (")[0] for setting in leg] for leg in row.switches] == [
        ["C to coal"],
        ["C to lead", "B to loop"],
    ]
    assert (row.reversal_points, row.distance) == (("clear of C, on east",), 280)
    header, *_, total = rows = sheet.csv_rows()
    assert {len(cells) for cells in rows} == {len(header)}
    assert total[header.index("metres") :][:3] == [380, 1, 174.7]


def test_left_and_right_are_seen_from_the_trunk():
    yard = sketch("0,0 400,0", "200,0 220,20 400,20")
    trunk, upper, lower = (track_at(yard, *at).id for at in ((100, 0), (300, 0), (300, 20)))
    yard.apply(Change(added=(loco(upper, 50),)))
    (row,) = sheet_of(carried_out(yard, [Move("loco", lower)])).rows
    assert [leg[0].text.split()[-1] for leg in row.switches] == ["(left)", "(right)"]
    assert trunk in row.reversal_points[0]


def test_a_slip_names_both_tracks_and_a_diamond_needs_no_setting():
    tracks = {"a": ("A", "X", 50), "b": ("B", "X", 50), "c": ("X", "C", 50), "d": ("X", "D", 50)}
    for turns, texts in (("a> c<, b> d<", []), ("a> c<, b> d<, b> c<", ["X between a and c"])):
        (row,) = sheet_of(carried_out(yard_of(tracks, turns, loco("a", 0)), [Move("loco", "c")])).rows
        assert [setting.text for setting in row.switches[0]] == texts


def test_a_broken_plan_shows_where_it_stops():
    yard = planned(station(replace(loco("east", 0), name="V60")), Move("loco", "gone"), Uncouple("loco", 1))
    assert [(row.text, row.problem) for row in sheet_of(replay(yard)).rows] == [
        ("Move V60 to gone", "there is no track gone"),
        ("Uncouple V60 after unit 1", "not reached"),
    ]


def test_the_sheet_says_which_wagons_are_picked_up_and_left():
    yard = station(loco("main", 75), numbered("a", [("main", 0, 75)], 10, 20, 15, 12, 18))
    sheet = sheet_of(carried_out(yard, [Couple("loco", "a"), Uncouple("loco", 4), Uncouple("a_4", 1)]))
    header, *rows, _ = sheet.csv_rows()
    assert [[row[header.index(key)] for key in ("description", "picked up", "left")] for row in rows] == [
        ["Pick up 5 wagons (W1 … W5) on main", "W1; W2; W3; W4; W5", ""],
        ["Leave 2 wagons (W4, W5) on main, keep 3", "", "W4; W5"],
        ["Uncouple 1 wagon (W5) from 1 wagon (W4) on main", "", "W5"],
    ]
