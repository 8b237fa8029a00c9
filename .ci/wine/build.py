"""Freezes the program with PyInstaller, and packs it with NSIS."""

import shutil
import subprocess
from pathlib import Path

from prefix import BUILD, LEFTOVER, OLDER_SETUP, PYTHON, ROOT, SETUP, VERSION, fresh_prefix

SOURCES = ROOT / "resources" / "windows"
FROZEN = BUILD / "frozen"
PROGRAM = FROZEN / "yardedit"
ICON = FROZEN / "yardedit.ico"


def draw_icon() -> None:
    pictures = {size: FROZEN / f"{size}.png" for size in (16, 24, 32, 48, 64, 256)}
    for size, picture in pictures.items():
        subprocess.run(["rsvg-convert", f"-w{size}", "-o", picture, ROOT / "resources/icons/yardedit.svg"], check=True)
    subprocess.run(["icotool", "--create", "-o", ICON, f"--raw={pictures.pop(256)}", *pictures.values()], check=True)


def freeze() -> None:
    with fresh_prefix("build") as prefix:
        prefix.use_python()
        folder = prefix.on_windows(FROZEN)
        spec = prefix.on_windows(SOURCES / "yardedit.spec")
        prefix.run(
            PYTHON, "-B", "-m", "PyInstaller", "--distpath", folder, "--workpath", f"{folder}\\work", spec, cwd=FROZEN
        )
    shutil.copytree(ROOT / "samples", PROGRAM / "samples")
    # The wheels of Qt hold only its commercial terms, and we use it under the LGPL.
    for name in ("LGPL-3", "GPL-3"):
        shutil.copy(f"/usr/share/common-licenses/{name}", PROGRAM / "licences" / "Qt" / f"{name}.txt")


def pack(setup: Path, version: str, *flags: str) -> None:
    # The uninstaller names each file, so that one which a user put beside them stays.
    removals = FROZEN / "removals.nsh"
    with removals.open("w", encoding="utf-8-sig") as file:
        for path in sorted(PROGRAM.rglob("*"), reverse=True):
            name = "\\".join(path.relative_to(PROGRAM).parts).replace("$", "$$")
            print("RMDir" if path.is_dir() else "Delete", f'"$INSTDIR\\{name}"', file=file)
    values = {"VERSION": version, "PROGRAM": PROGRAM, "ICON": ICON, "REMOVALS": removals, "SETUP": setup}
    defines = (f"-D{name}={value}" for name, value in values.items())
    subprocess.run(["makensis", "-V2", "-WX", *flags, *defines, SOURCES / "installer.nsi"], check=True)


def main() -> None:
    FROZEN.mkdir()
    draw_icon()
    freeze()
    pack(SETUP, VERSION, "-XSetCompressor /SOLID lzma")
    (PROGRAM / LEFTOVER).write_bytes(b"")
    pack(OLDER_SETUP, "0.0.1", "-XSetCompress off")


if __name__ == "__main__":
    main()
