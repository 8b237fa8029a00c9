"""Opening and saving yards, whatever the format."""

import bz2
import gzip
import io
import os
import stat
import zipfile
import zlib
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import IO, Any, Final

from yardedit.atomic import cause_of, write_atomically
from yardedit.formats import limits, xml_input
from yardedit.formats.known import PBF, READERS, WRITERS, Reader, function_of
from yardedit.formats.railml.v3 import writing as railml3
from yardedit.formats.report import Opened, Progress, Report, no_progress
from yardedit.formats.yards import one_yard
from yardedit.model import EditError, FileError, Yard

FilePath = str | os.PathLike[str]
Bounds = Sequence[float]

FORMATS: Final = {name: writer.title for name, writer in WRITERS.items()}
"""What `save` can write, with the names that people know them by."""

_SUFFIXES = {suffix: name for name, writer in reversed(WRITERS.items()) for suffix in writer.suffixes}
_CHUNK = 1 << 20


def open_file(
    path: FilePath,
    *,
    drawing: bool = True,
    progress: Progress = no_progress,
    railways: Collection[str] = ("rail",),
    bbox: Bounds | None = None,
    yard: str | None = None,
) -> Opened:
    """Read railML or OpenStreetMap, packed or not; the content tells which.

    `drawing=False` saves laying out a file that has no drawing. For OpenStreetMap, `railways` are the values of
    the railway tag to read, and `bbox` is (west, south, east, north) in degrees. `yard` is the name of one of
    `Opened.yards`, to read just that.
    """
    try:
        contents = contents_of(Path(path))
        data = _unpacked(contents, progress)
        opened = _read(data, drawing, progress, railways, bbox)
        if yard is not None:
            opened = one_yard(opened, yard)
    except (FileError, EditError) as error:
        raise FileError(f"{os.fspath(path)}: {error}") from None
    opened.native &= data is contents  # We would not pack it again, and an archive may hold more.
    progress(1.0, "Done")
    return opened


def load(path: FilePath, **options: Any) -> Yard:
    """The yard in a file. Takes the options of `open_file`, which also tells what was guessed or left out."""
    return open_file(path, **options).yard


def save(yard: Yard, path: FilePath, format: str | None = None, *, plain: bool = False) -> Report:
    """Write the yard, and tell what the format could not hold.

    `format` is one of `FORMATS`, and follows the suffix by default. `plain` leaves our extension out of railML.
    """
    report, format = Report(), format_for(path, format)
    try:
        data = _written(yard, format, plain, report)
    except FileError as error:
        raise FileError(f"cannot write {os.fspath(path)}: {error}") from None
    write_atomically(path, data)
    return report


def to_bytes(yard: Yard) -> bytes:
    """The yard as a native file. One that was imported is not given back as `save` does, which is slower."""
    return railml3.write(yard, Report())


def from_bytes(data: bytes) -> Opened:
    try:
        return _read(data, True, no_progress, ("rail",), None)
    except EditError as error:
        raise FileError(str(error)) from None


def format_for(path: FilePath, format: str | None = None) -> str:
    """The format that `save` would write."""
    if format is None and (format := _SUFFIXES.get(Path(path).suffix.lower())) is None:
        raise FileError(
            f"the suffix of {os.fspath(path)} names no format; use {', '.join(sorted(_SUFFIXES))}, or name one"
        )
    if format not in FORMATS:
        raise FileError(f"there is no format {format!r}; the formats are {', '.join(FORMATS)}")
    return format


def contents_of(path: Path, check_size: Callable[[int], None] = limits.check_file_size) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise FileError("this is a folder, not a file")
        check_size(status.st_size)
        with path.open("rb") as file:
            return _read_all(file, check_size, no_progress)  # A pipe does not tell its size beforehand.
    except (OSError, ValueError) as error:
        raise FileError(cause_of(error)) from None


def _read_all(file: IO[bytes] | io.BufferedIOBase, check_size: Callable[[int], None], progress: Progress) -> bytes:
    data = io.BytesIO()
    while chunk := file.read(_CHUNK):
        progress(0.0, "Unpacking the file")
        data.write(chunk)
        check_size(data.tell())
    return data.getvalue()


def _unpacked(data: bytes, progress: Progress) -> bytes:
    try:
        if data.startswith(b"\x1f\x8b"):
            return _read_all(gzip.GzipFile(fileobj=io.BytesIO(data)), limits.check_unpacked_size, progress)
        if data.startswith(b"BZh"):
            return _read_all(bz2.BZ2File(io.BytesIO(data)), limits.check_unpacked_size, progress)
        if data.startswith(b"PK\x03\x04"):
            return _read_all(_only_yard_in(zipfile.ZipFile(io.BytesIO(data))), limits.check_unpacked_size, progress)
    except EOFError:
        raise FileError("the packed file is cut off") from None
    except (OSError, ValueError, zlib.error, zipfile.BadZipFile, RuntimeError):
        raise FileError("the packed file is damaged, cut off or locked with a password") from None
    return data


def _only_yard_in(archive: zipfile.ZipFile) -> IO[bytes]:
    """railML's own packed form, .railmlx, is a ZIP archive of one file."""
    names = [name for name in archive.namelist() if name.lower().endswith((".railml", ".xml", ".osm"))]
    names = [name for name in names if not name.startswith("__MACOSX/")]
    if len(names) != 1:
        raise FileError("this ZIP archive does not hold exactly one railML or OpenStreetMap file; unpack it first")
    return archive.open(names[0])


def _read(data: bytes, drawing: bool, progress: Progress, railways: Collection[str], bbox: Bounds | None) -> Opened:
    reader = _reader_for(data)
    if reader.is_map:
        options: dict[str, Any] = {"railways": railways, "bbox": bbox}
    elif bbox is not None or set(railways) != {"rail"}:
        raise FileError("a bounding box and kinds of railway apply only to OpenStreetMap, and this is railML")
    else:
        options = {"lay_out": drawing}
    opened: Opened = function_of(reader)(data, progress=progress, **options)
    return opened


def _reader_for(data: bytes) -> Reader:
    if PBF.recognises(None, data):
        return PBF
    text = xml_input.as_utf8(data)
    root, first = xml_input.root_name(text), text.lstrip()[:1]
    for reader in READERS:
        if reader.recognises(root, first):
            return reader
    if not first or (first == b"<" and (root is None or b">" not in text[-1000:].rpartition(b"<")[2])):
        xml_input.parse(text)  # Says that it is empty, or where it is cut off.
    found = f"XML that begins with <{root}>" if root else "not XML"
    raise FileError(f"this is neither railML nor OpenStreetMap data; it is {found}")


def _written(yard: Yard, format: str, plain: bool, report: Report) -> bytes:
    writer = WRITERS[format]
    data: bytes = function_of(writer)(yard, report, **({"plain": plain} if writer.is_railml else {}))
    if not writer.is_railml:
        return data
    # A file that could not be opened again must not replace one that can.
    limits.check_file_size(len(data))
    xml_input.check_size(data)
    return data
