"""Numbers and CSV where the decimal mark is a comma."""

import csv

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from tests.gui.driver import lengths, select
from tests.gui.panels.test_wagons import click_cell, enter, paste, shown, units
from yardedit import load, save
from yardedit.cli import main
from yardedit.formats.wagon_lists import read_wagon_list
from yardedit.gui.state.region import local_csv
from yardedit.gui.widgets.typed_numbers import parse_number
from yardedit.model import EditError
from yardedit.model.text import kilometres, use_decimal_mark
from yardedit.shipped import SAMPLES


@pytest.fixture(autouse=True)
def german(plain_numbers):
    QLocale.setDefault(QLocale("de_DE"))


def rows_in(path):
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    return list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines(), delimiter=";"))


@pytest.mark.parametrize(
    ("text", "value"),
    [("1,200", 1.2), ("1.200,5", 1200.5), ("12.5", 12.5), ("0.125", 0.125), ("1.200.000", 1.2e6), ("1'200 m", 1200)],
)
def test_plain_numbers_need_no_question(text, value):
    use_decimal_mark(",")
    assert parse_number(text, "m") == value


@pytest.mark.parametrize("text", ["1.200", "1,234.5", "1.2.3"])
def test_doubtful_ones_are_not_guessed(text):
    use_decimal_mark(",")
    with pytest.raises(EditError):
        parse_number(text)


def test_a_mileage_has_the_comma_too():
    use_decimal_mark(",")
    assert kilometres(12300) == "km 12,300"


@pytest.mark.parametrize(("answer", "length"), [("1200 m", "1200 m"), ("1,2 m", "1,2 m"), ("Cancel", "400 m")])
def test_a_field_asks(line, dialogs, answer, length):
    select(line, (200, 0))
    dialogs.will(answer)
    line.fill(line.field("Length"), "1.200")
    assert line.field("Length").text() == length
    assert line.yard.tracks["t1"].length == parse_number(length, "m")


def test_a_length_typed_while_drawing_asks(ui, dialogs):
    ui.click((100, 100))
    ui.hover((200, 100))
    ui.type("1.200")
    assert "type 1200 or 1,2" in ui.status
    dialogs.will("1200")
    ui.keys("Return")
    assert lengths(ui) == [1200]


def test_the_table_of_tracks_asks(line, dialogs):
    line.keys("Ctrl+5")
    table = line.window.tracks
    table.setCurrentIndex(cell := table.tracks.index(0, 3))
    table.setFocus()
    dialogs.will("1,5 m")
    enter(line, "1.500")
    assert (line.yard.tracks["t1"].length, cell.data()) == (1.5, "1,5")


def test_wagons_are_typed_pasted_and_exported(line, dialogs, tmp_path):
    paste(line, "track;wagon;length;position\nt1;A;14;100,125\nt1;B;15;\n")
    click_cell(line, "A", "Length")
    dialogs.will("14,04 m")
    enter(line, "14.040")
    assert shown(line, "Length") == ["14,04", "15"]
    line.activate()
    dialogs.will("12,125 m")
    paste(line, "12.125\n13.375\n")
    assert shown(line, "Length") == ["12,12", "13,38"]
    dialogs.will(tmp_path / "wagons.csv")
    line.menu("As CSV…")
    assert [row[2] for row in rows_in(tmp_path / "wagons.csv")[1:]] == ["12,125", "13,375"]
    assert {row.wagon: row.length for row in read_wagon_list(tmp_path / "wagons.csv")} == {"A": 12.125, "B": 13.375}
    save(line.yard, tmp_path / "yard.railml")
    assert load(tmp_path / "yard.railml") == line.yard
    assert units(line)["B"].length == 13.375


def test_the_sheet_the_tracks_and_the_matrix_suit_the_spreadsheet(planned, dialogs, tmp_path):
    def exported(title, *first):
        dialogs.will(*first, tmp_path / "out.csv")
        planned.menu(title)
        rows = rows_in(tmp_path / "out.csv")
        assert len(set(map(len, rows))) == 1
        return rows

    def with_decimals(dialog):
        (field := dialog.findChild(QLineEdit)).selectAll()
        QTest.keyClicks(field, "20,5\r")

    seconds = exported("Shunting Sheet as CSV…")[-1][9]
    assert "." not in seconds
    assert parse_number(seconds) == round(planned.window.planning.replayed.seconds, 1)
    tracks = {row[1]: parse_number(row[3]) for row in exported("Tracks as CSV…")[1:]}
    assert tracks == {key: round(track.length, 3) for key, track in planned.yard.tracks.items()}
    assert any(cell.endswith(",5") for row in exported("Distance Matrix as CSV…", with_decimals) for cell in row)


def test_the_command_line_keeps_its_form_unless_asked(capsys):
    words = ["matrix", str(SAMPLES / "demo.railml"), "--length", "120.5"]
    assert main(words) == 0
    plain = capsys.readouterr().out
    assert plain.startswith("from/to,e1:end,")
    assert ".5," in plain
    assert main([*words, "--excel-csv"]) == 0
    assert capsys.readouterr().out == "\ufeff" + plain.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(("region", "dialect"), [("fr_FR", (";", ",")), ("de_CH", (";", ".")), ("es_MX", (",", "."))])
def test_other_regions(region, dialect):
    QLocale.setDefault(QLocale(region))
    assert local_csv() == dialect
