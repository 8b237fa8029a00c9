"""Pictures for the command line, which need no display."""

import sys
from pathlib import Path

from yardedit.atomic import write_atomically
from yardedit.model import Yard, YardError
from yardedit.model.phrases import for_people
from yardedit.pictures.qt_libraries import require_libraries
from yardedit.routing import Route
from yardedit.shunting import Replay


def _start_qt() -> None:
    require_libraries()
    from PySide6.QtGui import QFontDatabase, QGuiApplication

    if QGuiApplication.instance() is None:
        # Windows and macOS need no screen for their own platform, and the offscreen one finds no fonts there.
        QGuiApplication(["yardedit", *(["-platform", "offscreen"] if sys.platform.startswith("linux") else [])])
    if not QFontDatabase.families():
        raise YardError(
            "there is no font to write labels with. On Debian or Ubuntu: sudo apt install fonts-dejavu-core"
        )


def write_picture(yard: Yard, path: Path, title: str, route: Route | None = None, *, of_vehicle: bool = False) -> None:
    """With no route found, the picture says why and points at the cause."""
    _start_qt()
    from yardedit.pictures.export import export
    from yardedit.pictures.figure import Figure
    from yardedit.pictures.route import mover_of
    from yardedit.pictures.scene import Scene

    if route is None:
        export(Figure(Scene(yard), title), path)
        return
    why = route.diagnosis
    spot = None if of_vehicle else mover_of(route)
    culprits = frozenset((*why.tracks, *why.vehicles))
    scene = Scene(yard, route=route if route.found else None, spot=spot, culprits=culprits)
    export(Figure(scene, title, f"No route: {for_people(why.reason)}"), path)


def write_sheet(replayed: Replay, path: Path, title: str) -> None:
    _start_qt()
    from yardedit.pictures.sheet_pdf import sheet_pdf

    write_atomically(path, sheet_pdf(replayed, title))
