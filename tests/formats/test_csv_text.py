import csv
import io

import pytest

from yardedit.formats.csv_text import csv_text


def read_back(text):
    return list(csv.reader(io.StringIO(text, newline="")))


@pytest.mark.parametrize("name", ["=SUM(A1)", "+1", "-5", "@home", "\tx", "\rx", " =1"])
def test_a_name_that_looks_like_a_formula_stays_text(name):
    assert read_back(csv_text([[name]])) == [["'" + name]]


def test_numbers_stay_numbers():
    assert csv_text([[-5, -0.25, 0.1 + 0.2, 1e7, None]]) == "-5,-0.25,0.3,10000000,\r\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_line_breaks_and_quotes_stay_in_their_cell(newline):
    rows = [["a\r=1", "b\n=2", 'c"', "ü,"], ["next", "", "", ""]]
    assert read_back(csv_text(rows, newline=newline)) == rows
