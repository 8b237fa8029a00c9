"""Puts yardedit into a Linux desktop's menu of applications, for this user."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from yardedit.atomic import cause_of, write_atomically
from yardedit.model import FileError, YardError
from yardedit.shipped import RESOURCES


def add_to_menu() -> Path:
    """Writes the entry, the icon and the type of railML files, and returns the entry. It starts this very Python."""
    if not sys.platform.startswith("linux"):
        raise YardError("only Linux has such a menu; on Windows the installer makes the Start menu's entry")
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    entry = data / "applications" / "yardedit.desktop"
    text = (RESOURCES / "linux" / entry.name).read_text(encoding="utf-8")
    files = {
        entry: os.fsencode(text.replace("Exec=yardedit", f"Exec={_quoted(sys.executable)} -m yardedit")),
        data / "icons/hicolor/scalable/apps/yardedit.svg": (RESOURCES / "icons" / "yardedit.svg").read_bytes(),
        data / "mime/packages/yardedit.xml": (RESOURCES / "linux" / "railml-type.xml").read_bytes(),
    }
    for path, content in files.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise FileError(f"cannot write {path}: {cause_of(error)}") from None
        write_atomically(path, content)
    for program, folder in (("update-mime-database", "mime"), ("update-desktop-database", "applications")):
        if shutil.which(program):
            subprocess.run([program, data / folder], capture_output=True, check=False)
    return entry


def _quoted(argument: str) -> str:
    r"""A desktop entry is unescaped twice: as a string, and then as a command.

    >>> print(_quoted("/home/a b/100% $/python"))
    "/home/a b/100%% \\$/python"
    """
    return '"' + re.sub(r'(["`$\\])', r"\\\1", argument).replace("\\", "\\\\").replace("%", "%%") + '"'
