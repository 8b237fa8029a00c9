"""Placing rows, and listing a yard so that its rows place the same vehicles."""

import openpyxl
import pytest

from tests.yards import port, yard_of
from yardedit.formats import load
from yardedit.formats.wagon_lists import WagonListError, place_rows, read_wagon_list, rows_from_text, write_wagon_list
from yardedit.model import Draft, Move, Plan, Road, Stretch, Unit, Vehicle, Yard
from yardedit.shipped import SAMPLES


def station(*more):
    """The road Main runs a, b (backwards), c to a buffer stop. x and y cross it between a and b."""
    tracks = {"a": ("w", "d", 100), "b": ("s", "d", 30, "connecting"), "c": ("s", "e", 100, "destination", "007")}
    tracks |= {"x": ("n", "d", 50), "y": ("d", "z", 50)}
    road = Road("main", "Main", (port("a<"), port("b>"), port("c<")))
    draft = Draft(yard_of(tracks, "a> b>, b< c<, x> y<", road, *more))
    draft.alter(draft.nodes["e"], buffer_stop=True)
    return Yard(draft.elements())


def placed(text, yard=None, **options):
    yard = yard or station()
    rows = rows_from_text("track,wagon,length,kind,position,goal,order,note\n" + text.replace(" / ", "\n"))
    yard.apply(place_rows(yard, rows, **options))
    return yard


ACROSS = Vehicle("across", "x", 0, 20).laid_on([Stretch("x", 40, 50), Stretch("y", 0, 10)])


@pytest.mark.parametrize(
    ("text", "standing", "body"),
    [
        ("a,1,20", (), [("a", 40, 60)]),
        ("7,1,20", (), [("c", 80, 100)]),
        ("c,1,20", (Vehicle("old", "c", 70, 25),), [("c", 50, 70)]),
        ("c,1,20 / c,2,10,,90", (), [("c", 70, 90)]),
        ("Main,1,150", (), [("a", 80, 100), ("b", 30, 0), ("c", 0, 100)]),
        ("main,1,50,,90", (), [("a", 90, 100), ("b", 30, 0), ("c", 0, 10)]),
        ("Main,1,60", (ACROSS, Vehicle("old", "c", 20, 80)), [("a", 40, 100)]),
        ("a,1,10,locomotive,0 / x,3,5 / a,2,20", (), [("a", 30, 0)]),
        ("a,1,10,locomotive,0 / a,2,20,locomotive", (), [("a", 0, 30)]),
    ],
)
def test_where_a_train_stands(text, standing, body):
    vehicles = placed(text, station(*standing)).vehicles.values()
    assert [list(each.body) for each in vehicles if "1" in (unit.number for unit in each.units)] == [body]


def test_wagons_are_rakes_and_locomotives_are_parts():
    vehicles = placed("a,L,10,locomotive / a,1,12,,,Main,2,coal / a,2,13 / x,c,9 / y,8,5 / y,9,5").vehicles
    assert {key: each.label for key, each in vehicles.items()} == {"L": "L + 1 … 2", "c-2": "c", "9": "9 … 8"}
    assert [(part.id, part.kind, part.count) for part in vehicles["L"].parts] == [
        ("L", "locomotive", 1),
        ("1", "wagons", 2),
    ]
    assert vehicles["L"].units[1] == Unit("1", "wagon", 12, "main", 2, (("note", "coal"),))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Mian,1,10", r"row 2: there is no track or road 'Mian' \(did you mean 'Main'"),
        ("a,1,10,,,q", "row 2: there is no track or road 'q' for the goal"),
        ("a,1,10,,,b", "row 2: the goal b is a connecting track"),
        ("b,1,10", "row 2: b is a connecting track"),
        ("Main,1,10,,105", "row 2: 1 would be wholly on a connecting track"),
        ("a,1,10 / c,1,10 / c,across,10", "row 3: 1 is already in row 2; row 4: across is already in the yard"),
        ("a,1,0", "row 2: the length must be more than 0"),
        ("a,1,5,,-1", "row 2: the position cannot be negative"),
        ("a,1,60 / a,2,45 / a,3,5", "row 3: 2 does not fit on a, which is 100 m long: it would stand 5 m beyond"),
        ("a,1,20,,0 / a,2,20,,15", "row 3: 2 would overlap 1 by 5 m"),
        ("Main,1,20,,90", "row 2: .* would stand across"),
        ("Main,1,140", "row 2: Main has no free stretch of 140 m"),
    ],
)
def test_a_wrong_row_places_nothing(text, cause):
    yard = station(ACROSS)
    with pytest.raises(WagonListError, match=cause):
        placed(text, yard)
    assert yard == station(ACROSS)


def test_a_plan_goes_only_with_the_vehicles_that_it_was_made_for():
    plan = Plan((Move("old", "c"),))
    for text, replace, kept in (("x,1,9", False, True), ("a,old,9", True, True), ("a,1,100", True, False)):
        yard = placed(text, station(Vehicle("old", "a", 0, 20), plan), replace=replace)
        assert (yard.plan == plan, len(yard.vehicles)) == (kept, 1 if replace else 2)


@pytest.mark.parametrize("name", ["list.csv", "list.xlsx"])
def test_a_written_list_gives_the_same_vehicles(name, tmp_path):
    yard = placed('Main,007,14.04,locomotive,85,c,-1 / Main,=1+1,20.125,,,,,"a,""b""\nc" / x,\'\'@x,1.234,,,Main,0,-5')
    write_wagon_list(yard, tmp_path / name)
    again = station()
    again.apply(place_rows(again, read_wagon_list(tmp_path / name)))
    assert again == yard
    assert {"007", "=1+1", "'@x"} == {unit.number for each in again.vehicles.values() for unit in each.units}
    if name.endswith("csv"):
        assert ",'=1+1," in (tmp_path / name).read_text("utf-8")
    else:
        assert {cell.data_type for cell in openpyxl.load_workbook(tmp_path / name).active["B"]} == {"s"}


@pytest.mark.parametrize("name", ["list.csv", "list.xlsx"])
def test_any_vehicle_comes_back_on_its_body(name, tmp_path):
    def standing(yard):
        bodies = ([(track, round(a, 6), round(b, 6)) for track, a, b in each.body] for each in yard.vehicles.values())
        return sorted(zip(bodies, (len(each.units) for each in yard.vehicles.values()), strict=True))

    thirds, stranded = (
        Vehicle("r", "c", 0, 100, "begin", kind="wagons", count=30),
        Vehicle("v", "b", 5, 9, name="across"),
    )
    for yard in (station(ACROSS, thirds, stranded), *map(load, SAMPLES.glob("*.railml"))):
        before = standing(yard)
        write_wagon_list(yard, tmp_path / name)
        yard.apply(place_rows(yard, read_wagon_list(tmp_path / name), replace=True))
        assert standing(yard) == before
