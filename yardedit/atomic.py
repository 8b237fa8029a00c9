"""Writing a file so that a full disk or a crash leaves the old one whole."""

import os
import re
import secrets
import stat
import time
from contextlib import suppress
from pathlib import Path

from yardedit.model import FileError

_WINDOWS_RETRY_SECONDS = (0.05, 0.1, 0.3, 0)
_DRAFT = re.compile(r"\.(?P<name>.*)\.[0-9a-f]{8}(?P<mark>\.yardedit)?\.tmp", re.DOTALL)
_NAME_IN_DRAFT = 40
_ABANDONED_SECONDS = 3600
_ATTEMPTS = 5
_NO_FILE_NUMBER = (0, 2**64 - 1, 2**128 - 1)


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Keeps the file's permissions, writes through a symbolic link, and refuses a read-only file."""
    try:
        _write(Path(path), data)
    except (OSError, ValueError) as error:
        raise FileError(f"cannot write {os.fspath(path)}: {cause_of(error)}") from None


def is_same_file(one: str | os.PathLike[str], other: str | os.PathLike[str] | None) -> bool:
    """Whether writing to one would replace the other, under whatever name."""
    if other is None:
        return False
    try:
        first, second = Path(one).stat(), Path(other).stat()
        if Path(os.path.realpath(one)) == Path(os.path.realpath(other)):
            return True
    except (OSError, ValueError):
        return False
    # WebDAV and some cloud drives give every file the same number.
    alike = (first.st_size, first.st_mtime_ns) == (second.st_size, second.st_mtime_ns)
    return os.path.samestat(first, second) and first.st_ino not in _NO_FILE_NUMBER and alike


def cause_of(error: OSError | ValueError) -> str:
    """The system's reason, worded to follow a colon."""
    if isinstance(error, FileNotFoundError):
        return "no such file or directory"  # Windows has several ways to say it, in the user's language.
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]


def _write(path: Path, data: bytes) -> None:
    try:
        old = path.stat()
    except FileNotFoundError:
        old = None
    if old is not None:
        if stat.S_ISDIR(old.st_mode):
            raise OSError("it is a folder")
        if not stat.S_ISREG(old.st_mode):
            path.write_bytes(data)  # A pipe or a device must not be replaced by a file.
            return
        if not (old.st_mode & 0o222 and os.access(path, os.W_OK)):
            raise OSError("the file is read-only")
    target = path.resolve()
    if not target.parent.is_dir():
        raise OSError("its folder does not exist")
    for attempts_left in reversed(range(_ATTEMPTS)):
        try:
            _replace(target, data, old)
            break
        except FileNotFoundError:
            # Another program that saves the same file has taken our draft for an abandoned one.
            if not attempts_left:
                raise
    _clear_away_drafts(target)


def _clear_away_drafts(saved: Path) -> None:
    """What killed saves have left in the folder: the earlier drafts of this file, and the old ones of any."""
    with suppress(OSError), os.scandir(saved.parent) as entries:
        now = saved.stat().st_mtime  # A network share has a clock of its own.
        for entry in entries:
            if (draft := _DRAFT.fullmatch(entry.name)) and entry.name != saved.name:
                with suppress(OSError):
                    age = now - entry.stat().st_mtime
                    of_this_file = draft["name"] == saved.name[:_NAME_IN_DRAFT]
                    if (of_this_file and age >= 0) or (draft["mark"] and age > _ABANDONED_SECONDS):
                        Path(entry.path).unlink()


def _replace(target: Path, data: bytes, old: os.stat_result | None) -> None:
    # Not tempfile: its files are private, and a new yard should get the user's usual permissions.
    draft = target.with_name(f".{target.name[:_NAME_IN_DRAFT]}.{secrets.token_hex(4)}.yardedit.tmp")
    try:
        with draft.open("xb") as file:
            if old is not None:
                _take_over_permissions(draft, old)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _rename(draft, target)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise


def _take_over_permissions(draft: Path, old: os.stat_result) -> None:
    # Memory sticks and network shares may know neither owners nor modes.
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))


def _rename(draft: Path, target: Path) -> None:
    if os.name != "nt":
        draft.replace(target)
        return
    # On Windows a virus scanner or a sync client often holds a file for a moment.
    for seconds in _WINDOWS_RETRY_SECONDS:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(seconds)
    raise OSError("another program has it open, or you may not change it; close it there, or use another name")
