"""How large a file may be. The limits lie far above the railways of a whole region."""

from typing import Final

from yardedit.model import FileError

MEGABYTE: Final = 1_000_000
MAX_FILE_BYTES: Final = 250 * MEGABYTE
MAX_UNPACKED_BYTES: Final = 250 * MEGABYTE
MAX_ELEMENTS: Final = 3_000_000
"""XML elements, or the objects that a reader keeps of a file that is not XML."""
MAX_ATTRIBUTES: Final = 5_000_000
"""In a file that is held in memory whole, where each takes over 200 bytes."""
MAX_STREAMED_ATTRIBUTES: Final = 20_000_000
MAX_STREAMED_OBJECT_BYTES: Final = 20 * MEGABYTE
MAX_ATTRIBUTES_OF_ONE: Final = 1_000
MAX_TAG_BYTES: Final = MEGABYTE
"""A tag with its attributes, so also any name."""
MAX_DEPTH: Final = 100
MAX_WAGON_LIST_BYTES: Final = 30 * MEGABYTE
"""Packed or unpacked."""

TOO_DEEP: Final = f"the elements are nested deeper than the limit of {MAX_DEPTH} levels"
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


def check_attribute_count(count: int, *, streamed: bool) -> None:
    if count > (most := MAX_STREAMED_ATTRIBUTES if streamed else MAX_ATTRIBUTES):
        raise FileError(f"the file has more than the limit of {most:,} attributes; {_REMEDY}")
