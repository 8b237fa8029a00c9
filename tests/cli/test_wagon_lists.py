"""`place` and `wagons`."""

import csv

import pytest

from tests.shared import shared
from yardedit.cli import main
from yardedit.formats import load
from yardedit.shipped import SAMPLES

PLANNED = SAMPLES / "making-up-a-train.railml"


def run(*words):
    return main(list(map(str, words)))


@pytest.mark.parametrize("job", ["inglenook-10", "inglenook-13", "inglenook-18", "ras-11", "ras-108", "three-trains"])
def test_the_jobs_place_and_are_listed_again(job, tmp_path):
    source = shared(f"cases/jobs/{job}.csv")
    yard = source.with_name("inglenook.railml") if "inglenook" in job else source.with_suffix(".railml")
    assert run("place", yard, source, tmp_path / "job.railml") == 0
    assert run("wagons", tmp_path / "job.railml", tmp_path / "job.csv") == 0
    given, listed = (csv.reader(path.read_text("utf-8-sig").splitlines()) for path in (source, tmp_path / "job.csv"))
    assert sorted(row[1:5] + row[6:] for row in listed) == sorted(row[1:5] + row[6:] for row in given)


def test_a_wrong_row_writes_nothing(tmp_path, capsys):
    (tmp_path / "list.csv").write_text("track,wagon,length\nLoop,1,10\nNowhere,2,10")
    assert run("place", PLANNED, tmp_path / "list.csv", tmp_path / "out.railml") == 2
    assert "list.csv: row 3: there is no track or road 'Nowhere'" in capsys.readouterr().err
    assert not (tmp_path / "out.railml").exists()


def test_what_becomes_of_a_plan_is_told(tmp_path, capsys):
    (tmp_path / "list.csv").write_text("track,wagon,length\nDeparture,1,10")
    out = tmp_path / "out.railml"
    assert run("place", PLANNED, tmp_path / "list.csv", out) == 0
    assert "the plan is broken" in capsys.readouterr().err
    assert load(out).plan == load(PLANNED).plan
    assert run("wagons", out, "--after-plan") == 2
    assert run("place", out, tmp_path / "list.csv", out, "--replace") == 0
    assert "the plan was taken out" in capsys.readouterr().err
    assert (list(load(out).vehicles), load(out).plan.steps) == (["1"], ())


def test_wagons_are_listed_where_they_start_or_where_the_plan_leaves_them(capsys):
    assert run("wagons", PLANNED) == 0
    assert "Departure" not in capsys.readouterr().out
    assert run("wagons", PLANNED, "--after-plan") == 0
    assert "\nDeparture " in capsys.readouterr().out
