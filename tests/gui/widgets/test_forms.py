import pytest

from yardedit.gui.widgets.typed_numbers import parse_number
from yardedit.model import EditError


@pytest.mark.parametrize(("text", "value"), [("1,234.5", 1234.5), ("12.5m", 12.5), (" 7 ", 7), ("1\u00a0200", 1200)])
def test_numbers_are_read_as_people_type_them(text, value):
    assert parse_number(text, "m") == value


@pytest.mark.parametrize("text", ["nan", "inf", "1.234,5", "1,200", "", "1,2,3", "1,2.5"])
def test_doubtful_numbers_are_refused(text):
    with pytest.raises(EditError):
        parse_number(text)
