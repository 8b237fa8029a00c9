"""A yard's wagon list as a file."""

import os
from pathlib import Path

from yardedit.atomic import write_atomically
from yardedit.formats.csv_text import PLAIN, Dialect, csv_bytes
from yardedit.formats.files import FilePath
from yardedit.formats.wagon_lists.listing import table_of
from yardedit.model import FileError, Yard


def write_wagon_list(yard: Yard, path: FilePath, dialect: Dialect = PLAIN) -> None:
    """As CSV or xlsx, by the suffix."""
    suffix = Path(path).suffix.lower()
    if suffix == ".xlsx":
        from yardedit.formats.wagon_lists.workbooks import workbook_of  # openpyxl is slow to import

        write_atomically(path, workbook_of(table_of(yard)))
    elif suffix == ".csv":
        # With fewer decimals, the roundings of a rake's wagons could add up to more than an exact fit allows.
        write_atomically(path, csv_bytes(table_of(yard), dialect, decimals=9))
    else:
        raise FileError(f"a wagon list is CSV or xlsx; give {os.fspath(path)} the suffix .csv or .xlsx")
