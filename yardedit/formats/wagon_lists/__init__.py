"""Wagon lists: a row for each locomotive or wagon, in CSV or xlsx.

>>> from yardedit.model import Node, Point, Track, Yard
>>> yard = Yard([Node("a", Point(0, 0)), Node("b", Point(90, 0), buffer_stop=True), Track("t", "a", "b", 90)])
>>> yard.apply(place_rows(yard, rows_from_text("Wagon No.;Track;Length (m)\\n007;t;14,5\\n008;t;15,5")))
>>> table_of(yard)[1:]
[['t', '007', 14.5, 'wagon', 60.0, '', None], ['t', '008', 15.5, 'wagon', None, '', None]]
"""

from yardedit.formats.wagon_lists.listing import rows_of, table_of
from yardedit.formats.wagon_lists.placing import place_rows
from yardedit.formats.wagon_lists.reading import read_wagon_list, rows_from_text
from yardedit.formats.wagon_lists.rows import Row, WagonListError
from yardedit.formats.wagon_lists.writing import write_wagon_list

__all__ = [
    "Row",
    "WagonListError",
    "place_rows",
    "read_wagon_list",
    "rows_from_text",
    "rows_of",
    "table_of",
    "write_wagon_list",
]
