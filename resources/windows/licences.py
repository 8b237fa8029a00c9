"""Gathers the licences of what PyInstaller bundled."""

import json
import re
import shutil
import sys
from collections.abc import Iterable
from importlib.metadata import Distribution, distributions
from pathlib import Path

_LICENCE_FILE = re.compile("licen[cs]e|copying|notice", re.IGNORECASE)
_QT = ("pyside6_essentials", "shiboken6")
_PREFACE = """\
yardedit bundles the programs below, unchanged. The folders here hold their licences.

Qt and PySide6 are used under the GNU Lesser General Public License, version 3. They lie as separate files in
_internal\\PySide6 and _internal\\shiboken6, where you may replace them. Their sources are at https://download.qt.io,
and the parts that others wrote for Qt are listed at https://doc.qt.io/qt-6/licenses-used-in-qt.html.

"""


def gather(bundled: Iterable[str], folder: Path) -> None:
    """`bundled` are the paths that the files were taken from. A part that has no licence stops the build."""
    sources = {Path(path) for path in bundled}
    (folder / "Qt").mkdir(parents=True)
    parts = [
        *_python_parts(sources, folder),
        *(_library(each, folder) for each in distributions() if _in(each, sources)),
    ]
    (folder / "README.txt").write_text(_PREFACE + "\n".join(sorted(parts, key=str.lower)) + "\n", encoding="utf-8")


def _in(library: Distribution, sources: set[Path]) -> bool:
    files = (Path(str(library.locate_file(file))) for file in library.files or ())
    return library.name != "yardedit" and any(file in sources for file in files)


def _library(library: Distribution, folder: Path) -> str:
    if library.name.lower().replace("-", "_") not in _QT:
        files = [file for file in library.files or () if _LICENCE_FILE.search(str(file)) and file.suffix != ".py"]
        if not files:
            raise SystemExit(f"{library.name} is bundled, but has no licence file")
        (folder / library.name).mkdir()
        for file in files:
            shutil.copy(file.locate(), folder / library.name / "-".join(file.parts[1:]))
    return f"{library.name} {library.version}"


def _python_parts(sources: set[Path], folder: Path) -> Iterable[str]:
    python = Path(sys.prefix)
    for file in (python / "conda-meta").glob("*.json"):
        part = json.loads(file.read_text(encoding="utf-8"))
        if any(python / name in sources for name in part["files"]):
            shutil.copytree(python / "licences" / part["name"], folder / part["name"])
            yield f"{part['name']} {part['version']}"
