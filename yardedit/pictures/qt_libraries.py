"""Names the system libraries that Qt needs and this computer lacks. Does not import Qt."""

import ctypes
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from yardedit.model import YardError

_IRREGULAR_PACKAGES = {"libglib-2.0.so.0": "libglib2.0-0", "libgthread-2.0.so.0": "libglib2.0-0"}


def require_libraries(*plugins: str) -> None:
    """Raise a YardError that names the packages to install, unless Qt's system libraries are there."""
    spec = find_spec("PySide6")
    if spec is None or spec.origin is None:
        raise YardError("PySide6 is not installed: run pip install PySide6-Essentials")
    if not sys.platform.startswith("linux"):
        return
    qt = Path(spec.origin).parent / "Qt"
    files = [qt / name for name in ("lib/libQt6Widgets.so.6", *plugins) if (qt / name).exists()]
    if missing := sorted({name for file in files for name in _missing_libraries(file)}):
        raise YardError(advice(missing))


def advice(missing: list[str]) -> str:
    """
    >>> advice(["libEGL.so.1", "libxcb-icccm.so.4", "libxkbcommon-x11.so.0"]).split("apt install ")[1]
    'libegl1 libxcb-icccm4 libxkbcommon-x11-0'
    """
    packages = " ".join(dict.fromkeys(map(_debian_package, missing)))
    return (
        f"Qt needs system libraries that are missing here ({', '.join(missing)}). "
        f"On Debian or Ubuntu, run: sudo apt install {packages}"
    )


def _debian_package(library: str) -> str:
    name, _, version = library.lower().partition(".so.")
    return _IRREGULAR_PACKAGES.get(library, f"{name}-{version}" if name[-1].isdigit() else name + version)


def _missing_libraries(file: Path) -> list[str]:
    try:
        ctypes.CDLL(str(file))
    except OSError as error:
        # The loader names only the first library that it misses; ldd names them all.
        if ldd := shutil.which("ldd"):
            listing = subprocess.run([ldd, str(file)], capture_output=True, text=True, check=False).stdout
            if names := re.findall(r"(\S+) => not found", listing):
                return names
        if found := re.match(r"(\S+): cannot open shared object", str(error)):
            return [found[1]]
        raise YardError(f"Qt cannot be loaded on this system: {error}") from error
    return []
