"""A fresh Wine prefix, and running programs in it."""

import os
import shutil
import subprocess
import termios
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path("/build")
PYTHON = BUILD / "python" / "python.exe"
VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
SETUP = ROOT / "dist" / f"yardedit-{VERSION}-setup.exe"
OLDER_SETUP = BUILD / "frozen" / "older-setup.exe"
LEFTOVER = "_internal/only-in-the-older-version.dll"


class Prefix:
    def __init__(self, folder: Path) -> None:
        self.drive = folder / "drive_c"
        self.environment = os.environ | {
            "WINEPREFIX": str(folder),
            "WINEDEBUG": "-all",
            # Or Wine would offer to download .NET and a browser.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
        }

    def start(self, *command: str | Path, **more: Any) -> "subprocess.Popen[str]":
        """Its streams are pipes, since Python under Wine cannot use a Linux file for one."""
        streams: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE) | more
        return subprocess.Popen(["wine", *command], env=self.environment, encoding="utf-8", errors="replace", **streams)

    def run(self, *command: str | Path, status: int = 0, **more: Any) -> str:
        """What it wrote: on standard output where it is to succeed, else on standard error."""
        program = self.start(*command, **more)
        output, errors = program.communicate(timeout=1200)
        if program.returncode != status:
            raise SystemExit(f"{command} ended with {program.returncode}, not {status}:\n{output}{errors}")
        return errors if status else output

    def in_console(self, line: str, folder: Path) -> str:
        """What a real console shows. Wine makes one where it is started on a terminal."""
        screen, terminal = os.openpty()
        termios.tcsetwinsize(terminal, (50, 200))
        shown = b""
        with self.start("cmd", "/c", line, stdin=terminal, stdout=terminal, stderr=terminal, cwd=folder):
            os.close(terminal)
            with suppress(OSError):  # The terminal's end is an error.
                while chunk := os.read(screen, 4096):
                    shown += chunk
        os.close(screen)
        return shown.decode(errors="replace")

    def on_windows(self, path: Path) -> str:
        if path.is_relative_to(self.drive):
            return "C:\\" + "\\".join(path.relative_to(self.drive).parts)
        return "Z:" + str(path).replace("/", "\\")

    def use_python(self) -> None:
        # conda keeps the DLLs of the standard library apart.
        self.environment["WINEPATH"] = self.on_windows(PYTHON.parent / "Library" / "bin")


@contextmanager
def fresh_prefix(name: str) -> Iterator[Prefix]:
    folder = BUILD / "prefixes" / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    prefix = Prefix(folder)
    # Started apart, as Wine's services would inherit a pipe and never let it end.
    quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    subprocess.run(["wineserver", "--persistent"], env=prefix.environment, check=True, **quiet)
    try:
        subprocess.run(["wine", "wineboot", "--init"], env=prefix.environment, check=True, **quiet)
        # Wine brings no fonts that Qt can use.
        for font in Path("/usr/share/fonts/truetype").glob("*/*.ttf"):
            shutil.copy(font, prefix.drive / "windows" / "Fonts")
        yield prefix
    finally:
        subprocess.run(["wineserver", "--kill"], env=prefix.environment, check=False)
