"""Standard output and standard error, which may be a full disk, a closed pipe or not there at all."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from yardedit.atomic import cause_of
from yardedit.model import FileError

_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)
"""Windows gives the second."""


class _Guarded:
    """A failure to write is a `FileError` where the stream is `needed`, and else passed over."""

    def __init__(self, stream: TextIO | None, needed: bool) -> None:
        self._stream, self._needed = stream, needed
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a pipe a legacy code page, which cannot hold every name.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")

    def write(self, text: str) -> int:
        if self._stream is None:
            self._fail("it is closed")
        else:
            with self._watching(self._stream):
                self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        if self._stream is not None:
            with self._watching(self._stream):
                self._stream.flush()

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    @contextmanager
    def _watching(self, stream: TextIO) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # What is left in the buffer would fail again when Python ends.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123 (no path of a file)
                os.dup2(nowhere.fileno(), stream.fileno())
            self._fail("the pipe was closed by its reader" if error.errno in _CLOSED_PIPE else cause_of(error))

    def _fail(self, cause: str) -> None:
        if self._needed:
            raise FileError(f"cannot write to standard output: {cause}") from None


@contextmanager
def guarded_streams() -> Iterator[None]:
    found = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = _Guarded(sys.stdout, needed=True), _Guarded(sys.stderr, needed=False)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = found
