"""How numbers and names are written and ordered for people."""

import re
import unicodedata
from collections.abc import Collection

_DIGITS = re.compile(r"([0-9]{1,18})")

_RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RIGHT_TO_LEFT_NAME = re.compile(
    rf"[{_RIGHT_TO_LEFT}](?:[ \-/.'\"\u200c\u200d]*+(?:[{_RIGHT_TO_LEFT}]|[0-9]++(?![0-9.,]* (?:m|km|s|min|h)\b)))*"
)
_LEFT_TO_RIGHT_MARK = "\u200e"

_decimal_mark = "."


def in_reading_order(text: str) -> str:
    """For display only: a name in Hebrew or Arabic keeps its place, and does not draw the figures behind it along.

    A number straight behind such a name is part of it, unless a unit follows.
    """
    if text.isascii() or not _RIGHT_TO_LEFT_NAME.search(text := text.replace(_LEFT_TO_RIGHT_MARK, "")):
        return text
    return _RIGHT_TO_LEFT_NAME.sub(rf"{_LEFT_TO_RIGHT_MARK}\g<0>{_LEFT_TO_RIGHT_MARK}", text)


def decimal_mark() -> str:
    return _decimal_mark


def use_decimal_mark(mark: str) -> None:
    """For all text that this process writes for people. The window sets the user's own; files never follow it."""
    global _decimal_mark
    _decimal_mark = mark


def number(value: float, decimals: int = 2, mark: str = "") -> str:
    """Round and drop trailing zeros. Text for a program names its decimal `mark`.

    >>> number(314.0), number(99.90), number(-0.001)
    ('314', '99.9', '0')
    """
    text = f"{round(value, decimals) + 0.0:.{decimals}f}"
    return text.rstrip("0").rstrip(".").replace(".", mark or _decimal_mark) if "." in text else text


def metres(value: float, decimals: int = 2) -> str:
    return f"{number(value, decimals)} m"


def duration(seconds: float) -> str:
    """
    >>> duration(42), duration(105.2), duration(3720)
    ('42 s', '1 min 45 s', '1 h 2 min')
    """
    minutes, rest = divmod(round(seconds), 60)
    if minutes >= 60:
        return f"{minutes // 60} h {minutes % 60} min"
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"


def counted(count: int, noun: str, plural: str = "") -> str:
    """
    >>> counted(1, "reversal"), counted(2, "switch", "switches")
    ('1 reversal', '2 switches')
    """
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def ordinal(count: int) -> str:
    """
    >>> ordinal(2), ordinal(12), ordinal(23)
    ('2nd', '12th', '23rd')
    """
    return f"{count}{'th' if count % 100 in (11, 12, 13) else {1: 'st', 2: 'nd', 3: 'rd'}.get(count % 10, 'th')}"


def natural_key(text: str) -> tuple[list[str | int], str]:
    """A sort key that puts e2 before e10."""
    return [int(part) if index % 2 else part for index, part in enumerate(_DIGITS.split(text))], text


def bare_name(file_name: str) -> str:
    """
    >>> bare_name("Yard v1.2.railml"), bare_name("cologne.osm.pbf")
    ('Yard v1.2', 'cologne')
    """
    return re.sub(r"(?i)(?<=.)(\.(railmlx?|xml|osm|pbf|json|gz|bz2|zip))+$", "", file_name)


def gauge_label(gauges: tuple[int, ...]) -> str:
    """
    >>> gauge_label((1000, 1435))
    '1000 + 1435 mm'
    """
    return f"{' + '.join(map(str, gauges))} mm" if gauges else ""


def kilometres(mileage: float) -> str:
    """
    >>> kilometres(12300), kilometres(-20.5)
    ('km 12.300', 'km -0.0205')
    """
    whole, _, rest = number(mileage / 1000, 4).partition(_decimal_mark)
    return f"km {whole}{_decimal_mark}{rest:0<3}"


def composed(name: str) -> str:
    """The form in which names are compared: macOS types an accent as a character of its own, and Windows does not.

    >>> composed("Su\\u0308d") == "S\\u00fcd"
    True
    """
    return unicodedata.normalize("NFC", name)


def spelt_alike(word: str, keys: Collection[str]) -> str:
    """The key that is this word but for how its accents are stored; else the word."""
    if word.isascii() or word in keys:
        return word
    wanted = composed(word)
    return next((key for key in keys if composed(key) == wanted), word)
