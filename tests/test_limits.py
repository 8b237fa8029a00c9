"""Lengths and units in a vehicle are limited in files, edits and wagon lists alike."""

import pytest

from yardedit.cli import main
from yardedit.formats import from_bytes, save, to_bytes
from yardedit.model import Change, EditError, FileError, Node, Part, Point, Track, Vehicle, Yard, edits


@pytest.fixture
def yard():
    return Yard([Node("a", Point(0, 0)), Node("b", Point(99, 0)), Track("t", "a", "b", 5e6)])


@pytest.mark.parametrize("numbered", [False, True])
def test_edits(yard, numbered):
    with pytest.raises(EditError, match="limit of 2,000 units"):
        edits.place_vehicle(yard, "t", 0, 1e6, kind="wagons", count=100_000, numbered=numbered)
    yard.apply(edits.place_vehicle(yard, "t", 0, 30, kind="wagons", count=2, numbered=numbered))
    with pytest.raises(EditError, match="limit of 2,000 units"):
        yard.apply(edits.alter(yard, list(yard.vehicles), count=10**12))
    with pytest.raises(EditError, match="limit of 100,000 km"):
        yard.apply(edits.alter(yard, ["t"], length=1e300))


def test_coupled_parts_count_together(yard):
    parts = Part("p", 100, count=1500), Part("q", 100, count=1500)
    with pytest.raises(EditError, match="limit of 2,000 units"):
        yard.apply(Change(added=(Vehicle("v", "t", 0, 200, parts=parts),)))


def test_a_file(yard):
    yard.apply(Change(added=(Vehicle("v", "t", 0, 200, kind="wagons", count=2000),)))
    with pytest.raises(FileError, match=r"line \d+: this vehicle has more than the limit of 2,000 units"):
        from_bytes(to_bytes(yard).replace(b'count="2000"', b'count="100000"'))


def test_a_wagon_list(yard, tmp_path, capsys):
    save(yard, tmp_path / "yard.railml")
    (tmp_path / "list.csv").write_text("track,wagon,length\n" + "".join(f"t,W{n},10\n" for n in range(2001)))
    assert main(["place", *(str(tmp_path / name) for name in ("yard.railml", "list.csv", "out.railml"))]) == 2
    assert "the train on t would have more than the limit of 2,000 units" in capsys.readouterr().err
