"""How large a file may be. The limits lie far above the railways of a whole region."""

from typing import Final

from yardedit.model import FileError

MEGABYTE: Final = 1_000_000
MAX_FILE_BYTES: Final = 250 * MEGABYTE
MAX_UNPACKED_BYTES: Final = 250 * MEGABYTE
MAX_ELEMENTS: Final = 3_000_000
"""XML elements, or the objects that a reader keeps of a file that is not XML."""
MAX_WAGON_LIST_BYTES: Final = 30 * MEGABYTE
"""Packed or unpacked."""

_REMEDY = "cut out the part that you need"


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise FileError(f"the file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB; {_REMEDY}")


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise FileError(f"the file unpacks to more than the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB; {_REMEDY}")


def check_wagon_list_size(size: int) -> None:
    if size > MAX_WAGON_LIST_BYTES:
        raise FileError(f"the file is larger than the limit of {MAX_WAGON_LIST_BYTES // MEGABYTE} MB for a wagon list")


def check_element_count(count: int) -> None:
    if count > MAX_ELEMENTS:
        raise FileError(f"the file has more than the limit of {MAX_ELEMENTS:,} elements; {_REMEDY}")
